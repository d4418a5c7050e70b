"""The service rule: the criteria by which every design is judged against its baseline."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from ..common.clock import DAY
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..design.device import Design
from ..design.layout import Layout
from ..hydraulics.run import Run, simulate
from ..hydraulics.scenario import Scenario
from .criterion import Criterion, Hazard, Incident
from .customer_care import CustomerCare
from .incidents import Care, IncidentCriterion
from .operation.rule import Operation
from .pressure import ServicePressure
from .pumps import PumpsDeliver
from .running import ConvergesInNewerEngine, RunsAsWritten
from .tanks import Recovery, TanksRecover

_FEW_PLACES = 4
_MOST_VALUES = 60_000_000  # steps times nodes and links of a week, which take about 300 MB
_Criterion = TypeVar("_Criterion", bound=Criterion)


@dataclass(frozen=True, eq=False)
class ServiceRule:
    """The rule in one scenario. On the modelled day it also has the rule of each other day that must hold."""

    baseline: Run
    criteria: tuple[Criterion, ...]  # the cheap ones first
    other_days: tuple[ServiceRule, ...] = ()
    operation: Operation | None = None  # judges every design; those of its criteria that limit it are among `criteria`
    care: CustomerCare = field(default_factory=CustomerCare)
    # What a design remembers that it was made for:
    busy_factor: float = 0.0  # of the busy day; zero if there is none
    assumed_leakage: float = 0.0  # % of the outflow; zero if the model has its own
    fire_flow: float = 0.0  # L/s: the largest that the study asks for
    fire_is_assumed: bool = False  # whether that is our default, and not the user's figure
    lack_of_supply: str = ""  # says why, if today's network leaves many customers dry
    model_error: float = 0.0  # % by which pipes may be rougher than modelled
    has_real_valves: bool = False  # and not the papers' ideal ones
    tolerated: frozenset[str] = frozenset()  # faults that the user allows, at which a search's replay does not stop

    @classmethod
    def usual(
        cls,
        baseline: Run,
        service_pressure: float,
        feedback: Feedback,
        care: CustomerCare | None = None,
        *,
        tanks_recover: bool = True,
    ) -> ServiceRule:
        """What every design must meet. For `tanks_recover`, see `TanksRecover`."""
        care = care or CustomerCare()
        pressure = ServicePressure(baseline, service_pressure, care.margin, feedback)
        criteria = (
            RunsAsWritten(baseline, pressure.floor),
            pressure,
            *care.criteria(baseline, service_pressure, feedback),
            TanksRecover(baseline, Recovery(baseline, feedback) if tanks_recover else None),
            PumpsDeliver(baseline),
            ConvergesInNewerEngine(baseline, feedback),
        )
        return cls(baseline, criteria, care=care)

    @property
    def scenario(self) -> Scenario:
        return self.baseline.scenario

    def on(self, scenario: Scenario, feedback: Feedback) -> ServiceRule | None:
        """Every criterion made anew, against today's network in that scenario.

        None if that cannot be run, or the run would be too large. Nothing is then asked.
        """
        baselines = self.baselines([scenario], feedback)
        return self.knowing(baselines).against(baselines[0]) if baselines else None

    def baselines(self, scenarios: Sequence[Scenario], feedback: Feedback, *, compact: bool = False) -> list[Run]:
        """Today's runs, in those of the scenarios that can be run. A run of several days is always `compact`."""
        runs = []
        for scenario in scenarios:
            if not self._is_too_large(scenario):
                with suppress(SimulationError, InputError):
                    network = scenario.timed(self.baseline.network)
                    is_compact = compact or scenario.days > 1
                    runs.append(simulate(network, feedback, quiet=True, scenario=scenario, compact=is_compact))
        return runs

    def knowing(self, baselines: Sequence[Run]) -> ServiceRule:
        """Having seen today's network in these scenarios, which belong together."""
        return replace(self, criteria=tuple(criterion.knowing(baselines) for criterion in self.criteria))

    def against(self, baseline: Run) -> ServiceRule:
        """The rule in the scenario of that run."""
        return ServiceRule(baseline, tuple(each.on(baseline) for each in self.criteria if not each.is_judged_once))

    def _is_too_large(self, scenario: Scenario) -> bool:
        network = self.baseline.network
        steps = len(self.baseline.time) * scenario.days * DAY / max(self.baseline.time[-1], DAY)
        return bool(scenario.days > 1 and steps * (len(network.nodes) + len(network.links)) > _MOST_VALUES)

    def with_criteria(self, *more: Criterion) -> ServiceRule:
        """They hold on its other days too."""
        other_days = []
        for day in self.other_days:
            own = [criterion.on(day.baseline) for criterion in more if not criterion.is_judged_once]
            other_days.append(day.with_criteria(*own))
        return replace(self, criteria=(*self.criteria, *more), other_days=tuple(other_days))

    def with_replaced(self, old: Criterion, new: Criterion) -> ServiceRule:
        """In this scenario alone."""
        return replace(self, criteria=tuple(new if each is old else each for each in self.criteria))

    def with_other_days(self, rules: Iterable[ServiceRule]) -> ServiceRule:
        return replace(self, other_days=tuple(rules))

    def for_drafts(self) -> ServiceRule:
        """The modelled day alone, with valves of any size that follow any setting at once."""
        criteria = tuple(filter(None, (criterion.for_drafts() for criterion in self.criteria)))
        return replace(self, criteria=criteria, other_days=())

    def lifting(self, *names: str) -> ServiceRule:
        """Without the criteria of these names."""
        criteria = tuple(criterion for criterion in self.criteria if criterion.name not in names)
        return replace(self, criteria=criteria, other_days=tuple(day.lifting(*names) for day in self.other_days))

    def for_first_look(self) -> ServiceRule:
        """Without what takes a week's run."""
        criteria = tuple(
            each for each in self.criteria if isinstance(each, IncidentCriterion) or not each.is_judged_once
        )
        return replace(
            self, criteria=criteria, other_days=tuple(day for day in self.other_days if day.scenario.days <= 1)
        )

    def admits(self, layout: Layout) -> bool:
        """With a link out of service, closures may cut off those who are safe today."""
        rules = (self, *(day for day in self.other_days if day.scenario.out_of_service))
        return all(criterion.admits(layout) for rule in rules for criterion in rule.criteria)

    @property
    def incident_criteria(self) -> dict[str, IncidentCriterion]:
        """By their kind of incident."""
        return {each.kind: each for each in self.criteria if isinstance(each, IncidentCriterion)}

    def without_incidents(self) -> ServiceRule:
        return replace(self, criteria=tuple(each for each in self.criteria if not isinstance(each, IncidentCriterion)))

    def watching(self, hazards: Sequence[Hazard]) -> ServiceRule:
        """With incidents tried only at these places."""
        rule = self
        for kind, criterion in self.incident_criteria.items():
            places = [hazard.place for hazard in hazards if hazard.kind == kind]
            rule = rule.with_replaced(criterion, criterion.watching(places))
        return rule

    def with_care(self, care: Care) -> ServiceRule:
        criteria = (each.with_care(care) if isinstance(each, IncidentCriterion) else each for each in self.criteria)
        return replace(self, criteria=tuple(criteria))

    def only_at(self, hazards: Iterable[Hazard]) -> ServiceRule:
        """With incidents tried at the first few of these places and at a spread of the rest, which is quick."""
        rule = self
        hazards = list(dict.fromkeys(hazards))
        for kind, criterion in self.incident_criteria.items():
            places = [hazard.place for hazard in hazards if hazard.kind == kind]
            few = dict.fromkeys([*places[:_FEW_PLACES], *places[:: len(places) // _FEW_PLACES + 1]])
            rule = rule.with_replaced(criterion, criterion.only_at(few))
        return rule

    def within(self, inside: np.ndarray) -> ServiceRule:
        """See `IncidentCriterion.within`."""
        criteria = (each.within(inside) if isinstance(each, IncidentCriterion) else each for each in self.criteria)
        return replace(self, criteria=tuple(criteria))

    def lost_incidents(self, design: Design, *, in_full: bool = True) -> list[Incident]:
        """The worst of each kind first."""
        lost: list[Incident] = []
        for criterion in self.incident_criteria.values():
            lost += criterion.lost(design, in_full=in_full)
        return lost

    def find(self, kind: type[_Criterion]) -> _Criterion | None:
        """For a tool or a report that speaks of one criterion."""
        return next((criterion for criterion in self.criteria if isinstance(criterion, kind)), None)

    def get(self, kind: type[_Criterion]) -> _Criterion:
        """One of the usual criteria."""
        return next(criterion for criterion in self.criteria if isinstance(criterion, kind))

    @property
    def pressure(self) -> ServicePressure:
        return self.get(ServicePressure)

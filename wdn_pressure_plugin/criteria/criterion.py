"""What every criterion has in common. A criterion is one part of the service rule.

It vetoes layouts, limits the settings in each load case, judges a replay, and says which load cases would have caught
a failure. Only `judge` must be written.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from ..design.device import Design
from ..design.fitting import Fitted
from ..design.layout import Layout
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import Run
from ..hydraulics.solver import State
from ..network.model import Network
from .verdict import Margins

_FAR_BELOW = 0.5  # share of a limit; a few load cases say no more than that, since the pumps' cycles shift


@dataclass(frozen=True, eq=False)
class Trial:
    """A design and EPANET's run of it. The baseline's nodes and links come first in the run."""

    design: Design
    fitted: Fitted
    run: Run
    hunted: Sequence[bool] = ()  # per step: whether its closed loops never settled
    other_days: Sequence[Trial] = ()  # given only to the criteria that are judged once
    is_final: bool = False  # if so, no criterion may go by an estimate
    in_full: bool = True  # if not, a criterion may stop at its first few failures


@dataclass(frozen=True, eq=False)
class FrozenStep:
    """A step of the baseline's run or of a design's, from which a load case is made."""

    run: Run
    step: int
    is_today: bool
    undisturbed: State | None  # as EPANET solves it alone, with no device at work
    fed: np.ndarray  # per node of the baseline: whether it must stay joined to a source
    seconds_at_work: float  # for which the devices act in the whole run


@dataclass(frozen=True, eq=False)
class DayFlows:
    """The flows in the few load cases that stand for the day in an estimate."""

    seconds: np.ndarray  # for which each stands
    today: np.ndarray  # L/s: load cases by the baseline's links
    planned: np.ndarray

    def fall_far_below(self, links: np.ndarray, outward: np.ndarray, least_share: np.ndarray) -> bool:
        """Whether any of some nodes gives far less than that share of today's. `outward` is those nodes by links."""
        today, planned = (
            self.seconds @ np.maximum(flow[:, links] @ outward.T, 0) for flow in (self.today, self.planned)
        )
        return bool((planned < _FAR_BELOW * least_share * today).any())


class Limit(ABC):
    """What a criterion asks of one load case: rows of the linear program, one for each element.

    Margins are in m, or are weighted to compare with metres. Where no settings meet all the rows, the soft ones are
    given up. The replay then judges, and the report says so.
    """

    name: str  # what it keeps, in English
    is_soft: bool = False

    @abstractmethod
    def spare(self, state: State) -> np.ndarray:
        """The margin of each element; negative where it is short."""

    @abstractmethod
    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        """Elements by causes: how each margin follows each cause."""

    def spare_at_junctions(self, state: State, count: int) -> np.ndarray | None:  # noqa: ARG002
        """If it asks for pressure: the m by which each of the baseline's `count` nodes could fall."""
        return None

    def without_lost_causes(self, state: State) -> Limit:  # noqa: ARG002
        """Without the elements that have nothing left to lose in this state."""
        return self

    def conceding(self, state: State) -> Limit:  # noqa: ARG002
        """If it is soft: asking no more than this state gives."""
        return self

    def tightened(self) -> Limit:
        """What to ask instead, after a replay has failed at no step in particular."""
        return self


class Incident(NamedTuple):
    """Something that befalls one place at one time, such as a fire."""

    kind: str
    when: int  # its criterion numbers the times
    place: int  # a node or a link

    @property
    def hazard(self) -> Hazard:
        return Hazard(self.kind, self.place)


class Hazard(NamedTuple):
    """An incident's place, at any time."""

    kind: str
    place: int


@dataclass(frozen=True, eq=False)
class MissedCases:
    """The load cases that would have caught a failure, each with the metres that were missing."""

    steps: Mapping[int, float] = field(default_factory=dict)  # of the replay's run
    incidents: Mapping[Incident, float] = field(default_factory=dict)

    @classmethod
    def of_steps(cls, shortfall: np.ndarray, beyond: float = 0.0) -> MissedCases:
        """`shortfall` has the metres for each step of the run. Those `beyond` so many count."""
        return cls({step: float(shortfall[step]) for step in np.flatnonzero(shortfall > beyond).tolist()})

    @classmethod
    def together(cls, several: Iterable[MissedCases]) -> MissedCases:
        steps: dict[int, float] = {}
        incidents: dict[Incident, float] = {}
        for missed in several:
            incidents.update(missed.incidents)
            for step, metres in missed.steps.items():
                steps[step] = max(metres, steps.get(step, 0.0))
        return cls(dict(sorted(steps.items())), incidents)


class Criterion(ABC):
    """One part of the service rule, in one scenario. It never changes once it is made."""

    name: str = ""  # in English; one that has a name can be lifted, and the report says what it costs
    # If so, it is not judged in each scenario, but after them all, and in a search only if all else holds.
    is_judged_once: ClassVar[bool] = False

    @abstractmethod
    def judge(self, trial: Trial) -> list[Margins]:
        """The margins of a whole replay."""

    def on(self, baseline: Run) -> Criterion:  # noqa: ARG002
        """The same criterion against this run of today's network in another scenario.

        One that compares with today must be made anew. Any other holds as it is.
        """
        return self

    def knowing(self, baselines: Sequence[Run]) -> Criterion:  # noqa: ARG002
        """Having seen today's network in all the scenarios that `on` will be asked for."""
        return self

    def with_real_valves(self) -> Criterion:
        """For valves that have a size, and lose some head when they stand open."""
        return self

    def for_drafts(self) -> Criterion | None:
        """What is asked of drafts, whose valves are of any size and follow any setting at once."""
        return self

    def admits(self, layout: Layout) -> bool:  # noqa: ARG002
        """False if no settings could make the layout pass. It is asked before anything is solved."""
        return True

    def foresees_failure(self, flows: DayFlows) -> bool:  # noqa: ARG002
        """Whether an estimate shows that a layout would fail, by something that no single load case shows."""
        return False

    def limit(self, frozen: FrozenStep) -> Limit | None:  # noqa: ARG002
        """None if only a replay can tell."""
        return None

    def valve_limit(self, network: Network, new_prvs: np.ndarray) -> Limit | None:  # noqa: ARG002
        """What it asks in every everyday load case of the new PRVs, which are these links of the fitted network."""
        return None

    def pump_limit(self, network: Network, pumps: np.ndarray) -> Limit | None:  # noqa: ARG002
        """The same, of the pumps whose speed a design sets."""
        return None

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        """The load cases that would have caught what failed, given its own `checks` of the trial.

        As a rule, those are the steps at which the failing elements were worst.
        """
        shortfall = np.zeros(len(trial.run.time))
        for check in checks:
            np.maximum.at(shortfall, check.steps[check.broken], -check.spare[check.broken])
        return MissedCases.of_steps(shortfall)

    def keeps_aim(self, trial: Trial) -> bool:  # noqa: ARG002
        """False if the design passes only by an allowance that is not meant for saving water."""
        return True

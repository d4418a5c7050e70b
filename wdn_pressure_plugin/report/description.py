"""What a tool says of its run, and all that a design's report and work pack are made from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..common.display import money
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.other_days import DayVerdict
from ..design.device import Device
from ..economics.appraisal import Appraisal
from ..economics.cost_model import CostModel
from ..economics.price_basis import PriceBasis
from ..methods.commissioning import Commissioning, Flush
from ..methods.scheme.review import Review
from ..planning.outcome.binding import Binding, bindings
from ..planning.outcome.closure_checks import ClosureCheck, closure_checks
from ..planning.outcome.emergency import EmergencyPlan
from ..planning.outcome.outcome import Outcome
from ..planning.outcome.surges import Surge, surges
from ..planning.outcome.works import Work, works_of
from ..planning.outcome.zone_works import Gain, Zone, gains, zones_in_order
from .brief import Brief


@dataclass(frozen=True)
class Description:
    title: str
    summary: str
    inputs: Mapping[str, str]
    costs: CostModel
    figures: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # before and after
    with_areas: bool = False
    front_currency: str | None = None  # of the costs in the front; None if they are no money
    review: Review | None = None  # of a scheme
    day_notes: Sequence[str] = ()  # under the table of other days
    limit_costs: Callable[[], str] = str  # says what the limits of operation cost, which takes short searches
    error_cost: Callable[[], str] = str  # and what the doubt about the model's roughness does
    fire_cost: Callable[[], str] = str  # and the fire flow, for the first page
    alternatives: Callable[[], Sequence[Brief]] = tuple  # the rows of its front to set side by side

    def lead(self, outcome: Outcome) -> str:
        """The summary, and what a claim about fires rests on."""
        if not (
            outcome.replay.rule.fire_flow and any(device.opens_for_fire for device in outcome.replay.design.devices)
        ):
            return self.summary
        return tr(
            "{0} In a fire, each modulated valve must sense it, by the pressure at its area's critical point or by an "
            "alarm, and open at once: its own flow cannot tell a small fire from the morning peak.",
            self.summary,
        )

    def appraisal(self, outcome: Outcome) -> Appraisal:
        return self.costs.appraise(outcome.replay.design, outcome.before, outcome.after)


@dataclass(frozen=True, eq=False)
class Dossier:
    description: Description
    outcome: Outcome
    days: Sequence[DayVerdict]

    @property
    def costs(self) -> CostModel:
        return self.description.costs

    @cached_property
    def worth(self) -> Appraisal:
        return self.description.appraisal(self.outcome)

    @cached_property
    def zones(self) -> list[Zone]:
        """Those that have works."""
        return zones_in_order(self.outcome, self.costs)

    @cached_property
    def gains(self) -> list[Gain]:
        """Of each of the `zones`."""
        return gains(self.outcome, self.zones, self.costs, self._feedback)

    @cached_property
    def bindings(self) -> Mapping[int, Binding]:
        return bindings(self.outcome, self.zones, self._feedback)

    @cached_property
    def works(self) -> list[Work]:
        review = self.description.review
        return works_of(self.outcome, self.costs, self.zones, review.phase_of if review else {})

    @cached_property
    def site_numbers(self) -> Mapping[Work, int]:
        return {work: number for number, work in enumerate(self.works, 1)}

    def works_in(self, zone: Zone) -> list[Work]:
        """All that it needs, with those that another zone pays for."""
        needed = set(map(self.work_at, zone.needs))
        return [work for work in self.works if work in needed]

    def work_at(self, device: Device) -> Work:
        """That of a device, whatever it is set to."""
        return self._works_by_place[_place(device)]

    @cached_property
    def _works_by_place(self) -> dict[tuple[object, ...], Work]:
        return {_place(work.device): work for work in self.works}

    @cached_property
    def limit_costs(self) -> str:
        return self.description.limit_costs()

    @cached_property
    def fire_cost(self) -> str:
        return self.description.fire_cost()

    @cached_property
    def emergency(self) -> EmergencyPlan | None:
        """None if the design changes nothing."""
        operation = self.outcome.replay.rule.operation
        if operation is None or not self.outcome.replay.design.acting:
            return None
        return EmergencyPlan(self.outcome, operation.bursts, operation.feedback)

    @cached_property
    def closure_checks(self) -> Mapping[Device, ClosureCheck]:
        return closure_checks(self.outcome, self.works, self._feedback)

    @cached_property
    def surges(self) -> Mapping[Device, Surge]:
        return surges(self.outcome, self.works, self._feedback)

    @cached_property
    def commissioning(self) -> Commissioning:
        return Commissioning(self.outcome, self.works, self.outcome.replay.rule.care.stage_drop, self._feedback)

    @cached_property
    def flushing(self) -> Mapping[int, Sequence[Flush]]:
        return self.commissioning.flushing()

    @property
    def _feedback(self) -> Feedback:
        operation = self.outcome.replay.rule.operation
        return operation.feedback if operation else Feedback()

    @cached_property
    def prices(self) -> PriceBasis:
        return PriceBasis.of(self.outcome.replay.design, self.costs)

    def money(self, amount: float) -> str:
        return money(amount, self.costs.currency)


def _place(device: Device) -> tuple[object, ...]:
    return device.link, device.node, device.kind, device.forward

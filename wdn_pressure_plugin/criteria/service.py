"""The service rule, by which every design is judged against its baseline."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..hydraulics.run import Run
from .criterion import Criterion, DesignRun, Margins
from .fire import FireCapacity
from .pressure import PRESSURE_SLACK, ServicePressure
from .pumps import PumpsDeliver
from .real_valves import OPEN_LOSS, CavitationOnly, RealValves
from .running import RunsAsWritten
from .tanks import TanksRecover


@dataclass(frozen=True, eq=False)
class Verdict:
    checks: tuple[Margins, ...]

    @property
    def valid(self) -> bool:
        return not self.faults

    @property
    def faults(self) -> set[str]:
        return {check.fault for check in self.checks if not check.holds}

    def of(self, fault: str) -> Margins:
        return next(check for check in self.checks if check.fault == fault)

    def without(self, fault: str) -> Verdict:
        return Verdict(tuple(check for check in self.checks if check.fault != fault))

    def with_checks(self, *checks: Margins) -> Verdict:
        """Each takes the place of the check for the same fault, if there is one."""
        return Verdict(tuple({check.fault: check for check in (*self.checks, *checks)}.values()))


class ServiceRule:
    """The fires are kept apart from the other criteria, since they take many more solves than the run itself."""

    def __init__(self, baseline: Run, service_pressure: float, slack: float = PRESSURE_SLACK) -> None:
        self.baseline, self.pressure = baseline, ServicePressure(baseline, service_pressure, slack)
        self.days: list[ServiceRule] = []  # the rule on each other day that a design must hold on
        self.busy_factor = 0.0  # of the busy day among those
        self.real_valves: RealValves | None = None
        self.tanks, self.pumps = TanksRecover(baseline), PumpsDeliver(baseline)
        self.criteria: list[Criterion] = [RunsAsWritten(baseline, self.pressure), self.pressure, self.tanks, self.pumps]
        self.fire: FireCapacity | None = None
        self.assumed_leakage = 0.0  # % of the outflow; zero if the model has its own
        self.fire_flow = 0.0  # L/s: the largest that the study asks for

    def require_real_valves(self) -> None:
        self.pressure.allow_open_loss(OPEN_LOSS)
        for rule in (self, *self.days):
            rule.real_valves = RealValves(self.baseline.network)
            rule.criteria.append(rule.real_valves)

    def with_ideal_valves(self) -> ServiceRule:
        """Valves of any size, that follow any setting at once. They still must not cavitate."""
        other = copy.copy(self)
        other.criteria = [CavitationOnly() if each is self.real_valves else each for each in self.criteria]
        other.real_valves = None
        return other

    def with_days(self, days: Sequence[ServiceRule]) -> ServiceRule:
        other = copy.copy(self)
        other.days = list(days)
        return other

    def with_fire(self, fire: FireCapacity | None) -> ServiceRule:
        other = copy.copy(self)
        other.fire = fire
        if fire:
            other.fire_flow = float(fire.flow.max())
        return other

    def watching(self, nodes: Iterable[int]) -> ServiceRule:
        return self.with_fire(self.fire and self.fire.watching(nodes))

    def judge(self, trial: DesignRun) -> Verdict:
        """With no fire."""
        return Verdict(tuple(check for criterion in self.criteria for check in criterion.judge(trial)))

"""A load case is one frozen step of one scenario. A period is the load cases that share a setting."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...criteria.criterion import Limit
from ...criteria.limits import PressureFloor
from ...design.controller import Controller
from ...design.setting import FREE, Setting
from ...hydraulics.snapshot import Snapshot
from ...hydraulics.solver import State

Settings = Sequence[Setting]  # one for each valve of a layout


@dataclass(frozen=True, eq=False)
class LoadCase:
    snapshot: Snapshot
    clock: int  # s after midnight, by which the controllers go
    seconds: float  # of the run that it stands for; zero if it only constrains
    limits: tuple[Limit, ...]
    fed: np.ndarray  # per node: whether it must stay joined to a source
    flow: np.ndarray  # L/s per link with no devices, to find like cases
    is_incident: bool = False

    @cached_property
    def floor(self) -> np.ndarray:
        """Per node: the least pressure that any of its limits allows, in m."""
        floors = [limit.floor for limit in self.limits if isinstance(limit, PressureFloor)]
        if not floors:
            return np.full(len(self.fed), -np.inf)
        return floors[0] if len(floors) == 1 else np.max(floors, axis=0)

    def spare_at_junctions(self, state: State) -> np.ndarray:
        """Per node: the m by which its pressure could fall in this state, for its own sake or that of an address."""
        spare = np.full(len(self.fed), np.inf)
        for limit in self.limits:
            own = limit.spare_at_junctions(state, len(spare))
            if own is not None:
                spare = np.minimum(spare, own)
        return spare

    @cached_property
    def demand(self) -> float:
        """L/s, of the whole network."""
        return float(self.snapshot.wanted.sum())

    @cached_property
    def only_constraining(self) -> LoadCase:
        """Standing for no time, so that it can join load cases that stand for the whole run already."""
        return replace(self, seconds=0.0) if self.seconds else self

    def setting_of(self, controller: Controller) -> Setting:
        return controller.setting_at(self.clock, fire=self.snapshot.has_fire)

    def free_number_of(self, controller: Controller) -> int | None:
        return controller.free_number(self.clock, fire=self.snapshot.has_fire)

    def with_limits(self, limits: Iterable[Limit]) -> LoadCase:
        """Itself, if they are the ones that it has."""
        limits = tuple(limits)
        return self if limits == self.limits else replace(self, limits=limits)

    def tightened(self, spared: Collection[str]) -> LoadCase:
        """All but the limits with these names."""
        return self.with_limits(limit if limit.name in spared else limit.tightened() for limit in self.limits)


@dataclass(frozen=True, eq=False)
class Period:
    """Clock hours in which each valve that is being tuned has one setting."""

    hours: tuple[int, ...]
    cases: tuple[LoadCase, ...]
    given: Sequence[Settings] = ()  # if any, for each case: a valve's setting, or FREE where it is the period's own

    @property
    def seconds(self) -> float:
        return sum(case.seconds for case in self.cases)

    @property
    def everyday(self) -> tuple[LoadCase, ...]:
        return tuple(case for case in self.cases if case.seconds)

    @property
    def extremes(self) -> tuple[LoadCase, ...]:
        """The incidents and other days, which only constrain."""
        return tuple(case for case in self.cases if not case.seconds)

    @cached_property
    def busiest(self) -> LoadCase:
        return max(self.everyday, key=lambda case: np.abs(case.flow).sum())

    def with_cases(self, *more: LoadCase) -> Period:
        return Period(self.hours, (*self.cases, *more))

    def settings_in(self, case: int, own: Settings) -> Settings:
        """What the valves are set to in the case at this position, if the period's `own` settings are these."""
        if not self.given:
            return own
        return [setting if given is FREE else given for given, setting in zip(self.given[case], own)]

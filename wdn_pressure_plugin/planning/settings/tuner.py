"""A tuner finds the free numbers of some devices, and learns from their failed replays."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from ...criteria.criterion import Incident
from ...design.device import Device
from ..cases.load_case import Settings
from ..replay import Replay
from .evaluator import Evaluator

Start = Callable[[int], Settings]  # by clock hour: a setting for each device to begin with


class Tuner(Protocol):
    """`Schedule` tunes controllers that go by the clock, and `Settling` the programmes of real valves."""

    is_beyond_help: bool  # whether it has met an incident that no setting can save

    def retune(self) -> bool:
        """Tune what is new or has changed. Returns whether that changed any device."""

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """Make load cases of the worst of these steps of a replay. Returns whether it did of any."""

    def add_incidents(self, lost: Sequence[Incident]) -> None:
        """Make load cases of the first of these."""

    def tighten(self, result: Replay) -> bool:
        """After a replay that failed at no step in particular. Returns whether there was anything to tighten."""

    def devices(self, back_off: float = 0.0) -> list[Device]:
        """With their numbers filled in. Each valve gives back that share of its pressure drop."""


@dataclass(frozen=True)
class Approach:
    """How a tuner goes about it."""

    start: Start | None = None  # with none, the valves start wide open
    trade_roles: bool = False  # whether a valve may regulate in one hour and be shut in the next
    with_care: bool = False  # over local optima, which takes longer
    gives_up: bool = False  # as soon as an incident is beyond help, rather than look for the nearest settings
    slot_hours: int = 1  # of a timetable
    retuned: frozenset[int] = frozenset()  # the links of complete devices whose numbers may change too

    def start_at(self, hour: int, evaluator: Evaluator) -> Settings:
        return self.start(hour) if self.start else evaluator.ceilings

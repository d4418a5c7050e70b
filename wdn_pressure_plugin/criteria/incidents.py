"""Criteria that try an incident at each of many places, as the one for fires does.

That takes far more solves than a run. So a search watches a few places, and only its front is tried at them all.
"""

from __future__ import annotations

import copy
import math
from abc import abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar

import numpy as np

from ..design.device import Design
from ..hydraulics.snapshot import Snapshot
from .criterion import Criterion, Incident, Limit, MissedCases, Trial
from .verdict import Margins


@dataclass(frozen=True, eq=False)
class IncidentCase:
    """What a load case for an incident is made of."""

    snapshot: Snapshot  # with the incident in its scenario
    hour: int  # of the clock
    limits: tuple[Limit, ...]
    fed: np.ndarray  # per node: whether it must stay joined to a source
    flow: np.ndarray  # per link, today and with no incident


class Care(Enum):
    """How far a search goes beyond the watched places."""

    HASTY = auto()  # not at all, and it tries only the hardest times
    USUAL = auto()
    THOROUGH = auto()  # once those hold, it tries all the others at the hardest times, where that is quick


class IncidentCriterion(Criterion):
    is_judged_once = True
    kind: ClassVar[str]
    places: tuple[int, ...]
    watched: tuple[int, ...]  # those of the places that `judge` and `lost` try
    care = Care.USUAL

    @abstractmethod
    def lost(self, design: Design, *, in_full: bool = True) -> dict[Incident, float]:
        """The incidents that the design fails, worst first, with the metres that are missing.

        Unless `in_full`, it may stop soon after the first.
        """

    @abstractmethod
    def hardest_today(self, count: int) -> list[int]:
        """The places with the least margin when nothing is built."""

    @abstractmethod
    def hardest_time(self, hours: Collection[int]) -> int | None:
        """The `when` of an incident within these clock hours; None if none is tried then."""

    @abstractmethod
    def hour_of(self, incident: Incident) -> int:
        """Its clock hour."""

    @abstractmethod
    def load_cases(self, incidents: Sequence[Incident]) -> dict[Incident, IncidentCase]:
        """For those of the incidents that today's network can be solved in."""

    def watching(self, places: Iterable[int]) -> IncidentCriterion:
        other = copy.copy(self)
        other.watched = tuple(dict.fromkeys(places))
        return other

    def only_at(self, places: Collection[int]) -> IncidentCriterion:
        """Trying no others, whatever they might show."""
        return self.watching(places)

    def with_care(self, care: Care) -> IncidentCriterion:
        other = copy.copy(self)
        other.care = care
        return other

    def hardest_without(self, links: tuple[int, ...]) -> dict[int, float]:  # noqa: ARG002
        """The places that closing these links weakens, with the m that each then has to spare. The worst is first."""
        return {}

    def head_needed(self) -> np.ndarray | float:
        """Per node: about the head that it needs with no incident, to keep what it must in the worst one today."""
        return -np.inf

    def likeliest_in(self, inside: np.ndarray, closed: Sequence[int]) -> list[int]:  # noqa: ARG002
        """The places that are likeliest to limit the settings of a zone: a mask of nodes, with these links closed."""
        return []

    def lies_in(self, place: int, inside: np.ndarray) -> bool:  # noqa: ARG002
        """Whether an incident there limits a zone's settings, and is no matter for its standby feeds."""
        return False

    def within(self, inside: np.ndarray) -> IncidentCriterion:  # noqa: ARG002
        """For a first look at a zone, which is a mask of nodes. It may try only the incidents there."""
        return self

    def spot_checks(self, count: int) -> tuple[int, ...]:
        """About so many places, spread over the network."""
        return self.places[:: max(math.ceil(len(self.places) / count), 1)]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        if all(check.holds for check in checks):
            return MissedCases()
        return MissedCases(incidents=self.lost(trial.design, in_full=trial.in_full))

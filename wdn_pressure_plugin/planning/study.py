"""The question that a design tool poses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from ..common.feedback import Feedback
from ..criteria.service import ServiceRule
from ..economics.cost_model import CostModel
from ..hydraulics.days import Day
from ..hydraulics.run import Run
from ..network.model import Network
from ..search.options import SearchOptions
from ..search.workers import map_in_threads
from .places import Places

_SMALL_NODES = 300
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Study:
    """The network with its baseline and criteria, the costs, where devices may go, and how hard to search."""

    rule: ServiceRule
    costs: CostModel
    places: Places
    search: SearchOptions
    feedback: Feedback
    own_days: tuple[Day, ...] = ()  # the user's; the rule has only the hardest of them

    @property
    def baseline(self) -> Run:
        return self.rule.baseline

    @property
    def network(self) -> Network:
        """With whatever had to be assumed."""
        return self.rule.baseline.network

    @property
    def quickness(self) -> float:
        """From 0 for a city to 1 for a toy. A small network is quickly solved, so a search can afford more of it."""
        return _SMALL_NODES / (_SMALL_NODES + len(self.network.nodes))

    def in_threads(self, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
        return map_in_threads(work, items, self.search.threads)

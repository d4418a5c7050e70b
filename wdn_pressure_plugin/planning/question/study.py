"""The question that a design tool poses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from ...common.clock import WHOLE_DAY, Window
from ...common.feedback import Feedback
from ...common.memory import release_freed_memory
from ...criteria.service import ServiceRule
from ...design.device import Design
from ...economics.appraisal import Appraisal
from ...economics.cost_model import CostModel
from ...hydraulics.indices import leakage_volume
from ...hydraulics.run import Run
from ...hydraulics.scenario import Scenario
from ...network.model import Network
from ...search.options import SearchOptions
from ...search.workers import map_in_threads
from ..replay import replay_of_one_day
from .places import Places

_SMALL_NODES = 300
_LARGE_NODES = 1500  # beyond these, a replay takes seconds, and a search must be sparing with them
_CITY_NODES = 5000  # beyond these, the memory that threads leave behind matters, and the time to free it does not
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
    own_days: tuple[Scenario, ...] = ()  # the user's; the rule has only the hardest of them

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

    @property
    def is_large(self) -> bool:
        return len(self.network.nodes) > _LARGE_NODES

    @property
    def is_city(self) -> bool:
        return len(self.network.nodes) > _CITY_NODES

    def saving_per_capital(self, window: Window = WHOLE_DAY) -> float:
        """The share of the window's leakage that pays for one unit of capital, with its upkeep."""
        economics = self.costs.economics
        return economics.cost_per_capital / max(economics.worth_of_water(leakage_volume(self.baseline, window)), 1e-9)

    def yearly_worth(self, saving: float) -> float:
        """The money a year that this share of the leakage is worth."""
        return self.costs.economics.appraise(saving * leakage_volume(self.baseline), 0).yearly_saving

    def appraise(self, design: Design, saved_daily: float) -> Appraisal:
        """Benefits beside the water need the design's run, so with them it is replayed."""
        if not (self.costs.counts_more_than_water and design.acting):
            return self.costs.economics.appraise(saved_daily, self.costs.capital(design))
        return self.costs.appraise(design, self.baseline, replay_of_one_day(design, self.rule, self.feedback).run)

    def in_threads(self, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
        results = map_in_threads(work, items, self.search.threads)
        if len(results) > 1:
            self.release_memory()
        return results

    def release_memory(self) -> None:
        if self.is_city:
            release_freed_memory()

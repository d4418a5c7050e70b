"""Night settings: the candidates, the method chosen, and the replay of the result."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from ...common.language import tr
from ...common.text import counted, listing
from ...design.controller import Fixed, ShutByClock, hourly_to_find
from ...design.device import OBSERVATION, Design, Device
from ...design.layout import NO_VALVES, REGULATES, SHUTS, Layout
from ...design.setting import IDLE, SHUT
from ...formats.front import COST, LEAKAGE_REDUCTION
from ...formats.table import Field
from ...network.cuts import Cut, cuts_between
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.archive import Archive
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.equipment import Equipment
from ...planning.layouts.proof import proven
from ...planning.layouts.rows import NOTHING, Confirmed, cheapest_first
from ...planning.question.sites import Sites, allowed_sites, can_take_valve, night_sites, warn_of_untouchable_prvs
from ...planning.question.study import Study
from ...planning.replay import Replay
from ..communities import CommunityOptions, find_communities
from ..published.night_annealing import anneal_design
from .growth import CITY_NODES, NightWorth, Start, grow_design
from .options import NightOptions
from .timers import TimerLimits

_SHORT_WINDOW = 8  # hours; demand varies so little within it that two of them make a sample
_MOST_ROWS = 8  # of the front; each costs a replay, and a check of every fire
_SAVING_PER_LIMIT = 0.1  # share of the leakage that the devices must save in all, in the start that heeds their number


def candidate_sites(study: Study, cuts: Sequence[Cut] | None, seed: int) -> Sites:
    network = study.network
    places = study.places
    feedback = study.feedback
    if cuts is None:
        modules, _ = find_communities(network, CommunityOptions(seed=seed), feedback)
        links = [*(cut.link for cut in cuts_between(network, modules)), *places.entrances()]
        sites = night_sites(network, dict.fromkeys(links), places)
    else:
        usable = can_take_valve(network)
        skipped = [network.links.id[cut.link] for cut in cuts if not usable[cut.link]]
        if skipped:
            feedback.warn(
                tr("No valve can go in a pump, a closed link or one between sources. Skipped: {0}.", listing(skipped))
            )
        sites = night_sites(network, {cut.link: cut.node for cut in cuts}, places)
    warn_of_untouchable_prvs(network, feedback)
    if not len(sites.links):
        feedback.warn(tr("No cut, source outlet or existing PRV is among the links and in the area allowed."))
    feedback.detail(counted(len(sites.links), "candidate position"))
    return sites


class NightSearch(DesignSearch):
    """With `anywhere`, the default method only starts from `sites`."""

    def __init__(self, study: Study, sites: Sites, options: NightOptions, *, anywhere: bool) -> None:
        self.study = study
        self._sites = sites
        self._options = options
        self._anywhere = anywhere
        window = options.window
        self._timers = TimerLimits(
            study.baseline, window, options.max_step, options.timed_closures, study.rule.has_real_valves
        )
        controllers = {REGULATES: hourly_to_find(window), SHUTS: ShutByClock((SHUT,) * 24, window)}
        sample_size = 2 if len(window.hours()) <= _SHORT_WINDOW else 3
        self.archive = Archive(Equipment(self._timers.repairer(LoadCases(study, window)), controllers), sample_size)
        self._most = options.max_devices or math.inf
        self._worth = NightWorth.of_water(study, options.min_saving / 100, sites.links, self._most)
        self.obstacle = self.archive.obstacle
        self.select = options.select

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front, self.search)

    def chosen(self, rows: Sequence[Confirmed]) -> int:
        return super().chosen(rows) if self.select == "value" else len(rows) - 1

    def handed_over(self, row: Confirmed) -> Design:
        """Each of the sites that needs no valve is a point to observe."""
        used = {device.link for device in row.design.acting}
        idle = Fixed((IDLE,), self._options.window)
        unused = (self._sites.valve(link, forward=True) for link in self._sites.links if link not in used)
        watched = [Device(valve.link, valve.node, OBSERVATION, controller=idle) for valve in unused]
        return Design((*row.design.acting, *watched))

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        usual = self.usual_figures(row, result)
        return {
            Field("devices", int, tr("Devices")): len(row.design.acting),
            COST: self.study.costs.capital(row.design),
            LEAKAGE_REDUCTION: usual[LEAKAGE_REDUCTION],
            Field("window_reduction", float, tr("Saved in the window"), "%"): result.reduction(self._options.window),
            **usual,
        }

    def search(self, _failed: Layout = NO_VALVES) -> None:
        study = self.study
        options = self._options
        sites = self._sites
        if self.obstacle or not len(sites.links):
            return
        if options.method != "lp":
            anneal_design(self.archive, sites, options.objective, self._timers.finished)
            return
        if self._anywhere:
            sites = allowed_sites(study.network, dict.fromkeys(range(len(study.network.links))), study.places)
        grow_design(self.archive, Start(sites, self._worth), self._starts(sites), self._timers.allow)

    def _starts(self, allowed: Sites) -> list[Start]:
        """Among all the pipes of a city, regions take long to find, so there the starts keep to the cuts."""
        study = self.study
        is_city = len(self.study.network.nodes) > CITY_NODES
        starts = []
        if self._anywhere:
            starts.append(Start(self._sites, self._worth))
        if self._anywhere and not is_city:
            starts.append(Start(allowed, self._worth))
        in_money = NightWorth.of_money(study, self._options.window, self._most)
        starts.append(Start(self._sites if is_city else allowed, in_money))
        if self._options.max_devices:
            few_devices = NightWorth.of_water(study, _SAVING_PER_LIMIT / self._most, allowed.links, self._most)
            starts.append(Start(allowed, few_devices))
        return starts

    def _front(self) -> list[Confirmed]:
        """It ends in the design whose devices all earn their place. The paper's method has no price for a device."""
        key = self._worth.of_design if self._options.method == "lp" else attrgetter("window_saving")
        rows = [NOTHING, *(row for row in self.archive.confirmed if 0 < len(row.design.acting) <= self._most)]
        last = max(rows, key=key)
        capital = self.study.costs.capital
        front = cheapest_first(rows, capital, capital(last.design))
        if last.score.saving > front[-1].score.saving:
            front.append(last)
        kept = set(np.linspace(0, len(front) - 1, _MOST_ROWS - 1).round().tolist())
        pays_best = max(front, key=self.value)
        return [row for number, row in enumerate(front) if number in kept or row is pays_best]

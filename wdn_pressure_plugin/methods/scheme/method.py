"""Plan a scheme: the search for valves finds drafts, and the best of those get real valves and controllers.

A draft is a layout whose PRVs take the ideal setting in every hour of the modelled day.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...common import defaults
from ...common.clock import WHOLE_DAY
from ...common.language import tr
from ...common.text import counted, listing
from ...criteria.other_days import DayVerdict
from ...design.device import CLOSURE, PRV, Design, Device, without_idle
from ...design.fitting import is_new_prv, is_reset
from ...design.valve_sizes import MOST_FLOW
from ...economics.price_list import BOUNDARY_VALVE, CLOSING
from ...formats.front import COST
from ...formats.table import Field
from ...hydraulics.scenario import Scenario
from ...network.cuts import Cut
from ...planning.cases.load_cases import LoadCases
from ...planning.equipping.drafts import BestDrafts, archive_of_drafts
from ...planning.equipping.equipping import Equipping, Offer, draft_of
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.proof import proven
from ...planning.layouts.proposals import Proposals
from ...planning.layouts.ranking import Ranking
from ...planning.layouts.rows import LEAST_GAIN, NOTHING, Confirmed, cheapest_first
from ...planning.layouts.tries import MoveKind, Tries
from ...planning.layouts.valve_search import ValveSearch
from ...planning.question.other_days import on_own_days, with_more_days
from ...planning.question.study import Study
from ...planning.replay import Replay
from ..locate.candidates import valve_sites
from ..locate.method import VALVES
from .ground_valves import GroundValves
from .limit_costs import LimitCosts, limit_costs_text
from .options import SchemeOptions

_PLACING_EFFORT = 0.5  # share of the effort of 'Locate valves' that finding the drafts gets
# Share of the leakage that a closure must save: what pays for it, within these. Each one takes away a loop.
_CLOSURE_SAVING = (0.003, 0.01)
# Where any pipe may be closed, sealed zones gain far more than single valves do.
_TRIES = {
    MoveKind.ADDITION: 4,
    MoveKind.CUT_SET: 3,
    MoveKind.CLOSURE: 2,
    MoveKind.REPLACEMENT: 2,
    MoveKind.REOPENING: 4,
    MoveKind.SHIFT: 2,
}
_FAR_BELOW = 0.7  # share of the best draft's saving below which the user is told
_OWN_DAY_ROUNDS = 3  # in which the user's days that the chosen scheme fails are added to the search's
_OWN_DAYS_ADDED = 3


class SchemeSearch(DesignSearch):
    """`isolating` are the isolation valves in the ground. Any other pipe can be closed by a new boundary valve."""

    def __init__(self, study: Study, options: SchemeOptions, isolating: Sequence[Cut]) -> None:
        self.study = study
        self.select = options.select
        self.own_days: list[DayVerdict] = []  # how the chosen row does on each of the user's days
        self._options = options
        self._in_ground = {cut.link: cut.node for cut in isolating}
        cases = LoadCases(study, WHOLE_DAY)
        self._sites = valve_sites(study, self._closable())
        self._cases = cases
        self._ranking = self._ranking_of_drafts(cases)
        self.archive = self._ranking.archive
        self.obstacle = self.archive.obstacle
        self._equipping = Equipping(self.archive, cases, Offer(options.controllers, options.max_cost), self._design)
        ground_valves = GroundValves(self._ranking.proposals, self._in_ground)
        self._drafts = BestDrafts(self._ranking, self._equipping, ground_valves.used_by)

    def _ranking_of_drafts(self, cases: LoadCases) -> Ranking:
        archive = archive_of_drafts(cases, self._sites)
        prices = np.ones(len(self.study.network.links))
        return Ranking(Proposals(archive, self._sites, prices), self._closure_saving())

    def _valve_search(self, ranking: Ranking, effort: float = 1.0) -> ValveSearch:
        return ValveSearch(ranking, effort * _PLACING_EFFORT * self.study.search.effort, Tries(_TRIES, adapts=True))

    def _closable(self) -> list[Cut]:
        """A new boundary valve goes at its pipe's downstream end."""
        network = self.study.network
        baseline = self.study.baseline
        downstream = np.where(baseline.seconds @ baseline.flow >= 0, network.links.end, network.links.start)
        nodes = {
            link: int(downstream[link]) for link in np.flatnonzero(network.links.is_pipe & ~network.controlled).tolist()
        }
        nodes.update(self._in_ground)
        return [Cut(link, node) for link, node in nodes.items()]

    def _closure_saving(self) -> float:
        """The share of the leakage that a closure must save."""
        price = float(np.median(self.study.costs.by_link(CLOSING if self._in_ground else BOUNDARY_VALVE)))
        break_even = price * self.study.saving_per_capital() if self.select == "value" else 0.0
        return float(np.clip(break_even, *_CLOSURE_SAVING))

    def _design(self, devices: Sequence[Device]) -> Design:
        """PRVs first. A closure goes to the valve in the ground, if its link has one."""
        placed = []
        for device in devices:
            if device.kind == CLOSURE and device.link in self._in_ground:
                placed.append(replace(device, node=self._in_ground[device.link], in_ground=True))
            else:
                placed.append(device)
        return without_idle(sorted(placed, key=lambda device: (device.kind != PRV, device.stands_by)))

    def search(self) -> None:
        """Count by count. What is found with fewer PRVs does not depend on the most, so more never gives less."""
        feedback = self.study.feedback
        if self.obstacle or self._ranking.start() is None:
            return
        most = min(self._options.max_valves, len(self._ranking.proposals.links))
        search = self._valve_search(self._ranking)
        self._drafts.equip_up_to(0)
        for count in range(1, most + 1):
            title = tr("Searching for schemes with {0}", counted(count, "new PRV"))
            with feedback.stage(title, (count - 1) / most, count / most):
                with feedback.stage("", 0, 0.6):
                    search.search_up_to(count)
                self._drafts.equip_up_to(count)

    def rows(self) -> list[Confirmed]:
        """The worst of the user's days that the chosen row fails join the rule, and the front is repaired."""
        for rounds_left in reversed(range(_OWN_DAY_ROUNDS)):
            rows = proven(self.archive, self._front)
            design = rows[self.chosen(rows)].design
            self.own_days = on_own_days(design, self.study) if design.acting else []
            failed = sorted((day for day in self.own_days if day.faults), key=lambda day: day.least_spare)
            if not failed or not rounds_left:
                break
            self._add_days([each.day for each in failed[:_OWN_DAYS_ADDED]])
            for row in rows:  # one by one, since each learns from those before
                self.archive.confirm([row.layout] if row.layout else [])
        return rows

    def _add_days(self, days: Sequence[Scenario]) -> None:
        self.study = replace(self.study, rule=with_more_days(self.study.rule, days, self.study.feedback))
        cases = LoadCases(self.study, WHOLE_DAY)
        cases.watchlist = self.archive.cases.watchlist
        self._equipping.use(cases)

    def _front(self) -> list[Confirmed]:
        """Its first row is the best that costs nothing."""
        most = math.inf if self._options.max_cost is None else self._options.max_cost
        saving = [row for row in self.archive.confirmed if row.score.saving > LEAST_GAIN]
        return cheapest_first((NOTHING, *saving), self.study.costs.capital, most)

    def reject(self, row: Confirmed) -> None:
        """Its draft may do with other controllers."""
        super().reject(row)
        self._equipping.equip_again(row.layout)

    def warn_of_real_limits(self, rows: Sequence[Confirmed]) -> None:
        """Say what keeps the front far below the saving of ideal valves."""
        network = self.study.network
        links = self._sites.links
        too_large = links[np.abs(self.study.baseline.flow[:, links]).max(axis=0) > MOST_FLOW]
        if len(too_large):
            self.study.feedback.warn(
                tr(
                    "The largest PRV passes {0:,.0f} L/s. These links carry more, so one PRV cannot regulate them "
                    "at the peak: {1}.",
                    MOST_FLOW,
                    listing(network.links.id[too_large]),
                )
            )
        drafts = [self.archive.replays.get(layout) for layout in self._drafts.disappointing]
        ideal = max((draft.score.saving for draft in drafts if draft), default=0.0)
        if self._options.max_cost is None and rows[-1].score.saving < _FAR_BELOW * ideal:
            self.study.feedback.warn(
                tr(
                    "Ideal valves would save {0:.1f}% on the modelled day. No real ones were found that follow their "
                    "settings and keep the whole rule with the controllers allowed.",
                    100 * ideal,
                )
            )

    def saving_on_one_day(self, row: Confirmed) -> float:
        return self._equipping.saving_on_one_day(row)

    def saving_if_model_is_right(self, row: Confirmed) -> float:
        return self._equipping.saving_if_model_is_right(row)

    def limit_costs(self, row: Confirmed) -> Callable[[], str]:
        """Gives what says it, since that takes short searches which only a report needs."""
        draft = self._drafts.equipped.get(draft_of(row.layout), self.archive.tuned.get(row.layout))
        if draft is None or not any(each.name in defaults.OPERATING_LIMITS for each in self.study.rule.criteria):
            return str
        most = max(self._ranking.size(draft.layout).valves, 1)

        def search(ranking: Ranking, effort: float) -> None:
            self._valve_search(ranking, effort).search_up_to(most)

        costs = LimitCosts(self._cases, self._ranking_of_drafts, search, draft)
        return lambda: limit_costs_text(costs.binding(), row.design, self.study)

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        devices = row.design.devices
        network = self.study.network
        return {
            VALVES: sum(is_new_prv(network, device) and not device.stands_by for device in devices),
            COST: self.study.costs.capital(row.design),
            **self.usual_figures(row, result),
            Field("closed", int, tr("Pipes closed")): sum(device.kind == CLOSURE for device in devices),
            Field("reset", int, tr("Existing PRVs reset")): sum(is_reset(network, device) for device in devices),
            Field("controllers", int, tr("Controllers")): sum(bool(each.controller.equipment) for each in devices),
            Field("standby", int, tr("Standby PRVs")): sum(device.stands_by for device in devices),
        }

"""District metered areas: the cuts, the method chosen, and the front of designs that passed their replay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import counted
from ...design.device_fields import CURRENCY
from ...design.layout import Layout
from ...economics.cost_model import CostModel
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED
from ...formats.table import Field
from ...planning.layouts.archive import NOT_CONVERGING_ALONE
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.proof import proven
from ...planning.layouts.rows import NOTHING, Confirmed
from ...planning.question.study import Study
from ...planning.replay import Replay
from ..published.district_genetics import breed_closures
from .annealing import search_closures
from .borders import Borders
from .choice import CutChoice, Offer
from .options import DistrictOptions
from .ranking import ClosureRanking, Objective

_FIRE_ROUNDS, _FIRE_REPLAYS = 7, 40  # a round only replays, so there can be more than of a whole search
METERS = Field("meters", int, tr("Meters"))
UNSUPPLIED = Field("unsupplied", float, tr("Supply lost"), "%")


def check_borders(borders: Borders, options: DistrictOptions, feedback: Feedback) -> None:
    if options.max_meters is not None and options.max_meters < borders.forced:
        raise InputError(
            tr(
                "The most meters cannot be {0}: {1} must have one, at sources and existing devices, where closing "
                "would cut a district off, or where closing is not allowed.",
                options.max_meters,
                counted(borders.forced, "cut"),
            )
        )
    feedback.detail(tr("{0}, of which {1} may be closed", counted(len(borders.cuts), "cut"), len(borders.free)))


class DistrictSearch(DesignSearch):
    """`costs` price the devices in the objective and in the front. The search starts with the offer's keys closed."""

    def __init__(
        self, study: Study, borders: Borders, options: DistrictOptions, costs: CostModel, offer: Offer
    ) -> None:
        self.study = study
        self.borders = borders
        self._options = options
        self.costs = costs
        self._keys = [valve for key in offer.keys for valve in borders.free if borders.cut_of[valve] == key]
        self.origin = offer.origin
        self.evaluations = 0
        self.obstacle = ""
        self._rows = [replace(NOTHING, design=borders.design(()))]
        if borders.free:
            with ExitStack() as stack:
                self._search(ClosureRanking(study, borders, self._objective(), stack, self._keys))

    def _objective(self) -> Objective:
        borders = self.borders
        options = self._options
        most = math.inf if options.max_meters is None else options.max_meters
        lost = options.max_unsupplied / 100
        if options.objective != "cost":
            return Objective(borders.meters(frozenset()), dict.fromkeys(borders.free, -1.0), 0, False, most, lost)
        metered = borders.design(())
        closed = borders.design(borders.free)
        prices = zip(borders.sites, *(map(self.costs.price, design.devices) for design in (closed, metered)))
        change = {cut: valve - meter for cut, valve, meter in prices}
        closing = {valve: change[borders.cut_of[valve]] for valve in borders.free}
        return Objective(self.costs.capital(metered), closing, options.penalty.multiplier, True, most, lost)

    def _search(self, ranking: ClosureRanking) -> None:
        if not ranking.is_usable:
            self.obstacle = NOT_CONVERGING_ALONE
            return
        ranking.estimate([frozenset(self._keys[: count + 1]) for count in range(len(self._keys))])
        if self._options.method == "annealing":
            ranking.archive.confirm([frozenset(self._keys)])
            search_closures(ranking, frozenset(self._keys))
        else:
            breed_closures(ranking)

        def search_again(failed: Layout) -> None:
            ranking.learn_from(failed)
            ranking.confirm(ranking.affordable(_FIRE_REPLAYS))

        self._ranking = ranking
        self._rows = proven(ranking.archive, ranking.confirmed_front, search_again, _FIRE_ROUNDS)
        self.evaluations = len(ranking.archive.estimates)

    def rows(self) -> list[Confirmed]:
        return self._rows

    def reject(self, row: Confirmed) -> None:
        self._ranking.archive.reject(row)
        self._rows = proven(self._ranking.archive, self._ranking.confirmed_front)

    def chosen(self, rows: Sequence[Confirmed]) -> int:
        """The cheapest row, or else the one that saves most."""
        return 0 if self._options.objective == "cost" else super().chosen(rows)

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        cuts = [self.borders.cut_of[valve] for valve in row.layout]
        usual = self.usual_figures(row, result)
        return {
            METERS: self.borders.meters(row.layout),
            Field("closed", int, tr("Valves closed")): len(cuts),
            Field("new_valves", int, tr("Of which new")): sum(not cut.device for cut in cuts),
            LEAKAGE_REDUCTION: usual[LEAKAGE_REDUCTION],
            SAVED: usual[SAVED],
            UNSUPPLIED: round(100 * result.supply_lost, 4),
            COST: self.costs.capital(row.design),
            NPV: usual[NPV],
            Field(
                "penalty", float, tr("Penalty for the deficit, in the same currency as the cost")
            ): self._options.penalty.multiplier * result.deficit,
        }

    def device_figures(self, row: Confirmed, rows: Sequence[Confirmed]) -> dict[Field, Any]:
        closed = np.mean([[device.acts for device in each.design.devices] for each in rows], axis=0)
        return {
            COST: list(map(self.costs.price, row.design.devices)),
            CURRENCY: [self.costs.currency] * len(row.design.devices),
            Field("closed_pct", float, tr("Rows of the front that close it"), "%"): 100 * closed,
        }


def searched_districts(
    study: Study, choice: CutChoice, offer: Offer, options: DistrictOptions, costs: CostModel
) -> DistrictSearch:
    """If the finest districts that seem to fit need too many meters, coarser ones are tried."""
    aimed_at = options.max_meters
    offered = offer.rows
    while True:
        number = choice.fitting(offered, aimed_at, study.feedback, has_keys=bool(offer.keys))
        borders = choice.at(choice.shifted(offered[number], offer, costs))
        offered = offered[:number]
        check_borders(borders, options, study.feedback)
        search = DistrictSearch(study, borders, options, costs, offer)
        excess = min(borders.meters(row.layout) for row in search.rows()) - (options.max_meters or math.inf)
        if excess <= 0 or not offered or aimed_at is None:
            return search
        aimed_at -= int(excess) + 1

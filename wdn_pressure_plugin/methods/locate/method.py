"""Valve location: the candidates, the method chosen, and the front of designs that passed their replay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...common import defaults
from ...common.clock import WHOLE_DAY
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice
from ...design.controller import HOURLY_CONTROLLER
from ...design.device import Design, Device, by_the_hour, without_idle
from ...design.fitting import is_reset
from ...design.layout import NO_VALVES, Layout, closure_at
from ...design.programmes import FixedOutlet, Timetable
from ...economics.cost_model import weights
from ...economics.price_list import BOUNDARY_VALVE, CONTROLLERS, PRV_ITEM, TIMED_VALVE, PriceList, PriceTable
from ...formats.front import COST
from ...formats.table import Field
from ...network.cuts import Cut
from ...planning.cases.load_cases import LoadCases
from ...planning.equipping.drafts import BestDrafts, archive_of_drafts, closed_for_good, ideal_equipment
from ...planning.equipping.equipping import Equipping, Offer
from ...planning.layouts.archive import Archive
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.proof import proven
from ...planning.layouts.proposals import Proposals
from ...planning.layouts.ranking import Ranking
from ...planning.layouts.rows import NOTHING, Confirmed, cheapest_first
from ...planning.layouts.valve_search import ValveSearch
from ...planning.question.study import Study
from ...planning.replay import Replay
from ...planning.settings.estimate import Tuned
from ..published.valve_location import add_in_sequence, evolve_layouts
from .candidates import valve_sites

VALVES = Field("valves", int, tr("New valves"))
_UNSURE_WIDTH = 2  # layouts of each count that are replayed where tanks make the estimates unsure
_POLISHED_NODES = 4000  # below this the best layouts' settings get more care
_POLISHED_RIVALS = 5  # of the last row, in a tiny network: that care can be worth a point, and reorder them
_DESCRIPTIONS = (
    tr("Screening by sensitivity, with cut-sets and swaps"),
    tr("Sequential addition (Creaco and Pezzinga 2018)"),
    tr("NSGA-II (Creaco and Pezzinga 2018)"),
)
_CHEAPER_DRAFTS = 2  # of each count that are equipped too, where the front is one of cost


@dataclass(frozen=True)
class LocationOptions:
    max_valves: int = defaults.MAX_VALVES
    method: str = defaults.LOCATION_METHODS[0]
    slot_hours: int = 1  # 24 for one fixed setting
    by_cost: bool = False  # and not by the number of valves
    max_cost: float | None = None
    avoid_mains: bool = False

    def __post_init__(self) -> None:
        check_choice("method", self.method, defaults.LOCATION_METHODS)
        if self.max_valves not in range(defaults.VALVE_LIMIT + 1):
            raise InputError(
                tr("The most valves must be from 0 to {0}, not {1}.", defaults.VALVE_LIMIT, self.max_valves)
            )
        if self.slot_hours not in range(1, 25):
            raise InputError(tr("A time slot must be a whole number of hours from 1 to 24, not {0}.", self.slot_hours))
        if self.max_cost is not None and not self.by_cost:
            raise InputError(tr("A limit on the cost needs a price list."))
        if self.max_cost is not None and not self.max_cost >= 0:
            raise InputError(tr("The limit on the cost must be zero or more, not {0:g}.", self.max_cost))

    @property
    def description(self) -> str:
        return _DESCRIPTIONS[defaults.LOCATION_METHODS.index(self.method)]

    @property
    def schedule(self) -> str:
        return (
            tr("One fixed setting")
            if self.slot_hours == 24
            else tr("A setting for every {0} h from midnight", self.slot_hours)
        )


def any_valve_at(table: PriceTable) -> PriceList:
    """One price for a new valve of any kind, with its controller."""
    return {
        **dict.fromkeys((PRV_ITEM, TIMED_VALVE, BOUNDARY_VALVE), table),
        **dict.fromkeys(CONTROLLERS, PriceTable.flat(0)),
    }


class ValveLocation(DesignSearch):
    """With the paper's ideal valves. `isolating` are the existing isolation valves that may be closed."""

    def __init__(self, study: Study, options: LocationOptions, isolating: Sequence[Cut]) -> None:
        self.study = study
        self._options = options
        self._costs = study.costs if options.by_cost else weights(study.network, any_valve_at(PriceTable.flat(1)))
        self._most_cost = math.inf if options.max_cost is None else options.max_cost
        self.sites = valve_sites(study, isolating, avoid_mains=options.avoid_mains)
        self.archive = self._new_archive(LoadCases(study, WHOLE_DAY))
        self.obstacle = self.archive.obstacle

    def _new_archive(self, cases: LoadCases) -> Archive:
        return Archive(ideal_equipment(cases, self.sites, self._options.slot_hours))

    def ranking(self) -> Ranking:
        prices = self._costs.by_link(PRV_ITEM)
        if self._options.slot_hours < 24:
            prices = prices + self._costs.by_link(HOURLY_CONTROLLER)
        return Ranking(Proposals(self.archive, self.sites, prices, self._most_cost))

    def search(self, _failed: Layout = NO_VALVES) -> None:
        ranking = self.ranking()
        start = ranking.start()
        most = min(self._options.max_valves, len(ranking.proposals.links))
        if start is None:
            return
        if most:
            self._search(ranking, start, most)
        self._replay_best(ranking, most)

    def _search(self, ranking: Ranking, start: Tuned, most: int) -> None:
        if self._options.method == "screening":
            ValveSearch(ranking, self.study.search.effort, most).search()
        elif self._options.method == "sequential":
            add_in_sequence(ranking, start, most)
        else:
            evolve_layouts(ranking, start, most)

    def _replay_best(self, ranking: Ranking, most: int) -> None:
        """Of each count of valves up to this."""
        nodes = self.study.network.nodes
        for count in range(1, most + 1):
            if len(nodes.tanks):
                ranking.confirm(count, _UNSURE_WIDTH)
            if count > 1 and len(nodes) < _POLISHED_NODES:
                rivals = round(_POLISHED_RIVALS * self.study.quickness**2) if count == most else 0
                self.archive.polish([tuned.layout for tuned in ranking.best(count, 1 + rivals)])
            ranking.confirm(count, 1)

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front, self.search)

    def _front(self) -> list[Confirmed]:
        rows = [row for row in self.archive.confirmed if self.new_valves(row.design) <= self._options.max_valves]
        cost = self._costs.capital if self._options.by_cost else self.new_valves
        return cheapest_first([NOTHING, *rows], cost, self._most_cost)

    def new_valves(self, design: Design) -> int:
        """A standby feed in place of a valve in the ground does not count."""

        def is_there(device: Device) -> bool:
            return device.in_ground or (device.stands_by and device.link in self.sites.closures)

        return sum(not (is_there(device) or is_reset(self.study.network, device)) for device in design.acting)

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        devices = row.design.acting
        return {
            VALVES: self.new_valves(row.design),
            COST: self._costs.capital(row.design) if self._options.by_cost else math.nan,
            **self.usual_figures(row, result),
            Field("closed", int, tr("Existing valves closed")): sum(device.in_ground for device in devices),
            Field("reset", int, tr("Existing PRVs reset")): sum(is_reset(self.study.network, each) for each in devices),
        }


class RealValveLocation(ValveLocation):
    """The search finds drafts, and the best get sizes, timers and standby feeds."""

    def _new_archive(self, cases: LoadCases) -> Archive:
        options = self._options
        archive = archive_of_drafts(cases, self.sites, options.slot_hours)
        kind = FixedOutlet if options.slot_hours == 24 else Timetable
        offer = Offer((kind.name,), options.max_cost, options.slot_hours)
        self._equipping = Equipping(archive, cases, offer, self._design)
        return archive

    def _design(self, devices: Sequence[Device]) -> Design:
        return without_idle(by_the_hour(closed_for_good(device, self.sites)) for device in devices)

    def _replay_best(self, ranking: Ranking, most: int) -> None:
        drafts = BestDrafts(ranking, self._equipping, self._with_closures)
        drafts.equip_up_to(most)
        for count in range(1, most + 1) if self._options.by_cost else ():
            for cheaper in ranking.best(count, 1)[1 : 1 + _CHEAPER_DRAFTS]:
                drafts.equip(cheaper)

    def _with_closures(self, draft: Tuned) -> Tuned:
        """In place of the new PRVs that stay shut, so that those can become standby feeds."""
        shut = [valve for valve in draft.layout & draft.closed if not self.archive.cases.is_existing(valve)]
        layout = draft.layout.difference(shut).union(closure_at(valve.link, valve.node) for valve in shut)
        return draft if layout == draft.layout else replace(draft, layout=layout)

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front)

    def reject(self, row: Confirmed) -> None:
        super().reject(row)
        self._equipping.equip_again(row.layout)

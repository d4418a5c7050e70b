"""Valve location: the candidates, the method chosen, and the front of designs that passed their replay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice, counted
from ...design.controller import ALWAYS_SHUT, FREE, HOURLY_CONTROLLER, Fixed, hourly_to_find
from ...design.device import CLOSURE, PRV, Design, Device
from ...design.fitting import is_reset
from ...economics.cost_model import weights
from ...economics.price_list import BOUNDARY_VALVE, CONTROLLERS, PRV_ITEM, TIMED_VALVE, PriceList
from ...economics.prices import PriceTable
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED
from ...formats.table import Field
from ...network.cuts import Cut
from ...network.mains import pump_mains
from ...planning.archive import NOTHING, Archive, Confirmed, cheapest_first
from ...planning.load_cases import LoadCases, Period
from ...planning.moves.proposals import Proposals
from ...planning.repair import Repairer, without_idle
from ...planning.replay import Replay
from ...planning.sites import REGULATES, SHUTS, Layout, Sites, allowed_sites
from ...planning.study import Study
from ..published.valve_location import add_in_sequence, evolve_layouts
from .ranking import Ranking
from .screening import screen

VALVES = Field("valves", int, tr("New valves"))
_UNSURE_WIDTH = 2  # layouts of each count that are replayed where tanks make the estimates unsure
_POLISHED_NODES = 4000  # below this the best layouts' settings get more care
_POLISHED_RIVALS = 5  # of the last row, in a tiny network: that care can be worth a point, and reorder them
_DESCRIPTIONS = (
    tr("Screening by sensitivity, with cut-sets and swaps"),
    tr("Sequential addition (Creaco and Pezzinga 2018)"),
    tr("NSGA-II (Creaco and Pezzinga 2018)"),
)


@dataclass(frozen=True)
class LocationOptions:
    max_valves: int = defaults.MAX_VALVES
    method: str = defaults.LOCATION_METHODS[0]
    slot_hours: int = 1  # 24 for one fixed setting
    by_cost: bool = False  # and not by the number of valves
    max_cost: float | None = None
    avoid_mains: bool = False
    closure_saving: float = 0.0  # see `Ranking`
    polishes: bool = True  # whether the best layouts' settings get more care

    def __post_init__(self) -> None:
        check_choice("method", self.method, defaults.LOCATION_METHODS)
        if self.max_valves not in range(defaults.VALVE_LIMIT + 1):
            raise InputError(
                tr("The most valves must be from 0 to {0}, not {1}.", defaults.VALVE_LIMIT, self.max_valves)
            )
        if self.slot_hours not in range(1, 25):
            raise InputError(tr("A time slot must be a whole number of hours from 1 to 24, not {0}.", self.slot_hours))
        if self.max_cost is not None and not self.by_cost:
            raise InputError(tr("A limit on the cost needs a table of valve costs, or a price list."))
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


class ValveLocation:
    """`isolating` are the existing isolation valves that may be closed. For `checks`, see `Sample`."""

    def __init__(
        self, study: Study, options: LocationOptions, isolating: Sequence[Cut], checks: Sequence[Period] = ()
    ) -> None:
        self.study, self.options = study, options
        self.costs = study.costs if options.by_cost else weights(study.network, any_valve_at(PriceTable.flat(1)))
        self._prices = self.costs.by_link(PRV_ITEM) + (options.slot_hours < 24) * self.costs.by_link(HOURLY_CONTROLLER)
        self._budget = math.inf if options.max_cost is None else options.max_cost
        self.sites = self._sites(isolating)
        regulating = Fixed((FREE,)) if options.slot_hours == 24 else hourly_to_find(Window(), options.slot_hours)
        repairer = Repairer(LoadCases(study, Window()), self._design)
        self.archive = Archive(repairer, {REGULATES: regulating, SHUTS: ALWAYS_SHUT}, trade_roles=True)
        self.archive.checks = tuple(checks)
        self.obstacle = self.archive.obstacle

    def _sites(self, isolating: Sequence[Cut]) -> Sites:
        network, places, feedback = self.study.network, self.study.places, self.study.feedback
        links = network.links
        mains = pump_mains(network) if self.options.avoid_mains else np.zeros(len(links), bool)
        unpriced = np.isinf(self._prices) & (links.kind != "PRV")
        allowed = allowed_sites(network, dict.fromkeys(range(len(links))), places).links
        if places.names_no_link:
            raise InputError(tr("No pipe can take a valve: no link is among the candidates."))
        if not len(allowed):  # a zone of a batch, which must not stop the rest
            feedback.warn(
                tr(
                    "No pipe can take a valve: the candidate links and the area allow none, or "
                    "only pumps and closed links."
                )
            )
        elif mains[allowed].all():
            raise InputError(tr("No pipe can take a valve: all that are allowed are mains between pumps and tanks."))
        usable = allowed[~(mains | unpriced)[allowed]]
        if unpriced[allowed].any():
            largest = self.costs.prices[PRV_ITEM].largest
            reason = tr("wider than {0:g} mm, the largest diameter in the table of valve costs", largest)
            if not len(usable):
                raise InputError(tr("No pipe can take a valve: all that are allowed are {0}.", reason))
            feedback.warn(tr("No valve was tried in {0} {1}.", counted(unpriced[allowed].sum(), "link"), reason))
        feedback.detail(counted(len(usable), "candidate link"))
        return allowed_sites(network, dict.fromkeys(map(int, usable)), places, isolating)

    def _design(self, devices: Sequence[Device]) -> Design:
        """A valve that stays shut all day needs no actuator, and may be in the ground already."""

        def closed(device: Device) -> Device:
            there = self.sites.closures.get(device.link)
            in_ground = bool(there and there.node == device.node)
            return replace(device, kind=CLOSURE, controller=ALWAYS_SHUT, in_ground=in_ground)

        return without_idle(device if device.kind == PRV else closed(device) for device in devices)

    def ranking(self) -> Ranking:
        return Ranking(Proposals(self.archive, self.sites, self._prices, self._budget), self.options.closure_saving)

    def rows(self) -> list[Confirmed]:
        """The front, cheapest first."""
        self.search()
        return self.archive.proven(self.front, self.search)

    def search(self, _failed: Layout | None = None) -> None:
        ranking, method = self.ranking(), self.options.method
        start, most = ranking.start(), min(self.options.max_valves, len(ranking.proposals.links))
        if start is None or not most:
            return
        if method == "screening":
            screen(ranking, most)
        else:
            (add_in_sequence if method == "sequential" else evolve_layouts)(ranking, start, most)
        nodes = self.study.network.nodes
        for count in range(1, most + 1):
            if len(nodes.tanks):
                ranking.confirm(count, _UNSURE_WIDTH)
            if self.options.polishes and count > 1 and len(nodes) < _POLISHED_NODES:
                width = 1 + round(_POLISHED_RIVALS * self.study.quickness**2) * (count == most)
                self.archive.polish([tuned.layout for tuned in ranking.best(count, width)])
            ranking.confirm(count, 1)

    def front(self) -> list[Confirmed]:
        rows = (
            (self.costs.capital(row.design), row)
            for row in (NOTHING, *self.archive.confirmed)
            if self.new_valves(row.design) <= self.options.max_valves
        )
        return cheapest_first([(cost, row) for cost, row in rows if cost <= self._budget])

    def new_valves(self, design: Design) -> int:
        return sum(not (device.in_ground or is_reset(self.study.network, device)) for device in design.acting)

    def figures(self, result: Replay) -> dict[Field, float]:
        design, saved = result.design, result.saved_volume()
        return {
            VALVES: self.new_valves(design),
            COST: self.costs.capital(design) if self.options.by_cost else math.nan,
            LEAKAGE_REDUCTION: result.reduction(),
            SAVED: saved,
            NPV: self.study.appraise(design, saved).npv,
            Field("closed", int, tr("Existing valves closed")): sum(device.in_ground for device in design.acting),
            Field("reset", int, tr("Existing PRVs reset")): sum(is_reset(self.study.network, d) for d in design.acting),
        }

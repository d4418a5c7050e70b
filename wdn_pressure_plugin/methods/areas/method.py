"""Pressure management areas: the estimated fronts, their replays, and the choice."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ...common.clock import HOUR, WHOLE_DAY, Window
from ...common.errors import InputError
from ...common.language import tr
from ...criteria.criterion import Hazard
from ...criteria.fire import FIRE, FireCapacity
from ...criteria.service import ServiceRule
from ...design.construction import valve_elevation
from ...design.controller import ALWAYS_SHUT, Fixed, OpensForFire, hourly_to_find
from ...design.device import PRV, Device, plainest, without_idle
from ...design.fitting import is_reset
from ...design.layout import REGULATES, SHUTS, Layout, with_pumps_free
from ...design.programmes import CRITICAL_POINT, FIXED_OUTLET, FLOW_CURVE
from ...design.setting import FREE, IDLE, SHUT, Setting
from ...economics.cost_model import CostModel, weights
from ...economics.price_list import PRV_ITEM, USUAL_SIZE
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED
from ...formats.table import NO_GEOMETRY, Field, Table
from ...hydraulics.run import TRICKLE, Run
from ...network.installed import pressure_zones
from ...planning.cases.load_cases import LoadCases
from ...planning.equipping.equipping import GOOD_SHARE, Draft, Equipping, Offer, draft_of
from ...planning.layouts.archive import Archive
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.equipment import Equipment
from ...planning.layouts.proof import proven
from ...planning.layouts.rows import NOTHING, Confirmed, cheapest_first
from ...planning.question.sites import Sites, allowed_sites, warn_of_untouchable_prvs
from ...planning.question.study import Study
from ...planning.replay import Replay
from ...planning.settings.evaluator import Evaluator
from ...planning.settings.linear_program import LOWEST_SETTING
from ...planning.settings.repair import Repairer
from ...planning.settings.schedule import Schedule
from ...planning.settings.score import Score
from ...planning.settings.tuner import Approach
from .fronts import best_plans, merged, zone_front
from .options import AreaOptions
from .potential import Potential
from .zone import Plan, Zone, ZoneGraph

ESTIMATE = Field("estimate", float, tr("Estimated saving"), "%")
MODULATES = "modulates"
_ROWS = 4  # of the ideal front that are equipped, spread along it
_RESERVES = 4  # more designs, best first, for as long as none keeps most of what they promise


@dataclass(frozen=True)
class _Settings:
    disappointing: float = 0.85  # share of its estimate below which a replay shows that closed links are needed
    busy_closure: float = 0.5  # share of the greatest flow in a plan's closed links, above which one is needed
    rounds: int = 3  # of learning that; one fewer on a large network
    large_nodes: int = 3000
    few_fires: int = 1000  # up to which every row is checked at every fire
    load_cases: int = 3  # on which fixed outlets are tuned; the replay adds any other that matters


_SETTINGS = _Settings()


def _counted_in_prvs(costs: CostModel) -> CostModel:
    """The paper counts costs in fixed PRVs, and so does the most that a design may cost."""
    one_prv = costs.prices[PRV_ITEM].at(USUAL_SIZE)
    if not one_prv:
        raise InputError(tr("MAX_COST is counted in PRVs, so PRICE_LIST must give a PRV a price above zero."))
    prices = {item: table.divided_by(one_prv) for item, table in costs.prices.items()}
    return weights(costs.network, prices)


class AreaSearch(DesignSearch):
    """The paper stops at its estimate. Here each plan becomes a design of ideal valves, which holds in a fire too."""

    def __init__(self, study: Study, potential: Potential, options: AreaOptions) -> None:
        self.study = study
        self._potential = potential
        self._options = options
        network = study.network
        self._costs = _counted_in_prvs(study.costs)
        self._sites = allowed_sites(network, dict.fromkeys(range(len(network.links))), study.places)
        warn_of_untouchable_prvs(network, study.feedback)
        self._graph = ZoneGraph(study.rule, potential, self._sites, self._costs)
        self._zone_names = pressure_zones(network).labels
        self._fronts: dict[
            tuple[bool, int], list[Plan]
        ] = {}  # by whether valves may modulate, and by zone or 0 for all
        self._with_other_inlets: set[frozenset[tuple[int, bool]]] = set()  # layouts: each link, and if it is shut
        self._whole_cases = LoadCases(study, WHOLE_DAY)
        cases = self._whole_cases.for_drafts() if study.rule.has_real_valves else self._whole_cases
        hourly = hourly_to_find(Window()).numbers
        equipment = Equipment(
            Repairer(
                cases,
                lambda devices: without_idle(map(plainest, devices)),
                tuner=self._schedule,
            ),
            {
                REGULATES: Fixed((FREE,)),
                MODULATES: lambda valve: OpensForFire((*hourly, cases.ceiling(valve))),
                SHUTS: ALWAYS_SHUT,
            },
            trade_roles=True,
        )
        self.archive = Archive(equipment, limiting_hazards=self._limiting_fires)
        self.select = options.select
        self._proven: list[Confirmed] = []

    def _schedule(self, evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> Schedule:
        """A plan's other forms start from the estimate: from wide open, inlets can take over from each other."""
        if frozenset((device.link, device.kind != PRV) for device in devices) not in self._with_other_inlets:
            return Schedule(evaluator, devices, approach, _SETTINGS.load_cases)
        outlets = np.minimum([self._estimated_outlet(device) for device in devices], evaluator.ceilings)
        return Schedule(evaluator, devices, replace(approach, start=lambda _: outlets.tolist()), _SETTINGS.load_cases)

    def _estimated_outlet(self, device: Device) -> float:
        """The setting, in m, that takes the link's potential off today's lowest pressure."""
        network = self.study.network
        downstream = (network.links.end if device.forward else network.links.start)[device.link]
        potential = self._potential.dynamic if device.opens_for_fire else self._potential.static
        head = float(self.study.baseline.head[:, downstream].min() - potential[device.link])
        return max(head - valve_elevation(network, device.link, device.node), LOWEST_SETTING)

    def _limiting_fires(self, layout: Layout) -> list[Hazard]:
        """Those that hold back the fixed outlets come first: a modulated valve opens for its own."""
        valves = sorted((valve for valve in layout if not valve.shut), key=lambda v: (v.role == MODULATES, v))
        return [Hazard(FIRE, node) for valve in valves if (node := int(self._potential.fire[valve.link])) >= 0]

    def _layout(self, plan: Plan) -> Layout:
        count = len(self._potential.static)
        valve = self._sites.valve
        inlets = (
            valve(arc % count, forward=arc < count)._replace(role=MODULATES if modulated else REGULATES)
            for arc, modulated in plan.inlets
        )
        return frozenset([*inlets, *(valve(link, forward=True)._replace(role=SHUTS) for link in plan.closed)])

    def explore(self, *, modulated: bool) -> None:
        """A plan that disappoints teaches that its busiest closed links are needed, and the search is run again."""
        needed = self._potential.needed.copy()
        flow = self.study.baseline.flow
        rounds = _SETTINGS.rounds - (len(self._zone_names) >= _SETTINGS.large_nodes)
        for done in range(rounds):
            self.study.feedback.progress(done / rounds)
            plans = {self._layout(plan): plan for plan in self._estimated(needed, modulated=modulated, keep=not done)}
            plans.pop(frozenset(), None)
            before = needed.sum()
            for plan, saving in zip(plans.values(), self._replayed_savings(plans)):
                if plan.closed and saving < _SETTINGS.disappointing * plan.saving:
                    links = np.array(sorted(plan.closed))
                    most = flow[np.abs(flow[:, links]).argmax(axis=0), links]
                    arcs = links + flow.shape[1] * (most < 0)
                    needed[arcs[np.abs(most) >= _SETTINGS.busy_closure * np.abs(most).max()]] = True
            if needed.sum() == before:
                return

    def finish(self) -> None:
        """After the last `explore`."""

    def _replayed_savings(self, plans: Mapping[Layout, Plan]) -> list[float]:
        """Per plan: the most that it saves, as it is or with other inlets at its pumps and tanks."""
        forms = []
        for layout, plan in plans.items():
            tanks_shut = with_tanks_shut(layout, self.study.baseline, self._sites)
            pumps_free = with_pumps_free(tanks_shut, self.study.network)
            others = [other for other in (tanks_shut, pumps_free) if other and other not in plans]
            self._with_other_inlets.update(frozenset((valve.link, valve.shut) for valve in other) for other in others)
            self.archive.estimates.update(dict.fromkeys([layout, *others], Score(plan.saving)))
            forms.append([layout, *others])
        self.archive.confirm(chain.from_iterable(forms))
        savings = {row.layout: row.score.saving for row in self.archive.confirmed}
        return [max(savings.get(layout, 0.0) for layout in own) for own in forms]

    def _estimated(self, needed: np.ndarray, *, modulated: bool, keep: bool) -> list[Plan]:
        most = self._options.max_cost
        graph = self._graph
        search = self.study.search
        fronts: dict[int, list[Plan]] = {}
        for number in np.unique(graph.zones[(graph.zones >= 0) & (graph.potentials[1] > 0)]).tolist():
            zone = Zone(graph, number, needed)
            rng = np.random.default_rng([search.seed, number])
            areas = [area for kind in {False, modulated} for area in zone.areas(modulated=kind)]
            front = zone_front(zone, areas, most, search.effort, rng, self.study.feedback)
            name = int(self._zone_names[zone.nodes[0]])
            fronts[name] = merged([fronts[name], front], most) if name in fronts else front
        fronts[0] = merged(fronts.values(), most)
        if keep:
            for name, front in fronts.items():
                self._fronts[modulated, name] = best_plans([*front, *self._fronts.get((False, name), [])], most)
        return fronts[0]

    def rows(self) -> list[Confirmed]:
        """The chosen row has met every fire, and on a small network all have."""
        fire = self.study.rule.find(FireCapacity)
        are_few = fire is None or len(fire.places) <= _SETTINGS.few_fires

        def to_prove() -> list[Confirmed]:
            rows = self._front()
            return rows if are_few else [NOTHING, rows[self.chosen(rows)]]

        self._proven = proven(self.archive, to_prove)
        return self._front()

    def rule_for(self, row: Confirmed) -> ServiceRule:
        return self.study.rule if row in self._proven else self.study.rule.without_incidents()

    def _front(self) -> list[Confirmed]:
        """Where a design that costs nothing has a price in money, to change nothing may be worth more."""
        rows = cheapest_first((NOTHING, *self.archive.confirmed), self._costs.capital, self._options.max_cost)
        nothing_pays = self.select == "value" and max(map(self.value, rows)) < 0
        return [NOTHING, *rows] if nothing_pays else rows

    def estimates(self) -> Table:
        rows = [(*key, plan) for key, front in sorted(self._fronts.items()) for plan in front]
        columns = {
            Field("zone", int, tr("Pressure zone; 0 is the whole network")): [zone for _, zone, _ in rows],
            Field("modulated", bool, tr("Modulated valves allowed")): [modulated for modulated, _, _ in rows],
            COST: [plan.cost for *_, plan in rows],
            ESTIMATE: [100 * plan.saving for *_, plan in rows],
        }
        return Table(NO_GEOMETRY, [None] * len(rows), columns)

    def _estimate_of(self, layout: Layout) -> float:
        return self.archive.estimates[layout].saving

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        devices = row.design.devices
        new = [device for device in devices if not is_reset(self.study.network, device)]
        usual = self.usual_figures(row, result)
        return {
            COST: round(self._costs.capital(row.design), 6),
            Field("fixed", int, tr("New fixed PRVs")): sum(d.kind == PRV and not d.is_modulated for d in new),
            Field("modulated", int, tr("Modulated PRVs")): sum(device.is_modulated for device in devices),
            Field("closed", int, tr("Valves closed")): sum(device.kind != PRV for device in new),
            LEAKAGE_REDUCTION: usual[LEAKAGE_REDUCTION],
            ESTIMATE: 100 * self._estimate_of(row.layout) if devices else math.nan,
            SAVED: usual[SAVED],
            NPV: usual[NPV],
            Field("all_fires", bool, tr("Checked at every fire")): bool(result.rule.incident_criteria),
        }


def with_tanks_shut(layout: Layout, baseline: Run, sites: Sites) -> Layout:
    """With a closed valve for each PRV that stops a tank from filling.

    The estimate gives every inlet a PRV. But a pump stalls behind one that is set a little too low, and a tank that
    cannot fill through one holds the pressure up until it is empty. Tuning then ends wherever rounding leads it.
    """
    valves = set(layout)
    for valve in layout:
        leaves_tank = valve.upstream(baseline.network) in baseline.network.nodes.tanks
        backflow = baseline.flow[:, valve.link] * (-1 if valve.forward else 1)
        if not valve.shut and leaves_tank and backflow.max() > TRICKLE:
            valves.remove(valve)
            valves.add(sites.valve(valve.link, forward=True).in_role(SHUTS))
    return frozenset(valves)


class RealAreaSearch(AreaSearch):
    """The designs of ideal valves are its drafts. No real PRV is told of a fire: it follows its flow or a logger."""

    def finish(self) -> None:
        drafts = [row for row in self.archive.confirmed if row.design.acting]
        front = cheapest_first(drafts, self._costs.capital, self._options.max_cost)
        self._estimates = {draft_of(row.layout): self._estimate_of_draft(row) for row in drafts}
        self._equipping = Equipping(self.archive, self._whole_cases, Offer((FIXED_OUTLET,)), without_idle)
        spread = np.unique(np.linspace(len(front) - 1, 0, min(_ROWS, len(front))).round().astype(int))
        first = [front[position] for position in spread]
        for row in first:
            self._equip(row)
        affordable = (row for row in drafts if self._costs.capital(row.design) <= self._options.max_cost)
        reserves = sorted((row for row in affordable if row not in first), key=lambda row: -row.score.saving)
        for row in reserves[:_RESERVES]:
            if self._front()[-1].score.saving < GOOD_SHARE * row.score.saving:
                self._equip(row)

    def _estimate_of_draft(self, row: Confirmed) -> float:
        return super()._estimate_of(row.layout)

    def _estimate_of(self, layout: Layout) -> float:
        return self._estimates.get(draft_of(layout), math.nan)

    def _equip(self, row: Confirmed) -> None:
        layout = draft_of(row.layout)
        controllers = {device.link: device.controller for device in row.design.acting}

        def start(hour: int) -> list[Setting]:
            settings = []
            for valve in sorted(layout):
                setting = controllers[valve.link].setting_at(hour * HOUR) if valve.link in controllers else IDLE
                settings.append(
                    SHUT if valve.shut else self.archive.cases.ceiling(valve) if setting is IDLE else setting
                )
            return settings

        modulated = [valve.link for valve in row.layout if valve.role == MODULATES]
        kinds = dict.fromkeys(modulated, (FIXED_OUTLET, FLOW_CURVE, CRITICAL_POINT))
        self._equipping.equip(Draft(layout, row.score.saving, start, kinds))

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front)

    def rule_for(self, row: Confirmed) -> ServiceRule:  # noqa: ARG002
        return self.study.rule

    def reject(self, row: Confirmed) -> None:
        super().reject(row)
        self._equipping.equip_again(row.layout)

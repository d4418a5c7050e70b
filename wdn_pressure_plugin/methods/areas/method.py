"""Pressure management areas: the estimated fronts, their replays, and the choice."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted
from ...criteria.service import ServiceRule
from ...design.fitting import is_reset
from ...economics.appraisal import Economics
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED, Front
from ...formats.table import NO_GEOMETRY, Field, Table
from ...network.installed import pressure_zones
from ...planning.device_layer import device_table
from ...planning.outcome import Outcome
from ...planning.replay import replay, warn_of_side_effects
from ...search.options import SearchOptions
from ...search.workers import map_in_threads
from ..valves.sites import Sites
from .fronts import best_plans, merged, zone_front
from .potential import Potential
from .realise import Builder, Built
from .zone import Costs, Ground, Plan, Zone

ESTIMATE = Field("estimate", float, tr("Estimated saving"), "%")
_DISAPPOINTING = 0.85  # share of its estimate that a replay saves
_LEAST_GAIN = 5e-4
_FEW_FIRES = 1000  # up to which every row is checked at every fire
_SMALL_NODES = 3000


@dataclass(frozen=True)
class AreaOptions:
    max_cost: float = defaults.MAX_AREA_COST
    allow_modulated: bool = True
    select: str = defaults.SELECTIONS[0]
    costs: Costs = field(default_factory=Costs)
    economics: Economics = field(default_factory=Economics)

    def __post_init__(self) -> None:
        check_choice("selection", self.select, defaults.SELECTIONS)
        if not (0 <= self.max_cost < 1e5 and 0 < self.costs.fixed <= self.costs.modulated and self.costs.closed >= 0):
            raise InputError(
                tr(
                    "The most cost must be from 0 to 100,000, a fixed PRV must cost more than zero, a modulated one "
                    "no less, and a closed valve zero or more."
                )
            )


class AreaSearch:
    def __init__(
        self,
        rule: ServiceRule,
        potential: Potential,
        sites: Sites,
        options: AreaOptions,
        search: SearchOptions,
        feedback: Feedback,
    ) -> None:
        self.rule, self.potential, self.options, self.search, self.feedback = rule, potential, options, search, feedback
        self.ground, self.builder = (
            Ground(rule, potential, sites, options.costs),
            Builder(rule, potential, sites, options.costs, feedback),
        )
        self.built: dict[object, Built | None] = {(frozenset(), frozenset()): self.builder.nothing()}
        self.fronts: dict[tuple[bool, int], list[Plan]] = {}  # by whether valves may modulate, and by zone or 0 for all
        self._names = pressure_zones(rule.baseline.network).labels

    def explore(self, *, modulated: bool) -> None:
        """A plan that disappoints teaches that its busiest closed links are needed, and the search is run again."""
        needed, rounds = self.potential.needed.copy(), 3 if len(self._names) < _SMALL_NODES else 2
        for done in range(rounds):
            self.feedback.progress(done / rounds)
            plans = self._estimated(needed, modulated=modulated, keep=not done)
            fresh = [plan for plan in plans if (plan.inlets, plan.closed) not in self.built]
            self.built.update(
                zip(
                    ((p.inlets, p.closed) for p in fresh),
                    map_in_threads(self.builder.built, fresh, self.search.threads),
                )
            )
            before, flow = needed.sum(), self.rule.baseline.flow
            for plan in plans:
                found = self.built[plan.inlets, plan.closed]
                if plan.closed and (found is None or found.saving < _DISAPPOINTING * plan.saving):
                    links = np.array(sorted(plan.closed))
                    most = flow[np.abs(flow[:, links]).argmax(axis=0), links]
                    needed[(links + flow.shape[1] * (most < 0))[np.abs(most) >= 0.5 * np.abs(most).max()]] = True
            if needed.sum() == before:
                return

    def _estimated(self, needed: np.ndarray, *, modulated: bool, keep: bool) -> list[Plan]:
        most, ground = self.options.max_cost, self.ground
        fronts: dict[int, list[Plan]] = {}
        for number in np.unique(ground.zones[(ground.zones >= 0) & (ground.potentials[1] > 0)]).tolist():
            zone, rng = Zone(ground, number, needed), np.random.default_rng([self.search.seed, number])
            areas = [area for kind in {False, modulated} for area in zone.areas(modulated=kind)]
            front, name = (
                zone_front(zone, areas, most, self.search.effort, rng, self.feedback),
                int(self._names[zone.nodes[0]]),
            )
            fronts[name] = merged([fronts[name], front], most) if name in fronts else front
        fronts[0] = merged(fronts.values(), most)
        if keep:
            for name, front in fronts.items():
                self.fronts[modulated, name] = best_plans([*front, *self.fronts.get((False, name), [])], most)
        return fronts[0]

    def rows(self) -> tuple[list[Built], int]:
        """The replayed front and its chosen row. That row, and on a small network every row, has met every fire."""
        few = self.rule.fire is not None and len(self.rule.fire.nodes) <= _FEW_FIRES
        while True:
            rows: list[Built] = []
            for row in sorted(filter(None, self.built.values()), key=lambda row: (row.cost, -row.saving)):
                if row.cost <= self.options.max_cost + 1e-9 and (
                    not rows or row.saving > rows[-1].saving + _LEAST_GAIN
                ):
                    rows.append(row)
            values = [self.value(row) if self.options.select == "value" else row.saving for row in rows]
            chosen = int(np.argmax(values))
            if values[chosen] < 0:
                rows, chosen = [self.builder.nothing(), *rows], 0
            waiting = [row for row in (rows if few else [rows[chosen]]) if not row.proven]
            if not waiting:
                return rows, chosen
            self.feedback.detail(tr("A fire at every junction, for {0}", counted(len(waiting), "design")))
            for row in waiting:
                self.built[row.plan.inlets, row.plan.closed] = self.builder.proven(row)

    def value(self, row: Built) -> float:
        economics = self.options.economics
        return economics.appraise(row.volume, economics.capital(self.rule.baseline.network, row.design)).npv

    def estimates(self) -> Table:
        rows = [(*key, plan) for key, front in sorted(self.fronts.items()) for plan in front]
        columns = {
            Field("zone", int, tr("Pressure zone; 0 is the whole network")): [zone for _, zone, _ in rows],
            Field("modulated", bool, tr("Modulated valves allowed")): [modulated for modulated, _, _ in rows],
            COST: [plan.cost for *_, plan in rows],
            ESTIMATE: [100 * plan.saving for *_, plan in rows],
        }
        return Table(NO_GEOMETRY, [None] * len(rows), columns)

    def replayed_front(self, rows: Sequence[Built], chosen: int) -> tuple[Front, Outcome]:
        figures: list[dict[Field, float]] = []
        tables, network, kept = [], self.rule.baseline.network, None
        for number, row in enumerate(rows):
            self.feedback.progress(number / len(rows))
            outcome = Outcome(
                replay(row.design, self.rule if row.proven else self.rule.with_fire(None), self.feedback), Window()
            )
            new = [device for device in row.design.devices if not is_reset(network, device)]
            kept = outcome if number == chosen else kept
            tables.append(device_table(outcome))
            figures.append(
                {
                    COST: row.cost,
                    Field("fixed", int, tr("New fixed PRVs")): sum(
                        d.kind == "PRV" and not d.opens_for_fire for d in new
                    ),
                    Field("modulated", int, tr("Modulated PRVs")): sum(
                        device.opens_for_fire for device in row.design.devices
                    ),
                    Field("closed", int, tr("Valves closed")): sum(device.kind != "PRV" for device in new),
                    LEAKAGE_REDUCTION: outcome.replay.reduction(),
                    ESTIMATE: 100 * row.plan.saving if row.design.devices else math.nan,
                    SAVED: outcome.replay.saved_volume(),
                    NPV: self.value(row),
                    Field("all_fires", bool, tr("Checked at every fire")): row.proven,
                }
            )
        kept = cast("Outcome", kept)  # the chosen row is one of them
        warn_of_side_effects(kept.replay, self.feedback)
        return Front(figures, tables, chosen, (COST, LEAKAGE_REDUCTION)), kept

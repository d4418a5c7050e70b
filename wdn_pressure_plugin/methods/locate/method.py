"""Valve location: the candidates, the method chosen, and the front of designs that passed their replay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted
from ...criteria.service import ServiceRule
from ...design.device import Design
from ...design.fitting import is_reset
from ...economics.appraisal import Economics
from ...economics.prices import PriceTable
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED, Front
from ...formats.table import Field
from ...network.cuts import Cut
from ...network.mains import pump_mains
from ...network.model import Network
from ...planning.device_layer import device_table
from ...planning.limits import Limits
from ...planning.outcome import Outcome
from ...planning.replay import replay, replay_to_the_end, warn_of_side_effects
from ...search.options import SearchOptions
from ..fire_proofing import repaired
from ..valves.problem import Problem
from ..valves.sites import Sites, allowed_sites
from .pool import Confirmed, Pool
from .published import add_in_sequence, evolve_layouts
from .screening import screen

VALVES = Field("valves", int, tr("New valves"))
_LEAST_GAIN = 5e-4  # share of the leakage that a dearer row of the front must save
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
    prices: PriceTable | None = None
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
        if self.max_cost is not None and self.prices is None:
            raise InputError(tr("A limit on the cost needs a table of valve costs."))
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

    def link_prices(self, network: Network) -> np.ndarray:
        return self.prices.of(network.links.diameter) if self.prices else np.ones(len(network.links))


def location_sites(
    network: Network, options: LocationOptions, limits: Limits, isolating: Sequence[Cut], feedback: Feedback
) -> Sites:
    links = network.links
    mains = pump_mains(network) if options.avoid_mains else np.zeros(len(links), bool)
    unpriced = np.isinf(options.link_prices(network)) & (links.kind != "PRV")
    allowed = allowed_sites(network, dict.fromkeys(range(len(links))), limits).links
    if limits.names_no_link:
        raise InputError(tr("No pipe can take a valve: no link is among the candidates."))
    if not len(allowed):  # a zone of a batch, which must not stop the rest
        feedback.warn(
            tr("No pipe can take a valve: the candidate links and the area allow none, or only pumps and closed links.")
        )
    elif mains[allowed].all():
        raise InputError(tr("No pipe can take a valve: all that are allowed are mains between pumps and tanks."))
    usable = allowed[~(mains | unpriced)[allowed]]
    if options.prices and unpriced[allowed].any():
        reason = tr("wider than {0:g} mm, the largest diameter in the table of valve costs", options.prices.largest)
        if not len(usable):
            raise InputError(tr("No pipe can take a valve: all that are allowed are {0}.", reason))
        feedback.warn(tr("No valve was tried in {0} {1}.", counted(unpriced[allowed].sum(), "link"), reason))
    feedback.detail(counted(len(usable), "candidate link"))
    return allowed_sites(network, dict.fromkeys(map(int, usable)), limits, isolating)


def locate(
    rule: ServiceRule, sites: Sites, options: LocationOptions, search: SearchOptions, feedback: Feedback
) -> tuple[list[Confirmed], int]:
    """The front, cheapest first, and the number of layouts that were evaluated."""
    problem = Problem(rule, Window(), feedback, search.threads, options.slot_hours)
    budget = math.inf if options.max_cost is None else options.max_cost
    pool = Pool(problem, sites, options.link_prices(problem.network), budget)
    most = min(options.max_valves, len(pool.links))
    if pool.start is None:
        feedback.warn(tr("EPANET does not reproduce the model's own steps when they are solved one by one."))
    elif most and options.method == "screening":
        screen(pool, most, search.effort)
    elif most and options.method == "sequential":
        add_in_sequence(pool, pool.start, most)
    elif most:
        evolve_layouts(pool, pool.start, most, search)
    leaders = (entry for count in range(2, most + 1) for entry in pool.best(count, int(3 * pool.smallness + 0.8)))
    pool.polish(list(filter(pool.is_replayed, leaders)))
    front: list[Confirmed] = []
    for row in sorted(pool.confirmed, key=lambda row: (row.cost, row.leakage)):
        if row.count <= most and row.cost <= budget and (not front or row.leakage < front[-1].leakage - _LEAST_GAIN):
            front.append(row)
    return front, pool.evaluations


def replayed_front(
    rule: ServiceRule, rows: Sequence[Confirmed], options: LocationOptions, economics: Economics, feedback: Feedback
) -> tuple[Front, Outcome]:
    """Each row as its written file replays, and the outcome of the one that saves most."""
    figures: list[dict[Field, float]] = []
    devices, best = [], None
    for number, row in enumerate(rows):
        feedback.progress(number / len(rows))
        design = repaired(rule, row.design, Window(), options.slot_hours, feedback)
        result = replay_to_the_end(design, rule, feedback) if design.acting else None
        if not (result and result.verdict.valid and result.reduction() > (best.replay.reduction() if best else 0)):
            if best:
                continue
            result = replay(Design(), rule, feedback)
        best, acting = Outcome(result, Window()), result.design.acting
        devices.append(device_table(best))
        capital = row.cost if options.prices else economics.capital(best.network, result.design)
        figures.append(
            {
                VALVES: row.count,
                COST: row.cost if options.prices else math.nan,
                LEAKAGE_REDUCTION: result.reduction(),
                SAVED: result.saved_volume(),
                NPV: economics.appraise(result.saved_volume(), capital).npv,
                Field("closed", int, tr("Existing valves closed")): sum(device.in_ground for device in acting),
                Field("reset", int, tr("Existing PRVs reset")): sum(
                    is_reset(best.network, device) for device in acting
                ),
            }
        )
    best = cast("Outcome", best)  # the first row always stays
    warn_of_side_effects(best.replay, feedback)
    return Front(figures, devices, len(figures) - 1, (COST if options.prices else VALVES, LEAKAGE_REDUCTION)), best

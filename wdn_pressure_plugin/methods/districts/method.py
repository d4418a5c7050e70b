"""District metered areas: the cuts, the method chosen, and the front of designs that passed their replay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import cast

import numpy as np

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError, SimulationError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted, listing
from ...criteria.service import ServiceRule
from ...design.device import METER
from ...economics.appraisal import Economics
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED, Front
from ...formats.table import Field
from ...hydraulics.indices import supplied_volume
from ...planning.device_layer import device_table
from ...planning.outcome import Outcome
from ...planning.replay import replay
from ...search.options import SearchOptions
from ..fire_proofing import first_watch, missed_fires
from ..valves.problem import Problem
from .annealing import search_closures
from .borders import Borders, Closed
from .costs import Penalty, Prices
from .pool import Aim, Pool, judged
from .published import breed_closures

_FIRE_ROUNDS, _FIRE_REPLAYS = 6, 40
METERS, UNSUPPLIED = Field("meters", int, tr("Meters")), Field("unsupplied", float, tr("Supply lost"), "%")


@dataclass(frozen=True)
class DistrictOptions:
    objective: str = defaults.DISTRICT_OBJECTIVES[0]
    method: str = defaults.DISTRICT_METHODS[0]
    max_meters: int | None = None
    max_unsupplied: float = 0.0  # %
    penalty: Penalty = field(default_factory=Penalty)
    economics: Economics = field(default_factory=Economics)

    def __post_init__(self) -> None:
        check_choice("objective", self.objective, defaults.DISTRICT_OBJECTIVES)
        check_choice("method", self.method, defaults.DISTRICT_METHODS)
        if not 0 <= self.max_unsupplied <= 100:
            raise InputError(tr("The most unsupplied demand must be from 0 to 100%, not {0:g}.", self.max_unsupplied))

    @property
    def description(self) -> str:
        if self.objective == "cost":
            search = tr("Genetic algorithm") if self.method == "genetic" else tr("Annealing")
            return tr(
                "{0} for least cost (Sharma et al. 2022); penalty multiplier {1:.4g}", search, self.penalty.multiplier
            )
        search = "NSGA-II" if self.method == "genetic" else tr("Annealing")
        return tr("{0} for few meters and most leakage saved (Laucelli et al. 2017)", search)


def check_borders(borders: Borders, options: DistrictOptions, prices: Prices, feedback: Feedback) -> None:
    if options.max_meters is not None and options.max_meters < borders.forced:
        raise InputError(
            tr(
                "The most meters cannot be {0}: {1} must have one, at sources and existing devices, where closing "
                "would cut a district off, or where closing is not allowed.",
                options.max_meters,
                counted(borders.forced, "cut"),
            )
        )
    wide = [borders.network.links.id[cut.link] for cut in borders.cuts if prices.too_wide[cut.link]]
    if wide:
        feedback.warn(
            tr(
                "The prices end at {0:g} mm. Wider links were priced in proportion to their diameter: {1}.",
                prices.largest,
                listing(wide),
            )
        )
    feedback.detail(tr("{0}, of which {1} may be closed", counted(len(borders.cuts), "cut"), len(borders.free)))


def find_closures(
    rule: ServiceRule,
    borders: Borders,
    options: DistrictOptions,
    prices: Prices,
    search: SearchOptions,
    feedback: Feedback,
) -> tuple[list[Closed], int]:
    """The front, cheapest first, and the number of designs that were estimated."""
    if not borders.free:
        return [frozenset()], 0
    most = math.inf if options.max_meters is None else options.max_meters
    aim = Aim(borders.meters(frozenset()), -np.ones(len(borders.free)), 0, False, most, options.max_unsupplied / 100)
    if options.objective == "cost":
        base = sum(prices.of(borders.design(frozenset())))
        closing = np.array([prices.valve[cut.link] * (not cut.device) - prices.meter[cut.link] for cut in borders.free])
        aim = replace(aim, base=base, closing=closing, penalty=options.penalty.multiplier, in_money=True)
    with ExitStack() as stack:
        pool = Pool(Problem(first_watch(rule), Window(), feedback, search.threads), borders, aim, stack)
        if not pool.lanes[0].usable or pool.replays[frozenset()].violation:
            feedback.warn(tr("EPANET does not reproduce the model's own steps when they are solved one by one."))
            return [frozenset()], 0
        (search_closures if options.method == "annealing" else breed_closures)(pool, search)
        _hold_every_fire(pool, rule)
    return pool.front({closed: score for closed, score in pool.replays.items() if not score.violation}), len(
        pool.estimates
    )


def _hold_every_fire(pool: Pool, rule: ServiceRule) -> None:
    """The search watched a few fires. Those that its front fails join them, until it is left to drop what fails."""
    for rounds_left in count(_FIRE_ROUNDS, -1):
        rows = pool.front({closed: score for closed, score in pool.replays.items() if not score.violation})
        missed = {row: fires for row in rows if (fires := missed_fires(rule, [pool.borders.design(row)]))}
        watch = pool.problem.rule.fire
        if not missed or watch is None:
            return
        pool.problem.rule = rule.watching([*watch.watched, *chain(*missed.values())])
        for row in [row for row, score in pool.replays.items() if row and not score.violation]:
            if row in missed or missed_fires(pool.problem.rule, [pool.borders.design(row)]):
                pool.replays[row] = replace(pool.replays[row], violation=1)
        if rounds_left > 0:
            pool.repair(max(missed, key=len))
            pool.confirm(_FIRE_REPLAYS)


def replayed_front(
    rule: ServiceRule,
    borders: Borders,
    rows: Sequence[Closed],
    options: DistrictOptions,
    prices: Prices,
    feedback: Feedback,
) -> tuple[Front, Outcome]:
    """Each row as its written file replays. The chosen one is the cheapest, or else saves most."""
    shares = np.mean([[device.kind != METER for device in borders.design(row).devices] for row in rows], axis=0)
    figures: list[dict[Field, float]] = []
    devices, chosen = [], None
    for number, row in enumerate(rows):
        feedback.progress(number / len(rows))
        outcome = Outcome(replay(borders.design(row), rule, feedback), Window())
        result, costs = outcome.replay, prices.of(outcome.replay.design)
        score = judged(result, options.max_unsupplied / 100)
        if row and score.violation:
            raise SimulationError(tr("EPANET gave two different results for the same design."))
        if chosen is None or (options.objective != "cost" and result.reduction() > chosen[1].replay.reduction()):
            chosen = number, outcome
        table = device_table(outcome)
        more = {COST: costs, Field("closed_pct", float, tr("Rows of the front that close it"), "%"): 100 * shares}
        devices.append(replace(table, columns={**table.columns, **more}))
        figures.append(
            {
                METERS: borders.meters(row),
                Field("closed", int, tr("Valves closed")): len(row),
                Field("new_valves", int, tr("Of which new")): sum(not borders.free[k].device for k in row),
                LEAKAGE_REDUCTION: result.reduction(),
                SAVED: result.saved_volume(),
                UNSUPPLIED: max(
                    round(100 * (1 - supplied_volume(result.run) / (supplied_volume(rule.baseline) or 1)), 4), 0
                ),
                COST: sum(costs),
                NPV: options.economics.appraise(result.saved_volume(), sum(costs)).npv,
                Field("penalty", float, tr("Penalty for the deficit")): options.penalty.multiplier * score.deficit,
            }
        )
    number, outcome = cast("tuple[int, Outcome]", chosen)  # there is always a row
    return Front(
        figures, devices, number, (COST if options.objective == "cost" else METERS, LEAKAGE_REDUCTION)
    ), outcome

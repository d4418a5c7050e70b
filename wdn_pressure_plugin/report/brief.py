"""A design in brief: what is set side by side when designs are compared. It keeps none of their runs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.language import tr
from ..common.run_files import network_key
from ..common.text import counted, listing
from ..criteria.fire import FIRE_LOST
from ..criteria.other_days import DayVerdict
from ..design.device import Design
from ..economics.benefits import daily_energy
from ..economics.cost_model import CostModel
from ..economics.price_basis import PriceBasis
from ..network.model import RESERVOIR, Network
from ..planning.outcome.emergency import LEAST_RISE
from ..planning.outcome.outcome import Outcome

_NOTICEABLE = 0.02  # share of all the sources' water by which one must change to be named


@dataclass(frozen=True, eq=False)
class Money:
    cost: float  # NaN if the works are priced in two currencies
    npv: float  # NaN unless the works and the water are priced in one
    payback: float | None  # years
    currency: str
    basis: str  # whose prices they are


@dataclass(frozen=True, eq=False)
class Brief:
    name: str
    network: Network
    design: Design
    pressure_change: np.ndarray  # m per node, in the day's mean
    reduction: float  # % of the leakage
    saved: float  # m3 a day
    energy: tuple[float, float]  # kWh a day, before and after
    money: Money
    faults: Sequence[str]  # of the service rule
    noun: str  # what those who lose are: see `CustomerCare`
    losing_10: int  # who lose over so many m
    losing_20: int
    worst_burst: str
    burst_rise: float  # points of the demand
    fires: str
    sources: str
    failed_days: Sequence[str] | None  # None if it was not tried on any
    operation_faults: Sequence[str] = ()

    @classmethod
    def of(cls, name: str, outcome: Outcome, costs: CostModel, days: Sequence[DayVerdict] | None) -> Brief:
        replay = outcome.replay
        operation = replay.rule.operation
        bursts = operation.bursts.worse_by(replay.design, LEAST_RISE) if operation else []
        worth = costs.appraise(replay.design, outcome.before, outcome.after)
        prices = PriceBasis.of(replay.design, costs)
        basis = tr("yours") if prices.is_settled else tr("placeholders")
        money = Money(worth.capital, worth.npv, worth.payback, prices.water_currency, basis)
        if not prices.is_one_currency:
            currency = prices.works_currency
            cost = math.nan if currency is None else worth.capital
            money = Money(cost, math.nan, None, costs.currency if currency is None else currency, basis)
        return cls(
            name=name,
            network=outcome.network,
            design=replay.design,
            pressure_change=outcome.mean_change,
            reduction=replay.reduction(),
            saved=replay.saved_volume(),
            energy=daily_energy(outcome.before, outcome.after),
            money=money,
            faults=sorted(replay.verdict.faults),
            noun=replay.rule.care.noun,
            losing_10=outcome.customers.losing_over(10),
            losing_20=outcome.customers.losing_over(20),
            worst_burst=operation.bursts.text(bursts[0]) if operation and bursts else tr("no worse than today"),
            burst_rise=bursts[0].rise if bursts else 0.0,
            fires=_fires(outcome),
            sources=_sources(outcome),
            failed_days=None if days is None else [day.day.name for day in days if day.faults],
        )

    @property
    def group(self) -> tuple[str, str]:
        """Only designs of one network, priced in one currency, can be ranked."""
        return network_key(self.network.nodes.id), self.money.currency

    @property
    def is_sound(self) -> bool:
        return not (self.faults or self.failed_days or self.operation_faults)


def _fires(outcome: Outcome) -> str:
    if not outcome.replay.rule.fire_flow:
        return tr("not checked")
    lost = sum(len(check.broken) for check in outcome.replay.verdict.checks if check.fault == FIRE_LOST)
    return tr("capacity lost at {0}", counted(lost, "junction")) if lost else tr("no capacity lost")


def _sources(outcome: Outcome) -> str:
    """The change in what each reservoir gives, net of what it receives: over the week, as the rule has it."""
    nodes = outcome.network.nodes
    reservoirs = np.flatnonzero(nodes.kind == RESERVOIR)
    today, planned = outcome.weeks
    if not (today and planned):
        return tr("not checked")
    before, after = (week.given[reservoirs] - week.received[reservoirs] for week in (today, planned))
    changed = np.flatnonzero(np.abs(after - before) > _NOTICEABLE * before.clip(0).sum())
    changed = changed[np.argsort((before - after)[changed], kind="stable")]
    texts = (
        tr("{0} {1:,.0f (m³/day)} to {2:,.0f m³/day}", nodes.id[reservoirs[k]], before[k], after[k]) for k in changed
    )
    return listing(texts, 3) or tr("as today")

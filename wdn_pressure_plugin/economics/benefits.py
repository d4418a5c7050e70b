"""What lower pressure brings beside the water, such as pumping energy, and what it loses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..common.language import tr
from ..common.text import listing
from ..common.units import M3_A_DAY_PER_LPS
from ..hydraulics.energy import pumping_energy
from ..hydraulics.indices import leakage_volume
from ..hydraulics.outflow import lumped
from ..hydraulics.run import Run
from ..hydraulics.snapshot import switched_on
from ..network.model import RESERVOIR
from ..network.topology import links_into
from . import iwa
from .options import Benefits

_DAYS_A_YEAR = 365
_STALLED_SHARE = 0.05  # of its highest flow today, below which a running pump has stalled, as in the service rule


@dataclass(frozen=True)
class Benefit:
    """For one year. A loss is negative."""

    name: str
    amount: float
    unit: str
    value: float  # zero if it has no price
    source: str


def yearly_benefits(given: Benefits, before: Run, after: Run, water_cost: float) -> list[Benefit]:
    """Those that `given` asks for, and the pumping of any network or design that has some."""
    found = [_bursts(given, before, after)] if given.bursts else []
    today, planned = daily_energy(before, after)
    energy = _DAYS_A_YEAR * (today - planned)
    if after.network.links.is_pump.any():
        source = tr("EPANET's flows and lifts, at the model's pump efficiencies")
        found.append(Benefit(tr("Pumping energy saved"), energy, "kWh", energy * given.electricity_price, source))
    if given.carbon_per_kwh or given.carbon_per_m3:
        water = _DAYS_A_YEAR * (leakage_volume(before) - leakage_volume(after))
        tonnes = (energy * given.carbon_per_kwh + water * given.carbon_per_m3) / 1000
        source = tr("Your {0:g} kg for each kWh and {1:g} kg for each m³", given.carbon_per_kwh, given.carbon_per_m3)
        found.append(Benefit(tr("Carbon avoided"), tonnes, "t CO₂e", tonnes * given.carbon_price, source))
    if given.tariff:
        unsold = _DAYS_A_YEAR * _consumption_lost(before, after, given.consumption_exponent)
        source = tr(
            "Consumption goes as pressure to the power {0:g} (Thornton et al. 2008)", given.consumption_exponent
        )
        found.append(Benefit(tr("Revenue lost with lower consumption"), -unsold, "m³", -unsold * given.tariff, source))
        found.append(
            Benefit(tr("That water is not produced"), unsold, "m³", unsold * water_cost, tr("The cost of water"))
        )
    return found


def source_premiums(before: Run, after: Run, water_cost: float) -> Benefit:
    """The water saved is valued at the usual cost. This corrects that, for the sources that have their own."""
    nodes = before.network.nodes
    sources = np.flatnonzero((nodes.kind == RESERVOIR) & np.isfinite(nodes.water_cost))
    links, inward = links_into(before.network, sources)
    given = [run.daily_volume(np.maximum(-run.flow[:, links] @ inward.T, 0)) for run in (before, after)]
    less = _DAYS_A_YEAR * (given[0] - given[1])  # m3 per source
    value = float(less @ (nodes.water_cost[sources] - water_cost))
    source = tr("What each costs beyond the usual {0:g} per m³: {1}", water_cost, listing(nodes.id[sources]))
    return Benefit(tr("Less water from sources with their own cost"), float(less.sum()), "m³", value, source)


def _bursts(given: Benefits, before: Run, after: Run) -> Benefit:
    """Today's bursts are spread by pipe length, and each pipe's follow its own highest pressure."""
    network = before.network
    count = len(before.network.nodes)
    highest = [np.nan_to_num(np.fmax.reduce(run.pressure[:, :count])).clip(1) for run in (before, after)]
    length = lumped(network, network.links.length)
    avoided = given.bursts * float(length @ iwa.share_of_bursts_avoided(*highest) / max(length.sum(), 1e-9))
    source = tr(
        "They fall by {0:g} times the cut in the highest pressure; the range is 0.7 to 2.8 (Thornton et al. 2008)",
        iwa.BURST_RESPONSE,
    )
    return Benefit(tr("Bursts avoided"), avoided, tr("bursts"), avoided * given.burst_cost, source)


def pressure_ratios(before: Run, after: Run) -> np.ndarray:
    """After over before: clock hours by the nodes of `before`."""
    old, new = (run.hourly(run.pressure[:, : len(before.network.nodes)]) for run in (before, after))
    return np.nan_to_num(new.clip(0) / old.clip(0.1), nan=1)


def _consumption_lost(before: Run, after: Run, exponent: float) -> float:
    """m3 a day."""
    lost = before.hourly(before.supplied.clip(0)) * (1 - pressure_ratios(before, after) ** exponent)
    return M3_A_DAY_PER_LPS * float(np.nanmean(lost.sum(axis=1)))


def saving_at_exponent(before: Run, after: Run, exponent: float) -> float:
    """m3 a day: an estimate for the same leakage today and the same pressures, with another N1."""
    leakage = np.nan_to_num(before.hourly(before.leakage))
    ratios = pressure_ratios(before, after)
    own, other = ((leakage * (1 - ratios**n)).sum() for n in (before.network.setup.options.emitter_exponent, exponent))
    return (leakage_volume(before) - leakage_volume(after)) * float(other / own if own else 1)


def daily_energy(before: Run, after: Run) -> tuple[float, float]:
    """In kWh a day, before and after.

    EPANET gives a stalled pump next to no power, though a real one goes on churning. So for the time that it stalls
    longer than today, it is charged what it draws today while it runs.
    """
    pumps = np.flatnonzero(before.network.links.is_pump)
    least_flow = _STALLED_SHARE * before.flow[:, pumps].max(axis=0)
    stalled_today, stalled = (switched_on(run, pumps) & (run.flow[:, pumps] < least_flow) for run in (before, after))
    longer = (after.mean(stalled) - before.mean(stalled_today)).clip(0)  # per pump: share of the day
    unrecorded = 0.0
    if longer.any():
        usual = _power_while(before, pumps, before.flow[:, pumps] > least_flow)
        unrecorded = 24 * float(longer @ (usual - _power_while(after, pumps, stalled)).clip(0))
    return pumping_energy(before), pumping_energy(after) + unrecorded


def _power_while(run: Run, pumps: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Per pump: its mean kW in the steps that count. A run has only their sum, which is shared out by flow and lift."""
    links = run.network.links
    lift = np.nan_to_num(run.head[:, links.end] - run.head[:, links.start]).clip(0)
    work = run.flow.clip(0) * lift * links.is_pump  # steps by links
    power = run.power[:, None] * work[:, pumps] / work.sum(axis=1, keepdims=True).clip(1e-9)
    return np.asarray(run.mean(power * counts) / run.mean(counts).clip(1e-9))

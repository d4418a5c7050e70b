"""What keeps each zone's PRVs and drives from being set lower: the limit that has least to spare there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...common.feedback import Feedback
from ...common.language import tr
from ...criteria.fire import FIRE_LOSS, FireCapacity
from ...criteria.incident_solver import IncidentSolver
from ...criteria.pressure import LOW_PRESSURE
from ...design.device import DRIVE, device_ids
from ...design.fitting import fit, is_new_prv, with_settings
from ...design.pumps import LEAST_SPEED, speeds_of
from ...design.regulation import QuickRegulators, untraced
from ...design.valve_sizes import ATMOSPHERE, LEAST_CAVITATION_INDEX
from ...hydraulics.run import TRICKLE
from ...hydraulics.taps import pressure_range
from ..replay import Replay
from .outcome import Outcome
from .zone_works import Zone, is_inlet, labels_of_works

BINDS_WITHIN = 1.5  # m
_ADDRESSES = 5  # of a zone, with least to spare, that are followed through the other days
_FEWEST_FIRES = 12  # in each zone
_FIRE_WORK = 1_000_000  # fires times nodes, which take about a second


class Binding(NamedTuple):
    spare: float  # m; negative where the limit is broken
    what: str


def bindings(outcome: Outcome, zones: Sequence[Zone], feedback: Feedback) -> dict[int, Binding]:
    """By the number of each zone that has an inlet. The limits of operation belong to no one zone, and are left out."""
    regulated = [zone for zone in zones if any(map(is_inlet, zone.needs))]
    found = {}
    for zone in regulated:
        limits = [*_pressures(outcome, zone), *_own_limits(outcome, zone), *_cavitation(outcome, zone)]
        limits += _least_speeds(outcome, zone)
        if limits:
            found[zone.number] = min(limits)
    for number, fire in _fires(outcome, regulated, feedback):
        found[number] = min(fire, found.get(number, fire))
    return found


def _on_its_day(what: str, day: Replay) -> str:
    return f"{what}, {day.rule.scenario.name}" if day.rule.scenario.name else what


def _pressures(outcome: Outcome, zone: Zone) -> Iterator[Binding]:
    junctions = np.flatnonzero((labels_of_works(outcome) == zone.number) & outcome.before.customers)
    for day in (outcome.replay, *outcome.replay.day_replays) if len(junctions) else ():
        spare = day.verdict.of(LOW_PRESSURE).spare[junctions]
        name = outcome.network.nodes.id[junctions[spare.argmin()]]
        yield Binding(float(spare.min()), _on_its_day(tr("pressure at {0}", name), day))


def _own_limits(outcome: Outcome, zone: Zone) -> Iterator[Binding]:
    """Those that the user set for the customers."""
    care = outcome.replay.rule.care
    effects = outcome.customers
    rows = np.flatnonzero(outcome.customer_zones == zone.number)
    if care.max_drop is not None and len(rows):
        yield Binding(care.max_drop - float(effects.greatest_loss[rows].max()), tr("the most that a customer may lose"))
    if care.addresses is None or not len(rows):
        return
    needed = effects.required + care.margin
    spare = effects.after[0, rows] - np.minimum(needed[rows], effects.before[0, rows])
    rows = rows[np.argsort(spare, kind="stable")[:_ADDRESSES]]
    tightest = effects.customers.take(rows)
    days = [day for day in (outcome.replay, *outcome.replay.day_replays) if day.rule.scenario.days <= 1]
    lowest_today = np.min([pressure_range(tightest, day.rule.baseline)[0] for day in days], axis=0)
    for day in days:
        spare = pressure_range(tightest, day.run, day.design.shut_at)[0] - np.minimum(needed[rows], lowest_today)
        yield Binding(float(spare.min()), _on_its_day(tr("pressure at {0}", tightest.name[spare.argmin()]), day))


def _cavitation(outcome: Outcome, zone: Zone) -> Iterator[Binding]:
    if not outcome.replay.rule.has_real_valves:
        return
    devices = outcome.replay.design.acting
    duty = outcome.valve_duty
    least_outlet = (LEAST_CAVITATION_INDEX * duty.inlet - ATMOSPHERE) / (1 + LEAST_CAVITATION_INDEX)
    spare = np.where(duty.flow > TRICKLE, duty.outlet - least_outlet, np.inf).min(axis=0)  # m, per device
    for device, name, metres in zip(devices, device_ids(outcome.network, devices), spare.tolist()):
        is_its_own = outcome.zones.labels[outcome.downstream(device)] == zone.number
        if is_its_own and is_new_prv(outcome.network, device) and np.isfinite(metres):
            yield Binding(metres, tr("cavitation in {0}", name))


def _least_speeds(outcome: Outcome, zone: Zone) -> Iterator[Binding]:
    """A drive that never leaves its least speed cannot take what the zone has to spare."""
    for device in zone.needs:
        if device.kind == DRIVE and max(speeds_of(device)) <= LEAST_SPEED:
            yield Binding(0.0, tr("the least speed of pump {0}", outcome.network.links.id[device.link]))


def _fires(outcome: Outcome, zones: Sequence[Zone], feedback: Feedback) -> Iterator[tuple[int, Binding]]:
    """Each with its zone. The replay keeps no margin of a fire that holds, so some are solved again, at the peak."""
    fires = outcome.replay.rule.find(FireCapacity)
    if fires is None or not zones:
        return
    network = outcome.network
    design = untraced(outcome.replay.design)
    fitted = fit(network, design)
    peak = fires.peak
    settings = [device.controller.setting_at(peak.snapshot.clock, fire=True) for device in design.acting]
    snapshot = with_settings(peak.snapshot, network, fitted, settings)
    places = np.array(fires.served_at_peak(), int)
    count = max(_FIRE_WORK // (len(network.nodes) * len(zones)), _FEWEST_FIRES)
    regulators = QuickRegulators(design.acting, fitted.valves)
    with IncidentSolver(network, feedback) as today, IncidentSolver(fitted.network, feedback, regulators) as planned:
        for zone in zones:
            is_inside = labels_of_works(outcome) == zone.number
            for node in _likely_hardest(outcome, zone, places[is_inside[places]], count):
                before = today.burn(peak.snapshot, node, fires.flow[node])
                after = planned.burn(snapshot, node, fires.flow[node])
                if before and after and before.pressure[node] >= 0:  # or else no hydrant could give the flow
                    least = np.minimum(peak.node_floor, before.pressure - FIRE_LOSS)
                    spare = (after.pressure[: len(least)] - least)[is_inside].min()
                    yield zone.number, Binding(float(spare), tr("a fire at {0}", network.nodes.id[node]))


def _likely_hardest(outcome: Outcome, zone: Zone, places: np.ndarray, count: int) -> list[int]:
    """So many of the places: those beside a closure, those with least pressure, and some from all over the zone."""
    if len(places) <= count:
        return places.tolist()
    links = outcome.network.links
    closed = [device.link for device in zone.needs if device.shuts_its_link]
    dead_ends = places[np.isin(places, [links.start[closed], links.end[closed]])]
    lowest = places[np.argsort(outcome.junctions.lowest[1, places], kind="stable")]
    spread = places[:: max(3 * len(places) // count, 1)]
    return list(dict.fromkeys([*dead_ends[: count // 3].tolist(), *lowest[: count // 3].tolist(), *spread.tolist()]))

"""What a design does in each zone."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..common.language import term, tr
from ..design.device import METER, PRV, Device, device_ids
from ..design.fitting import is_reset
from ..formats.table import Field
from ..planning.outcome.outcome import Outcome

PRESSURE_BEFORE = Field("p_before", float, tr("Mean pressure in the window, before"), "m")
PRESSURE_AFTER = Field("p_after", float, tr("Mean pressure in the window, after"), "m")


def area_figures(outcome: Outcome) -> dict[Field, Any]:
    """The zones as pressure management areas, as in Table 4 of Rokstad (2021)."""
    zones = outcome.zones
    links = outcome.network.links
    inlets: list[list[Device]] = [[] for _ in range(zones.count)]
    for device in outcome.replay.design.acting:
        if device.kind == PRV:
            inlets[zones.labels[(links.end if device.forward else links.start)[device.link]] - 1].append(device)
    modulated = [sum(device.is_modulated for device in own) for own in inlets]
    before, after = (zone_pressures(outcome, outcome.mean_pressure(run)) for run in (outcome.before, outcome.after))
    return {
        Field("kind", str, tr("Kind of area")): [
            term("flow-modulated") if count else term("fixed-outlet") if own else term("no valve of its own")
            for own, count in zip(inlets, modulated)
        ],
        Field("new_prvs", int, tr("New PRVs")): [
            sum(not is_reset(outcome.network, device) for device in own) for own in inlets
        ],
        Field("reduction", float, tr("Mean pressure reduction"), "m"): before - after,
        Field("joint", bool, tr("Needs joint control")): [count > 1 for count in modulated],
    }


def zone_figures(outcome: Outcome) -> dict[Field, np.ndarray]:
    runs = (outcome.before, outcome.after)
    leakage = [outcome.leakage_by_zone(run) for run in runs]
    before, after = (zone_pressures(outcome, outcome.mean_pressure(run)) for run in runs)
    lowest, highest = outcome.pressure_range()
    return {
        PRESSURE_BEFORE: before,
        PRESSURE_AFTER: after,
        Field("leakage", float, tr("Leakage before"), tr("m³/day")): leakage[0],
        Field("saved", float, tr("Leakage saved"), tr("m³/day")): leakage[0] - leakage[1],
        Field("inlets", int, tr("Inlets, after")): np.array([len(own) for own in outcome.inlets()]),
        Field("p_min", float, tr("Lowest pressure of the run, after"), "m"): lowest,
        Field("p_max", float, tr("Highest pressure of the run, after"), "m"): highest,
    }


def zone_pressures(outcome: Outcome, pressure: np.ndarray) -> np.ndarray:
    """Each zone's mean over its junctions."""
    counts = outcome.network.nodes.is_junction & np.isfinite(pressure)
    with np.errstate(invalid="ignore"):
        return outcome.zones.total(np.where(counts, pressure, 0)) / outcome.zones.total(counts)


def inlet_names(outcome: Outcome) -> list[str]:
    """Per zone: the devices and links that feed it, then the sources within it, and last its standby feeds."""
    network = outcome.network
    devices = outcome.replay.design.devices
    ids = dict(zip(devices, device_ids(network, devices)))
    by_link = {device.link: name for device, name in ids.items() if device.kind in (PRV, METER) or device.is_pump}
    names = [[by_link.get(link, network.links.id[link]) for link in own] for own in outcome.inlets()]
    for source in np.flatnonzero(~network.nodes.is_junction):
        names[outcome.zones.labels[source] - 1].append(network.nodes.id[source])
    for standby in (device for device in devices if device.stands_by):
        names[outcome.zones.labels[outcome.downstream(standby)] - 1].append(tr("{0} (standby)", ids[standby]))
    return [", ".join(own) for own in names]


def customer_counts(outcome: Outcome) -> np.ndarray:
    """Per zone."""
    return np.bincount(outcome.customer_zones, minlength=outcome.zones.count + 1)[1:]

"""Whether a network can supply its customers at all, and if not, why."""

from __future__ import annotations

import numpy as np

from ..common.language import tr
from ..common.text import counted, listing
from ..network.installed import pressure_zones
from .run import Run

_MANY = 0.02  # share of the junctions with demand that must go dry for the model itself to be in doubt
_NOTICED = 600  # s for which a junction must be dry to count
_EMPTY = 0.01  # m above its lowest level


def goes_dry(run: Run) -> np.ndarray:
    """Steps by nodes: whether a junction with demand has no pressure."""
    return ~(run.pressure > 0) & run.customers


def lack_of_supply(run: Run, *, was_snapshot: bool) -> str:
    """Empty unless many customers go dry. `was_snapshot`: whether the model came with no duration."""
    network = run.network
    nodes = network.nodes
    dry = goes_dry(run) & run.converged[:, None]
    junctions = np.flatnonzero(run.seconds_while(dry) >= _NOTICED)
    if len(junctions) <= _MANY * run.customers.sum():
        return ""
    text = tr(
        "Today's network cannot supply its customers: {0} of {1} with demand go dry at times ({2}).",
        len(junctions),
        counted(run.customers.sum(), "junction"),
        listing(nodes.id[junctions], 3),
    )
    return f"{text} {_cause(run, dry, was_snapshot=was_snapshot)}"


def _cause(run: Run, dry: np.ndarray, *, was_snapshot: bool) -> str:
    nodes = run.network.nodes
    zones = pressure_zones(run.network).labels
    is_empty = run.raw_pressure[:, nodes.tanks] < nodes.min_level[nodes.tanks] + _EMPTY  # steps by tanks
    empties = is_empty.any(axis=0) & np.isin(zones[nodes.tanks], zones[dry.any(axis=0)])
    if empties.any():
        first = run.when(int(is_empty[:, empties].any(axis=1).argmax()))
        text = tr("Tanks run dry ({0}), the first at {1}.", listing(nodes.id[nodes.tanks[empties]]), first)
        if was_snapshot:
            return tr("{0} The model is a snapshot, whose pumps and controls were not set up for a whole day.", text)
        return tr("{0} Check the pumps, their controls and the demands.", text)
    if (dry & ~run.fed).sum() > dry.sum() / 2:
        return tr("They are cut off from every source. Check the closed links, the pumps and their controls.")
    return tr("The sources lack the head to reach them. Check the elevations, the demands and the pipes' bores.")

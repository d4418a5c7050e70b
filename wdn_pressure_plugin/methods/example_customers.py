"""Made-up addresses for the example town, or for any network: homes along its pipes, and a few that need more."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..formats.address_layer import GROUND, NAME, SENSITIVE, STOREYS
from ..formats.table import POINT, Field, Table, point_shapes
from ..network.geometry import metres_per_unit
from ..network.model import Network

_HOME_DEMAND = 0.006  # L/s
_SETBACK = 14.0  # m from the pipe
_UNEVENNESS = 0.3  # m by which a plot's level differs from the street's
# Each has its name, how high its street lies among all (from 0 to 1), its m from the main and above it, its storeys,
# and why it is sensitive.
_LANDMARKS = (
    ("The Tower", 0.35, 20.0, 0.0, 8, ""),
    ("Hilltop House", 0.42, 60.0, 16.0, 1, ""),
    ("Town Hospital", 0.25, 25.0, 0.0, 3, "hospital"),
    ("Rose Cottage", 0.10, _SETBACK, 0.0, 1, "dialysis"),
)


def example_addresses(network: Network, seed: int) -> Table:
    rng = np.random.default_rng(seed)
    nodes = network.nodes
    links = network.links
    streets = np.flatnonzero(links.is_pipe & nodes.is_junction[links.start] & nodes.is_junction[links.end])
    start = links.start[streets]
    end = links.end[streets]
    homes = max(round(nodes.base_demand.clip(0).sum() / _HOME_DEMAND), 1)
    street = np.sort(rng.choice(len(streets), homes, p=links.length[streets] / links.length[streets].sum()))
    names = [f"{number} {links.id[streets[own]]} Street" for own, number in zip(street, _house_numbers(street))]

    by_level = np.argsort(nodes.elevation[start] + nodes.elevation[end], kind="stable")
    titles, ranks, setbacks, rises, storeys, reasons = map(np.array, zip(*_LANDMARKS))
    street = np.append(by_level[(ranks * len(streets)).astype(int)], street)
    share = np.append(np.full(len(titles), 0.5), rng.uniform(0.2, 0.8, homes))
    setback = np.append(setbacks, _SETBACK * rng.choice([-1, 1], homes))
    rise = np.append(rises, rng.normal(0, _UNEVENNESS, homes))

    along = nodes.xy[end[street]] - nodes.xy[start[street]]
    across = along[:, ::-1] * [1, -1] / np.hypot(*along.T).clip(1e-12)[:, None]
    in_map_units = setback / np.nan_to_num(metres_per_unit(network), nan=np.inf)
    xy = nodes.xy[start[street]] + share[:, None] * along + in_map_units[:, None] * across
    level = nodes.elevation[start[street]] * (1 - share) + nodes.elevation[end[street]] * share
    columns: dict[Field, Any] = {
        NAME: [*titles.tolist(), *names],
        GROUND: (level + rise).round(1),
        STOREYS: np.append(storeys, np.ones(homes)),
        SENSITIVE: [*reasons.tolist(), *[""] * homes],
    }
    return Table(POINT, point_shapes(xy), columns, network.crs)


def _house_numbers(street: np.ndarray) -> np.ndarray:
    """From 1 in each of the sorted streets."""
    return 1 + np.arange(len(street)) - np.searchsorted(street, street)

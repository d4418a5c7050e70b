"""What a network is built from."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice
from ...network.model import Network
from ...network.ruler import Ruler
from ..features import Feature


@dataclass(frozen=True)
class BuildOptions:
    """A unit of None is worked out, or asked for."""

    tolerance: float = defaults.TOLERANCE  # m
    fields: Mapping[str, str] = field(default_factory=dict)  # such as {"pipes.diameter": "DN"}
    units: str | None = None  # an EPANET flow unit, which decides the rest as in EPANET
    diameter_unit: str | None = None
    length_unit: str | None = None
    elevation_unit: str | None = None
    demand_unit: str | None = None
    map_unit: str | None = None  # of layers with no coordinate system
    headloss: str | None = None
    roughness: float | None = None
    materials: Mapping[str, float] = field(default_factory=dict)
    total_demand: float | None = None  # L/s
    source_level: float = 0.0  # m above the ground
    drop_unfed: bool = False
    meanings: Mapping[str, str] = field(default_factory=dict)  # such as {"REG": "PRV", "state=0": "abandoned"}

    def __post_init__(self) -> None:
        for name, choices in (
            ("units", defaults.FLOW_UNITS),
            ("diameter_unit", defaults.DIAMETER_UNITS),
            ("length_unit", defaults.LENGTH_UNITS),
            ("elevation_unit", defaults.DISTANCE_UNITS),
            ("demand_unit", defaults.DEMAND_UNITS),
            ("map_unit", defaults.DISTANCE_UNITS),
            ("headloss", defaults.HEADLOSS_FORMULAS),
        ):
            if getattr(self, name) is not None:
                check_choice(name, getattr(self, name), list(choices))
        if not 0 <= self.tolerance <= defaults.MOST_TOLERANCE:
            raise InputError(
                tr(
                    "The tolerance must be from 0 to {0:g metres}, not {1:g (metres)}.",
                    defaults.MOST_TOLERANCE,
                    self.tolerance,
                )
            )
        if not 0 <= (self.total_demand or 0) < math.inf:
            raise InputError(tr("The total demand cannot be {0:g}.", self.total_demand))
        for name, value in {"roughness": self.roughness, **self.materials}.items():
            if value is not None and not 0 < value < math.inf:
                raise InputError(tr("A roughness must be above zero, but '{0}' is {1:g}.", name, value))


@dataclass(frozen=True, eq=False)
class Sources:
    """All in the coordinates of `crs`."""

    layers: Mapping[str, Sequence[Feature]]  # by kind: pipes, junctions, reservoirs, tanks, pumps, valves, customers
    crs: str
    ruler: Ruler
    dem: Callable[[np.ndarray], np.ndarray] | None = None  # the ground level at points; NaN where it has none
    base: Network | None = None  # supplies patterns, curves, controls and options
    side_tables: Mapping[str, Sequence[Feature]] = field(default_factory=dict)  # by the end of their file's name
    variables: Mapping[str, object] = field(default_factory=dict)  # of the QGIS project

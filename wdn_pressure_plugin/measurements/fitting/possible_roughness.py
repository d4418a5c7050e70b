"""The roughness that a pipe can have. A fit that went beyond it would only hide some other fault."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...formats.headings import simplified
from ...network.model import Network

_Ranges = Mapping[str, "tuple[float, float]"]  # by head-loss formula: the smoothest and the roughest

# Our own limits. The rough ends are generous, since a coefficient also stands for fittings and for a narrowed bore.
_ANY_MATERIAL: _Ranges = {"H-W": (150, 25), "D-W": (0.0015, 50), "C-M": (0.008, 0.05)}
_BY_MATERIAL: Mapping[str, _Ranges] = {
    "plastic pe pe80 pe100 hdpe hppe mdpe ldpe pead pvc upvc mopvc polyethylene grp cu copper": {
        "H-W": (150, 80),
        "D-W": (0.0015, 5),
        "C-M": (0.008, 0.018),
    },
    "asbestos ac fc concrete rc rcc beton hormigon": {"H-W": (150, 60), "D-W": (0.01, 15), "C-M": (0.009, 0.024)},
    "cast ci cip fg galvanized galvanised gi": {"H-W": (140, 25), "D-W": (0.05, 50), "C-M": (0.01, 0.05)},
}
_MOST_CHANGE = math.log(3)  # of the logarithm of a Hazen-Williams coefficient
_DARCY_WEISBACH = 5.0  # times as much: the head loss follows a height of roughness so much less
_NO_ROOM = 1e-9


def formula_factor(network: Network) -> float:
    """How far the logarithm of its roughness must move, to do what 1 does in that of a Hazen-Williams coefficient."""
    return _DARCY_WEISBACH if network.setup.options.headloss == "D-W" else 1.0


@dataclass(frozen=True, eq=False)
class PossibleRoughness:
    """Per link: the logarithm of the factor by which it can be smoother than modelled, and rougher.

    A pipe that is modelled beyond its material's range goes no further that way.
    """

    smoother: np.ndarray
    rougher: np.ndarray

    @classmethod
    def of(cls, network: Network, materials: Mapping[str, str]) -> PossibleRoughness:
        """A link with no entry in `materials` may have its material as its tag."""
        links = network.links
        formula = network.setup.options.headloss
        names = [materials.get(name) or tag for name, tag in zip(links.id, links.tag)]
        ranges = {name: _ranges_of(name)[formula] for name in set(names)}
        limits = np.array([ranges[name] for name in names], float)  # links by 2
        modelled = np.where(links.is_pipe, links.roughness, 1).clip(_NO_ROOM)
        smoothest, roughest = np.log(limits.T / modelled) * (-1 if formula == "H-W" else 1)
        most = _MOST_CHANGE * formula_factor(network)
        return cls((-smoothest).clip(_NO_ROOM, most), roughest.clip(_NO_ROOM, most))

    def factors(self, wanted: np.ndarray) -> np.ndarray:
        """Times as rough, for these logarithms. They flatten out towards the limits, since a fit stalls at a corner."""
        room = np.where(wanted < 0, self.smoother, self.rougher)
        return np.exp(np.where(room > _NO_ROOM, room * np.tanh(wanted / room), 0))

    def give(self, wanted: np.ndarray) -> np.ndarray:
        """The slope of the logarithm of `factors`."""
        return 1 - np.tanh(wanted / np.where(wanted < 0, self.smoother, self.rougher)) ** 2


def _ranges_of(material: str) -> _Ranges:
    words = set(map(simplified, re.split(r"[\W_]+", material)))
    return next((own for names, own in _BY_MATERIAL.items() if words & set(names.split())), _ANY_MATERIAL)

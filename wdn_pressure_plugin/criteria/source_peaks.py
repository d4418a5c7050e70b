"""A cap on the peak flow of each source."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..common.language import term, tr
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import TRICKLE
from ..hydraulics.solver import State
from ..network.model import Network
from ..network.topology import links_into
from .criterion import Criterion, FrozenStep, Limit, Trial
from .verdict import Margins

OVERDRAWN = term("source over its peak flow")
_AIM_BELOW = 0.005  # share of its cap that a search leaves a source unused, to allow for rounding
_WEIGHT = 10.0  # m of shortfall that count as much as a whole cap


@dataclass(frozen=True, eq=False)
class SourcePeaks(Criterion, Limit):
    """The caps are the same in every scenario and load case, so it is its own limit."""

    sources: np.ndarray  # nodes
    caps: np.ndarray  # L/s per source
    links: np.ndarray  # those at the sources
    outward: np.ndarray  # sources by links: 1 where a link's flow leaves the source, and -1 where it enters
    name: str = term("the sources' peak flows")

    @classmethod
    def of(cls, network: Network, caps: Mapping[int, float]) -> SourcePeaks:
        """`caps` are in L/s, by node."""
        sources = np.array(list(caps), int)
        links, inward = links_into(network, sources)
        return cls(sources, np.array(list(caps.values()), float), links, -inward)

    def judge(self, trial: Trial) -> list[Margins]:
        outflow = trial.run.flow[:, self.links] @ self.outward.T  # steps by sources
        spare = self.caps - outflow.max(axis=0)
        title = tr("No source gives more than its peak flow")
        detail = tr("Least to spare: {0:.1f} L/s", spare.min())
        return [Margins(OVERDRAWN, title, detail, spare, TRICKLE, self.sources, outflow.argmax(axis=0))]

    def limit(self, frozen: FrozenStep) -> Limit:  # noqa: ARG002
        return self

    def spare(self, state: State) -> np.ndarray:
        outflow = self.outward @ state.flow[self.links]
        return _WEIGHT * (1 - _AIM_BELOW - outflow / self.caps)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        return -_WEIGHT * self.outward @ linear.flow_change(self.links, response) / self.caps[:, None]

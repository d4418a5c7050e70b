"""The user's own cap on the peak flow of a source. It is a physical limit, so it holds in every scenario."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...common.language import term, tr
from ...hydraulics.linear import Linearisation, Response
from ...hydraulics.run import TRICKLE, Run
from ...hydraulics.solver import State
from ...network.model import RESERVOIR
from ...network.topology import links_into
from ..criterion import Criterion, FrozenStep, Limit, Trial
from ..verdict import Margins
from .options import SOURCES
from .weekly import flows_today

OVERDRAWN = term("source over its own peak flow")
_AIM_BELOW = 0.005  # share of its cap that a search leaves a source unused, to allow for rounding
_WEIGHT = 10.0  # m of shortfall that count as much as a whole cap


@dataclass(frozen=True, eq=False)
class SourcePeaks(Criterion, Limit):
    """It is its own limit in the linear program."""

    sources: np.ndarray  # nodes
    caps: np.ndarray  # L/s per source
    links: np.ndarray  # those at the sources
    outward: np.ndarray  # sources by links: 1 where a link's flow leaves the source, and -1 where it enters
    ids: np.ndarray
    name: str = SOURCES

    @classmethod
    def of(cls, baseline: Run) -> SourcePeaks | None:
        """Of the reservoirs that have a `max_flow`, if any has. One that passes it today may get no worse."""
        nodes = baseline.network.nodes
        sources = np.flatnonzero((nodes.kind == RESERVOIR) & np.isfinite(nodes.max_flow))
        if not len(sources):
            return None
        links, inward = links_into(baseline.network, sources)
        today = (-baseline.flow[:, links] @ inward.T).max(axis=0)
        return cls(
            sources, np.maximum(nodes.max_flow[sources], np.maximum(today, TRICKLE)), links, -inward, nodes.id[sources]
        )

    def on(self, baseline: Run) -> SourcePeaks:
        return SourcePeaks.of(baseline) or self

    def judge(self, trial: Trial) -> list[Margins]:
        outflow = trial.run.flow[:, self.links] @ self.outward.T  # steps by sources
        spare = self.caps - outflow.max(axis=0)
        worst = spare.argmin()
        title = tr("No source gives more than its own peak flow")
        detail = tr(
            "source {0} peaks at {1:,.1f L/s}, against a limit of {2:,.1f L/s}",
            self.ids[worst],
            outflow[:, worst].max(),
            self.caps[worst],
        )
        return [Margins(OVERDRAWN, title, detail, spare, TRICKLE, None, outflow.argmax(axis=0))]

    def limit(self, frozen: FrozenStep) -> Limit:
        """With no valves, a step must meet its own limit."""
        today = [self.outward @ flow[self.links] / (1 - _AIM_BELOW) for flow in flows_today(frozen)]
        return replace(self, caps=np.max([self.caps, *today], axis=0))

    def spare(self, state: State) -> np.ndarray:
        outflow = self.outward @ state.flow[self.links]
        return _WEIGHT * (1 - _AIM_BELOW - outflow / self.caps)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        return -_WEIGHT * self.outward @ linear.flow_change(self.links, response) / self.caps[:, None]

"""Sources give little more than today and do not fall idle, and reservoirs that receive water get little less."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from ...common.feedback import Feedback
from ...common.language import term, tr
from ...common.text import listing
from ...common.units import M3_A_DAY_PER_LPS
from ...hydraulics.linear import Linearisation, Response
from ...hydraulics.run import TRICKLE, Run
from ...hydraulics.solver import State
from ...hydraulics.week import Week
from ...network.model import RESERVOIR
from ...network.topology import links_into
from ..criterion import Criterion, DayFlows, FrozenStep, Limit, MissedCases, Trial
from ..limits import FlowFloor
from ..verdict import Margins
from .options import SOURCES, OperatingLimits, check_range
from .weekly import Allowance, WeeklyCriterion, flows_today
from .weeks import Weeks

GIVES_MORE = term("source gives too much")
GIVES_LESS = term("source gives too little")
PEAKS_HIGHER = term("source over its peak flow")
RECEIVES_LESS = term("reservoir receives too little")
_NOISE = 0.01  # share of all the sources' together, by which any one may change on top
_USABLE = 0.93  # share of an allowance that a load case may use
_USABLE_AFTER_FAILURE = 0.6
_WEIGHT = 1.0  # m of shortfall that count as much as a whole allowance
OVERDRAWN = term("source over its own peak flow")
_AIM_BELOW = 0.005  # share of its cap that a search leaves a source unused, to allow for rounding
_PEAK_WEIGHT = 10.0  # m of shortfall that count as much as a whole cap


class SourcesKeepTheirShare(WeeklyCriterion):
    """`min_source_use` is the % of today's volume that each source must go on giving."""

    name = SOURCES

    def __init__(self, weeks: Weeks, limits: OperatingLimits, min_source_use: float) -> None:
        super().__init__(weeks, limits)
        check_range("min_source_use", min_source_use, 0, 100, "%")
        self._least_use = min_source_use / 100
        self._reservoirs = np.flatnonzero(self.network.nodes.kind == RESERVOIR)
        self._links, self._inward = links_into(self.network, self._reservoirs)

    def allowances_from(self, today: Week) -> list[Allowance]:
        """A source's own limit replaces the usual one. If it breaks that today, it may get no worse."""
        nodes = self.network.nodes
        reservoirs = self._reservoirs
        factor = 1 + self.limits.max_source_change / 100
        given = today.given[reservoirs]
        peak = today.peak[reservoirs]
        received = today.received[reservoirs]
        most_volume = _own_or(np.maximum(nodes.max_volume[reservoirs], given), factor * given + _NOISE * given.sum())
        most_flow = _own_or(np.maximum(nodes.max_flow[reservoirs], peak), factor * peak + _NOISE * peak.sum())
        own_least = np.where(nodes.min_volume[reservoirs] > 0, nodes.min_volume[reservoirs], np.nan)
        own_output = np.minimum(np.where(given > received, own_least, np.nan), given)
        own_receipt = np.minimum(np.where(given > received, np.nan, own_least), received)
        least_output = _own_or(own_output, self._least_use * given - _NOISE * given.sum())
        least_volume = _own_or(own_receipt, received / factor - _NOISE * given.sum())
        gives = least_output > 0
        receives = least_volume > 0
        return [
            Allowance(
                GIVES_MORE,
                tr("Each source's volume"),
                term("source {0} gives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a limit of {3:,.0f m³/day}"),
                attrgetter("given"),
                reservoirs,
                nodes.id[reservoirs],
                given,
                most_volume,
            ),
            Allowance(
                GIVES_LESS,
                tr("No source falls idle"),
                term("source {0} gives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a least of {3:,.0f m³/day}"),
                attrgetter("given"),
                reservoirs[gives],
                nodes.id[reservoirs[gives]],
                given[gives],
                least_output[gives],
                is_most=False,
            ),
            Allowance(
                PEAKS_HIGHER,
                tr("Each source's peak flow"),
                term("source {0} peaks at {1:,.1f L/s}, against {2:,.1f L/s} today and a limit of {3:,.1f L/s}"),
                attrgetter("peak"),
                reservoirs,
                nodes.id[reservoirs],
                peak,
                most_flow,
            ),
            Allowance(
                RECEIVES_LESS,
                tr("What each reservoir receives"),
                term(
                    "reservoir {0} receives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a least of "
                    "{3:,.0f m³/day}"
                ),
                attrgetter("received"),
                reservoirs[receives],
                nodes.id[reservoirs[receives]],
                received[receives],
                least_volume[receives],
                is_most=False,
            ),
        ]

    def limit(self, frozen: FrozenStep) -> Limit | None:
        """Rows for the most and the least that each reservoir gives, and for what it receives.

        The week's allowance is shared among the steps by today's flow, since a layout moves water in that proportion.
        """
        volume = self.allowance(GIVES_MORE)
        peak = self.allowance(PEAKS_HIGHER)
        flows = flows_today(frozen)
        if volume is None or peak is None or not flows:
            return None
        inflows = np.array([self._inward @ flow[self._links] for flow in flows])
        giving = np.maximum(-inflows, 0).max(axis=0)
        room = np.minimum(_room_at_step(volume, giving, _NOISE * volume.today.sum()), peak.limit - giving)
        rows = [(self._inward, -giving, room)]
        for fault, sign in ((RECEIVES_LESS, 1), (GIVES_LESS, -1)):
            if least := self.allowance(fault):
                counts = np.isin(self._reservoirs, least.elements)
                flow = (sign * inflows).min(axis=0)[counts]
                room = _room_at_step(least, np.maximum(flow, 0), _NOISE * volume.today.sum())
                rows.append((sign * self._inward[counts], flow, np.where(flow > room, room, np.inf)))
        sums, reference, allowance = map(np.concatenate, zip(*rows))
        allowance = np.maximum(allowance, TRICKLE)
        return FlowFloor(
            SOURCES,
            self._links,
            sums,
            reference,
            allowance,
            adds_up=True,
            usable=_USABLE,
            usable_when_tightened=_USABLE_AFTER_FAILURE,
            weight=_WEIGHT,
        )

    def foresees_failure(self, flows: DayFlows) -> bool:
        """If a source would give far less than it must."""
        least = self.allowance(GIVES_LESS)
        if least is None:
            return False
        outward = -self._inward[np.isin(self._reservoirs, least.elements)]
        return flows.fall_far_below(self._links, outward, least.limit / least.today)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """The steps at which a source comes too near its peak flow. Each counts as one metre."""
        peak = self.allowance(PEAKS_HIGHER)
        if peak is None:
            return MissedCases()
        giving = -trial.run.flow[:, self._links] @ self._inward.T
        return MissedCases.of_steps(
            1.0 * (giving > peak.limit - (1 - _USABLE) / 2 * (peak.limit - peak.today)).any(axis=1)
        )

    def warn_of_today(self, feedback: Feedback) -> None:
        nodes = self.network.nodes
        has_own = np.isfinite([nodes.max_volume, nodes.max_flow, nodes.water_cost]).any(axis=0)
        misplaced = (has_own & (nodes.kind != RESERVOIR)) | (nodes.is_junction & (nodes.min_volume > 0))
        if misplaced.any():
            feedback.warn(
                tr(
                    "Only a reservoir has a 'max_volume', 'max_flow', 'water_cost' or daily 'min_volume'. They "
                    "were ignored at: {0}.",
                    listing(nodes.id[misplaced]),
                )
            )
        if not (has_own | (nodes.min_volume > 0))[self._reservoirs].any() or self.weeks.today is None:
            return
        today = self.weeks.today
        for node in self._reservoirs:
            name = nodes.id[node]
            breaches = []
            if today.given[node] > nodes.max_volume[node]:
                text = term("Source {0} gives {1:,.0f m³/day} today, above its 'max_volume' of {2:,.0f (m³/day)}.")
                breaches.append(tr(text, name, today.given[node], nodes.max_volume[node]))
            if today.peak[node] > nodes.max_flow[node]:
                text = term("Source {0} peaks at {1:,.1f L/s} today, above its 'max_flow' of {2:,.1f (L/s)}.")
                breaches.append(tr(text, name, today.peak[node], nodes.max_flow[node]))
            if today.received[node] < today.given[node] < nodes.min_volume[node]:
                text = term("Source {0} gives {1:,.0f m³/day} today, below its 'min_volume' of {2:,.0f (m³/day)}.")
                breaches.append(tr(text, name, today.given[node], nodes.min_volume[node]))
            if today.given[node] <= today.received[node] < nodes.min_volume[node]:
                text = term(
                    "Reservoir {0} receives {1:,.0f m³/day} today, below its 'min_volume' of {2:,.0f (m³/day)}."
                )
                breaches.append(tr(text, name, today.received[node], nodes.min_volume[node]))
            for breach in breaches:
                feedback.warn(tr("{0} A design is only asked not to make that worse.", breach))


def _own_or(own: np.ndarray, usual: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(own), usual, own)


def _room_at_step(allowance: Allowance, flow: np.ndarray, evenly: float) -> np.ndarray:
    """Per reservoir: the L/s by which it may change at a step at which it has this flow today.

    Up to `evenly` m3 a day of its allowance are spread over all steps alike, and all of it if it is hardly used today.
    """
    whole = np.abs(allowance.limit - allowance.today)
    even_part = np.where(allowance.today > evenly, np.minimum(whole, evenly), whole)
    return even_part / M3_A_DAY_PER_LPS + (whole - even_part) * flow / np.maximum(allowance.today, 1e-9)


@dataclass(frozen=True, eq=False)
class SourcePeaks(Criterion, Limit):
    """The user's own cap on the peak flow of a source. It is physical, so it holds in every scenario.

    It is its own limit in the linear program.
    """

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
        return _PEAK_WEIGHT * (1 - _AIM_BELOW - outflow / self.caps)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        return -_PEAK_WEIGHT * self.outward @ linear.flow_change(self.links, response) / self.caps[:, None]

"""Part 8 of the service rule: no burst leaves much more of the demand dry than it does today."""

from __future__ import annotations

import copy
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...common.clock import HOUR
from ...common.feedback import Feedback
from ...common.language import term, tr
from ...design.device import Design, Device
from ...design.fitting import is_new_prv
from ...design.layout import Layout
from ...design.regulation import untraced
from ...hydraulics.linear import Linearisation, Response
from ...hydraulics.run import Run
from ...hydraulics.solver import State
from ...network.cuts import Cut
from ...network.model import Network
from ...network.topology import degrees
from ..criterion import Criterion, Incident, Limit, Trial
from ..incidents import IncidentCase, IncidentCriterion
from ..verdict import Margins
from .options import BURSTS
from .outages import BurstStep, DesignInBurst, Mains, OutagesToday

BURST = "burst"
LEAVES_DRY = term("a burst leaves too much dry")
# These are shares of the limit.
_SLACK = 0.03  # the rule allows a twentieth; the rest is left for the solver's noise
_ALONG_A_MAIN = 0.02  # by which a burst further down a main may seem to cost more
_WEIGHT = 10.0  # m of shortfall that count as much as the whole limit
_LEAST_SCALE = 0.3  # points of the demand; of a smaller limit, the shares are taken as of this
_FIRST_FEW = 3  # lost bursts, after which a look that need not be in full stops
_MOST_MAINS = 300  # that drafts and zones are screened by; the replay tries the rest


class Burst(NamedTuple):
    place: int  # see `Mains`
    before: float  # % of the demand that is not supplied
    after: float

    @property
    def rise(self) -> float:
        return self.after - self.before


@dataclass(frozen=True, eq=False)
class _MostDry(Limit):
    """One row, for the whole network."""

    busiest: BurstStep
    most: float  # % of the demand
    metres_per_point: float
    name: str = BURSTS

    def spare(self, state: State) -> np.ndarray:
        return self.metres_per_point * np.array([self.most - self.busiest.dry_share(state)])

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        busiest = self.busiest
        count = len(busiest.wanted)
        more_supply = busiest.outflow.supplied_slope(linear.state.pressure[:count], busiest.wanted)
        return self.metres_per_point * 100 / busiest.demand * more_supply[None, :] @ response.head[:count]


class BurstsAreSurvived(IncidentCriterion):
    """Each pipe is taken out in turn; and with `isolating` valves, its whole segment too.

    A burst may leave `max_outage` % of the demand more dry than today, and at most `max_dry_flow` L/s, unless that
    share is all of it. Few bursts need solving, so a search watches them all. An incident's `when` is always zero.
    """

    name = BURSTS
    kind = BURST

    def __init__(
        self, baseline: Run, max_outage: float, max_dry_flow: float, isolating: Sequence[Cut], feedback: Feedback
    ) -> None:
        self.busiest = BurstStep(baseline, int(baseline.total_wanted.round(6).argmax()), feedback)
        self.max_outage = min(max_outage, 100 * max_dry_flow / self.busiest.demand) if max_outage < 100 else max_outage
        self._scale = max(self.max_outage, _LEAST_SCALE)  # points
        self.slack = _SLACK * self._scale
        self.mains = Mains(baseline.network, isolating)
        self.today = OutagesToday(self.busiest, feedback)
        self.places = self.watched = ()
        self._flow = baseline.flow[self.busiest.step]
        self._is_tried = np.ones(len(self._flow), bool)  # per link
        self._tried: dict[tuple[Device, ...], list[Burst]] = {}
        self.flows_after_bursts = cache(self._flows_after_bursts)  # shared by its copies

    def _flows_after_bursts(self) -> dict[int, np.ndarray]:
        """By each main that carries more than the limit: every link's flow after its burst, in % of the demand."""
        busiest = self.busiest
        intact = self.today.state(())
        if intact is None:
            return {}
        carried = 100 * np.abs(intact.flow) / busiest.demand
        pipes = np.flatnonzero(busiest.network.links.is_pipe & (carried > self.max_outage))
        mains = [pipe for pipe, feeder in _downstream(busiest.network, intact, pipes) if feeder is None]
        states = (
            (main, self.today.state((main,))) for main in sorted(mains, key=lambda main: -carried[main])[:_MOST_MAINS]
        )
        return {main: (100 * state.flow / busiest.demand).astype(np.float32) for main, state in states if state}

    def hardest_today(self, count: int) -> list[int]:  # noqa: ARG002
        """With nothing built, every burst has the same margin."""
        return []

    def within(self, inside: np.ndarray) -> BurstsAreSurvived:
        """And those elsewhere after which much water takes another way across its border."""
        links = self.busiest.network.links
        is_tried = inside[links.start] | inside[links.end]
        border = np.flatnonzero(inside[links.start] != inside[links.end])
        intact = 100 * self._flow[border] / self.busiest.demand
        for main, flow in self.flows_after_bursts().items():
            is_tried[main] |= np.abs(flow[border] - intact).sum() > self.max_outage
        return self._trying(is_tried)

    def only_at(self, places: Collection[int]) -> BurstsAreSurvived:
        pipes = [pipe for place in places for pipe in self.mains.pipes_of(place)]
        return self._trying(np.isin(np.arange(len(self._flow)), pipes))

    def _trying(self, links: np.ndarray) -> BurstsAreSurvived:
        other = copy.copy(self)
        other._is_tried = links  # noqa: SLF001
        other._tried = {}  # noqa: SLF001
        return other

    def hardest_time(self, hours: Collection[int]) -> int | None:
        return 0 if self.busiest.snapshot.clock // HOUR in hours else None

    def hour_of(self, incident: Incident) -> int:  # noqa: ARG002
        return self.busiest.snapshot.clock // HOUR

    def load_cases(self, incidents: Sequence[Incident]) -> dict[Incident, IncidentCase]:
        cases = {}
        may_be_cut_off = np.zeros(len(self.busiest.wanted), bool)
        for incident in incidents:
            links = self.mains.links_of(incident.place)
            most = self.today.dry_share(links) + self.max_outage
            if math.isfinite(most):
                snapshot = self.busiest.snapshot.without(links)
                limit = _MostDry(self.busiest, most, _WEIGHT / self._scale)
                cases[incident] = IncidentCase(snapshot, self.hour_of(incident), (limit,), may_be_cut_off, self._flow)
        return cases

    def lost(self, design: Design, *, in_full: bool = True) -> dict[Incident, float]:
        lost = {}
        for burst in self.suspects(design, in_full=in_full):
            if burst.rise > self.max_outage + self.slack:
                lost[Incident(BURST, 0, burst.place)] = _WEIGHT / self._scale * (burst.rise - self.max_outage)
        return lost

    def judge(self, trial: Trial) -> list[Margins]:
        bursts = self.suspects(trial.design)
        spare = np.array([self.max_outage - burst.rise for burst in bursts])
        detail = tr("none leaves over {0:.3g}% more of the demand dry", self.max_outage)
        if bursts and spare[0] < -self.slack:
            detail = self.text(bursts[0])
        title = tr("A burst in any main, at the busiest step")
        pipes = [self.mains.pipes_of(incident.place)[0] for incident in self.lost(trial.design)]
        near = self.busiest.network.links.end[pipes]
        return [Margins(LEAVES_DRY, title, detail, spare, self.slack, None, np.zeros(len(spare), int), near=near)]

    def text(self, burst: Burst) -> str:
        name = self.mains.name_of(burst.place)
        return tr(
            "a burst in {0} leaves {1:.0f}% of the demand dry, against {2:.0f}% today", name, burst.after, burst.before
        )

    def suspects(self, design: Design, *, in_full: bool = True) -> list[Burst]:
        """The bursts that pass the limit, if only within its slack. The worst comes first."""
        design = untraced(design)
        if design.acting in self._tried:
            return self._tried[design.acting]
        bursts = []
        for burst in self._worse_by(design, max(self.max_outage, self.slack)):
            bursts.append(burst)
            if not in_full and sum(each.rise > self.max_outage + self.slack for each in bursts) == _FIRST_FEW:
                return _worst_first(bursts)
        self._tried[design.acting] = _worst_first(bursts)
        return self._tried[design.acting]

    def worse_by(self, design: Design, points: float) -> list[Burst]:
        """The bursts that leave over so many points of the demand more dry than today, worst first."""
        return _worst_first(self._worse_by(design, points))

    def _worse_by(self, design: Design, points: float) -> Iterator[Burst]:
        """A burst cannot cost more than its pipe carries, nor more than one further up the same unbranched main."""
        network = self.busiest.network
        dry_share = self.busiest.dry_share
        if not self._is_tried.any():
            return
        with self.busiest.with_design(design) as planned:
            intact = None if planned.is_idle else planned.without(())
            if intact is None:
                return
            carried = 100 * np.abs(intact.flow[: len(network.links)]) / self.busiest.demand
            at_most = carried + dry_share(intact)  # % dry, per link
            can_burst = network.links.is_pipe.copy()
            can_burst[[device.link for device in design.acting if is_new_prv(network, device)]] = True
            can_burst &= self._is_tried
            for link, feeder in _downstream(network, intact, np.flatnonzero(can_burst & (at_most > points))):
                if feeder is not None:
                    at_most[link] = min(at_most[link], at_most[feeder])
                is_trunk = at_most[link] > self._scale  # often as bad today, and that is solved only once
                if at_most[link] <= points + (self.today.dry_share((link,)) if is_trunk else 0):
                    continue
                after = self._dry_with(planned, (link,), points)
                at_most[link] = min(at_most[link], after + _ALONG_A_MAIN * self._scale)
                if after > points and after - (before := self.today.dry_share((link,))) > points:
                    yield Burst(link, before, after)
            for place in self.mains.segments_carrying(carried * self._is_tried, points):
                links = self.mains.links_of(place)
                after = self._dry_with(planned, links, points)
                if after > points and after - (before := self.today.dry_share(links)) > points:
                    yield Burst(place, before, after)

    def _dry_with(self, planned: DesignInBurst, links: tuple[int, ...], points: float) -> float:
        """Where much is dry, the solver's start shows in its result. So a burst that fails starts as today's did."""
        after = self.busiest.dry_share(planned.without(links))
        if after > points and (before := self.today.dry_share(links)) > points and after > before + points:
            return self.busiest.dry_share(planned.without(links, afresh=True))
        return after

    def for_drafts(self) -> Criterion:
        return PrvsBlockNoRescue(self)


def _worst_first(bursts: Iterable[Burst]) -> list[Burst]:
    return sorted(bursts, key=lambda burst: -burst.rise)


def _downstream(network: Network, state: State, links: np.ndarray) -> Iterator[tuple[int, int | None]]:
    """The links by falling head, each with the link that alone feeds it and nothing else, if there is one."""
    start = network.links.start
    end = network.links.end
    flow = state.flow[: len(start)]
    upstream = np.where(flow >= 0, start, end)
    downstream = np.where(flow >= 0, end, start)
    is_on_a_main = network.nodes.is_junction & (degrees(network) == 2)
    feeders = np.full(len(network.nodes), -1)
    feeders[downstream[links]] = links
    for link in links[np.argsort(-state.head[upstream[links]], kind="stable")].tolist():
        feeder = int(feeders[upstream[link]])
        yield link, feeder if feeder >= 0 and is_on_a_main[upstream[link]] else None


class PrvsBlockNoRescue(Criterion):
    """For drafts, whose PRVs can open wide and whose closures can become standby feeds.

    Only one harm is then beyond cure: a PRV passes no water backwards, as its pipe does today after some burst.
    """

    name = BURSTS

    def __init__(self, bursts: BurstsAreSurvived) -> None:
        self._bursts = bursts

    def judge(self, trial: Trial) -> list[Margins]:  # noqa: ARG002
        return []

    def admits(self, layout: Layout) -> bool:
        prvs = [valve for valve in layout if not valve.shut]
        links = np.array([valve.link for valve in prvs], int)
        forward = np.array([1 if valve.forward else -1 for valve in prvs])
        today = self._bursts.today
        most = self._bursts.max_outage
        for main, flow in self._bursts.flows_after_bursts().items():
            backflow = np.maximum(-forward * flow[links], 0)
            if backflow.sum() > most:
                blocked = (main, *sorted(links[backflow > 0].tolist()))
                if today.dry_share(blocked) > today.dry_share((main,)) + most:
                    return False
        return True

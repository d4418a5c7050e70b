"""The pumps whose speed a design sets keep to their curves, and customers get water when a booster stops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..design.device import BOOSTER, DRIVE
from ..design.pumps import FULL_SPEED, LEAST_SPEED, highest_speed
from ..design.setting import pressures_among
from ..epanet.codes import LinkState
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import Run
from ..hydraulics.solver import State
from ..network.model import CLOSED, Network
from ..network.topology import parts
from .criterion import Criterion, Limit, MissedCases, Trial
from .operation.outages import FULL_SUPPLY, BurstStep
from .verdict import Margins

OFF_ITS_CURVE = term("pump off its curve")
DRY_WITHOUT_POWER = term("dry when a booster stops")

_LEAST_LIFT = 1.0  # m; with less, a pump runs off the end of its curve
_CLEARANCE = 0.3  # m above the pressure of full supply that a search leaves for a power cut
_NOISE = 0.005  # % of the demand
_BREACHES = {
    LinkState.CANNOT_LIFT: term("pump {0} cannot lift its water at that speed"),
    LinkState.PAST_ITS_CURVE: term("pump {0} runs beyond the end of its curve"),
}


def pump_criteria(baseline: Run, feedback: Feedback) -> tuple[Criterion, ...]:
    return PumpsKeepToTheirCurves(baseline), BoostersMayStop(baseline, feedback)


@dataclass(frozen=True, eq=False)
class _HeadSums(Limit):
    """Each row adds the heads of some nodes, takes those of others away, and keeps that above its `least`."""

    name: str
    added: np.ndarray  # nodes: rows by terms
    taken: np.ndarray
    least: np.ndarray  # m per row

    def spare(self, state: State) -> np.ndarray:
        return np.asarray(state.head[self.added].sum(axis=1) - state.head[self.taken].sum(axis=1) - self.least)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:  # noqa: ARG002
        return np.asarray(response.head[self.added].sum(axis=1) - response.head[self.taken].sum(axis=1))


class PumpsKeepToTheirCurves(Criterion):
    """A pump that leaves its curve today may go on doing so."""

    def __init__(self, baseline: Run) -> None:
        self._network = baseline.network
        self._today = {(trouble.link, trouble.state) for trouble in baseline.troubles}

    def on(self, baseline: Run) -> PumpsKeepToTheirCurves:
        return PumpsKeepToTheirCurves(baseline)

    def pump_limit(self, network: Network, pumps: np.ndarray) -> Limit:
        links = network.links
        lifts = np.full(len(pumps), _LEAST_LIFT)
        return _HeadSums(term("the pumps on their curves"), links.end[pumps, None], links.start[pumps, None], lifts)

    def judge(self, trial: Trial) -> list[Margins]:
        pumps = {link: device for device, link in zip(trial.design.acting, trial.fitted.valves) if device.is_pump}
        if not pumps:
            return []
        ids = self._network.links.id
        breaches: dict[str, tuple[int, int]] = {}  # by its text: a node, and the first step
        for step, link, state in trial.run.troubles:
            if link in pumps and state in _BREACHES and (link, state) not in self._today:
                breaches.setdefault(tr(_BREACHES[state], ids[pumps[link].link]), (pumps[link].node, step))
        for device in pumps.values():
            most = max(FULL_SPEED, highest_speed(self._network, device.link) if device.kind == DRIVE else 0)
            speeds = getattr(device.controller, "span", None) or pressures_among(device.controller.numbers)
            if not all(min(LEAST_SPEED, most) <= speed <= most for speed in speeds):
                text = tr("pump {0} is not between half and full speed", ids[device.link])
                breaches[text] = device.node, 0
        nodes, steps = np.array(list(breaches.values()), int).reshape(-1, 2).T
        title = tr("Each pump keeps to its curve, between half and full speed")
        return [Margins(OFF_ITS_CURVE, title, "; ".join(breaches), -np.ones(len(nodes)), 0, nodes, steps)]


class BoostersMayStop(Criterion):
    """At the busiest step, with its power off, a booster's customers get their demand through its bypass."""

    is_judged_once = True

    def __init__(self, baseline: Run, feedback: Feedback) -> None:
        self._baseline = baseline
        self._feedback = feedback

    def pump_limit(self, network: Network, pumps: np.ndarray) -> Limit | None:
        """The customers behind a booster keep enough without its lift."""
        links = network.links
        today = self._baseline.network
        rows = []
        for booster in pumps[pumps >= len(today.links)]:
            suction, delivery = links.start[booster], links.end[booster]
            joins = (links.start != suction) | (links.end != delivery)
            is_added_valve = (np.arange(len(links)) >= len(today.links)) & ~links.is_pipe
            labels = parts(network, joins & (links.status != CLOSED) & ~is_added_valve)
            behind = np.flatnonzero((labels == labels[delivery])[: len(today.nodes)] & self._baseline.customers)
            rows += [(customer, suction, delivery) for customer in behind] * bool(labels[suction] != labels[delivery])
        if not rows:
            return None
        nodes = np.array(rows)
        least = network.nodes.elevation[nodes[:, 0]] + FULL_SUPPLY + _CLEARANCE
        return _HeadSums(term("the supply in a power cut"), nodes[:, :2], nodes[:, 2:], least)

    def judge(self, trial: Trial) -> list[Margins]:
        boosters = [device for device in trial.design.acting if device.kind == BOOSTER]
        if not boosters:
            return []
        baseline = self._baseline
        busiest = BurstStep(baseline, int(baseline.total_wanted.round(6).argmax()), self._feedback)
        with busiest.with_design(trial.design) as planned:
            usual = busiest.dry_share(planned.without(()))
            spare = np.array([usual - busiest.dry_share(planned.with_stopped(device)) for device in boosters])
        detail = listing(
            baseline.network.links.id[device.link] for device, own in zip(boosters, spare) if own < -_NOISE
        )
        nodes = np.array([device.node for device in boosters])
        title = tr("With a booster's power off, its customers get water through its bypass")
        return [Margins(DRY_WITHOUT_POWER, title, detail, spare, _NOISE, nodes, np.full(len(nodes), busiest.step))]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        return MissedCases()

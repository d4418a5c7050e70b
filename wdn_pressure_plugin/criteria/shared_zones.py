"""Closed loops that feed one zone must work together, although their loggers are a little off and late."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..design.closed_loops import CriticalPoint
from ..design.device import PRV, Device
from ..design.fitting import fit, with_settings
from ..design.layout import REGULATES, SHUTS, Valve, zones_fed
from ..design.pumps import station_of
from ..design.regulation import FaultyRegulators, untraced
from ..hydraulics.run import TRICKLE
from ..hydraulics.snapshot import take_snapshot
from ..network.model import Network
from .criterion import Criterion, MissedCases, Trial
from .incident_solver import IncidentSolver
from .verdict import Margins

FIGHTING = term("controllers fight")
LOGGER_ERROR = 0.3  # m
_WORKING_SHARE = 0.1  # of a pair's flow; a valve that passes so much must not be pushed shut


class ControllersAgree(Criterion):
    """Each pair is tried at the quietest, a middling and the busiest step, with one logger high and the other low.

    They must come to rest, and neither may push the other shut. Two that hold the same junction never agree,
    which is all that is asked unless it `tries_errors`.
    """

    is_judged_once = True

    def __init__(self, network: Network, feedback: Feedback, *, tries_errors: bool = True) -> None:
        self._tries_errors = tries_errors
        self._network = network
        self._feedback = feedback

    def for_drafts(self) -> None:
        return None

    def judge(self, trial: Trial) -> list[Margins]:
        devices = trial.design.acting
        fighting = [pair for pair in self._pairs(devices) if not self._agree(trial, pair)]
        ids = self._network.links.id
        detail = listing(tr("{0} and {1}", ids[devices[one].link], ids[devices[other].link]) for one, other in fighting)
        title = tr("Controllers in one zone agree, with loggers {0:g m} off and a step late", LOGGER_ERROR)
        if not self._tries_errors:
            title = tr("No two controllers hold the same junction")
        return [Margins(FIGHTING, title, detail, -np.ones(len(fighting)), 0, None, np.zeros(len(fighting), int))]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """Only other controllers help."""
        return MissedCases()

    def _pairs(self, devices: Sequence[Device]) -> Iterator[tuple[int, int]]:
        """The positions of each two closed loops that feed one zone."""
        loops = [position for position, device in enumerate(devices) if device.controller.is_closed_loop]
        if len(loops) < 2:
            return
        valves = [
            Valve(each.link, each.node, each.forward, REGULATES if each.kind == PRV or each.is_pump else SHUTS)
            for each in devices
        ]
        zones = zones_fed(self._network, frozenset(valves))
        for one, other in combinations(loops, 2):
            if devices[one].is_pump and devices[other].link in station_of(self._network, devices[one].link):
                continue  # they have one controller
            if zones[valves[one]] == zones[valves[other]] or _share_a_logger(devices[one], devices[other]):
                yield one, other

    def _agree(self, trial: Trial, pair: tuple[int, int]) -> bool:
        design = untraced(trial.design)
        if _share_a_logger(*(design.acting[position] for position in pair)):
            return False
        if not self._tries_errors:
            return True
        fitted = fit(self._network, design)
        valves = [fitted.valves[position] for position in pair]
        run = trial.run
        by_demand = np.argsort(run.total_wanted, kind="stable")
        for step in by_demand[[0, len(by_demand) // 2, -1]].tolist():
            snapshot = take_snapshot(run, step, self._network)
            settings = [device.controller.setting_at(snapshot.clock) for device in design.acting]
            snapshot = with_settings(snapshot, self._network, fitted, settings)
            flow = run.flow[step, valves]
            works = flow > max(_WORKING_SHARE * flow.sum(), TRICKLE)
            for error in (LOGGER_ERROR, -LOGGER_ERROR):
                regulators = FaultyRegulators(design.acting, fitted.valves, dict(zip(valves, (error, -error))))
                with IncidentSolver(fitted.network, self._feedback, regulators) as solver:
                    state = solver.solve(snapshot)
                if state is None or any(regulators.hunted) or (state.flow[valves][works] < TRICKLE).any():
                    return False
        return True


def _share_a_logger(one: Device, other: Device) -> bool:
    loggers = [each.controller.logger for each in (one, other) if isinstance(each.controller, CriticalPoint)]
    return len(loggers) == 2 and loggers[0] == loggers[1]

"""Part 1 of the service rule: the design runs as written."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted
from ..design.layout import Layout
from ..design.setting import SHUT
from ..epanet.library import newer_engine
from ..formats.inp_write import inp_file
from ..hydraulics.run import TRICKLE, Run, converges_in_newer_engine
from ..network.model import Network
from ..network.topology import fed_nodes
from .criterion import Criterion, MissedCases, Trial
from .verdict import Margins

NOT_CONVERGING = term("no convergence")
DISCONNECTED = term("cut off")
NOT_SHUT = term("passes water while shut")
HUNTING = term("a controller does not settle")


class RunsAsWritten(Criterion):
    def __init__(self, baseline: Run, floor: np.ndarray) -> None:
        """`floor` is the pressure that each node lacks when it is cut off, in m."""
        self._baseline = baseline
        self._floor = floor
        self._ever_open = baseline.is_open.max(axis=0)
        self._had_path = fed_nodes(baseline.network, self._ever_open)
        self._always_served = baseline.customers & baseline.fed.all(axis=0)

    def judge(self, trial: Trial) -> list[Margins]:
        checks = [self._convergence(trial), self._connection(trial.run), _shut_devices(trial)]
        if trial.design.closed_loops:
            checks.append(_settling(trial))
        return checks

    def admits(self, layout: Layout) -> bool:
        """Not if its closures cut off a customer who is always served today."""
        closed = [valve.link for valve in layout if valve.shut]
        if not closed:
            return True
        is_open = self._ever_open.copy()
        is_open[closed] = False
        return bool(fed_nodes(self._baseline.network, is_open)[self._always_served].all())

    def on(self, baseline: Run) -> RunsAsWritten:
        return RunsAsWritten(baseline, self._floor)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """No setting mends these."""
        return MissedCases()

    def _convergence(self, trial: Trial) -> Margins:
        """As often as today. In the extra trials of 'Unbalanced Continue' EPANET freezes valves, perhaps wrongly."""
        base = self._baseline
        run = trial.run
        worse = (~run.converged).sum() > (~base.converged).sum() or (~run.settled).sum() > (~base.settled).sum()
        return convergence_margins(run, ~run.settled & worse)

    def _connection(self, run: Run) -> Margins:
        count = len(self._floor)
        unfed = ~run.fed[:, :count]
        has_path = fed_nodes(run.network, run.is_open.max(axis=0))[:count] if unfed.any() else self._had_path
        cut_off = (self._had_path & ~has_path) | (self._always_served & unfed.any(axis=0))
        return Margins(
            DISCONNECTED,
            tr("No junction is cut off"),
            tr("Newly cut off: {0}", cut_off.sum()),
            # EPANET's head at a node that is cut off means nothing: it has no pressure at all.
            spare=np.where(cut_off, -self._floor.clip(1e-9), 0),
            slack=0,
            nodes=np.arange(count),
            steps=unfed.argmax(axis=0),
            seconds=run.seconds_while(unfed),
        )


class ConvergesInNewerEngine(Criterion):
    """Where the user chose EPANET 2.2 and 2.3 is there too, the file must not fail in that one."""

    is_judged_once = True

    def __init__(self, baseline: Run, feedback: Feedback) -> None:
        self._network = baseline.network
        self._feedback = feedback

    def judge(self, trial: Trial) -> list[Margins]:
        if newer_engine() is None or self._converges(trial.fitted.network) or not self._converges(self._network):
            return []
        return [convergence_margins(trial.run, np.ones(len(trial.run.time), bool))]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        return MissedCases()

    def _converges(self, network: Network) -> bool:
        return bool(converges_in_newer_engine(inp_file(network, with_map=False), self._feedback))


def convergence_margins(run: Run, failing: np.ndarray) -> Margins:
    """`failing` is a mask of the steps."""
    detail = tr("{0} of {1}", run.settled.sum(), counted(len(run.time), "step"))
    return Margins(NOT_CONVERGING, tr("EPANET converges"), detail, -1.0 * failing, 0, None, np.arange(len(failing)))


def _shut_devices(trial: Trial) -> Margins:
    """In L/s, per device."""
    run = trial.run
    devices = trial.design.acting
    clocks, position = np.unique(run.clock, return_inverse=True)
    shut = np.array(
        [
            [not d.controller.is_closed_loop and d.controller.setting_at(clock) is SHUT for d in devices]
            for clock in clocks.tolist()
        ],
        bool,
    )[position]
    passing = np.abs(run.flow[:, list(trial.fitted.valves)]) * shut
    return Margins(
        NOT_SHUT,
        tr("No water passes a device while it is shut"),
        tr("Greatest flow: {0:.2f L/s}", passing.max(initial=0)),
        spare=-passing.max(axis=0),
        slack=TRICKLE,
        nodes=np.array([device.node for device in devices], int),
        steps=passing.argmax(axis=0),
        seconds=run.seconds_while(passing > TRICKLE),
    )


def _settling(trial: Trial) -> Margins:
    hunted = np.array(trial.hunted, bool)
    detail = tr("{0} of {1}", (~hunted).sum(), counted(len(hunted), "step"))
    return Margins(HUNTING, tr("The controllers settle"), detail, -1.0 * hunted, 0, None, np.arange(len(hunted)))

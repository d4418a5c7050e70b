"""How wrong a model's roughness may be, given the pressures that were logged, and what that does to other pressures.

The error in the logarithm of each pipe's roughness has a part that all pipes share, a part for its bore, and a part of
its own. Pressures follow it by their slopes at the busiest step. A logger rules out the errors that it would have seen.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..common.errors import InputError
from ..common.language import tr
from ..network.model import Network
from .linear import Jacobian
from .run import Run
from .sensitivity import Instruments, RoughnessSlopes, Sensitivity
from .snapshot import Snapshot, take_snapshot
from .solver import State

_LOGGED = ";PRESSURE LOGGED"
_LEFT_OUT = ";ERROR AT LEFT-OUT LOGGERS"
# The parts of the error, as shares of the model error. That is two standard errors of the first two together.
_SHARED, _BY_BORE, _OWN = 0.35, 0.35, 0.25
_CUSTOMERS = 100  # that stand for all
_WIDEST = {"H-W": 0.55, "C-M": 0.55, "D-W": 2.75}  # of `size`; twice that is the most that a calibration would change
LEAST_ERROR = 0.2  # m; a logger's height is seldom known better


def with_logged_pressures(network: Network, errors: Mapping[int, float], left_out: float = math.nan) -> Network:
    """Comments in the title: the m by which the model misses each logger's node, and a logger that is left out."""
    kept = [line for line in network.setup.lines("TITLE") if not line.strip().startswith((_LOGGED, _LEFT_OUT))]
    lines = [f"{_LOGGED} {error:.2f} {json.dumps(network.nodes.id[node])}" for node, error in errors.items()]
    if math.isfinite(left_out):
        lines.append(f"{_LEFT_OUT} {left_out:.2f}")
    return replace(network, setup=network.setup.with_lines("TITLE", [*kept, *lines]))


def logged_pressures(network: Network) -> dict[int, float]:
    """As `with_logged_pressures` wrote them, at the nodes that are still there."""
    errors = {}
    for line in map(str.strip, network.setup.lines("TITLE")):
        if line.startswith(_LOGGED):
            metres, _, name = line.removeprefix(_LOGGED).strip().partition(" ")
            try:
                error = float(metres)
                node = network.nodes.index.get(str(json.loads(name)))
            except ValueError:
                raise _unreadable(line) from None
            if node is not None and math.isfinite(error):
                errors[node] = error
    return errors


def left_out_error(network: Network) -> float:
    """As `with_logged_pressures` wrote it; zero if it is not known."""
    for line in map(str.strip, network.setup.lines("TITLE")):
        if line.startswith(_LEFT_OUT):
            try:
                error = float(line.removeprefix(_LEFT_OUT))
            except ValueError:
                raise _unreadable(line) from None
            if not 0 <= error < math.inf:
                raise _unreadable(line)
            return error
    return 0.0


def _unreadable(line: str) -> InputError:
    return InputError(tr("This line of the model's title cannot be read. Mend or delete it: {0}", line))


def roughness_slopes(network: Network, snapshot: Snapshot, state: State, nodes: np.ndarray) -> np.ndarray:
    """Nodes by links: the m that each pressure gains for one more in the logarithm of each pipe's roughness."""
    sensitivity = Sensitivity(Jacobian(network), snapshot, state, Instruments(nodes))
    return sensitivity.to_head_loss.T * RoughnessSlopes(network).at(state.flow)


def slopes_at_peak(run: Run, nodes: np.ndarray) -> np.ndarray:
    """As `roughness_slopes`, at the run's busiest step."""
    step = int(run.total_wanted.argmax())
    return roughness_slopes(run.network, take_snapshot(run, step, run.network), run.state_at(step), nodes)


class RoughnessDoubt:
    """`model_error` is the % by which a group of pipes may be rougher than modelled, where no logger sees it.

    The doubt is widened where that would leave the customers' pressures surer than the calibration found them to be.
    """

    def __init__(self, baseline: Run, model_error: float) -> None:
        links = baseline.network.links
        self.size = math.log1p(model_error / 100)
        self._is_pipe = links.is_pipe
        self._bore = np.unique(np.nan_to_num(links.diameter).round(), return_inverse=True)[1]
        logged = logged_pressures(baseline.network)
        self.is_calibrated = bool(logged)
        self._seen = slopes_at_peak(baseline, np.array(list(logged), int))  # loggers by links
        left_out = left_out_error(baseline.network)
        noise = np.maximum(list(logged.values()), max(left_out, LEAST_ERROR))
        self._gain = self._gain_with(noise)
        if logged and left_out and baseline.customers.any():
            times = max(left_out / self._usual_error(baseline), 1)
            self.size = min(times * self.size, max(self.size, _WIDEST[baseline.network.setup.options.headloss]))
            self._gain = self._gain_with(times * noise)

    def _gain_with(self, noise: np.ndarray) -> np.ndarray:
        """Loggers by links, with these standard errors at the loggers."""
        spread = self._unseen_covariance(self._seen)
        return np.linalg.solve(spread @ self._seen.T + np.diag(noise**2), spread)

    def _usual_error(self, baseline: Run) -> float:
        """The root mean square of the standard errors of the customers' pressures at the peak, in m."""
        customers = np.flatnonzero(baseline.customers)
        slopes = slopes_at_peak(baseline, customers[:: math.ceil(len(customers) / _CUSTOMERS)])
        return math.sqrt(max(float(np.mean((self.covariance(slopes) * slopes).sum(axis=1))), 1e-8))

    def _unseen_covariance(self, slopes: np.ndarray) -> np.ndarray:
        """As `covariance`, if there were no loggers."""
        slopes = slopes * self._is_pipe
        by_bore = np.zeros((self._bore.max() + 1, len(slopes)))
        np.add.at(by_bore, self._bore, slopes.T)
        shared = _SHARED**2 * slopes.sum(axis=1, keepdims=True)
        return self.size**2 * (shared + _BY_BORE**2 * by_bore[self._bore].T + _OWN**2 * slopes) * self._is_pipe

    def unseen_part(self, errors: np.ndarray) -> np.ndarray:
        """Of errors in each link, or of a row of them each: what is left once all that the loggers see is taken out."""
        return errors - errors @ self._seen.T @ self._gain

    def covariance(self, slopes: np.ndarray) -> np.ndarray:
        """Readings by links: of each reading with each pipe's error. `slopes` has the same shape."""
        return self.unseen_part(self._unseen_covariance(slopes))

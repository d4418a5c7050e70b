"""Which one link, if it were shut, throttled or open, would best explain what a fit leaves unexplained.

Each stage is dearer than the last, and tries fewer links: slopes alone; two solves; a solve of every moment; and new
slopes. In each, the other unknowns are fitted anew, by the slopes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...network.installed import always_closed
from ...network.model import CHECK_VALVE
from ...network.routes import in_loops
from ...network.unsettled import ValveState
from .adjustment import Adjustment, Suspect
from .fit import Comparison, LinearFit, Weighing
from .logged_model import SolvedMoment
from .unknowns import Unknowns, velocity_heads

_SOLVED_TWICE = 100  # links
_SOLVED_IN_FULL = 12
_BY_SLOPES_ALONE = 4  # more, that the first stage put first
_LINEARISED = 5
_THROTTLES = 2  # links that are tried as throttled
_LEAST_THROTTLING = 0.5  # m that a throttled valve must cost some logger
_SLOPES_ERR = 0.1  # share of the head that a fit moves, by which its slopes may be off
_DETOUR_DOUBT = (
    0.3  # share of a suspect's effect: it goes by the roughness of the way round, which the slopes hardly see
)
_LEAST_EFFECT = 1e-3  # m; a link whose loss of head moves no logger more cannot be seen


class Explanation(NamedTuple):
    cost: float  # see `LinearFit.cost_of`
    suspect: Suspect
    values: np.ndarray  # of the other unknowns


class ValveScreening:
    def __init__(self, comparison: Comparison, weighing: Weighing) -> None:
        self._comparison = comparison
        self._weighing = weighing
        self._unknowns = comparison.unknowns
        self._model = comparison.unknowns.model
        self._adjustment = comparison.adjustment
        self._linear = LinearFit(comparison, weighing)
        self.cost = self._linear.cost  # with no further suspect
        moved = (comparison.model_slopes @ self._linear.values)[:, : comparison.record.pressure_count]
        noise = max(weighing.logger_noise, _SLOPES_ERR * float(np.sqrt(np.mean(moved**2))))
        self._tolerant = LinearFit(comparison, replace(weighing, logger_noise=noise))
        network = self._adjustment.applied_to(self._model.network)
        links = network.links
        self._is_free = ~network.controlled & links.of_kind("pipe", "TCV") & (links.status != CHECK_VALVE)
        self._is_free[[suspect.link for suspect in self._unknowns.suspects]] = False
        self._is_in_loop = in_loops(network)
        self._is_closed = always_closed(network)
        self._gain, self._loss_coefficient, self._effect = self._by_slopes()

    def shut_or_open(self, least_gain: float) -> list[Explanation]:
        """The best first. A link is not solved shut unless some loss in it would lower the cost by `least_gain`."""
        is_promising = (self._effect > _LEAST_EFFECT) & (self._gain > least_gain)
        may_shut = np.flatnonzero(self._is_free & self._is_in_loop & is_promising)
        by_gain = may_shut[np.argsort(-self._gain[may_shut], kind="stable")]
        may_open = np.flatnonzero(self._is_free & self._is_closed)
        suspects = [Suspect(link, ValveState.SHUT) for link in by_gain[:_SOLVED_TWICE].tolist()]
        suspects += [Suspect(link, ValveState.OPEN) for link in may_open[:_SOLVED_TWICE].tolist()]
        roughly = self._by_two_moments(suspects) if suspects else []
        hopeful = {each.suspect: each for each in (*_best(roughly, _SOLVED_IN_FULL), *roughly[:_BY_SLOPES_ALONE])}
        return _best(
            map(self._by_new_slopes, _best(map(self._by_every_moment, hopeful.values()), _LINEARISED)), _LINEARISED
        )

    def could_be_shut(self, link: int) -> bool:
        return bool(self._is_in_loop[link])

    def could_be_shut_beside(self, link: int) -> list[int]:
        """Among the links that share a junction with it."""
        links = self._model.network.links
        ends = [node for node in (links.start[link], links.end[link]) if self._model.network.nodes.is_junction[node]]
        is_beside = np.isin(links.start, ends) | np.isin(links.end, ends)
        return np.flatnonzero(is_beside & self._is_free & self._is_in_loop).tolist()

    def throttled(self, count: int = _THROTTLES) -> list[Explanation]:
        """The best first, by the slopes alone."""
        is_felt = self._loss_coefficient * self._effect_per_coefficient > _LEAST_THROTTLING
        links = np.flatnonzero(self._is_free & ~self._is_closed & is_felt)
        found = []
        for link in links[np.argsort(-self._gain[links], kind="stable")[:count]].tolist():
            suspect = Suspect(link, ValveState.THROTTLED, float(self._loss_coefficient[link]))
            found.append(Explanation(self._linear.cost - float(self._gain[link]), suspect, self._linear.values))
        return found

    def _by_slopes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Per link: the fall in cost from the best loss coefficient in it; that coefficient; and its effect in m."""
        comparison = self._comparison
        linear = self._linear
        links = self._model.network.links
        pressures = self._model.record.pressure_count
        moments, readings = comparison.misses.shape
        left = linear.whitened(comparison.misses_at(linear.values)).reshape(moments, readings)
        slopes = linear.slopes.reshape(moments, readings, -1)
        with_misses, with_itself, effect, self._effect_per_coefficient = np.zeros((4, len(links)))
        with_unknowns = np.zeros((len(links), slopes.shape[2]))
        for row, solved in enumerate(self._model.solved(self._adjustment, comparison.moments.tolist())):
            if solved is None:
                continue
            per_coefficient = solved.as_read(_to_loss_coefficient)
            whitened = per_coefficient @ linear.whitener[row].T  # links by readings
            with_misses += whitened @ left[row]
            with_itself += (whitened**2).sum(axis=1)
            with_unknowns += whitened @ slopes[row]
            most = np.abs(per_coefficient[:, :pressures]).max(axis=1)
            self._effect_per_coefficient = np.maximum(self._effect_per_coefficient, most)
        # What the other unknowns could do just as well says nothing of the link.
        own = np.maximum(with_itself - ((with_unknowns @ linear.covariance) * with_unknowns).sum(axis=1), 1e-300)
        coefficient = np.maximum(-with_misses, 0) / own
        effect = np.maximum(self._unknowns.influence, self._effect_per_coefficient * np.where(links.is_pipe, 1, 100))
        return -with_misses * coefficient, coefficient, effect

    def _readings(self, adjustment: Adjustment, moments: Sequence[int]) -> np.ndarray:
        """Moments by readings; infinite where EPANET cannot solve."""
        return np.nan_to_num(self._model.readings(adjustment, moments), nan=np.inf)

    def _with(self, suspect: Suspect) -> Unknowns:
        return replace(self._unknowns, suspects=(*self._unknowns.suspects, suspect))

    def _explanation(self, suspect: Suspect, change: np.ndarray) -> Explanation:
        """`change` is what the suspect does to the readings, at the comparison's own values."""
        if not np.isfinite(change).all():
            return Explanation(np.inf, suspect, self._comparison.values)
        values, cost = self._tolerant.best_with(change, _DETOUR_DOUBT)
        return Explanation(cost, suspect, values)

    def _by_two_moments(self, suspects: Sequence[Suspect]) -> list[Explanation]:
        """Between the quietest moment and the busiest, the effect goes as the square of the demand.

        Hydrant tests are like no other moment, so each is solved.
        """
        moments = self._comparison.moments
        is_test = self._model.record.is_test[moments]
        adjustment = self._adjustment
        each_alone = [replace(adjustment, suspects=(*adjustment.suspects, suspect)) for suspect in suspects]
        load = self._model.demands(moments[~is_test]) ** 2
        share = (load - load.min()) / max(np.ptp(load), 1e-9)
        solved = [*moments[[load.argmin(), load.argmax()]].tolist(), *moments[is_test].tolist()]
        today = np.nan_to_num(self._readings(adjustment, solved), posinf=0)
        found = []
        for suspect, own in zip(suspects, each_alone):
            changes = self._readings(own, solved) - today
            if np.isfinite(changes).all():
                quiet, busy, *at_tests = changes
                changes = np.vstack([quiet + share[:, None] * (busy - quiet), *at_tests])
            found.append(self._explanation(suspect, changes))
        return found

    def _by_every_moment(self, guess: Explanation) -> Explanation:
        comparison = self._comparison
        readings = self._readings(self._with(guess.suspect).adjustment(guess.values), comparison.moments.tolist())
        by_values = comparison.model_slopes @ (guess.values - comparison.values)
        return self._explanation(guess.suspect, readings - self._as_fitted - by_values)

    @cached_property
    def _as_fitted(self) -> np.ndarray:
        return np.nan_to_num(self._readings(self._adjustment, self._comparison.moments.tolist()), posinf=0)

    def _by_new_slopes(self, guess: Explanation) -> Explanation:
        comparison = Comparison.of(self._with(guess.suspect), guess.values, self._comparison.moments)
        linear = LinearFit(comparison, self._weighing)
        return Explanation(linear.cost, guess.suspect, linear.values)


def _to_loss_coefficient(solved: SolvedMoment) -> np.ndarray:
    """Links by instruments."""
    return solved.sensitivity.to_head_loss * velocity_heads(solved.model.network, solved)[:, None]


def _best(found: Iterable[Explanation], count: int) -> list[Explanation]:
    return sorted(found, key=lambda explanation: explanation.cost)[:count]

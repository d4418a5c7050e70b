"""The water in the mains runs not much faster than today, but for a brief time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

import numpy as np

from ...common import defaults
from ...common.feedback import Feedback
from ...common.language import term, tr
from ...common.text import listing
from ...design.valve_sizes import speed
from ...hydraulics.linear import Linearisation, Response
from ...hydraulics.solver import State
from ...hydraulics.week import Week
from ..criterion import FrozenStep, Limit, MissedCases, Trial
from ..verdict import Margins
from .options import SPEED
from .weekly import Allowance, WeeklyCriterion

TOO_FAST = term("pipe runs too fast")
_SPEED_AIM = 0.985  # share of its limit to which a search takes a pipe
_SPEED_WEIGHT = 10.0  # m of shortfall that count as much as a whole limit
_NEAR_ITS_LIMIT = 0.5  # share from which a pipe gets a row in the linear program


@dataclass(frozen=True, eq=False)
class _FlowCaps(Limit):
    links: np.ndarray
    caps: np.ndarray  # L/s either way
    name: str = SPEED

    def spare(self, state: State) -> np.ndarray:
        used = np.abs(state.flow[self.links]) / self.caps
        return np.where(used > _NEAR_ITS_LIMIT, _SPEED_WEIGHT * (1 - used), np.inf)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        used = linear.state.flow[self.links] / self.caps
        near = np.abs(used) > _NEAR_ITS_LIMIT
        slopes = np.zeros((len(self.links), response.head.shape[1]))
        per_litre = -_SPEED_WEIGHT * np.sign(used[near]) / self.caps[near]
        slopes[near] = per_litre[:, None] * linear.flow_change(self.links[near], response)
        return slopes


class SpeedsStayLow(WeeklyCriterion):
    name = SPEED

    def allowances_from(self, today: Week) -> list[Allowance]:
        links = self.network.links
        pipes = np.flatnonzero(links.is_pipe)
        limit = self.limits.fastest_allowed(today.speed[pipes])
        wording = term("pipe {0} runs at {1:.2f m/s}, against {2:.2f m/s} today and a limit of {3:.2f m/s}")
        title = tr("Each pipe's speed, but for half an hour a day")
        lasting = attrgetter("lasting_speed")
        figures = pipes, links.id[pipes], today.speed[pipes], limit
        return [Allowance(TOO_FAST, title, wording, lasting, *figures, nodes=links.end[pipes])]

    @cached_property
    def _caps(self) -> _FlowCaps | None:
        allowance = self.allowance(TOO_FAST)
        if allowance is None:
            return None
        speed_per_litre = speed(1.0, self.network.links.diameter[allowance.elements])
        return _FlowCaps(allowance.elements, _SPEED_AIM * allowance.limit / speed_per_litre)

    def limit(self, frozen: FrozenStep) -> Limit | None:
        """A frozen step can settle differently from the run. With no valves it must meet its own limits."""
        caps = self._caps
        if caps is None or frozen.undisturbed is None:
            return caps
        alone = np.abs(frozen.undisturbed.flow[caps.links])
        return caps if (alone <= caps.caps).all() else replace(caps, caps=np.maximum(caps.caps, alone))

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        if self._caps is None or not checks:
            return MissedCases()
        used = np.abs(trial.run.flow[:, self._caps.links]) / self._caps.caps
        return MissedCases.of_steps(_SPEED_WEIGHT * (used.max(axis=1) - 1), _SPEED_WEIGHT * (1 - _SPEED_AIM) / 2)

    def warn_of_today(self, feedback: Feedback) -> None:
        most = self.limits.max_speed
        if most < defaults.MAX_SPEED and self.weeks.today and (fast := self.weeks.today.speed > most).any():
            feedback.warn(
                tr(
                    "These pipes run faster than the {0:g m/s} of MAX_SPEED today, and may get a tenth faster: {1}.",
                    most,
                    listing(self.network.links.id[fast]),
                )
            )

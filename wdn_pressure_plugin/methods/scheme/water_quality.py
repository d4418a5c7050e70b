"""What a scheme may do to the water: stir up sediment, or let it stand behind a closed valve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...common.feedback import Feedback
from ...design.device import CLOSURE, Device
from ...design.fitting import fit
from ...design.regulation import QuickRegulators, untraced
from ...design.valve_sizes import speed
from ...hydraulics.age import water_ages
from ...hydraulics.run import TRICKLE
from ...planning.outcome.outcome import Outcome

# m/s; the usual screening limits for discolouration, as in Qatium's documentation
STIRRING_SPEED = 0.3
REVERSED_SPEED = 0.1


class Stirred(NamedTuple):
    link: int
    before: float  # peak speed, m/s
    after: float
    is_reversed: bool


def stirred_pipes(outcome: Outcome) -> list[Stirred]:
    """Those whose peak rises past the stirring speed, or that run in a new direction. The greatest rise comes first."""
    links = outcome.network.links
    pipes = np.flatnonzero(links.is_pipe)
    before, after = (speed(run.flow[:, pipes], links.diameter[pipes]) for run in (outcome.before, outcome.after))
    peak_before = np.abs(before).max(axis=0)
    peak_after = np.abs(after).max(axis=0)
    is_reversed = np.zeros(len(pipes), bool)
    for sign in (1, -1):
        was_still = (sign * before).max(axis=0) <= speed(TRICKLE, links.diameter[pipes])
        is_reversed |= was_still & ((sign * after).max(axis=0) >= REVERSED_SPEED)
    at_risk = np.flatnonzero(is_reversed | (peak_before <= STIRRING_SPEED) & (peak_after > STIRRING_SPEED))
    found = (Stirred(int(pipes[k]), peak_before[k], peak_after[k], bool(is_reversed[k])) for k in at_risk)
    return sorted(found, key=lambda pipe: pipe.before - pipe.after)


def ages_with_design(outcome: Outcome, feedback: Feedback) -> np.ndarray:
    """Days by nodes: the greatest age in hours. The closed loops are at work all week."""
    design = untraced(outcome.replay.design)
    fitted = fit(outcome.network, design)
    regulators = QuickRegulators(design.acting, fitted.valves)
    _, oldest = water_ages(fitted.network, feedback, solve=regulators.solve if regulators.loops else None)
    return oldest


def ages_at_closures(outcome: Outcome, feedback: Feedback) -> dict[Device, tuple[float, float]]:
    """The greatest age in hours at the side of each closure where it rises most: before and after, within a week."""
    closures = [device for device in outcome.replay.design.acting if device.kind == CLOSURE]
    if not closures:
        return {}
    _, before = water_ages(outcome.network, feedback)
    after = ages_with_design(outcome, feedback)
    day = min(len(before), len(after)) - 1
    links = outcome.network.links
    if day < 0:
        return {}
    ages = {}
    for device in closures:
        ends = (links.start[device.link], links.end[device.link])
        node = max(ends, key=lambda node: after[day, node] - before[day, node])
        ages[device] = float(before[day, node]), float(after[day, node])
    return ages

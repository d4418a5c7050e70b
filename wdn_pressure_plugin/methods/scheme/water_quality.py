"""What a scheme may do to the water: stir up sediment, or let it stand behind a closed valve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...design.device import Device
from ...design.valve_sizes import speed
from ...hydraulics.run import TRICKLE, Run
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
    return stirred_between(outcome.before, outcome.after)


def stirred_between(today: Run, planned: Run) -> list[Stirred]:
    """Those whose peak rises past the stirring speed, or that run in a new direction. The greatest rise comes first."""
    links = today.network.links
    pipes = np.flatnonzero(links.is_pipe)
    before, after = (speed(run.flow[:, pipes], links.diameter[pipes]) for run in (today, planned))
    peak_before = np.abs(before).max(axis=0)
    peak_after = np.abs(after).max(axis=0)
    is_reversed = np.zeros(len(pipes), bool)
    for sign in (1, -1):
        was_still = (sign * before).max(axis=0) <= speed(TRICKLE, links.diameter[pipes])
        is_reversed |= was_still & ((sign * after).max(axis=0) >= REVERSED_SPEED)
    at_risk = np.flatnonzero(is_reversed | (peak_before <= STIRRING_SPEED) & (peak_after > STIRRING_SPEED))
    found = (Stirred(int(pipes[k]), peak_before[k], peak_after[k], bool(is_reversed[k])) for k in at_risk)
    return sorted(found, key=lambda pipe: pipe.before - pipe.after)


def ages_at_closures(outcome: Outcome) -> dict[Device, tuple[float, float]]:
    """The age in hours at the side of each closure or standby feed where it rises most: before and after."""
    before, after = outcome.weeks
    if not (before and after):
        return {}
    links = outcome.network.links
    ages = {}
    for device in outcome.replay.design.acting:
        if device.shuts_its_link:
            ends = (links.start[device.link], links.end[device.link])
            node = max(ends, key=lambda node: after.age[node] - before.age[node])
            ages[device] = float(before.age[node]), float(after.age[node])
    return ages

"""Settings for devices whose places are given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...design.device import SHUT, SHUT_OFF, Design, Device, Draft, plainest
from ...design.fitting import is_reset
from ...planning.replay import Replay
from .bench import Bench
from .problem import Problem
from .schedule import Schedule
from .sites import Valve


def completed(
    problem: Problem, drafts: Sequence[Draft], *, thorough: bool = True
) -> tuple[list[Device], Replay | None]:
    """The devices, and their replay if it is valid.

    Valves may trade roles from hour to hour, or keep them, which is easier on tanks. If `thorough`, both are tried.
    """
    found = [_tuned(problem, drafts, reopen=True, restart=thorough)]
    if thorough or not found[0][1]:
        found.append(_tuned(problem, drafts, reopen=False, restart=False))
    best = max((result for _, result in found if result), key=lambda result: result.reduction(), default=None)
    devices = best.design.devices if best else found[0][0].devices(0)

    def never_opens(device: Device) -> bool:
        is_new = not (is_reset(problem.network, device) or device.opens_for_fire)
        return is_new and all(device.settings[hour] == SHUT for hour in device.window.hours())

    return [
        plainest(replace(d, kind=SHUT_OFF)) if draft.free and never_opens(d) else d for d, draft in zip(devices, drafts)
    ], best


def _tuned(problem: Problem, drafts: Sequence[Draft], *, reopen: bool, restart: bool) -> tuple[Schedule, Replay | None]:
    with Bench(problem, [Valve(d.device.link, d.device.node, d.device.forward) for d in drafts]) as bench:
        schedule = Schedule(bench, drafts, np.tile(bench.ceilings, (len(problem.slots), 1)))
        if restart:
            schedule.restart()
        return schedule, schedule.settle(lambda given_up: Design(tuple(schedule.devices(given_up))), reopen=reopen)

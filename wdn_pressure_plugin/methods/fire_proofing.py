"""Holding a search for PRVs to the fire flows. It watches a few fires; what it finds is checked at all."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..common.clock import Window
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.service import ServiceRule
from ..design.device import PRV, Design, Draft
from .valves.completion import completed
from .valves.problem import Problem

_Found = TypeVar("_Found")
_SEARCHES, _HARDEST, _SPOT_CHECKS = 3, 2, 24


def first_watch(rule: ServiceRule) -> ServiceRule:
    """The fires that are hardest today, and some others."""
    if rule.fire is None:
        return rule
    fire = rule.fire
    return rule.watching([*fire.hardest_today(_HARDEST), *fire.spot_checks(_SPOT_CHECKS)])


def missed_fires(rule: ServiceRule, designs: Sequence[Design]) -> list[int]:
    """Those worth watching among the fires that the designs fail: the worst of each, then a spread of the rest."""
    lost = (
        [list(dict.fromkeys(fire.node for fire in rule.fire.lost(design))) for design in designs] if rule.fire else []
    )
    worst = [fires[0] for fires in reversed(lost) if fires]
    return [*worst, *(fire for fires in lost for fire in fires[:: len(fires) // 8 + 1])]


def searched(
    rule: ServiceRule,
    search: Callable[[ServiceRule], _Found],
    designs: Callable[[_Found], Sequence[Design]],
    feedback: Feedback,
) -> _Found:
    """The search is run again while its designs fail fires that it did not watch."""
    if rule.fire is None:
        return search(rule)
    watching = first_watch(rule)
    for done in range(_SEARCHES):
        with feedback.stage("", 1 - 0.5**done, 1 - 0.5 ** (done + 1)):
            found = search(watching)
        missed = missed_fires(rule, designs(found))
        if not missed or watching.fire is None:
            break
        feedback.detail(tr("More fires watched: {0}", len(set(missed))))
        watching = watching.watching([*missed, *watching.fire.watched])
    return found


def repaired(rule: ServiceRule, design: Design, window: Window, slot_hours: int, feedback: Feedback) -> Design:
    """With new settings if it fails a fire. The final replay judges the result."""
    missed = missed_fires(rule, [design])
    if not missed:
        return design
    hours = frozenset(range(24))
    drafts = [Draft(d) if d.in_ground else Draft(replace(d, kind=PRV), hours) for d in design.acting]
    devices, _ = completed(Problem(rule, window, feedback, 1, slot_hours, missed), drafts, thorough=False)
    return Design((*devices, *(device for device in design.devices if not device.acts)))

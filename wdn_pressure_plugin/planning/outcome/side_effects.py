"""Warnings of what a design does beside breaking or keeping the service rule."""

from __future__ import annotations

from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ...criteria.pumps import PumpsDeliver
from ...hydraulics.run_warnings import warn_of_new_problems
from ..replay import Replay


def warn_of_side_effects(result: Replay, feedback: Feedback) -> None:
    warn_of_new_problems(result.run, result.rule.baseline, feedback)
    links = result.rule.baseline.network.links
    stalling = links.id[links.is_pump][result.rule.get(PumpsDeliver).stalled_longer(result.run)]
    if len(stalling):
        feedback.warn(
            tr("With this design, pump {0} at times runs with almost no flow. Switch it off then.", listing(stalling))
        )

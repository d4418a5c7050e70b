"""What the fire flow costs in saving, so that the engineer knows what hangs on that figure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..common import defaults
from ..common.feedback import Muted
from ..common.language import tr
from ..criteria.fire import FIRE
from ..planning.layouts.design_search import DesignSearch
from ..planning.question.study import Study

_NOTICEABLE = 0.5  # points of the leakage


def fire_cost_text(searched: Callable[[Study], DesignSearch], study: Study, reduction: float) -> str:
    """By a quick search with no fire.

    Args:
        searched: runs the tool's search.
        study: the user's.
        reduction: the % of the day's leakage that its chosen design saves.
    """
    if not study.rule.fire_flow:
        return ""
    rule = replace(study.rule.lifting(FIRE), fire_flow=0.0)
    quick = replace(study.search, effort=min(study.search.effort, defaults.EFFORTS[0]))
    search = searched(replace(study, rule=rule, search=quick, feedback=Muted(study.feedback), own_days=()))
    rows = search.rows()
    without = 100 * rows[search.chosen(rows)].score.saving
    if without < reduction + _NOTICEABLE:
        return ""
    return tr(
        "The fire flow of {0:g L/s} costs about {1:.1f} points of the saving: with none, a design could save {2:.1f}%.",
        study.rule.fire_flow,
        without - reduction,
        without,
    )

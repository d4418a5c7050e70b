"""How a design does on days other than the modelled one."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common import defaults
from ..common.clock import clock_text
from ..common.language import tr
from ..criteria.other_days import ON_ANOTHER_DAY, DayVerdict
from ..criteria.pressure import OTHER_DAYS_SLACK
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page

_MOST_DAYS = 12


def add_other_days(page: Page, outcome: Outcome, days: Sequence[DayVerdict], notes: Sequence[str]) -> None:
    if not days:
        return
    replay = outcome.replay
    ids = outcome.network.nodes.id
    page.heading(tr("Other days"))
    rows = (
        [
            each.day.name or tr("modelled day"),
            ", ".join(map(tr, each.faults)) or tr("holds"),
            *(["", ""] if math.isnan(each.least_spare) else [ids[each.node], clock_text(each.clock)]),
            Amount(each.least_spare, "m", 2),
        ]
        for each in (DayVerdict.of(replay.run, replay.verdict.without(ON_ANOTHER_DAY)), *days[:_MOST_DAYS])
    )
    page.table(
        [tr("Day"), tr("Result"), tr("Critical junction"), tr("At"), tr("Least margin ({m})")], rows, text_columns=4
    )
    meaning = tr(
        "A busy day has {0:g} times the modelled demand and a quiet one {1:g} times. An early or a late day's patterns "
        "come an hour sooner or later. The margin is over the service pressure, or over today's lowest where that "
        "is less. On other days it may be {2:g m} short.",
        replay.rule.busy_factor or defaults.BUSY_FACTOR,
        defaults.QUIET_FACTOR,
        round(OTHER_DAYS_SLACK, 1),
    )
    remedy = tr(
        "This design was made for the modelled day alone. Tick 'Design for other days too', or use 'Plan a scheme'."
    )
    needs_remedy = not replay.rule.busy_factor and any(day.faults for day in days)
    page.note(" ".join(filter(None, [meaning, *notes, remedy * needs_remedy])))

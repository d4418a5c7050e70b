"""How much is left to save, and who holds it back."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..common.display import figure
from ..common.language import tr
from ..common.text import listing
from ..formats.table import Field
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page

_MOST_ZONES = 12  # in the report
_CEILING = Field("ceiling", float, tr("Ceiling on the saving"), tr("m³/day"))
_TAKEN = Field("taken_pct", float, tr("Share of the ceiling taken"), "%")
_HELD_BY = Field("held_by", str, tr("Held back by"))
_BOOSTED = Field("boosted", float, tr("Freed by a booster for them, estimated"), tr("m³/day"))
_PER_METRE = Field("per_metre", float, tr("Freed by each metre less, estimated"), tr("m³/day"))


def ceiling_figures(outcome: Outcome) -> dict[Field, Any]:
    """Per zone, within the window."""
    most = outcome.zones.total(outcome.ceiling)
    ids = outcome.network.nodes.id
    before, after = (
        outcome.zones.total(outcome.at_original_nodes(run.daily_volume(run.leakage, outcome.window)))
        for run in (outcome.before, outcome.after)
    )
    held = outcome.restraints
    return {
        _CEILING: most,
        _TAKEN: 100 * (before - after) / np.where(most > 0, most, np.nan),
        _HELD_BY: [
            listing(ids[[*each.tanks, *each.customers]]) if each.tanks or each.customers else "" for each in held
        ],
        _BOOSTED: [each.boosted for each in held],
        _PER_METRE: [each.per_metre for each in held],
    }


def add_ceiling(page: Page, outcome: Outcome) -> None:
    figures = ceiling_figures(outcome)
    most = figures[_CEILING]
    saved = outcome.replay.saved_volume(outcome.window)
    if not most.sum() > 0:
        return
    page.heading(tr("How much is left"))
    page.note(
        tr(
            "No design could save more than {0:,.1f} m³/day {1}, and this one takes {2:.0f}% of that. The ceiling "
            "gives every junction the least pressure that it, and the junctions and filling tanks behind it, may "
            "have. It would take a valve in nearly every pipe.",
            most.sum(),
            outcome.window,
            100 * saved / most.sum(),
        )
    )
    rows = (
        [
            zone + 1,
            figures[_HELD_BY][zone] or "–",
            Amount(most[zone], "m³/day"),
            figure(figures[_TAKEN][zone], 0),
            *(Amount(figures[field][zone], "m³/day") for field in (_BOOSTED, _PER_METRE)),
        ]
        for zone in np.argsort(-most, kind="stable")[:_MOST_ZONES].tolist()
    )
    page.table([tr("Zone"), *(field.alias for field in (_HELD_BY, _CEILING, _TAKEN, _BOOSTED, _PER_METRE))], rows, 2)
    page.note(
        tr(
            "A zone is held back by its tanks, or by the junctions with least pressure to spare. The estimates let the "
            "whole zone fall as one: as far as the next junction allows, or by a metre of service pressure. The zones "
            "layer has every zone."
        )
    )

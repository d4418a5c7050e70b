"""The plan for the commissioning, as a table."""

from __future__ import annotations

from typing import Any

from ..common.language import tr
from ..formats.table import NO_GEOMETRY, Field, Table
from ..methods.commissioning import HOLD_DAYS
from ..report.description import Dossier
from ..report.stages import stage_texts


def stage_table(dossier: Dossier) -> Table:
    """Stage 0 is the network as it is."""
    stages = dossier.commissioning.stages
    texts = stage_texts(dossier, most_flushed=len(dossier.outcome.network.links))
    today = [0.0] if stages else []
    columns: dict[Field, Any] = {
        Field("stage", int, tr("Stage")): [text.number for text in texts],
        Field("flush", str, tr("Pipes to flush first")): [text.flush for text in texts],
        Field("action", str, tr("What to do")): [text.action for text in texts],
        Field("expect", str, tr("Readings to expect")): [text.readings for text in texts],
        Field("hold", int, tr("Hold it for"), tr("days")): [HOLD_DAYS] * len(texts),
        Field("way_back", str, tr("The way back")): [text.way_back for text in texts],
        Field("drop", float, tr("Most pressure lost in this stage"), "m"): today + [stage.drop for stage in stages],
        Field("saving", float, tr("Leakage saved so far"), "%"): today + [stage.saving for stage in stages],
        Field("valid", bool, tr("Meets the service rule")): [True] * len(today) + [each.is_valid for each in stages],
    }
    return Table(NO_GEOMETRY, [None] * len(texts), columns)

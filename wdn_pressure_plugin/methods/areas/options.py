"""What the user asks of the pressure management areas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...common.language import tr
from ...common.options import Kind, Options, Subject, flag, layer, number
from ..options import selection


@dataclass(frozen=True)
class AreaOptions(Options):
    max_cost: float = number(
        10.0,
        tr("Most cost, counted in fixed PRVs"),
        tr("A fixed PRV of 150 mm costs 1, and all else follows the price list. By default a modulated one costs 2."),
        limits=(0.0, 99_999.0),
    )
    allow_modulated: bool = flag(True, tr("Allow flow-modulated PRVs"), tr("Off: fixed outlets only."))
    select: str = selection("saving", tr("Within the most cost."))
    potential: Any = layer(
        Kind.LINES,
        tr("Potential"),
        tr("From 'Fire potential', with the same network and fires. Empty: it is worked out."),
        subject=Subject.FIRE,
        in_python="Or the result of `fire_potential`.",
    )

"""What the user asks of the night settings."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ...common.clock import Window
from ...common.errors import InputError
from ...common.language import tr
from ...common.options import Kind, Options, Quantity, Subject, choice, flag, layer, number
from ..options import LIKE_CUTS, selection


@dataclass(frozen=True)
class NightOptions(Options):
    window_start: float = number(
        0.0, tr("Start of the night (clock hour)"), tr("The window may cross midnight."), limits=(0.0, 24.0)
    )
    window_end: float = number(
        6.0, tr("End of the night (clock hour)"), tr("Equal to the start for the whole day."), limits=(0.0, 24.0)
    )
    cuts: Any = layer(
        Kind.POINTS,
        tr("Points where devices may go (cuts)"),
        tr("Any points, placed by their 'link' field or snapped. Empty: anywhere."),
        in_python=LIKE_CUTS,
    )
    method: str = choice(
        "lp",
        tr("Method"),
        tr("The first is much faster and needs fewer devices."),
        choices={"lp": tr("Iterated linear programming"), "annealing": tr("Simulated annealing (Denardi et al. 2024)")},
        subject=Subject.SEARCH,
    )
    select: str = selection("saving", tr("The alternatives are the other designs."))
    max_devices: int | None = number(
        None,
        tr("Most devices"),
        tr("Existing PRVs that are reset count too. Empty or 0: no limit."),
        limits=(1, math.inf),
        zero_is_empty=True,
    )
    max_step: float | None = number(
        None,
        tr("Largest step in pressure (m)"),
        tr("That a timer may make at once. Empty or 0: no limit."),
        limits=(1.0, math.inf),  # the demand alone moves pressures by a metre
        quantity=Quantity.PRESSURE,
        zero_is_empty=True,
    )
    timed_closures: bool = flag(True, tr("Timers may shut pipes"), tr("Few utilities allow that."))
    min_saving: float = number(
        0.2,
        tr("Least saving per device (% of the window's leakage)"),
        tr("Raise it for fewer devices. For linear programming only."),
        limits=(0.0, 100.0),
    )
    objective: str = choice(
        "resilience",
        tr("Objective of the annealing"),
        tr("What it minimises."),
        choices={"resilience": tr("Night resilience index"), "excess_pressure": tr("Excess pressure")},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.method != "lp" and (self.max_devices, self.max_step, self.timed_closures) != (None, None, True):
            raise InputError(
                tr("Annealing cannot limit the devices, their steps or their closures. Choose linear programming.")
            )

    @property
    def window(self) -> Window:
        return Window(self.window_start, self.window_end)

    @property
    def description(self) -> str:
        if self.method == "lp":
            return tr("Iterated linear programming; a device must save {0:g}% of the window's leakage", self.min_saving)
        aim = tr("the resilience index") if self.objective == "resilience" else tr("excess pressure")
        return tr("Simulated annealing (Denardi et al. 2024), minimising {0}", aim)

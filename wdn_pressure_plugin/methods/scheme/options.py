"""What the user asks of a scheme."""

from __future__ import annotations

from dataclasses import dataclass

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice
from ..locate.method import LocationOptions


@dataclass(frozen=True)
class SchemeOptions:
    max_valves: int | None = None
    max_cost: float | None = None
    select: str = defaults.SELECTIONS[1]
    controllers: tuple[str, ...] = defaults.CONTROLLERS
    phase_budget: float | None = None

    def __post_init__(self) -> None:
        check_choice("select", self.select, defaults.SELECTIONS)
        LocationOptions(self.max_valves or 0)
        if not self.controllers:
            raise InputError(tr("Allow at least one kind of controller."))
        for name in self.controllers:
            check_choice("controllers", name, defaults.CONTROLLERS)
        if self.max_cost is not None and not self.max_cost >= 0:
            raise InputError(tr("The limit on the cost must be zero or more, not {0:g}.", self.max_cost))
        if self.phase_budget is not None and not self.phase_budget > 0:
            raise InputError(tr("The budget of a phase must be above zero, not {0:g}.", self.phase_budget))

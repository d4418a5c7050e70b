"""What the user asks of a scheme."""

from __future__ import annotations

from dataclasses import dataclass

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...common.options import Options, Subject, choice, flag, number
from ..options import selection

_CONTROLLER_LABELS = tr("Fixed outlet"), tr("Two-point, by the clock"), tr("Flow curve"), tr("Critical point")


@dataclass(frozen=True)
class SchemeOptions(Options):
    max_valves: int | None = number(
        None,
        tr("Most new pressure-reducing valves (PRVs)"),
        tr("Empty: as many as pay. Closures, standby feeds, pumps and existing PRVs do not count."),
        limits=(0, defaults.VALVE_LIMIT),
    )
    max_cost: float | None = number(
        None, tr("Most cost"), tr("In the currency of the prices. Empty: no limit."), decimals=0, subject=Subject.PRICES
    )
    select: str = selection("value", tr("The alternatives are the other schemes."))
    controllers: tuple[str, ...] = choice(
        defaults.CONTROLLERS,
        tr("Controllers allowed"),
        tr("A PRV whose controller would hardly move gets a fixed outlet."),
        choices=dict(zip(defaults.CONTROLLERS, _CONTROLLER_LABELS)),
    )
    pump_control: bool = flag(
        True,
        tr("Slow pumps down"),
        tr("A pump that fills no tank may get a drive, or a lower speed on the one it has."),
    )
    boosters: bool = flag(
        True, tr("Allow boosters"), tr("A small pump may serve the few high customers who hold a zone's pressure up.")
    )
    time_limit: float | None = number(
        None,
        tr("Time limit (min)"),
        tr("The best scheme that has been proven by then is given. Empty: no limit, and a repeatable result."),
        subject=Subject.SEARCH,
    )
    phase_budget: float | None = number(
        None,
        tr("Budget of one phase"),
        tr("Orders the works into phases that are each safe by themselves. Empty: one phase."),
        decimals=0,
        subject=Subject.PRICES,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.controllers:
            raise InputError(tr("Allow at least one kind of controller."))
        if self.time_limit == 0:
            raise InputError(tr("The time limit must be above zero. Leave it empty for no limit."))
        if self.phase_budget == 0:
            raise InputError(tr("The budget of a phase must be above zero, not {0:g}.", self.phase_budget))

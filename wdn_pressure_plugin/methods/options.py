"""The options that the design tools share. Each tool's own are in the `options.py` of its package."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..common import defaults
from ..common.language import tr
from ..common.options import Kind, Options, Subject, choice, flag, layer, number
from ..criteria.options import CustomerLimits, Customers, Days, Fires, Operating
from ..economics.options import Prices
from ..search.options import SearchOptions

LIKE_CUTS = "Or a `Segmentation`, or link ids, each alone or paired with a node id."


@dataclass(frozen=True)
class Where(Options, subject=Subject.WHERE):
    area: Any = layer(
        Kind.AREA,
        tr("Area where devices may go"),
        tr("The hydraulics still cover the whole network."),
        in_python="A shapely polygon, in the network's coordinates.",
    )
    candidates: Iterable[str] | None = layer(
        Kind.LINK_IDS,
        tr("Links where devices may go"),
        tr('An expression on the links\' fields, such as "diameter" <= 300.'),
        in_python="In Python, their ids.",
    )
    self_contained: bool = flag(
        True,
        tr("Leave alone the mains that feed other zones"),
        tr("So that the designs of a batch over zones hold together. It needs an area, or a zone's links."),
    )


@dataclass(frozen=True)
class Ground(Options, subject=Subject.WHERE):
    valves: Any = layer(
        Kind.POINTS,
        tr("Isolation valves in the ground"),
        tr("Closing one of these, or a model's throttle valve, costs little. A burst takes out its segment."),
        in_python=LIKE_CUTS,
    )


@dataclass(frozen=True)
class Assumed(Options, subject=Subject.MODEL):
    assumed_leakage: float = number(
        defaults.LEAKAGE_SHARE,
        tr("Leakage if the model has none (% of outflow)"),
        tr("Spread by pipe length. 'Assign leakage' gives more control."),
        limits=(0.1, 90.0),
    )
    extend_snapshot: bool = flag(
        True,
        tr("Run a single snapshot for a whole day"),
        tr("With its own patterns, or else a residential one that peaks at its demands. Off: one setting for all day."),
    )


@dataclass(frozen=True)
class Slots(Options):
    modulated: bool = flag(True, tr("Settings may change through the day"), tr("Off: each PRV has one fixed setting."))
    slot_hours: int = number(
        1, tr("Length of a time slot (h)"), tr("A PRV has one setting per slot, counted from midnight."), limits=(1, 24)
    )

    @property
    def hours(self) -> int:
        """For which a setting holds."""
        return self.slot_hours if self.modulated else 24


def selection(default: str, help_text: str) -> Any:
    labels = tr("The most saved"), tr("The highest net present value")
    return choice(default, tr("Choose the design with"), help_text, choices=dict(zip(defaults.SELECTIONS, labels)))


BASELINE_OPTIONS = Fires.declared | Assumed.declared | SearchOptions.only("threads")
RULE_OPTIONS = Customers.declared | CustomerLimits.declared | Days.declared | Operating.declared | Prices.declared
DESIGN_OPTIONS = Where.declared | RULE_OPTIONS | SearchOptions.declared | BASELINE_OPTIONS
VERIFY_OPTIONS = Slots.declared | Ground.declared | RULE_OPTIONS | BASELINE_OPTIONS
PRICE_OPTIONS = Prices.only("economics", "currency", "price_list")
COMPARISON_OPTIONS = (
    Ground.declared
    | Customers.declared
    | Fires.only("fire_pressure")
    | PRICE_OPTIONS
    | Assumed.only("assumed_leakage")
    | SearchOptions.only("threads")
)

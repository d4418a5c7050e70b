"""Designs side by side: in a page of their own, and as the alternatives in a design's report."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence

from ..common.display import currency_name, figure, rough_money, with_unit
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..design.device import BOOSTER, CLOSURE, DRIVE, METER, PRV, SHUT_OFF, Design, Device
from ..design.fitting import is_reset
from ..design.pumps import has_a_drive
from ..formats.front import COST, NPV, Front
from ..network.model import Network
from . import sections
from .brief import Brief
from .network_map import add_small_maps
from .page import Page

_ACROSS = 4  # designs in one table
# A row is nearly as good for much less if it has this share of the value for that share of the capital.
_NEARLY_AS_GOOD = 0.9
_MUCH_LESS = 0.75


def thriftier_row(front: Front) -> int | None:
    """The cheapest that is nearly as good as the chosen one, for much less."""
    chosen = front.figures[front.chosen]
    if not (chosen.get(NPV, 0) > 0 and chosen.get(COST, 0) > 0):
        return None
    rows = [
        number
        for number, row in enumerate(front.figures)
        if row[NPV] >= _NEARLY_AS_GOOD * chosen[NPV] and row[COST] <= _MUCH_LESS * chosen[COST]
    ]
    return min(rows, key=lambda number: front.figures[number][COST], default=None)


def thrift_text(front: Front) -> str:
    number = thriftier_row(front)
    if number is None:
        return ""
    row, chosen = front.figures[number], front.figures[front.chosen]
    return tr(
        "Alternative {0} gives {1:.0f}% of the value for {2:.0f}% of the capital.",
        number,
        100 * row[NPV] / chosen[NPV],
        100 * row[COST] / chosen[COST],
    )


def rows_to_compare(front: Front) -> list[int]:
    """The chosen row, any thriftier one, the ends of the front, and then the most valuable; none if one is all."""
    acting = [number for number, devices in enumerate(front.points) if len(devices)]
    by_value = sorted(acting, key=lambda number: -front.figures[number][NPV])
    wanted = [front.chosen, thriftier_row(front), *acting[-1:], *acting[:1], *by_value]
    rows = [number for number in dict.fromkeys(wanted) if number is not None and number in acting]
    return sorted(rows[:_ACROSS]) if len(rows) > 1 else []


def works_text(network: Network, design: Design) -> str:
    def work(device: Device) -> str:
        if device.kind == DRIVE and has_a_drive(network, device.link):
            return "slowed"
        return "standby" if device.stands_by else "reset" if is_reset(network, device) else device.kind

    counts = Counter(work(device) for device in design.devices if device.acts or not device.in_ground)
    parts = {
        PRV: counted(counts[PRV], "new pressure-reducing valve"),
        "standby": counted(counts["standby"], "standby feed"),
        "reset": counted(counts["reset"], "changed valve setting"),
        DRIVE: counted(counts[DRIVE], "new variable-speed drive"),
        "slowed": counted(counts["slowed"], "changed pump setting"),
        BOOSTER: counted(counts[BOOSTER], "booster"),
        SHUT_OFF: counted(counts[SHUT_OFF], "timed valve"),
        CLOSURE: counted(counts[CLOSURE], "closed valve"),
        METER: counted(counts[METER], "meter"),
    }
    return joined([text for kind, text in parts.items() if counts[kind]])


def energy_figure(kwh: float) -> str:
    return figure(kwh, int(kwh < 100))


def joined(parts: Sequence[str]) -> str:
    return tr("{0} and {1}", ", ".join(parts[:-1]), parts[-1]) if len(parts) > 1 else "".join(parts)


def verdict_of(brief: Brief) -> str:
    if brief.faults:
        return tr("NOT valid: {0}", listing(map(tr, brief.faults), 3))
    if brief.operation_faults:
        return tr("valid, but breaks a limit of operation")
    return tr("valid on the modelled day only") if brief.failed_days else tr("valid")


def _days(brief: Brief) -> str:
    return tr("not checked") if brief.failed_days is None else listing(brief.failed_days) or tr("none")


def _amount(amount: float, currency: str) -> str:
    return tr("not yet priced") if math.isnan(amount) else rough_money(amount, currency)


def _payback(brief: Brief) -> str:
    money = brief.money
    is_void = not money.cost or math.isnan(money.npv)
    return "–" if is_void else tr("never") if money.payback is None else figure(money.payback)


def add_side_by_side(page: Page, briefs: Sequence[Brief]) -> None:
    """All must be of one network."""
    aspects: dict[str, Callable[[Brief], str]] = {
        tr("Verdict"): verdict_of,
        tr("Works"): lambda brief: works_text(brief.network, brief.design) or tr("none"),
        tr("Water saved"): lambda brief: f"{with_unit(brief.saved, 'm³/day', 0)} ({brief.reduction:.1f}%)",
        tr("Cost"): lambda brief: _amount(brief.money.cost, brief.money.currency),
        tr("Net present value"): lambda brief: _amount(brief.money.npv, brief.money.currency),
        tr("Payback (years)"): _payback,
        tr("Prices"): lambda brief: brief.money.basis,
        tr("Lose over {0}", with_unit(10, "m", 0)): lambda brief: counted(brief.losing_10, brief.noun),
        tr("Lose over {0}", with_unit(20, "m", 0)): lambda brief: counted(brief.losing_20, brief.noun),
        tr("Worst burst"): lambda brief: brief.worst_burst,
        tr("Fires"): lambda brief: brief.fires,
        tr("Sources"): lambda brief: brief.sources,
        tr("Days that it fails"): _days,
    }
    if any(any(brief.energy) for brief in briefs):
        aspects[tr("Pumping (kWh a day)")] = lambda brief: tr("{0} to {1}", *map(energy_figure, brief.energy))
    if any(brief.operation_faults for brief in briefs):
        aspects[tr("Limits broken")] = lambda brief: "; ".join(brief.operation_faults) or tr("none")
    add_small_maps(page, briefs)
    for first in range(0, len(briefs), _ACROSS):
        shown = briefs[first : first + _ACROSS]
        rows = ([name, *map(text_of, shown)] for name, text_of in aspects.items())
        page.table(["", *(brief.name for brief in shown)], rows, text_columns=1 + len(shown))


def in_groups(briefs: Sequence[Brief]) -> list[list[Brief]]:
    """Those that can be ranked together: the sound ones first, then the valid ones, each by their value."""
    groups: dict[tuple[str, str], list[Brief]] = {}
    for brief in briefs:
        groups.setdefault(brief.group, []).append(brief)
    return [sorted(group, key=_merit, reverse=True) for group in groups.values()]


def _merit(brief: Brief) -> tuple[bool, bool, bool, float]:
    """One that has no value counts by the water that it saves."""
    has_value = not math.isnan(brief.money.npv)
    return brief.is_sound, not brief.faults, has_value, brief.money.npv if has_value else brief.saved


def comparison_summary(groups: Sequence[Sequence[Brief]]) -> str:
    sentences = []
    for best, *others in groups:
        value = rough_money(best.money.npv, best.money.currency)
        if not best.is_sound:
            sentences.append(tr("None of {0} keeps every limit.", listing(each.name for each in (best, *others))))
        elif math.isnan(best.money.npv):
            sentences.append(
                tr(
                    "Of those that keep every limit, {0} saves most water. Give both the cost of water and a price "
                    "list to see what each is worth.",
                    best.name,
                )
            )
        elif best.money.npv <= 0:
            sentences.append(tr("No design that keeps every limit pays. {0} comes nearest, at {1}.", best.name, value))
        elif others:
            sentences.append(tr("Of those that keep every limit, {0} is worth most: {1}.", best.name, value))
        else:
            sentences.append(tr("{0} keeps every limit, and is worth {1}.", best.name, value))
    if len(groups) > 1:
        sentences.append(tr("Designs of different networks or in different currencies are not ranked together."))
    return " ".join(sentences)


def comparison_report(groups: Sequence[Sequence[Brief]], facts: dict[str, object], feedback: Feedback) -> str:
    page = Page(tr("Designs compared"), "")
    page.lead(comparison_summary(groups))
    for number, group in enumerate(groups, 1):
        if len(groups) > 1:
            best = group[0]
            page.heading(
                tr("Group {0}: {1}; in {2}", number, best.network.description, currency_name(best.money.currency))
            )
        add_side_by_side(page, group)
    page.warnings(feedback.warnings)
    sections.add_run_facts(page, facts, feedback)
    return page.html()

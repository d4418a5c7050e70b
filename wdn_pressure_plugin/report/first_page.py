"""The page that a manager decides on: what to do, what it brings, and what that rests on."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from ..common import defaults
from ..common.display import US_UNITS, currency_name, figure, with_unit
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.real_valves import RealValves
from ..criteria.service import ServiceRule
from ..design.device import CLOSURE, METER, PRV, SHUT_OFF
from ..design.fitting import is_reset
from .business_case import leakage_basis
from .description import Dossier
from .network_map import add_design_map
from .operation import operation_faults, worse_off
from .page import Page

_MOST_FAULTS = 2  # in the recommendation; the lines below it have them all


def recommendation(dossier: Dossier) -> tuple[str, bool]:
    """One sentence, and whether it is a warning."""
    replay = dossier.outcome.replay
    worth = dossier.worth
    works = _works_text(dossier)
    cost = dossier.money(worth.capital)
    if not replay.verdict.valid:
        return tr("Do not build this design: it breaks the service rule, as the risks below show."), True
    if not dossier.works:
        return tr("Change nothing: no work was found that is both safe and worth doing."), False
    if any(day.faults for day in dossier.days):
        failed = listing((day.day.name for day in dossier.days if day.faults), 3)
        return tr(
            "Do not build this as it stands ({0}): it holds on the modelled day, but not on: {1}.", works, failed
        ), True
    if faults := operation_faults(dossier.outcome):
        return tr("Do not build this ({0}) unless you accept that {1}.", works, _joined(faults[:_MOST_FAULTS])), True
    if worth.npv < 0:
        return tr(
            "At these prices this does not pay ({0}, for {1}): it loses {2} in all.",
            works,
            cost,
            dossier.money(-worth.npv),
        ), True
    if replay.design.acting and not dossier.outcome.weeks[1]:
        return tr("Do not build this yet ({0}): its sources, pumps and tanks could not be checked.", works), True
    text = tr("Go ahead with {0}, for {1}: leakage falls by {2:.0f}%", works, cost, replay.reduction())
    text = tr("{0}, which pays for it in {1}.", text, _years(worth.payback)) if worth.payback else f"{text}."
    first = [tr("measure the leakage")] * (not leakage_basis(replay.rule)[1]) + [tr("check the fire flows")] * (
        not replay.rule.fire_flow
    )
    return (tr("{0} But first {1}.", text, _joined(first)) if first else text), False


def _joined(parts: Sequence[str]) -> str:
    return tr("{0} and {1}", ", ".join(parts[:-1]), parts[-1]) if len(parts) > 1 else "".join(parts)


def _years(years: float) -> str:
    return tr("{0:.1f} years", years) if years >= 1 else counted(math.ceil(12 * years), "month")


def _works_text(dossier: Dossier) -> str:
    network = dossier.outcome.network
    counts = Counter(
        "standby" if work.device.stands_by else "reset" if is_reset(network, work.device) else work.device.kind
        for work in dossier.works
    )
    parts = {
        PRV: counted(counts[PRV], "new pressure-reducing valve"),
        "standby": counted(counts["standby"], "standby feed"),
        "reset": counted(counts["reset"], "changed valve setting"),
        SHUT_OFF: counted(counts[SHUT_OFF], "timed valve"),
        CLOSURE: counted(counts[CLOSURE], "closed valve"),
        METER: counted(counts[METER], "meter"),
    }
    return _joined([text for kind, text in parts.items() if counts[kind]])


def key_figures(dossier: Dossier) -> list[tuple[str, str, str]]:
    """Each has a name, a figure and a remark."""
    replay = dossier.outcome.replay
    worth = dossier.worth
    payback = "–" if not worth.capital else tr("never") if worth.payback is None else _years(worth.payback)
    return [
        (
            tr("Water saved"),
            with_unit(replay.saved_volume(), "m³/day"),
            tr("{0:.1f}% of the leakage", replay.reduction()),
        ),
        (
            tr("Money saved a year"),
            dossier.money(worth.yearly_saving + worth.yearly_benefits),
            tr("before upkeep of {0}", dossier.money(worth.yearly_upkeep)),
        ),
        (tr("Cost"), dossier.money(worth.capital), counted(len(dossier.works), "site")),
        (tr("Payback"), payback, tr("net present value {0}", dossier.money(worth.npv))),
    ]


def assumed(dossier: Dossier) -> list[str]:
    rule = dossier.outcome.replay.rule
    costs = dossier.costs
    water = f"{costs.economics.water_cost:g} {currency_name(costs.currency)}"
    placeholders = {item for work in dossier.works for item, price in work.items.items() if price} - costs.own_items
    return [
        leakage_basis(rule)[0],
        tr("Water costs {0} per m³, which is a placeholder.", water)
        if costs.economics.water_cost == defaults.WATER_COST
        else tr("Water costs {0} per m³.", water),
        *(
            [tr("These prices are placeholders in kroner: {0}.", ", ".join(map(tr, sorted(placeholders))))]
            * bool(placeholders)
        ),
        *[tr("Some sources have their own cost of water.")] * costs.has_source_costs,
        _pressure_needed(rule),
        *(
            [tr("Each modulated valve senses a fire, and opens at once.")]
            * any(w.device.opens_for_fire for w in dossier.works)
        ),
    ]


def _pressure_needed(rule: ServiceRule) -> str:
    care = rule.care
    sentences = [tr("Each junction with demand needs {0:g} m of pressure.", rule.pressure.service_pressure)]
    if care.addresses is not None:
        sentences.append(tr("So does each customer, at its own height, unless it has its own figure."))
    if care.margin:
        sentences.append(tr("A margin of {0:g} m comes on top.", care.margin))
    if care.max_drop is not None:
        sentences.append(tr("None may lose over {0:g} m.", care.max_drop))
    return " ".join(sentences)


def not_checked(dossier: Dossier) -> list[str]:
    rule = dossier.outcome.replay.rule
    gaps = {
        tr("Fire flows. Hydrants may deliver less than today."): not rule.fire_flow,
        tr("Fires on other days than the modelled one."): bool(rule.fire_flow) and not rule.other_days,
        tr("Tall buildings, and homes above their street: no addresses were given."): rule.care.addresses is None,
        tr("The model's pressures, against loggers."): not leakage_basis(rule)[1],
        tr("The sizes of real valves, and what happens when one fails."): not rule.find(RealValves),
        tr("Pressure surges and chlorine."): True,
        tr("Whether there is room and access at each site."): True,
    }
    return [text for text, applies in gaps.items() if applies]


def add_first_page(page: Page, dossier: Dossier, outlines: Sequence[bytes | None]) -> None:
    text, is_warning = recommendation(dossier)
    if lack := dossier.outcome.replay.rule.lack_of_supply:
        page.lead(lack, alarm=True)
    page.lead(text, alarm=is_warning)
    add_design_map(page, dossier.outcome, dossier.works, outlines)
    (name, saved, remark), *others = key_figures(dossier)
    if page.with_us_units:
        unit, factor = US_UNITS["m³/day"]
        remark = f"{figure(dossier.outcome.replay.saved_volume() * factor)} {unit}, {remark}"
    page.tiles([(name, saved, remark), *others])
    if lines := worse_off(dossier):
        page.boxes({tr("Who and what is worse off"): [*lines, *filter(None, [dossier.limit_costs])]}, is_plain=True)
    page.boxes({tr("Assumed"): assumed(dossier), tr("Not checked"): not_checked(dossier)})
    page.note(dossier.description.lead(dossier.outcome))

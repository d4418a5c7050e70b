"""The page that a manager decides on: what to do, what it brings, and what that rests on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from ..common import defaults
from ..common.display import US_UNITS, currency_name, figure, rough_figure, rough_money, with_unit
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.real_valves import RealValves
from ..criteria.service import ServiceRule
from ..design.device import Design
from ..economics.appraisal import Appraisal
from .business_case import leakage_basis, saving_range
from .comparison import joined, works_text
from .description import Dossier
from .network_map import add_design_map
from .operation import operation_faults, worse_off
from .page import Page

_NO_SAVING = 0.05  # % of the leakage
_COST_DOUBT = 0.3  # share by which the cost of works that have not been tendered may be off; a placeholder
_MOST_FAULTS = 2  # in the recommendation; the lines below it have them all


def objection(dossier: Dossier) -> str:
    """Why it should not be built whatever it costs; empty if there is no such reason."""
    replay = dossier.outcome.replay
    works = works_of_dossier(dossier)
    if not replay.verdict.valid:
        return tr("Do not build this design: it breaks the service rule, as its report shows under 'Risks'.")
    if not dossier.works:
        return ""
    if failed := listing((day.day.name for day in dossier.days if day.faults), 3):
        return tr("Do not build this as it stands ({0}): it holds on the modelled day, but not on: {1}.", works, failed)
    if faults := operation_faults(dossier.outcome):
        return tr("Do not build this ({0}) unless you accept that {1}.", works, joined(faults[:_MOST_FAULTS]))
    if replay.reduction() < _NO_SAVING:
        return tr("This design ({0}) saves no water. Build it only for some other reason.", works)
    if not dossier.outcome.weeks[1]:
        return tr("Do not build this yet ({0}): its sources, pumps and tanks could not be checked.", works)
    return ""


def recommendation(dossier: Dossier) -> tuple[str, bool]:
    """One sentence, and whether it is a warning."""
    replay = dossier.outcome.replay
    worth = dossier.worth
    prices = dossier.prices
    works = works_of_dossier(dossier)
    cost = prices.cost_text(worth)
    if text := objection(dossier):
        return text, True
    if not dossier.works:
        return tr("Change nothing: no work was found that is both safe and worth doing."), False
    if worth.npv < 0 and prices.is_one_currency:
        return tr(
            "At these prices this does not pay ({0}, for {1}): it loses {2} in all.",
            works,
            cost,
            rough_money(-worth.npv, prices.water_currency, 2),
        ), True
    if not prices.is_settled:
        text = tr(
            "Enter your own prices before you decide. With {0}, leakage falls by {1:.0f}%.", works, replay.reduction()
        )
        return f"{text} {prices.break_even_text(worth, replay.saved_volume())}", False
    text = tr("Go ahead with {0}, for {1}: leakage falls by {2:.0f}%", works, cost, replay.reduction())
    text = tr("{0}, which pays for it in {1}.", text, _years(worth.payback)) if worth.payback else f"{text}."
    first = [tr("measure the leakage")] * (not leakage_basis(replay.rule)[1]) + [tr("check the fire flows")] * (
        not replay.rule.fire_flow
    )
    return (tr("{0} But first {1}.", text, joined(first)) if first else text), False


def _years(years: float) -> str:
    return tr("{0:.1f} years", years) if years >= 1 else counted(math.ceil(12 * years), "month")


def works_of_dossier(dossier: Dossier) -> str:
    return works_text(dossier.outcome.network, Design(tuple(work.device for work in dossier.works)))


def key_figures(dossier: Dossier) -> list[tuple[str, str, str]]:
    """Each has a name, a figure and a remark. The first is the water, and the rest are money."""
    replay = dossier.outcome.replay
    worth = dossier.worth
    prices = dossier.prices
    least, most = saving_range(dossier.outcome)
    appraise = partial(dossier.costs.economics.appraise, yearly_benefits=worth.yearly_benefits)
    poor = appraise(least, worth.capital * (1 + _COST_DOUBT))
    good = appraise(most, worth.capital * (1 - _COST_DOUBT))

    def between(low: float, high: float, currency: str | None) -> str:
        if currency is None or low == high:
            return ""
        return tr("{0} to {1}", rough_figure(low, 2), rough_money(high, currency, 2))

    yearly = [each.yearly_saving + each.yearly_benefits for each in (worth, poor, good)]
    payback = tr("needs your prices"), ""
    if prices.is_one_currency:
        value = rough_money(worth.npv, prices.water_currency, 2)
        value_range = between(poor.npv, good.npv, prices.water_currency)
        payback = _payback(worth), tr("net present value {0}", f"{value} ({value_range})" if value_range else value)
    water = tr("{0:.1f}% of the leakage", replay.reduction())
    return [
        (tr("Water saved"), with_unit(replay.saved_volume(), "m³/day", int(abs(replay.saved_volume()) < 100)), water),
        (
            tr("Money saved a year"),
            rough_money(yearly[0], prices.water_currency, 2),
            between(yearly[1], yearly[2], prices.water_currency),
        ),
        (tr("Cost"), prices.cost_text(worth), between(good.capital, poor.capital, prices.works_currency)),
        (tr("Payback"), *payback),
    ]


def _payback(worth: Appraisal) -> str:
    return "–" if not worth.capital else tr("never") if worth.payback is None else _years(worth.payback)


def assumed(dossier: Dossier) -> list[str]:
    rule = dossier.outcome.replay.rule
    costs = dossier.costs
    water = f"{costs.economics.water_cost:g} {currency_name(dossier.prices.water_currency)}"
    placeholders = dossier.prices.placeholders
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


def add_first_page(page: Page, dossier: Dossier, outlines: Sequence[bytes | None], advice: str = "") -> None:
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
    if advice:
        page.lead(advice)
    if lines := worse_off(dossier):
        page.boxes({tr("Who and what is worse off"): [*lines, *filter(None, [dossier.limit_costs])]}, is_plain=True)
    page.boxes({tr("Assumed"): assumed(dossier), tr("Not checked"): not_checked(dossier)})
    if dossier.works:
        page.note(
            tr(
                "The ranges allow for less or more leakage than modelled, for an N1 from 0.5 to 1.5, and for works "
                "that cost {0:.0f}% less or more.",
                100 * _COST_DOUBT,
            )
        )

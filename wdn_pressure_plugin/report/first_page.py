"""The page that a manager decides on: what to do, what it brings, and what that rests on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..common import defaults
from ..common.display import currency_name, figure, rough_figure, rough_money, with_unit
from ..common.language import tr
from ..common.units import US_UNITS
from ..criteria.real_valves import RealValves
from ..criteria.service import ServiceRule
from ..economics.appraisal import Appraisal
from ..economics.benefits import daily_energy
from .business_case import saving_range
from .comparison import energy_figure
from .description import Dossier
from .network_map import add_design_map
from .operation import worse_off
from .page import Page
from .readiness import Provenance, Readiness, yearly_water_text, years_text

_COST_DOUBT = 0.3  # share by which the cost of works that have not been tendered may be off; a placeholder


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
    if prices.is_settled:
        value = rough_money(worth.npv, prices.water_currency, 2)
        value_range = between(poor.npv, good.npv, prices.water_currency)
        payback = _payback(worth), tr("net present value {0}", f"{value} ({value_range})" if value_range else value)
    water = tr("{0:.1f}% of the leakage; {1}", replay.reduction(), yearly_water_text(replay.saved_volume()))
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


def energy_text(dossier: Dossier, *, with_price: bool = True) -> str:
    """Empty where nothing is pumped."""
    energy = daily_energy(dossier.outcome.before, dossier.outcome.after)
    if not any(energy):
        return ""
    text = tr("Pumping takes {0} kWh a day today, and {1} kWh with the design.", *map(energy_figure, energy))
    if not with_price:
        return text
    if price := dossier.costs.electricity_price:
        return tr(
            "{0} The money counts that at {1:.3g} {2} per kWh.", text, price, currency_name(dossier.costs.currency)
        )
    return tr("{0} Electricity has no price, so the money leaves that out.", text)


def _payback(worth: Appraisal) -> str:
    return "–" if not worth.capital else tr("never") if worth.payback is None else years_text(worth.payback)


def assumed(dossier: Dossier) -> list[str]:
    rule = dossier.outcome.replay.rule
    costs = dossier.costs
    water = f"{costs.economics.water_cost:g} {currency_name(dossier.prices.water_currency)}"
    placeholders = dossier.prices.placeholders
    return [
        Provenance.of(rule).text,
        tr("Water costs {0} per m³, which is a placeholder.", water)
        if costs.economics.water_cost == defaults.WATER_COST
        else tr("Water costs {0} per m³.", water),
        *(
            [tr("These prices are placeholders in kroner: {0}.", ", ".join(map(tr, sorted(placeholders))))]
            * (bool(placeholders) and dossier.prices.are_works_priced)  # or else they are among the things to do
        ),
        *[tr("Some sources have their own cost of water.")] * costs.has_source_costs,
        _pressure_needed(rule),
        *_fire_needed(rule),
        *(
            [tr("Each modulated valve senses a fire, and opens at once.")]
            * any(w.device.opens_for_fire for w in dossier.works)
        ),
    ]


def _pressure_needed(rule: ServiceRule) -> str:
    care = rule.care
    sentences = [tr("Each junction with demand needs {0:g m} of pressure.", rule.pressure.service_pressure)]
    if care.addresses is not None:
        sentences.append(tr("So does each customer, at its own height, unless it has its own figure."))
    if care.margin:
        sentences.append(tr("A margin of {0:g m} comes on top.", care.margin))
    if care.max_drop is not None:
        sentences.append(tr("None may lose over {0:g m}.", care.max_drop))
    return " ".join(sentences)


def _fire_needed(rule: ServiceRule) -> list[str]:
    if rule.fire_is_assumed:
        return [tr("A fire takes {0:g L/s}, which is a placeholder.", rule.fire_flow)]
    return [tr("A fire takes up to {0:g L/s}.", rule.fire_flow)] if rule.fire_flow else []


def not_checked(dossier: Dossier) -> list[str]:
    rule = dossier.outcome.replay.rule
    gaps = {
        tr("Fire flows. Hydrants may deliver less than today."): not rule.fire_flow,
        tr("Fires on other days than the modelled one."): bool(rule.fire_flow) and not rule.other_days,
        tr("Tall buildings, and homes above their street: no addresses were given."): rule.care.addresses is None,
        tr("The model's pressures, against loggers."): not Provenance.of(rule).was_compared,
        tr("The sizes of real valves, and what happens when one fails."): not rule.find(RealValves),
        tr("A week of operation: sources, pumps, tanks and water age."): not dossier.outcome.weeks[1],
        tr("Pressure surges beyond a simple screen, and chlorine."): True,
        tr("Whether there is room and access at each site."): True,
    }
    return [text for text, applies in gaps.items() if applies]


def add_first_page(page: Page, dossier: Dossier, outlines: Sequence[bytes | None], advice: str = "") -> None:
    readiness = Readiness.of(dossier)
    if readiness.to_do:
        page.verdict(tr("Not ready"), readiness.finding, tr("To do first"), readiness.to_do, alarm=readiness.is_against)
    else:
        page.lead(readiness.finding)
    if lack := dossier.outcome.replay.rule.lack_of_supply:
        page.lead(lack, alarm=True)
    add_design_map(page, dossier.outcome, dossier.works, outlines)
    if dossier.works:
        _add_figures(page, dossier)
    choices = list(filter(None, (advice, dossier.fire_cost, dossier.limit_costs)))
    lists = {tr("Who and what is worse off"): worse_off(dossier), tr("Other choices"): choices}
    if lists := {name: lines for name, lines in lists.items() if lines}:
        page.boxes(lists, is_plain=True)
    page.boxes({tr("Assumed"): assumed(dossier), tr("Not checked"): not_checked(dossier)})
    page.end_first_page()


def _add_figures(page: Page, dossier: Dossier) -> None:
    (name, saved, remark), *others = key_figures(dossier)
    if page.with_us_units:
        unit, factor = US_UNITS["m³/day"]
        remark = f"{figure(dossier.outcome.replay.saved_volume() * factor)} {unit}, {remark}"
    page.tiles([(name, saved, remark), *others])
    notes = [
        energy_text(dossier),
        tr(
            "The ranges allow for doubt about the leakage, and for works that cost {0:.0f}% more or less.",
            100 * _COST_DOUBT,
        ),
    ]
    if not dossier.prices.is_settled:
        notes.append(tr("The money rests on placeholder prices."))
    page.note(" ".join(filter(None, notes)))

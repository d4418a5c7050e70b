"""What a design is worth, what that rests on, and how sure it is."""

from __future__ import annotations

import numpy as np

from ..common.display import currency_name, figure, rough_figure
from ..common.language import tr
from ..common.text import counted
from ..economics import iwa
from ..economics.appraisal import Appraisal
from ..economics.benefits import saving_at_exponent
from ..economics.cost_model import CostModel
from ..hydraulics.indices import leakage_volume
from ..planning.outcome.outcome import Outcome
from ..planning.outcome.zone_case import zone_states
from .page import Amount, Page, in_currency
from .readiness import Provenance
from .zone_figures import customer_counts, inlet_names

_EXPONENTS = (0.5, 1.5)  # the usual range of N1
_LEAKAGES = (0.5, 1.0, 1.5)  # times the model's
_PRICES = (0.5, 1.0, 2.0)  # times the cost of water
_MOST_ZONES = 40
# Shares by which the leakage may be off; placeholders.
_MEASURED_DOUBT = 0.2
_ASSUMED_DOUBT = 0.5


def saving_range(outcome: Outcome) -> tuple[float, float]:
    """The least and the most m3 a day that may be saved, if N1 and the leakage are not as modelled."""
    doubt = _MEASURED_DOUBT if Provenance.of(outcome.replay.rule).is_measured else _ASSUMED_DOUBT
    savings = [saving_at_exponent(outcome.before, outcome.after, exponent) for exponent in _EXPONENTS]
    ends = [saved * times for saved in (outcome.replay.saved_volume(), *savings) for times in (1 - doubt, 1 + doubt)]
    return min(ends), max(ends)


def _payback(worth: Appraisal) -> str:
    return "–" if not worth.capital else tr("never") if worth.payback is None else figure(worth.payback)


def add_worth(page: Page, outcome: Outcome, costs: CostModel) -> None:
    worth = costs.appraise(outcome.replay.design, outcome.before, outcome.after)
    page.heading(tr("What it is worth"))
    sums = {
        tr("Capital"): worth.capital,
        tr("Value of the water saved a year"): worth.yearly_saving,
        **({tr("Other benefits a year"): worth.yearly_benefits} if costs.counts_more_than_water else {}),
        tr("Upkeep a year"): worth.yearly_upkeep,
        tr("Net present value"): worth.npv,
    }
    rows = [[in_currency(name, costs.currency), rough_figure(value)] for name, value in sums.items()]
    page.table([], [*rows, [tr("Payback (years)"), _payback(worth)]])
    terms = costs.economics.described(currency_name(costs.currency))
    page.note(f"{terms}. {Provenance.of(outcome.replay.rule).text}")
    if outcome.replay.design.acting:
        _add_benefits(page, outcome, costs)
        _add_sensitivity(page, outcome, costs, worth)


def _add_benefits(page: Page, outcome: Outcome, costs: CostModel) -> None:
    rows = [
        [
            each.name,
            each.source,
            f"{figure(each.amount, int(abs(each.amount) < 100))} {each.unit}",
            figure(each.value, 0) if each.value else tr("not priced"),
        ]
        for each in costs.yearly_benefits(outcome.before, outcome.after)
    ]
    if rows:
        page.heading(tr("Beside the water"))
        page.table(["", tr("Source"), tr("A year"), in_currency(tr("Value"), costs.currency)], rows, text_columns=2)


def _add_sensitivity(page: Page, outcome: Outcome, costs: CostModel, worth: Appraisal) -> None:
    economics = costs.economics
    own = outcome.network.setup.options.emitter_exponent
    leakage = leakage_volume(outcome.before)

    def npv(saved: float) -> str:
        return rough_figure(economics.appraise(saved, worth.capital, worth.yearly_benefits).npv, 2)

    savings = {n: saving_at_exponent(outcome.before, outcome.after, n) for n in sorted({*_EXPONENTS, own})}
    rows = (
        [
            tr("{0:g} (the model's)", exponent) if exponent == own else f"{exponent:g}",
            Amount(times * leakage, "m³/day", 0),
            *(npv(saved * times * price) for price in _PRICES),
        ]
        for exponent, saved in savings.items()
        for times in _LEAKAGES
    )
    page.heading(in_currency(tr("Net present value if the figures are wrong"), costs.currency))
    prices = [
        tr("Water at {0:.3g} {1} per m³", times * economics.water_cost, currency_name(costs.currency))
        for times in _PRICES
    ]
    page.table(["N1", tr("Leakage today ({m³/day})"), *prices], rows)
    page.note(
        tr(
            "Leakage goes as pressure to the power N1. These are estimates, at the pressures that EPANET found for "
            "the design. The middle row of the model's N1 is the case above."
        )
    )


def add_zone_case(page: Page, outcome: Outcome, costs: CostModel) -> None:
    before, after = zone_states(outcome, costs.benefits)
    has_index = np.isfinite(before.unavoidable).any()
    ids = outcome.network.nodes.id
    shown = np.argsort(after.leakage - before.leakage, kind="stable")[:_MOST_ZONES]
    rows = (
        [
            name,
            when,
            ids[node] if (node := state.pressures.critical_node[zone]) >= 0 else "–",
            *(
                Amount(p[zone], "m")
                for p in (state.pressures.critical, state.pressures.average, state.pressures.highest)
            ),
            Amount(state.leakage[zone], "m³/day"),
            *[Amount(state.unavoidable[zone], "m³/day"), figure(state.leakage_index[zone])] * int(has_index),
        ]
        for zone in sorted(shown)
        for name, when, state in ((tr("Zone {0}", zone + 1), tr("Before"), before), ("", tr("After"), after))
    )
    header = [
        "",
        "",
        tr("Critical point"),
        tr("Its lowest pressure ({m})"),
        tr("Average zone pressure ({m})"),
        tr("Highest pressure ({m})"),
        tr("Leakage ({m³/day})"),
        *[tr("UARL ({m³/day})"), "ILI"] * int(has_index),
    ]
    page.heading(tr("Zones before and after"))
    page.table(header, rows, text_columns=3)
    noun = outcome.replay.rule.care.noun
    fed_by = inlet_names(outcome)
    counts = customer_counts(outcome)
    rows = ([tr("Zone {0}", zone + 1), fed_by[zone], counted(counts[zone], noun)] for zone in sorted(shown))
    page.table(["", tr("Fed by"), tr("Serves")], rows, text_columns=2)
    notes = [tr("The critical point is the junction with least pressure to spare.")]
    notes.append(
        tr(
            "UARL is the IWA's unavoidable loss, and ILI the leakage over it. Both are meant for over {0:,} "
            "connections. The ILI hardly shows what pressure management saves, since UARL falls with pressure too.",
            iwa.FEWEST_CONNECTIONS,
        )
        if has_index
        else tr("Give the service connections to have the IWA's UARL and ILI too.")
    )
    if outcome.zones.count > _MOST_ZONES:
        notes.append(tr("These are the {0} zones that save most. The zones layer has them all.", _MOST_ZONES))
    page.note(" ".join(notes))

"""The verdict on a design: go ahead, or not ready, with what to do first. It rests on where the leakage comes from.

A design is ready if it is valid, pays, and rests on no guess.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..common.display import rough_figure, rough_money
from ..common.language import tr
from ..common.text import counted, listing
from ..common.units import US_GALLON, shows_us_units
from ..criteria.pressure import PRESSURE_SLACK
from ..criteria.service import ServiceRule
from ..design.device import Design
from ..hydraulics.calibration import DOUBTFUL, calibration_note
from ..hydraulics.indices import leakage_share
from ..hydraulics.uncertainty import logged_pressures
from ..network.assumed import assumed_leakage
from ..planning.outcome.outcome import Outcome
from .comparison import joined, works_text
from .description import Dossier
from .operation import operation_faults

_NO_SAVING = 0.05  # % of the leakage
_MOST_FAULTS = 2  # in the finding; the lines below it have them all
_MOST_NAMED = 3
_DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Readiness:
    is_ready: bool
    finding: str  # what the design does, or what is wrong with it
    to_do: tuple[str, ...] = ()  # before anything is built; none of these names a price
    is_against: bool = False  # whether the finding is against building it, at any price

    @classmethod
    def of(cls, dossier: Dossier) -> Readiness:
        guesses = _guesses(dossier)
        if objection := _objection(dossier):
            finding, remedy = objection
            return cls(False, finding, (remedy, *guesses), is_against=True)
        if not dossier.works:
            return cls(False, tr("Change nothing: no work was found that is both safe and worth doing."), guesses)
        if dossier.prices.is_settled and dossier.worth.npv < 0:
            remedy = tr("Find a design that pays: try a cheaper alternative, or fewer valves.")
            return cls(False, _loss(dossier), (remedy, *guesses))
        return cls(not guesses, _prospect(dossier) if guesses else _go_ahead(dossier), guesses)

    @property
    def text(self) -> str:
        """All of it, on one line."""
        if not self.to_do:
            return self.finding
        steps = " ".join(f"({number}) {step}" for number, step in enumerate(self.to_do, 1))
        return f"{tr('Not ready')}. {self.finding} {tr('To do first')}: {steps}"


def works_of_dossier(dossier: Dossier) -> str:
    return works_text(dossier.outcome.network, Design(tuple(work.device for work in dossier.works)))


def years_text(years: float) -> str:
    return tr("{0:.1f} years", years) if years >= 1 else counted(math.ceil(12 * years), "month")


def yearly_water_text(daily: float) -> str:
    """Of so many m3 a day."""
    if shows_us_units():
        return tr("{0} gallons a year", rough_figure(_DAYS_A_YEAR * daily * 1000 / US_GALLON))
    return tr("{0} m³ a year", rough_figure(_DAYS_A_YEAR * daily))


def _objection(dossier: Dossier) -> tuple[str, str] | None:
    """Why it should not be built whatever it costs, and the remedy."""
    replay = dossier.outcome.replay
    works = works_of_dossier(dossier)
    mend = tr("Change the devices or their settings, and verify the design again.")
    if not replay.verdict.valid:
        return tr("Do not build this design: it breaks the service rule, as its report shows under 'Risks'."), mend
    if not dossier.works:
        return None
    if failed := listing((day.day.name for day in dossier.days if day.faults), _MOST_NAMED):
        text = tr("Do not build this as it stands ({0}): it holds on the modelled day, but not on: {1}.", works, failed)
        return text, mend
    if faults := operation_faults(dossier.outcome):
        return tr("Do not build this ({0}) unless you accept that {1}.", works, joined(faults[:_MOST_FAULTS])), mend
    if replay.reduction() < _NO_SAVING:
        return tr("This design ({0}) saves no water. Build it only for some other reason.", works), mend
    if not dossier.outcome.weeks[1]:
        text = tr("Do not build this yet ({0}): its sources, pumps and tanks could not be checked.", works)
        return text, tr("Mend the model until EPANET can run it for a week.")
    return None


def _loss(dossier: Dossier) -> str:
    return tr(
        "At these prices this does not pay ({0}, for {1}): it loses {2} in all.",
        works_of_dossier(dossier),
        dossier.prices.cost_text(dossier.worth),
        rough_money(-dossier.worth.npv, dossier.prices.water_currency, 2),
    )


def _prospect(dossier: Dossier) -> str:
    """Of a design that keeps the rule, but rests on a guess. Placeholders never say whether it pays."""
    replay = dossier.outcome.replay
    text = tr(
        "With {0}, leakage would fall by {1:.1f}%, or {2}.",
        works_of_dossier(dossier),
        replay.reduction(),
        yearly_water_text(replay.saved_volume()),
    )
    if dossier.prices.is_settled:
        return text
    return f"{text} {dossier.prices.break_even_text(dossier.worth, replay.saved_volume())}"


def _go_ahead(dossier: Dossier) -> str:
    worth = dossier.worth
    text = tr(
        "Go ahead with {0}, for {1}: leakage falls by {2:.1f}%",
        works_of_dossier(dossier),
        dossier.prices.cost_text(worth),
        dossier.outcome.replay.reduction(),
    )
    return tr("{0}, which pays for it in {1}.", text, years_text(worth.payback)) if worth.payback else f"{text}."


def _guesses(dossier: Dossier) -> tuple[str, ...]:
    """What would replace each guess. Those on the model come first, since the rest may change with them."""
    outcome = dossier.outcome
    rule = outcome.replay.rule
    provenance = Provenance.of(rule)
    steps = []
    if provenance.has_failed:
        steps.append(tr("Mend the model, and calibrate it again: its last calibration failed."))
    if provenance.is_assumed:
        steps.append(
            tr(
                "Measure the leakage, and put it in the model with 'Calibrate model' or 'Assign leakage': {0:g}% of "
                "the outflow was assumed.",
                provenance.share,
            )
        )
    steps.append(_raise_the_service_pressure(outcome))
    if rule.fire_is_assumed:
        steps.append(
            tr(
                "Enter the fire flow that your fire service asks for, or 0 for none: {0:g L/s} was assumed.",
                rule.fire_flow,
            )
        )
    steps.append(_ask_sensitive_customers(outcome))
    if not dossier.prices.is_settled:
        steps.append(tr("Enter your own prices. These are placeholders: {0}.", listing(dossier.prices.missing)))
    return tuple(filter(None, steps))


def _raise_the_service_pressure(outcome: Outcome) -> str:
    """Below what the model needs, a design saves leakage by leaving demand unmet."""
    rule = outcome.replay.rule
    needed = outcome.network.setup.options.required_pressure
    is_asked_less = rule.pressure.required[outcome.before.customers] < needed - PRESSURE_SLACK
    if rule.pressure.service_pressure + rule.care.margin >= needed - PRESSURE_SLACK or not is_asked_less.any():
        return ""
    text = tr(
        "Raise the service pressure from {0:g m} to the {1:.3g m} that the model needs for full supply, or correct "
        "the model.",
        rule.pressure.service_pressure,
        needed,
    )
    before, after = outcome.junctions.unsupplied.sum(axis=1)
    if round(after - before) > 0:
        return tr("{0} As it is, customers get {1:,.0f m³/day} less than today.", text, after - before)
    return text


def _ask_sensitive_customers(outcome: Outcome) -> str:
    """The service pressure says nothing of what a hospital or a sprinkler system needs."""
    care = outcome.replay.rule.care
    if care.addresses is None or not care.addresses.is_sensitive.any():
        return ""
    addresses = care.addresses
    loses_much = outcome.customers.greatest_loss > care.letter_drop
    to_ask = addresses.is_sensitive & np.isnan(addresses.required) & loses_much
    if not to_ask.any():
        return ""
    return tr(
        "Ask these sensitive customers what pressure they need, and enter it, since they lose over {0:g m}: {1}.",
        care.letter_drop,
        listing(addresses.name[to_ask], _MOST_NAMED),
    )


@dataclass(frozen=True)
class Provenance:
    share: float  # % of the outflow that leaks
    is_assumed: bool  # by this run, or by the one that wrote the model
    fitted_days: tuple[str, ...]  # the first and the last of a calibration; none if there was none
    has_failed: bool  # that calibration
    logger_count: int  # of the pressure loggers that the model's hydraulics were fitted to

    @classmethod
    def of(cls, rule: ServiceRule) -> Provenance:
        network = rule.baseline.network
        words = calibration_note(network).split()
        assumed = rule.assumed_leakage or assumed_leakage(network)
        return cls(
            share=assumed or leakage_share(rule.baseline),
            is_assumed=bool(assumed),
            fitted_days=tuple(words[:2]) if len(words) >= 2 else (),
            has_failed=DOUBTFUL in words,
            logger_count=len(logged_pressures(network)),
        )

    @property
    def is_measured(self) -> bool:
        return bool(self.fitted_days) and not (self.is_assumed or self.has_failed)

    @property
    def was_compared(self) -> bool:
        """With measurements, whether it agreed with them or not."""
        return bool(self.fitted_days or self.logger_count)

    @property
    def text(self) -> str:
        if self.is_assumed:
            return tr("Leakage was assumed, not measured: {0:g}% of the outflow.", self.share)
        if not self.fitted_days:
            return tr("Leakage is the model's own, {0:.0f}% of the outflow, and was not measured here.", self.share)
        if self.has_failed:
            return tr("Leakage was fitted to measurements, but the fit was too poor to rely on.")
        return tr("Leakage was fitted to measurements from {0} to {1}.", *self.fitted_days)

"""The parts of a report that are about building a scheme."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.language import tr
from ..design.programmes import Programme, logger_id, programme_text
from ..methods.scheme.review import PrvReview, Review, Site, failure_text
from ..methods.scheme.water_quality import REVERSED_SPEED, STIRRING_SPEED, stirred_pipes
from .page import Amount, Page, figure, in_currency

_MOST_PIPES = 10


def add_review(page: Page, review: Review) -> None:
    if not review.sites:
        return
    _add_sites(page, review)
    if len(review.phases) > 1:
        _add_phases(page, review)
    prvs = [(site, site.prv) for site in review.sites if site.prv]
    if prvs:
        _add_programmes(page, review, [site for site, _ in prvs])
        _add_duties(page, prvs)
        _add_failures(page, prvs)
    _add_water_quality(page, review)


def _add_sites(page: Page, review: Review) -> None:
    outcome = review.outcome
    page.heading(tr("Sites"))
    rows = (
        [
            number,
            site.id,
            site.work,
            outcome.network.nodes.id[site.device.node],
            " → ".join(outcome.ends(site.device)) if site.prv else "",
            f"DN {site.device.size:g}" if site.device.size else "",
            figure(site.cost, 0),
            site.phase,
        ]
        for number, site in enumerate(review.sites, 1)
    )
    cost = in_currency(tr("Cost"), review.study.costs.currency)
    header = [tr("No."), tr("Device"), tr("Work"), tr("At node"), tr("Direction"), tr("Size"), cost, tr("Phase")]
    page.table(header, rows, text_columns=6)


def _add_phases(page: Page, review: Review) -> None:
    page.heading(tr("Phases"))
    rows = (
        [
            number,
            ", ".join(site.id for site in review.sites if site.phase == number),
            figure(phase.cost, 0),
            figure(phase.reduction),
        ]
        for number, phase in enumerate(review.phases, 1)
    )
    cost = in_currency(tr("Cost"), review.study.costs.currency)
    page.table([tr("Phase"), tr("Devices"), cost, tr("Leakage saved so far (%)")], rows, text_columns=2)
    page.note(tr("After each phase the network meets the service rule, with the final programmes."))


def _add_programmes(page: Page, review: Review, sites: Sequence[Site]) -> None:
    page.heading(tr("Programmes"))
    rows = (
        [site.id, tr(own.name), programme_text(own), logger_id(review.outcome.network, own), Amount(own.fallback, "m")]
        for site in sites
        if isinstance(own := site.device.controller, Programme)
    )
    page.table(
        [tr("Device"), tr("Controller"), tr("Programme"), tr("Logger"), tr("With no signal (m)")], rows, text_columns=4
    )
    page.note(
        tr(
            "Pressures are in m. A two-point controller has an outlet pressure from each clock time, and a flow curve "
            "one for each flow in L/s. A critical-point controller holds its target at the logger, with its outlet "
            "between the least and the most."
        )
    )


def _add_duties(page: Page, prvs: Sequence[tuple[Site, PrvReview]]) -> None:
    page.heading(tr("What each PRV has to do"))
    rows = (
        [
            site.id,
            prv.notes,
            *("–".join(dict.fromkeys(map(figure, span))) for span in (prv.flow, prv.drop, prv.outlet)),
            figure(prv.cavitation, 2),
        ]
        for site, prv in prvs
    )
    header = [
        tr("Device"),
        tr("Notes"),
        tr("Flow (L/s)"),
        tr("Drop (m)"),
        tr("Outlet (m)"),
        tr("Least cavitation index"),
    ]
    page.table(header, rows, text_columns=2)
    page.note(
        tr("Over all the days checked. Under an index of 0.5 a valve cavitates. Confirm each size with its maker.")
    )


def _add_failures(page: Page, prvs: Sequence[tuple[Site, PrvReview]]) -> None:
    page.heading(tr("If a PRV fails"))
    rows = ([site.id, *map(failure_text, (prv.fails_open, prv.fails_shut, prv.loses_signal))] for site, prv in prvs)
    page.table([tr("Device"), tr("Fails open"), tr("Fails shut"), tr("Loses its signal")], rows, text_columns=4)
    page.note(tr("Each lasts the whole modelled day. A controller with no signal must go to the setting given above."))


def _add_water_quality(page: Page, review: Review) -> None:
    page.heading(tr("Water quality"))
    stirred, ids = stirred_pipes(review.outcome), review.outcome.network.links.id
    page.note(
        tr(
            "Pipes that may discolour, since their peak speed rises past {0:g} m/s or they run backwards at {1:g} m/s "
            "or more: {2}. Flush them before the change. The flows layer has them all.",
            STIRRING_SPEED,
            REVERSED_SPEED,
            len(stirred),
        )
        if stirred
        else tr("No pipe runs backwards or fast enough to be likely to discolour.")
    )
    if stirred:
        rows = (
            [ids[pipe.link], tr("yes") if pipe.is_reversed else tr("no"), figure(pipe.before, 2), figure(pipe.after, 2)]
            for pipe in stirred[:_MOST_PIPES]
        )
        page.table([tr("Pipe"), tr("Reversed"), tr("Peak before (m/s)"), tr("Peak after (m/s)")], rows, text_columns=2)
    aged = [[site.id, *(figure(age, 0) for age in site.ages)] for site in review.sites if not math.isnan(site.ages[0])]
    if aged:
        page.table([tr("Water age at the closure"), tr("Before (h)"), tr("After (h)")], aged)
        page.note(
            tr(
                "The oldest at either end of the closed pipe, in a run of up to a week. The pipe itself becomes a dead "
                "end: give it a washout."
            )
        )

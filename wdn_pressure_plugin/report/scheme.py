"""The parts of a report that are about building a scheme."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.display import figure, with_unit
from ..common.language import tr
from ..design.programmes import Programme
from ..methods.scheme.review import PrvReview, Review, Site, failure_names, failure_text, failures_title
from ..methods.scheme.water_quality import REVERSED_SPEED, STIRRING_SPEED, stirred_pipes
from .page import Amount, Page, in_currency
from .works import controller_name, duty_text, programme_lines, todays_lines

_MOST_PIPES = 10


def add_scheme_risks(page: Page, review: Review) -> None:
    _add_failures(page, [site for site in review.sites if site.prv])
    _add_failures(page, [site for site in review.sites if site.pump])
    if review.sites:
        _add_water_quality(page, review)


def add_scheme_detail(page: Page, review: Review) -> None:
    if len(review.phases) > 1:
        _add_phases(page, review)
    if prvs := _prvs(review):
        _add_programmes(page, review, [site for site, _ in prvs])
        _add_duties(page, prvs)
    if any(site.pump for site in review.sites):
        _add_pumps(page, review)


def _prvs(review: Review) -> list[tuple[Site, PrvReview]]:
    return [(site, site.prv) for site in review.sites if site.prv]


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
    outcome = review.outcome
    rows = (
        [
            site.id,
            " → ".join(outcome.ends(site.device)),
            tr(own.name),
            "; ".join(programme_lines(site.device, outcome.network)),
            "; ".join(todays_lines(site.device, outcome.network)) or tr("new"),
            Amount(own.fallback, "m"),
        ]
        for site in sites
        if isinstance(own := site.device.controller, Programme)
    )
    header = [tr("Device"), tr("Direction"), tr("Controller"), tr("Programme"), tr("Today"), tr("With no signal ({m})")]
    page.table(header, rows, text_columns=5)


def _add_duties(page: Page, prvs: Sequence[tuple[Site, PrvReview]]) -> None:
    page.heading(tr("What each PRV has to do"))
    rows = (
        [
            site.id,
            prv.notes,
            *map(with_unit, (prv.flow, prv.drop, prv.outlet), ("L/s", "m", "m")),
            figure(prv.cavitation, 2),
        ]
        for site, prv in prvs
    )
    header = [
        tr("Device"),
        tr("Notes"),
        tr("Flow"),
        tr("Drop"),
        tr("Outlet"),
        tr("Least cavitation index"),
    ]
    page.table(header, rows, text_columns=2)
    page.note(
        tr("Over all the days checked. Under an index of 0.5 a valve cavitates. Confirm each size with its maker.")
    )


def _add_pumps(page: Page, review: Review) -> None:
    page.heading(tr("What each pump has to do"))
    network = review.outcome.network
    rows = (
        [
            site.id,
            controller_name(site.device, network),
            "; ".join(programme_lines(site.device, network)),
            "; ".join(todays_lines(site.device, network)) or tr("new, for {0}", duty_text(site.device)),
            *map(with_unit, site.pump, ("L/s", "m", "%")),
        ]
        for site in review.sites
        if site.pump
    )
    header = [tr("Device"), tr("Controller"), tr("Programme"), tr("Today"), tr("Flow"), tr("Lift"), tr("Speed")]
    page.table(header, rows, text_columns=4)
    page.note(
        tr(
            "Speeds are shares of full speed, on the modelled day. Flows and lifts are over all the days checked. "
            "Confirm with its maker that each pump and motor can run so."
        )
    )


def _add_failures(page: Page, sites: Sequence[Site]) -> None:
    """All are PRVs, or all are pumps."""
    if not sites:
        return
    page.heading(failures_title(sites[0].device))
    rows = ([site.id, *(failure_text(each) for each in site.failures or ())] for site in sites)
    page.table([tr("Device"), *failure_names(sites[0].device)], rows, text_columns=4)
    page.note(tr("Each lasts the whole modelled day. A controller with no signal must go to its highest setting."))


def _add_water_quality(page: Page, review: Review) -> None:
    page.heading(tr("Water quality"))
    stirred = stirred_pipes(review.outcome)
    ids = review.outcome.network.links.id
    page.note(
        tr(
            "A pipe may discolour if its peak speed rises past {0:g m/s}, or if it runs backwards at {1:g m/s} or "
            "more. These change most, and the flows layer has them all. Each is flushed during the commissioning.",
            STIRRING_SPEED,
            REVERSED_SPEED,
        )
        if stirred
        else tr("No pipe runs backwards or fast enough to be likely to discolour.")
    )
    if stirred:
        rows = (
            [
                ids[pipe.link],
                tr("yes") if pipe.is_reversed else tr("no"),
                *(Amount(speed, "m/s", 2) for speed in (pipe.before, pipe.after)),
            ]
            for pipe in stirred[:_MOST_PIPES]
        )
        page.table(
            [tr("Pipe"), tr("Reversed"), tr("Peak before ({m/s})"), tr("Peak after ({m/s})")], rows, text_columns=2
        )
    aged = [[site.id, *(figure(age, 0) for age in site.ages)] for site in review.sites if not math.isnan(site.ages[0])]
    if aged:
        page.table([tr("Water age at the closure"), tr("Before (h)"), tr("After (h)")], aged)
        page.note(
            tr(
                "The mean on the last day of a week, at the end of the pipe where it rises most. The pipe itself "
                "becomes a dead end: give it a washout."
            )
        )

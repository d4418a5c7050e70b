"""The table of a design's zones: what each saves and costs, whom it serves, and what holds its pressure up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..common.display import figure, with_unit
from ..common.language import tr
from ..common.text import counted
from ..design.device import BOOSTER, DRIVE, METER, PRV
from ..economics.appraisal import Appraisal
from ..formats.front import COST
from ..formats.table import Field
from ..planning.outcome.binding import BINDS_WITHIN
from ..planning.outcome.zone_works import Zone, is_inlet
from .description import Dossier
from .page import Amount, Page, in_currency
from .zone_figures import customer_counts

_NO_FAULT = 0.5  # m that a limit may be short on another day


def has_districts(dossier: Dossier) -> bool:
    """Districts are made for their meters, and share every border, so they are not appraised one by one."""
    return any(device.kind == METER for device in dossier.outcome.replay.design.devices)


def zone_name(zone: Zone) -> str:
    return tr("Zone {0}", zone.number)


def short_works_text(zone: Zone) -> str:
    """Those that the zone pays for."""
    inlets = sum(device.kind == PRV for device in zone.devices if is_inlet(device))
    drives = sum(device.kind == DRIVE for device in zone.devices)
    boosters = sum(device.kind == BOOSTER for device in zone.devices)
    standbys = sum(device.stands_by for device in zone.devices)
    meters = sum(not device.acts for device in zone.devices)
    counts = {
        tr("{0} PRV", inlets) if inlets == 1 else tr("{0} PRVs", inlets): inlets,
        counted(drives, "drive"): drives,
        counted(boosters, "booster"): boosters,
        tr("{0} on standby", standbys): standbys,
        tr("{0} metered", meters): meters,
    }
    to_shut = len(zone.devices) - sum(counts.values())
    counts[tr("{0} to shut", to_shut)] = to_shut
    return ", ".join(text for text, count in counts.items() if count) or "–"


def binding_text(dossier: Dossier, zone: Zone) -> str:
    binding = dossier.bindings.get(zone.number)
    if binding is None:
        return ""
    if binding.spare < -_NO_FAULT:
        return tr("{0}: {1} short", binding.what, with_unit(-binding.spare, "m"))
    if binding.spare > BINDS_WITHIN:
        return tr("nothing in the zone: {0} to spare", with_unit(binding.spare, "m", 0))
    return binding.what


def _years(dossier: Dossier, worth: Appraisal) -> float:
    """NaN if it costs nothing, never pays, or is priced in two currencies."""
    return worth.payback if worth.payback and dossier.prices.is_one_currency else math.nan


def _payback(dossier: Dossier, worth: Appraisal) -> str:
    never_pays = worth.capital and worth.payback is None and math.isfinite(worth.npv)
    return tr("never") if never_pays and dossier.prices.is_one_currency else figure(_years(dossier, worth))


def add_zones(page: Page, dossier: Dossier) -> None:
    if not dossier.zones or has_districts(dossier):
        return
    outcome = dossier.outcome
    customers = customer_counts(outcome)
    currency = dossier.prices.works_currency

    def figures(saved: float, worth: Appraisal, served: int) -> list[object]:
        cost = "–" if currency is None else figure(worth.capital, 0)
        return [Amount(saved, "m³/day"), cost, _payback(dossier, worth), f"{served:,}"]

    rows: list[list[object]] = []
    for zone, gain in zip(dossier.zones, dossier.gains):
        name = tr("{0} (inside {1})", zone.number, zone.inside) if zone.inside else zone.number
        words = [name, short_works_text(zone), binding_text(dossier, zone) or "–"]
        rows.append([*words, *figures(gain.saved, gain.worth, customers[zone.number - 1])])
    is_summed = len(rows) > 1
    if is_summed:
        served = sum(customers[zone.number - 1] for zone in dossier.zones)
        rows.append([tr("Total"), "", "", *figures(outcome.replay.saved_volume(), dossier.worth, served)])
    header = [
        tr("Zone"),
        tr("Works"),
        tr("What binds"),
        tr("Saves ({m³/day})"),
        tr("Cost") if currency is None else in_currency(tr("Cost"), currency),
        tr("Payback (years)"),
        tr("Junctions") if outcome.replay.rule.care.addresses is None else tr("Customers"),
    ]
    page.heading(tr("Zone by zone"))
    page.table(header, rows, text_columns=3, summed=is_summed)
    notes = [tr("What binds is the limit that keeps a zone's pressure from being lowered further.")]
    if is_summed:
        notes.append(
            tr(
                "Each row has what EPANET saves once that zone is added to those above it. A valve between two zones "
                "is paid for by the first. Verify the design again if you build only some of them."
            )
        )
    if not dossier.prices.is_settled:
        notes.append(tr("The money rests on placeholder prices."))
    page.note(" ".join(notes))


def zone_works_figures(dossier: Dossier) -> dict[Field, Any]:
    """Per zone of the outcome; empty where a zone has no works."""
    zones = [] if has_districts(dossier) else dossier.zones
    gains = dossier.gains if zones else []

    def spread(values: Iterable[object]) -> list[object]:
        by_number = dict(zip((zone.number for zone in zones), values))
        return [by_number.get(number) for number in np.arange(dossier.outcome.zones.count) + 1]

    return {
        Field("rank", int, tr("Its place in the table of zones")): spread(range(1, len(zones) + 1)),
        Field("inside", int, tr("The zone that it lies inside")): spread(zone.inside or None for zone in zones),
        Field("adds", float, tr("Saving that it adds to the zones before it"), tr("m³/day")): spread(
            gain.saved for gain in gains
        ),
        COST: spread(gain.worth.capital for gain in gains),
        Field("payback", float, tr("Payback"), tr("years")): spread(_years(dossier, gain.worth) for gain in gains),
        Field("binds", str, tr("What binds")): spread(binding_text(dossier, zone) for zone in zones),
    }

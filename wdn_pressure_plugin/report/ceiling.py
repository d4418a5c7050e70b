"""How much is left to save, and who holds it back."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..common.display import figure
from ..common.language import tr
from ..common.text import listing
from ..design.pumps import obstacle_to_driving
from ..formats.table import Field
from ..network.model import Network
from ..planning.outcome.ceiling import Restraint
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page, in_unit

_MOST_ZONES = 12  # in the report
_NO_GAIN = 0.01  # share of its leakage, under which a zone gains nothing
_WORTH_A_DEVICE = 3.0  # m by which a zone must be able to fall
_CEILING = Field("ceiling", float, tr("Ceiling on the saving"), tr("m³/day"))
_TAKEN = Field("taken_pct", float, tr("Share of the ceiling taken"), "%")
_HELD_BY = Field("held_by", str, tr("Held back by"))
_REMEDY = Field("remedy", str, tr("Why it gains nothing, and what would free it"))
_PER_METRE = Field("per_metre", float, tr("Freed by each metre less, estimated"), tr("m³/day"))


def ceiling_figures(outcome: Outcome) -> dict[Field, Any]:
    """Per zone, within the window."""
    most = outcome.zones.total(outcome.ceiling)
    ids = outcome.network.nodes.id
    before, after = (
        outcome.zones.total(outcome.at_original_nodes(run.daily_volume(run.leakage, outcome.window)))
        for run in (outcome.before, outcome.after)
    )
    held = outcome.restraints
    gains_nothing = (before > 0) & (before - after < _NO_GAIN * before)
    return {
        _CEILING: most,
        _TAKEN: 100 * (before - after) / np.where(most > 0, most, np.nan),
        _HELD_BY: [
            listing(ids[[*each.tanks, *each.customers]]) if each.tanks or each.customers else "" for each in held
        ],
        _PER_METRE: [each.per_metre for each in held],
        _REMEDY: [_remedy(outcome.network, each) if stays else "" for each, stays in zip(held, gains_nothing)],
    }


def _remedy(network: Network, held: Restraint) -> str:
    """One sentence on what holds a zone up, and what would free it."""
    if held.tanks:
        return _behind_tanks(listing(network.nodes.id[list(held.tanks)]), held)
    if math.isnan(held.least_spare):
        return tr("It has no customers, and only carries water: it could fall no further than what it feeds allows.")
    if held.customers:
        return _behind_customers(listing(network.nodes.id[list(held.customers)]), held)
    spare = held.least_spare
    if not held.pumps:
        return tr(
            "Its customers have {0:.1f m} to spare on the modelled day, but no device takes that: a PRV at its inlets "
            "would, if it paid and if fires, bursts and other days allowed it.",
            spare,
        )
    for pump in held.pumps:
        if obstacle := obstacle_to_driving(network, pump):
            return tr(
                "Pump {0} gives {1:.1f m} more than the customers need, and cannot be slowed, since {2}: a smaller "
                "pump, or a PRV behind it, would free that.",
                network.links.id[pump],
                spare,
                obstacle,
            )
    return tr(
        "Pump {0} gives {1:.1f m} more than the customers need on the modelled day: a lower speed would free that, if "
        "it paid and if fires and other days allowed it.",
        listing(network.links.id[list(held.pumps)]),
        spare,
    )


def _behind_tanks(tanks: str, held: Restraint) -> str:
    if held.most_spare >= _WORTH_A_DEVICE:
        return tr(
            "The level of tank {0} holds it up: its customers have up to {1:.1f m} to spare, but only a part that is "
            "sealed off from the tank and its filling main could fall, behind its own PRV.",
            tanks,
            held.most_spare,
        )
    return tr(
        "The level of tank {0} holds it up, and no customer has much to spare: only a lower tank would free it.", tanks
    )


def _behind_customers(names: str, held: Restraint) -> str:
    if held.with_a_booster >= _WORTH_A_DEVICE:
        return tr(
            "The customers at {0} hold it up: with a booster for them, the rest could fall by up to {1:.1f m}.",
            names,
            held.with_a_booster,
        )
    return tr(
        "The customers at {0} hold it up, and too few others have more to spare for a booster to help: only a lower "
        "service pressure would free it.",
        names,
    )


def add_ceiling(page: Page, outcome: Outcome) -> None:
    figures = ceiling_figures(outcome)
    most = figures[_CEILING]
    saved = outcome.replay.saved_volume(outcome.window)
    if not most.sum() > 0:
        return
    page.heading(tr("How much is left"))
    page.note(
        tr(
            "No design could save more than {0:,.1f m³/day} {1}, and this one takes {2:.0f}% of that. The ceiling "
            "gives every junction the least pressure that it, and the junctions and filling tanks behind it, may "
            "have. It would take a valve in nearly every pipe. Only a further booster could pass it.",
            most.sum(),
            outcome.window,
            100 * saved / most.sum(),
        )
    )
    rows = (
        [
            zone + 1,
            figures[_HELD_BY][zone] or "–",
            Amount(most[zone], "m³/day"),
            figure(figures[_TAKEN][zone], 0),
            Amount(figures[_PER_METRE][zone], "m³/day"),
        ]
        for zone in np.argsort(-most, kind="stable")[:_MOST_ZONES].tolist()
    )
    ceiling, per_metre = (in_unit(field.label, "m³/day") for field in (_CEILING, _PER_METRE))
    page.table([tr("Zone"), _HELD_BY.alias, ceiling, _TAKEN.alias, per_metre], rows, 2)
    page.note(
        tr(
            "A zone is held back by its tanks, or by the junctions with least pressure to spare. The estimate lets the "
            "whole zone fall as one. The zones layer has every zone."
        )
    )


def add_remedies(page: Page, outcome: Outcome) -> None:
    remedies = enumerate(ceiling_figures(outcome)[_REMEDY], 1)
    if rows := [[zone, text] for zone, text in remedies if text]:
        page.heading(tr("Zones that gain nothing"))
        page.table([tr("Zone"), tr("What holds it up, and what would free it")], rows, text_columns=2)

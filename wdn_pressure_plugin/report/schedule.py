"""The table of a design's devices, and their settings by hour."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.language import tr
from ..common.text import counted
from ..design.controller import SHUT
from ..design.device import OBSERVATION, PRV, Device
from ..design.fitting import is_reset
from ..planning.outcome import Outcome
from .page import Amount, Page


def add_schedule(page: Page, outcome: Outcome, devices: Sequence[Device]) -> None:
    """They are numbered in this order, as on the map."""
    network, hours = outcome.network, outcome.window.hours()
    page.heading(tr("Devices and their schedule"))
    rows = (
        [
            number,
            network.links.id[device.link],
            network.nodes.id[device.node],
            _description(outcome, device),
            " → ".join(outcome.ends(device)) if device.kind == PRV else "",
        ]
        for number, device in enumerate(devices, 1)
    )
    page.table([tr("No."), tr("Link"), tr("At node"), tr("Device"), tr("Direction")], rows, text_columns=5)
    timed = [
        [k, *(_setting(d.settings[hour]) for hour in hours)]
        for k, d in enumerate(devices, 1)
        if any(d.settings[hour] != SHUT for hour in hours)
    ]
    if not timed:
        page.note(tr("They are shut {0}.", outcome.window))
        return
    page.hourly_table([tr("No.")], hours, timed)
    notes = [tr("Settings are downstream pressures in m. Where there is a dash, the link works as it does today.")]
    if len(timed) < len(devices):
        notes.append(tr("The other valves are shut throughout."))
    if not outcome.window.whole_day:
        notes.append(
            tr("The schedule holds {0}; the rest of the day, every link works as it does today.", outcome.window)
        )
    if any(map(outcome.needs_bypass, devices)):
        notes.append(
            tr("Water runs backwards through a PRV 'with bypass' while it is idle, so it must be built to allow that.")
        )
    if any(device.opens_for_fire for device in devices):
        notes.append(
            tr(
                "A flow-modulated PRV must sense a fire, and then open as far as it can, or to "
                "today's setting if it is there today."
            )
        )
    watched = sum(device.kind == OBSERVATION for device in outcome.replay.design.devices)
    if watched:
        notes.append(
            tr("The devices layer also has {0}, where no valve is needed.", counted(watched, "observation point"))
        )
    page.note(" ".join(notes))


def _description(outcome: Outcome, device: Device) -> str:
    traits = [
        tr(device.kind),
        tr("existing") if device.in_ground or is_reset(outcome.network, device) else "",
        tr("flow-modulated") if device.opens_for_fire else "",
        tr("with bypass") if outcome.needs_bypass(device) else "",
    ]
    return ", ".join(filter(None, traits))


def _setting(setting: float) -> object:
    return "–" if math.isnan(setting) else tr("shut") if setting == SHUT else Amount(setting, "m", 2)

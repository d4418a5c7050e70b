"""The table of a design's devices, and their settings by hour."""

from __future__ import annotations

from ..common.language import tr
from ..common.text import counted
from ..design.device import OBSERVATION, PRV, Device, device_ids
from ..design.fitting import is_reset
from ..design.setting import SHUT, Mode, Setting
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page
from .works import todays_lines


def add_schedule(page: Page, outcome: Outcome) -> None:
    network = outcome.network
    hours = outcome.window.hours()
    valves = [device for device in outcome.replay.design.acting if not device.is_pump]  # pumps have their own table
    devices = sorted(valves, key=lambda device: device.kind != PRV)
    named = list(zip(device_ids(network, devices), devices))
    page.heading(tr("Devices and their schedule"))
    rows = (
        [
            name,
            _description(outcome, device),
            " → ".join(outcome.ends(device)) if device.kind == PRV else "",
            outcome.valve_id(device),
            "; ".join(todays_lines(device, network)),
            _setting(device.settings[0]) if _is_steady(device) else "",
        ]
        for name, device in named
    )
    header = [tr("Device"), tr("Type"), tr("Direction"), tr("Its link in the design file"), tr("Setting today")]
    page.table([*header, tr("All day ({m})")], rows, text_columns=5)
    opening = [device for device in devices if any(device.settings[hour] != SHUT for hour in hours)]
    timed = [
        [name, *(_setting(device.settings[hour]) for hour in hours)]
        for name, device in named
        if device in opening and not _is_steady(device)
    ]
    if not opening:
        page.note(tr("They are shut {0}.", outcome.window))
        return
    if timed:
        page.hourly_table([tr("Setting ({m})")], hours, timed)
    notes = [tr("Settings are downstream pressures. Where there is a dash, the link works as it does today.")]
    if len(opening) < len(devices):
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


def _is_steady(device: Device) -> bool:
    return len(set(device.settings)) == 1


def _description(outcome: Outcome, device: Device) -> str:
    traits = [
        tr(device.kind),
        tr("existing") if device.in_ground or is_reset(outcome.network, device) else "",
        tr("flow-modulated") if device.opens_for_fire else "",
        tr("with bypass") if outcome.needs_bypass(device) else "",
    ]
    return ", ".join(filter(None, traits))


def _setting(setting: Setting) -> object:
    if isinstance(setting, Mode):
        return tr("shut") if setting is SHUT else "–"
    digits = 1 + (round(setting, 1) != round(setting, 2))  # the user's own may be finer than ours
    return Amount(setting, "m", digits)

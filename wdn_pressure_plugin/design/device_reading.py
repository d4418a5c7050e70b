"""Reading a devices layer, as we wrote it or as the user drew it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..common.clock import Window
from ..common.feedback import Feedback
from ..common.language import tr
from ..formats.cut_layer import cut_request, drawn_elsewhere, locate, place_columns
from ..formats.features import BadValueError, Feature, naming
from ..formats.fields import FORMAT, TYPE
from ..formats.front import ALTERNATIVE, CHOSEN, of_alternative
from ..formats.headings import DIAMETER, PRESSURE, hour_spellings
from ..formats.table import Field
from ..formats.user_tables import Column, standardised
from ..hydraulics.run import Run
from ..network.cuts import Cut
from ..network.model import Network
from .controller import ALWAYS_SHUT, FREE, IDLE, SHUT, Fixed, Hourly, OpensForFire, ShutByClock
from .device import CLOSURE, METER, OBSERVATION, PRV, SHUT_OFF, Device, plainest
from .device_fields import (
    AS_TODAY,
    CONTROL,
    DESIGN_BUSY_FACTOR,
    DESIGN_FIRE_FLOW,
    DESIGN_LEAKAGE,
    DESIGN_PRESSURE,
    DEVICE_ID,
    DEVICES_FORMAT,
    DIRECTION,
    EXISTING,
    FIRE_SETTING,
    FORWARD,
    FROM_HOUR,
    HOURLY,
    LOGGER,
    PROGRAMME,
    REVERSE,
    SETTING,
    SIZE,
    TO_HOUR,
    setting_today,
)
from .fitting import is_reset
from .programmes import PROGRAMMES, FixedOutlet, Programme, read_programme
from .valve_sizes import SIZES

_KINDS = {
    **{kind.lower().replace("-", " "): kind for kind in (PRV, SHUT_OFF, CLOSURE, METER, OBSERVATION)},
    "pressure reducing valve": PRV,
    "closed": CLOSURE,
    "closed valve": CLOSURE,
    "meter": METER,
}
_HIGHEST_SETTING = 2000.0  # m


_COLUMNS = (
    Column(TYPE.name, "devicetype valvetype kind tipo"),
    Column(DIRECTION.name, "sentido"),
    Column(SETTING.name, "setpoint pressuresetting outletpressure consigna", PRESSURE),
    Column(FROM_HOUR.name, "starthour start from desde"),
    Column(TO_HOUR.name, "endhour end to hasta"),
    Column(SIZE.name, "valvesize nominalsize dn", DIAMETER),
    Column(CONTROL.name, "controller"),
    Column(PROGRAMME.name, "program"),
    Column(LOGGER.name),
    Column(EXISTING.name),
    Column(FIRE_SETTING.name, "firesetting", PRESSURE),
    *(Column(field.name, hour_spellings(hour), PRESSURE) for hour, field in enumerate(HOURLY)),
)
_READ_ELSEWHERE = (
    DEVICE_ID,
    ALTERNATIVE,
    CHOSEN,
    DESIGN_PRESSURE,
    DESIGN_FIRE_FLOW,
    DESIGN_LEAKAGE,
    DESIGN_BUSY_FACTOR,
)


def device_rows(features: Sequence[Feature], feedback: Feedback) -> list[Feature]:
    """With our headings and units. A layer of ours has many fields that are only for show."""
    is_ours = any(FORMAT.name in feature.values for feature in features)
    passed_over = None if is_ours else [field.name for field in _READ_ELSEWHERE]
    return standardised(features, (*place_columns(features), *_COLUMNS), "DEVICES", feedback, passed_over=passed_over)


def read_devices(
    features: Sequence[Feature], baseline: Run, alternative: int | None, slot_hours: int, feedback: Feedback
) -> list[Device]:
    """The settings that are left empty are free, with one for each slot of so many hours."""
    network, features = baseline.network, of_alternative(features, alternative, tr("Device"), feedback)
    requests = [cut_request(feature, tr("Device")) for feature in features]
    cuts = locate(network, requests)
    for request, link in drawn_elsewhere(network, requests):
        feedback.warn(
            tr(
                "{0} was put in link {1}, as its field says, but is drawn at link {2}. To move a device, clear its "
                "'link', 'node' and 'direction'.",
                request.name,
                request.link,
                network.links.id[link],
            )
        )
    devices: dict[tuple[object, ...], tuple[Feature, Device]] = {}
    for feature, cut in zip(features, cuts):
        with naming(feature, tr("Device")):
            device = _device(feature, cut, baseline, slot_hours, feedback)
            # An existing PRV is one valve, whichever end the point is at. Zones run apart may both list it.
            at = None if network.links.kind[cut.link] == "PRV" else cut.node
            other, known = devices.setdefault((cut.link, at, device.forward, device.acts), (feature, device))
            if device.acts and repr(known) != repr(device):  # NaN equals nothing
                raise BadValueError(tr("feature {0} is a different device in the same place", other.number))
    return [device for _, device in devices.values()]


def _device(feature: Feature, cut: Cut, baseline: Run, slot_hours: int, feedback: Feedback) -> Device:
    network, links = baseline.network, baseline.network.links
    if (feature.value(FORMAT) or 0) > DEVICES_FORMAT:
        raise BadValueError(tr("it was written by a later version of WDN Pressure. Update the plugin"))
    name = feature.value(TYPE) or PRV
    kind = _KINDS.get(name.lower().replace("-", " ").replace("_", " "))
    if kind is None:
        raise BadValueError(
            tr("'type' must be {0}, {1}, {2}, {3} or {4}, not '{5}'", PRV, SHUT_OFF, CLOSURE, METER, OBSERVATION, name)
        )
    start, end = _hour(feature, FROM_HOUR), _hour(feature, TO_HOUR)
    if (start is None) != (end is None):
        raise BadValueError(tr("give both 'from_hour' and 'to_hour', or neither"))
    window = Window() if start is None or kind == CLOSURE else Window(start, end)
    in_ground = kind in (CLOSURE, METER) and bool(feature.value(EXISTING))
    device = Device(cut.link, cut.node, kind, controller=Fixed((IDLE,), window), in_ground=in_ground)
    if not device.acts:
        return device
    if links.is_pump[cut.link]:
        raise BadValueError(tr("link {0} is a pump, which cannot take a valve", links.id[cut.link]))
    if kind == CLOSURE:
        return replace(device, controller=ALWAYS_SHUT)
    if kind == SHUT_OFF:
        return plainest(replace(device, controller=ShutByClock(_settings(feature, device, network), window)))
    for field in (SETTING, *HOURLY):
        if feature.placeholder(field):
            raise BadValueError(
                tr(
                    "'{0}' is '{1}'. Give a pressure, or clear it to have one found",
                    field.name,
                    feature.placeholder(field),
                )
            )
    device = replace(device, forward=_direction(feature, cut, baseline, feedback))
    if device.forward and links.kind[cut.link] == "PRV":
        device = replace(device, node=int(links.end[cut.link]))
    size = None if is_reset(network, device) else feature.value(SIZE)
    if size is not None and not 10 <= size <= SIZES[-1]:
        raise BadValueError(tr("'size' must be a nominal size in mm, not {0:g}", size))
    device = replace(device, size=size)
    if feature.value(CONTROL) or feature.value(PROGRAMME):
        return replace(device, controller=_programme(feature, network))
    settings, in_fire = _settings(feature, device, network), feature.value(FIRE_SETTING)
    if in_fire is None:
        return replace(device, controller=Hourly(settings, window, slot_hours))
    if not 0 < in_fire < _HIGHEST_SETTING:
        raise BadValueError(tr("'fire_set' must be a pressure in m, not {0:g}", in_fire))
    return replace(device, controller=OpensForFire((*settings, in_fire), window, slot_hours))


def _hour(feature: Feature, field: Field) -> Any:
    """A number of hours, or a time such as 22:00."""
    clock = re.fullmatch(r"\s*(\d\d?):([0-5]\d)(?::00)?\s*", str(feature.values.get(field.name)))
    return int(clock[1]) + int(clock[2]) / 60 if clock else feature.value(field)


def _programme(feature: Feature, network: Network) -> Programme:
    name, logger, fixed = feature.value(CONTROL) or "", feature.value(LOGGER), feature.value(SETTING)
    kind = {own.replace("-", " "): kind for own, kind in PROGRAMMES.items()}.get(name.lower().replace("-", " "))
    if kind is None:
        raise BadValueError(tr("'control' must be one of {0}, not '{1}'", ", ".join(PROGRAMMES), name))
    filled = [
        f.name for f in (*HOURLY, FIRE_SETTING, *[SETTING] * (kind is not FixedOutlet)) if feature.value(f) is not None
    ]
    if filled:
        raise BadValueError(
            tr("it has both a controller and '{0}'. Clear that, or 'control' and 'programme'", filled[0])
        )
    junctions = np.flatnonzero((network.nodes.id == logger) & network.nodes.is_junction).tolist()
    if logger is not None and not junctions:
        raise BadValueError(tr("its logger is at '{0}', which is no junction of the network", logger))
    text = feature.value(PROGRAMME) if fixed is None else f"outlet={fixed}"
    return read_programme(kind, text, junctions[0] if junctions else None)


def designed_for(features: Sequence[Feature]) -> tuple[bool, float]:
    """Whether the devices are a scheme of real valves, and the busy factor of their other days, or zero."""
    is_scheme, busy_factor = False, 0.0
    for feature in features:
        with naming(feature, tr("Device")):
            is_scheme |= bool(feature.value(CONTROL))
            busy_factor = max(busy_factor, feature.value(DESIGN_BUSY_FACTOR) or 0)
    return is_scheme, busy_factor


def _direction(feature: Feature, cut: Cut, baseline: Run, feedback: Feedback) -> bool:
    text, links = feature.value(DIRECTION), baseline.network.links
    if text is not None and text.lower() not in (FORWARD, REVERSE):
        raise BadValueError(tr("'direction' must be {0} or {1}, not '{2}'", FORWARD, REVERSE, text))
    if text is not None or links.kind[cut.link] == "PRV":
        return text is None or text.lower() == FORWARD
    forward = bool(baseline.seconds @ baseline.flow[:, cut.link] >= 0)
    first, last = baseline.network.nodes.id[[links.start[cut.link], links.end[cut.link]]][:: 1 if forward else -1]
    feedback.warn(
        tr(
            "Device feature {0} has no direction. It was taken as a PRV in link {1} that passes water from {2} to "
            "{3}, as most flows today.",
            feature.number,
            links.id[cut.link],
            first,
            last,
        )
    )
    return forward


def _settings(feature: Feature, device: Device, network: Network) -> tuple[float, ...]:
    fixed, today = feature.value(SETTING), setting_today(network, device)
    settings = [IDLE] * 24
    for hour in device.window.hours():
        field = HOURLY[hour] if fixed is None else SETTING
        value = feature.value(field)
        if value is None and device.kind == PRV:
            settings[hour] = FREE
        elif value is None or value == SHUT:
            settings[hour] = SHUT
        elif device.kind != PRV and value != AS_TODAY:
            raise BadValueError(
                tr("'{0}' of a {1} must be 0 (shut) or -1 (open), not {2:g}", field.name, device.kind, value)
            )
        elif not (value == AS_TODAY or 0 < value < _HIGHEST_SETTING):
            raise BadValueError(
                tr("'{0}' must be a pressure in m, 0 (shut) or -1 (as today), not {1:g}", field.name, value)
            )
        elif value != AS_TODAY and not math.isclose(value, today, abs_tol=1e-6):
            settings[hour] = value
    outside = [
        f.name
        for hour, f in enumerate(HOURLY)
        if hour not in device.window.hours() and feature.value(f) not in (None, AS_TODAY)
    ]
    if outside:
        raise BadValueError(
            tr("'{0}' lies outside its window {1}. Clear it, or widen the window", outside[0], device.window)
        )
    return tuple(settings)

"""Reading a devices layer, as we wrote it or as the user drew it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..common import defaults
from ..common.clock import WHOLE_DAY, Window
from ..common.feedback import Feedback
from ..common.language import tr
from ..formats.cut_layer import cut_request, locate, place_columns
from ..formats.features import BadValueError, Feature, naming
from ..formats.fields import FORMAT, TYPE
from ..formats.front import ALTERNATIVE, CHOSEN, of_alternative
from ..formats.headings import DIAMETER, FLOW, PRESSURE, hour_spellings
from ..formats.table import Field
from ..formats.user_tables import Column, user_table
from ..hydraulics.run import Run
from ..network.cuts import Cut
from ..network.model import Network
from .controller import ALWAYS_SHUT, Fixed, ShutByClock
from .controller_reading import read_controller, read_pump_controller, read_settings, refuse_placeholders, sets_a_speed
from .device import BOOSTER, CLOSURE, DRIVE, METER, OBSERVATION, PRV, SHUT_OFF, Device, PumpDuty, plainest
from .device_edits import warn_of_idle_fields, where_drawn
from .device_fields import (
    CONTROL,
    DESIGN_BUSY_FACTOR,
    DESIGN_FIRE_FLOW,
    DESIGN_LEAKAGE,
    DESIGN_PRESSURE,
    DEVICE_ID,
    DEVICES_FORMAT,
    DIRECTION,
    DUTY_FLOW,
    DUTY_HEAD,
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
)
from .fitting import is_reset
from .own_prvs import goes_by_the_clock
from .programmes import HIGHEST_SETTING
from .pumps import booster_size, obstacle_to_driving
from .setting import IDLE
from .valve_sizes import SIZES

_OUR_KINDS = PRV, SHUT_OFF, CLOSURE, METER, OBSERVATION, DRIVE, BOOSTER
_KINDS = {
    **{kind.lower().replace("-", " "): kind for kind in _OUR_KINDS},
    "pressure reducing valve": PRV,
    "closed": CLOSURE,
    "closed valve": CLOSURE,
    "meter": METER,
    **dict.fromkeys(("drive", "vsd", "vfd", "variable speed drive"), DRIVE),
    "booster pump": BOOSTER,
}
_SMALLEST_SIZE = 10  # mm; a smaller one is in other units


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
    Column(DUTY_FLOW.name, "dutyflow ratedflow", FLOW),
    Column(DUTY_HEAD.name, "dutyhead ratedhead lift", PRESSURE),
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
    """With our headings and units, though a speed under 'setting (psi)' stays a speed.

    A layer of ours has many fields that are only for show.
    """
    is_ours = any(FORMAT.name in feature.values for feature in features)
    passed_over = None if is_ours else [field.name for field in _READ_ELSEWHERE]
    table = user_table(features, (*place_columns(features), *_COLUMNS), "DEVICES", feedback, passed_over=passed_over)
    rows = []
    for row, given in zip(table.rows, features):
        with naming(row, tr("Device")):
            is_speed = table.states_unit(SETTING.name) and _kind(row) in (DRIVE, BOOSTER) and sets_a_speed(row)
        unconverted = {SETTING.name: given.values.get(table.heading(SETTING.name))} if is_speed else {}
        rows.append(replace(row, values={**row.values, **unconverted}))
    return rows


def read_devices(
    features: Sequence[Feature], baseline: Run, alternative: int | None, slot_hours: int, feedback: Feedback
) -> list[Device]:
    """The settings that are left empty are free, with one for each slot of so many hours."""
    network = baseline.network
    features = of_alternative(features, alternative, tr("Device"), feedback)
    requests = [cut_request(feature, tr("Device")) for feature in features]
    locate(network, requests)  # which refuses an unknown link
    features = where_drawn(network, features, feedback)
    cuts = locate(network, [cut_request(feature, tr("Device")) for feature in features])
    by_place: dict[tuple[object, ...], tuple[Feature, Device]] = {}
    for feature, cut in zip(features, cuts):
        with naming(feature, tr("Device")):
            device = _device(feature, cut, baseline, slot_hours, feedback)
            # A closure, a drive or an existing PRV is one device, at either end. Zones run apart may both list it.
            end = None if network.links.kind[cut.link] == "PRV" or device.kind in (CLOSURE, DRIVE) else cut.node
            other, known = by_place.setdefault((cut.link, end, device.forward, device.acts), (feature, device))
            if device.acts and replace(known, node=device.node) != device:
                raise BadValueError(tr("feature {0} is a different device in the same place", other.number))
            if device.acts and other is not feature:
                feedback.warn(
                    tr("Device features {0} and {1} are the same device, and count once.", other.number, feature.number)
                )
            warn_of_idle_fields(feature, device, feedback)
    return [device for _, device in by_place.values()]


def designed_for(features: Sequence[Feature]) -> tuple[bool, float]:
    """Whether the devices are a scheme of real valves, and the busy factor of their other days, or zero."""
    is_scheme = False
    is_closures = True
    busy_factor = 0.0
    for feature in features:
        with naming(feature, tr("Device")):
            is_scheme |= bool(feature.value(CONTROL))
            is_closures &= _kind(feature) == CLOSURE
            busy_factor = max(busy_factor, feature.value(DESIGN_BUSY_FACTOR) or 0)
    if is_scheme:
        return True, busy_factor or defaults.BUSY_FACTOR
    return is_closures and busy_factor > 0, busy_factor


def _device(feature: Feature, cut: Cut, baseline: Run, slot_hours: int, feedback: Feedback) -> Device:
    network = baseline.network
    links = network.links
    if (feature.value(FORMAT) or 0) > DEVICES_FORMAT:
        raise BadValueError(tr("it was written by a later version of WDN Pressure. Update the plugin"))
    kind = _kind(feature)
    window = _window(feature, kind)
    in_ground = kind in (CLOSURE, METER) and bool(feature.value(EXISTING))
    device = Device(cut.link, cut.node, kind, controller=Fixed((IDLE,), window), in_ground=in_ground)
    if not device.acts:
        return device
    if kind == DRIVE:
        return _drive(feature, device, network)
    if kind == BOOSTER:
        return _booster(feature, replace(device, forward=_direction(feature, cut, baseline, feedback)), network)
    if links.is_pump[cut.link]:
        raise BadValueError(tr("link {0} is a pump, which cannot take a valve", links.id[cut.link]))
    if kind == CLOSURE:
        return replace(device, controller=ALWAYS_SHUT)
    if kind == SHUT_OFF:
        return plainest(replace(device, controller=ShutByClock(read_settings(feature, device, network), window)))
    refuse_placeholders(feature)
    device = replace(device, forward=_direction(feature, cut, baseline, feedback))
    if device.forward and links.kind[cut.link] == "PRV":
        device = replace(device, node=int(links.end[cut.link]))
    size = None if is_reset(network, device) else _size(feature)
    device = replace(device, size=size, controller=read_controller(feature, device, network, slot_hours))
    is_partly_idle = IDLE in device.settings and not device.is_idle
    if is_partly_idle and is_reset(network, device) and not goes_by_the_clock(network, cut.link):
        raise BadValueError(
            tr("PRV {0} does not go by the clock today, so it needs a setting for every hour", links.id[cut.link])
        )
    return device


def _drive(feature: Feature, drive: Device, network: Network) -> Device:
    links = network.links
    name = links.id[drive.link]
    if not links.is_pump[drive.link]:
        raise BadValueError(tr("link {0} is no pump. Give a pump's id in 'link', or make it a {1}", name, BOOSTER))
    if obstacle := obstacle_to_driving(network, drive.link):
        raise BadValueError(tr("the speed of pump {0} cannot be set: {1}", name, obstacle))
    drive = replace(drive, node=int(links.end[drive.link]))
    return replace(drive, controller=read_pump_controller(feature, drive, network))


def _booster(feature: Feature, booster: Device, network: Network) -> Device:
    if not network.links.is_pipe[booster.link]:
        raise BadValueError(tr("a booster goes in a pipe, and link {0} is none", network.links.id[booster.link]))
    flow, head = feature.value(DUTY_FLOW) or 0, feature.value(DUTY_HEAD) or 0
    if not (flow > 0 and 0 < head < HIGHEST_SETTING):
        raise BadValueError(tr("a booster needs its duty at full speed: 'duty_flow' in L/s and 'duty_head' in m"))
    booster = replace(booster, duty=PumpDuty(flow, head), size=_size(feature) or booster_size(flow))
    return replace(booster, controller=read_pump_controller(feature, booster, network))


def _size(feature: Feature) -> float | None:
    size: float | None = feature.value(SIZE)
    if size is not None and not _SMALLEST_SIZE <= size <= SIZES[-1]:
        raise BadValueError(tr("'size' must be a nominal size in mm, not {0:g}", size))
    return size


def _kind(feature: Feature) -> str:
    name = feature.value(TYPE) or PRV
    kind = _KINDS.get(name.lower().replace("-", " ").replace("_", " "))
    if kind is None:
        raise BadValueError(tr("'type' must be one of {0}, not '{1}'", ", ".join(_OUR_KINDS), name))
    return kind


def _window(feature: Feature, kind: str) -> Window:
    start = _hour(feature, FROM_HOUR)
    end = _hour(feature, TO_HOUR)
    if (start is None) != (end is None):
        raise BadValueError(tr("give both 'from_hour' and 'to_hour', or neither"))
    window = WHOLE_DAY if start is None else Window(start, end)
    if kind == CLOSURE and not window.whole_day:
        raise BadValueError(tr("a {0} stays shut all day. Clear its hours, or make it a {1}", CLOSURE, SHUT_OFF))
    return window


def _hour(feature: Feature, field: Field) -> Any:
    """A number of hours, or a time such as 22:00."""
    clock = re.fullmatch(r"\s*(\d\d?):([0-5]\d)(?::00)?\s*", str(feature.values.get(field.name)))
    return int(clock[1]) + int(clock[2]) / 60 if clock else feature.value(field)


def _direction(feature: Feature, cut: Cut, baseline: Run, feedback: Feedback) -> bool:
    """Whether a PRV or a booster faces forward."""
    links = baseline.network.links
    text = feature.value(DIRECTION)
    if text is not None:
        if text.lower() not in (FORWARD, REVERSE):
            raise BadValueError(tr("'direction' must be {0} or {1}, not '{2}'", FORWARD, REVERSE, text))
        return bool(text.lower() == FORWARD)
    if links.kind[cut.link] == "PRV":
        return True
    forward = bool(baseline.seconds @ baseline.flow[:, cut.link] >= 0)
    ends = baseline.network.nodes.id[[links.start[cut.link], links.end[cut.link]]]
    upstream, downstream = ends if forward else ends[::-1]
    feedback.warn(
        tr(
            "Device feature {0} has no direction. It was taken as a {4} in link {1} that passes water from {2} to "
            "{3}, as most flows today.",
            feature.number,
            links.id[cut.link],
            upstream,
            downstream,
            tr(_kind(feature)),
        )
    )
    return forward

"""Reading a device's settings or programme from its row of a devices layer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ..common.language import tr
from ..formats.features import BadValueError, Feature
from ..formats.table import Field
from ..network.model import Network
from .closed_loops import CriticalPoint, FlowCurve
from .controller import Controller, Hourly, OpensForFire
from .device import DRIVE, PRV, Device
from .device_fields import (
    AS_TODAY,
    CONTROL,
    FIRE_SETTING,
    HOURLY,
    LOGGER,
    PROGRAMME,
    SETTING,
    WRITTEN_SHUT,
    setting_today,
)
from .programme_text import PROGRAMMES, read_programme
from .programmes import HIGHEST_SETTING, FixedOutlet, FixedSpeed, Programme
from .pumps import FULL_SPEED, LEAST_SPEED, highest_speed, outlet_of
from .setting import FREE, IDLE, SHUT, Setting

_VALVE_PROGRAMMES = [kind for kind in PROGRAMMES.values() if kind is not FixedSpeed]
_PUMP_PROGRAMMES: list[type[Programme]] = [FixedSpeed, FixedOutlet, FlowCurve, CriticalPoint]
_MOST_RELATIVE_SPEED = 2.0  # a speed up to this is EPANET's multiple of full speed, and a greater one is in %


def refuse_placeholders(feature: Feature) -> None:
    """A text such as 'n/a' must not pass for an empty setting, which asks for one to be found."""
    for field in (SETTING, *HOURLY):
        if text := feature.placeholder(field):
            raise BadValueError(tr("'{0}' is '{1}'. Give a pressure, or clear it to have one found", field.name, text))


def read_controller(feature: Feature, prv: Device, network: Network, slot_hours: int) -> Controller:
    """The settings that are left empty are free, with one for each slot of so many hours."""
    if feature.value(CONTROL) or feature.value(PROGRAMME):
        if not prv.window.whole_day:
            raise BadValueError(
                tr("a controller works all day. Clear 'from_hour' and 'to_hour', or give a two-point programme")
            )
        return _programme(feature, _kind(feature, _VALVE_PROGRAMMES), network)
    settings = read_settings(feature, prv, network)
    in_fire = feature.value(FIRE_SETTING)
    if in_fire is None:
        return Hourly(settings, prv.window, slot_hours)
    if not 0 < in_fire < HIGHEST_SETTING:
        raise BadValueError(tr("'fire_set' must be a pressure in m, not {0:g}", in_fire))
    return OpensForFire((*settings, in_fire), prv.window, slot_hours)


def sets_a_speed(feature: Feature) -> bool:
    """Whether a pump's 'setting' is one. Under a fixed outlet it is a pressure."""
    return _plain(feature.value(CONTROL) or "") != _plain(FixedOutlet.name)


def read_pump_controller(feature: Feature, pump: Device, network: Network) -> Programme:
    """With no 'control' it has a fixed speed. A fixed outlet is a critical point at the first junction behind it."""
    name = network.links.id[pump.link]
    if not pump.window.whole_day or any(feature.value(field) is not None for field in HOURLY):
        raise BadValueError(tr("pump {0} cannot go by the clock. Clear its hours and its hourly settings", name))
    if text := feature.placeholder(SETTING):
        raise BadValueError(tr("'setting' is '{0}'. Give a speed, or clear it to have one found", text))
    if (setting := feature.value(SETTING)) is not None and not 0 < setting < HIGHEST_SETTING:
        raise BadValueError(tr("the 'setting' of pump {0} must be above 0, as in 80 for 80% speed", name))
    kind = _kind(feature, _PUMP_PROGRAMMES) if feature.value(CONTROL) else FixedSpeed
    programme = _programme(feature, kind, network)
    if kind is FixedOutlet:
        most = max(FULL_SPEED, highest_speed(network, pump.link)) if pump.kind == DRIVE else FULL_SPEED
        numbers = programme.numbers if FREE in programme.numbers else (*programme.numbers, LEAST_SPEED, most)
        return CriticalPoint(numbers, logger=outlet_of(network, pump))
    if FREE in programme.numbers:
        return programme
    first_speed = int(kind is CriticalPoint)  # which has its target before
    speeds = map(_in_percent, programme.pressures[first_speed:])
    return replace(programme, numbers=(*programme.pressures[:first_speed], *speeds))


def _in_percent(speed: float) -> float:
    return round(FULL_SPEED * speed, 6) if speed <= _MOST_RELATIVE_SPEED else speed


def read_settings(feature: Feature, device: Device, network: Network) -> tuple[Setting, ...]:
    """For each clock hour."""
    has_one_setting = feature.value(SETTING) is not None
    settings: list[Setting] = [IDLE] * 24
    for hour in device.window.hours():
        settings[hour] = _setting(feature, SETTING if has_one_setting else HOURLY[hour], device, network)
    for hour, field in enumerate(HOURLY):
        if hour not in device.window.hours() and feature.value(field) not in (None, AS_TODAY):
            raise BadValueError(
                tr("'{0}' lies outside its window {1}. Clear it, or widen the window", field.name, device.window)
            )
    return tuple(settings)


def _setting(feature: Feature, field: Field, device: Device, network: Network) -> Setting:
    value = feature.value(field)
    if value is None:
        return FREE if device.kind == PRV else SHUT
    if value == WRITTEN_SHUT:
        return SHUT
    if value == AS_TODAY:
        return IDLE
    if device.kind != PRV:
        raise BadValueError(
            tr("'{0}' of a {1} must be 0 (shut) or -1 (open), not {2:g}", field.name, device.kind, value)
        )
    if not 0 < value < HIGHEST_SETTING:
        raise BadValueError(
            tr("'{0}' must be a pressure in m, 0 (shut) or -1 (as today), not {1:g}", field.name, value)
        )
    if math.isclose(value, setting_today(network, device), abs_tol=1e-6):
        return IDLE
    return float(value)


def _plain(name: str) -> str:
    return name.lower().replace("-", " ")


def _kind(feature: Feature, allowed: Sequence[type[Programme]]) -> type[Programme]:
    name = feature.value(CONTROL) or ""
    for kind in allowed:
        if _plain(kind.name) == _plain(name):
            return kind
    raise BadValueError(tr("'control' must be one of {0}, not '{1}'", ", ".join(kind.name for kind in allowed), name))


def _programme(feature: Feature, kind: type[Programme], network: Network) -> Programme:
    rival_fields = [*HOURLY, FIRE_SETTING]
    if not issubclass(kind, FixedOutlet):
        rival_fields.append(SETTING)
    for field in rival_fields:
        if feature.value(field) is not None:
            raise BadValueError(
                tr("it has both a controller and '{0}'. Clear that, or 'control' and 'programme'", field.name)
            )
    logger = _logger(feature, network)
    if logger is not None and kind is not CriticalPoint:
        raise BadValueError(
            tr("a '{0}' has no logger. Clear 'logger', or make 'control' '{1}'", kind.name, CriticalPoint.name)
        )
    setting = feature.value(SETTING)
    entry = "speed" if kind is FixedSpeed else "outlet"
    text = feature.value(PROGRAMME) if setting is None else f"{entry}={setting}"
    return read_programme(kind, text, logger)


def _logger(feature: Feature, network: Network) -> int | None:
    name = feature.value(LOGGER)
    if name is None:
        return None
    node = network.nodes.index.get(name)
    if node is None or not network.nodes.is_junction[node]:
        raise BadValueError(tr("its logger is at '{0}', which is no junction of the network", name))
    return node

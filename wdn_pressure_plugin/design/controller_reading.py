"""Reading a device's settings or programme from its row of a devices layer."""

from __future__ import annotations

import math

from ..common.language import tr
from ..formats.features import BadValueError, Feature
from ..formats.table import Field
from ..network.model import Network
from .closed_loops import CriticalPoint
from .controller import Controller, Hourly, OpensForFire
from .device import PRV, Device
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
from .programmes import HIGHEST_SETTING, FixedOutlet, Programme
from .setting import FREE, IDLE, SHUT, Setting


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
        return _programme(feature, network)
    settings = read_settings(feature, prv, network)
    in_fire = feature.value(FIRE_SETTING)
    if in_fire is None:
        return Hourly(settings, prv.window, slot_hours)
    if not 0 < in_fire < HIGHEST_SETTING:
        raise BadValueError(tr("'fire_set' must be a pressure in m, not {0:g}", in_fire))
    return OpensForFire((*settings, in_fire), prv.window, slot_hours)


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


def _programme(feature: Feature, network: Network) -> Programme:
    name = feature.value(CONTROL) or ""
    kinds = {own.replace("-", " "): kind for own, kind in PROGRAMMES.items()}
    kind = kinds.get(name.lower().replace("-", " "))
    if kind is None:
        raise BadValueError(tr("'control' must be one of {0}, not '{1}'", ", ".join(PROGRAMMES), name))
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
    outlet = feature.value(SETTING)
    text = feature.value(PROGRAMME) if outlet is None else f"outlet={outlet}"
    return read_programme(kind, text, logger)


def _logger(feature: Feature, network: Network) -> int | None:
    name = feature.value(LOGGER)
    if name is None:
        return None
    node = network.nodes.index.get(name)
    if node is None or not network.nodes.is_junction[node]:
        raise BadValueError(tr("its logger is at '{0}', which is no junction of the network", name))
    return node

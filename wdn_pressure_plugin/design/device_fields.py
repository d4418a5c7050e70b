"""The fields of the devices layer."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.language import tr
from ..formats.table import Field
from ..network.model import ACTIVE, Network
from .device import DRIVE, Device
from .fitting import is_reset
from .own_prvs import programme_today
from .programme_text import programme_text
from .pumps import speed_today

DIRECTION = Field("direction", str, tr("A PRV's or booster's direction along its link"))
FORWARD = "forward"
REVERSE = "reverse"
EXISTING = Field("existing", bool, tr("In the ground today"))
FROM_HOUR = Field("from_hour", float, tr("Window start"), tr("clock hour"))
TO_HOUR = Field("to_hour", float, tr("Window end"), tr("clock hour"))
SETTING = Field("setting", float, tr("Your own setting for every hour"), tr("m; a pump's speed in %"))
FIRE_SETTING = Field("fire_set", float, tr("A flow-modulated PRV's setting in a fire"), "m")
HOURLY = tuple(
    Field(f"h{hour:02d}", float, tr("Setting at {0:02d}:00", hour), tr("m; 0 shut, -1 as today")) for hour in range(24)
)
# How a layer holds the settings that are no pressure. An empty one asks for a setting to be found.
WRITTEN_SHUT = 0.0
AS_TODAY = -1.0


def setting_today(network: Network, device: Device) -> float:
    """Of an existing PRV with one fixed setting."""
    regulates = is_reset(network, device) and network.links.status[device.link] == ACTIVE
    regulates = regulates and not network.controlled[device.link]
    return float(network.links.setting[device.link]) if regulates else AS_TODAY


DEVICES_FORMAT = 2  # format 1 lacks the fields below
DESIGN_PRESSURE = Field("service_p", float, tr("Designed for a service pressure of"), "m")
DESIGN_FIRE_FLOW = Field("fire_flow", float, tr("Designed for a fire flow of"), tr("L/s; 0 is none"))
DESIGN_LEAKAGE = Field("leak_share", float, tr("Designed for an assumed leakage of"), tr("%; 0 is the model's own"))

DESIGN_BUSY_FACTOR = Field("busy", float, tr("Designed for a busy day of"), tr("times the demand; 0 is no other day"))
DEVICE_ID = Field("device_id", str, tr("Device"))
SIZE = Field("size", float, tr("A new PRV's or booster's nominal size"), "mm")
CONTROL = Field("control", str, tr("Kind of controller"))
PROGRAMME = Field("programme", str, tr("Its programme"))
LOGGER = Field("logger", str, tr("The junction of a critical-point controller's logger"))
TODAY = Field("today", str, tr("An existing PRV's or pump's programme today"), tr("m; a pump's speed in %"))
DUTY_FLOW = Field("duty_flow", float, tr("A booster's flow at full speed"), "L/s")
DUTY_HEAD = Field("duty_head", float, tr("A booster's head at that flow"), "m")
CURRENCY = Field("currency", str, tr("Currency"))
DOWNSTREAM = Field("downstream", str, tr("The first junction behind it"))


def duty_columns(devices: Sequence[Device]) -> dict[Field, list[float]]:
    return {
        DUTY_FLOW: [device.duty.flow if device.duty else math.nan for device in devices],
        DUTY_HEAD: [device.duty.head if device.duty else math.nan for device in devices],
    }


def today_text(network: Network, device: Device) -> str:
    if device.kind == DRIVE:
        today = speed_today(network, device.link)
        return programme_text(today) if today else f"pattern={network.links.pattern[device.link]}"
    return programme_text(programme_today(network, device.link)) if is_reset(network, device) else ""

"""A device's setting: a PRV's outlet pressure in m, or one of the modes that are no pressure."""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import Enum
from typing import Union

import numpy as np


class Mode(Enum):
    SHUT = "shut"
    IDLE = "idle"  # the link works as it does today
    FREE = "free"  # still to be found


SHUT = Mode.SHUT
IDLE = Mode.IDLE
FREE = Mode.FREE
Setting = Union[float, Mode]


def regulates(setting: Setting) -> bool:
    """Whether the setting is a pressure."""
    return not isinstance(setting, Mode)


def pressures_among(settings: Iterable[Setting]) -> list[float]:
    return [setting for setting in settings if not isinstance(setting, Mode)]


def outlet_pressure(setting: Setting) -> float:
    """The most that the valve lets its outlet have, in m: nothing if it is shut, and any if it does not regulate."""
    if setting is SHUT:
        return 0.0
    return math.inf if isinstance(setting, Mode) else setting


def highest(settings: Iterable[Setting]) -> Setting:
    return max(settings, key=outlet_pressure)


def dialled(setting: Setting) -> Setting:
    """To the nearest decimetre, which a pilot can be set to. The 5 cm that this may take are half the rule's slack."""
    if isinstance(setting, Mode):
        return setting
    return max(float(np.round(setting, 1)), 0.1)

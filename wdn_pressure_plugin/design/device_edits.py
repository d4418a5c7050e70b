"""What the user's edits to a devices layer mean, where its fields and points disagree."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..formats.cut_layer import LINK, NODE, cut_request, drawn_elsewhere
from ..formats.features import Feature, is_empty
from ..formats.table import Field
from ..network.model import Network
from .device import BOOSTER, CLOSURE, DRIVE, PRV, Device
from .device_fields import (
    CONTROL,
    DEVICE_ID,
    DIRECTION,
    DUTY_FLOW,
    DUTY_HEAD,
    EXISTING,
    FIRE_SETTING,
    HOURLY,
    LOGGER,
    PROGRAMME,
    SETTING,
    SIZE,
)

_MOST_MOVED_AT_ONCE = 3  # if more devices than this are all off their links, the layer is in other coordinates


def where_drawn(network: Network, features: Sequence[Feature], feedback: Feedback) -> list[Feature]:
    """Where a device's point and its 'link' disagree, the one that was edited wins.

    A device's id names the link that it was written with, so it shows which that is.
    """
    requests = [cut_request(feature, tr("Device")) for feature in features]
    elsewhere = dict(drawn_elsewhere(network, requests))
    is_another_map = len(elsewhere) == len(requests) > _MOST_MOVED_AT_ONCE
    placed = []
    for feature, request in zip(features, requests):
        drawn_at = network.links.id[elsewhere[request]] if request in elsewhere else None
        keeps_its_link = re.fullmatch(rf"[A-Z]+-{re.escape(request.link)}(-.+)?", feature.value(DEVICE_ID) or "")
        if drawn_at is None:
            placed.append(feature)
        elif keeps_its_link and not is_another_map:
            feedback.warn(
                tr(
                    "{0} was moved from link {1} to link {2}, on which it now lies.",
                    request.name,
                    request.link,
                    drawn_at,
                )
            )
            of_the_old_place = dict.fromkeys(field.name for field in (LINK, NODE, DIRECTION, EXISTING))
            placed.append(replace(feature, values={**feature.values, **of_the_old_place}))
        else:
            feedback.warn(
                tr(
                    "{0} was put in link {1}, as its field says, but is drawn at link {2}. To move a device, clear its "
                    "'link', 'node' and 'direction'.",
                    request.name,
                    request.link,
                    drawn_at,
                )
            )
            placed.append(feature)
    return placed


def _filled(feature: Feature, fields: Sequence[Field]) -> list[str]:
    return [field.name for field in fields if not is_empty(feature.values.get(field.name))]


def warn_of_idle_fields(feature: Feature, device: Device, feedback: Feedback) -> None:
    """Of those that are filled in, but that this device has no use for."""
    has_a_setting = (device.kind == PRV or device.is_pump) and feature.value(SETTING) is not None
    if device.kind != PRV and not device.is_pump:
        idle = [SIZE, CONTROL, PROGRAMME, LOGGER, FIRE_SETTING]
    elif not feature.value(CONTROL):
        idle = [LOGGER]
    else:
        idle = []
    if device.kind == DRIVE:
        idle.append(SIZE)
    if device.kind != BOOSTER:
        idle += [DUTY_FLOW, DUTY_HEAD]
    filled = _filled(feature, idle)
    if device.kind == CLOSURE and feature.value(SETTING):
        filled.append(SETTING.name)
    if has_a_setting and (beaten := _filled(feature, [PROGRAMME, *HOURLY])):
        feedback.warn(
            tr("Device feature {0} has a 'setting', which wins over its {1}.", feature.number, listing(beaten))
        )
    if filled:
        feedback.warn(
            tr("Device feature {0} has no use for its {1}, which was ignored.", feature.number, listing(filled))
        )

"""A design as a layer of devices."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.service import ServiceRule
from ..design.device import BOOSTER, DRIVE, OBSERVATION, PRV, Device, device_ids
from ..design.device_fields import (
    CONTROL,
    CURRENCY,
    DESIGN_BUSY_FACTOR,
    DESIGN_FIRE_FLOW,
    DESIGN_LEAKAGE,
    DESIGN_PRESSURE,
    DEVICE_ID,
    DEVICES_FORMAT,
    DIRECTION,
    DOWNSTREAM,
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
    TODAY,
    WRITTEN_SHUT,
    duty_columns,
    setting_today,
    today_text,
)
from ..design.fitting import is_reset
from ..design.programme_text import logger_id, programme_text
from ..design.programmes import Programme
from ..design.pumps import has_a_drive
from ..design.setting import SHUT, Mode, outlet_pressure, pressures_among
from ..economics.cost_model import CostModel
from ..formats.cut_layer import LINK, NODE
from ..formats.features import Feature, naming
from ..formats.fields import FORMAT, TYPE
from ..formats.front import COST
from ..formats.table import POINT, Field, Table, point_shapes
from ..network.cuts import DRAWN_AT
from ..network.geometry import point_near_end
from ..network.model import Network
from ..planning.outcome.outcome import Outcome, has_direction
from ..planning.outcome.zone_works import zones_needing


def device_table(outcome: Outcome, costs: CostModel) -> Table:
    network = outcome.network
    devices = outcome.replay.design.devices
    links = [device.link for device in devices]
    places = [point_near_end(network, device.link, device.node, DRAWN_AT) for device in devices]
    outward = [
        (device.forward or not has_direction(device)) == (network.links.start[device.link] == device.node)
        for device in devices
    ]
    settings = [_written_settings(network, device) for device in devices]
    controllers = [device.controller for device in devices]
    needing = zones_needing(outcome)
    columns = {
        DEVICE_ID: device_ids(network, devices),
        LINK: network.links.id[links],
        NODE: network.nodes.id[[device.node for device in devices]],
        TYPE: [device.kind for device in devices],
        DIRECTION: [(FORWARD if d.forward else REVERSE) if d.kind in (PRV, BOOSTER) else "" for d in devices],
        EXISTING: [_is_there_today(network, device) for device in devices],
        Field("bypass", bool, tr("Needs a bypass for reverse flow")): list(map(outcome.needs_bypass, devices)),
        Field("diameter", float, tr("Diameter"), "mm"): network.links.diameter[links],
        Field("inp_link", str, tr("Its link in the design file")): list(map(outcome.valve_id, devices)),
        Field("label", str, tr("Settings in short")): list(map(_setting_range, devices)),
        Field("bearing", float, tr("Bearing"), "°"): [
            (b + (0 if out else 180)) % 360 for (_, b), out in zip(places, outward)
        ],
        FROM_HOUR: [device.window.start for device in devices],
        TO_HOUR: [device.window.end for device in devices],
        FIRE_SETTING: [outlet_pressure(each.fire_setting) if each.opens_for_fire else math.nan for each in devices],
        SETTING: [math.nan] * len(devices),
        **{field: [own[hour] for own in settings] for hour, field in enumerate(HOURLY)},
        SIZE: [device.size or math.nan for device in devices],
        CONTROL: [each.name if isinstance(each, Programme) else "" for each in controllers],
        PROGRAMME: list(map(programme_text, controllers)),
        LOGGER: [logger_id(network, each) for each in controllers],
        DOWNSTREAM: network.nodes.id[list(map(outcome.downstream, devices))],
        COST: list(map(costs.price, devices)),
        CURRENCY: [costs.currency] * len(devices),
        DESIGN_BUSY_FACTOR: [outcome.replay.rule.busy_factor] * len(devices),
        **{field: [value] * len(devices) for field, value in _basis(outcome.replay.rule).items()},
        TODAY: [today_text(network, device) for device in devices],
        Field("zones", str, tr("The zones that need it")): [
            ", ".join(map(str, sorted(needing.get(device, ())))) for device in devices
        ],
        **duty_columns(devices),
        FORMAT: [DEVICES_FORMAT] * len(devices),
    }
    return Table(POINT, point_shapes(point for point, _ in places), columns, network.crs)


def _is_there_today(network: Network, device: Device) -> bool:
    if device.kind == DRIVE:
        return has_a_drive(network, device.link)
    if device.kind == OBSERVATION:
        return bool(network.links.kind[device.link] == "PRV")
    return device.in_ground or is_reset(network, device)


def _written_settings(network: Network, device: Device) -> list[float]:
    if isinstance(device.controller, Programme):  # its programme is the one place to edit
        return [math.nan] * 24
    inside = device.window.hours() if device.acts else []
    today = setting_today(network, device)
    written = [math.nan] * 24
    for hour in inside:
        setting = device.settings[hour]
        written[hour] = WRITTEN_SHUT if setting is SHUT else today if isinstance(setting, Mode) else setting
    return written


def _setting_range(device: Device) -> str:
    held = pressures_among(device.settings)
    if not held:
        return tr("shut") if SHUT in device.settings else ""
    return "–".join(dict.fromkeys([f"{min(held):.1f}", f"{max(held):.1f}"])) + ("%" if device.is_pump else " m")


def _basis(rule: ServiceRule) -> dict[Field, float]:
    return {
        DESIGN_PRESSURE: rule.pressure.service_pressure,
        DESIGN_FIRE_FLOW: rule.fire_flow,
        DESIGN_LEAKAGE: rule.assumed_leakage,
    }


def warn_of_another_basis(features: Sequence[Feature], rule: ServiceRule, feedback: Feedback) -> None:
    """Where the devices were designed for other values than they are now checked with."""

    def described(field: Field, value: float) -> str:
        if field == DESIGN_PRESSURE:
            return tr("a service pressure of {0:g m}", value)
        if field == DESIGN_FIRE_FLOW:
            return tr("a fire flow of {0:g L/s}", value) if value else tr("no fire flow")
        return tr("an assumed leakage of {0:g}%", value) if value else tr("the model's own leakage")

    for feature in features:
        for field, own in _basis(rule).items():
            with naming(feature, tr("Device")):
                stored = feature.value(field)
            if stored is not None and not math.isclose(stored, own, abs_tol=1e-3):
                texts = described(field, stored), described(field, own)
                feedback.warn(tr("The devices were designed for {0}, but this check uses {1}.", *texts))

"""The sites of a design in words: their itemised cost, and what a contractor needs at each."""

from __future__ import annotations

from dataclasses import replace

from ..common.clock import clock_text
from ..common.display import figure, with_unit
from ..common.language import term, tr
from ..common.text import counted, listing
from ..common.units import shows_us_units
from ..design.closed_loops import CriticalPoint, FlowCurve
from ..design.device import BOOSTER, CLOSURE, DRIVE, Device
from ..design.fitting import is_reset
from ..design.own_prvs import programme_today
from ..design.programmes import FIXED_OUTLET, Programme
from ..design.pumps import highest_speed, holds_its_outlet, speed_today
from ..design.setting import SHUT, Mode, Setting
from ..network.model import Network
from ..network.prv_controls import WIDE_OPEN
from ..planning.outcome.outcome import has_direction
from ..planning.outcome.works import Work
from .description import Dossier
from .page import Page, in_currency
from .surges import surge_text

_MOST_TO_FIND_OPEN = 30  # links that fit on a sheet


def add_itemised_cost(page: Page, dossier: Dossier) -> None:
    if not dossier.works:
        return
    network = dossier.outcome.network
    currency = dossier.costs.currency
    rows: list[list[object]] = [
        [
            work.id,
            work.zone,
            work.task,
            tr("{0}, at {1}", network.links.id[work.device.link], network.nodes.id[work.device.node]),
            items_text(work, dossier) if len(work.items) > 1 else ", ".join(map(tr, work.items)),
            size_text(work, dossier),
            figure(work.cost, _digits(dossier)),
        ]
        for work in dossier.works
    ]
    page.heading(tr("Itemised cost"))
    header = [tr("Device"), tr("Zone"), tr("Work"), tr("Link, at node"), tr("To pay for"), tr("Size")]
    header.append(in_currency(tr("Cost"), currency))
    total = [tr("Capital"), "", "", "", "", "", figure(dossier.worth.capital, _digits(dossier))]
    page.table(header, [*rows, total], text_columns=5, summed=True)


def _digits(dossier: Dossier) -> int:
    """Whole amounts where those still add up."""
    return 2 * any(abs(work.cost - round(work.cost)) > 0.004 for work in dossier.works)


def items_text(work: Work, dossier: Dossier) -> str:
    return "; ".join(f"{tr(item)} {dossier.money(price)}" for item, price in work.items.items())


def size_text(work: Work, dossier: Dossier) -> str:
    """A device that was not sized has its pipe's bore."""
    size = work.device.size or float(dossier.costs.diameters[work.device.link])
    return _diameter(size) if shows_us_units() or not work.device.size else f"DN {size:g}"


def _diameter(millimetres: float) -> str:
    return with_unit(millimetres, "mm", 0)


def _pressure(setting: float) -> str:
    """A setting that the user gave may be finer than ours."""
    if setting == WIDE_OPEN:
        return tr("open")
    return with_unit(setting, "m", 1 if shows_us_units() or round(setting, 1) == round(setting, 2) else 2)


def dial_text(device: Device, setting: float) -> str:
    """A PRV's outlet pressure, or a pump's speed."""
    return tr("{0:g}% speed", round(setting, 2)) if device.is_pump else _pressure(setting)


def duty_text(device: Device) -> str:
    """What a booster is ordered by; empty for any other device."""
    duty = device.duty
    return tr("{0} at {1}", with_unit(duty.flow, "L/s", 2), with_unit(duty.head, "m")) if duty else ""


def controller_name(device: Device, network: Network) -> str:
    own = device.controller
    if holds_its_outlet(network, device):
        return tr(FIXED_OUTLET)
    return tr(own.name if isinstance(own, Programme) else own.equipment or FIXED_OUTLET)


def programme_lines(device: Device, network: Network) -> list[str]:
    """What is dialled or typed in."""
    own = device.controller
    if isinstance(own, CriticalPoint):
        target, least, most = own.pressures
        span = tr("outlet from {0} to {1}", _pressure(least), _pressure(most))
        if device.is_pump:
            span = tr("speed from {0:g}% to {1:g}%", round(least, 2), round(most, 2))
        return [tr("hold {0} at junction {1}", _pressure(target), network.nodes.id[own.logger]), span]
    if isinstance(own, FlowCurve):
        points = zip(own.flows, own.pressures)
        return [tr("{0} at {1}", dial_text(device, setting), with_unit(flow, "L/s", 2)) for flow, setting in points]

    def state(setting: Setting) -> str:
        if isinstance(setting, Mode):
            return tr("shut") if setting is SHUT else tr("as today")
        return dial_text(device, setting)

    if not device.acts:
        return []
    lines = [f"{clock_text(clock)} {state(setting)}" for clock, setting in own.changes()]
    if not lines:
        lines.append(tr("{0} all day", state(own.setting_at(0))))
    if device.opens_for_fire:
        lines.append(tr("in a fire {0}", state(device.fire_setting)))
    return lines


def todays_lines(device: Device, network: Network) -> list[str]:
    """What an existing PRV or pump is set to today; nothing for any other device."""
    if device.kind == DRIVE:
        if today := speed_today(network, device.link):
            return programme_lines(replace(device, controller=today), network)
        return [tr("by its pattern, up to {0}", dial_text(device, highest_speed(network, device.link)))]
    if not is_reset(network, device):
        return []
    return programme_lines(replace(device, controller=programme_today(network, device.link)), network)


def site_details(work: Work, dossier: Dossier, *, with_costs: bool) -> list[tuple[str, str]]:
    """The rows of its sheet, but for its coordinates."""
    outcome = dossier.outcome
    device = work.device
    network = dossier.outcome.network
    is_directed = has_direction(device)
    own = device.controller
    review = dossier.description.review
    prv = next((site.prv for site in review.sites if site.device == device), None) if review else None
    pipe = _diameter(float(dossier.costs.diameters[device.link]))
    cost = dossier.money(work.cost) + (f" ({items_text(work, dossier)})" if len(work.items) > 1 else "")
    sides = term("inlet {0}; outlet {1}") if is_directed else term("high side {0}; low side {1}")
    link = network.links.id[device.link]
    place = tr("{0}, {1}, at its end {2}", link, pipe, network.nodes.id[device.node])
    rows = {
        **({tr("Pump"): link} if device.kind == DRIVE else {tr("Pipe"): place}),
        tr("Direction"): tr("from {0} to {1}", *outcome.ends(device)) * is_directed,
        tr("Size"): size_text(work, dossier) if device.size else "",
        tr("Duty at full speed"): duty_text(device),
        tr("Bypass"): tr("With a check valve, in the pipe's own bore. It feeds the customers when the power is off.")
        * (device.kind == BOOSTER),
        tr("Flow today") if device.kind == CLOSURE else tr("Flow"): with_unit(work.flow, "L/s"),
        tr("Pressures"): tr(sides, with_unit(work.inlet, "m"), with_unit(work.outlet, "m")),
        tr("Controller"): controller_name(device, network) * is_directed,
        tr("Programme"): "" if device.kind == CLOSURE else "; ".join(programme_lines(device, network)),
        tr("Programme today"): "; ".join(todays_lines(device, network)),
        tr("Loses its signal"): tr("go to {0}", dial_text(device, own.fallback))
        if isinstance(own, Programme) and own.equipment
        else "",
        tr("Notes"): prv.notes if prv else tr("needs a bypass for reverse flow") * outcome.needs_bypass(device),
        tr("Critical point"): tr(
            "junction {0}; expect no less than {1}",
            network.nodes.id[work.critical_node],
            with_unit(work.critical_pressure, "m"),
        )
        * (work.critical_node >= 0 and device.kind != CLOSURE),
        tr("Cost"): cost if with_costs else "",
        **_closure_rows(work, dossier),
        tr("Surge"): surge_text(work, dossier),
        tr("Commissioning"): _stage_text(work, dossier),
    }
    return [(name, text) for name, text in rows.items() if text]


def _closure_rows(work: Work, dossier: Dossier) -> dict[str, str]:
    check = dossier.closure_checks.get(work.device)
    if check is None:
        return {}
    network = dossier.outcome.network
    to_find_open = tr("None: every junction keeps a second way.")
    if check.must_be_open:
        to_find_open = tr(
            "Every valve in {0}. With one of them shut, closing this one cuts off up to {1}.",
            listing(network.links.id[list(check.must_be_open)], _MOST_TO_FIND_OPEN),
            counted(check.at_stake, "junction"),
        )
    readings = "; ".join(
        tr("{0}, from {1} to {2}", network.nodes.id[node], with_unit(before, "m"), with_unit(after, "m"))
        for node, before, after in check.readings
    )
    trial = tr(
        "At {0}, with no PRV lowered yet, expect: {1}. If one falls much further, open it and look for a shut valve.",
        clock_text(check.clock),
        readings,
    )
    return {tr("Must be found open"): to_find_open, tr("Trial shut"): trial if readings else ""}


def _stage_text(work: Work, dossier: Dossier) -> str:
    place = work.device.link, work.device.kind
    stages = []
    for number, stage in enumerate(dossier.commissioning.stages, 1):
        if any((device.link, device.kind) == place for device in (*stage.shut, *stage.lowered)):
            stages.append(number)
    if not stages:
        return tr("Fit it in stage 0, and check its reading against the flow above.")
    if work.device.stands_by:
        return tr("Stage {0}. Open it briefly now and then, to keep it free and its water fresh.", stages[0])
    if len(stages) > 1:
        return tr("Lower it in stages {0} to {1}.", stages[0], stages[-1])
    return tr("Stage {0}", stages[0])

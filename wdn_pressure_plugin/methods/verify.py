"""The check of a design that the user gives. It is replayed as it is, and never repaired or dropped."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from ..common.clock import Window, clock_text
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.fire import FIRE_LOST
from ..criteria.other_days import ON_ANOTHER_DAY
from ..criteria.pressure import LOW_PRESSURE, SHORT_FOR_LONGER
from ..criteria.pump_duty import DRY_WITHOUT_POWER, OFF_ITS_CURVE, pump_criteria
from ..criteria.real_valves import OVERSIZED, UNBUILDABLE, ValveDuty
from ..criteria.running import DISCONNECTED, NOT_CONVERGING, NOT_SHUT
from ..criteria.shared_zones import ControllersAgree
from ..criteria.tanks import DRAINED, RESERVE_LOST
from ..design.controller import Hourly
from ..design.device import CLOSURE, DRIVE, PRV, Design, Device, by_the_hour, plainest
from ..design.fitting import is_new_prv, is_reset
from ..design.programmes import FixedOutlet, Programme, Timetable
from ..design.setting import FREE
from ..design.valve_sizes import size_for_flows
from ..network.cuts import Cut
from ..network.installed import always_closed
from ..network.model import Network
from ..network.topology import Stretches, directed_graph
from ..planning.cases.load_cases import LoadCases
from ..planning.outcome.outcome import Outcome, warn_of_side_effects
from ..planning.question.study import Study
from ..planning.replay import Replay, forced_replay, replay_to_the_end
from ..planning.settings.repair import Repairer
from ..planning.settings.settling import Settling
from ..planning.settings.tuner import Approach

_TOLD_BY_THEIR_DETAIL = ON_ANOTHER_DAY, UNBUILDABLE, OVERSIZED, OFF_ITS_CURVE, DRY_WITHOUT_POWER


def verified(study: Study, devices: Sequence[Device], *, is_scheme: bool) -> Outcome:
    feedback = study.feedback
    acting = Design(tuple(devices)).acting
    if any(device.is_pump for device in acting) and not study.rule.has_real_valves:  # no pump is an ideal one
        study = replace(study, rule=study.rule.with_criteria(*pump_criteria(study.baseline, feedback)))
    if is_scheme:
        acting = tuple(_in_a_scheme(study.network, device) for device in acting)
    windows = {device.window for device in acting}
    window = windows.pop() if len(windows) == 1 else Window()
    if not all(device.is_complete for device in acting):
        with feedback.stage(tr("Optimising the settings that were left empty"), 0, 0.9):
            completed = _completed(study, acting, window).devices
        _warn_of_plainer_controllers(study, acting, completed)
        acting = completed
    if study.rule.has_real_valves:
        acting = _sized(study, acting)
    with feedback.stage(tr("Replaying the written design in EPANET"), 0.9, 1):
        design = Design((*acting, *(device for device in devices if not device.acts)))
        result = replay_to_the_end(design, study.rule, feedback)
    warn_of_side_effects(result, feedback)
    (agreement,) = ControllersAgree(study.network, feedback).judge(result.trial)
    if not agreement.holds:
        feedback.warn(
            tr("These controllers share a zone, and may fight: {0}. Give all but one a fixed outlet.", agreement.detail)
        )
    return Outcome(result, window if result.run.seconds_in(window).any() else Window())


def with_valves_found(
    network: Network, devices: Sequence[Device], isolating: Sequence[Cut], feedback: Feedback
) -> list[Device]:
    """A closure in a link that has one of the `isolating` valves needs no new one. One beside such a link is named."""
    valved = {cut.link for cut in isolating}
    bought = [device for device in devices if device.kind == CLOSURE and not device.in_ground]
    found = [device for device in bought if device.link in valved]
    if found:
        links = listing(network.links.id[device.link] for device in found)
        feedback.detail(tr("These closures are at valves in the ground, and need no new one: {0}", links))
    nearby = []
    stretches = Stretches(network) if valved and len(found) < len(bought) else None
    for device in bought:
        others = stretches.beside(device.link) if stretches and device not in found else []
        if (valve := next((link for link in others if link in valved), None)) is not None:
            nearby.append(tr("{0} for {1}", network.links.id[valve], network.links.id[device.link]))
    if nearby:
        feedback.warn(
            tr("A valve in the ground on the same stretch of main may spare you a new one: {0}.", listing(nearby, 20))
        )
    return [replace(device, in_ground=True) if device in found else device for device in devices]


def _warn_of_plainer_controllers(study: Study, asked: Sequence[Device], found: Sequence[Device]) -> None:
    kinds = {(each.link, each.node): each.controller.name for each in asked if isinstance(each.controller, Programme)}
    for device in found:
        kind = kinds.get((device.link, device.node))
        if kind and not (isinstance(device.controller, Programme) and device.controller.name == kind):
            study.feedback.warn(
                tr(
                    "The {2} in {0} would gain nothing from its '{1}' controller, and got none. To keep it, give its "
                    "programme.",
                    study.network.links.id[device.link],
                    kind,
                    tr("drive") if device.kind == DRIVE else tr(device.kind),
                )
            )


def _in_a_scheme(network: Network, device: Device) -> Device:
    """In a scheme, a bare PRV has a fixed outlet. One with no size has its pipe's, unless it is still to be set."""
    if device.kind != PRV:
        return device
    if not (device.is_complete or isinstance(device.controller, Programme)):
        device = replace(device, controller=FixedOutlet((FREE,)))
    if device.size or is_reset(network, device) or not device.is_complete:
        return device
    return replace(device, size=float(network.links.diameter[device.link]))


def _sized(study: Study, devices: Sequence[Device]) -> tuple[Device, ...]:
    """Each new PRV that has no size gets the one that suits what it passes as an ideal valve."""
    unsized = [position for position, each in enumerate(devices) if is_new_prv(study.network, each) and not each.size]
    sized = list(devices)
    if unsized:
        duty = ValveDuty.of(forced_replay(Design(tuple(devices)), study.rule, study.feedback).trial)
        for position in unsized:
            size = size_for_flows(duty.flow[:, position], duty.inlet[:, position] - duty.outlet[:, position])
            sized[position] = replace(devices[position], size=size)
    return tuple(sized)


def _completed(study: Study, devices: Sequence[Device], window: Window) -> Design:
    """Pumps, and real valves that are free all day, get a programme.

    Others may trade roles from hour to hour, or keep them.
    """
    repairer = Repairer(LoadCases(study, window), lambda found: Design(tuple(map(plainest, found))))
    free = [device.controller for device in devices if not device.is_complete]
    is_free_all_day = all(set(controller.numbers) == {FREE} for controller in free)
    free_pumps = [device.link for device in devices if device.is_pump and not device.is_complete]
    if free_pumps and not is_free_all_day:
        raise InputError(
            tr(
                "The speed of pump {0} cannot be found together with a PRV's settings for a part of the day. Give one "
                "or the other.",
                listing(study.network.links.id[free_pumps]),
            )
        )
    if is_free_all_day and (study.rule.has_real_valves or free_pumps):
        repairer = replace(repairer, tuner=Settling.from_scratch, quickly=False)
        slots = [controller.slot_hours for controller in free if isinstance(controller, Hourly)]
        if slots:
            repairer = replace(repairer, finish=_with_hourly_valves)
            timetable = Timetable((FREE,))
            devices = [
                each if each.is_complete or each.is_pump else replace(each, controller=timetable) for each in devices
            ]
        attempts = [repairer.repaired(devices, Approach(slot_hours=max(slots, default=1)))]
    else:
        approaches = Approach(trade_roles=True, with_care=True), Approach()
        attempts = [repairer.repaired(devices, approach) for approach in approaches]
    valid = [attempt.replay for attempt in attempts if attempt.replay]
    if not valid:
        study.feedback.warn(tr("No settings were found that meet the service rule. The nearest are shown."))
    return max(valid, key=Replay.reduction).design if valid else attempts[0].design


def _with_hourly_valves(devices: Sequence[Device]) -> Design:
    return Design(tuple(device if device.is_pump else by_the_hour(device) for device in devices))


def verdict_text(outcome: Outcome) -> str:
    if not outcome.replay.design.acting:
        return tr("The design is valid, and changes nothing: no device regulates or closes.")
    if outcome.replay.verdict.valid:
        return tr("The design is valid: {0}", outcome.summary[0].lower() + outcome.summary[1:])
    faults = outcome.faults
    ids = outcome.network.nodes.id
    run = outcome.after
    reasons = _open_boundaries(outcome)
    if NOT_CONVERGING in outcome.replay.verdict.faults:
        times = listing(map(clock_text, run.clock[~run.settled]), 3)
        reasons.append(tr("EPANET does not converge at {0}", times) if times else tr("EPANET does not converge"))
    for check in outcome.replay.verdict.checks:
        kind = check.fault
        nodes = [node for node in faults.worst_first() if faults.kind[node] == kind]
        if kind in _TOLD_BY_THEIR_DETAIL or (check.nodes is None and kind != NOT_CONVERGING):
            reasons += [] if check.holds else [f"{tr(kind)} ({check.detail})"]
        elif nodes:
            count = counted(len(nodes), "tank") if kind in (DRAINED, RESERVE_LOST) else counted(len(nodes), "junction")
            when = run.when(faults.step[nodes[0]])
            worst = tr("worst is {0}, by {1:.2f m} at {2}", ids[nodes[0]], faults.shortfall[nodes[0]], when)
            texts = {
                DISCONNECTED: tr("{0} cut off ({1})", count, listing(ids[nodes])),
                NOT_SHUT: tr("water passes a shut device at {0} (most at {1})", listing(ids[nodes]), when),
                LOW_PRESSURE: tr("{0} short of pressure ({1})", count, worst),
                SHORT_FOR_LONGER: tr("{0} short of pressure for longer than today ({1})", count, listing(ids[nodes])),
                FIRE_LOST: tr("{0} losing fire capacity ({1})", count, worst),
                DRAINED: tr("{0} too low at the end ({1})", count, worst),
            }
            reasons.append(texts.get(kind, f"{tr(kind)}: {count} ({worst})"))
    return tr("The design is NOT valid: {0}.", "; ".join(reasons))


def _open_boundaries(outcome: Outcome) -> list[str]:
    """A PRV that water can go round passes little, and then fails only for its size. This names the cause."""
    network = outcome.network
    links = network.links
    devices = outcome.replay.design.acting
    idle = {
        node
        for check in outcome.replay.verdict.checks
        if check.fault == OVERSIZED and check.nodes is not None
        for node in check.nodes[check.broken]
    }
    is_way = (links.kind != "PRV") & ~links.is_pump & ~always_closed(network)
    is_way[[device.link for device in devices]] = False
    ways = np.flatnonzero(is_way)
    graph = directed_graph(len(network.nodes), links.start[ways], links.end[ways])
    link_between = {frozenset((links.start[link], links.end[link])): link for link in ways}
    reasons = []
    for device in (each for each in devices if each.kind == PRV and each.node in idle):
        _, came_from = csgraph.breadth_first_order(graph, links.start[device.link], directed=False)
        node = links.end[device.link]
        route = []
        while came_from[node] >= 0:
            route.append(links.id[link_between[frozenset((node, came_from[node]))]])
            node = came_from[node]
        if route:
            reasons.append(
                tr(
                    "a boundary is open: water goes round the PRV in {0}, through {1}",
                    links.id[device.link],
                    listing(route, 12),
                )
            )
    return reasons

"""What a calibration changed, with the range that the data leave, and the places to visit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.language import term, tr
from ...common.text import listing
from ...common.units import M3_A_DAY_PER_LPS
from ...hydraulics.run import Run
from ...network.geometry import point_near_end
from ...network.model import Network
from ...network.unsettled import Unsettled, ValveState
from ..calibration import Calibration
from .adjustment import loss_coefficient
from .boundaries import head_through_day
from .faulty_loggers import FaultyLogger
from .fit import LinearFit
from .pipe_groups import PipeGroups
from .unknowns import Kind

RANGE = 2.0  # standard errors, for about 95%
ROUGHNESS = term("roughness of a group")
MAIN = term("roughness of one main")
SETTING = term("PRV setting")
THROTTLE = term("loss coefficient")
HEAD = term("head of a source")
LEAKAGE = term("leakage")
DEMAND = term("demand")
EXPONENT = term("leakage exponent")
VALVE = term("suspected valve")
NEIGHBOUR = term("or this link")
LOGGER = term("faulty logger")
_NOTICEABLE = 0.001  # share by which a volume must change to be listed


@dataclass(frozen=True)
class Change:
    kind: str
    name: str
    before: float = math.nan
    after: float = math.nan
    span: tuple[float, float] = (math.nan, math.nan)  # within which the true value lies, at 95%
    unit: str = ""
    link: int | None = None  # where it is shown
    node: int | None = None
    pipes: Sequence[int] = ()
    visit: int | None = None  # its number among the places to visit
    nearby: Sequence[str] = ()  # the ids of its likely neighbours
    remark: str = ""

    def point(self, network: Network) -> np.ndarray:
        if self.link is None:
            return network.nodes.xy[self.node]
        return point_near_end(network, self.link, network.links.start[self.link], 0.5)[0]


def visits(network: Network, places: Sequence[Unsettled], loggers: Sequence[FaultyLogger]) -> list[Change]:
    """The valves, the loggers, and then the valves' neighbours."""
    ids = network.links.id
    found = []
    neighbours = []
    for number, place in enumerate(places, 1):
        nearby = ids[list(place.neighbours)].tolist()
        remark = _valve_text(ids[place.link], place.state, nearby)
        found.append(Change(VALVE, ids[place.link], link=place.link, visit=number, nearby=nearby, remark=remark))
        for link in place.neighbours:
            remark = tr("This one may be {0} in place of {1}.", tr(place.state.value), ids[place.link])
            neighbours.append(Change(NEIGHBOUR, ids[link], link=link, visit=number, remark=remark))
    for number, (logger, cause, like) in enumerate(loggers, len(places) + 1):
        remark = tr("Logger {0} was left out of the fit: {1}.", logger.name, cause)
        nearby = network.nodes.id[list(like)].tolist()
        found.append(Change(LOGGER, logger.name, node=logger.element, visit=number, nearby=nearby, remark=remark))
    return found + neighbours


def _valve_text(name: str, state: ValveState, nearby: Sequence[str]) -> str:
    text = tr("The readings suggest that link {0} is {1}, and the calibrated model has it so.", name, tr(state.value))
    return tr("{0} It could also be {1}.", text, listing(nearby)) if nearby else text


def of_roughness(linear: LinearFit, groups: PipeGroups, calibrated: Network) -> Iterator[Change]:
    """Each is the mean by length. A group's leaves out what single mains add."""
    unknowns = linear.comparison.unknowns
    values = linear.comparison.values
    links = unknowns.model.network.links
    formula = calibrated.setup.options.headloss
    unit = {"H-W": "C", "D-W": "mm", "C-M": "n"}[formula]
    sign = -1 if formula == "H-W" else 1
    is_main = unknowns.of_kind(Kind.MAIN)
    by_group = links.roughness * np.exp(sign * (unknowns.roughness_matrix.T @ (values * ~is_main)))
    for unknown, value in zip(unknowns.each, values):
        if unknown.pipes is None or unknown.kind is Kind.SHARED or (unknown.kind is Kind.MAIN and not value):
            continue
        pipes = unknown.pipes
        link = int(pipes[unknowns.influence[pipes].argmax()])
        slopes = unknowns.roughness_matrix[:, link].toarray()[:, 0]
        if unknown.kind is Kind.GROUP:
            kind, name = ROUGHNESS, groups.names[unknown.element]
            roughness = links.roughness, by_group
            slopes = slopes * ~is_main
        else:
            kind, name = MAIN, listing(links.id[pipes], 3)
            roughness = links.roughness, calibrated.links.roughness
        before, after = (float(np.average(own[pipes], weights=links.length[pipes] + 1e-9)) for own in roughness)
        factor = math.exp(RANGE * math.sqrt(slopes @ linear.covariance @ slopes))
        if not math.isclose(before, after):
            yield Change(kind, name, before, after, (after / factor, after * factor), unit, link, pipes=pipes.tolist())


def of_valves_and_heads(linear: LinearFit, heads: Mapping[int, np.ndarray], model: Network) -> Iterator[Change]:
    """`heads` are those of the reservoirs that were changed, through the day. `model` is as the user gave it."""
    comparison = linear.comparison
    adjustment = comparison.adjustment
    links = model.links
    for unknown, value, variance in zip(comparison.unknowns.each, comparison.values, linear.covariance.diagonal()):
        element = unknown.element
        doubt = RANGE * unknown.doubt * math.sqrt(variance)
        if unknown.kind is Kind.SETTING and value:
            before = float(links.setting[element])
            after = before + adjustment.settings[element]
            yield Change(SETTING, links.id[element], before, after, (after - doubt, after + doubt), "m", element)
        elif unknown.kind is Kind.THROTTLE:
            before = loss_coefficient(model, element)
            after = adjustment.loss_coefficients[element]
            span = after / math.exp(doubt), after * math.exp(doubt)
            if after != before:
                yield Change(THROTTLE, links.id[element], before, after, span, link=element)
        elif unknown.kind is Kind.HEAD and element in heads:
            before = float(head_through_day(model, element).mean())
            after = float(heads[element].mean())
            remark = tr("The mean of a day. The model now follows the log's mean day.")
            name = model.nodes.id[element]
            yield Change(HEAD, name, before, after, (after - doubt, after + doubt), "m", node=element, remark=remark)


def of_water(found: Calibration, before: Run) -> Iterator[Change]:
    """Each metered area's leakage and demand, shown at its largest customer, and N1."""
    network = found.network
    for area, split in zip(found.areas, found.splits):
        node = int(np.where(area.nodes, network.nodes.base_demand, -np.inf).argmax())
        doubt = M3_A_DAY_PER_LPS * math.hypot(np.nan_to_num(split.uncertainty), split.swing)
        for kind, flow in ((LEAKAGE, "leakage"), (DEMAND, "supplied")):
            old, new = (float(run.daily_volume(getattr(run, flow)[:, area.nodes]).sum()) for run in (before, found.run))
            if abs(new - old) > _NOTICEABLE * max(new, old):
                remark = tr("It rests on {0}.", tr(split.basis.value))
                span = max(new - doubt, 0), new + doubt
                yield Change(kind, area.name, old, new, span, "m³/day", node=node, remark=remark)
    old, new = (each.setup.options.emitter_exponent for each in (before.network, network))
    if math.isfinite(found.exponent_uncertainty):
        span = new - found.exponent_uncertainty, new + found.exponent_uncertainty
        yield Change(EXPONENT, "N1", old, new, span, node=int(network.nodes.base_demand.argmax()))

"""What a calibration changed, with the range that the data leave, and the places to visit."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.clock import clock_text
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
from .hydrant_tests import HydrantTest
from .pipe_groups import PipeGroups
from .unknowns import LOCAL, Kind

RANGE = 2.0  # standard errors, for about 95%
ROUGHNESS = term("roughness of a group")
NEIGHBOURHOOD = term("roughness of a neighbourhood")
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
TEST = term("doubtful hydrant test")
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


def visits(
    network: Network,
    places: Sequence[Unsettled],
    written: Collection[int],
    loggers: Sequence[FaultyLogger],
    tests: Sequence[tuple[HydrantTest, str]],
) -> list[Change]:
    """The valves, the loggers, the hydrants, and then the valves' neighbours.

    `written` are the links that the model has as suspected. Each test comes with what is wrong with it.
    """
    ids = network.links.id
    found = []
    neighbours = []
    for number, place in enumerate(places, 1):
        nearby = ids[list(place.neighbours)].tolist()
        remark = _valve_text(ids[place.link], place.state, nearby, is_written=place.link in written)
        found.append(Change(VALVE, ids[place.link], link=place.link, visit=number, nearby=nearby, remark=remark))
        for link in place.neighbours:
            remark = tr("This one may be {0} in place of {1}.", tr(place.state.value), ids[place.link])
            neighbours.append(Change(NEIGHBOUR, ids[link], link=link, visit=number, remark=remark))
    for number, (logger, cause, like) in enumerate(loggers, len(places) + 1):
        remark = tr("Logger {0} was left out of the fit: {1}.", logger.name, cause)
        nearby = network.nodes.id[list(like)].tolist()
        found.append(Change(LOGGER, logger.name, node=logger.element, visit=number, nearby=nearby, remark=remark))
    by_hydrant = {test.node: (test, cause) for test, cause in reversed(tests)}  # the first at each
    for node, (test, cause) in sorted(by_hydrant.items()):
        name = network.nodes.id[node]
        remark = tr("The hydrant test at {0}, at {1}, is in doubt: {2}.", name, clock_text(test.clock), cause)
        found.append(Change(TEST, name, node=node, visit=len(found) + 1, remark=remark))
    return found + neighbours


def _valve_text(name: str, state: ValveState, nearby: Sequence[str], *, is_written: bool) -> str:
    wording = (
        term("The readings suggest that link {0} is {1}, and the calibrated model has it so.")
        if is_written
        else term("Link {0} may be {1}. The readings do not prove that, so the model keeps it as it was.")
    )
    text = tr(wording, name, tr(state.value))
    return tr("{0} It could also be {1}.", text, listing(nearby)) if nearby else text


def of_roughness(linear: LinearFit, groups: PipeGroups) -> Iterator[Change]:
    """Each is the mean by length. It leaves out what the finer kinds add, as single mains do to their group."""
    unknowns = linear.comparison.unknowns
    values = linear.comparison.values
    links = unknowns.model.network.links
    formula = unknowns.model.network.setup.options.headloss
    unit = {"H-W": "C", "D-W": "mm", "C-M": "n"}[formula]
    sign = -1 if formula == "H-W" else 1
    finer_kinds = {Kind.GROUP: LOCAL, Kind.NEIGHBOURHOOD: (Kind.MAIN,), Kind.MAIN: ()}
    for unknown, value in zip(unknowns.each, values):
        if unknown.pipes is None or not (unknown.kind is Kind.GROUP or (unknown.kind in LOCAL and value)):
            continue
        pipes = unknown.pipes
        link = int(pipes[unknowns.influence[pipes].argmax()])
        counts = ~unknowns.of_kind(*finer_kinds[unknown.kind])
        slopes = unknowns.roughness_matrix[:, link].toarray()[:, 0] * counts
        wanted = unknowns.roughness_matrix.T @ (values * counts)
        doubt = RANGE * math.sqrt(slopes @ linear.covariance @ slopes)
        weights = links.length[pipes] + 1e-9
        before = float(np.average(links.roughness[pipes], weights=weights))
        after, *span = (
            float(np.average((links.roughness * unknowns.possible.factors(own) ** sign)[pipes], weights=weights))
            for own in (wanted, wanted - doubt, wanted + doubt)
        )
        if unknown.kind is Kind.GROUP:
            kind, name = ROUGHNESS, groups.names[unknown.element]
        elif unknown.kind is Kind.NEIGHBOURHOOD:
            kind, name = NEIGHBOURHOOD, tr("the area of {0}", unknowns.model.network.nodes.id[unknown.element])
        else:
            kind, name = MAIN, listing(links.id[pipes], 3)
        if not math.isclose(before, after):
            yield Change(kind, name, before, after, (min(span), max(span)), unit, link, pipes=pipes.tolist())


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
            is_logged = element in comparison.unknowns.model.logged_reservoirs
            remark = (
                tr("The mean of a day. The model now follows the log's mean day.")
                if is_logged
                else tr("The loggers differ from the model by about this much at all hours.")
            )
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

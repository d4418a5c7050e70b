"""Checks of a network's values, connections and drawing. They need no simulation."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..common.language import tr
from ..common.units import KILOMETRE
from . import problems as p
from .geometry import segments
from .model import ACTIVE, RESERVOIR, TANK, Network
from .problems import ERROR, WARNING, Finding, Problem, at_links, at_nodes
from .ruler import PieceIndex, Ruler
from .topology import degrees, parts

_ROUGHNESS = {"H-W": (20.0, 200.0), "D-W": (0.0, 50.0), "C-M": (0.005, 0.1)}
_DIAMETERS = 10, 5000  # mm
_ELEVATIONS = -450, 6000  # m
_LONGEST = 1e5  # m
_WIDEST_TANK = 500  # m
_MOST_DEMAND = 5000  # L/s
_SEA_LEVEL_IS_ODD = 50.0  # m; above this median, an elevation of zero stands for a missing one
_LENGTH_SHARE, _LENGTH_SLACK = 0.1, 10.0  # and m
_MOST_AT_ODDS = 0.3  # share of the pipes that are long enough to tell, beyond which the map is a schematic


def fatal_problems(network: Network) -> list[Problem]:
    """What EPANET refuses, or cannot be told."""
    return [*_node_faults(network), *_link_faults(network), *_lost_references(network)]


def _missing(field: str, message: str) -> Finding:
    return Finding(ERROR, p.MISSING_VALUE, message, tr("Fill in '{0}'.", field))


def _node_faults(network: Network) -> Iterator[Problem]:
    nodes = network.nodes
    tank = nodes.kind == TANK
    reservoir = nodes.kind == RESERVOIR
    unknown = np.isnan(nodes.elevation)
    levels = np.array([0 * nodes.min_level, nodes.min_level, nodes.initial_level, nodes.max_level])
    heights = tr("Fill in 'elevation', or give 'Build network' an elevation model.")
    for wrong, finding in (
        (unknown & ~reservoir, Finding(ERROR, p.MISSING_VALUE, tr("It has no elevation."), heights)),
        (unknown & reservoir, _missing("elevation", tr("The reservoir has no head."))),
        (
            tank & np.isnan(levels).any(axis=0),
            _missing("init_level', 'min_level', 'max_level", tr("The tank lacks a level.")),
        ),
        (tank & ~(nodes.diameter > 0), _missing("diameter", tr("The tank has no diameter."))),
        (
            tank & (np.diff(levels, axis=0) < 0).any(axis=0),
            Finding(
                ERROR, p.BAD_VALUE, tr("Its levels must run 0 <= minimum <= initial <= maximum."), tr("Correct them.")
            ),
        ),
        (
            degrees(network) == 0,
            Finding(ERROR, p.UNLINKED, tr("No link joins it."), tr("Draw a pipe to it, or delete it.")),
        ),
    ):
        yield from at_nodes(network, np.flatnonzero(wrong), finding)
    for field, values in (
        ("emitter", nodes.emitter),
        ("service_p", nodes.service_pressure),
        ("min_volume", nodes.min_volume),
        ("max_volume", nodes.max_volume),
        ("max_flow", nodes.max_flow),
        ("water_cost", nodes.water_cost),
    ):
        yield from at_nodes(network, np.flatnonzero(values < 0), _negative(field))
    if nodes.is_junction.all():
        remedy = tr("Add one, or change a junction's 'type'.")
        yield Problem(Finding(ERROR, p.NO_SOURCE, tr("The network has no source: no reservoir and no tank."), remedy))


def _negative(field: str) -> Finding:
    return Finding(ERROR, p.BAD_VALUE, tr("Its {0} is negative.", field), tr("Correct it."))


def _link_faults(network: Network) -> Iterator[Problem]:
    links = network.links
    source = ~network.nodes.is_junction
    pipe = links.is_pipe
    no_curve = links.curve == ""
    general = links.kind == "GPV"
    # EPANET accepts such a curve for a GPV, and then reads past its end.
    single_points = [name for name, points in network.setup.curves.items() if len(points) < 2]
    for applies, field, values, message in (
        (pipe, "length", links.length, tr("It has no length.")),
        (~links.is_pump, "diameter", links.diameter, tr("It has no diameter.")),
        (pipe, "roughness", links.roughness, tr("It has no roughness.")),
    ):
        yield from at_links(network, np.flatnonzero(applies & np.isnan(values)), _missing(field, message))
        too_small = Finding(ERROR, p.BAD_VALUE, tr("Its {0} must be above zero.", field), tr("Correct it."))
        yield from at_links(network, np.flatnonzero(applies & (values <= 0)), too_small)
    for wrong, finding in (
        (links.is_pump & no_curve & ~(links.power > 0), _missing("power", tr("A pump needs a curve or a power."))),
        (general & no_curve, _missing("curve", tr("A GPV needs a curve."))),
        (
            general & np.isin(links.curve, single_points),
            Finding(ERROR, p.BAD_VALUE, tr("A GPV's curve needs at least two points."), tr("Correct it.")),
        ),
        (
            (links.status == ACTIVE) & ~general & np.isnan(links.setting),
            _missing("setting", tr("The valve has no setting.")),
        ),
        (
            np.isin(links.kind, ("PRV", "PSV", "FCV")) & (source[links.start] | source[links.end]),
            Finding(
                ERROR,
                p.BAD_END,
                tr("EPANET allows no such valve at a reservoir or tank."),
                tr("Put a short pipe between."),
            ),
        ),
    ):
        yield from at_links(network, np.flatnonzero(wrong), finding)
    for field, values in (
        ("minor_loss", links.minor_loss),
        ("leak_area", links.leak_area),
        ("leak_expan", links.leak_expansion),
    ):
        yield from at_links(network, np.flatnonzero(values < 0), _negative(field))


def _lost_references(network: Network) -> Iterator[Problem]:
    setup = network.setup
    for rows, at in ((network.nodes, at_nodes), (network.links, at_links)):
        for name in sorted(set(rows.curve) - {"", *setup.curves}):
            remedy = tr("Give the .inp file that has it, or fill in 'curve_pts'.")
            yield from at(
                network,
                np.flatnonzero(rows.curve == name),
                Finding(ERROR, p.LOST_REFERENCE, tr("It needs curve {0}.", name), remedy),
            )
    if not (setup.lines("CONTROLS") or setup.lines("RULES")):
        return
    known = {p.NODE: set(map(setup.epanet_id, network.nodes.id)), p.LINK: set(map(setup.epanet_id, network.links.id))}
    for element, name, line in setup.control_references():
        if name not in known[element]:
            message = tr("It is not in the layers, but a control or rule refers to it: {0}", line)
            yield Problem(
                Finding(ERROR, p.LOST_REFERENCE, message, tr("Restore it, or edit the .inp file.")), element, name
            )


def undefined_patterns(network: Network) -> list[Problem]:
    nodes = network.nodes
    found = []
    used = [{own, *(demand.pattern for demand in demands)} for own, demands in zip(nodes.pattern, nodes.demands)]
    for name in sorted({*network.links.pattern}.union(*used) - {"", *network.setup.patterns}):
        message = tr("It follows the undefined pattern {0}.", name)
        remedy = tr("Give the .inp file that has it, or clear 'pattern'.")
        finding = Finding(ERROR, p.LOST_REFERENCE, message, remedy)
        found += at_nodes(network, (node for node, names in enumerate(used) if name in names), finding)
        found += at_links(network, np.flatnonzero(network.links.pattern == name), finding)
    return found


def unfed_parts(network: Network) -> list[Problem]:
    """One for each part that no link, open or closed, joins to a source."""
    nodes = network.nodes
    labels = parts(network, np.ones(len(network.links), bool))
    sizes = np.bincount(labels)
    demand = np.bincount(labels, nodes.base_demand)
    unfed = (np.bincount(labels, ~nodes.is_junction) == 0) & (sizes > 1)
    if nodes.is_junction.all():  # that is reported once; the largest part is taken for the network
        unfed[sizes.argmax()] = False
    firsts = np.unique(labels, return_index=True)[1]
    found = []
    for part in np.flatnonzero(unfed):
        message = tr(
            "It lies in a part with no source, which has {0:,} junctions and {1:.3g L/s} of demand.",
            sizes[part],
            demand[part],
        )
        remedy = tr("Join the part to the network, give it a source, or delete it.")
        found += at_nodes(network, [firsts[part]], Finding(ERROR, p.NO_SOURCE, message, remedy))
    return found


def no_demand(network: Network) -> list[Problem]:
    if network.nodes.base_demand.any():
        return []
    remedy = tr("Fill in 'demand', or give 'Build network' customers or a total demand.")
    return [Problem(Finding(WARNING, p.NO_DEMAND, tr("No junction has a demand."), remedy))]


def doubtful_values(network: Network) -> list[Problem]:
    nodes = network.nodes
    links = network.links
    headloss = network.setup.options.headloss
    remedy = tr("Check the value and its unit.")
    found = []
    for at, applies, values, (low, high), message in (
        (
            at_links,
            links.is_pipe,
            links.diameter,
            _DIAMETERS,
            tr("Its diameter is outside {0:g (mm)} to {1:,g mm}.", *_DIAMETERS),
        ),
        (at_links, links.is_pipe, links.length, (0, _LONGEST), tr("It is over {0:g km} long.", _LONGEST / KILOMETRE)),
        (
            at_links,
            links.is_pipe,
            links.roughness,
            _ROUGHNESS[headloss],
            tr("Its roughness does not suit the formula {0}.", headloss),
        ),
        (
            at_nodes,
            nodes.kind == TANK,
            nodes.diameter,
            (0, _WIDEST_TANK),
            tr("The tank is over {0:g metres} wide.", _WIDEST_TANK),
        ),
        (
            at_nodes,
            nodes.is_junction,
            nodes.base_demand,
            (0, _MOST_DEMAND),
            tr("Its demand is over {0:,g L/s}.", _MOST_DEMAND),
        ),
    ):
        odd = applies & (values > 0) & ((values < low) | (values > high))
        found += at(network, np.flatnonzero(odd), Finding(WARNING, p.ABSURD_VALUE, message, remedy))
    known = nodes.elevation[nodes.is_junction & np.isfinite(nodes.elevation)]
    high_ground = bool(len(known)) and np.median(known) > _SEA_LEVEL_IS_ODD
    lowest, highest = _ELEVATIONS
    for odd, message in (
        (
            (nodes.elevation < lowest) | (nodes.elevation > highest),
            tr("Its elevation is outside {0:g (metres)} to {1:,g metres}.", lowest, highest),
        ),
        (nodes.is_junction & (nodes.elevation == 0) & high_ground, tr("Its elevation is zero, far below most others.")),
    ):
        found += at_nodes(network, np.flatnonzero(odd), Finding(WARNING, p.ABSURD_VALUE, message, remedy))
    return found


def mapped_ids(network: Network) -> list[Problem]:
    found = []
    for rows, at in ((network.nodes, at_nodes), (network.links, at_links)):
        for position, name in enumerate(rows.id):
            if (mapped := network.setup.epanet_id(name)) != name:
                message = tr("EPANET cannot take this id, so .inp files have {0} for it. Layers keep yours.", mapped)
                remedy = tr(
                    "To keep it everywhere, use at most 31 bytes, with no semicolon, double quote or leading [."
                )
                found += at(network, [position], Finding(WARNING, p.ILLEGAL_ID, message, remedy))
    return found


def map_problems(network: Network, ruler: Ruler, near: float) -> list[Problem]:
    """`near` is the gap, in m, up to which a dead end may have been meant to join a pipe."""
    links = network.links
    placed = np.array([name not in network.laid_out for name in network.nodes.id.tolist()], bool)
    mapped = links.is_pipe & placed[links.start] & placed[links.end]  # our own layout says nothing of the data
    ruler, true_to_scale = ruler.fitted_to(network)
    drawn = ruler.drawn_lengths(network)
    at_odds = mapped & (np.abs(links.length - drawn) > _LENGTH_SHARE * drawn + _LENGTH_SLACK)
    telling = at_odds | (mapped & (np.fmax(links.length, drawn) > 2 * _LENGTH_SLACK))
    remedy = tr(
        "The lengths count, not the drawing. If the map is to scale, check its coordinate system and their unit."
    )
    if at_odds.sum() > max(_MOST_AT_ODDS * telling.sum(), 3):
        return [Problem(Finding(WARNING, p.LENGTH, tr("The pipes' lengths do not follow their drawing."), remedy))]
    found = _near_misses(network, ruler, near, placed, mapped)
    if network.crs and not true_to_scale:
        found.append(
            Problem(Finding(WARNING, p.LENGTH, tr("The pipes' lengths are at another scale than the map."), remedy))
        )
    for link in np.flatnonzero(at_odds):
        message = tr(
            "Its length is {0:,.1f metres}, but it is drawn {1:,.1f metres} long.", links.length[link], drawn[link]
        )
        found += at_links(
            network,
            [link],
            Finding(WARNING, p.LENGTH, message, tr("Correct 'length', or clear it to have it measured.")),
        )
    return found


def _near_misses(network: Network, ruler: Ruler, near: float, placed: np.ndarray, mapped: np.ndarray) -> list[Problem]:
    links = network.links
    degree = degrees(network)
    ends = np.flatnonzero((degree == 1) & placed)
    neighbour = np.zeros(len(degree), int)
    neighbour[links.start] = links.end
    neighbour[links.end] = links.start
    link, first, last = segments(network)
    hits = PieceIndex(ruler.in_space(first), ruler.in_space(last)).within(ruler.in_space(network.nodes.xy[ends]), near)
    node = ends[hits.point]
    other = link[hits.piece]
    apart = (links.start[other] != neighbour[node]) & (links.end[other] != neighbour[node]) & mapped[other]
    found = []
    for k in np.flatnonzero(apart)[np.unique(node[apart], return_index=True)[1]]:
        message = tr("This dead end stops {0:.2f metres} short of pipe {1}.", hits.distance[k], links.id[other[k]])
        remedy = tr("If they are joined, snap them, or build the network with a larger tolerance.")
        found += at_nodes(network, [node[k]], Finding(WARNING, p.NEAR_MISS, message, remedy))
    return found

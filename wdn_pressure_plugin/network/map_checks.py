"""Checks of a network against its drawing."""

from __future__ import annotations

import numpy as np

from ..common.language import tr
from . import problems as p
from .geometry import segments
from .model import Network
from .problems import WARNING, Finding, Problem, at_links, at_nodes
from .ruler import PieceIndex, Ruler
from .topology import degrees

_LENGTH_SHARE, _LENGTH_SLACK = 0.1, 10.0  # and m
_MOST_AT_ODDS = 0.3  # share of the pipes that are long enough to tell, beyond which the map is a schematic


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

"""Where nodes and links lie on the map."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from .model import Network
from .topology import parts

_PIVOTS = 30
_TO_SCALE = 0.15  # the share by which the usual pipe may be drawn too long or too short


def path(network: Network, link: int) -> np.ndarray:
    """The points of a link from its start to its end."""
    links = network.links
    xy = network.nodes.xy
    return np.array([xy[links.start[link]], *links.vertices[link], xy[links.end[link]]])


def point_near_end(network: Network, link: int, node: int, share: float) -> tuple[np.ndarray, float]:
    """The point at `share` of the link's length from `node`, and the bearing there away from the node."""
    points = path(network, link)[:: 1 if network.links.start[link] == node else -1]
    steps = np.diff(points, axis=0)
    distance = np.append(0, np.hypot(*steps.T).cumsum())
    along = share * distance[-1]
    east, north = steps[min(int(np.searchsorted(distance, along, "right")), len(steps)) - 1]
    point = np.array([np.interp(along, distance, points[:, 0]), np.interp(along, distance, points[:, 1])])
    return point, float(np.degrees(np.arctan2(east, north)) % 360)


def segments(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every straight piece of every link: its link, its first point and its last."""
    links = network.links
    xy = network.nodes.xy
    pieces = np.array([len(vertices) + 1 for vertices in links.vertices])
    link = np.repeat(np.arange(len(links)), pieces)
    first = xy[links.start[link]]
    last = xy[links.end[link]]
    bends = np.flatnonzero(link[1:] == link[:-1])
    last[bends] = first[bends + 1] = np.reshape([point for vertices in links.vertices for point in vertices], (-1, 2))
    return link, first, last


def east_stretch(network: Network) -> float:
    """What x must be multiplied by to measure like y. It is 1 unless the map is in degrees."""
    _, first, last = segments(network)
    in_degrees = np.hypot(*(last - first).T).sum() * 1e4 < network.links.length.sum() and bool(network.crs)
    return float(np.cos(np.radians(np.append(first[:, 1], last[:, 1]).mean()))) if in_degrees else 1.0


def metres_per_unit(network: Network, stretch: float = 1.0) -> float:
    """Of the map, by the pipes' lengths, with x times `stretch`. NaN if the drawing is not to scale."""
    link, first, last = segments(network)
    drawn = np.bincount(link, np.hypot(*((last - first) * [stretch, 1]).T))
    known = (drawn > 0) & (network.links.length > 0)
    if not known.any() or len(network.laid_out) == len(network.nodes):
        return np.nan
    ratios = network.links.length[known] / drawn[known]
    usual = float(np.median(ratios))
    return usual if np.median(np.abs(ratios / usual - 1)) < _TO_SCALE else np.nan


def with_coordinates(network: Network, feedback: Feedback) -> Network:
    """Give every node a position, warning about those that had none."""
    xy = network.nodes.xy.copy()
    missing = ~np.isfinite(xy).all(axis=1)
    if len(xy) > 1 and not missing.any() and not np.ptp(xy, axis=0).any():
        missing[:] = True  # some exporters write 0, 0 for every node
    if not missing.any():
        return network
    laid_out = frozenset(network.nodes.id[missing].tolist())
    if missing.all():
        feedback.warn(tr("The model has no coordinates, so it was laid out as a schematic. The map is not geographic."))
    else:
        names = listing(network.nodes.id[missing])
        feedback.warn(
            tr(
                "{0} had no coordinates and were laid out by their neighbours: {1}.",
                counted(missing.sum(), "node"),
                names,
            )
        )
    links = network.links
    known = links.length > 0
    typical = float(np.median(links.length[known])) if known.any() else 1.0
    ends, first = np.unique(np.sort([links.start, links.end], axis=0), axis=1, return_index=True)
    graph = sparse.csr_matrix((np.fmax(links.length[first], typical / 2), tuple(ends)), shape=(len(xy), len(xy)))
    graph = graph + graph.T
    labels = parts(network, np.ones(len(links), bool))
    for label in np.setdiff1d(labels, labels[~missing]):  # parts with nothing to hang on go side by side
        members = np.flatnonzero(labels == label)
        drawn = _scale_distances(graph[members][:, members])
        corner = [0, 0] if missing.all() else [xy[~missing, 0].max() + 2 * typical, xy[~missing, 1].min()]
        xy[members] = drawn - drawn.min(axis=0) + corner + _nudges(len(members), typical / 4)
        missing[members] = False
    if missing.any():
        spacing = np.hypot(*np.ptp(xy[~missing], axis=0)) / np.sqrt((~missing).sum()) / 4 or typical
        laplacian = csgraph.laplacian((graph > 0).astype(float)).tocsr()[missing]
        between = splu(laplacian[:, missing].tocsc()).solve(-(laplacian[:, ~missing] @ xy[~missing]))
        xy[missing] = between + _nudges(missing.sum(), spacing)
    nodes = replace(network.nodes, x=xy[:, 0].copy(), y=xy[:, 1].copy())
    crs = network.crs if np.isfinite(network.nodes.x).any() else ""
    return replace(network, nodes=nodes, crs=crs, laid_out=laid_out)


def _scale_distances(graph: sparse.csr_matrix) -> np.ndarray:
    """Pivot MDS (Brandes and Pich 2007): positions whose distances resemble those along the pipes."""
    count = graph.shape[0]
    distances = [csgraph.dijkstra(graph, indices=0)]
    while len(distances) < min(_PIVOTS, count):
        distances.append(csgraph.dijkstra(graph, indices=np.min(distances, axis=0).argmax()))
    squared = np.square(distances).T
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    left, weights, _ = np.linalg.svd(centred, full_matrices=False)
    xy = np.zeros((count, 2))
    xy[:, : len(weights[:2])] = left[:, :2] * np.sqrt(weights[:2])
    return xy * np.max(distances) / (np.ptp(xy[:, 0]) or 1)


def _nudges(count: int, size: float) -> np.ndarray:
    """Offsets at the golden angle, which part nodes that would coincide."""
    angle = 2.399963 * np.arange(1, count + 1)
    return size * np.column_stack([np.cos(angle), np.sin(angle)])

"""Cuts as a user gives them: by ids, or as points to snap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.errors import InputError
from ..common.language import tr
from ..network.cuts import Cut
from ..network.geometry import path, segments
from ..network.model import Network
from ..network.topology import degrees
from .features import Feature
from .matching import Column
from .table import Field

LINK = Field("link", str, tr("Link"))
NODE = Field("node", str, tr("At its end node"))

DEVICE = Field("device", str, tr("What is there today"))


def place_columns(rows: Sequence[Feature]) -> tuple[Column, Column]:
    """The link and the node. A drawn asset's `pipe_id` or `node_id` may not be the model's, so its point counts."""
    if rows and all(row.points for row in rows):
        return Column(LINK.name, hints="linkid pipeid"), Column(NODE.name)
    return (
        Column(LINK.name, "linkid pipe pipeid tuberia tramo conduite leitung"),
        Column(NODE.name, "nodeid junction junctionid nodo nudo noeud knoten"),
    )


@dataclass(frozen=True)
class CutRequest:
    """A cut as a user gives it: by ids, by a point, or both."""

    name: str  # for messages
    link: str = ""
    node: str = ""
    point: tuple[float, float] | None = None
    device: str = ""


def cut_request(feature: Feature, noun: str) -> CutRequest:
    point = feature.points[0] if feature.points else None
    return CutRequest(
        tr("{0} feature {1}", noun, feature.number),
        feature.value(LINK) or "",
        feature.value(NODE) or "",
        point,
        (feature.value(DEVICE) or "").lower(),
    )


def locate(network: Network, requests: Iterable[CutRequest]) -> list[Cut]:
    """One cut for each request."""
    pieces = segments(network)
    return [replace(_locate(network, request, pieces), device=request.device) for request in requests]


def drawn_elsewhere(network: Network, requests: Sequence[CutRequest]) -> list[tuple[CutRequest, int]]:
    """The requests whose point lies on another link than the one that they name, each with that link."""
    link, first, last = segments(network)
    found = []
    for request in requests:
        if request.link and request.point:
            distance = _distances(request.point, first, last)
            own = link == network.links.index[request.link]
            if distance[own].min() > 2 * distance.min() + 0.01 * np.hypot(*(last - first)[own].T).sum():
                found.append((request, int(link[distance.argmin()])))
    return found


def on_crossings(network: Network, requests: Sequence[CutRequest], cuts: Sequence[Cut]) -> list[CutRequest]:
    """The points that lie right on a node with three links or more, and so do not show which link they mean."""
    degree = degrees(network)
    return [
        request
        for request, cut in zip(requests, cuts)
        if request.point
        and not request.link
        and degree[cut.node] > 2
        and np.hypot(*(network.nodes.xy[cut.node] - request.point))
        < 1e-4 * np.ptp(path(network, cut.link), axis=0).sum()
    ]


def _locate(network: Network, request: CutRequest, pieces: tuple[np.ndarray, np.ndarray, np.ndarray]) -> Cut:
    links = network.links
    nodes = network.nodes
    if request.link and request.link not in links.index:
        raise InputError(tr("{0} is on link {1}, which is not in the network.", request.name, request.link))
    link = links.index[request.link] if request.link else _nearest_link(request, *pieces)
    ends = int(links.start[link]), int(links.end[link])
    if request.link and request.node:
        if nodes.index.get(request.node) not in ends:
            raise InputError(
                tr("{0} is at node {1}, which is not an end of link {2}.", request.name, request.node, request.link)
            )
        return Cut(link, nodes.index[request.node])
    if request.point is None:
        return Cut(link, ends[1] if nodes.is_junction[ends[1]] else ends[0])
    return Cut(link, ends[int(np.hypot(*(path(network, link)[[0, -1]] - request.point).T).argmin())])


def _nearest_link(request: CutRequest, link: np.ndarray, first: np.ndarray, last: np.ndarray) -> int:
    if request.point is None:
        raise InputError(tr("{0} has neither a value in the field 'link' nor a position.", request.name))
    distance = _distances(request.point, first, last)
    lengths = np.bincount(link, np.hypot(*(last - first).T))
    reach = np.median(lengths[lengths > 0]) / 2 if lengths.any() else 0.0
    if not distance.min() <= reach:
        raise InputError(
            tr(
                "{0} lies {1:.4g} map units from the nearest link; the most that is snapped is {2:.4g}, half a "
                "typical link. Move it, or check the layer's coordinate system.",
                request.name,
                distance.min(),
                reach,
            )
        )
    return int(link[distance.argmin()])


def _distances(point: tuple[float, float], first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """From the point to each straight piece."""
    along = last - first
    offset = np.array(point) - first
    squared = (along**2).sum(axis=1)
    share = ((offset * along).sum(axis=1) / np.where(squared > 0, squared, 1)).clip(0, 1)
    return np.hypot(*(offset - share[:, None] * along).T)

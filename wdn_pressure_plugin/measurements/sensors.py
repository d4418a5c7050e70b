"""Where in a network each meter and logger is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..formats.features import BadValueError, Feature, naming
from ..formats.headings import LENGTH
from ..formats.matching import Column
from ..formats.plausibility import Numbers, ground_heights, is_above_the_datum
from ..formats.table import Field
from ..formats.user_tables import user_table
from ..hydraulics.calibration import node_zones
from ..hydraulics.run import Run
from ..network.model import Network
from .cleaning import Sensor, cleaned
from .series import Series
from .zone_facts import find_name

_LOGGER_COLUMNS = (
    Column("logger", "name sensor id loggerid sensorid tag label column"),
    Column("node", "junction nodeid junctionid tank"),
    Column("elevation", "elev groundlevel level altitude cota", LENGTH, "elev height", "elevation"),
)


@dataclass(frozen=True, eq=False)
class Placed:
    """A sensor, with the link or node that it measures, or the name of its zone."""

    series: Series
    kind: Sensor
    element: int = -1
    zone: str = ""

    @property
    def name(self) -> str:
        return self.series.name


def placed_meters(network: Network, flows: Sequence[Series], feedback: Feedback) -> list[Placed]:
    zones = sorted(set(node_zones(network)[network.nodes.is_junction]) - {""})
    placed = []
    unknown = []
    for series in flows:
        link, zone = (find_name(series.name, known) for known in (network.links.index, zones))
        if link is not None and zone is not None and (link == series.name) == (zone == series.name):
            raise InputError(tr("{0} is the name of both a link and a zone. Rename the zone.", series.name))
        if zone is not None and link != series.name:
            placed.append(Placed(cleaned(series, Sensor.ZONE_INFLOW, feedback).series, Sensor.ZONE_INFLOW, zone=zone))
        elif link is not None:
            kept = cleaned(series, Sensor.LINK_FLOW, feedback).series
            placed.append(Placed(kept, Sensor.LINK_FLOW, network.links.index[link]))
        else:
            unknown.append(series.name)
    if unknown:
        text = tr(
            "These flows are named after no link and no zone of the model: {0}. Head each with its link's id, or with "
            "its zone's name ({1}).",
            listing(unknown),
            listing(zones, 10) or tr("the nodes have no 'zone' or tag"),
        )
        if not placed:
            raise InputError(text)
        feedback.warn(text)
    return [each for each in placed if len(each.series.time)]


def placed_loggers(
    network: Network, pressures: Sequence[Series], loggers: Sequence[Feature], feedback: Feedback
) -> list[Placed]:
    """One that is not among `loggers` may be named as its node. Each is moved to its node's elevation."""
    places = _logger_places(network, loggers, feedback)
    placed = []
    unknown = []
    for series in pressures:
        listed = find_name(series.name, places)
        named = find_name(series.name, network.nodes.index)
        if listed is None and named is None:
            unknown.append(series.name)
            continue
        node, height = places[listed] if listed is not None else (network.nodes.index[named or ""], 0.0)
        if network.nodes.is_junction[node]:  # a tank may stand empty or full for days
            series = cleaned(series, Sensor.PRESSURE, feedback).series  # noqa: PLW2901
        placed.append(Placed(replace(series, value=series.value + height), Sensor.PRESSURE, node))
    if unknown:
        feedback.warn(
            tr(
                "These pressures have no place in the model, and were not used: {0}. Give each a point with its name "
                "among the loggers, or head it with its node's id.",
                listing(unknown),
            )
        )
    return [each for each in placed if len(each.series.time)]


class NodeFinder:
    """Finds the node of a row, by its id or else by its point."""

    def __init__(self, network: Network) -> None:
        nodes = network.nodes
        self._index = nodes.index
        self._tree = cKDTree(nodes.xy)
        self._reach = np.hypot(*(nodes.xy[network.links.start] - nodes.xy[network.links.end]).T).max()

    def node_of(self, row: Feature, column: str = "node") -> int:
        name = row.value(Field(column, str, ""))
        if name is not None:
            if name not in self._index:
                raise BadValueError(tr("the network has no node {0}", name))
            return self._index[name]
        if len(row.points) != 1:
            raise BadValueError(tr("it must be one point, or have a 'node'"))
        distance, node = self._tree.query(row.points[0])
        if not distance <= self._reach:
            raise BadValueError(
                tr("it lies {0:.4g} map units from the nearest junction, further than the longest link", distance)
            )
        return int(node)


def _logger_places(network: Network, loggers: Sequence[Feature], feedback: Feedback) -> dict[str, tuple[int, float]]:
    """By name: the node, and how far the logger is above it."""
    finder = NodeFinder(network)
    table = user_table(loggers, _LOGGER_COLUMNS, tr("the loggers"), feedback)
    nodes: dict[str, int] = {}
    for row in table.rows:
        with naming(row, tr("Logger")):
            name = row.value(Field("logger", str, ""))
            if name is None or name in nodes:
                raise BadValueError(tr("it needs a 'name' that no other has, as its column of pressures is headed"))
            nodes[name] = finder.node_of(row)
    at = np.array(list(nodes.values()), int)
    levels = network.nodes.elevation[at]
    is_junction = network.nodes.is_junction[at]  # a source's logger may give its head, from the datum
    given = Numbers.of(table, "elevation", list(nodes)).without_zeros(
        feedback, is_junction & is_above_the_datum(levels)
    )
    heights = ground_heights(given, np.where(is_junction, levels, np.nan), 0, feedback)
    return dict(zip(nodes, zip(nodes.values(), np.nan_to_num(heights - levels).tolist())))


def with_model_directions(meters: Sequence[Placed], run: Run, feedback: Feedback) -> list[Placed]:
    """A meter knows nothing of the way in which its link was drawn."""
    result = []
    for meter in meters:
        modelled = run.flow[:, meter.element]
        measured = meter.series.value
        is_opposed = meter.kind is Sensor.LINK_FLOW and _one_way(modelled) * _one_way(measured) < 0
        if is_opposed:
            feedback.warn(tr("{0} counts against the direction of its link, so its sign was changed.", meter.name))
        result.append(replace(meter, series=replace(meter.series, value=-measured)) if is_opposed else meter)
    return result


def _one_way(flow: np.ndarray) -> int:
    """1 or -1 if nearly all of it goes one way."""
    return int(np.sign(flow.sum())) * int(abs(flow.sum()) > 0.9 * np.abs(flow).sum())

"""The layers that show a network divided into modules or zones."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..common.defaults import ZONE_COLOURS
from ..common.feedback import Feedback
from ..common.language import tr
from ..network.cuts import position
from ..network.outlines import Territory
from ..network.partition import Partition
from .cut_layer import DEVICE, LINK, NODE
from .fields import ZONE
from .layers_out import link_table, node_table
from .table import POINT, POLYGON, Field, Table, point_shapes

MODULE = Field("module", int, tr("Module"))

COLOUR = Field("colour", int, tr("Map colour, unlike its neighbours'"))


class PartitionLayers:
    def __init__(self, partition: Partition) -> None:
        self._partition = partition

    def link_table(self, more: Mapping[Field, Any], *, as_zones: bool) -> Table:
        colours = np.array(self._colours)[self._partition.link_labels - 1]
        table = link_table(self._partition.network, {MODULE: self._partition.link_labels, COLOUR: colours, **more})
        return _with_zones(table) if as_zones else table

    def node_table(self, *, as_zones: bool) -> Table:
        table = node_table(self._partition.network)
        table = replace(table, columns={**table.columns, MODULE: self._partition.labels})
        return _with_zones(table) if as_zones else table

    def cut_table(self) -> Table:
        network = self._partition.network
        links = [cut.link for cut in self._partition.cuts]
        nodes = [cut.node for cut in self._partition.cuts]
        columns = {
            LINK: network.links.id[links],
            NODE: network.nodes.id[nodes],
            DEVICE: [cut.device for cut in self._partition.cuts],
            Field("diameter", float, tr("Diameter"), "mm"): network.links.diameter[links],
            Field("link_side", int, tr("Module of the link")): self._partition.link_labels[links],
            Field("node_side", int, tr("Module of the node")): self._partition.labels[nodes],
        }
        return Table(POINT, point_shapes(position(network, cut) for cut in self._partition.cuts), columns, network.crs)

    def zone_table(self, key: Field, more: dict[Field, Any], feedback: Feedback) -> Table:
        numbers = range(1, self._partition.count + 1)
        columns = {key: numbers, **self.figures(), COLOUR: self._colours, **more}
        shapes = self._territory.outlines(feedback)
        return Table(POLYGON, [shapes.get(number) for number in numbers], columns, self._partition.network.crs)

    def figures(self) -> dict[Field, np.ndarray]:
        nodes = self._partition.network.nodes
        low, high = np.full((2, self._partition.count), np.nan)
        for extreme, target in ((np.fmin, low), (np.fmax, high)):
            extreme.at(target, self._partition.labels[nodes.is_junction] - 1, nodes.elevation[nodes.is_junction])
        return {
            Field("junctions", int, tr("Junctions")): self._partition.total(nodes.is_junction),
            Field("length", float, tr("Pipe length"), "m"): np.bincount(
                self._partition.link_labels, self._partition.network.links.length, self._partition.count + 1
            )[1:],
            Field("demand", float, tr("Base demand"), "L/s"): self._partition.total(nodes.base_demand),
            Field("elev_min", float, tr("Lowest junction"), "m"): low,
            Field("elev_max", float, tr("Highest junction"), "m"): high,
        }

    @cached_property
    def _territory(self) -> Territory:
        return Territory(self._partition.network, self._partition.labels, self._partition.link_labels)

    @cached_property
    def _colours(self) -> list[int]:
        """Each zone takes the next colour that no zone beside it has."""
        neighbours: dict[int, set[int]] = {number: set() for number in range(1, self._partition.count + 1)}
        for a, b in self._territory.neighbours.tolist():
            neighbours[a].add(b)
            neighbours[b].add(a)
        colours: dict[int, int] = {}
        for number, others in neighbours.items():
            taken = {colours.get(other) for other in others}
            wheel = [(number - 1 + step) % len(ZONE_COLOURS) for step in range(len(ZONE_COLOURS))]
            colours[number] = next((colour for colour in wheel if colour not in taken), wheel[0])
        return list(colours.values())


def _with_zones(table: Table) -> Table:
    return replace(table, columns={**table.columns, ZONE: list(map(str, table.columns[MODULE]))})

"""The result of a segmentation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.language import tr
from ..common.text import counted
from ..formats.front import Front
from ..formats.partition_layers import MODULE, PartitionLayers
from ..formats.table import Field, Table
from ..network.partition import Partition
from .base import Result

_WEIGHT = Field("weight", float, tr("Weight in the modularity"))


@dataclass(frozen=True, eq=False, repr=False)
class Segmentation(Result):
    _partition: Partition
    modularity: float
    _weights: np.ndarray | None  # per link
    _as_zones: bool  # the modules go into the layers' field 'zone' too

    @property
    def summary(self) -> str:
        modules = counted(self.module_count, "module")
        cuts = counted(self.cut_count, "cut")
        return tr("{0} and {1}, with a modularity of {2:.3f}.", modules, cuts, self.modularity)

    @property
    def module_count(self) -> int:
        return self._partition.count

    @property
    def cut_count(self) -> int:
        return len(self._partition.cuts)

    @property
    def modules(self) -> dict[str, int]:
        """Each node's module, by id."""
        return dict(zip(self._partition.network.nodes.id, self._partition.labels.tolist()))

    @cached_property
    def _layers(self) -> PartitionLayers:
        return PartitionLayers(self._partition)

    @cached_property
    def cuts(self) -> Table:
        return self._layers.cut_table()

    @cached_property
    def links(self) -> Table:
        weights = {} if self._weights is None else {_WEIGHT: self._weights}
        return self._layers.link_table(weights, as_zones=self._as_zones)

    @cached_property
    def nodes(self) -> Table:
        return self._layers.node_table(as_zones=self._as_zones)

    @cached_property
    def zones(self) -> Table:
        return self._layers.zone_table(MODULE, {}, self._feedback)


@dataclass(frozen=True, eq=False, repr=False)
class SegmentationFront(Segmentation):
    """The chosen row of the trade-off between cuts and modularity."""

    _front: Front

    @property
    def front(self) -> Table:
        return self._front.table

    @cached_property
    def alternatives(self) -> Table:
        """The cuts of every row."""
        return self._front.alternatives()

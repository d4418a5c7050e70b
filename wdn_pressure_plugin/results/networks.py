"""The results of building and of checking a network, with their problems as a layer of points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.language import tr
from ..common.text import counted
from ..formats.inp_write import checked_inp
from ..formats.layers_out import link_table, node_table
from ..formats.table import POINT, Field, Table, point_shapes
from ..network.model import Network
from ..network.problems import ERROR, SEVERITIES, WARNING, Problem
from .base import Result


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Result):
    _problems: Sequence[Problem]
    _crs: str

    @cached_property
    def problems(self) -> Table:
        return problem_table(self._problems, self._crs)

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(problem.finding.severity for problem in self._problems)

    @property
    def error_count(self) -> int:
        return self._counts[ERROR]

    @property
    def warning_count(self) -> int:
        return self._counts[WARNING]

    @property
    def summary(self) -> str:
        return tr(
            "The check found {0} and {1}.", counted(self.error_count, "error"), counted(self.warning_count, "warning")
        )


@dataclass(frozen=True, eq=False, repr=False)
class BuiltNetwork(Findings):
    """With errors, `network` may still serve the tools that need no hydraulics."""

    network: Network  # with a daily pattern, if the layers brought none
    _as_given: Network

    @property
    def summary(self) -> str:
        errors = counted(self.error_count, "error")
        warnings = counted(self.warning_count, "warning")
        return tr("Built {0}; {1} and {2} remain.", self.network.description, errors, warnings)

    @property
    def inp(self) -> bytes:
        """Raises an error if values are missing."""
        return checked_inp(self.network)

    @cached_property
    def nodes(self) -> Table:
        return node_table(self._as_given)

    @cached_property
    def links(self) -> Table:
        return link_table(self._as_given)


def problem_table(problems: Sequence[Problem], crs: str) -> Table:
    """The gravest come first."""
    rows = sorted(problems, key=lambda problem: SEVERITIES.index(problem.finding.severity))
    columns = {
        Field("severity", str, tr("Severity")): [row.finding.severity for row in rows],
        Field("check", str, tr("Check")): [row.finding.check for row in rows],
        Field("element", str, tr("Node or link")): [row.element for row in rows],
        Field("id", str, "ID"): [row.id for row in rows],
        Field("feature", str, tr("Feature ID in your layer")): [row.feature for row in rows],
        Field("message", str, tr("Problem")): [row.finding.message for row in rows],
        Field("remedy", str, tr("Remedy")): [row.finding.remedy for row in rows],
    }
    shapes = [point_shapes([np.array(row.point)])[0] if row.point else None for row in rows]
    return Table(POINT, shapes, columns, crs)

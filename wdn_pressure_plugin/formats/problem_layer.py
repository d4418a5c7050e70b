"""Problems as a layer of points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common.language import tr
from ..network.problems import SEVERITIES, Problem
from .table import POINT, Field, Table, point_shapes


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

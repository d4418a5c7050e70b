"""The values of a run's parameters."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from qgis import core

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import USUAL_MARKS, AmbiguousNumberError, Marks, parse_number
from ..formats.features import Feature, as_text
from ..formats.text_tables import least_row_count, moved, read_table
from ..measurements.grids import Grid, grid_of_file
from ..network.sizes import check_count
from . import sources, terrain
from .compat import plain
from .coordinate_systems import crs_text
from .inputs import InputLayer, Inputs
from .quantities import INPUT_UNITS, from_us_units, us_unit_of

_Choice = TypeVar("_Choice")


class Values:
    def __init__(
        self,
        tool: core.QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: core.QgsProcessingContext,
        feedback: Feedback,
        inputs: Inputs,
    ) -> None:
        self._inputs = inputs
        self._tool = tool
        self._values = values
        self._context = context
        self.feedback = feedback

    def _get(self, getter: Callable[..., Any], name: str) -> Any:
        return getter(self._values, name, self._context)

    def as_text(self) -> str:
        """The inputs that differ from their defaults. A layer goes by name: its address may hold a password."""
        given = []
        for definition in self._tool.parameterDefinitions():
            name = definition.name()
            value = plain(self._values.get(definition.name()))
            cells = [plain(cell) for cell in value] if isinstance(value, list) else [value]
            if (
                value == definition.defaultValue()
                or all(cell in (None, "") for cell in cells)
                or definition.isDestination()
            ):
                continue
            if name in self._inputs.layers:
                value = self._inputs.layers[name].name
            elif definition.type() == "multilayer":
                value = len(cells)
            elif definition.type() == "crs":
                value = self._inputs.crs.userFriendlyIdentifier() if self._inputs.crs else ""
            elif definition.type() == "datetime":
                value = self.date(name)
            elif isinstance(value, list):
                value = ", ".join("" if cell is None else as_text(cell) for cell in cells)
            elif definition.type() == "file":
                value = Path(self._get(self._tool.parameterAsFile, name)).name
            elif definition.type() == "raster":
                value = next((path.name for own, path, _ in self._inputs.files if own == name), "")
            elif definition.type() != "matrix":
                value = self.text(name)
            given.append(f"{name}={value}")
        return "; ".join(given)

    def number(self, name: str) -> float:
        """In our units. One that was not given has its default, which is metric."""
        value = float(self._get(self._tool.parameterAsDouble, name))
        metric = self._in_our_units(name, value)
        if metric != value and (kind := us_unit_of(self._tool.parameterDefinition(name))):
            self._tell_of_us_unit(name, value, kind.unit)
        return metric

    @property
    def is_in_us_units(self) -> bool:
        return bool(self._tool.parameterDefinition(INPUT_UNITS)) and self.choice(INPUT_UNITS, (False, True))

    def _in_our_units(self, name: str, value: float) -> float:
        kind = us_unit_of(self._tool.parameterDefinition(name))
        return from_us_units(value, kind) if kind and self.is_given(name) and self.is_in_us_units else value

    def is_given(self, name: str) -> bool:
        return plain(self._values.get(name)) not in (None, "")

    def _tell_of_us_unit(self, name: str, value: float, unit: str) -> None:
        given = f"{name} = {value:g} {unit}"
        if (
            value == self._tool.parameterDefinition(name).defaultValue() and name != "SERVICE_PRESSURE"
        ):  # 20 psi is usual
            self.feedback.warn(tr("{0} was used, though that figure is the metric default. Is it meant?", given))
        else:
            self.feedback.detail(given)

    def optional_number(self, name: str) -> float | None:
        return None if self._is_empty(name) else self.number(name)

    def _is_empty(self, name: str) -> bool:
        """Not given, and with no default."""
        has_default = self._tool.parameterDefinition(name).defaultValue() not in (None, core.NULL)
        return plain(self._values.get(name)) in (None, "", [None], [""]) and not has_default

    def integer(self, name: str) -> int:
        return int(self._get(self._tool.parameterAsInt, name))

    def optional_integer(self, name: str) -> int | None:
        return None if self.optional_number(name) is None else self.integer(name)

    def flag(self, name: str) -> bool:
        return bool(self._get(self._tool.parameterAsBoolean, name))

    def text(self, name: str) -> str:
        return str(self._get(self._tool.parameterAsString, name) or "").strip()

    def path(self, name: str) -> str | None:
        return str(self._get(self._tool.parameterAsFile, name)) or None

    def choice(self, name: str, choices: Sequence[_Choice]) -> _Choice:
        return choices[self._get(self._tool.parameterAsEnum, name)]

    def choices(self, name: str, choices: Sequence[_Choice]) -> list[_Choice]:
        if self._is_empty(name):  # QGIS would give the first choice
            return []
        return [choices[k] for k in self._get(self._tool.parameterAsEnums, name)]

    def daily_pattern(self) -> list[float] | None:
        text = self.text("DAILY_PATTERN")
        if not text:
            return None
        spaced = [word.rstrip(",") for word in re.split(r"[\s;]+", text) if word.rstrip(",")]
        words = spaced if len(spaced) == 24 else re.split(r"[\s;,]+", text)  # commas are decimal only between 24 words
        return [_number(word, tr("The daily pattern")) for word in words if word]

    def _rows(self, name: str, width: int) -> dict[int, list[str]]:
        """The rows of a table that are not empty, by their number."""
        cells = [
            "" if cell is None else as_text(cell) for cell in map(plain, self._get(self._tool.parameterAsMatrix, name))
        ]
        rows = {k // width + 1: (cells[k:] + [""] * width)[:width] for k in range(0, len(cells), width)}
        return {number: row for number, row in rows.items() if any(row)}

    def texts_by_name(self, name: str) -> dict[str, str]:
        result = {}
        for row, (key, value) in self._rows(name, 2).items():
            if not key or key in result:
                raise InputError(
                    tr("Row {0} of {1} has a repeated name.", row, name)
                    if key
                    else tr("Row {0} of {1} has no name.", row, name)
                )
            result[key] = value
        return result

    def numbers_by_name(self, name: str) -> dict[str, float]:
        texts = zip(self._rows(name, 2), self.texts_by_name(name).items())
        numbers = {key: _number(value, tr("Row {0} of {1}", row, name)) for row, (key, value) in texts}
        return {key: self._in_our_units(name, number) for key, number in numbers.items()}

    def layer(self, name: str) -> InputLayer | None:
        layer = self._inputs.layers.get(name)
        if layer and layer.source is None and layer.text_file is None:
            raise InputError(self._tool.invalidSourceError(self._values, name))
        return layer

    def crs(self, name: str) -> str:
        """That of the layer, if it has one."""
        layer = self.layer(name)
        given = crs_text(self._inputs.crs) if self._inputs.crs else ""
        if layer and layer.crs and given not in ("", layer.crs):
            self.feedback.warn(tr("{0} has a coordinate system of its own, so the one given was not used.", layer.name))
        return (layer.crs if layer else "") or given

    def date(self, name: str) -> str:
        """Text is passed on as it is, since QGIS takes what it cannot read for no date."""
        value = plain(self._values.get(name))
        if not value or isinstance(value, str):
            return value or ""
        day = core.QgsProcessingParameters.parameterAsDate(self._tool.parameterDefinition(name), value, self._context)
        return str(day.toString("yyyy-MM-dd"))

    def time_series(self, name: str) -> Grid | None:
        layer = self.layer(name)
        if layer is None:
            return None
        if layer.text_file:
            return grid_of_file(layer.text_file, self.feedback, layer.table)
        return sources.grid(layer, self.feedback)

    def features(self, name: str, crs: str) -> list[Feature] | None:
        layer = self.layer(name)
        if layer is None:
            return None
        if name in ("NODES", "LINKS", "PIPES", "JUNCTIONS"):
            check_count(least_row_count(layer.text_file) if layer.text_file else layer.count)
        return self._features_of(layer, crs)

    def designs(self, name: str, crs: str) -> dict[str, Path | list[Feature]]:
        """By their names: folders of runs, and devices."""
        designs: dict[str, Path | list[Feature]] = {}
        for number, design in enumerate(self._inputs.designs, 1):
            if isinstance(design, Path):
                title = (design if design.is_dir() else design.parent).resolve().name
            elif design.source is None and design.text_file is None:
                raise InputError(tr("{0} has {1}, which is neither a layer nor a run's folder.", name, design.name))
            else:
                title = design.name
            own = design if isinstance(design, Path) else self._features_of(design, crs)
            designs[f"{title} ({number})" if title in designs else title] = own
        return designs

    def _features_of(self, layer: InputLayer, crs: str) -> list[Feature]:
        if layer.text_file is None:
            return sources.features(layer, crs, self._context, self.feedback)
        rows, in_degrees = read_table(layer.text_file, self.feedback, layer.table)
        ends = (core.QgsCoordinateReferenceSystem(each) for each in ("EPSG:4326", crs))
        transform = core.QgsCoordinateTransform(*ends, self._context.transformContext())
        return moved(rows, lambda xy: terrain.transformed(xy, transform)) if in_degrees and crs else rows


def _number(text: str, where: str, marks: Marks = USUAL_MARKS) -> float:
    try:
        return parse_number(text, marks)
    except AmbiguousNumberError:
        raise InputError(
            tr("{0} has '{1}', which may have thousands or decimals. Write it with no thousands mark.", where, text)
        ) from None
    except ValueError:
        raise InputError(tr("{0} has '{1}' where a number is needed.", where, text)) from None

"""Features as they come from a GIS layer, and reading their values without guessing."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import USUAL_MARKS, AmbiguousNumberError, Marks, parse_number
from .table import Field

_TRUE = ("true", "yes", "1", "t", "y", "verdadero", "sí", "si", "wahr", "ja", "vrai", "oui")
_FALSE = ("false", "no", "0", "f", "n", "falso", "falsch", "nein", "faux", "non")
_NO_VALUE = ("null", "none", "nan", "n/a", "na", "#n/a", "-")


class BadValueError(ValueError):
    """A fault of one feature. Whoever catches it names the feature."""


@dataclass(frozen=True)
class Feature:
    number: object  # the feature id that the GIS shows
    values: Mapping[str, Any]  # by field name in lower case
    points: Sequence[tuple[float, float]]
    area: bytes | None = None  # a polygon, in well-known binary
    heights: Sequence[float] = ()  # the Z of each point, if it has any
    breaks: Sequence[int] = ()  # where in `points` each part but the first starts
    marks: Marks = USUAL_MARKS  # of its table, for numbers that are text
    chosen: Mapping[str, str] = field(default_factory=dict)  # of its table, by our name: the headings that were picked

    def value(self, field: Field) -> Any:
        """The value in the field's type, or None if it is missing."""
        raw = self.values.get(field.name, self.values.get(field.name[:10]))  # a shapefile cuts names short
        if is_empty(raw) or (field.type is not str and isinstance(raw, str) and raw.strip().lower() in _NO_VALUE):
            return None
        if field.type is str or field.type is bool:
            text = as_text(raw)
            if field.type is bool and text.lower() not in _TRUE + _FALSE:
                raise BadValueError(tr("'{0}' must be true or false, not '{1}'", field.name, raw))
            return text.lower() in _TRUE if field.type is bool else text
        try:
            number = parse_number(raw, self.marks) if isinstance(raw, str) else float(raw)
        except AmbiguousNumberError:
            raise BadValueError(
                tr(
                    "'{0}' is '{1}', which may have thousands or decimals. Write it with no thousands mark and with "
                    "the decimal mark of the other numbers",
                    field.name,
                    raw,
                )
            ) from None
        except (TypeError, ValueError):
            number = math.nan
        if not math.isfinite(number):
            raise BadValueError(tr("'{0}' must be a number, not '{1}'", field.name, raw))
        return field.type(number)

    def placeholder(self, field: Field) -> str:
        """What stands in place of a number, such as 'n/a'. NULL is how a GIS writes that there is none."""
        raw = self.values.get(field.name)
        return raw.strip() if isinstance(raw, str) and raw.strip().lower() in _NO_VALUE[1:] else ""


def single_points(features: Sequence[Feature]) -> list[Feature]:
    """A feature of several points counts once at each."""
    result: list[Feature] = []
    for feature in features:
        is_multipoint = bool(feature.breaks) and len(feature.points) == len(feature.breaks) + 1
        parts = (replace(feature, points=[point], heights=(), breaks=()) for point in feature.points)
        result += parts if is_multipoint else [feature]
    return result


def is_empty(raw: object) -> bool:
    return raw is None or (isinstance(raw, float) and math.isnan(raw)) or (isinstance(raw, str) and not raw.strip())


def as_text(raw: object) -> str:
    """A numeric id column gives 12.0 for the id 12."""
    return str(int(raw)) if isinstance(raw, float) and raw.is_integer() else str(raw).strip()


def list_text(rows: Sequence[Sequence[Any]]) -> str:
    """JSON in round brackets. With square ones, GDAL would turn the text into a list in some formats."""
    return f"({json.dumps(rows, ensure_ascii=False)[1:-1]})" if rows else ""


def parse_list(text: str) -> list[Any]:
    if text[0] + text[-1] not in ("()", "[]"):
        raise ValueError("no brackets")
    return list(json.loads(f"[{text[1:-1]}]"))


@contextmanager
def naming(feature: Feature, noun: str) -> Iterator[None]:
    try:
        yield
    except (BadValueError, InputError) as error:
        raise InputError(tr("{0} feature {1}: {2}.", noun, feature.number, str(error).rstrip("."))) from None

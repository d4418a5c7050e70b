"""A table of days, each with the whole network's demand in every clock hour."""

from __future__ import annotations

from collections.abc import Sequence

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from .features import BadValueError, Feature, is_empty
from .headings import hour_spellings
from .matching import Column
from .table import Field
from .user_tables import standardised

_NAMES = ("day", "date", "name")
_COLUMNS = (
    *(Column(name, aliases) for name, aliases in zip(_NAMES, ("dia", "fecha", "nombre"))),
    *(Column(f"h{hour:02d}", hour_spellings(hour)) for hour in range(24)),
)
_PLAUSIBLE = (0.05, 5.0)  # a day's mean, in multiples of the model's


def read_profiles(rows: Sequence[Feature], feedback: Feedback) -> dict[str, list[float]]:
    """By the day's name. A row is a day, with `h00` to `h23` in multiples of the model's mean demand."""
    profiles: dict[str, list[float]] = {}
    for row in (
        row for row in standardised(rows, _COLUMNS, "DAYS", feedback) if not all(map(is_empty, row.values.values()))
    ):
        try:
            name = next(filter(None, (row.value(Field(key, str, "")) for key in _NAMES)), tr("row {0}", row.number))
            if name in profiles:
                raise BadValueError(tr("it repeats the day {0}", name))
            profiles[name] = _profile(row)
        except BadValueError as error:
            raise InputError(tr("Row {0} of the days: {1}.", row.number, error)) from None
    if not profiles:
        raise InputError(tr("The table of days has no rows."))
    return profiles


def _profile(row: Feature) -> list[float]:
    columns = [f"h{hour:02d}" for hour in range(24)]
    if not set(columns) <= row.values.keys():
        raise BadValueError(tr("it needs a column for each hour, h00 to h23"))
    profile = [row.value(Field(columns[hour], float, "")) for hour in range(24)]
    for hour, value in enumerate(profile):
        if value is None or value < 0:
            raise BadValueError(tr("'{0}' must be a number of zero or more", columns[hour]))
    if not _PLAUSIBLE[0] <= sum(profile) / 24 <= _PLAUSIBLE[1]:
        raise BadValueError(
            tr(
                "its mean is {0:.3g}. Give multiples of the model's mean demand, which is 1, not flows",
                sum(profile) / 24,
            )
        )
    return profile

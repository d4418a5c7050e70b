"""The fields of a link layer that say which pipes belong together."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ..common.errors import InputError
from ..common.language import tr
from ..formats.features import Feature
from ..formats.table import Field

_MATERIAL_FIELDS = ("material", "mat", "pipe_mat")
_AGE_FIELDS = ("year", "install_year", "install_yr", "year_laid", "installed", "age")
_AGE_CLASS = 20  # years within which pipes are taken to have aged alike


def _text(link: Feature, names: Sequence[str]) -> str:
    """Of the first of these fields that is filled."""
    return next(filter(None, (link.value(Field(name, str, "")) for name in names)), "")


def groups(links: Sequence[Feature], field: str) -> Mapping[str, str] | str:
    if not (links and field):
        return field
    if field.lower() not in links[0].values:
        raise InputError(tr("The link layer has no field {0}.", field))
    return {_text(link, ["id"]): _text(link, [field.lower()]) for link in links}


def materials(links: Sequence[Feature]) -> dict[str, str]:
    """By id, for the links that have a material or an age."""
    found = {}
    for link in links:
        age = _text(link, _AGE_FIELDS)
        if years := re.search(r"\d{4}|^\d+", age):
            first = int(years[0]) // _AGE_CLASS * _AGE_CLASS
            age = f"{first}–{first + _AGE_CLASS - 1}"
        if kind := f"{_text(link, _MATERIAL_FIELDS)} {age}".strip():
            found[_text(link, ["id"])] = kind
    return found

"""The order of a dialog: what a first run needs, and then the rest by subject."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis import core

from ..common.language import tr
from ..common.options import Subject

SUBJECT = "wdn_subject"  # in a parameter's metadata
_NETWORK = ("INP", "CRS", "NODES", "LINKS")
_FIRST_OUTPUTS = ("OUTPUT_FOLDER", "REPORT", "WORK_PACK")


def subject_of(parameter: Any) -> Subject:
    return Subject[parameter.metadata().get(SUBJECT, Subject.DESIGN.name)]


def arranged(parameters: Sequence[Any], first_run: Sequence[str]) -> list[Any]:
    """QGIS has no headings among the advanced parameters, so each label starts with its subject."""
    if not first_run:
        return list(parameters)
    by_name = {each.name(): each for each in parameters}
    main, outputs = (
        [by_name.pop(name) for name in names if name in by_name] for names in ((*_NETWORK, *first_run), _FIRST_OUTPUTS)
    )
    outputs += [each for each in by_name.values() if each.isDestination()]
    rest = [each for each in by_name.values() if not each.isDestination()]
    advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    for each in main:
        each.setFlags((each.flags() | advanced) ^ advanced)
    for each in rest:
        each.setFlags(each.flags() | advanced)
        each.setDescription(f"{tr(subject_of(each).value)} · {each.description()}")
    rest.sort(key=lambda each: list(Subject).index(subject_of(each)))
    return [*main, *rest, *outputs]

"""Programmes by their names, and as the text of a layer's field: '06:00=35; 23:00=26'."""

from __future__ import annotations

from contextlib import suppress

from ..common.language import tr
from ..formats.features import BadValueError
from ..network.model import Network
from .closed_loops import CriticalPoint, FlowCurve
from .controller import Controller
from .programmes import HIGHEST_SETTING, FixedOutlet, FixedSpeed, Programme, Standby, Timetable, TwoPoint
from .setting import FREE

_KINDS = FixedOutlet, TwoPoint, FlowCurve, CriticalPoint, Standby, Timetable, FixedSpeed
PROGRAMMES: dict[str, type[Programme]] = {kind.name: kind for kind in _KINDS}


def programme_text(controller: Controller) -> str:
    if not isinstance(controller, Programme):
        return ""
    return "; ".join(f"{key}={pressure:.10g}".replace("=inf", "=open") for key, pressure in controller.entries())


def logger_id(network: Network, controller: Controller) -> str:
    return str(network.nodes.id[controller.logger]) if isinstance(controller, CriticalPoint) else ""


def read_programme(kind: type[Programme], text: str | None, logger: int | None) -> Programme:
    """With no text, its numbers are still to be found."""
    if text is None and kind is Standby:
        raise BadValueError(tr("a standby PRV needs its programme, as in 'outlet=25'"))
    if text is None and logger is not None:
        return CriticalPoint((FREE,), logger=logger)
    if text is None:
        return kind((FREE,))
    entries = [_read_entry(entry) for entry in text.split(";") if entry.strip()]
    return kind.read(entries, logger)


def _read_entry(entry: str) -> tuple[str, float]:
    key, _, value = entry.replace(",", ".").partition("=")
    with suppress(ValueError):
        if 0 < float(value) < HIGHEST_SETTING:
            return key.strip().lower(), float(value)
    raise BadValueError(tr("'{0}' in its programme must be a name, '=' and a pressure in m", entry.strip()))

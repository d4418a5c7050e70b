"""The surge screen in words."""

from __future__ import annotations

from ..common.display import with_unit
from ..common.language import tr
from ..common.units import KILOMETRE
from ..planning.outcome.surges import MOST_SURGE
from ..planning.outcome.works import Work
from .description import Dossier
from .page import Amount, Page

_MOST_VALVES = 20  # in the report's table


def surge_text(work: Work, dossier: Dossier) -> str:
    """How to work its valve or pump; empty for a valve that is neither shut nor on a timer."""
    surge = dossier.surges.get(work.device)
    if surge is None:
        return ""
    if not surge.least_time:
        return tr("No least time: even at once, the surge is only {0}.", with_unit(surge.sudden, "m", 0))
    sudden = with_unit(surge.sudden, "m", 0)
    if work.device.is_pump:
        return tr(
            "Set its ramps to at least {0} s. In a power cut it stops at once, and the surge could be {1}.",
            surge.least_time,
            sudden,
        )
    if work.device.shuts_its_link:
        text = tr("Take at least {0} s to shut it. At once, the surge could be {1}.", surge.least_time, sudden)
        return f"{text} {_gate_valves()}"
    return tr("Each switch must take at least {0} s. At once, the surge could be {1}.", surge.least_time, sudden)


def _manoeuvre(work: Work) -> str:
    if work.device.is_pump:
        return tr("starting or stopping it")
    return tr("shutting it") if work.device.shuts_its_link else tr("each switch of its timer")


def _gate_valves() -> str:
    return tr("A gate valve stops the flow in its last turns, so spend that time on those.")


def add_surges(page: Page, dossier: Dossier) -> None:
    screened = [(work, dossier.surges[work.device]) for work in dossier.works if work.device in dossier.surges]
    if not screened:
        return
    screened.sort(key=lambda pair: -pair[1].least_time)
    rows = (
        [
            work.id,
            _manoeuvre(work),
            Amount(surge.flow_change, "L/s"),
            with_unit(surge.length / KILOMETRE, "km", 2),
            Amount(surge.sudden, "m", 0),
            surge.least_time or tr("any"),
        ]
        for work, surge in screened[:_MOST_VALVES]
    )
    header = [
        tr("Device"),
        tr("Manoeuvre"),
        tr("Change of flow ({L/s})"),
        tr("Column of water"),
        tr("Surge if sudden ({m})"),
        tr("Least time (s)"),
    ]
    page.heading(tr("Surges"))
    page.table(header, rows, text_columns=2)
    notes = [
        tr(
            "A valve that changes its flow evenly over the least time keeps the surge within {0:g m}. This is a screen "
            "by the formulas of Joukowsky and Michaud, for iron pipes and one valve at a time.",
            MOST_SURGE,
        ),
    ]
    if not all(work.device.is_pump for work, _ in screened):
        notes.append(_gate_valves())
    if any(work.device.is_pump for work, _ in screened):
        notes.append(tr("A pump's least time is the ramp of its drive. No ramp helps in a power cut."))
    if len(screened) > _MOST_VALVES:
        notes.append(tr("These are the slowest {0}. The work pack has them all.", _MOST_VALVES))
    page.note(" ".join(notes))

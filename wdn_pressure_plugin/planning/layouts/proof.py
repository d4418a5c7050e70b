"""The proof of a front: its designs must hold every incident, and not only those that the search watched."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...common.language import tr
from ...criteria.criterion import Hazard, Incident
from ...design.device import Design
from ...design.layout import NO_VALVES, Layout
from .archive import Archive
from .rows import Confirmed

_SEARCHES = 3  # the most times that a search is run, as it learns which incidents matter
_REPAIRS = 4  # more rounds, in which failing designs are only repaired; then they are dropped
_HAZARDS_PER_FAILURE = 8  # that a failed design adds to those watched


def proven(
    archive: Archive,
    front: Callable[[], list[Confirmed]],
    search_again: Callable[[Layout], None] | None = None,
    searches: int = _SEARCHES,
) -> list[Confirmed]:
    """The front, once it holds. The incidents that it loses are watched from then on, and what fails them is repaired.

    Args:
        archive: with the replays so far.
        front: draws the front from the archive.
        search_again: gets the largest layout that failed, if any is beyond repair.
        searches: how often the search may be run in all.
    """
    rounds = 0
    while archive.study.rule.incident_criteria:
        rounds += 1
        rows = front()
        lost = {row.layout: incidents for row in rows if (incidents := _lost(archive, row.design))}
        may_search = search_again is not None and rounds < searches
        # A search that lost all its designs to an incident that it had not seen coming deserves another go.
        was_surprised = archive.has_new_hazard and not any(row.layout for row in rows)
        archive.has_new_hazard = False
        if not lost and not (was_surprised and may_search):
            return rows
        _watch(archive, list(lost.values()))
        for layout in lost:
            del archive.replays[layout]
        if rounds < searches + _REPAIRS:
            for layout in lost:  # one by one, since each learns from those before
                archive.confirm([layout])
        else:
            archive.replays.update(dict.fromkeys(lost))
        is_repaired = bool(lost) and all(archive.replays.get(layout) for layout in lost)
        if search_again and may_search and not is_repaired:
            search_again(max(lost, key=len, default=NO_VALVES))
    return front()


def _lost(archive: Archive, design: Design) -> list[Incident]:
    """The watched ones are quick to try, and the likeliest to fail."""
    return archive.cases.rule.lost_incidents(design) or archive.study.rule.lost_incidents(design, in_full=False)


def _watch(archive: Archive, lost: Sequence[Sequence[Incident]]) -> None:
    """The worst incident of each design, and then a spread of the rest."""
    worst: list[Hazard] = []
    spread: list[Hazard] = []
    for incidents in lost:
        hazards = list(dict.fromkeys(incident.hazard for incident in incidents))
        worst.insert(0, hazards[0])
        spread += hazards[:: len(hazards) // _HAZARDS_PER_FAILURE + 1]
    archive.cases.feedback.detail(tr("More places watched: {0}", len({*worst, *spread})))
    watchlist = archive.cases.watchlist
    hazards = [*worst, *spread, *watchlist.held, *(watchlist.watched or ())]
    watchlist.watch(hazards, held=hazards)
    archive.forget_estimates()

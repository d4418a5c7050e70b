"""Links whose state a calibration suspects, and that nobody has visited yet.

Each is marked in its note, which both the layers and the .inp file keep. Clearing the mark settles it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from ..common.language import term
from .model import Network

_INSTEAD = "or here"
_MARK = re.compile(rf"\[visit (\d+): (shut|throttled|open|{_INSTEAD})\?\] ?")


class ValveState(Enum):
    SHUT = term("shut")
    THROTTLED = term("throttled")
    OPEN = term("open")


class Unsettled(NamedTuple):
    link: int
    state: ValveState  # that it is suspected to be in, and that the model now has
    neighbours: tuple[int, ...] = ()  # that would explain the readings about as well


def with_unsettled(network: Network, places: Sequence[Unsettled]) -> Network:
    """They are numbered on from those that it has."""
    notes = network.links.note
    taken = [int(found[1]) for found in map(_MARK.search, notes) if found]
    marks: dict[int, str] = {}
    for number, place in enumerate(places, max(taken, default=0) + 1):
        for neighbour in place.neighbours:
            marks.setdefault(neighbour, f"[visit {number}: {_INSTEAD}?]")
        marks[place.link] = f"[visit {number}: {place.state.value}?]"
    changes = {link: {"note": f"{mark} {_MARK.sub('', notes[link])}".strip()} for link, mark in marks.items()}
    return replace(network, links=network.links.changed(changes))


def unsettled_in(network: Network) -> list[Unsettled]:
    """The marks of a place's neighbours count only while the place has its own."""
    marks = {link: found for link, found in enumerate(map(_MARK.search, network.links.note)) if found}
    places = []
    for link, mark in marks.items():
        if mark[2] != _INSTEAD:
            neighbours = (other for other, own in marks.items() if own[1] == mark[1] and own[2] == _INSTEAD)
            places.append(Unsettled(link, ValveState(mark[2]), tuple(neighbours)))
    return places

"""A move: a change to a layout that is worth trying."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import TypeVar

from ...design.layout import Layout, links_of

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Move:
    valves: Layout  # to add
    gain: float  # a guess, as a share of the window's leakage
    runs_dry: bool = False  # whether its valve could be throttled until it is shut


def by_gain(moves: Iterable[Move]) -> list[Move]:
    return sorted(moves, key=lambda move: (-move.gain, sorted(move.valves)))


def varied(ranked: Sequence[Layout]) -> list[Layout]:
    """Alternate moves in new places with near-copies of better ones, so that neither crowds out the other."""
    taken: set[int] = set()
    fresh = []
    copies = []
    for valves in dict.fromkeys(ranked):
        links = links_of(valves)
        if len(links & taken) > len(links) / 2:
            copies.append(valves)
        else:
            fresh.append(valves)
        taken |= links
    return alternating(fresh, copies)


def alternating(first: Sequence[_Item], second: Sequence[_Item]) -> list[_Item]:
    """One of each in turn, with no repeats."""
    in_turn = chain.from_iterable(zip_longest(first, second))
    return list(dict.fromkeys(item for item in in_turn if item))

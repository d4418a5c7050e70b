"""A change to a layout that is worth trying."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeVar

from ..sites import Layout

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Move:
    valves: Layout  # to add
    gain: float  # a guess, as a share of the window's leakage


def varied(ranked: Sequence[Layout]) -> list[Layout]:
    """Alternate moves in new places with near-copies of better ones, so that neither crowds out the other."""
    taken: set[int] = set()
    fresh: list[Layout] = []
    copies: list[Layout] = []
    for valves in dict.fromkeys(ranked):
        links = {valve.link for valve in valves}
        (copies if len(links & taken) > len(links) / 2 else fresh).append(valves)
        taken |= links
    return alternating(fresh, copies)


def alternating(first: Sequence[_Item], second: Sequence[_Item]) -> list[_Item]:
    """One of each in turn, with no repeats."""
    return list(dict.fromkeys(item for pair in zip_longest(first, second) for item in pair if item))

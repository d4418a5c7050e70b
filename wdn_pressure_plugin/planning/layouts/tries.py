"""How many moves of each kind the search for valves estimates.

What pays differs from network to network: closures in one, sealed zones in another, single valves in a third.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from enum import Enum, auto

_USUAL_TRIES_PER_GAIN = 8  # a kind of move that pays this often keeps its tries
_LEAST_SHARE = 0.25  # of its tries that a kind keeps, however seldom it pays
_MOST_SHARE = 1.5


class MoveKind(Enum):
    ADDITION = auto()
    CUT_SET = auto()
    CLOSURE = auto()
    REPLACEMENT = auto()  # of a valve that is taken out, by another
    REOPENING = auto()  # of a closure
    SHIFT = auto()  # to a neighbouring link


class Tries:
    """`per_width` are those on the best layout, for each unit of a round's width. Lesser layouts get fewer.

    If it `adapts`, the kinds that have paid get more, and the others fewer.
    """

    def __init__(self, per_width: Mapping[MoveKind, int], *, adapts: bool = False) -> None:
        self._per_width = per_width
        self._adapts = adapts
        self._tried: Counter[MoveKind] = Counter()
        self._gains: Counter[MoveKind] = Counter()

    def allowed(self, kind: MoveKind, width: int, rank: int = 0) -> int:
        """On the layout of this rank among the leaders."""
        usual = self._per_width[kind]
        tries = max(usual * width // (rank + 1), (usual + 1) // 2)
        if not self._adapts:
            return tries
        share = _USUAL_TRIES_PER_GAIN * (self._gains[kind] + 1) / (self._tried[kind] + _USUAL_TRIES_PER_GAIN)
        return max(round(tries * min(max(share, _LEAST_SHARE), _MOST_SHARE)), 1)

    def record(self, kind: MoveKind, tried: int, *, has_paid: bool) -> None:
        self._tried[kind] += tried
        self._gains[kind] += has_paid

"""The rows of a front: designs that passed their replay, each with its score."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...common.clock import Window
from ...design.device import Design
from ...design.layout import NO_VALVES, Layout
from ..replay import Replay
from ..settings.score import Score

LEAST_GAIN = 5e-4  # share of the leakage that a dearer row of a front must save


@dataclass(frozen=True, eq=False)
class Confirmed:
    """A design that passed its replay, with the watched incidents."""

    layout: Layout
    design: Design
    score: Score
    saved_volume: float  # m3 a day
    window_volume: float  # of that, within the window
    window_saving: float  # share of the window's leakage
    faults: frozenset[str] = frozenset()  # that a tool's own allowance for lost supply covers

    @classmethod
    def of(cls, layout: Layout, result: Replay, window: Window) -> Confirmed:
        unsupplied = 0.0 if result.keeps_aim and result.verdict.valid else max(result.supply_lost, 1e-9)
        return cls(
            layout,
            result.design,
            Score(result.reduction() / 100, unsupplied=unsupplied, deficit=result.deficit),
            saved_volume=result.saved_volume(),
            window_volume=result.saved_volume(window),
            window_saving=result.reduction(window) / 100,
            faults=frozenset(result.verdict.faults),
        )


NOTHING = Confirmed(NO_VALVES, Design(), Score(0), 0, 0, 0)


def cheapest_first(
    rows: Iterable[Confirmed], cost: Callable[[Design], float], most: float = math.inf
) -> list[Confirmed]:
    """The front of cost against saving, up to the `most` that a design may cost."""
    costs = {row: round(cost(row.design), 6) for row in rows}
    front: list[Confirmed] = []
    for row in sorted(costs, key=lambda row: (costs[row], -row.score.saving)):
        if costs[row] <= round(most, 6) and (not front or row.score.saving > front[-1].score.saving + LEAST_GAIN):
            front.append(row)
    return front

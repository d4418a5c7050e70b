"""What every search takes."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..common import defaults
from ..common.errors import InputError
from ..common.language import tr
from ..common.options import Options, Subject, number


@dataclass(frozen=True)
class SearchOptions(Options, subject=Subject.SEARCH):
    seed: int = number(
        defaults.SEED, tr("Random seed"), tr("The same seed gives the same result."), limits=(0, math.inf)
    )
    effort: float = number(
        1.0,
        tr("Effort"),
        tr("0.3, 1 or 4 times the normal work at most."),
        choices=dict(zip(defaults.EFFORTS, (tr("Quick"), tr("Normal"), tr("Thorough")))),
        in_python="Or any other number above zero.",
    )
    threads: int = number(
        0, tr("Threads"), tr("0 suits the machine. The result does not depend on it."), limits=(0, math.inf)
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.effort:
            raise InputError(tr("The effort must be above zero, not {0:g}.", self.effort))


def check_seed(seed: int) -> None:
    SearchOptions(seed)

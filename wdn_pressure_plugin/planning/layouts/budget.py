"""How much work a search may do.

Work is counted in iterations of EPANET's solver, and not timed. So a result depends neither on the machine's speed
nor on the number of threads.
"""

from __future__ import annotations

from ...common.tally import Tally


class WorkBudget:
    """It counts what is added to `work` from now on."""

    def __init__(self, work: Tally, allowed: float) -> None:
        self._work = work
        self._counted_from: float = work.total
        self.allowed = allowed

    @property
    def used(self) -> float:
        """The share of what is allowed. It may pass 1."""
        return float((self._work.total - self._counted_from) / self.allowed)

    @property
    def is_spent(self) -> bool:
        return self.used >= 1

    def refund(self, work: float) -> None:
        self._counted_from += work

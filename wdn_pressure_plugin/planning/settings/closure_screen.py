"""A quick test of a layout's closures, before a project is opened for it and its settings are tuned.

Most closures that a search thinks of leave a customer or a tank far short, even with every PRV wide open. One
solve of today's network shows that.
"""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from dataclasses import replace

from ...common.errors import SimulationError
from ...criteria.criterion import Hazard
from ...design.layout import Layout, Valve, closures_of, links_of
from ...hydraulics.run import TRICKLE
from ...hydraulics.scenario import MODELLED
from ...hydraulics.solver import Solver
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from .evaluator import READING_WORK

_WEAKEST = 2  # incidents of its own that a layout is tuned for from the start
_HOPELESS = 1.0  # m short; throttling elsewhere can make up for a little, by leaking less


class ClosureScreen:
    """It keeps one project open. Only `weakest_hazards` may be asked from several threads at once."""

    def __init__(self, cases: LoadCases) -> None:
        self._cases = cases
        self._network = replace(cases.network, setup=cases.freezer.setup)
        self._solver: Solver | None = None
        self._verdicts: dict[tuple[LoadCase, tuple[int, ...]], bool] = {}
        self._spares: dict[tuple[int, ...], dict[Hazard, float]] = {}  # in m, by the links that are closed

    def weakest_hazards(self, layout: Layout) -> list[Hazard]:
        """Of the incidents that its closures make worse, those with least to spare."""
        return list(self._spare_in_incidents(layout))[:_WEAKEST]

    def _spare_in_incidents(self, layout: Layout) -> dict[Hazard, float]:
        closed = tuple(sorted(links_of(closures_of(layout))))
        if closed and closed not in self._spares:
            spares = {}
            for kind, criterion in self._cases.whole_rule.incident_criteria.items():
                spares.update(
                    {Hazard(kind, place): spare for place, spare in criterion.hardest_without(closed).items()}
                )
            self._spares[closed] = spares
        return self._spares.get(closed, {})

    def passes(self, layout: Layout, load_cases: Iterable[LoadCase]) -> bool:
        for case in load_cases:
            closed = tuple(sorted(valve.link for valve in layout if valve.shut or self._stops_filling(valve, case)))
            if closed and (case, closed) not in self._verdicts:
                self._verdicts[case, closed] = self._comes_near(case, closed)
            if closed and not self._verdicts[case, closed]:
                return False
        return min(self._spare_in_incidents(layout).values(), default=0) > -_HOPELESS

    def _stops_filling(self, prv: Valve, case: LoadCase) -> bool:
        """Whether it faces away from a tank that fills through it."""
        backflow = -case.flow[prv.link] if prv.forward else case.flow[prv.link]
        return bool(backflow > TRICKLE and prv.upstream(self._network) in self._network.nodes.tanks)

    def _comes_near(self, case: LoadCase, closed: tuple[int, ...]) -> bool:
        """To every limit. What EPANET cannot solve is left to the estimate."""
        if self._solver is None:
            self._solver = Solver(self._network)
            weakref.finalize(self, self._solver.project.close)
        self._solver.restart()  # a layout that cuts junctions off would spoil the next one's start
        case.snapshot.without(closed).load(self._solver)
        try:
            state = self._solver.solve()
        except SimulationError:
            return True
        finally:
            self._solver.apply(MODELLED, case.clock)
        self._cases.work.add(state.iterations + READING_WORK)
        if (case.fed & ~state.fed).any():
            return False
        return not state.converged or all(limit.spare(state).min() > -_HOPELESS for limit in case.limits)

"""The replay: a design written as an .inp file, run by EPANET, and judged by every criterion of the rule.

Every figure that is reported comes from `replay`. A search uses `search_replay`, which is quicker.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from ..common.clock import WHOLE_DAY, Window
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.criterion import Criterion, MissedCases, Trial
from ..criteria.other_days import DayVerdict, other_days_margins
from ..criteria.running import convergence_margins
from ..criteria.service import ServiceRule
from ..criteria.verdict import Margins, Verdict
from ..design.device import Design
from ..design.fitting import Fitted, fit, with_loops_traced
from ..design.regulation import QuickRegulators, Regulators, RestingPoints, untraced
from ..formats.inp_write import InpFile, inp_file
from ..hydraulics.indices import deficit, leakage_volume, supplied_volume
from ..hydraulics.run import Run, simulate, step_through
from ..hydraulics.solver import Solver
from ..network.model import Network


@dataclass(frozen=True, eq=False)
class Replay:
    trial: Trial
    rule: ServiceRule
    file: InpFile
    checks: Mapping[Criterion, Sequence[Margins]]  # of those criteria that got to judge
    verdict: Verdict
    days: tuple[DayVerdict, ...] = ()  # if the rule has other days, and the design got as far as those
    day_replays: tuple[Replay, ...] = ()

    @classmethod
    def judged(cls, trial: Trial, rule: ServiceRule, file: InpFile) -> Replay:
        """By the criteria that hold in each scenario."""
        checks = {criterion: criterion.judge(trial) for criterion in rule.criteria if not criterion.is_judged_once}
        return cls(trial, rule, file, checks, Verdict(tuple(chain.from_iterable(checks.values()))))

    @property
    def design(self) -> Design:
        return self.trial.design

    @property
    def fitted(self) -> Fitted:
        return self.trial.fitted

    @property
    def run(self) -> Run:
        return self.trial.run

    @cached_property
    def keeps_aim(self) -> bool:
        return all(criterion.keeps_aim(self.trial) for criterion in self.checks)

    @cached_property
    def satisfied(self) -> set[str]:
        """The names of the criteria that have no reason to tighten their limits."""
        names = {criterion.name for criterion in self.rule.criteria}
        for criterion, checks in self.checks.items():
            if not (all(check.holds for check in checks) and criterion.keeps_aim(self.trial)):
                names.discard(criterion.name)
        return names

    def missed_cases(self) -> MissedCases:
        """The load cases that would have caught what fails in this scenario."""
        return MissedCases.together(criterion.cases_for(self.trial, own) for criterion, own in self.checks.items())

    @cached_property
    def trials(self) -> list[Trial]:
        """Of every day that was replayed, the modelled one first."""
        return [each.trial for each in (self, *self.day_replays)]

    @property
    def supply_lost(self) -> float:
        """Share of today's supply."""
        return max(1 - supplied_volume(self.run) / max(supplied_volume(self.rule.baseline), 1e-9), 0.0)

    @property
    def deficit(self) -> float:
        """At the busiest step: see `indices.deficit`."""
        run = self.run
        nodes = self.rule.baseline.network.nodes
        peak = int(run.total_wanted.argmax())
        missing_flow = (run.wanted_at(peak) - run.supplied[peak])[: len(nodes)]
        missing_pressure = self.rule.pressure.required - (run.head[peak, : len(nodes)] - nodes.elevation)
        return deficit(missing_flow, missing_pressure)

    def saved_volume(self, window: Window = WHOLE_DAY) -> float:
        """m3 a day."""
        return leakage_volume(self.rule.baseline, window) - leakage_volume(self.run, window)

    def reduction(self, window: Window = WHOLE_DAY) -> float:
        """% of the baseline's leakage within the window."""
        before = leakage_volume(self.rule.baseline, window)
        return 100 * self.saved_volume(window) / before if before else 0.0

    def with_checks(self, *checks: Margins) -> Replay:
        return replace(self, verdict=self.verdict.with_checks(*checks))


class Replayer:
    """One design in one open EPANET project, which runs it in any scenario. Use it from one thread at a time.

    Its closed loops are worked as control laws: `quickly`, or as real controllers move.
    """

    def __init__(self, design: Design, rule: ServiceRule, feedback: Feedback, *, quickly: bool = False) -> None:
        self._design = untraced(design)
        self._rule = rule
        self._feedback = feedback
        self._resting_points = RestingPoints() if quickly else None
        self._fitted = fit(rule.baseline.network, self._design)
        self._file = inp_file(self._fitted.network, with_map=False)
        self._solver: Solver | None = None

    def __enter__(self) -> Replayer:
        return self

    def __exit__(self, *_: object) -> None:
        if self._solver:
            self._solver.project.close()

    def modelled_day(self) -> Replay:
        return self._replayed(self._rule, self._fitted, self._regulators())

    def written_file(self) -> Replay:
        """The modelled day, from the very file that the user gets.

        That file has clock controls in place of each closed loop, which a first run traces. What fails in that run
        counts too.
        """
        if not (self._design.closed_loops or self._fitted.network.loops_at_work):
            return replace(self.modelled_day(), file=inp_file(self._fitted.network))
        regulators = self._regulators()
        regulated = self._replayed(self._rule, self._fitted, regulators)
        design = regulators.traced(self._design, regulated.run)
        fitted = fit(self._rule.baseline.network, design)
        fitted = replace(fitted, network=with_loops_traced(fitted.network, regulated.run))
        file = inp_file(fitted.network)
        run = simulate(fitted.network, self._feedback, file, quiet=True)
        written = Replay.judged(Trial(design, fitted, run, regulators.hunted), self._rule, file)
        return written.with_checks(*regulated.verdict.failures)

    def other_day(self, day: ServiceRule, *, compact: bool = False) -> Replay | None:
        """None if EPANET halts."""
        fitted = replace(self._fitted, network=day.scenario.timed(self._fitted.network))
        try:
            return self._replayed(day, fitted, self._regulators(), compact=compact or day.scenario.days > 1)
        except SimulationError:
            return None

    def verdict_on(self, day: ServiceRule) -> DayVerdict:
        return _day_verdict(day, self.other_day(day, compact=True))

    def completed(
        self, result: Replay, *, stop_at_failure: bool, is_final: bool = True, known: Sequence[Replay] = ()
    ) -> Replay:
        """A replay of the modelled day, with the other days and then the criteria that are judged once.

        The days that are `known` have been replayed already. For `is_final`, see `Trial`.
        """
        tolerated = self._rule.tolerated

        def goes_on() -> bool:
            return not stop_at_failure or result.verdict.faults <= tolerated

        if self._rule.other_days and goes_on():
            result = self._with_other_days(result, known, stop_at_failure=stop_at_failure)
        other_days = [each.trial for each in result.day_replays]
        trial = replace(
            result.trial, other_days=other_days, is_final=is_final, in_full=not (stop_at_failure and is_final)
        )
        result = replace(result, trial=trial)
        for criterion in self._rule.criteria:
            if criterion.is_judged_once and goes_on():
                checks = criterion.judge(trial)
                result = replace(result, checks={**result.checks, criterion: checks}).with_checks(*checks)
        return result

    def _with_other_days(self, result: Replay, known: Sequence[Replay], *, stop_at_failure: bool) -> Replay:
        """Every single day has something to teach. Only the week, which takes longest, is spared after a failure."""
        verdicts: list[DayVerdict] = []
        replays = []
        for day in self._rule.other_days:
            if (
                stop_at_failure
                and day.scenario.days > 1
                and any(set(each.faults) - self._rule.tolerated for each in verdicts)
            ):
                continue
            replayed = next((each for each in known if each.rule is day), None) or self.other_day(day)
            verdicts.append(_day_verdict(day, replayed))
            if replayed:
                replays.append(replayed)
        result = replace(result, days=tuple(verdicts), day_replays=tuple(replays))
        return result.with_checks(other_days_margins(verdicts))

    def _regulators(self) -> Regulators:
        if self._resting_points is None:
            return Regulators(self._design.acting, self._fitted.valves)
        return QuickRegulators(self._design.acting, self._fitted.valves, self._resting_points)

    def _replayed(self, rule: ServiceRule, fitted: Fitted, regulators: Regulators, *, compact: bool = False) -> Replay:
        solver = self._solver_at_start(fitted.network)
        run = step_through(solver, self._feedback, scenario=rule.scenario, compact=compact, solve=regulators.solve)
        return Replay.judged(Trial(self._design, fitted, run, regulators.hunted), rule, self._file)

    def _solver_at_start(self, network: Network) -> Solver:
        if self._solver and self._solver.rewind(network):
            return self._solver
        self.__exit__()
        self._solver = Solver(network, self._file if network is self._fitted.network else None)
        return self._solver


def _day_verdict(day: ServiceRule, result: Replay | None) -> DayVerdict:
    return DayVerdict.of(result.run, result.verdict) if result else DayVerdict.halted(day.scenario)


def replay(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """The written file, with every check. Raises SimulationError if EPANET halts on the modelled day."""
    with Replayer(design, rule, feedback) as replayer:
        return replayer.completed(replayer.written_file(), stop_at_failure=False)


def search_replay(
    design: Design, rule: ServiceRule, feedback: Feedback, *, quickly: bool = True, least_saving: float = -math.inf
) -> Replay:
    """It stops at the first part of the rule that fails. For `quickly`, see `Replayer`.

    A design that saves less than that share of the leakage on the modelled day is not worth judging further.
    """
    with Replayer(design, rule, feedback, quickly=quickly) as replayer:
        result = replayer.modelled_day()
        if result.reduction() / 100 < least_saving:
            return result
        return replayer.completed(result, stop_at_failure=True, is_final=False)


def replay_after(quick: Replay, rule: ServiceRule, feedback: Feedback) -> Replay:
    """As `replay`, for a design that has passed a `search_replay`. It stops at the first part that fails."""
    with Replayer(quick.design, rule, feedback) as replayer:
        known = () if quick.design.closed_loops else quick.day_replays
        return replayer.completed(replayer.written_file(), stop_at_failure=True, known=known)


def replay_of_one_day(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """The written file on the modelled day, with none of the criteria that are judged once."""
    with Replayer(design, rule, feedback) as replayer:
        return replayer.written_file()


def replay_to_the_end(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """A design that halts EPANET is invalid, and is run on past the halt to show what else fails."""
    try:
        return replay(design, rule, feedback)
    except SimulationError as error:
        feedback.warn(tr("{0} The figures come from a run that was made to go on, and are unreliable.", error))
    result = forced_replay(design, rule, feedback)
    settled = result.run.settled
    failing = settled if settled.all() else ~settled  # if no step is to blame, all are
    result = result.with_checks(convergence_margins(result.run, failing))
    return replace(result, file=inp_file(result.fitted.network))


def forced_replay(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """Of the modelled day alone, whatever EPANET makes of it."""
    network = rule.baseline.network
    design = untraced(design)
    fitted = fit(network, design)
    setup = fitted.network.setup.with_values("OPTIONS", {"Unbalanced": "Continue 10"})
    regulators = QuickRegulators(design.acting, fitted.valves)
    run = simulate(replace(fitted.network, setup=setup), feedback, quiet=True, carry_on=True, solve=regulators.solve)
    if design.closed_loops:
        design = regulators.traced(design, run)
        fitted = fit(network, design)
    trial = Trial(design, fitted, run, regulators.hunted)
    return Replay.judged(trial, rule.without_incidents(), inp_file(fitted.network, with_map=False))

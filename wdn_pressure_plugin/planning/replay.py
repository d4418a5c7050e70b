"""The replay: a design written as an .inp file, run by EPANET and judged. Every reported figure comes from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..common.clock import Window
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..criteria.criterion import DesignRun
from ..criteria.other_days import DayVerdict, day_verdict, halted, other_days_margins
from ..criteria.real_valves import ValveDuty
from ..criteria.running import convergence_margins
from ..criteria.service import ServiceRule, Verdict
from ..design.device import Design
from ..design.fitting import Fitted, fit
from ..design.regulation import Regulators, untraced
from ..formats.inp_write import InpFile, inp_file
from ..hydraulics.days import MODELLED
from ..hydraulics.indices import deficit, leakage_volume, supplied_volume
from ..hydraulics.run import WHOLE_DAY, Run, converges_in_newer_engine, simulate
from ..hydraulics.run_warnings import warn_of_new_problems


@dataclass(frozen=True, eq=False)
class Replay:
    design: Design
    rule: ServiceRule
    fitted: Fitted
    file: InpFile
    run: Run
    verdict: Verdict
    days: tuple[DayVerdict, ...] = ()  # if the rule has other days, and the design got as far as those
    day_replays: tuple[Replay, ...] = ()

    @cached_property
    def spare_to_aim(self) -> np.ndarray:
        """Per step: see `ServicePressure.spare_to_aim`. A step that EPANET only half solved says nothing."""
        return np.where(self.run.settled, self.rule.pressure.spare_to_aim(self.run), np.inf)

    @property
    def keeps_aim(self) -> bool:
        """Whether it leaves alone the rule's allowance for shifted pump cycles."""
        return bool(self.spare_to_aim.min() >= -self.rule.pressure.slack)

    @cached_property
    def valve_duty(self) -> ValveDuty:
        """On every day that was replayed, the modelled one first."""
        return ValveDuty.together([ValveDuty.of(each.fitted, each.run) for each in (self, *self.day_replays)])

    @cached_property
    def stalled_pumps(self) -> np.ndarray:
        """Steps by pumps."""
        return self.rule.pumps.stalled(self.run)

    @property
    def supply_lost(self) -> float:
        """Share of today's supply."""
        return max(1 - supplied_volume(self.run) / max(supplied_volume(self.rule.baseline), 1e-9), 0.0)

    @property
    def deficit(self) -> float:
        """At the busiest step: see `indices.deficit`."""
        run, nodes = self.run, self.rule.baseline.network.nodes
        peak, count = int(run.total_wanted.argmax()), len(nodes)
        missing_pressure = self.rule.pressure.required - (run.head[peak, :count] - nodes.elevation)
        return deficit((run.wanted_at(peak) - run.supplied[peak])[:count], missing_pressure)

    def saved_volume(self, window: Window = WHOLE_DAY) -> float:
        """m3 a day."""
        return leakage_volume(self.rule.baseline, window) - leakage_volume(self.run, window)

    def reduction(self, window: Window = WHOLE_DAY) -> float:
        """% of the baseline's leakage within the window."""
        before = leakage_volume(self.rule.baseline, window)
        return 100 * self.saved_volume(window) / before if before else 0.0


def replay(design: Design, rule: ServiceRule, feedback: Feedback, *, with_map: bool = True) -> Replay:
    """A search leaves the coordinates out of the file, and stops at the first part of the rule that fails."""
    result = replay_of_one_day(design, rule, feedback, with_map=with_map)
    verdict, file = result.verdict, result.file
    if verdict.valid and converges_in_newer_engine(file, feedback) is False:
        baseline_does = converges_in_newer_engine(inp_file(rule.baseline.network, with_map=False), feedback)
        verdict = verdict.with_checks(convergence_margins(result.run, np.full(len(result.run.time), baseline_does)))
    if rule.days and (verdict.valid or with_map):
        result = _with_other_days(result, feedback, in_full=with_map)
        verdict = verdict.with_checks(other_days_margins(result.days))
    if rule.real_valves and (verdict.valid or with_map):
        verdict = verdict.with_checks(rule.real_valves.judge_sizes(design, result.valve_duty))
    if rule.fire and (verdict.valid or with_map):
        verdict = verdict.with_checks(*rule.fire.judge(DesignRun(design, result.fitted, result.run)))
    return replace(result, verdict=verdict)


def _with_other_days(result: Replay, feedback: Feedback, *, in_full: bool) -> Replay:
    """A search spares itself the week, which takes longest, once a single day has failed."""
    verdicts: list[DayVerdict] = []
    replays = []
    for day in result.rule.days:
        if in_full or day.baseline.day.days <= 1 or not any(each.faults for each in verdicts):
            replays.append(replay_on(result.design, day, feedback))
            verdicts.append(verdict_on(day, replays[-1]))
    return replace(result, days=tuple(verdicts), day_replays=tuple(filter(None, replays)))


def replay_of_one_day(
    design: Design, rule: ServiceRule, feedback: Feedback, *, with_map: bool = False, compact: bool = False
) -> Replay:
    """Closed loops are worked as control laws. On the modelled day, the file gets clock controls that do the same."""
    network, day, design = rule.baseline.network, rule.baseline.day, untraced(design)
    fitted = fit(network, design)
    regulators = Regulators(design.acting, fitted.valves)
    file = inp_file(fitted.network, with_map=with_map and not regulators.loops)
    run = simulate(
        fitted.network,
        feedback,
        file,
        quiet=True,
        day=day,
        compact=compact,
        valves=fitted.valves,
        solve=regulators.solve,
    )
    verdict = rule.judge(DesignRun(design, fitted, run, regulators.hunted))
    if regulators.loops and day == MODELLED:
        design = regulators.traced(design, run)
        fitted = fit(network, design)
        file = inp_file(fitted.network, with_map=with_map)
    return Replay(design, rule, fitted, file, run, verdict)


def replay_on(design: Design, day: ServiceRule, feedback: Feedback, *, compact: bool = False) -> Replay | None:
    """None if EPANET halts."""
    try:
        return replay_of_one_day(design, day, feedback, compact=compact)
    except SimulationError:
        return None


def verdict_on(day: ServiceRule, result: Replay | None) -> DayVerdict:
    return day_verdict(day, result.run, result.verdict) if result else halted(day.baseline.day)


def replay_to_the_end(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """A design that halts EPANET is invalid, and is run on past the halt to show what else fails."""
    try:
        return replay(design, rule, feedback)
    except SimulationError as error:
        feedback.warn(tr("{0} The figures come from a run that was made to go on, and are unreliable.", error))
    result = forced_replay(design, rule, feedback)
    unsettled = convergence_margins(
        result.run, ~result.run.settled if not result.run.settled.all() else result.run.settled
    )
    return replace(result, verdict=result.verdict.with_checks(unsettled))


def forced_replay(design: Design, rule: ServiceRule, feedback: Feedback) -> Replay:
    """Of the modelled day alone, whatever EPANET makes of it."""
    design = untraced(design)
    fitted = fit(rule.baseline.network, design)
    setup = fitted.network.setup.with_values("OPTIONS", {"Unbalanced": "Continue 10"})
    regulators = Regulators(design.acting, fitted.valves)
    run = simulate(replace(fitted.network, setup=setup), feedback, quiet=True, carry_on=True, solve=regulators.solve)
    verdict = rule.judge(DesignRun(design, fitted, run, regulators.hunted))
    return Replay(design, rule.with_fire(None), fitted, inp_file(fitted.network), run, verdict)


def warn_of_side_effects(result: Replay, feedback: Feedback) -> None:
    warn_of_new_problems(result.run, result.rule.baseline, feedback)
    links = result.rule.baseline.network.links
    stalling = links.id[links.is_pump][result.rule.pumps.stalled_longer(result.run)]
    if len(stalling):
        feedback.warn(
            tr("With this design, pump {0} at times runs with almost no flow. Switch it off then.", listing(stalling))
        )

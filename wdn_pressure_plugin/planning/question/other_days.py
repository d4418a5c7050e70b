"""Setting up the other days of a study, and checking a design on days that it was not made for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.memory import release_freed_memory
from ...common.text import listing
from ...criteria.other_days import DayVerdict
from ...criteria.service import ServiceRule
from ...design.device import Design
from ...hydraulics.run import Run
from ...hydraulics.scenario import Scenario, usual_days
from ..replay import Replay, Replayer
from .study import Study

_HARDEST = 2  # of the user's days by each measure, which a search works with


def with_other_days(rule: ServiceRule, busy_factor: float, own: Sequence[Scenario], feedback: Feedback) -> ServiceRule:
    """The usual days, and the hardest few of the user's `own`."""
    if not 1 <= busy_factor <= 10:
        raise InputError(tr("The busy factor must be from 1 to 10, not {0:g}.", busy_factor))
    usual = usual_days(rule.baseline.network, busy_factor)
    baselines = rule.baselines(usual, feedback)
    skipped = [day.name for day in usual if all(run.scenario != day for run in baselines)]
    if skipped:
        feedback.warn(tr("Not checked, since the model halts or is too large to be run so: {0}.", listing(skipped)))
    rule = rule.knowing(baselines)
    rule = replace(rule.with_other_days(map(rule.against, baselines)), busy_factor=busy_factor)
    return with_more_days(rule, _hardest(rule.baseline, own), feedback)


def with_more_days(rule: ServiceRule, days: Iterable[Scenario], feedback: Feedback) -> ServiceRule:
    """Those that today's network cannot run are left out."""
    more = [rule.on(day, feedback) for day in days]
    return rule.with_other_days([*rule.other_days, *filter(None, more)])


def _hardest(baseline: Run, days: Sequence[Scenario]) -> list[Scenario]:
    """Those with the highest peak, those most above the modelled demand in some hour, and the quietest."""
    if not days:
        return []
    modelled = hourly_demand(baseline)
    demand = np.array([day.hourly_demand for day in days]) * modelled  # days by clock hours
    by_peak = np.argsort(-demand.max(axis=1))
    by_excess = np.argsort(-(demand - modelled).max(axis=1))
    quietest = demand.min(axis=1).argmin()
    chosen = dict.fromkeys([*by_peak[:_HARDEST], *by_excess[:_HARDEST], quietest])
    return [days[position] for position in chosen]


def hourly_demand(baseline: Run) -> np.ndarray:
    """For each clock hour, in multiples of the mean. An hour that the run does not reach has the mean."""
    total = baseline.wanted.clip(0).sum(axis=1)
    hourly = baseline.hourly(total[:, None])[:, 0]
    return np.nan_to_num(hourly / max(np.nanmean(hourly), 1e-9), nan=1)


def day_of_profile(name: str, profile: Sequence[float], baseline: Run) -> Scenario:
    """`profile` is the whole network's demand in each clock hour, in multiples of the model's mean."""
    modelled = hourly_demand(baseline)
    factors = np.where(modelled > 0, np.array(profile) / np.maximum(modelled, 1e-9), 1)
    return Scenario(name, days=1, hourly_demand=tuple(factors.tolist()))


def on_own_days(design: Design, study: Study) -> list[DayVerdict]:
    """On every one of the user's days that today's network can run."""

    def verdict(day: Scenario) -> DayVerdict | None:
        rule = study.rule.on(day, study.feedback)
        if rule is None:
            return None
        with Replayer(design, study.rule, study.feedback) as replayer:
            return replayer.verdict_on(rule)

    return list(filter(None, study.in_threads(verdict, study.own_days)))


def on_usual_days(result: Replay, feedback: Feedback) -> list[DayVerdict]:
    """For a design that was made for the modelled day alone."""
    release_freed_memory()
    days = usual_days(result.rule.baseline.network, defaults.BUSY_FACTOR)
    baselines = result.rule.baselines(days, feedback, compact=True)
    rule = result.rule.knowing(baselines)
    with Replayer(result.design, result.rule, feedback) as replayer:
        verdicts = [replayer.verdict_on(rule.against(baseline)) for baseline in baselines]
    release_freed_memory()
    return verdicts

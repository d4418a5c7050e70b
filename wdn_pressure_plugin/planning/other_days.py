"""Setting up the other days of a study, and checking a design on days that it was not made for."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.memory import release_freed_memory
from ..common.text import listing
from ..criteria.other_days import DayVerdict, day_rule, share_lowest
from ..criteria.service import ServiceRule
from ..design.device import Design
from ..hydraulics.days import Day, usual_days
from ..hydraulics.run import Run
from .replay import Replay, replay_on, verdict_on
from .study import Study

_HARDEST = 2  # of the user's days by each measure, which a search works with


def with_other_days(rule: ServiceRule, busy_factor: float, own: Sequence[Day], feedback: Feedback) -> ServiceRule:
    """The usual days, and the hardest few of the user's `own`."""
    if not 1 <= busy_factor <= 10:
        raise InputError(tr("The busy factor must be from 1 to 10, not {0:g}.", busy_factor))
    usual = {day: day_rule(rule, day, feedback) for day in usual_days(rule.baseline.network, busy_factor)}
    skipped = [day.name for day, each in usual.items() if each is None]
    if skipped:
        feedback.warn(tr("Not checked, since the model halts or is too large to be run so: {0}.", listing(skipped)))
    days = list(filter(None, usual.values()))
    share_lowest(rule, days)
    result = rule.with_days([*days, *filter(None, (own_day_rule(rule, day, feedback) for day in _hardest(rule, own)))])
    result.busy_factor = busy_factor
    return result


def own_day_rule(rule: ServiceRule, day: Day, feedback: Feedback) -> ServiceRule | None:
    own = day_rule(rule, day, feedback)
    if own:
        share_lowest(rule, [own])
        if rule.real_valves:
            own.criteria.append(rule.real_valves)
    return own


def _hardest(rule: ServiceRule, days: Sequence[Day]) -> list[Day]:
    """Those with the highest peak, those most above the modelled demand in some hour, and the quietest."""
    if not days:
        return []
    factors, modelled = np.array([day.factors for day in days]), hourly_demand(rule.baseline)
    peaks, excess = (factors * modelled).max(axis=1), ((factors - 1) * modelled).max(axis=1)
    chosen = [
        *np.argsort(-peaks)[:_HARDEST],
        *np.argsort(-excess)[:_HARDEST],
        (factors * modelled).min(axis=1).argmin(),
    ]
    return [days[k] for k in dict.fromkeys(chosen)]


def hourly_demand(baseline: Run) -> np.ndarray:
    """For each clock hour, in multiples of the mean. An hour that the run does not reach has the mean."""
    hourly = baseline.hourly(baseline.wanted.clip(0).sum(axis=1)[:, None])[:, 0]
    return np.nan_to_num(hourly / max(np.nanmean(hourly), 1e-9), nan=1)


def day_of_profile(name: str, profile: Sequence[float], baseline: Run) -> Day:
    """`profile` is the whole network's demand in each clock hour, in multiples of the model's mean."""
    modelled = hourly_demand(baseline)
    factors = np.where(modelled > 0, np.array(profile) / np.maximum(modelled, 1e-9), 1)
    return Day(name, days=1, factors=tuple(factors.tolist()))


def on_own_days(design: Design, study: Study, days: Sequence[Day]) -> list[DayVerdict]:
    """Those that today's network cannot run are left out."""

    def verdict(day: Day) -> DayVerdict | None:
        rule = own_day_rule(study.rule, day, study.feedback)
        return verdict_on(rule, replay_on(design, rule, study.feedback)) if rule else None

    return list(filter(None, study.in_threads(verdict, days)))


def on_usual_days(result: Replay, feedback: Feedback) -> list[DayVerdict]:
    """For a design that was made for the modelled day alone."""
    release_freed_memory()
    days = usual_days(result.rule.baseline.network, defaults.BUSY_FACTOR)
    rules = list(filter(None, (day_rule(result.rule, day, feedback, compact=True) for day in days)))
    share_lowest(result.rule, rules)
    verdicts = [verdict_on(own, replay_on(result.design, own, feedback, compact=True)) for own in rules]
    release_freed_memory()
    return verdicts

"""What each limit costs a scheme in saving, so that the engineer can decide to lift it. The figures are estimates.

A limit costs in two ways. It holds the scheme's settings up, which settling them without it shows. And it has ruled
out zones that would have saved more, which the planner has noted. The two can be the same water, so the larger counts.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...common import defaults
from ...common.display import money
from ...common.language import tr
from ...criteria.fire import FIRE
from ...design.device import Design
from ...hydraulics.scenario import MODELLED
from ...planning.cases.load_case import LoadCase
from ...planning.cases.load_cases import LoadCases
from ...planning.settings.evaluator import Evaluator
from ...planning.settings.settling import Settling
from ...planning.zones.estimates import HOURS, Estimator
from ...planning.zones.plan import HeldBack, Lessons, Plan, Terms, Zone

_ESTIMATED_AGAIN = 3  # zones, with limits lifted
_BINDS = 0.005  # share of the leakage that a limit must cost to be named


@dataclass(frozen=True, eq=False)
class LimitCosts:
    """Its figures are shares of the leakage."""

    cases: LoadCases  # of the whole rule
    plans: Sequence[Plan]  # each with more zones than the one before, up to the chosen one
    lessons: Lessons
    terms: Terms

    def of_limit(self, name: str) -> float:
        lifted = [case.with_limits(each for each in case.limits if each.name != name) for case in self._load_cases]
        kept = [case for case in lifted if case.limits and not (name == FIRE and case.snapshot.has_fire)]
        return max(self._more_with(kept), self._ruled_out(name))

    def of_other_days(self) -> float:
        return self._more_with(
            [case for case in self._load_cases if case.is_incident or case.snapshot.scenario == MODELLED]
        )

    def of_model_error(self) -> float:
        return self._more_with([case for case in self._load_cases if not case.snapshot.scenario.roughness])

    def text(self) -> str:
        study = self.cases.study
        names = [name for name in defaults.OPERATING_LIMITS if any(each.name == name for each in study.rule.criteria)]
        if not names:
            return ""
        parts = []
        for saving, name in sorted(zip(map(self.of_limit, names), names), reverse=True):
            yearly = money(float(f"{study.yearly_worth(saving):.2g}"), study.costs.currency)
            parts += [tr("{0}, {1:.1f} points ({2} a year)", tr(name), 100 * saving, yearly)] * bool(saving >= _BINDS)
        text = tr("Lifting a limit would add to the saving, as an estimate: {0}.", "; ".join(parts)) if parts else ""
        if standbys := [device for device in self.plans[-1].devices if device.stands_by]:
            capital = money(study.costs.capital(Design(tuple(standbys))), study.costs.currency)
            text = tr("{0} Its standby feeds cost {1}.", text, capital).strip()
        return text

    @cached_property
    def _load_cases(self) -> list[LoadCase]:
        return [*self.cases.typical(HOURS), *self.plans[-1].binding]

    @cached_property
    def _leakage(self) -> float:
        return self._settled_leakage(self._load_cases)

    def _more_with(self, load_cases: Sequence[LoadCase]) -> float:
        """What the scheme's devices save beyond today's settings, if they need meet only these."""
        if not self.plans[-1].devices or list(load_cases) == self._load_cases:
            return 0.0
        more = self._leakage - self._settled_leakage(load_cases)
        return more if more > 0 else 0.0

    def _settled_leakage(self, load_cases: Sequence[LoadCase]) -> float:
        """NaN if EPANET cannot solve them."""
        devices = self.plans[-1].devices
        with Evaluator(self.cases, devices) as evaluator:
            retuned = {device.link for device in devices if not device.shuts_its_link}
            settling = Settling.of_complete(evaluator, devices, load_cases, retuned)
            settling.retune()
        return sum(evaluator.leakage(case, state) for case, state, _ in settling.solved) or math.nan

    def _held_back_by(self, name: str) -> list[HeldBack]:
        """Those that failed it, and those that gain more without it. A large network has no time for the second."""
        failed = [held for held in self.lessons.held_back if held.limit == name]
        return [*failed, *filter(None, (self._freed(held, [name]) for held in self._held_by_any))]

    @cached_property
    def _held_by_any(self) -> list[HeldBack]:
        most_promising = sorted(self.lessons.disappointing, key=lambda held: held.gain - held.zone.promise)
        tried = [] if self.cases.study.is_large else most_promising[:_ESTIMATED_AGAIN]
        return [held for held in tried if self._freed(held, defaults.OPERATING_LIMITS)]

    def _freed(self, held: HeldBack, lifted: Sequence[str]) -> HeldBack | None:
        """With what the zone gains if these limits are lifted. None unless that is more."""
        plan = next((plan for plan in self.plans if len(plan.zones) == held.after), None)
        estimate = plan and Estimator(self.cases.lifting(lifted), self.terms, plan, Lessons()).of_zone(held.zone)
        return held._replace(gain=estimate.gain) if estimate and estimate.gain > held.gain + _BINDS else None

    def _ruled_out(self, name: str) -> float:
        """By the best zones that do not touch, each less what the scheme went on to save where it lies."""

        def still_to_gain(held: HeldBack) -> float:
            gain = held.gain
            for before, plan in zip(self.plans, self.plans[1:]):
                added = plan.zones[len(before.zones) :]
                if len(before.zones) >= held.after:
                    share = sum(zone.promise for zone in added if zone.touches(held.zone)) / sum(
                        each.promise for each in added
                    )
                    gain -= share * (plan.row.score.saving - before.row.score.saving)
            return gain

        taken: dict[Zone, float] = {}
        own = {held: still_to_gain(held) for held in self._held_back_by(name)}
        for held in sorted(own, key=lambda held: (-own[held], held.zone.devices[0].link)):
            if own[held] > 0 and not any(map(held.zone.touches, taken)):
                taken[held.zone] = own[held]
        return sum(taken.values())

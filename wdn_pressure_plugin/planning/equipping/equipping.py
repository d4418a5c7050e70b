"""Equipping a draft: giving each of its PRVs a size and a kind of controller, and replaying the best choices."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

from ...common import defaults
from ...common.language import tr
from ...common.text import counted
from ...criteria.incidents import Care
from ...criteria.operation.options import PUMPS, SOURCES, SPEED, TURNOVER
from ...design.controller import ALWAYS_SHUT
from ...design.device import CLOSURE, Design, Device
from ...design.layout import REGULATES, SHUTS, Layout, closures_of
from ...design.programme_text import PROGRAMMES
from ...design.programmes import FIXED_OUTLET, FixedOutlet, Timetable
from ...design.setting import FREE, dialled
from ..cases.load_cases import LoadCases
from ..layouts.archive import Archive
from ..layouts.equipment import Equipment
from ..layouts.rows import Confirmed
from ..settings.duties import Duties
from ..settings.evaluator import Evaluator
from ..settings.repair import Repairer, hunts
from ..settings.settling import Settling
from ..settings.tuner import Approach, Start
from .plans import Aim, ControllerPlan, ControllerPlans, place_of
from .standby import StandbyFeeds, with_standbys

GOOD_SHARE = 0.9  # of its draft's saving that a scheme must keep for no better one to be looked for
_PLANS = 4  # choices of controllers that may be tried for one draft and one aim
_AS_HOPED = 0.01  # share of the leakage by which a plan may miss its estimate with no other being tried
_UPGRADE = 1e-3  # share of the leakage that a dearer controller must save, even where money is no object
_COSTLY_RUN = 1e6  # iterations times nodes of one run, beyond which the first plan that holds is kept
_CONTROLLERS = {
    SHUTS: ALWAYS_SHUT,
    **{name: PROGRAMMES[name]((FREE,)) for name in (*defaults.CONTROLLERS, Timetable.name)},
}


class Draft(NamedTuple):
    """A layout whose PRVs take the ideal setting in every hour of the modelled day."""

    layout: Layout
    promised: float  # share of the leakage
    start: Start  # those settings, for its valves in their order
    kinds: Mapping[int, Sequence[str]] = MappingProxyType({})  # by link, where a PRV has its own choice of controllers


@dataclass(frozen=True)
class Offer:
    """What may be bought."""

    controllers: Sequence[str]
    max_cost: float | None = None
    slot_hours: int = 1  # of a timetable


class Equipping:
    """An equipped layout has the draft's valves, each with its kind of controller as its role.

    Args:
        archive: has the drafts, and gets the equipped layouts.
        cases: those of the whole rule.
        offer: the user's.
        finish: makes a design of tuned devices.
    """

    def __init__(
        self, archive: Archive, cases: LoadCases, offer: Offer, finish: Callable[[Sequence[Device]], Design]
    ) -> None:
        study = cases.study
        self._archive = archive
        self.offer = offer
        self._finish = finish
        self._drafts: dict[Layout, Draft] = {}
        run_size = int(study.baseline.iterations.sum()) * len(study.network.nodes)
        self.is_costly = run_size > _COSTLY_RUN * max(study.search.effort, 1) ** 2
        self.use(cases)

    def use(self, cases: LoadCases) -> None:
        """From now on, layouts must meet the rule of these load cases."""
        cases = cases.under(cases.whole_rule.with_care(Care.THOROUGH))
        self._cases = cases
        self._duties: dict[Layout, Duties] = {}
        self._closures_hold: dict[Layout, bool] = {}
        self._standby_feeds = StandbyFeeds(cases)
        repairer = Repairer(cases, self._finish, tuner=self._fitting, gives_up=hunts)
        self._equipment = Equipment(repairer, _CONTROLLERS, adapted=self._with_standby_feeds)
        self._archive.use_real_equipment(self._equipment)

    def plainest_design(self, draft: Layout) -> Design:
        """With fixed outlets, still to be set."""
        return self._finish(self._plain_devices(draft))

    def equip(self, draft: Draft) -> float:
        """Try the controllers that promise most saving, most value, and least cost. Returns the best share saved."""
        layout = draft.layout
        promised = draft.promised
        valves = sorted(layout)
        self._drafts[layout] = draft
        ideal = self._duties_of(self._plain_devices(layout))
        duties = {valves[position]: ideal.duty(position) for position in ideal.tuned}
        kinds = {valve: draft.kinds.get(valve.link, self.offer.controllers) for valve in duties}
        plans = ControllerPlans(layout, duties, kinds, self._cases.study)
        break_even = self._cases.study.saving_per_capital()
        aims = [Aim(min(_UPGRADE / max(plans.dearest, 1e-9), break_even)), Aim(break_even)]
        if self.offer.max_cost is not None or not self._cases.study.costs.capital(self.plainest_design(layout)):
            aims.append(Aim(cheapest=True))
        rows = [row for aim in dict.fromkeys(aims) for row in self._try_plans(plans, aim, promised)]
        return max((row.score.saving for row in rows), default=0.0)

    def closures_hold(self, layout: Layout) -> bool:
        """Whether its closures pass by themselves. If not, controllers will hardly help.

        The limits on flows are lifted for this, since PRVs steer the water.
        """
        closures = closures_of(layout)
        rule = self._cases.whole_rule.lifting(SOURCES, SPEED, TURNOVER, PUMPS)
        if rule.criteria == self._cases.whole_rule.criteria:
            return self._archive.passes(closures)
        if closures not in self._closures_hold:
            repairer = Repairer(self._cases.under(rule), self._finish)
            repaired = repairer.repaired(self._equipment.devices(sorted(closures)), Approach())
            self._closures_hold[closures] = repaired.replay is not None
        return self._closures_hold[closures]

    def equip_again(self, layout: Layout) -> None:
        """The draft of an equipped layout that has been rejected."""
        if draft := self._drafts.get(draft_of(layout)):
            self.equip(draft)

    def _try_plans(self, plans: ControllerPlans, aim: Aim, promised: float) -> list[Confirmed]:
        """Best first, until one has done about as well as the next could."""
        rows: list[Confirmed] = []
        best = -math.inf
        for plan in dict.fromkeys([*plans.ranked(aim)[:_PLANS], plans.steadiest(aim)]):
            outlay = aim.saving_per_capital * plan.cost
            if promised - plan.excess_leakage - outlay < best + _AS_HOPED:
                break
            (row,) = self._archive.confirm([plan.layout], self._saving_to_beat(plan))
            if row is None and not rows and not self.closures_hold(plan.layout):
                break
            if row is None:
                continue
            rows.append(row)
            best = max(best, row.score.saving - outlay)
            devices = counted(len(row.design.devices), "device")
            self._cases.feedback.detail(tr("{0}: {1:.1f}% saved", devices, 100 * row.score.saving))
            if aim.cheapest or self.is_costly:
                break
        return rows

    def _saving_to_beat(self, plan: ControllerPlan) -> float:
        """Below this share, a scheme that is known already is better for every aim.

        One that costs no more need only save more. One that costs more must save enough more to pay for that,
        and never beats one that costs nothing.
        """
        study = self._cases.study
        least_cost = study.costs.capital(self._finish(self._plain_devices(draft_of(plan.layout)))) + plan.cost
        to_beat = 0.0
        for row in self._archive.confirmed:
            dearer = max(study.costs.capital(row.design) - least_cost, 0)
            if not dearer or (least_cost and self.offer.max_cost is None):
                to_beat = max(to_beat, row.score.saving - dearer * study.saving_per_capital())
        return to_beat - _AS_HOPED

    def _plain_devices(self, draft: Layout) -> list[Device]:
        valves = (valve if valve.shut else valve.in_role(FIXED_OUTLET) for valve in sorted(draft))
        return replace(self._equipment, adapted=list).devices(valves)

    def _duties_of(self, devices: Sequence[Device]) -> Duties:
        """Those of their draft, in which a standby feed is a closure."""
        draft = frozenset(map(place_of, devices))
        if draft not in self._duties:
            plain = self._plain_devices(draft)
            known = self._drafts.get(draft)
            approach = Approach(known.start if known else None, with_care=True, slot_hours=self.offer.slot_hours)
            with Evaluator(self._cases.with_limiting(self._archive.hazards_of(draft)), plain) as evaluator:
                self._duties[draft] = Duties(evaluator, plain, approach, evaluator.cases.hour_by_hour())
        return self._duties[draft]

    def _with_standby_feeds(self, devices: list[Device]) -> list[Device]:
        """In an emergency, a closed loop is taken to open its PRV wide. Any other PRV keeps its highest setting."""
        in_emergency = list(devices)
        for valve, device in enumerate(devices):
            if not device.is_complete and any(each.kind == CLOSURE for each in devices):
                is_open = device.controller.is_closed_loop
                setting = self._cases.ceiling(device) if is_open else self._duties_of(devices).highest_need(valve)
                in_emergency[valve] = replace(device, controller=FixedOutlet((dialled(setting),)))
        return with_standbys(devices, [each for each in self._standby_feeds.added_to(in_emergency) if each.stands_by])

    def _fitting(self, evaluator: Evaluator, devices: Sequence[Device], _approach: Approach) -> Settling:
        return Settling(evaluator, devices, self._duties_of(devices), evaluator.cases.hour_by_hour())


def draft_of(layout: Layout) -> Layout:
    """Of an equipped layout."""
    return frozenset(valve if valve.shut else valve.in_role(REGULATES) for valve in layout)

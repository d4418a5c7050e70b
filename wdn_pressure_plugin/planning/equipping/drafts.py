"""Drafts: the layouts of a search for ideal valves, the best of which get real equipment."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...common.clock import HOUR, WHOLE_DAY
from ...design.controller import ALWAYS_SHUT, Fixed, hourly_to_find
from ...design.device import CLOSURE, PRV, Design, Device, without_idle
from ...design.layout import NO_VALVES, REGULATES, SHUTS, Layout, closure_at, closures_of
from ...design.setting import FREE
from ..cases.load_case import Period
from ..cases.load_cases import LoadCases
from ..layouts.archive import Archive
from ..layouts.equipment import Equipment
from ..layouts.ranking import Ranking
from ..layouts.rows import LEAST_GAIN
from ..question.sites import Sites
from ..settings.estimate import Tuned
from ..settings.repair import Repairer
from .equipping import GOOD_SHARE, Draft, Equipping

_DRAFTS = 3  # of each count of PRVs that may be equipped, until one keeps most of its saving
_WORTH_EQUIPPING_AGAIN = 0.01  # share of the leakage by which a later draft must beat the design of its count


def ideal_equipment(cases: LoadCases, sites: Sites, slot_hours: int = 1) -> Equipment:
    """PRVs with a setting for every slot of so many hours."""

    def finish(devices: Sequence[Device]) -> Design:
        return without_idle(closed_for_good(device, sites) for device in devices)

    regulating = Fixed((FREE,)) if slot_hours == 24 else hourly_to_find(WHOLE_DAY, slot_hours)
    return Equipment(Repairer(cases, finish), {REGULATES: regulating, SHUTS: ALWAYS_SHUT}, trade_roles=True)


def closed_for_good(device: Device, sites: Sites) -> Device:
    """A valve that is no PRV stays shut all day. It needs no actuator, and may be in the ground already."""
    if device.kind == PRV:
        return device
    in_ground = sites.closures.get(device.link) == closure_at(device.link, device.node)
    return replace(device, kind=CLOSURE, controller=ALWAYS_SHUT, in_ground=in_ground, size=None)


def archive_of_drafts(cases: LoadCases, sites: Sites, slot_hours: int = 1) -> Archive:
    """A draft is estimated on the modelled day, but some settings must meet the hardest step of any day."""
    checks = [Period((case.clock // HOUR,), (case,)) for case in cases.hardest_of_other_days()]
    return Archive(ideal_equipment(cases.for_drafts(), sites, slot_hours), checks=checks)


class BestDrafts:
    """`adapted` gives the form of a draft that is tried first."""

    def __init__(self, ranking: Ranking, equipping: Equipping, adapted: Callable[[Tuned], Tuned]) -> None:
        self._ranking = ranking
        self._archive = ranking.archive
        self._equipping = equipping
        self._adapted = adapted
        self._best_savings: dict[int, float] = {}  # by the count of new PRVs
        self.equipped: dict[Layout, Tuned] = {}
        self.disappointing: set[Layout] = set()

    def equip_up_to(self, most: int) -> None:
        """The best of each count of new PRVs, as long as they promise more than fewer have saved."""
        best = 0.0
        for count in range(most + 1):
            known = self._best_savings.get(count, 0.0)
            best = max(best, known)
            for _ in range(_DRAFTS):
                draft = next(self._affordable(count), None)
                to_beat = max(best + LEAST_GAIN, known and known + _WORTH_EQUIPPING_AGAIN)
                if draft is None or not draft.working or self._ranking.promised(draft) < to_beat:
                    break
                expected = self._archive.expected_saving(draft.layout)
                saving = self.equip(draft)
                best = self._best_savings[count] = max(best, saving)
                if saving >= GOOD_SHARE * expected or not self._learn_from(draft, saving):
                    break
                if saving and self._equipping.is_costly:
                    break

    def equip(self, draft: Tuned) -> float:
        """The share that it saves: in its adapted form, and only if that disappoints as it was drafted."""
        expected = self._archive.expected_saving(draft.layout)
        adapted = self._adapted(draft)
        saving = self._equip(adapted, expected)
        if adapted.layout != draft.layout and saving < GOOD_SHARE * expected:
            saving = max(saving, self._equip(draft, expected))
        return saving

    def _equip(self, tuned: Tuned, expected: float) -> float:
        self.equipped[tuned.layout] = tuned
        start = self._archive.start_from(tuned, sorted(tuned.layout))
        return self._equipping.equip(Draft(tuned.layout, expected, start))

    def _learn_from(self, draft: Tuned, saving: float) -> bool:
        """A draft that disappoints changes the ranking, for the search too. Returns False if it has done so before.

        Either one of its closures fails the whole rule, or its PRVs cannot follow their ideal settings.
        """
        archive = self._archive
        if draft.layout in self.disappointing:
            return False
        self.disappointing.add(draft.layout)
        if not saving and not self._equipping.closures_hold(draft.layout):
            flow = np.abs(self._ranking.proposals.flow_today)
            archive.confirm([NO_VALVES])
            archive.ban_culprit(
                closures_of(draft.layout), lambda valve: (flow[valve.link], valve), self._equipping.closures_hold
            )
            archive.tune([(draft.layout - archive.banned, draft)])
        else:
            self._ranking.discount(draft.layout, archive.expected_saving(draft.layout) - saving)
        return True

    def _affordable(self, count: int) -> Iterator[Tuned]:
        """Best first. Under a limit on the cost, those that can be built within it."""
        limit = self._equipping.offer.max_cost
        costs = self._archive.study.costs
        for draft in self._ranking.of_count(count):
            if limit is None or costs.capital(self._equipping.plainest_design(draft.layout)) <= limit:
                yield draft

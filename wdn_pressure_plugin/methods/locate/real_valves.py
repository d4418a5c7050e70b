"""Valve location with real valves: the search finds drafts, and the best get sizes, timers and standby feeds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...design.device import Design, Device, by_the_hour, without_idle
from ...design.layout import closure_at
from ...design.programmes import FixedOutlet, Timetable
from ...planning.cases.load_cases import LoadCases
from ...planning.equipping.drafts import BestDrafts, archive_of_drafts, closed_for_good
from ...planning.equipping.equipping import Equipping, Offer
from ...planning.layouts.archive import Archive
from ...planning.layouts.proof import proven
from ...planning.layouts.ranking import Ranking
from ...planning.layouts.rows import Confirmed
from ...planning.settings.estimate import Tuned
from .method import ValveLocation

_CHEAPER_DRAFTS = 2  # of each count that are equipped too, where the front is one of cost


class RealValveLocation(ValveLocation):
    def _new_archive(self, cases: LoadCases) -> Archive:
        options = self._options
        archive = archive_of_drafts(cases, self.sites, options.slot_hours)
        kind = FixedOutlet if options.slot_hours == 24 else Timetable
        offer = Offer((kind.name,), options.max_cost, options.slot_hours)
        self._equipping = Equipping(archive, cases, offer, self._design)
        return archive

    def _design(self, devices: Sequence[Device]) -> Design:
        return without_idle(by_the_hour(closed_for_good(device, self.sites)) for device in devices)

    def _replay_best(self, ranking: Ranking, most: int) -> None:
        drafts = BestDrafts(ranking, self._equipping, self._with_closures)
        drafts.equip_up_to(most)
        for count in range(1, most + 1) if self._options.by_cost else ():
            for cheaper in ranking.best(count, 1)[1 : 1 + _CHEAPER_DRAFTS]:
                drafts.equip(cheaper)

    def _with_closures(self, draft: Tuned) -> Tuned:
        """In place of the new PRVs that stay shut, so that those can become standby feeds."""
        shut = [valve for valve in draft.layout & draft.closed if not self.archive.cases.is_existing(valve)]
        layout = draft.layout.difference(shut).union(closure_at(valve.link, valve.node) for valve in shut)
        return draft if layout == draft.layout else replace(draft, layout=layout)

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front)

    def reject(self, row: Confirmed) -> None:
        super().reject(row)
        self._equipping.equip_again(row.layout)

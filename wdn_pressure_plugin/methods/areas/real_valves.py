"""Areas with real valves. No real PRV is told of a fire: a modulated one follows its flow or a logger."""

from __future__ import annotations

import math

import numpy as np

from ...common.clock import HOUR
from ...criteria.service import ServiceRule
from ...design.device import without_idle
from ...design.layout import Layout
from ...design.programmes import CRITICAL_POINT, FIXED_OUTLET, FLOW_CURVE
from ...design.setting import IDLE, SHUT, Setting
from ...planning.equipping.equipping import GOOD_SHARE, Draft, Equipping, Offer, draft_of
from ...planning.layouts.proof import proven
from ...planning.layouts.rows import Confirmed, cheapest_first
from .method import MODULATES, AreaSearch

_ROWS = 4  # of the ideal front that are equipped, spread along it
_RESERVES = 4  # more designs, best first, for as long as none keeps most of what they promise


class RealAreaSearch(AreaSearch):
    """The designs of ideal valves are its drafts."""

    def finish(self) -> None:
        drafts = [row for row in self.archive.confirmed if row.design.acting]
        front = cheapest_first(drafts, self._costs.capital, self._options.max_cost)
        self._estimates = {draft_of(row.layout): self._estimate_of_draft(row) for row in drafts}
        self._equipping = Equipping(self.archive, self._whole_cases, Offer((FIXED_OUTLET,)), without_idle)
        spread = np.unique(np.linspace(len(front) - 1, 0, min(_ROWS, len(front))).round().astype(int))
        first = [front[position] for position in spread]
        for row in first:
            self._equip(row)
        affordable = (row for row in drafts if self._costs.capital(row.design) <= self._options.max_cost)
        reserves = sorted((row for row in affordable if row not in first), key=lambda row: -row.score.saving)
        for row in reserves[:_RESERVES]:
            if self._front()[-1].score.saving < GOOD_SHARE * row.score.saving:
                self._equip(row)

    def _estimate_of_draft(self, row: Confirmed) -> float:
        return super()._estimate_of(row.layout)

    def _estimate_of(self, layout: Layout) -> float:
        return self._estimates.get(draft_of(layout), math.nan)

    def _equip(self, row: Confirmed) -> None:
        layout = draft_of(row.layout)
        controllers = {device.link: device.controller for device in row.design.acting}

        def start(hour: int) -> list[Setting]:
            settings = []
            for valve in sorted(layout):
                setting = controllers[valve.link].setting_at(hour * HOUR) if valve.link in controllers else IDLE
                settings.append(
                    SHUT if valve.shut else self.archive.cases.ceiling(valve) if setting is IDLE else setting
                )
            return settings

        modulated = [valve.link for valve in row.layout if valve.role == MODULATES]
        kinds = dict.fromkeys(modulated, (FIXED_OUTLET, FLOW_CURVE, CRITICAL_POINT))
        self._equipping.equip(Draft(layout, row.score.saving, start, kinds))

    def rows(self) -> list[Confirmed]:
        return proven(self.archive, self._front)

    def rule_for(self, row: Confirmed) -> ServiceRule:  # noqa: ARG002
        return self.study.rule

    def reject(self, row: Confirmed) -> None:
        super().reject(row)
        self._equipping.equip_again(row.layout)

"""What each limit of operation costs in saving, so that the engineer can decide to lift it.

A short search for drafts is run with all the limits lifted. Those that its best draft breaks are the ones that bind,
and each gets a short search with it alone lifted. The figures are estimates, since they compare drafts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...common import defaults
from ...common.display import money
from ...common.language import tr
from ...design.device import Design
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.ranking import Ranking
from ...planning.question.study import Study
from ...planning.settings.estimate import Tuned

_BINDS = 0.005  # share of the leakage that a limit must cost to be named
_EFFORT = 0.3  # times that of the scheme's own search for drafts


class LimitCost(NamedTuple):
    limits: tuple[str, ...]  # that are lifted together
    saving: float  # share of the leakage that this would add


@dataclass(frozen=True, eq=False)
class LimitCosts:
    cases: LoadCases  # of the whole rule
    drafting: Callable[[LoadCases], Ranking]  # makes a ranking of drafts, with an empty archive
    search: Callable[[Ranking, float], None]  # fills one, with so many times the usual effort
    chosen: Tuned  # the draft of the chosen scheme

    def binding(self) -> list[LimitCost]:
        """The dearest first. If several bind, the last is for them all together."""
        rule = self.cases.whole_rule
        names = [name for name in defaults.OPERATING_LIMITS if any(each.name == name for each in rule.criteria)]
        free = self._best_without(names) if names else None
        if free is None or (whole_gain := self._gain(free)) < _BINDS:
            return []
        binding = []
        for name in names:
            held = self._estimate(free, [other for other in names if other != name])
            if held < 1 - free.leakage - _BINDS:
                binding.append(name)
        if len(binding) <= 1:
            return [LimitCost(tuple(binding or names), whole_gain)]
        costs = self.cases.study.in_threads(self._cost_of, binding)
        together = max(whole_gain, *(cost.saving for cost in costs))
        return [*sorted(costs, key=lambda cost: -cost.saving), LimitCost(tuple(binding), together)]

    def _cost_of(self, name: str) -> LimitCost:
        best = self._best_without([name])
        return LimitCost((name,), self._gain(best) if best else 0.0)

    def _gain(self, found: Tuned) -> float:
        """Over the best that keeps every limit: the chosen draft, or this one if the search was only luckier."""
        return max(1 - found.leakage - max(1 - self.chosen.leakage, self._estimate(found, [])), 0.0)

    def _estimate(self, draft: Tuned, lifted: Sequence[str]) -> float:
        """The share that it saves with these limits lifted; nothing if it cannot keep the others."""
        (tuned,) = self.drafting(self.cases.lifting(lifted)).archive.tune([(draft.layout, draft)])
        return 1 - tuned.leakage if tuned else 0.0

    def _best_without(self, lifted: Sequence[str]) -> Tuned | None:
        ranking = self.drafting(self.cases.lifting(lifted))
        if ranking.start() is None:
            return None
        ranking.archive.tune([(self.chosen.layout, self.chosen)])
        self.search(ranking, _EFFORT)
        counts = range(ranking.size(self.chosen.layout).valves + 1)
        leaders = [tuned for count in counts for tuned in ranking.best(count, 1)[:1]]
        return max(leaders, key=ranking.saving, default=None)


def limit_costs_text(costs: Sequence[LimitCost], design: Design, study: Study) -> str:
    text = _saving_text(costs, study)
    if standbys := [device for device in design.acting if device.stands_by]:
        capital = money(study.costs.capital(Design(tuple(standbys))), study.costs.currency)
        text = tr("{0} Its standby feeds cost {1}.", text, capital)
    return text


def _saving_text(costs: Sequence[LimitCost], study: Study) -> str:
    if not costs:
        return tr("No limit of operation was found to cost over {0:g} points of the saving.", 100 * _BINDS)
    parts = []
    for cost in costs:
        names = ", ".join(map(tr, cost.limits))
        yearly = study.yearly_worth(cost.saving)
        rounded = money(float(f"{yearly:.2g}"), study.costs.currency)
        if len(cost.limits) > 1:
            names = tr("{0} together", names)
        if cost.saving >= _BINDS:
            parts.append(tr("{0}, {1:.1f} points ({2} a year)", names, 100 * cost.saving, rounded))
    text = tr("Lifting a limit would add to the saving, as an estimate: {0}.", "; ".join(parts))
    if alone := [tr(cost.limits[0]) for cost in costs if cost.saving < _BINDS]:
        text = tr("{0} Lifted alone, these add nothing: {1}.", text, ", ".join(alone))
    return text

"""Using the isolation valves that are in the ground: closures move to them, and PRVs to where they can be isolated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice

from ...design.layout import Layout, Valve, closure_at, closures_of, links_of
from ...economics.price_list import BOUNDARY_VALVE, CLOSING
from ...network.stretches import Stretches
from ...planning.layouts.proposals import Proposals
from ...planning.settings.estimate import Tuned

_TRIED = 3  # places for each device
# Shares of the leakage that a move may lose: what the money spared would pay for, within these.
_SAME_SAVING = (0.001, 0.003)


class GroundValves:
    """`in_ground` has the node of each such valve, by its link."""

    def __init__(self, proposals: Proposals, in_ground: Mapping[int, int]) -> None:
        self._proposals = proposals
        self._archive = proposals.archive
        self._in_ground = {link: node for link, node in in_ground.items() if link in proposals.sites.closures}
        self._stretches = Stretches(proposals.sites.network) if in_ground else None

    def used_by(self, draft: Tuned) -> Tuned:
        """The draft with each device moved, where the estimate shows that it does the same there."""
        if self._stretches is None:
            return draft
        for valve in sorted(closures_of(draft.layout)):
            if valve.link not in self._in_ground:
                draft = self._moved(draft, valve, self._closures_beside(valve, draft.layout, self._stretches))
        for valve in sorted(self._proposals.bought(draft.layout)):
            draft = self._moved(draft, valve, self._sites_with_valves(valve, draft, self._stretches))
        return draft

    def _closures_beside(self, closure: Valve, layout: Layout, stretches: Stretches) -> Iterator[Valve]:
        for link in stretches.beside(closure.link):
            if link in self._in_ground and link not in links_of(layout):
                yield closure_at(link, self._in_ground[link])

    def _sites_with_valves(self, prv: Valve, draft: Tuned, stretches: Stretches) -> Iterator[Valve]:
        """The next pipes that lie on a stretch with a valve, unless its own does."""
        valved = set(stretches.labels[list(self._in_ground)].tolist())
        if prv in draft.layout and stretches.labels[prv.link] not in valved:
            for site in self._proposals.beside(prv, draft):
                if stretches.labels[site.link] in valved:
                    yield site

    def _moved(self, draft: Tuned, valve: Valve, places: Iterator[Valve]) -> Tuned:
        if valve not in draft.layout:
            return draft
        study = self._archive.study
        spared = study.costs.by_link(BOUNDARY_VALVE)[valve.link] - study.costs.by_link(CLOSING)[valve.link]
        least, most = _SAME_SAVING
        may_lose = min(max(spared * study.saving_per_capital(), least), most)
        for place in islice(places, _TRIED if spared > 0 else 0):
            layout = draft.layout - {valve} | {place}
            (tuned,) = self._archive.tune([(layout, draft)]) if place not in self._archive.banned else [None]
            if tuned and tuned.leakage <= draft.leakage + may_lose:
                return tuned
        return draft

"""The cuts to design at: those given, or our own, each with what the network has there today."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common.feedback import Feedback
from ...common.language import tr
from ...economics.cost_model import CostModel
from ...economics.price_list import METER_ITEM
from ...network.cuts import Cut, cut_parts
from ...network.installed import EXISTING_METER, ISOLATION_VALVE, fixed_cuts
from ...network.model import Network
from ...network.partition import Partition, pipes_only
from ...network.routes import in_loops
from ...planning.question.places import Places
from ...planning.question.study import Study
from ..segments.modular import modular_rows
from ..segments.valves import most_modular
from .borders import Borders
from .key_closures import key_closures
from .redrawing import Redrawing, SizeLimits

_NEARLY_AS_MODULAR = 0.85
_SPARE_METERS = 1.3  # times the fewest that connect the districts; pressure needs more, and a choice saves more
_SPARE_WITH_KEYS = 1.6  # since the key closures have used the pressure that further ones would need
_MOST_PIPES = 5  # by which a cut may move, so that the districts keep their shape


def between_segments(network: Network, valves: Sequence[Cut], fixed: Sequence[Cut]) -> list[Cut]:
    """The valves through which a border can pass. The others have one segment on both sides."""
    segments = cut_parts(network, [*fixed, *valves])
    return [valve for valve in valves if segments[valve.node] != segments[len(network.nodes) + valve.link]]


@dataclass(frozen=True, eq=False)
class Offer:
    rows: Sequence[Sequence[Cut]]  # ever more cuts
    origin: str
    keys: Sequence[Cut] = ()  # the closures that the districts were drawn around
    slides: bool = False  # whether cuts may move to cheaper pipes


@dataclass(frozen=True, eq=False)
class CutChoice:
    network: Network
    valves: Sequence[Cut]
    meters: Sequence[Cut]
    places: Places
    widest_closed: float
    limits: SizeLimits

    def at(self, cuts: Iterable[Cut]) -> Borders:
        """Every source outlet and existing meter is a cut too."""
        fixed = {cut.link: cut for cut in fixed_cuts(self.network, self.meters)}
        valved = {valve.link for valve in self.valves}
        source = ~self.network.nodes.is_junction
        result = []
        for cut in cuts:
            stated = cut.device if cut.device in (ISOLATION_VALVE, EXISTING_METER) else ""
            device = fixed[cut.link].device if cut.link in fixed else ISOLATION_VALVE if cut.link in valved else stated
            result.append(replace(cut, device=stated if stated == EXISTING_METER else device))
        taken = {cut.link for cut in result}
        result += [c for c in fixed.values() if c.link not in taken and (source[c.node] or c.device == EXISTING_METER)]
        return Borders(self.network, sorted(result), self.places, self.widest_closed)

    def own(self, study: Study, *, for_saving: bool, for_cost: bool) -> Offer:
        """Up to the most modular districts. Existing valves make their borders if those are nearly as good."""
        network = self.network
        feedback = study.feedback
        fixed = fixed_cuts(network, self.meters)
        lengths = network.links.length
        if not lengths.any():
            return Offer([fixed], tr("the sources"))
        taken = {cut.link for cut in fixed}
        valves, rows = self._valves_to_use(study, fixed, [valve for valve in self.valves if valve.link not in taken])
        parting = None if valves is None else between_segments(network, valves, fixed)
        with feedback.stage("", 0, 0.6):
            keys = key_closures(study, self._closable(parting, taken)) if for_saving else []
        if keys or not rows:
            rows = self._modular(study, [*fixed, *keys], valves)
        offered: Sequence[Sequence[Cut]] = [row.cuts for row in rows]
        if keys or self.limits != SizeLimits():
            offered = Redrawing(network, fixed, keys, valves, self.limits).rows(offered[-1])
        origin = tr("existing valves") if valves else tr("segmentation by length")
        return Offer(offered, origin, keys, slides=for_cost and not valves)

    def _valves_to_use(
        self, study: Study, fixed: Sequence[Cut], valves: list[Cut]
    ) -> tuple[list[Cut] | None, list[Partition]]:
        """None if the borders had better be drawn freely. Also gives the districts that it drew to find that out."""
        if not valves:
            return None, []
        free = self._modular(study, fixed, None)
        on_valves = self._modular(study, fixed, valves)
        lengths = self.network.links.length
        is_nearly_as_good = on_valves[-1].modularity(lengths) >= _NEARLY_AS_MODULAR * free[-1].modularity(lengths)
        return (valves, on_valves) if is_nearly_as_good else (None, free)

    def _modular(self, study: Study, given: Sequence[Cut], at: Sequence[Cut] | None) -> list[Partition]:
        network = self.network
        search = replace(study.search, effort=study.search.effort / 2)
        with study.feedback.stage("", 0.6, 1):
            if at:
                return most_modular(network, at, given, search.seed, study.feedback)
            return modular_rows(network, given, network.links.length, None, search, study.feedback, nested=True)

    def shifted(self, cuts: Sequence[Cut], offer: Offer, costs: CostModel) -> Sequence[Cut]:
        if not offer.slides:
            return cuts
        pinned = {*fixed_cuts(self.network, self.meters), *offer.keys}
        return slid(self.network, cuts, pinned, costs.by_link(METER_ITEM), self.limits)

    def _closable(self, valves: Sequence[Cut] | None, taken: set[int]) -> list[Cut]:
        """One in each link that is not the only route to anything."""
        network = self.network
        links = self.network.links
        cuts = (
            [Cut(link, int(links.end[link])) for link in np.flatnonzero(links.is_pipe).tolist()]
            if valves is None
            else valves
        )
        can_close = in_loops(network) & ~network.controlled & (links.diameter <= self.widest_closed * (1 + 1e-6))
        return list(
            {c.link: c for c in cuts if can_close[c.link] and c.link not in taken and self.places.allow(c)}.values()
        )

    def fitting(
        self, rows: Sequence[Sequence[Cut]], most_meters: int | None, feedback: Feedback, *, has_keys: bool
    ) -> int:
        """The last of the rows that is likely to do with so many meters, or else the first."""
        spare = (_SPARE_WITH_KEYS if has_keys else _SPARE_METERS) - 1
        for number in range(len(rows) - 1, 0, -1):
            feedback.check()
            borders = self.at(rows[number])
            fewest = borders.meters(borders.reconnected(borders.free))
            if most_meters is None or fewest + spare * (fewest - len(rows[0])) <= most_meters:
                return number
        return 0


def slid(
    network: Network, cuts: Sequence[Cut], pinned: Collection[Cut], prices: np.ndarray, limits: SizeLimits
) -> list[Cut]:
    """Each cut, moved along its run of pipe to where a meter or a valve costs least.

    `prices` are per link. No district is lost, and none more leaves the size limits.
    """
    result = list(cuts)
    links_at = [list[int]() for _ in range(len(network.nodes))]
    for link, ends in enumerate(zip(network.links.start.tolist(), network.links.end.tolist())):
        for node in ends:
            links_at[node].append(link)

    def quality(trial: Sequence[Cut]) -> tuple[int, int]:
        lengths = district_lengths(Partition.of_cuts(network, trial, pipes_only(network)))
        return len(lengths), -int(limits.broken(lengths).sum())

    today = quality(result)
    for number, cut in enumerate(cuts):
        places = () if cut in pinned else _along_its_run(network, links_at, cut, {each.link for each in result})
        for place in sorted(
            (each for each in places if prices[each.link] < prices[cut.link]), key=lambda each: prices[each.link]
        ):
            trial = [*result[:number], place, *result[number + 1 :]]
            if quality(trial) >= today:
                result = trial
                break
    return sorted(result)


def district_lengths(districts: Partition) -> np.ndarray:
    return np.bincount(districts.link_labels, districts.network.links.length, districts.count + 1)[1:]


def _along_its_run(network: Network, links_at: Sequence[Sequence[int]], cut: Cut, taken: set[int]) -> Iterator[Cut]:
    """Both ways, as far as the next branch or cut."""
    links = network.links
    for first in (cut.node, links.other_end(cut.link, cut.node)):
        link = cut.link
        node = first
        for _ in range(_MOST_PIPES):
            onward = [other for other in links_at[node] if other != link]
            if len(onward) != 1 or onward[0] in taken or not network.nodes.is_junction[node]:
                break
            link = onward[0]
            yield Cut(link, node)
            node = links.other_end(link, node)

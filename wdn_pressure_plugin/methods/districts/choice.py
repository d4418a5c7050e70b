"""The cuts to design at: those given, or our own, each with what the network has there today."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...common.feedback import Feedback
from ...common.language import tr
from ...network.cuts import Cut
from ...network.installed import EXISTING_METER, ISOLATION_VALVE, fixed_cuts
from ...network.model import Network
from ...planning.places import Places
from ...search.options import SearchOptions
from ..segments.modular import modular_rows
from ..segments.valves import most_modular
from .borders import Borders

_NEARLY_AS_MODULAR = 0.85
_SPARE_METERS = 1.3  # times the fewest that connect the districts; pressure needs more, and a choice saves more


@dataclass(frozen=True, eq=False)
class CutChoice:
    network: Network
    valves: Sequence[Cut]
    meters: Sequence[Cut]
    places: Places
    widest_closed: float

    def at(self, cuts: Iterable[Cut]) -> Borders:
        """Every source outlet and existing meter is a cut too."""
        fixed = {cut.link: cut for cut in fixed_cuts(self.network, self.meters)}
        valved, source = {valve.link for valve in self.valves}, ~self.network.nodes.is_junction
        result = []
        for cut in cuts:
            stated = cut.device if cut.device in (ISOLATION_VALVE, EXISTING_METER) else ""
            device = fixed[cut.link].device if cut.link in fixed else ISOLATION_VALVE if cut.link in valved else stated
            result.append(replace(cut, device=stated if stated == EXISTING_METER else device))
        taken = {cut.link for cut in result}
        result += [c for c in fixed.values() if c.link not in taken and (source[c.node] or c.device == EXISTING_METER)]
        return Borders(self.network, sorted(result), self.places, self.widest_closed)

    def own(self, search: SearchOptions, feedback: Feedback) -> tuple[list[Sequence[Cut]], str]:
        """Ever more cuts, up to the most modular, and their origin. Existing valves win if nearly as good."""
        network = self.network
        fixed, lengths = fixed_cuts(network, self.meters), network.links.length
        if not lengths.any():
            return [fixed], tr("the sources")
        rows = modular_rows(
            network, fixed, lengths, None, replace(search, effort=search.effort / 2), feedback, nested=True
        )
        origin, taken = tr("segmentation by length"), {cut.link for cut in fixed}
        if valves := [valve for valve in self.valves if valve.link not in taken]:
            on_valves = most_modular(network, valves, fixed, search.seed, feedback)
            if on_valves[-1].modularity(lengths) >= _NEARLY_AS_MODULAR * rows[-1].modularity(lengths):
                rows, origin = on_valves, tr("existing valves")
        return [row.cuts for row in rows], origin

    def fitting(self, rows: Sequence[Sequence[Cut]], most_meters: int | None, feedback: Feedback) -> int:
        """The last of the rows that is likely to do with so many meters, or else the first."""
        for number in range(len(rows) - 1, 0, -1):
            feedback.check()
            borders = self.at(rows[number])
            fewest = borders.meters(borders.reconnected(borders.free))
            if most_meters is None or fewest + (_SPARE_METERS - 1) * (fewest - len(rows[0])) <= most_meters:
                return number
        return 0

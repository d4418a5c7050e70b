"""Where valves may go."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

import numpy as np

from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ...design.layout import Valve, closure_at
from ...design.own_prvs import goes_by_the_clock, is_resettable, obstacle_to_resetting
from ...network.cuts import Cut
from ...network.installed import always_closed
from ...network.mains import pump_mains
from ...network.model import Network
from ...network.unsettled import unsettled_in
from .places import Places


class Sites:
    """Candidate links. A site with no node takes its valve at the downstream end, as a rule."""

    def __init__(
        self, network: Network, nodes: dict[int, int | None], isolating: Mapping[int, int] | None = None
    ) -> None:
        """`isolating` gives the node of each existing isolation valve that may be closed, by its link."""
        self.network = network
        self._nodes = nodes
        self.closures = {link: closure_at(link, node) for link, node in (isolating or {}).items()}
        self.links = np.array(sorted(nodes), int)
        self._prvs = self.links[network.links.of_kind("PRV")[self.links]]

    def valve(self, link: int, *, forward: bool) -> Valve:
        links = self.network.links
        node = self._nodes[link]
        if node is None and links.leak_area[link] + links.leak_expansion[link] > 0:
            node = int(links.start[link] if forward else links.end[link])  # so that the pipe itself leaks less
        elif node is None:
            node = int(links.end[link] if forward else links.start[link])
            if not self.network.nodes.is_junction[node]:
                node = links.other_end(link, node)
        return Valve(int(link), node, bool(forward))

    def takes_either_end(self, link: int) -> bool:
        return self._nodes[link] is None

    @cached_property
    def pump_mains(self) -> np.ndarray:
        """Per link: whether it leads from a pump to a tank."""
        return pump_mains(self.network)

    def without(self, links: Collection[int]) -> Sites:
        nodes = {link: node for link, node in self._nodes.items() if link not in links}
        return Sites(self.network, nodes, {link: valve.node for link, valve in self.closures.items()})

    def existing_prvs(self) -> tuple[Valve, ...]:
        return tuple(self.valve(link, forward=True) for link in self._prvs if is_resettable(self.network, link))


def night_sites(network: Network, cuts: Mapping[int, int | None], places: Places) -> Sites:
    """The cuts (each a link, with its end if that is given), the source outlets and the existing PRVs."""
    prvs = map(int, np.flatnonzero(network.links.kind == "PRV"))
    return allowed_sites(network, {**dict.fromkeys([*source_outlets(network), *prvs]), **cuts}, places)


def allowed_sites(
    network: Network, wishes: Mapping[int, int | None], places: Places, isolating: Iterable[Cut] = ()
) -> Sites:
    """A link with only one end in the allowed area takes its valve there."""
    links = network.links
    usable = can_take_valve(network)
    nodes: dict[int, int | None] = {}
    for link, wish in wishes.items():
        ends = [int(links.start[link]), int(links.end[link])] if wish is None else [wish]
        if links.kind[link] == "PRV":
            ends = [int(links.end[link])]
        ends = [node for node in ends if usable[link] and places.allow(Cut(link, node))]
        if ends:
            nodes[link] = ends[0] if len(ends) == 1 else None
    closable = {cut.link: cut.node for cut in isolating if cut.link in nodes and places.allow(cut)}
    return Sites(network, nodes, closable)


def can_take_valve(network: Network) -> np.ndarray:
    links = network.links
    at_junction = network.nodes.is_junction[links.start] | network.nodes.is_junction[links.end]
    is_usable = ~links.is_pump & ~always_closed(network) & at_junction
    for place in unsettled_in(network):
        is_usable[[place.link, *place.neighbours]] = False
    return is_usable


def source_outlets(network: Network) -> list[int]:
    """The links at reservoirs and tanks; where that is a pump, the links beyond it."""
    links = network.links
    at_source = ~network.nodes.is_junction
    while True:
        beyond = links.end[links.is_pump & at_source[links.start] & ~at_source[links.end]]
        if not len(beyond):
            return list(map(int, np.flatnonzero((at_source[links.start] | at_source[links.end]) & ~links.is_pump)))
        at_source[beyond] = True


def warn_of_untouchable_prvs(network: Network, feedback: Feedback) -> None:
    reasons = []
    for prv in np.flatnonzero(network.links.of_kind("PRV")).tolist():
        if obstacle := obstacle_to_resetting(network, prv):
            reasons.append(f"{network.links.id[prv]} ({obstacle})")
    if reasons:
        feedback.warn(
            tr("These existing PRVs cannot be set anew, and work as they do today: {0}.", listing(reasons, 20))
        )


def for_part_of_the_day(sites: Sites, feedback: Feedback) -> Sites:
    """Without the PRVs whose own controller could not take over for the rest of the day."""
    network = sites.network
    left_out = [prv.link for prv in sites.existing_prvs() if not goes_by_the_clock(network, prv.link)]
    if left_out:
        feedback.warn(
            tr(
                "These existing PRVs do not go by the clock, so they cannot be set for a part of the day: {0}. "
                "'Plan a scheme' can set them anew.",
                listing(network.links.id[left_out], 20),
            )
        )
    return sites.without(left_out)

"""A layout: the valves that a search proposes, each with its place and its role, but as yet no settings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

# The roles that every search knows. A tool may add its own, and gives a controller for each.
REGULATES = "regulates"
SHUTS = "shuts"


class Valve(NamedTuple):
    link: int
    node: int  # the end of the link at which it sits
    forward: bool  # it passes water from the link's start to its end
    role: str = REGULATES

    @property
    def shut(self) -> bool:
        return self.role == SHUTS

    def in_role(self, role: str) -> Valve:
        return self._replace(role=role)


Layout = frozenset[Valve]
NO_VALVES: Layout = frozenset()


def closure_at(link: int, node: int) -> Valve:
    return Valve(link, node, forward=True, role=SHUTS)


def links_of(valves: Iterable[Valve]) -> set[int]:
    return {valve.link for valve in valves}

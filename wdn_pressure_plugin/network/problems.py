"""What is wrong with a network, or was changed to build it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..common.errors import InputError
from ..common.language import tr
from ..common.text import listing
from .geometry import point_near_end
from .model import Network

# These go into the layer, where scripts can rely on them.
ERROR, WARNING, INFO = SEVERITIES = ("error", "warning", "info")
NODE = "node"
LINK = "link"
NO_SOURCE = "no source"
NO_DEMAND = "no demand"
UNLINKED = "unlinked"
NEAR_MISS = "near miss"
DUPLICATE_ID = "duplicate id"
ILLEGAL_ID = "illegal id"
BAD_END = "bad end"
LOST_REFERENCE = "lost reference"
MISSING_VALUE = "missing value"
BAD_VALUE = "bad value"
ABSURD_VALUE = "absurd value"
LENGTH = "length"
NO_CONVERGENCE = "no convergence"
LOW_PRESSURE = "low pressure"
CUT_OFF = "cut off"
MOVED_END = "moved end"
SPLIT = "split"
NEW_JUNCTION = "new junction"
LEFT_OUT = "left out"
GUESS = "guess"
_MOST_LINES = 25
_FIGURES = re.compile(r"\S*\d\S*")


@dataclass(frozen=True)
class Finding:
    severity: str
    check: str
    message: str
    remedy: str = ""


@dataclass(frozen=True)
class Problem:
    finding: Finding
    element: str = ""  # none if it concerns the whole network
    id: str = ""
    point: tuple[float, float] | None = None
    feature: object = None  # the feature id in the user's layer


def at_nodes(network: Network, nodes: Iterable[int], finding: Finding) -> list[Problem]:
    return [Problem(finding, NODE, network.nodes.id[node], tuple(network.nodes.xy[node])) for node in nodes]


def at_links(network: Network, links: Iterable[int], finding: Finding) -> list[Problem]:
    ids = network.links.id
    start = network.links.start
    return [Problem(finding, LINK, ids[k], tuple(point_near_end(network, k, start[k], 0.5)[0])) for k in links]


def errors_in(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.finding.severity == ERROR]


def refusal(problems: Sequence[Problem]) -> InputError:
    heading = tr("The network cannot be used as it is. 'Check network' maps these findings:")
    return InputError("\n".join([heading, *digest(problems)]))


def digest(problems: Sequence[Problem]) -> list[str]:
    """A line for each kind of finding, with the features that have it. Messages that differ in figures are one kind."""
    groups: dict[tuple[str, ...], list[Problem]] = {}
    for problem in problems:
        finding = problem.finding
        groups.setdefault((problem.element, finding.remedy, _FIGURES.sub("", finding.message)), []).append(problem)
    lines = list(map(_line, groups.values()))
    return (
        [*lines[:_MOST_LINES], tr("... and {0} more.", len(lines) - _MOST_LINES)] if len(lines) > _MOST_LINES else lines
    )


def _line(group: Sequence[Problem]) -> str:
    first = group[0]
    others = listing(each.id or each.feature for each in group[1:])
    name = {NODE: tr("Node {0}", first.id), LINK: tr("Link {0}", first.id)}.get(first.element, "")
    name += "" if first.feature is None else tr(" (feature {0})", first.feature)
    text = " ".join(filter(None, [name and f"{name.strip()}:", first.finding.message, first.finding.remedy]))
    return tr("{0} Likewise {1}.", text, others) if others else text

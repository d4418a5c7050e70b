"""The mark on a model whose leakage a design tool assumed, so that its files are not taken for measured ones."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from .model import Network

_MARK = re.compile(r"\s*;LEAKAGE ASSUMED (\d+\.\d+)% of the outflow, as emitters of (\d+\.\d+) L/s at 1 m")
_SAME = 1e-4  # share by which the emitters may differ after a round through a file or layers


def marked_as_assumed(network: Network, share: float) -> Network:
    """With a comment in its title. `share` is in % of the outflow."""
    kept = [line for line in network.setup.lines("TITLE") if not _MARK.match(line)]
    mark = f";LEAKAGE ASSUMED {share:.2f}% of the outflow, as emitters of {network.nodes.emitter.sum():.9f} L/s at 1 m"
    return replace(network, setup=network.setup.with_lines("TITLE", [*kept, mark]))


def assumed_leakage(network: Network) -> float:
    """% of the outflow; zero if it has no mark, or if its leakage has been changed since."""
    for line in network.setup.lines("TITLE"):
        if (mark := _MARK.match(line)) and math.isclose(float(mark[2]), network.nodes.emitter.sum(), rel_tol=_SAME):
            return float(mark[1])
    return 0.0

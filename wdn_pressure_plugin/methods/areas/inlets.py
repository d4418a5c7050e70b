"""An area's inlets from pumps and tanks, which a PRV does not suit.

The estimate gives every inlet a PRV. But a pump stalls behind one that is set a little too low, and a tank that cannot
fill through one holds the pressure up until it is empty. Tuning then ends wherever rounding leads it.
"""

from __future__ import annotations

from ...design.layout import SHUTS, Layout
from ...hydraulics.run import TRICKLE, Run
from ...planning.question.sites import Sites


def with_tanks_shut(layout: Layout, baseline: Run, sites: Sites) -> Layout:
    """With a closed valve for each PRV that stops a tank from filling."""
    valves = set(layout)
    for valve in layout:
        leaves_tank = valve.upstream(baseline.network) in baseline.network.nodes.tanks
        backflow = baseline.flow[:, valve.link] * (-1 if valve.forward else 1)
        if not valve.shut and leaves_tank and backflow.max() > TRICKLE:
            valves.remove(valve)
            valves.add(sites.valve(valve.link, forward=True).in_role(SHUTS))
    return frozenset(valves)

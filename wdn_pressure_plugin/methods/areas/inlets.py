"""An area's inlets from pumps and tanks, which a PRV does not suit.

The estimate gives every inlet a PRV. But a pump stalls behind one that is set a little too low, and a tank that cannot
fill through one holds the pressure up until it is empty. Tuning then ends wherever rounding leads it.
"""

from __future__ import annotations

from ...design.layout import SHUTS, Layout, Valve
from ...hydraulics.run import TRICKLE, Run
from ...network.model import Network
from ...planning.question.sites import Sites


def with_tanks_shut(layout: Layout, baseline: Run, sites: Sites) -> Layout:
    """With a closed valve for each PRV that stops a tank from filling."""
    valves = set(layout)
    for valve in layout:
        leaves_tank = _upstream(baseline.network, valve) in baseline.network.nodes.tanks
        backflow = baseline.flow[:, valve.link] * (-1 if valve.forward else 1)
        if not valve.shut and leaves_tank and backflow.max() > TRICKLE:
            valves.remove(valve)
            valves.add(sites.valve(valve.link, forward=True).in_role(SHUTS))
    return frozenset(valves)


def with_pumps_free(layout: Layout, network: Network) -> Layout:
    """With no PRV at a pump's outlet. The pump follows its curve down."""
    outlets = network.links.end[network.links.is_pump]
    return frozenset(valve for valve in layout if valve.shut or _upstream(network, valve) not in outlets)


def _upstream(network: Network, valve: Valve) -> int:
    ends = network.links.start if valve.forward else network.links.end
    return int(ends[valve.link])

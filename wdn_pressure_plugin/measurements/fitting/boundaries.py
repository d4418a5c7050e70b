"""The logged heads of reservoirs and levels of tanks. They are given to the model, and not fitted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...common.clock import DAY
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...network.model import RESERVOIR, Network
from ...network.patterns import unused_name
from ..cleaning import Sensor, without_spikes
from ..sensors import Placed
from ..series import Series

_MOST_MISMATCH = 25.0  # m between a logged head and the model's, beyond which it cannot be that head
_STEADY = 0.05  # m; a head that varies less through the day needs no pattern


def logged_heads(network: Network, sensors: Sequence[Placed], feedback: Feedback) -> dict[int, Series]:
    """By reservoir, in m above the model's datum.

    A logger there may give the head itself, the water's level above the model's head, or the pressure at the outlet.
    The reading that agrees best with the model is taken, and named.
    """
    nodes = network.nodes
    links = network.links
    heads = {}
    for sensor in sensors:
        source = sensor.element
        if sensor.kind is not Sensor.PRESSURE or nodes.kind[source] != RESERVOIR:
            continue
        at_source = np.flatnonzero((links.start == source) | (links.end == source))
        datums = {tr("the head"): 0.0, tr("the pressure at its elevation"): float(nodes.elevation[source])}
        if len(at_source):
            outlet = links.other_end(at_source[0], source)
            datums[tr("the pressure at junction {0}", nodes.id[outlet])] = float(nodes.elevation[outlet])
        modelled = float(head_through_day(network, source).mean())
        usual = float(np.median(sensor.series.value))
        meaning, datum = min(datums.items(), key=lambda item: abs(item[1] + usual - modelled))
        if abs(datum + usual - modelled) > _MOST_MISMATCH:
            raise InputError(
                tr(
                    "{0} reads {1:.1f m}, but reservoir {2} has a head of {3:.1f m}. Check its unit, or give the "
                    "logger's 'elevation'.",
                    sensor.name,
                    usual,
                    nodes.id[source],
                    modelled,
                )
            )
        feedback.detail(tr("{0} was read as {1}: a head of {2:.1f metres}", sensor.name, meaning, datum + usual))
        heads[source] = without_spikes(replace(sensor.series, value=sensor.series.value + datum), feedback)
    return heads


def _pattern_clocks(network: Network) -> np.ndarray:
    """The time of day at which each value of a daily pattern starts."""
    times = network.setup.times
    return (np.arange(0, DAY, times.pattern_step) - times.pattern_start + times.start_clock) % DAY


def head_through_day(network: Network, reservoir: int) -> np.ndarray:
    """The model's, for each step of its patterns."""
    times = network.setup.times
    time = np.arange(0, DAY, times.pattern_step) - times.pattern_start
    return network.nodes.elevation[reservoir] * network.setup.multiplier(network.nodes.pattern[reservoir], time)


def mean_head_through_day(network: Network, logged: Series) -> np.ndarray:
    """As `head_through_day`, on the log's mean day."""
    clocks = _pattern_clocks(network)
    step = network.setup.times.pattern_step
    slot = (logged.time - clocks[0]) % DAY // step
    counts = np.bincount(slot, minlength=len(clocks))
    means = np.bincount(slot, logged.value, len(clocks))[counts > 0] / counts[counts > 0]
    return np.interp(clocks, clocks[counts > 0], means, period=DAY)


def with_heads_raised(network: Network, metres: Mapping[int, float]) -> Network:
    """On the mean of a day. Each of these reservoirs keeps its own pattern."""
    changes = {}
    for reservoir, rise in metres.items():
        elevation = float(network.nodes.elevation[reservoir])
        multiplier = float(head_through_day(network, reservoir).mean()) / elevation if elevation else 1.0
        changes[reservoir] = {"elevation": float(f"{elevation + rise / multiplier:.6g}")}
    return replace(network, nodes=network.nodes.changed(changes))


def with_heads(network: Network, heads: Mapping[int, np.ndarray]) -> Network:
    """Each of these reservoirs has a head for each step of a daily pattern."""
    setup = network.setup
    changes = {}
    for reservoir, head in heads.items():
        mean = round(float(head.mean()), 2) or 1.0
        pattern = ""
        if np.abs(head - mean).max() > _STEADY:
            pattern = unused_name("logged", setup.patterns)
            setup = setup.with_pattern(pattern, (head / mean).round(5))
        changes[reservoir] = {"elevation": mean, "pattern": pattern}
    return replace(network, nodes=network.nodes.changed(changes), setup=setup)

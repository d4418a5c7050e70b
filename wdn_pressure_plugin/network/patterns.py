"""Demand through the day."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.language import tr
from .inp_syntax import time_text
from .model import Demand, Network
from .setup import Setup
from .timers import with_timers_repeated

_LATEST_START = 2**30  # s; on Windows EPANET counts time in 32 bits, and adds the run's time to the start


class DemandTable:
    """What each junction wants at any time, in L/s."""

    def __init__(self, network: Network) -> None:
        setup = network.setup
        default = setup.options.default_pattern
        columns: dict[str, int] = {}
        nodes, bases, numbers, names = network.nodes.demand_list
        patterns = np.array([columns.setdefault(name or default, len(columns)) for name in names], int)[numbers]
        shape = (len(network.nodes), len(columns))
        self._bases = sparse.csr_matrix((bases, (nodes, patterns)), shape) * setup.options.demand_multiplier
        self._setup = setup
        self._patterns = list(columns)

    @property
    def varies(self) -> bool:
        return any(np.ptp(self._setup.patterns.get(name, 1)) > 0 for name in self._patterns)

    def at(self, time: int) -> np.ndarray:
        return self._bases @ np.array([self._setup.multiplier(name, time) for name in self._patterns], float)

    def through(self, times: np.ndarray, nodes: np.ndarray | slice) -> np.ndarray:
        """Times by nodes."""
        multipliers = np.empty((len(self._patterns), len(times)))
        for row, name in zip(multipliers, self._patterns):
            row[:] = self._setup.multiplier(name, times)
        return np.ascontiguousarray((self._bases[nodes] @ multipliers).T)


def check_pattern(multipliers: Sequence[float]) -> None:
    if len(multipliers) != 24 or not all(0 <= value < np.inf for value in multipliers) or not any(multipliers):
        raise InputError(
            tr(
                "The daily pattern needs 24 multipliers, none negative and not all zero. It has {0}: {1}",
                len(multipliers),
                pattern_text(multipliers),
            )
        )


def pattern_text(multipliers: Sequence[float]) -> str:
    return " ".join(f"{value:g}" for value in multipliers)


def with_daily_pattern(network: Network, multipliers: Sequence[float]) -> Network:
    """Make constant demands follow 24 hourly multipliers, from midnight, for at least a day."""
    check_pattern(multipliers)
    setup = _in_steps_of_an_hour_or_less(network.setup)
    times = network.setup.times
    step = setup.times.pattern_step
    clock = (np.arange(0, DAY, step) - times.pattern_start + times.start_clock) % DAY
    daily = unused_name("daily", setup.patterns)
    setup = setup.with_pattern(daily, np.array(multipliers)[clock // HOUR])
    duration = max(times.duration, DAY)
    setup = setup.with_values("TIMES", {"Duration": time_text(duration), "Pattern Timestep": time_text(step)})

    def constant(pattern: str) -> float:
        return float(network.setup.multiplier(pattern or setup.options.default_pattern, 0))

    changes = {
        node: {"demands": tuple(d._replace(base=d.base * constant(d.pattern), pattern=daily) for d in demands)}
        for node, demands in enumerate(network.nodes.demands)
        if any(demand.base for demand in demands)
    }
    return replace(network, nodes=network.nodes.changed(changes), setup=setup)


def _in_steps_of_an_hour_or_less(setup: Setup) -> Setup:
    """Other patterns, of heads or speeds, may rely on the step: keep it, or one that divides it and the hour."""
    times = setup.times
    patterns = setup.patterns
    step = int(np.gcd.reduce([times.pattern_step, HOUR, (times.start_clock - times.pattern_start) % HOUR]))
    if step == times.pattern_step:
        return setup
    setup = setup.with_lines("PATTERNS", ()).with_values("TIMES", {"Pattern Timestep": time_text(step)})
    return setup.with_patterns({name: np.repeat(own, times.pattern_step // step) for name, own in patterns.items()})


def with_hourly_factors(network: Network, group: np.ndarray, factors: np.ndarray) -> Network:
    """Multiply each node's demands by its group's row of 24 factors. Inflows stay as they are."""
    is_reshaped = np.ptp(factors, axis=1) > 0
    setup = _in_steps_of_an_hour_or_less(network.setup) if is_reshaped.any() else network.setup
    times = setup.times
    patterns = dict(setup.patterns)
    made: dict[tuple[int, str], str] = {}

    def changed(demand: Demand, own: int) -> Demand:
        if not is_reshaped[own]:
            return demand._replace(base=demand.base * float(factors[own, 0]))
        old = demand.pattern or setup.options.default_pattern
        if (own, old) not in made:
            values = patterns.get(old, np.ones(1))
            steps = np.arange(np.lcm(len(values), DAY // times.pattern_step))
            clock = (steps * times.pattern_step - times.pattern_start + times.start_clock) % DAY
            made[own, old] = name = unused_name(f"fitted-{len(made) + 1}" if made else "fitted", patterns)
            patterns[name] = (values[steps % len(values)] * factors[own, clock // HOUR]).round(5)
        return demand._replace(pattern=made[own, old])

    changes = {
        node: {"demands": tuple(changed(each, group[node]) if each.base > 0 else each for each in demands)}
        for node, demands in enumerate(network.nodes.demands)
        if demands and (factors[group[node]] != 1).any()
    }
    setup = setup.with_patterns({name: patterns[name] for name in made.values()})
    return replace(network, nodes=network.nodes.changed(changes), setup=setup)


def with_duration(network: Network, seconds: int) -> Network:
    """In a longer run than the model's own, its AT TIME controls repeat, as its patterns do."""
    setup = with_timers_repeated(network.setup, seconds)
    return replace(network, setup=setup.with_values("TIMES", {"Duration": time_text(seconds)}))


def delayed_start(setup: Setup, delay: int) -> int:
    """The pattern start, in s, with which every pattern comes so many seconds late.

    EPANET takes no start below zero, and each pattern wraps at its own length. So such a start is counted back from
    the time at which they all wrap together. If that lies too far off, the rarest lengths are left out.
    """
    start = setup.times.pattern_start - delay
    if start >= 0:
        return start
    step = setup.times.pattern_step
    lengths = Counter(len(values) for values in setup.patterns.values() if np.ptp(values) > 0)
    cycle = DAY
    for length, _ in lengths.most_common():
        longer = math.lcm(cycle, length * step)
        if longer <= _LATEST_START:
            cycle = longer
    return start % cycle


def unused_name(wish: str, taken: Container[str]) -> str:
    name = wish
    count = 1
    while name in taken:
        count += 1
        name = f"{wish}-{count}"
    return name

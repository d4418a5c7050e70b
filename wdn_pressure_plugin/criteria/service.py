"""The service rule, by which every design is judged against its baseline."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..hydraulics.run import Run
from ..network.topology import fed_nodes
from .fire import FireRule

PRESSURE_SLACK = 0.1  # m
TANK_SLACK = 0.05  # share of a tank's range


@dataclass(frozen=True, eq=False)
class Verdict:
    """Arrays cover the nodes of the baseline."""

    converges: bool
    cut_off: np.ndarray
    shortfall: np.ndarray  # steps by nodes: m below the floor, negative above it
    drained: np.ndarray  # per tank: share of its range by which it ends too low
    fire_lost: Mapping[int, float] = field(default_factory=dict)  # see `FireRule.lost`

    @property
    def worst_shortfall(self) -> float:
        return max(float(self.shortfall.max()), 0.0)

    @property
    def pressures_hold(self) -> bool:
        return self.worst_shortfall <= PRESSURE_SLACK

    @property
    def tanks_recover(self) -> bool:
        return not (self.drained > TANK_SLACK).any()

    @property
    def holds_for_the_day(self) -> bool:
        return self.converges and not self.cut_off.any() and self.pressures_hold and self.tanks_recover

    @property
    def valid(self) -> bool:
        return self.holds_for_the_day and not self.fire_lost


class ServiceRule:
    """No customer falls below the service pressure and no other junction below zero, unless it does today."""

    def __init__(self, baseline: Run, service_pressure: float) -> None:
        if not 0 <= service_pressure < np.inf:
            raise InputError(tr("The service pressure must be zero or more, not {0:g} m.", service_pressure))
        nodes = baseline.network.nodes
        self.baseline, self.service_pressure = baseline, service_pressure
        self.fire: FireRule | None = None
        own = np.where(np.isnan(nodes.service_pressure), service_pressure, nodes.service_pressure)
        self.required = np.where(baseline.customers, own, np.nan_to_num(nodes.service_pressure))
        self.lowest = baseline.raw_pressure.min(axis=0)
        self.floor = np.where(nodes.is_junction, np.minimum(self.required, self.lowest), -np.inf)

    def with_fire(self, fire: FireRule | None) -> ServiceRule:
        other = copy.copy(self)
        other.fire = fire
        return other

    def watching(self, fires: Iterable[int]) -> ServiceRule:
        return self.with_fire(self.fire and self.fire.watching(fires))

    def warn_of_shortfalls(self, feedback: Feedback) -> None:
        short = self.baseline.customers & (self.lowest < self.required - PRESSURE_SLACK)
        if short.any():
            feedback.warn(
                tr(
                    "Already below the service pressure at times: {0} with demand ({1}). None will go below its "
                    "lowest pressure of today.",
                    counted(short.sum(), "junction"),
                    listing(self.baseline.network.nodes.id[short]),
                )
            )

    def check_reachable(self) -> None:
        """A service pressure that nobody has today is a mistake, often of units."""
        customers = self.baseline.customers
        highest = self.baseline.raw_pressure.max(axis=0)[customers]
        if customers.any() and (highest < self.required[customers] - PRESSURE_SLACK).all():
            raise InputError(
                tr(
                    "No junction with demand ever reaches the service pressure of {0:g} m: the highest pressure "
                    "today is {1:.1f} m. Give a lower one, in metres.",
                    self.service_pressure,
                    highest.max(),
                )
            )

    def judge(self, run: Run) -> Verdict:
        """`run` is of the baseline's network with devices fitted."""
        base, nodes = self.baseline, self.baseline.network.nodes
        count, tanks = len(nodes), nodes.tanks
        had_path, has_path = (fed_nodes(each.network, each.is_open.max(axis=0))[:count] for each in (base, run))
        interrupted = base.customers & base.fed.all(axis=0) & ~run.fed[:, :count].all(axis=0)
        lowest_end = np.minimum(base.head[0, tanks], base.head[-1, tanks])
        span = (nodes.max_level - nodes.min_level)[tanks].clip(1e-6)
        return Verdict(
            converges=bool(
                (~run.converged).sum() <= (~base.converged).sum() and (~run.settled).sum() <= (~base.settled).sum()
            ),
            cut_off=(had_path & ~has_path) | interrupted,
            shortfall=self.floor - (run.head[:, :count] - nodes.elevation),
            drained=(lowest_end - run.head[-1, tanks]) / span,
        )

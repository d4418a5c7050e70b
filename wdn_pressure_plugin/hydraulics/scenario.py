"""Scenarios: how the world may differ from the model. A day and a load case each carry one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common import defaults
from ..common.clock import DAY, HOUR
from ..common.language import tr
from ..network.inp_syntax import time_text
from ..network.model import Network
from ..network.patterns import delayed_start, with_duration

ORIFICE_EXPONENT = 0.5  # by which supply follows the pressure below `Scenario.full_supply_at`


@dataclass(frozen=True)
class Draw:
    """Water that is drawn for a fire."""

    node: int
    flow: float  # L/s


@dataclass(frozen=True)
class Scenario:
    """The solver and the linearisation both apply it. Links are those of the model, without a design's."""

    name: str = ""
    demand: float = 1.0  # times the modelled
    delay: int = 0  # hours by which the patterns come late; the clock does not
    days: int = 0  # of the run; zero for the model's own duration
    hourly_demand: tuple[float, ...] = ()  # for each clock hour, a factor on top of `demand`
    roughness: tuple[float, ...] = ()  # per link: times as rough as modelled; see `rougher`
    out_of_service: tuple[int, ...] = ()  # links
    opened: tuple[int, ...] = ()  # links that stand wide open, though the model has them shut or throttled
    fire: Draw | None = None
    full_supply_at: float | None = None  # m from which customers get all their demand, in place of the model's own law

    @property
    def has_modelled_pipes(self) -> bool:
        """Whether the pipes and valves are as in the model."""
        return not (self.roughness or self.out_of_service or self.opened)

    def timed(self, network: Network) -> Network:
        """The network with this scenario's times, which EPANET takes from the file."""
        times = network.setup.times
        changes = {}
        if self.delay:
            changes["Pattern Start"] = time_text(delayed_start(network.setup, self.delay * HOUR))
        if self.days:
            network = with_duration(network, self.days * DAY)
        if self.hourly_demand and times.step > HOUR:
            changes["Hydraulic Timestep"] = time_text(HOUR)
            changes["Report Timestep"] = time_text(HOUR)
        if not changes:
            return network
        return replace(network, setup=network.setup.with_values("TIMES", changes))

    def demand_at(self, clock: int) -> float:
        """Times the modelled demand, at so many seconds after midnight."""
        if not self.hourly_demand:
            return self.demand
        return self.demand * self.hourly_demand[clock % DAY // HOUR]


MODELLED = Scenario()


def rougher(network: Network, factors: Sequence[float]) -> np.ndarray:
    """Each link's roughness coefficient, with the first links so many times as rough.

    A Hazen-Williams coefficient is divided by its factor. The other formulas' are multiplied.
    """
    roughness = network.links.roughness.copy()
    if network.setup.options.headloss == "H-W":
        roughness[: len(factors)] /= factors
    else:
        roughness[: len(factors)] *= factors
    return roughness


def usual_days(network: Network, busy_factor: float) -> list[Scenario]:
    """Tanks carry one day's trouble into the next, so with them a week is run too."""
    days = [
        Scenario(tr("busy day"), demand=busy_factor),
        Scenario(tr("quiet day"), demand=defaults.QUIET_FACTOR),
        Scenario(tr("early day"), delay=-1),
        Scenario(tr("late day"), delay=1),
    ]
    if len(network.nodes.tanks):
        days.append(Scenario(tr("week"), days=7))
    return days

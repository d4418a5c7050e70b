"""Days other than the modelled one."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..common import defaults
from ..common.clock import DAY, HOUR
from ..common.language import tr
from ..network.inp_syntax import time_text
from ..network.model import Network


@dataclass(frozen=True)
class Day:
    """How a day differs from the modelled one. The patterns come `delay` hours late; the clock does not."""

    name: str = ""
    demand: float = 1.0  # times the modelled
    delay: int = 0
    days: int = 0  # of the run; zero for the model's own duration
    factors: tuple[float, ...] = ()  # for each clock hour, on top of `demand`

    def applied(self, network: Network) -> Network:
        times, changes = network.setup.times, {}
        if self.delay:
            changes["Pattern Start"] = time_text((times.pattern_start - self.delay * HOUR) % (7 * DAY))
        if self.days:
            changes["Duration"] = time_text(self.days * DAY)
        if self.factors and times.step > HOUR:
            changes.update(dict.fromkeys(("Hydraulic Timestep", "Report Timestep"), time_text(HOUR)))
        return replace(network, setup=network.setup.with_values("TIMES", changes)) if changes else network

    def factor_at(self, clock: int) -> float:
        return self.demand * (self.factors[clock % DAY // HOUR] if self.factors else 1)


MODELLED = Day()


def usual_days(network: Network, busy_factor: float) -> list[Day]:
    """Tanks carry one day's trouble into the next, so with them a week is run too."""
    days = [
        Day(tr("busy day"), busy_factor),
        Day(tr("quiet day"), defaults.QUIET_FACTOR),
        Day(tr("early day"), delay=-1),
        Day(tr("late day"), delay=1),
    ]
    return [*days, Day(tr("week"), days=7)] if len(network.nodes.tanks) else days

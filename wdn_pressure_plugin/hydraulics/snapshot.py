"""Single steps of a run, frozen so that they can be solved again and again with other settings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..epanet.codes import TimeValue
from ..network.model import ACTIVE, OPEN, Network
from .run import Run
from .scenario import MODELLED, Draw, Scenario
from .solver import SETTLED, Solver


@dataclass(frozen=True, eq=False)
class Snapshot:
    """What history had made of one step: tank levels, and the state of the links that controls act on."""

    time: int
    clock: int
    wanted: np.ndarray
    tank_levels: dict[int, float]
    statuses: dict[int, bool]
    settings: dict[int, float]
    scenario: Scenario = MODELLED

    @property
    def has_fire(self) -> bool:
        return self.scenario.fire is not None

    def with_fire(self, fire: Draw) -> Snapshot:
        return replace(self, scenario=replace(self.scenario, fire=fire))

    def without(self, links: Sequence[int]) -> Snapshot:
        """With these links out of service too."""
        return replace(self, scenario=replace(self.scenario, out_of_service=(*self.scenario.out_of_service, *links)))

    def load(self, solver: Solver) -> None:
        """`solver` must hold a `frozen` network."""
        solver.project.set_time(TimeValue.PATTERN_START, solver.network.setup.times.pattern_start + self.time)
        solver.apply(self.scenario, self.clock)
        for tank, level in self.tank_levels.items():
            solver.set_tank_level(tank, level)
        for link, is_open in self.statuses.items():
            solver.set_status(link, is_open=is_open)
        for link, setting in self.settings.items():
            solver.set_setting(link, setting)

    def link_settings(self, network: Network) -> np.ndarray:
        """Each link's setting at this step; NaN where it has none or is fixed."""
        links = network.links
        settings = np.where(links.is_pump | (links.status == ACTIVE), links.setting, np.nan)
        settings[list(self.statuses)] = np.nan
        settings[list(self.settings)] = list(self.settings.values())
        for pump in links.is_pump.nonzero()[0].tolist():
            if links.pattern[pump]:
                settings[pump] = network.setup.multiplier(links.pattern[pump], self.time)
        return settings


def take_snapshot(run: Run, step: int, network: Network) -> Snapshot:
    """A step of `run`, whose network is `network` or `network` with devices added."""
    statuses = {}
    settings = {}
    for link, setting in zip(map(int, np.flatnonzero(run.network.controlled)), run.controlled_settings[step]):
        if link >= len(network.links) or not network.controlled[link]:
            continue
        kind = network.links.kind[link]
        if kind not in ("pipe", "GPV") and (setting > 0 or _holds_zero(run, step, link)):
            settings[link] = float(setting)
        else:
            stopped = kind == "pump" or (kind == "FCV" and abs(run.flow[step, link]) < 1e-3)
            statuses[link] = bool(run.is_open[step, link]) and not stopped
    levels = {int(tank): float(run.head[step, tank] - network.nodes.elevation[tank]) for tank in network.nodes.tanks}
    time = int(run.time[step]) + run.network.setup.times.pattern_start - network.setup.times.pattern_start
    wanted = run.wanted_at(step)[: len(network.nodes)]
    return Snapshot(time, int(run.clock[step]), wanted, levels, statuses, settings, run.scenario)


def _holds_zero(run: Run, step: int, link: int) -> bool:
    """Whether it is a PRV at work at 0 m. EPANET gives one that is fixed open a setting of 0 too."""
    links = run.network.links
    outlet = links.end[link]
    pressure = run.head[step, outlet] - run.network.nodes.elevation[outlet]
    return bool(links.kind[link] == "PRV" and run.is_open[step, link] and abs(pressure) < SETTLED)


def switched_on(run: Run, pumps: np.ndarray) -> np.ndarray:
    """Steps by pumps: whether each is told to run, even if it cannot deliver."""
    network = run.network
    result = np.zeros((len(run.time), len(pumps)), bool)
    column = np.cumsum(network.controlled) - 1
    for position, pump in enumerate(pumps):
        if network.controlled[pump]:
            result[:, position] = run.controlled_settings[:, column[pump]] > 0
        elif network.links.pattern[pump]:
            result[:, position] = network.setup.multiplier(network.links.pattern[pump], run.time) > 0
        else:
            result[:, position] = network.links.status[pump] == OPEN
    return result


def frozen(network: Network, trials: int) -> Network:
    """The network without its controls and rules, to load snapshots into. It gives up after `trials`.

    A frozen step starts from further away than a step of a run, so it may need more trials than the model allows.
    """
    setup = network.setup.with_lines("CONTROLS", ()).with_lines("RULES", ())
    limits = {"Trials": str(trials), **({"Unbalanced": "Stop"} if trials < setup.options.trials else {})}
    return replace(network, setup=setup.with_values("OPTIONS", limits))

"""Which fires need solving at which hours. All of them at all hours would take a city hours for one design."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np

from ..common.clock import HOUR
from ..design.closed_loops import FlowCurve
from ..design.device import Design
from ..design.fitting import Fitted, with_settings
from ..design.setting import IDLE
from ..hydraulics.draws import Draws
from ..hydraulics.snapshot import Snapshot
from ..hydraulics.solver import State
from .fire_hours import FireHour, Guarded
from .incident_solver import IncidentSolver

# Work is counted as fires times states times nodes.
_TRIVIAL_WORK = 400_000  # up to here every fire is solved in every state
_MODEST_WORK = 20_000_000  # up to here, at least once for each set of open links
_SAFETY = 2.0  # times the drop that a fire causes in a group's busiest state, which its other states must bear
_BOUND_SAFETY = 1.2  # times the most that a fire can take, since controllers move and hours differ
_UNAFFECTED = 0.15  # m that a place may lose to the design in one state, and be sure to lose under 0.5 m in a like one
_LEAST_SHARE = 0.02  # of a draw; where less passes the devices, they add only centimetres to what it takes
_CLASS_RATIO = 1.3  # places with about as much to spare are screened together


@dataclass(frozen=True, eq=False)
class DesignState:
    """A fire hour with the design's devices as they are in a fire then."""

    when: int
    snapshot: Snapshot
    is_open: np.ndarray | None  # per link, with no fire; None if EPANET cannot solve that
    pressure: np.ndarray  # per place, with no fire
    spare: np.ndarray  # above the floor
    loss: np.ndarray  # against today
    shut_at: Mapping[int, int]  # see `Design.shut_at`
    most_drop: Callable[[], np.ndarray]  # per node: the m that no fire can take more than; see `Draws`


def design_states(
    hours: Sequence[FireHour], guarded: Guarded, design: Design, fitted: Fitted, solver: IncidentSolver, flow: float
) -> list[DesignState]:
    """Busiest first. Those in which every device is idle are as today, and are left out, as are repeats.

    `flow` is the L/s of the largest fire.
    """
    network = hours[0].run.network
    devices = design.acting
    edges = sorted({clock for device in devices for clock in device.window.edges()})
    any_junction = int(network.nodes.is_junction.argmax())
    draws = Draws(fitted.network)

    def most_drop(calm: State | None, snapshot: Snapshot) -> np.ndarray:
        if calm is None:
            return np.full(len(network.nodes), np.inf)
        return draws.most_drop(calm, snapshot.link_settings(fitted.network), flow)[: len(network.nodes)]

    states = {}
    for when, hour in enumerate(hours):
        for clock in (clock for clock in edges if clock // HOUR == hour.hour):
            settings = [device.controller.setting_at(clock, fire=True) for device in devices]
            snapshot = with_settings(hour.snapshot, network, fitted, settings)
            key = hour.floor.tobytes(), hour.run.head[hour.step].tobytes(), repr((snapshot.tank_levels, settings))
            if all(setting is IDLE for setting in settings) or key in states:
                continue
            calm = solver.burn(snapshot, any_junction, 0)
            pressure = guarded.pressure(calm, design.shut_at) if calm else np.zeros(len(hour.floor))
            loss = guarded.pressure(hour.run.state_at(hour.step)) - pressure
            is_open = calm.is_open if calm else None
            figures = pressure, pressure - hour.floor, loss
            states[key] = DesignState(
                when, snapshot, is_open, *figures, design.shut_at, partial(most_drop, calm, snapshot)
            )
    return list(states.values())


class StateGroup:
    """States that are so alike that a fire's effect in the first, as a rule the busiest, bounds that in the others."""

    def __init__(self, states: Sequence[DesignState]) -> None:
        self.first, *self.others = states
        self._spare = np.array([state.spare for state in self.others])
        self._loss = np.array([state.loss for state in self.others])
        self._least_spare = self._spare.min(axis=0, initial=np.inf)

    def thinned(self) -> StateGroup:
        """With only the other state in which the design takes most pressure."""
        lowest = max(self.others, key=lambda state: np.nan_to_num(state.loss).clip(0).sum(), default=None)
        return StateGroup([self.first, lowest]) if lowest else self

    def at_stake(self, hours: Sequence[FireHour], guarded: Guarded, flow: np.ndarray, design: Design) -> np.ndarray:
        """Per node: whether its fire could take a place below its floor, and leave it worse off than today.

        The design must have changed something, either for the fire or for that place. It has where it takes pressure,
        and where a draw would pass one of its devices.
        """
        state = self.first
        network = hours[state.when].run.network
        draws = Draws(network)
        most_drop = _BOUND_SAFETY * state.most_drop()
        spare = np.minimum(state.spare, self._least_spare)
        is_at_risk = ~(guarded.at_places(most_drop, network) < spare) & np.isfinite(hours[state.when].floor)

        shares = np.zeros(len(flow))
        for hour in {hours[each.when] for each in (state, *self.others[-1:])}:
            today = hour.run.state_at(hour.step), hour.snapshot.link_settings(network)
            shares = np.maximum(shares, draws.share_through(*today, flow.max(), [each.link for each in design.acting]))
        loss = np.max([state.loss, *self._loss], axis=0)
        is_changed = (loss > _UNAFFECTED) | (guarded.at_places(shares, network) > _LEAST_SHARE)

        could_harm = (most_drop >= spare[is_at_risk].min(initial=np.inf)) | is_at_risk[: len(flow)]
        at_stake = is_changed[: len(flow)] & could_harm
        exposed = is_at_risk & is_changed
        classes = np.floor(np.log(np.maximum(spare[exposed], _UNAFFECTED)) / np.log(_CLASS_RATIO))
        for each in np.unique(classes):
            places = np.flatnonzero(exposed)[classes == each]
            at_stake |= draws.within_reach(most_drop, guarded.nodes_of(places, network), spare[places].min())
        return np.asarray(at_stake)

    def in_doubt(
        self, node: int, burning: np.ndarray | None, today: Callable[[int], np.ndarray | None]
    ) -> list[DesignState]:
        """The other states in which a fire may take a junction below its floor and leave it worse off than today.

        `burning` are the pressures in the fire at `node` in the first state. `today` gives them with no design at any
        fire hour, or None if no hydrant could give the flow then. Where none could at the best of times, none ever can.
        """
        if burning is None:
            return self.others
        drop = _SAFETY * (self.first.pressure - burning).clip(0)
        nodes = np.flatnonzero(drop > self._least_spare)
        loss = self._loss[:, nodes]
        at_risk = (drop[nodes] > self._spare[:, nodes]) & (drop[nodes] + loss > 2 * _UNAFFECTED)
        if not at_risk.any():
            return []
        highest_today = max(self.others, key=lambda state: state.pressure[node] + state.loss[node])
        if (before := today(self.first.when)) is not None:
            by_the_fire = (before - burning - self.first.loss)[nodes].clip(0)  # m more than it takes today
            at_risk &= loss + _SAFETY * by_the_fire > 2 * _UNAFFECTED
        elif all(today(state.when) is None for state in dict.fromkeys([highest_today, self.others[-1]])):
            return []
        return list(compress(self.others, at_risk.any(axis=1)))


def alike_states(
    states: Sequence[DesignState], design: Design, fitted: Fitted, fires: int, *, is_final: bool
) -> list[StateGroup]:
    """As finely grouped as the work allows. A search, which checks many designs, takes the coarsest groups.

    A flow curve opens less for the same fire when little else is drawn. So with one, the quietest state leads too.
    """

    def grouped(links: list[int] | slice) -> list[list[DesignState]]:
        groups: dict[object, list[DesignState]] = {}
        for state in states:
            groups.setdefault(state if state.is_open is None else state.is_open[links].tobytes(), []).append(state)
        return list(groups.values())

    work = fires * len(fitted.network.nodes)
    if is_final and work * len(states) <= _TRIVIAL_WORK:
        groups = [[state] for state in states]
    elif is_final and work * len(grouped(slice(None))) <= _MODEST_WORK:
        groups = grouped(slice(None))
    else:
        groups = grouped(list(fitted.valves))
    if any(isinstance(device.controller, FlowCurve) for device in design.acting):
        groups += [group[:0:-1] for group in groups if len(group) > 1]
    return list(map(StateGroup, groups))

"""A network opened in EPANET, read and set in our units and our order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..common.errors import SimulationError
from ..epanet.codes import DEMAND_DRIVEN, PRESSURE_DRIVEN, LinkState, LinkValue, NodeValue, TimeValue
from ..epanet.project import DemandModel, Project
from ..formats.inp_text import for_engine
from ..formats.inp_write import InpFile, inp_file, link_order, node_order
from ..network.inp_syntax import number
from ..network.model import ACTIVE, CHECK_VALVE, OPEN, Links, Network
from ..network.prv_controls import without_controls_on
from ..network.topology import Feeding
from .scenario import MODELLED, ORIFICE_EXPONENT, Draw, Scenario, rougher

_SEALED = 1e-9  # share of its coefficient that an emitter keeps while its pressure is negative
_SEALING_ROUNDS = 5
SETTLED = 0.01  # m from the setting that it wants, within which a controller rests
CONTROLLER_GAIN = 0.5  # share of the way to that setting that a real controller moves in a round
CONTROLLER_ROUNDS = 80  # after which the controllers are taken to hunt
_HEAD_EXPONENT, _LEAST_LIFT = 2.5, 5.0  # by which a drive reckons its step; the second is in m
_BLOCKED = 1e12  # a loss coefficient that no water passes; a check valve cannot be closed, and a control may reopen
_HELD_BACK = 0.01  # m; no open valve loses so much head
_SEEPING = 0.01  # m/s; at so low a speed
_TROUBLES = frozenset(LinkState) - {LinkState.SWITCHED_OFF, LinkState.RUNNING, LinkState.AT_ITS_SETTING}


@dataclass(frozen=True, eq=False)
class State:
    """The solution at one time."""

    head: np.ndarray
    pressure: np.ndarray
    flow: np.ndarray
    is_open: np.ndarray
    fed: np.ndarray  # joined to a reservoir or tank; elsewhere EPANET's heads mean nothing
    converged: bool
    iterations: int
    links: Links  # of the network that was solved, in which a device may have moved a pipe's end


class StepSolver(Protocol):
    """Solves the present step, and may work valves while it does."""

    def __call__(self, solver: Solver, demand: float, /) -> State:
        """`demand` is the whole network's in L/s, by which a like step can be recognised."""


def solve_plainly(solver: Solver, _demand: float) -> State:
    return solver.solve()


class Solver:
    """Opens `file`, which must be `network` as written, or else writes the network itself."""

    def __init__(self, network: Network, file: InpFile | None = None) -> None:
        self.network = network
        self._units = network.setup.units
        if network.loops_at_work:
            setup = without_controls_on(network.setup, set(map(network.file_id, network.loops_at_work)))
            file = inp_file(replace(network, setup=setup), with_map=False)
        file = file or inp_file(network, with_map=False)
        self._reset_loops()
        self._nodes = np.argsort(node_order(network))
        self._links = np.argsort(link_order(network))
        self._emitter = network.nodes.emitter / self._units.emitter(network.setup.options.emitter_exponent)
        self._sealed = np.zeros(len(network.nodes), bool)
        self._feeding = Feeding(network)
        self._litres = self._units.flow * network.nodes.is_junction
        self._has_pipe_leakage = network.has_pipe_leakage
        self._positional_valves = np.flatnonzero(network.links.of_kind("PCV")).tolist()
        self._speed_patterns: dict[int, float] = {}  # EPANET's number of each, by the pump that is out of service
        self._scenario = MODELLED
        self._fire: Draw | None = None
        self._fire_demands: dict[int, int] = {}
        self._demand_factor = 1.0
        self.project = Project(for_engine(file.text), file.encoding)
        self.project.start()
        self._own_demand_model = self._demand_model = self.project.demand_model()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self.project.close()

    def solve(self) -> State:
        self.balance()
        return self.state()

    def balance(self) -> None:
        """Solve, and read nothing. `pressure`, `flow` and `state` read the solution."""
        loops = self.network.loops_at_work
        if not loops:
            self._balance_once()
            return
        wanted = self._loop_settings
        for _ in range(CONTROLLER_ROUNDS):
            for valve, setting in list(wanted.items()):
                self.dial(valve, setting)
            self._balance_once()
            settings = self._loop_settings
            gaps = {valve: law.wanted(settings[valve], valve, self) - settings[valve] for valve, law in loops.items()}
            self._loops_rest = max(map(abs, gaps.values())) < SETTLED
            if self._loops_rest:
                break
            wanted = {valve: settings[valve] + CONTROLLER_GAIN * gap for valve, gap in gaps.items()}

    def _reset_loops(self) -> None:
        self._loop_settings = {valve: law.fallback for valve, law in self.network.loops_at_work.items()}
        self._loops_rest = True

    def _balance_once(self) -> None:
        for _ in range(_SEALING_ROUNDS):
            self.project.solve()
            if not (self.project.engine.is_2_2 and self._seal_emitters(self._heads() - self.network.nodes.elevation)):
                break

    def state(self) -> State:
        return self._state(self._heads())

    def pressure(self, node: int) -> float:
        head = self.project.node_value(self._nodes[node], NodeValue.HEAD) * self._units.length
        return float(head - self.network.nodes.elevation[node])

    def flow(self, link: int) -> float:
        return self.project.link_value(self._links[link], LinkValue.FLOW) * self._units.flow

    def flows(self) -> np.ndarray:
        return self.project.link_values(LinkValue.FLOW)[self._links] * self._units.flow

    def is_stalled(self, pump: int, least_flow: float) -> bool:
        """Whether it is switched on, and delivers less than so many L/s."""
        state = self.project.link_value(self._links[pump], LinkValue.PUMP_STATE)
        return state == LinkState.CANNOT_LIFT or (state == LinkState.RUNNING and self.flow(pump) < least_flow)

    def _heads(self) -> np.ndarray:
        return self._node_values(NodeValue.HEAD) * self._units.length

    def restart(self) -> None:
        """Forget the last solution, and put every link back as the file has it."""
        self._seal_emitters(np.full(len(self._sealed), np.inf))
        self._set_out_of_service(())
        self._set_opened(())
        self._reset_loops()
        self.project.start(reset_flows=True)

    def rewind(self, network: Network) -> bool:
        """Go back to time zero, with the times of this network, which is otherwise the same.

        Returns False if it has other time steps or controls, which only a new project can take.
        """
        times = network.setup.times
        before = self.network.setup
        if times.step != before.times.step or network.setup.lines("CONTROLS") != before.lines("CONTROLS"):
            return False
        self.network = network
        self.project.set_time(TimeValue.DURATION, times.duration)
        self.project.set_time(TimeValue.PATTERN_START, times.pattern_start)
        self.restart()
        return True

    def unsolved(self) -> State:
        """What EPANET holds after it has given up on a step."""
        state = self._state(np.nan_to_num(self._node_values(NodeValue.HEAD), posinf=0, neginf=0) * self._units.length)
        return replace(state, flow=np.nan_to_num(state.flow, posinf=0, neginf=0), converged=False)

    def _state(self, head: np.ndarray) -> State:
        project = self.project
        elevation = self.network.nodes.elevation
        is_open = project.link_values(LinkValue.STATUS)[self._links] > 0
        if self._scenario.out_of_service:
            is_open[list(self._scenario.out_of_service)] = False
        flow = self.flows()
        for valve in self._positional_valves:
            is_open[valve] &= not self._is_wound_shut(valve, head, flow)
        converged = project.relative_error() <= project.accuracy and bool(np.isfinite(head).all()) and self._loops_rest
        fed = self._feeding.at(is_open)
        return State(head, head - elevation, flow, is_open, fed, converged, project.iterations(), self.network.links)

    def _is_wound_shut(self, valve: int, head: np.ndarray, flow: np.ndarray) -> bool:
        """Whether a PCV stands at 0%. EPANET calls it open then, and one that is fixed open reads 0% too."""
        if self.setting(valve) > 0:
            return False
        if self.project.link_value(self._links[valve], LinkValue.PUMP_STATE) == LinkState.AT_ITS_SETTING:
            return True
        # After a rule has set it, only the water tells the two apart.
        links = self.network.links
        drop = abs(head[links.start[valve]] - head[links.end[valve]])
        speed = abs(flow[valve]) / (np.pi / 4000 * links.diameter[valve] ** 2)
        return bool(drop > _HELD_BACK and speed < _SEEPING)

    def outflows(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """EPANET's supplied demand and leakage at the last solution."""
        litres = self._litres
        if self.project.engine.is_2_2:  # it reports only the total, and the deficit
            supplied = wanted - self._node_values(NodeValue.DEMAND_DEFICIT) * litres
            leakage = (self._node_values(NodeValue.DEMAND) * litres - supplied) * (self._emitter > 0)
        else:
            supplied = self._node_values(NodeValue.DEMAND_FLOW) * litres
            leakage = self._node_values(NodeValue.EMITTER_FLOW) * litres
            if self._has_pipe_leakage:
                leakage += self._node_values(NodeValue.LEAKAGE_FLOW) * litres
        return np.minimum(np.maximum(supplied, 0), wanted), np.maximum(leakage, 0)

    def link_troubles(self) -> list[tuple[int, LinkState]]:
        """The pumps and valves that EPANET warned of at the last solution."""
        if not self.project.warned:
            return []
        watched = np.flatnonzero(self.network.links.of_kind("pump", "PRV", "PSV", "FCV")).tolist()
        states = ((link, self.project.link_value(self._links[link], LinkValue.PUMP_STATE)) for link in watched)
        return [(link, LinkState(int(state))) for link, state in states if state in _TROUBLES]

    def ages(self) -> np.ndarray:
        return self._node_values(NodeValue.QUALITY)

    def power(self, pumps: Sequence[int]) -> float:
        """The kW that they draw together, each at its speed and its efficiency."""
        return sum(self.project.link_value(self._links[pump], LinkValue.ENERGY) for pump in pumps)

    def setting(self, link: int) -> float:
        """Zero for a valve that is fixed open or closed, and for a pump that is switched off."""
        if (
            self.network.links.is_pump[link]
            and self.project.link_value(self._links[link], LinkValue.PUMP_STATE) == LinkState.SWITCHED_OFF
        ):
            return 0.0  # EPANET 2.2 keeps the speed of a pump that starts closed
        unit = self._units.setting(self.network.links.kind[link])
        return self.project.link_value(self._links[link], LinkValue.SETTING) * unit

    def set_setting(self, link: int, setting: float) -> None:
        """A link that is out of service stays so, as it does under `set_status`."""
        if link in self._loop_settings:
            self._loop_settings[link] = setting / self.network.per_dial(link)
        if link not in self._scenario.out_of_service:
            unit = self._units.setting(self.network.links.kind[link])
            self.project.set_link_value(self._links[link], LinkValue.SETTING, setting / unit)

    def dial(self, link: int, setting: float) -> None:
        """As a controller has it: see `Network.per_dial`."""
        self.set_setting(link, setting * self.network.per_dial(link))

    def metres_per_unit(self, link: int, setting: float) -> float:
        """A pump's head goes as the square of its speed, and faster as its flow nears the end of its curve."""
        links = self.network.links
        if not links.is_pump[link]:
            return 1.0
        ends = np.array([links.start[link], links.end[link]])
        inlet, outlet = self.network.nodes.elevation[ends] + [self.pressure(node) for node in ends]
        return float(_HEAD_EXPONENT * max(outlet - inlet, _LEAST_LIFT) / max(setting, 1))

    def set_status(self, link: int, *, is_open: bool) -> None:
        is_open = is_open and link not in self._scenario.out_of_service
        self.project.set_link_value(self._links[link], LinkValue.STATUS, float(is_open))

    def set_bore(self, link: int, diameter: float, loss_coefficient: float) -> None:
        """Of a valve, in mm, with what it loses when it stands open."""
        self.project.set_link_value(self._links[link], LinkValue.DIAMETER, diameter / self._units.diameter)
        self.project.set_link_value(self._links[link], LinkValue.MINOR_LOSS, loss_coefficient)

    def set_minor_loss(self, link: int, coefficient: float) -> None:
        """EPANET 2.2 refuses a coefficient of zero."""
        self.project.set_link_value(self._links[link], LinkValue.MINOR_LOSS, max(coefficient, 1e-12))

    def set_reservoir_head(self, reservoir: int, head: float) -> None:
        """Its pattern, if it has one, still multiplies this."""
        self.project.set_node_value(self._nodes[reservoir], NodeValue.TANK_LEVEL, head / self._units.length)

    def apply(self, scenario: Scenario, clock: int) -> None:
        """Make the network as it is in the scenario, at so many seconds after midnight."""
        factor = max(scenario.demand_at(clock), 1e-9)
        if factor != self._demand_factor:
            self.project.set_demand_multiplier(factor * self.network.setup.options.demand_multiplier)
            self._demand_factor = factor
        before = self._scenario
        self._set_opened(tuple(link for link in before.opened if link in scenario.opened))
        self._set_out_of_service(scenario.out_of_service)
        self._set_opened(tuple(link for link in scenario.opened if link not in scenario.out_of_service))
        self._scenario = replace(scenario, opened=self._scenario.opened) if scenario.opened else scenario
        if scenario.roughness is not before.roughness:
            self._set_roughness(before.roughness, scenario.roughness)
        if scenario.fire or self._fire:
            self.set_fire(scenario.fire)
        self._update_demand_model()

    def _update_demand_model(self) -> None:
        model = self._own_demand_model
        if self._fire:
            model = model._replace(kind=DEMAND_DRIVEN)
        elif self._scenario.full_supply_at is not None:
            required = self._scenario.full_supply_at / self._units.pressure
            model = DemandModel(PRESSURE_DRIVEN, 0.0, required, ORIFICE_EXPONENT)
        if model != self._demand_model:
            self.project.set_demand_model(model)
            self._demand_model = model

    def _set_roughness(self, old_factors: Sequence[float], new_factors: Sequence[float]) -> None:
        change = rougher(self.network, new_factors) / rougher(self.network, old_factors)
        for pipe in np.flatnonzero(self.network.links.is_pipe & (change != 1)):
            index = self._links[pipe]
            coefficient = self.project.link_value(index, LinkValue.ROUGHNESS)
            self.project.set_link_value(index, LinkValue.ROUGHNESS, coefficient * change[pipe])

    def _set_out_of_service(self, links: tuple[int, ...]) -> None:
        before = self._scenario.out_of_service
        if links == before:
            return
        self._scenario = replace(self._scenario, out_of_service=links)
        for link in before:
            self._return_to_service(link)
        for link in links:
            self._take_out_of_service(link)

    def _set_opened(self, links: tuple[int, ...]) -> None:
        before = self._scenario.opened
        if links == before:
            return
        self._scenario = replace(self._scenario, opened=links)
        for link in before:
            self.set_minor_loss(link, self.network.links.minor_loss[link])
            self._return_to_service(link)
        for link in links:
            self.set_minor_loss(link, 0)
            self.set_status(link, is_open=True)

    def _take_out_of_service(self, link: int) -> None:
        links = self.network.links
        if links.status[link] != CHECK_VALVE:
            self.set_status(link, is_open=False)
        if links.is_pipe[link]:
            self.set_minor_loss(link, _BLOCKED)
        if links.is_pump[link] and links.pattern[link]:  # its pattern would start it again at every solve
            self._speed_patterns.setdefault(link, self.project.link_value(self._links[link], LinkValue.PATTERN))
            self.project.set_link_value(self._links[link], LinkValue.PATTERN, 0)

    def _return_to_service(self, link: int) -> None:
        links = self.network.links
        if links.is_pipe[link]:
            self.set_minor_loss(link, links.minor_loss[link])
        if link in self._speed_patterns:
            self.project.set_link_value(self._links[link], LinkValue.PATTERN, self._speed_patterns.pop(link))
        is_running = links.is_pump[link] and links.status[link] == OPEN
        if is_running or links.status[link] == ACTIVE:  # opening a pump would put it at full speed
            self.set_setting(link, links.setting[link])
        elif links.status[link] != CHECK_VALVE:
            self.set_status(link, is_open=links.status[link] == OPEN)

    def set_fire(self, fire: Draw | None) -> None:
        """Draw at this node, and no longer at the last. In a fire all demand is met in full."""
        project = self.project
        last = self._fire
        if last:
            project.set_demand(self._nodes[last.node], self._fire_demands[last.node], 0)
        if fire:
            if fire.node not in self._fire_demands:
                self._fire_demands[fire.node] = project.add_constant_demand(self._nodes[fire.node])
            multiplier = self.network.setup.options.demand_multiplier * self._demand_factor
            demand = fire.flow / self._units.flow / multiplier
            project.set_demand(self._nodes[fire.node], self._fire_demands[fire.node], demand)
        self._fire = fire
        self._update_demand_model()

    def set_tank_level(self, tank: int, level: float) -> None:
        nodes = self.network.nodes
        low = nodes.min_level[tank]
        high = nodes.max_level[tank]
        # EPANET shuts a tank only at exactly its limit, so give the limit as the file has it.
        level = high if level > high - 1e-6 else low if level < low + 1e-6 else level
        index = self._nodes[tank]
        metres = self._units.length
        try:
            self.project.set_node_value(index, NodeValue.TANK_LEVEL, float(number(level / metres)))
        except SimulationError:
            self.project.set_node_value(index, NodeValue.TANK_LEVEL, np.clip(level, low + 1e-7, high - 1e-7) / metres)

    def _node_values(self, what: NodeValue) -> np.ndarray:
        return self.project.node_values(what)[self._nodes]

    def _seal_emitters(self, pressure: np.ndarray) -> bool:
        """EPANET 2.2 lets an emitter under negative pressure feed the network. Shrink those, and say if any changed."""
        sealed = (self._emitter > 0) & (pressure < np.where(self._sealed, 0.01, 0))
        changed = np.flatnonzero(sealed != self._sealed)
        for node in changed:
            coefficient = self._emitter[node] * (_SEALED if sealed[node] else 1)
            self.project.set_node_value(self._nodes[node], NodeValue.EMITTER, coefficient)
        self._sealed = sealed
        return len(changed) > 0

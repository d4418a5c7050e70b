"""Which links each junction depends on, and so how far the pressure in each link can fall (section 2.2).

The paper leaves the potentials to an unpublished text. docs/methods.md derives them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...common.errors import SimulationError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.tally import Tally
from ...criteria.fire import FireCapacity
from ...criteria.incident_solver import IncidentSolver
from ...criteria.service import ServiceRule
from ...hydraulics.conductance import PipeLosses
from ...hydraulics.solver import State
from ...network.installed import always_closed
from .paths import Arcs, Path

CAPACITY_CAP = 10  # times the fire flow
_TRICKLE = 0.01  # L/s
_STEPS = 24  # spread over the run


@dataclass(frozen=True, eq=False)
class Potential:
    needed: np.ndarray  # per arc (see `Path`)
    static: np.ndarray  # per link, m
    dynamic: np.ndarray
    fire: np.ndarray  # per link: the node whose fire limits the static potential, or -1


@dataclass(frozen=True, eq=False)
class Capacity:
    """Per fire."""

    margin: float  # m
    flow: float  # L/s, an estimate
    critical: int  # the node with the least margin
    paths: int


@dataclass(eq=False)
class _Batch:
    needed: np.ndarray
    slack: np.ndarray  # per node: the least pressure above its fire floor in any fire
    worst: np.ndarray  # per node: that fire
    capacities: dict[int, Capacity]


def survey_fires(
    rule: ServiceRule, fire: FireCapacity, feedback: Feedback, *, with_flows: bool
) -> tuple[Potential, dict[int, Capacity]]:
    """`with_flows` estimates each junction's capacity too, which doubles the work."""
    survey = _Survey(rule, fire, feedback, with_flows=with_flows)
    batches = [survey.no_fire(), *fire.sweep(fire.served_at_peak(), survey.batch)]
    capacities = {node: found for batch in batches for node, found in batch.capacities.items()}
    fire.margins_today.update({node: found.margin for node, found in capacities.items()})
    needed = np.any([survey.everyday, *(batch.needed for batch in batches)], axis=0)
    slacks = np.array([batch.slack for batch in batches])
    worst = np.array([batch.worst for batch in batches])[slacks.argmin(axis=0), np.arange(slacks.shape[1])]

    base = rule.baseline
    arcs = survey.arcs
    # A tank has nothing to spare, and holds back all that it is joined to by its filling paths.
    spare = np.where(
        base.fed & base.network.nodes.is_junction, (base.raw_pressure - rule.pressure.floor).clip(0, 1e6), 0
    )
    least = np.minimum(spare.min(axis=0), slacks.min(axis=0).clip(0))
    static, origin = arcs.least_downstream(np.flatnonzero(needed), least, survey.cushion)
    steps = np.searchsorted(base.seconds.cumsum(), (np.arange(_STEPS) + 0.5) / _STEPS * base.seconds.sum())
    dynamic = np.mean(
        [
            arcs.least_downstream(np.flatnonzero(needed & np.tile(base.is_open[k], 2)), spare[k], survey.cushion)[0]
            for k in steps
        ],
        axis=0,
    )

    def per_link(values: np.ndarray) -> np.ndarray:
        at_heads = values[arcs.head].reshape(2, -1)
        least = np.where(needed.reshape(2, -1), at_heads, np.inf).min(axis=0)
        return np.where(np.isfinite(least), least, at_heads.max(axis=0)).round(3)

    end = np.where(needed[arcs.count :] & ~needed[: arcs.count], *arcs.head.reshape(2, -1)[::-1])
    return Potential(needed, per_link(static), per_link(dynamic), worst[origin[end]]), capacities


class _Survey:
    def __init__(self, rule: ServiceRule, fire: FireCapacity, feedback: Feedback, *, with_flows: bool) -> None:
        base = rule.baseline
        network = rule.baseline.network
        links = network.links
        self.fire = fire
        self.feedback = feedback
        self.with_flows = with_flows
        self.done = Tally()
        self.arcs = arcs = Arcs(network)
        self.power = 1.852 if network.setup.options.headloss == "H-W" else 2.0
        reference = np.pi / 4 * links.diameter[links.is_pipe] ** 2 / 1000  # 1 m/s
        self.resistance = np.zeros(arcs.count)
        self.resistance[links.is_pipe] = PipeLosses(network).loss(reference) / reference**self.power
        self.is_pipe = links.is_pipe
        # What a regulating valve holds back can be taken upstream of it with no effect downstream.
        drop = (base.head[:, links.start] - base.head[:, links.end]).min(axis=0).clip(0)
        self.cushion = np.append(drop * np.isin(links.kind, ("PRV", "FCV")), np.zeros(arcs.count))

        usable = np.flatnonzero(arcs.passable & np.tile(base.is_open.any(axis=0) & ~always_closed(network), 2))
        tree = arcs.shortest_tree(usable, self.resistance[usable % arcs.count] + 1e-12)[1]
        self.tree = tree[tree >= 0]
        self.everyday = np.zeros(2 * arcs.count, bool)
        self.everyday[self.tree] = True
        at_peak = arcs.flows(base.flow[fire.peak.step])
        order = np.lexsort((-at_peak, arcs.head))
        main = order[np.unique(arcs.head[order], return_index=True)[1]]
        self.everyday[main[at_peak[main] > _TRICKLE]] = True
        ever = np.append(base.flow.max(axis=0), -base.flow.min(axis=0)) > _TRICKLE
        self.everyday |= ever & (arcs.is_source[arcs.tail] | np.tile(links.is_pump | network.controlled, 2))
        self.everyday &= ~(arcs.is_source & (network.nodes.kind != "tank"))[arcs.head]

    def no_fire(self) -> _Batch:
        count = len(self.fire.flow)
        return _Batch(np.zeros(2 * self.arcs.count, bool), np.full(count, np.inf), np.full(count, -1), {})

    def batch(self, solver: IncidentSolver, nodes: Sequence[int]) -> _Batch:
        burn = partial(solver.burn, self.fire.peak.snapshot)
        fire = self.fire
        calm = burn(nodes[0], 0)
        if calm is None:
            raise SimulationError(
                tr(
                    "EPANET does not converge at the peak hour when all demand is met in full, so no fire can be "
                    "tried. A PSV or FCV that cannot pass the demand behind it is the usual cause: run 'Simulate' "
                    "to find it, and correct its setting. With a fire flow of 0, no such run is needed."
                )
            )
        spare = self.arcs.least_downstream(self.tree, (calm.pressure - fire.peak.node_floor).clip(0), self.cushion)[0]
        result = self.no_fire()
        for node in nodes:
            self.done.add(1)
            self.feedback.progress(self.done.total / len(fire.places))
            state, margin = fire.survey(solver, node)
            if state is None:
                result.capacities[node] = Capacity(-np.inf, np.nan, node, 0)
                continue
            slack = state.pressure - fire.peak.node_floor
            paths = []
            result.worst[slack < result.slack] = node
            result.slack = np.minimum(result.slack, slack)
            for path in self.arcs.traced(state.flow - calm.flow, node, fire.flow[node]):
                paths.append(path)
                result.needed[path.arcs] = True
                if self._suffice(paths, fire.flow[node], calm, state, spare):
                    break
            flow = self._capacity(burn, node, calm, state) if self.with_flows else np.nan
            critical = int((state.pressure - fire.least_at_peak).argmin())
            result.capacities[node] = Capacity(margin, flow, critical, len(paths))
        return result

    def _suffice(self, paths: Sequence[Path], flow: float, calm: State, burning: State, spare: np.ndarray) -> bool:
        """Whether these paths alone, sharing the fire flow as they do today, leave every junction its fire pressure."""
        arcs = self.arcs
        extra = np.zeros(2 * self.arcs.count)
        for path in paths:
            extra[path.arcs] += path.flow * flow / sum(each.flow for each in paths)
        for path in paths:
            links = path.arcs % arcs.count
            sign = np.where(path.arcs < arcs.count, 1, -1)
            before = sign * calm.flow[links]
            heads = arcs.head[path.arcs]
            tails = arcs.tail[path.arcs]
            after = before + extra[path.arcs]
            friction = self.resistance[links] * (
                after * np.abs(after) ** (self.power - 1) - before * np.abs(before) ** (self.power - 1)
            )
            fall = calm.head - burning.head  # pumps and valves lose what they did in the simulated fire
            drop = np.where(self.is_pipe[links], friction, (fall[heads] - fall[tails]).clip(0)).cumsum()
            for k in np.flatnonzero(self.cushion[path.arcs]):
                drop[k:] -= min(drop[k], self.cushion[path.arcs[k]])
            if (drop > spare[heads]).any():
                return False
        return True

    def _capacity(self, burn: Callable[[int, float], State | None], node: int, calm: State, burning: State) -> float:
        """Each junction's drop is taken as a power of the flow, fitted at the fire flow and at a first guess."""
        guarded = np.isfinite(self.fire.peak.node_floor)
        flow = self.fire.flow[node]
        spare = (calm.pressure - self.fire.least_at_peak)[guarded].clip(0) + 0.01
        drop = (calm.pressure - burning.pressure)[guarded].clip(1e-6)
        times = float(np.clip((spare / drop).min() ** (1 / 1.5), 0.05, CAPACITY_CAP))
        state = burn(node, times * flow) if abs(times - 1) > 0.02 else None
        if state is not None:
            other = (calm.pressure - state.pressure)[guarded].clip(1e-6)
            times *= float(((spare / other) ** (1 / (np.log(other / drop) / np.log(times)).clip(1, 50))).min())
        holds = self.fire.margin(burning) >= 0
        return flow * float(np.clip(times, *((1, CAPACITY_CAP) if holds else (0, 1))))

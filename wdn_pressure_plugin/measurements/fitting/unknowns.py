"""The unknowns of a fit. Each is counted in standard errors of what was believed before, so all start at zero."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np
from scipy import sparse

from ...design.valve_sizes import speed
from ...network.model import ACTIVE, Network
from ...network.topology import components
from ...network.unsettled import ValveState
from .adjustment import Adjustment, Suspect, loss_coefficient
from .logged_model import LoggedModel, SolvedMoment
from .pipe_groups import PipeGroups
from .possible_roughness import PossibleRoughness, formula_factor

# What is believed before, as standard errors. These six are of the logarithm of a Hazen-Williams coefficient.
_ALL_PIPES = 0.3
_FAMILY = 0.1
_BROAD_CLASS = 0.07
_GROUP = 0.12
_NEIGHBOURHOOD = 0.1
_MAIN = 0.12
_SETTING = 3.0  # m
_HEIGHT = 0.3  # m, of a logger
_SOURCE_HEAD = 0.5  # m
_METER = 0.02  # share of its flow
_LOSS_COEFFICIENT = 2.0  # of its logarithm
_SEEN = 0.2  # m that a group's pipes, or their family's, must cost some logger, for their roughness to be knowable
_MAIN_SEEN = 0.02  # m, of a pipe within a main
_MOST_MAINS = 120
_MOST_NEIGHBOURHOODS, _PIPES_A_NEIGHBOURHOOD = 24, 25
_THROTTLED = 10.0  # a throttle valve with a greater loss coefficient is partly shut in the model
_TWICE_GRAVITY = 19.62


class Kind(Enum):
    ALL_PIPES = auto()  # roughness
    FAMILY = auto()  # roughness of the groups that share a bore or a material
    BROAD_CLASS = auto()  # of those that are roughly alike in bore and in today's roughness
    GROUP = auto()
    NEIGHBOURHOOD = auto()  # roughness beside the groups'; it also stands for demand that the model has misplaced
    MAIN = auto()  # roughness of one unbranched main, beside its group's
    SETTING = auto()
    THROTTLE = auto()
    HEAD = auto()  # of a reservoir that is logged, or is the only source
    OFFSET = auto()  # a logger's height; it is no change to the model
    BIAS = auto()  # of a meter; nor is this


LOCAL = Kind.NEIGHBOURHOOD, Kind.MAIN  # by which the pipes of one group differ


@dataclass(frozen=True, eq=False)
class Unknown:
    kind: Kind
    element: int  # its group, link, node or column of the record
    doubt: float  # its standard error
    pipes: np.ndarray | None = None  # whose roughness it moves


@dataclass(frozen=True, eq=False)
class Unknowns:
    model: LoggedModel
    suspects: tuple[Suspect, ...]
    each: Sequence[Unknown]
    possible: PossibleRoughness
    influence: np.ndarray  # per link: the most m that a logger would lose if the pipe lost twice the head

    def __len__(self) -> int:
        return len(self.each)

    def of_kind(self, *kinds: Kind) -> np.ndarray:
        """A mask."""
        return np.isin(self._kinds, [kind.value for kind in kinds])

    @cached_property
    def _kinds(self) -> np.ndarray:
        return np.array([unknown.kind.value for unknown in self.each])

    @cached_property
    def roughness_matrix(self) -> sparse.csr_matrix:
        """Unknowns by links: how the logarithm of each pipe's roughness follows them."""
        pipes = [np.zeros(0, int) if unknown.pipes is None else unknown.pipes for unknown in self.each]
        counts = list(map(len, pipes))
        values = np.repeat([unknown.doubt for unknown in self.each], counts)
        starts = np.append(0, np.cumsum(counts))
        return sparse.csr_matrix((values, np.concatenate(pipes), starts), (len(self), len(self.influence)))

    @cached_property
    def offset_matrix(self) -> np.ndarray:
        """Readings by unknowns: in m for a pressure, and as a share for a flow."""
        matrix = np.zeros((len(self.model.record.instruments), len(self)))
        for position in np.flatnonzero(self.of_kind(Kind.OFFSET, Kind.BIAS)):
            matrix[self.each[position].element, position] = self.each[position].doubt
        return matrix

    @cached_property
    def _of_valves_and_heads(self) -> list[tuple[int, Unknown]]:
        positions = np.flatnonzero(self.of_kind(Kind.SETTING, Kind.THROTTLE, Kind.HEAD)).tolist()
        return [(position, self.each[position]) for position in positions]

    def first_loss_coefficient(self, link: int) -> float:
        guesses = {suspect.link: suspect.loss_coefficient for suspect in self.suspects}
        return guesses.get(link) or loss_coefficient(self.model.network, link)

    def adjustment(self, values: np.ndarray) -> Adjustment:
        roughness = tuple(self.possible.factors(self.roughness_matrix.T @ values).tolist())
        by_kind: dict[Kind, dict[int, float]] = {Kind.SETTING: {}, Kind.THROTTLE: {}, Kind.HEAD: {}}
        for position, unknown in self._of_valves_and_heads:
            by_kind[unknown.kind][unknown.element] = float(unknown.doubt * values[position])
        coefficients = {}
        for link, logarithm in by_kind[Kind.THROTTLE].items():
            coefficients[link] = self.first_loss_coefficient(link) * float(np.exp(np.clip(logarithm, -12, 12)))
        return Adjustment(roughness, self.suspects, coefficients, by_kind[Kind.SETTING], by_kind[Kind.HEAD])

    def give(self, values: np.ndarray) -> np.ndarray:
        """Per link: the share of a further change that its roughness would follow."""
        return self.possible.give(self.roughness_matrix.T @ values)

    def slopes(self, solved: SolvedMoment, adjustment: Adjustment, give: np.ndarray) -> np.ndarray:
        """Unknowns by instruments, but for the offsets."""
        sensitivity = solved.sensitivity
        slopes = self.roughness_matrix @ (solved.to_roughness * give[:, None])
        for position, unknown in self._of_valves_and_heads:
            element = unknown.element
            if unknown.kind is Kind.SETTING:
                slope = sensitivity.to_setting(element)
            elif unknown.kind is Kind.HEAD:
                slope = sensitivity.to_source_head(element)
            else:
                loss = adjustment.loss_coefficients[element] * velocity_heads(self.model.network, solved)[element]
                slope = sensitivity.to_head_loss[element] * loss
            slopes[position] = unknown.doubt * slope
        return slopes


def velocity_heads(network: Network, solved: SolvedMoment) -> np.ndarray:
    """Per link: the m lost from its start to its end for each unit of loss coefficient. A pump has none."""
    speeds = np.nan_to_num(speed(solved.state.flow, network.links.diameter))
    return speeds * np.abs(speeds) / _TWICE_GRAVITY


def _to_twice_the_loss(solved: SolvedMoment) -> np.ndarray:
    """Links by instruments."""
    links = solved.model.network.links
    head_loss = solved.state.head[links.start] - solved.state.head[links.end]
    return solved.sensitivity.to_head_loss * (head_loss * links.is_pipe)[:, None]


def unknowns_for(
    model: LoggedModel,
    groups: PipeGroups,
    possible: PossibleRoughness,
    suspects: tuple[Suspect, ...],
    moments: Sequence[int],
) -> Unknowns:
    """Those that the loggers could show at these moments.

    Where a group's head loss is as small as the loggers' error, its roughness cannot be known (Walski 2000).
    """
    network = model.network
    links = network.links
    record = model.record
    guesses = {each.link: each.loss_coefficient for each in suspects if each.state is ValveState.THROTTLED}
    in_groups = np.flatnonzero(groups.group >= 0)
    membership = sparse.csr_matrix(
        (np.ones(len(in_groups)), (groups.group[in_groups], in_groups)), (len(groups.names), len(links))
    )
    influence = np.zeros(len(links))
    group_influence = np.zeros(len(groups.names))
    for solved in filter(None, model.solved(Adjustment((), suspects, guesses), moments)):
        is_read = np.isfinite(record.readings[solved.moment, : record.pressure_count])
        seen = solved.as_read(_to_twice_the_loss)[:, np.flatnonzero(is_read)]
        influence = np.maximum(influence, np.abs(seen).max(axis=1, initial=0))
        group_influence = np.maximum(group_influence, _with_families(groups, membership @ seen))
    factor = formula_factor(network)
    knowable = np.flatnonzero(group_influence > _SEEN)
    found = _of_groups(groups, knowable, factor)
    for centre, pipes in _neighbourhoods(network, np.flatnonzero(np.isin(groups.group, knowable))).items():
        found.append(Unknown(Kind.NEIGHBOURHOOD, centre, factor * _NEIGHBOURHOOD, pipes))
    mains = _mains(model, np.where(np.isin(groups.group, knowable), influence, 0), groups.group)
    found += [Unknown(Kind.MAIN, int(pipes[influence[pipes].argmax()]), factor * _MAIN, pipes) for pipes in mains]
    is_free = (links.status == ACTIVE) & ~network.controlled
    is_free[[suspect.link for suspect in suspects]] = False
    for prv in np.flatnonzero(is_free & links.of_kind("PRV")).tolist():
        found.append(Unknown(Kind.SETTING, prv, _SETTING))
    for link in (*np.flatnonzero(is_free & links.of_kind("TCV") & (links.setting > _THROTTLED)).tolist(), *guesses):
        found.append(Unknown(Kind.THROTTLE, link, _LOSS_COEFFICIENT))
    found += [Unknown(Kind.HEAD, reservoir, _HEIGHT) for reservoir in model.logged_reservoirs]
    sources = np.flatnonzero(~network.nodes.is_junction)
    if len(sources) == 1 and not len(network.nodes.tanks) and not model.logged_reservoirs:
        found.append(Unknown(Kind.HEAD, int(sources[0]), _SOURCE_HEAD))
    found += [Unknown(Kind.OFFSET, column, _HEIGHT) for column in range(len(record.loggers))]
    found += [Unknown(Kind.BIAS, column, _METER) for column in range(record.pressure_count, len(record.instruments))]
    return Unknowns(model, suspects, found, possible, influence)


def _with_families(groups: PipeGroups, seen: np.ndarray) -> np.ndarray:
    """Per group: the most m that it, or a family of it, costs a reading. `seen` is groups by readings.

    Many small groups can lose metres together, though no logger sees any one of them.
    """
    most = np.abs(seen).max(axis=1, initial=0)
    for family in groups.families:
        if family.any():
            together = (family[:, None] == np.arange(family.max() + 1)).T @ seen
            most = np.maximum(most, np.abs(together).max(axis=1, initial=0)[family])
    return most


def _of_groups(groups: PipeGroups, knowable: np.ndarray, factor: float) -> list[Unknown]:
    """One for each group, one for them all, and one for those that share a broad class, a bore or a material."""

    def pipes_of(members: np.ndarray) -> np.ndarray:
        return np.flatnonzero(np.isin(groups.group, members))

    found = [Unknown(Kind.GROUP, int(group), factor * _GROUP, pipes_of(group)) for group in knowable]
    if len(knowable):
        found.append(Unknown(Kind.ALL_PIPES, -1, factor * _ALL_PIPES, pipes_of(knowable)))
    for number in np.unique(groups.broad[knowable]):
        members = knowable[groups.broad[knowable] == number]
        found.append(Unknown(Kind.BROAD_CLASS, -1, factor * _BROAD_CLASS, pipes_of(members)))
    for family in groups.families:
        for number in np.unique(family[knowable]):
            members = knowable[family[knowable] == number]
            if 1 < len(members) < len(knowable):
                found.append(Unknown(Kind.FAMILY, -1, factor * _FAMILY, pipes_of(members)))
    return found


def _neighbourhoods(network: Network, pipes: np.ndarray) -> dict[int, np.ndarray]:
    """These pipes, by the nearest of some nodes. Each of those lies as far as it can from the ones before."""
    count = min(len(pipes) // _PIPES_A_NEIGHBOURHOOD, _MOST_NEIGHBOURHOODS)
    if count < 2:
        return {}
    nodes = network.links.start[pipes]
    xy = np.nan_to_num(network.nodes.xy[nodes])
    distance = np.full(len(pipes), np.inf)
    centre_of = np.zeros(len(pipes), int)
    for _ in range(count):
        farthest = int(distance.argmax())
        to_farthest = np.hypot(*(xy - xy[farthest]).T)
        centre_of[to_farthest < distance] = nodes[farthest]
        distance = np.minimum(distance, to_farthest)
    return {centre: pipes[centre_of == centre] for centre in np.unique(centre_of).tolist()}


def _mains(model: LoggedModel, influence: np.ndarray, group: np.ndarray) -> list[np.ndarray]:
    """Runs of one group's pipes that the loggers see, with no logger and no such branch between. The most seen."""
    links = model.network.links
    node_count = len(model.network.nodes)
    pipes = np.flatnonzero(influence > _MAIN_SEEN)
    ends = np.append(links.start[pipes], links.end[pipes])
    is_through = np.bincount(ends, minlength=node_count) == 2
    is_through[[logger.element for logger in model.record.loggers]] = False
    is_through[[test.gauge for test in model.record.tests]] = False
    own_group = np.tile(group[pipes], 2)
    joins = is_through[ends] & (np.bincount(ends, own_group, node_count)[ends] == 2 * own_group)
    main = components(len(pipes) + node_count, np.tile(np.arange(len(pipes)), 2)[joins], len(pipes) + ends[joins])
    main = main[: len(pipes)]
    totals = np.bincount(main, influence[pipes], 1)
    return [pipes[main == number] for number in np.argsort(-totals, kind="stable")[:_MOST_MAINS] if totals[number]]

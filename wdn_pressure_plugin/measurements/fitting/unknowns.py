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

# What is believed before, as standard errors. These three are of the logarithm of a Hazen-Williams coefficient.
_ALL_PIPES = 0.2
_GROUP = 0.15
_MAIN = 0.07
_DARCY_WEISBACH = 5.0  # times those: the head loss follows a height of roughness so much less
_SETTING = 3.0  # m
_HEIGHT = 0.35  # m, of a logger or a gauge
_METER = 0.02  # share of its flow
_LOSS_COEFFICIENT = 2.0  # of its logarithm
_MOST_CHANGE = 1.1  # of that logarithm of the roughness: a factor of three
_SEEN = 0.2  # m that a group's pipes must cost some logger, for their roughness to be knowable
_MAIN_SEEN = 0.02  # m, of a pipe within a main
_MOST_MAINS = 120
_THROTTLED = 10.0  # a throttle valve with a greater loss coefficient is partly shut in the model
_TWICE_GRAVITY = 19.62


class Kind(Enum):
    SHARED = auto()  # roughness of several groups together
    GROUP = auto()
    MAIN = auto()  # roughness of one unbranched main, beside its group's
    SETTING = auto()
    THROTTLE = auto()
    HEAD = auto()  # of a logged reservoir
    OFFSET = auto()  # a logger's height or a meter's bias; it is no change to the model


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
    influence: np.ndarray  # per link: the most m that a logger would lose if the pipe lost twice the head

    def __len__(self) -> int:
        return len(self.each)

    def of_kind(self, *kinds: Kind) -> np.ndarray:
        """A mask."""
        return np.array([unknown.kind in kinds for unknown in self.each], bool)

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
        for position in np.flatnonzero(self.of_kind(Kind.OFFSET)):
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
        most = _MOST_CHANGE * _formula_factor(self.model.network)
        roughness = tuple(np.exp((self.roughness_matrix.T @ values).clip(-most, most)).tolist())
        by_kind: dict[Kind, dict[int, float]] = {Kind.SETTING: {}, Kind.THROTTLE: {}, Kind.HEAD: {}}
        for position, unknown in self._of_valves_and_heads:
            by_kind[unknown.kind][unknown.element] = float(unknown.doubt * values[position])
        coefficients = {}
        for link, logarithm in by_kind[Kind.THROTTLE].items():
            coefficients[link] = self.first_loss_coefficient(link) * float(np.exp(np.clip(logarithm, -12, 12)))
        return Adjustment(roughness, self.suspects, coefficients, by_kind[Kind.SETTING], by_kind[Kind.HEAD])

    def slopes(self, solved: SolvedMoment, adjustment: Adjustment) -> np.ndarray:
        """Readings by unknowns, but for the offsets."""
        sensitivity = solved.sensitivity
        slopes = self.roughness_matrix @ solved.to_roughness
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
        return slopes.T


def velocity_heads(network: Network, solved: SolvedMoment) -> np.ndarray:
    """Per link: the m lost from its start to its end for each unit of loss coefficient. A pump has none."""
    speeds = np.nan_to_num(speed(solved.state.flow, network.links.diameter))
    return speeds * np.abs(speeds) / _TWICE_GRAVITY


def unknowns_for(
    model: LoggedModel, groups: PipeGroups, suspects: tuple[Suspect, ...], moments: Sequence[int], *, with_mains: bool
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
        head_loss = solved.state.head[links.start] - solved.state.head[links.end]
        seen = solved.sensitivity.to_head_loss[:, np.flatnonzero(is_read)] * (head_loss * links.is_pipe)[:, None]
        influence = np.maximum(influence, np.abs(seen).max(axis=1, initial=0))
        group_influence = np.maximum(group_influence, np.abs(membership @ seen).max(axis=1, initial=0))
    factor = _formula_factor(network)
    knowable = np.flatnonzero(group_influence > _SEEN)
    found = _of_groups(groups, knowable, factor)
    if with_mains:
        mains = _mains(model, np.where(np.isin(groups.group, knowable), influence, 0), groups.group)
        found += [Unknown(Kind.MAIN, int(pipes[influence[pipes].argmax()]), factor * _MAIN, pipes) for pipes in mains]
    is_free = (links.status == ACTIVE) & ~network.controlled
    is_free[[suspect.link for suspect in suspects]] = False
    for prv in np.flatnonzero(is_free & links.of_kind("PRV")).tolist():
        found.append(Unknown(Kind.SETTING, prv, _SETTING))
    for link in (*np.flatnonzero(is_free & links.of_kind("TCV") & (links.setting > _THROTTLED)).tolist(), *guesses):
        found.append(Unknown(Kind.THROTTLE, link, _LOSS_COEFFICIENT))
    found += [Unknown(Kind.HEAD, reservoir, _HEIGHT) for reservoir in model.logged_reservoirs]
    for column in range(len(record.instruments)):
        found.append(Unknown(Kind.OFFSET, column, _HEIGHT if column < record.pressure_count else _METER))
    return Unknowns(model, suspects, found, influence)


def _formula_factor(network: Network) -> float:
    return _DARCY_WEISBACH if network.setup.options.headloss == "D-W" else 1.0


def _of_groups(groups: PipeGroups, knowable: np.ndarray, factor: float) -> list[Unknown]:
    """One for each group, one for them all, and one for those that share a bore or a material."""

    def pipes_of(members: np.ndarray) -> np.ndarray:
        return np.flatnonzero(np.isin(groups.group, members))

    found = [Unknown(Kind.GROUP, int(group), factor * _GROUP, pipes_of(group)) for group in knowable]
    if len(knowable) > 1:
        found.append(Unknown(Kind.SHARED, -1, factor * _ALL_PIPES, pipes_of(knowable)))
    for family in groups.families:
        for number in np.unique(family[knowable]):
            members = knowable[family[knowable] == number]
            if 1 < len(members) < len(knowable):
                found.append(Unknown(Kind.SHARED, -1, factor * _GROUP, pipes_of(members)))
    return found


def _mains(model: LoggedModel, influence: np.ndarray, group: np.ndarray) -> list[np.ndarray]:
    """Runs of one group's pipes that the loggers see, with no logger and no such branch between. The most seen."""
    links = model.network.links
    node_count = len(model.network.nodes)
    pipes = np.flatnonzero(influence > _MAIN_SEEN)
    ends = np.append(links.start[pipes], links.end[pipes])
    is_through = np.bincount(ends, minlength=node_count) == 2
    is_through[model.record.instruments.nodes] = False
    own_group = np.tile(group[pipes], 2)
    joins = is_through[ends] & (np.bincount(ends, own_group, node_count)[ends] == 2 * own_group)
    main = components(len(pipes) + node_count, np.tile(np.arange(len(pipes)), 2)[joins], len(pipes) + ends[joins])
    main = main[: len(pipes)]
    totals = np.bincount(main, influence[pipes], 1)
    return [pipes[main == number] for number in np.argsort(-totals, kind="stable")[:_MOST_MAINS] if totals[number]]

"""Part 4 of the service rule: in a fire, at any hour, each customer keeps the fire pressure or is no worse off."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, partial
from itertools import chain, islice
from typing import Any, TypeVar

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..design.device import Design, Device, unaware_of_fire
from ..design.fitting import fit
from ..design.regulation import QuickRegulators, Regulators, untraced
from ..hydraulics.run import Run
from ..hydraulics.scenario import Draw
from ..hydraulics.solver import State
from ..network.addresses import Addresses
from .criterion import Incident, Trial
from .fire_hours import Guarded, fire_hours
from .fire_screening import DesignState, StateGroup, alike_states, design_states
from .fire_survey import NO_HYDRANT, FireSurvey
from .incident_solver import IncidentSolver
from .incidents import Care, IncidentCase, IncidentCriterion
from .verdict import Margins

FIRE = term("fire")
FIRE_LOST = term("fire flow lost")
# The rule allows 0.1 m below the floor, and a loss of 0.5 m against today. The rest is left for the solver's noise.
FIRE_SLACK, FIRE_LOSS = 0.08, 0.45  # m
_NOISE_PER_METRE = 0.01  # of a shortfall today: far below the floor, where the solver starts shows in its result
_PLAIN = 0.07  # m of margin that no other start of the solver would take away
_AIM_ABOVE = 0.06  # m above the least allowed, at which a search aims
_LEAST_BATCH, _BATCHES = 100, 8  # each batch opens its own projects, and may go to another thread
_PASSES = 8  # each tries fires all over the network, so that a design that fails is soon found out
_QUICK_SWEEP = 4_000_000  # fires times nodes, which take a few seconds
_ENOUGH_LOST = 4  # fires of one batch, from which a search of a large network can learn
_REMEMBERED = 4_000_000  # pressures of today's fires, which take 16 MB
_Result = TypeVar("_Result")


class _Hours(Enum):
    HARDEST = auto()
    ALL = auto()
    PROOF = auto()  # with the controllers worked as real ones move


@dataclass(frozen=True, eq=False)
class FireDemand:
    """Per node. A flow of NaN stands for `usual_flow` if the junction has demand, and for none otherwise."""

    flow: np.ndarray  # L/s
    pressure: np.ndarray  # m
    usual_flow: float
    description: str
    is_assumed: bool = False  # whether any flow is our default


class FireCapacity(IncidentCriterion):
    """One fire at a time, on top of an hour's full demand, with tanks and controlled links as they are today then.

    `spread` maps a function over a list, in threads. A search checks only the fires at the `watched` nodes.
    The fires hold on the `busy` day too, if today's run of one is given.
    An incident's `when` is a position in `hours`.
    """

    name = kind = FIRE

    def __init__(
        self,
        baseline: Run,
        demand: FireDemand,
        spread: Callable[..., list[Any]],
        feedback: Feedback,
        busy: Run | None = None,
        addresses: Addresses | None = None,
    ) -> None:
        self.baseline = baseline
        self.description = demand.description
        self._spread = spread
        self._feedback = feedback
        served = baseline.network.nodes.is_junction & baseline.fed.any(axis=0)
        self.flow = np.where(np.isnan(demand.flow), demand.usual_flow * baseline.customers, demand.flow) * served
        self.places = tuple(np.flatnonzero(self.flow > 0).tolist())
        if not (self.places or demand.is_assumed):
            raise InputError(tr("No junction that is connected to a source has a fire flow. Give one above zero."))
        self._guarded = Guarded(np.where(served & (baseline.customers | (self.flow > 0)), demand.pressure, -np.inf))
        if addresses is not None and len(addresses):
            needed = demand.pressure[addresses.nearest_nodes(baseline.network.links)]
            rows = addresses.most_demanding(addresses.height + needed)
            self._guarded = replace(self._guarded, addresses=addresses.take(rows), at_addresses=needed[rows])
        self.hours = fire_hours(baseline, self._guarded)
        self.peak = self.hours[0]  # of the modelled day
        if busy:
            self.description = tr("{0}, on the busy day too", self.description)
            self.hours += fire_hours(busy, self._guarded)
            self.hours.sort(key=lambda hour: -hour.demand)
        # A junction that lacks the fire pressure with no fire feels every fire a little, and must not fail them all.
        self.least_at_peak = self.peak.node_floor - FIRE_SLACK * (self.peak.node_floor < demand.pressure)
        self.watched = self.places
        self.margins_today: dict[int, float] = {}  # by node, at the peak: see `margin`
        self._beyond_any_hydrant: set[int] = set()  # of those
        self._has_real_valves = False  # of which none is told of a fire
        self._surveyed = cache(lambda: FireSurvey(self.hours[0], self.flow, self.sweep))  # shared by its copies
        self._tries_beside = True
        self._today: dict[Incident, np.ndarray | None] = {}
        self._checked: dict[tuple[tuple[Device, ...], tuple[int, ...], _Hours, bool], dict[Incident, float]] = {}

    @classmethod
    def of_no_fire(cls, baseline: Run, feedback: Feedback) -> FireCapacity:
        nothing = np.zeros(len(baseline.network.nodes))
        demand = FireDemand(nothing, nothing, 0, "", is_assumed=True)
        return cls(baseline, demand, lambda work, items: list(map(work, items)), feedback)

    def with_real_valves(self) -> FireCapacity:
        other = copy.copy(self)
        other._has_real_valves = True  # noqa: SLF001
        return other

    def for_drafts(self) -> FireCapacity:
        other = copy.copy(self)
        other._has_real_valves = False  # noqa: SLF001
        return other

    def hardest_time(self, hours: Collection[int]) -> int:
        return next(when for when, each in enumerate(self.hours) if each.hour in hours)

    def hour_of(self, incident: Incident) -> int:
        return self.hours[incident.when].hour

    def margin(self, state: State | None) -> float:
        """The least that any junction has above its floor at the peak."""
        return float((state.pressure - self.least_at_peak).min()) if state else -math.inf

    def survey(self, solver: IncidentSolver, node: int) -> tuple[State | None, float]:
        """Today's network in the fire at that node at the peak, and its `margin`."""
        state = solver.burn(self.peak.snapshot, node, self.flow[node])
        if state is None or state.pressure[node] < NO_HYDRANT:
            self._beyond_any_hydrant.add(node)
        return state, self.margin(state)

    def hardest_today(self, count: int) -> list[int]:
        def margins(solver: IncidentSolver, nodes: Sequence[int]) -> dict[int, float]:
            return {node: self.survey(solver, node)[1] for node in nodes}

        served = self.served_at_peak()
        for found in self.sweep([node for node in served if node not in self.margins_today], margins):
            self.margins_today.update(found)
        can_be_fought = (node for node in served if node not in self._beyond_any_hydrant)
        return sorted(can_be_fought, key=self.margins_today.__getitem__)[:count]

    def head_needed(self) -> np.ndarray | float:
        return self._surveyed().head_needed if self.places else -np.inf

    def likeliest_in(self, inside: np.ndarray, closed: Sequence[int]) -> list[int]:
        return self._surveyed().likeliest_in(inside, closed) if self.places else []

    def only_at(self, places: Collection[int]) -> FireCapacity:
        other = copy.copy(self)
        other.watched, other.care, other._tries_beside = tuple(places), Care.USUAL, False  # noqa: SLF001
        return other

    def lies_in(self, place: int, inside: np.ndarray) -> bool:
        return bool(inside[place])

    def within(self, inside: np.ndarray) -> IncidentCriterion:
        """Where that is quick, at every hour."""
        is_quick = len(self.places) * len(self.flow) <= _QUICK_SWEEP // len(self.hours)
        watching = self.watching(place for place in self.places if inside[place])
        return watching.with_care(Care.USUAL if is_quick else Care.HASTY)

    def hardest_without(self, links: tuple[int, ...]) -> dict[int, float]:
        """Of the fires beside them, at the peak."""
        peak = self.hours.index(self.peak)
        closed = self.peak.snapshot.without(links)
        spare = {}
        with IncidentSolver(self.baseline.network, self._feedback) as solver:
            fires = [Incident(FIRE, peak, node) for node in self._beside(links)]
            today = {fire: self._pressure_today(solver, fire) for fire in fires if self._is_served(fire)}
            for fire, before in today.items():
                state = None if before is None else solver.burn(closed, fire.place, self.flow[fire.place])
                if state and before is not None:
                    spare[fire.place] = float((self._guarded.pressure(state) - self._least(fire, before)).min())
        return dict(sorted(spare.items(), key=lambda item: item[1]))

    def _beside(self, links: Iterable[int]) -> list[int]:
        """The nearest places on both sides of each link, along its main."""
        network = self.baseline.network
        places = []
        for link in links:
            for end in (network.links.start[link], network.links.end[link]):
                places.append(self._nearest_place(int(end), link))
        return [place for place in dict.fromkeys(places) if place is not None]

    def _nearest_place(self, node: int, behind: int) -> int | None:
        """From this node, away from that link, as far as the next branch."""
        links = self.baseline.network.links
        first = node
        while not self.flow[node]:
            onward = [link for link in np.flatnonzero((links.start == node) | (links.end == node)) if link != behind]
            if len(onward) != 1 or (node := links.other_end(onward[0], node)) == first:
                return None
            behind = onward[0]
        return node

    def served_at_peak(self) -> list[int]:
        return [node for node in self.places if np.isfinite(self.peak.floor[node])]

    def sweep(self, nodes: Sequence[int], work: Callable[[IncidentSolver, Sequence[int]], _Result]) -> list[_Result]:
        """`work` is done on each batch of the nodes, with its own project of today's network."""
        batches = min(-(-len(nodes) // _LEAST_BATCH), _BATCHES)
        size = -(-len(nodes) // batches) if batches else 1

        def run(first: int) -> _Result:
            with IncidentSolver(self.baseline.network, self._feedback) as solver:
                return work(solver, nodes[first : first + size])

        return self._spread(run, range(0, len(nodes), size))

    def load_cases(self, incidents: Sequence[Incident]) -> dict[Incident, IncidentCase]:
        cases = {}
        with IncidentSolver(self.baseline.network, self._feedback) as solver:
            for fire in filter(self._is_served, incidents):
                today = self._pressure_today(solver, fire)
                if today is None:
                    continue
                hour = self.hours[fire.when]
                snapshot = hour.snapshot.with_fire(Draw(fire.place, self.flow[fire.place]))
                in_full = replace(snapshot, wanted=0 * snapshot.wanted)  # no demand follows the pressure
                limits = self._guarded.limits(self._least(fire, today) + _AIM_ABOVE)
                flow = hour.run.flow[hour.step]
                cases[fire] = IncidentCase(in_full, hour.hour, limits, np.isfinite(hour.node_floor), flow)
        return cases

    def judge(self, trial: Trial) -> list[Margins]:
        lost = self.lost(trial.design, in_full=trial.in_full)
        run = trial.run
        worst = {fire.place: fire for fire in reversed(lost)}
        hours = [self.hours[fire.when] for fire in worst.values()]
        times = np.array([hour.run.time[hour.step] for hour in hours], int)
        detail = tr(
            "{0}, at every hour. Fires tried: {1:,}; lost: {2:,}", self.description, len(self.watched), len(worst)
        )
        spare = -np.array([lost[fire] for fire in worst.values()])
        nodes = np.array(list(worst), int)
        return [Margins(FIRE_LOST, tr("Fire-fighting capacity"), detail, spare, 0, nodes, run.step_at(times))]

    def lost(self, design: Design, *, in_full: bool = True) -> dict[Incident, float]:
        """The watched fires that the design fails, worst first, with the metres that are missing.

        The fires beside its devices are always watched, since a closure leaves two dead ends. Unless `in_full`, it
        stops soon after the first that fails.
        """
        design = untraced(unaware_of_fire(design) if self._has_real_valves else design)
        if self.watched is self.places:
            return self._lost_at(self.places, design, _Hours.PROOF, in_full=in_full)
        beside = self._beside(device.link for device in design.acting) if self._tries_beside else ()
        sites = tuple(dict.fromkeys([*self.watched, *beside]))
        lost = self._lost_at(sites, design, _Hours.HARDEST if self.care is Care.HASTY else _Hours.ALL, in_full=in_full)
        if not lost and self.care is Care.THOROUGH and self._is_quick:
            return self._lost_at(self.places, design, _Hours.HARDEST, in_full=True)
        return lost

    def _lost_at(
        self, sites: tuple[int, ...], design: Design, hours: _Hours, *, in_full: bool
    ) -> dict[Incident, float]:
        key = design.acting, sites, hours
        known = self._checked.get((*key, True), self._checked.get((*key, in_full)))
        if known is None:
            lost = self._tried(sites, design, hours, in_full=in_full) if design.acting and sites else {}
            known = dict(sorted(lost.items(), key=lambda item: -item[1]))
            self._checked[(*key, in_full or not known)] = known
        return known

    def _tried(self, sites: tuple[int, ...], design: Design, hours: _Hours, *, in_full: bool) -> dict[Incident, float]:
        fitted = fit(self.baseline.network, design)
        is_final = hours is _Hours.PROOF
        regulators = Regulators if is_final else QuickRegulators

        def with_design() -> IncidentSolver:
            return IncidentSolver(fitted.network, self._feedback, regulators(design.acting, fitted.valves))

        with with_design() as solver:
            states = design_states(self.hours, self._guarded, design, fitted, solver, self.flow.max())
        groups = alike_states(states, design, fitted, len(sites), is_final=is_final)
        if hours is _Hours.HARDEST:
            groups = [group.thinned() for group in groups]

        is_screened = len(sites) > _LEAST_BATCH
        everywhere = np.ones(len(self.flow), bool)
        at_stake = {
            group: group.at_stake(self.hours, self._guarded, self.flow, design) if is_screened else everywhere
            for group in groups
        }
        sites = tuple(site for site in sites if any(own[site] for own in at_stake.values()))

        def check(today: IncidentSolver, nodes: Sequence[int]) -> dict[Incident, float]:
            with with_design() as planned:
                found = chain.from_iterable(
                    self._lost_in(group, [node for node in nodes if is_at_stake[node]], planned, today)
                    for group, is_at_stake in at_stake.items()
                )
                return dict(found if in_full or self._is_quick else islice(found, _ENOUGH_LOST))

        lost: dict[Incident, float] = {}
        passes = min(-(-len(sites) // (2 * _LEAST_BATCH)), _PASSES)
        for nodes in (sites[first::passes] for first in range(passes)):
            for found in self.sweep(nodes, check):
                lost.update(found)
            if lost and not in_full:
                break
        return lost

    def _lost_in(
        self, group: StateGroup, nodes: Sequence[int], planned: IncidentSolver, today: IncidentSolver
    ) -> Iterator[tuple[Incident, float]]:
        """Every fire is solved in the group's first state, and in the others where that leaves a doubt."""

        def pressure_today(node: int, when: int) -> np.ndarray | None:
            return self._pressure_today(today, Incident(FIRE, when, node))

        doubtful: dict[DesignState, list[int]] = {state: [] for state in group.others}
        for node in nodes:
            fire = Incident(FIRE, group.first.when, node)
            pressure = self._pressure(planned, group.first, node)
            missing = self._missing(fire, pressure, today)
            if missing > 0:
                yield fire, missing
            if group.others:
                for state in group.in_doubt(node, pressure, partial(pressure_today, node)):
                    doubtful[state].append(node)
        for state, own in doubtful.items():
            for fire in (Incident(FIRE, state.when, node) for node in own):
                missing = self._missing(fire, self._pressure(planned, state, fire.place), today)
                if missing > 0:
                    yield fire, missing

    def _is_served(self, fire: Incident) -> bool:
        return bool(np.isfinite(self.hours[fire.when].floor[fire.place]))

    def _pressure(self, solver: IncidentSolver, state: DesignState, node: int) -> np.ndarray | None:
        solved = (
            solver.burn(state.snapshot, node, self.flow[node])
            if self._is_served(Incident(FIRE, state.when, node))
            else None
        )
        return self._guarded.pressure(solved, state.shut_at) if solved else None

    def _pressure_today(self, solver: IncidentSolver, fire: Incident) -> np.ndarray | None:
        """None if EPANET cannot solve the fire, or no hydrant could give its flow. Nothing is then asked."""
        if fire in self._today:
            return self._today[fire]
        state = solver.burn(self.hours[fire.when].snapshot, fire.place, self.flow[fire.place], afresh=True)
        pressure = None
        if state and state.pressure[fire.place] >= NO_HYDRANT:
            pressure = self._guarded.pressure(state).astype(np.float32)
        if self._can_remember:
            self._today[fire] = pressure
        return pressure

    def _is_plainly_no_worse(self, fire: Incident, pressure: np.ndarray, solver: IncidentSolver) -> bool:
        """Where today's fires are too many to remember, a solve from the last solution settles most of them."""
        if fire in self._today or self._can_remember:
            return False
        state = solver.burn(self.hours[fire.when].snapshot, fire.place, self.flow[fire.place])
        return bool(state and (pressure > self._least(fire, self._guarded.pressure(state)) + _PLAIN).all())

    @property
    def _is_quick(self) -> bool:
        return len(self.places) * len(self.flow) <= _QUICK_SWEEP

    @property
    def _can_remember(self) -> bool:
        return len(self._today) * len(self.flow) < _REMEMBERED

    def _least(self, fire: Incident, today: np.ndarray) -> np.ndarray:
        floor = self.hours[fire.when].floor
        return np.minimum(floor - FIRE_SLACK, today - FIRE_LOSS - _NOISE_PER_METRE * (floor - today).clip(0))

    def _missing(self, fire: Incident, pressure: np.ndarray | None, solver: IncidentSolver) -> float:
        """The metres that the worst junction lacks; zero if the fire holds."""
        floor = self.hours[fire.when].floor
        if not self._is_served(fire) or (pressure is not None and (pressure >= floor - FIRE_SLACK).all()):
            return 0.0
        if pressure is not None and self._is_plainly_no_worse(fire, pressure, solver):
            return 0.0
        today = self._pressure_today(solver, fire)
        if today is None:
            return 0.0
        if pressure is None:
            return math.inf
        worst = float((self._least(fire, today) - pressure).max())
        return worst + FIRE_SLACK if worst > 0 else 0.0

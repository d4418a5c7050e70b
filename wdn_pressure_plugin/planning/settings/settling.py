"""Settling: the tuner of real controllers. It finds their own numbers by iterated linear programming.

Every iterate is solved by EPANET with the controllers at work, so what is returned never rests on the linear model.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...common.clock import HOUR
from ...criteria.criterion import Hazard, Incident
from ...criteria.real_valves import ValveDuty
from ...design.controller import ALWAYS_SHUT, NEVER_ACTS
from ...design.device import CLOSURE, DRIVE, Device
from ...design.duty import rounded_down, rounded_up
from ...design.own_prvs import programme_today
from ...design.programmes import FixedOutlet, Programme
from ...design.pumps import station_of
from ...design.valve_sizes import open_loss, size_for
from ...hydraulics.run import TRICKLE
from ...network.model import Network
from ..cases.load_case import LoadCase
from ..replay import Replay
from .bench import LOWEST_SETTING, Bench, HeadRange, Worked, lowest_setting
from .duties import Duties
from .evaluator import TOLERANCE, Evaluator
from .numbers_program import PENALTIES, NumbersProgram, Step
from .tuner import Approach

BEYOND_HELP = 0.45  # m that a hard limit may miss with the valves wide open: what the rule allows for their own loss
_AIMED_ABOVE = 0.08  # and in an incident, whose limits have no such allowance
_MOST_STEPS = 14  # three are the rule for one valve
_FIRST_RADIUS = 6.0  # m by which a number may fall in one step
_LEAST_STEP = 0.03  # m off every setting; a step that saves less is lost in dialling them
_SIZINGS = 2  # a valve that gets larger loses less head, so its numbers are settled once more
_STEPS_PER_DAY = 3  # of a failed replay that become load cases
_INCIDENTS_PER_REPLAY = 6
_UNCHANGED = 0.15  # m; an existing PRV whose new fixed setting is this near today's is left alone


@dataclass(frozen=True, eq=False)
class _Point:
    """Some numbers, and what EPANET makes of them."""

    devices: list[Device]
    solved: list[Worked]
    spares: list[np.ndarray]  # the margins of each load case's limits, with what has been conceded
    leakage: float  # share of today's
    shortfalls: np.ndarray  # m beyond the tolerance by which the worst hard limit is missed, and the worst soft one

    @property
    def shortfall(self) -> float:
        return float(self.shortfalls[0])


class Settling:
    """A `Tuner`. No limit asks more of a load case than the valves give when they stand wide open.

    Args:
        evaluator: has the devices fitted.
        devices: those with free numbers start from their `duties`, and get a size if they have none.
        duties: of the same devices.
        load_cases: to begin with.
        retuned: the links of complete devices whose numbers and sizes may change too.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        devices: Sequence[Device],
        duties: Duties,
        load_cases: Sequence[LoadCase],
        retuned: Collection[int] = (),
    ) -> None:
        self._evaluator = evaluator
        self._bench = Bench(evaluator)
        self._cases = _without_repeats(load_cases)
        self._devices = list(devices)
        self._free = [valve for valve, each in enumerate(devices) if valve in duties.tuned or each.link in retuned]
        self._sized = [
            valve
            for valve in self._free
            if evaluator.is_new_prv[valve] and (devices[valve].size is None or devices[valve].link in retuned)
        ]
        self._leaders = _leaders(evaluator.cases.network, devices)
        for valve in duties.tuned:
            leader = self._leaders[valve]
            self._devices[valve] = replace(devices[valve], controller=duties.programme(leader, devices[leader]))
            if valve in self._sized:
                self._resize(valve, duties.size(valve))
        self._conceded: dict[LoadCase, np.ndarray] = {}  # m, per row of its limits
        self._insisted: set[str] = set()  # the names of the limits that get no concession
        self._replayed_peaks = np.zeros(len(devices))  # L/s
        self._best: _Point | None = None
        self._is_stale = True
        self._worst_lost: set[Incident] = set()  # one of each replay
        self._repeats_a_loss = False
        self.binding: list[LoadCase] = []  # those that hold its numbers up
        self.lost: list[Hazard] = []  # of the incidents that it was given: the places of the worst, and of a spread
        self.is_beyond_help = False

    @classmethod
    def from_scratch(cls, evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> Settling:
        load_cases = evaluator.cases.hour_by_hour()
        duties = Duties(evaluator, devices, replace(approach, with_care=True), load_cases)
        return cls(evaluator, devices, duties, load_cases, approach.retuned)

    @classmethod
    def of_complete(
        cls, evaluator: Evaluator, devices: Sequence[Device], load_cases: Sequence[LoadCase], retuned: Collection[int]
    ) -> Settling:
        """It starts from the numbers that the devices have."""
        return cls(evaluator, devices, Duties(evaluator, devices, Approach(), []), load_cases, retuned)

    @property
    def solved(self) -> list[Worked]:
        """The load cases at the best numbers. Empty if EPANET cannot solve them."""
        return self._best.solved if self._best else []

    def retune(self) -> bool:
        if self._repeats_a_loss:
            self.is_beyond_help = True
            return False
        before = self.devices()
        for _ in range(_SIZINGS):
            if self._is_stale:
                self._is_stale = self.is_beyond_help = False
                self._best = self._settled()
            if self._best:
                self._devices = list(self._best.devices)
                self._size_valves()
        self.is_beyond_help |= self._best is not None and self._best.shortfall > BEYOND_HELP
        return self.devices() != before

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """The worst of each hour, for a few hours."""
        worst_by_hour: dict[int, int] = {}
        for step in sorted(shortfalls, key=lambda step: -shortfalls[step]):
            worst_by_hour.setdefault(int(result.run.clock[step]) // HOUR, step)
        for step in islice(worst_by_hour.values(), _STEPS_PER_DAY):
            self._add(self._evaluator.cases.of_replay(result, step, self._evaluator.undisturbed))
        return bool(worst_by_hour)

    def add_incidents(self, lost: Sequence[Incident]) -> None:
        """The worst at each of some times, and a spread of the rest.

        A large network gives up on a worst one that it had already: its load case does not show what the replay does.
        """
        self._repeats_a_loss |= lost[0] in self._worst_lost and self._evaluator.cases.study.is_large
        self._worst_lost.add(lost[0])
        worst_by_time: dict[tuple[str, int], Incident] = {}
        for incident in lost:
            worst_by_time.setdefault((incident.kind, incident.when), incident)
        spread = lost[:: math.ceil(len(lost) / _INCIDENTS_PER_REPLAY)]
        self.lost += dict.fromkeys(incident.hazard for incident in spread)
        by_time = list(worst_by_time.values())
        chosen = dict.fromkeys([*by_time[:: math.ceil(len(by_time) / (2 * _INCIDENTS_PER_REPLAY))], *spread])
        for case in self._evaluator.cases.incident_cases(list(chosen)).values():
            self._add(case)

    def tighten(self, result: Replay) -> bool:
        """Size each valve for the flows of the replay, and insist on the limits that it failed."""
        peaks = dict(zip(result.design.acting, ValveDuty.of_model(*result.trials).flow.max(axis=0)))
        by_place = {(device.link, device.node): flow for device, flow in peaks.items()}
        self._replayed_peaks = np.array([by_place.get((each.link, each.node), 0.0) for each in self._devices])
        self._size_valves()
        self._insisted = {criterion.name for criterion in result.rule.criteria} - result.satisfied
        self._cases = [case.tightened(result.satisfied) for case in self._cases]
        self._conceded.clear()
        self._is_stale = True
        return True

    def devices(self, back_off: float = 0.0) -> list[Device]:
        devices = list(self._devices)
        for valve in self._free:
            devices[valve] = self._as_dialled(valve, back_off)
        return devices

    def _add(self, case: LoadCase) -> None:
        if case not in self._cases:
            self._cases.append(case)
            self._is_stale = True

    def _settled(self) -> _Point | None:
        """A step that is no better gets one more to mend it. Then the search goes back, and takes shorter ones."""
        best = point = self._point(self._devices, may_drop_cases=True)
        radius = _FIRST_RADIUS
        for _ in range(_MOST_STEPS):
            if best is None or point is None or self.is_beyond_help or radius < _LEAST_STEP or not self._free:
                break
            programmes = {valve: _programme(point.devices[valve]) for valve in self._free}
            program = NumbersProgram(self._evaluator, programmes, self._leaders, point.solved, point.spares)
            self.binding = [point.solved[position].case for position in program.binding]
            reach = radius if point is best else min(radius, max(point.shortfalls.max(), _LEAST_STEP))
            step = program.best(reach, is_short=point.shortfall > 0)
            weights = program.leakage_per_metre_of_all * np.array(PENALTIES)
            if step and point is best:
                mended = point.shortfalls - step.shortfalls
                is_stuck = step.shortfalls[0] > max(BEYOND_HELP, point.shortfall / 2)
                if is_stuck or step.gain + weights @ mended < _LEAST_STEP * program.leakage_per_metre_of_all:
                    break

            trial = self._point(self._changed(point, program, step)) if step else None
            if trial and trial.leakage - best.leakage < weights @ (best.shortfalls - trial.shortfalls):
                best = point = trial
            elif trial and point is best and trial.shortfalls.any():
                point = trial
            else:
                radius = (min(radius, np.abs(step.change).max()) if step and point is best else radius) / 3
                point = best
        return best

    def _changed(self, point: _Point, program: NumbersProgram, step: Step) -> list[Device]:
        devices = list(point.devices)
        for valve, columns in program.columns.items():
            numbers = tuple((program.numbers + step.change)[columns].tolist())
            devices[valve] = replace(devices[valve], controller=replace(devices[valve].controller, numbers=numbers))
        return devices

    def _point(self, devices: list[Device], *, may_drop_cases: bool = False) -> _Point | None:
        """None if EPANET cannot solve a load case, unless it may leave that to the replay from now on.

        The incidents come last, since the standby PRVs are set by the other load cases.
        """
        evaluator = self._evaluator
        solved: list[Worked] = []
        for is_incident in (False, True):
            for case in [case for case in self._cases if case.is_incident == is_incident]:
                if worked := self._bench.worked(case, devices, {}):
                    solved.append(worked)
                elif may_drop_cases and not (case.seconds and self._wide_open(case, devices)):
                    self._cases.remove(case)
                else:
                    return None
            if not any(each.case.seconds for each in solved):
                return None
            if not is_incident and any(device.stands_by for device in devices):
                devices = HeadRange.of(solved).with_standbys_set(devices, evaluator.cases)
        leakage = sum(evaluator.leakage(case, state) for case, state, _ in solved)
        spares = [self._spare(each, devices) for each in solved]
        least = np.zeros(2)
        for (case, state, _), spare in zip(solved, spares):
            is_soft = evaluator.soft_rows(case, state)
            least = np.minimum(least, [spare.min(where=rows, initial=0) for rows in (~is_soft, is_soft)])
        return _Point(devices, solved, spares, leakage, np.maximum(-least - TOLERANCE, 0))

    def _wide_open(self, case: LoadCase, devices: Sequence[Device]) -> Worked | None:
        return self._bench.worked(case, devices, {valve: self._evaluator.ceilings[valve] for valve in self._free})

    def _spare(self, worked: Worked, devices: Sequence[Device]) -> np.ndarray:
        case, state, _ = worked
        spare = self._evaluator.spare(case, state)
        if case not in self._conceded and spare.min() < -TOLERANCE:
            self._conceded[case] = self._concession(case, self._wide_open(case, devices) or worked, spare)
        return spare + self._conceded.get(case, 0.0)

    def _concession(self, case: LoadCase, wide_open: Worked, spare: np.ndarray) -> np.ndarray:
        """Per row of the case's limits: the m that are missing both at these margins and with the valves open."""
        missing: list[np.ndarray] = []
        first = 0
        for limit in self._evaluator.limits(case):
            own = np.maximum(-limit.spare(wide_open.state), 0)
            own = np.minimum(own, np.maximum(-spare[first : first + len(own)], 0))
            first += len(own)
            is_of_flows = limit.spare_at_junctions(wide_open.state, len(case.fed)) is None and not case.is_incident
            if limit.name in self._insisted or (is_of_flows and not limit.is_soft):
                own[:] = 0  # the valves may yet steer the water
            elif not limit.is_soft:
                self.is_beyond_help |= bool(own.max(initial=0) > (_AIMED_ABOVE if case.is_incident else BEYOND_HELP))
            missing.append(own)
        return np.concatenate(missing)

    def _size_valves(self) -> None:
        """For what each passes in the load cases. One that stands open in any should lose next to nothing."""
        evaluator = self._evaluator
        if not self.solved:
            return
        flows = np.array([state.flow[evaluator.links] for _, state, _ in self.solved])  # load cases by devices
        drops = np.array([evaluator.drops(state) for _, state, _ in self.solved])
        is_everyday = [not case.is_incident and case.snapshot.scenario.has_modelled_pipes for case, _, _ in self.solved]
        peaks = np.where(self._replayed_peaks > 0, self._replayed_peaks, flows[is_everyday].max(axis=0))
        for valve in self._sized:
            before = self._devices[valve].size or math.inf
            throttled = np.maximum(drops[:, valve] - open_loss(flows[:, valve], before), 0)
            size = size_for(flows[:, valve], throttled, peaks[valve])
            self._resize(valve, size)
            if size > before and any(each.any() for each in self._conceded.values()):
                self._conceded.clear()
                self._is_stale = True

    def _resize(self, valve: int, size: float) -> None:
        self._devices[valve] = replace(self._devices[valve], size=size)
        self._evaluator.resize(valve, size)

    def _as_dialled(self, valve: int, back_off: float) -> Device:
        """To the decimetre. A new PRV that never opens is a closure, and none is set above what its inlet gives."""
        evaluator = self._evaluator
        device = self._devices[valve]
        programme = _programme(device)
        states = [state for _, state, _ in self.solved]
        highest = evaluator.ceilings[valve]
        passing = [state for state in states if state.flow[evaluator.links[valve]] > TRICKLE]
        if states and evaluator.is_new_prv[valve]:
            if not passing and valve in self._sized:
                return Device(device.link, device.node, CLOSURE, controller=ALWAYS_SHUT)
            level = evaluator.network.nodes.elevation[evaluator.outlets[valve]]
            inlet = max(state.head[evaluator.inlets[valve]] for state in states) - level
            highest = min(highest, max(rounded_down(inlet), LOWEST_SETTING))
        headroom = (evaluator.levels(state, settings)[1][valve] for _, state, settings in self.solved)
        given_back = back_off and back_off * max(min(filter(lambda metres: metres > 0, headroom), default=0.0), 0.0)
        most = np.array(programme.bounds(lowest_setting(evaluator, valve), highest))[:, 1]
        numbers = np.minimum(rounded_up(np.array(programme.pressures) + given_back - TOLERANCE), most)
        if evaluator.existing[valve] and isinstance(programme, FixedOutlet):
            today = programme_today(evaluator.cases.network, device.link)
            if isinstance(today, FixedOutlet) and numbers[0] >= highest - _UNCHANGED:
                return replace(device, controller=NEVER_ACTS)
            if states and not passing:  # it stands by, and is not set as low as it goes
                standby = round(HeadRange.of(self.solved).standby_setting(device, evaluator.cases), 1)
                numbers = np.maximum(numbers, min(standby, highest))
        return replace(device, controller=replace(programme, numbers=tuple(numbers.tolist())))


def _leaders(network: Network, devices: Sequence[Device]) -> list[int]:
    """Per device: the first of its station, if it is a pump; and else itself."""
    firsts: dict[int, int] = {}
    return [
        firsts.setdefault(station_of(network, device.link)[0], position) if device.kind == DRIVE else position
        for position, device in enumerate(devices)
    ]


def _without_repeats(load_cases: Sequence[LoadCase]) -> list[LoadCase]:
    counted = {case.only_constraining for case in load_cases if case.seconds}
    return [case for case in dict.fromkeys(load_cases) if case not in counted]


def _programme(device: Device) -> Programme:
    if not isinstance(device.controller, Programme):
        raise TypeError(device.controller)
    return device.controller

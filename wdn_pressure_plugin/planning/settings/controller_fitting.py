"""A tuner for real PRVs: it sizes them, and fits the programmes of their controllers to every load case.

Each programme is first fitted to its valve's ideal duty. The fitted controllers are then worked in every load case,
the duties are read again from what they do, and the programmes are fitted anew.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ...common.clock import HOUR
from ...criteria.criterion import Incident
from ...criteria.real_valves import ValveDuty
from ...design.closed_loops import NO_LOGGER, ClosedLoop, CriticalPoint
from ...design.controller import ALWAYS_SHUT, NEVER_ACTS, Controller
from ...design.device import CLOSURE, Device
from ...design.duty import DutyPoint
from ...design.programmes import FixedOutlet, Programme
from ...design.regulation import QuickRegulators
from ...design.setting import Setting, outlet_pressure
from ...design.valve_sizes import size_for
from ...hydraulics.solver import State
from ..cases.load_case import LoadCase, Period, Settings
from ..replay import Replay
from .duties import IdealDuties
from .duty_reading import TimedCase, duty_points
from .evaluator import Evaluator
from .tuner import Approach, missed_soft_limits
from .tuning import Tuning

_FREE_PASSES = 2  # that may lower a need as well as raise it
_RAISING_PASSES = 6  # that only add the needs that are missed
_PLAIN_RAISINGS = 2  # of those, after which the linear program is asked first
_NOTICEABLE = 0.03  # m by which a need must pass a setting to count
_MOST_UNSETTLED = 4  # load cases; after that, little time is spent on waiting for the closed loops
_STUCK = 0.1  # m that must still be missed for the linear program to be asked
_STEPS_PER_DAY = 3  # of a failed replay that become load cases
_INCIDENTS_PER_REPLAY = 6
_UNCHANGED = 0.15  # m; an existing PRV whose new fixed setting is this near today's is left alone
_STILL_STANDS_BY = 2.0  # m; and so is one that passes nothing, within this


class ControllerFitting:
    """A new PRV with no size gets one. A size that is given stays."""

    def __init__(self, evaluator: Evaluator, devices: Sequence[Device], ideal: IdealDuties) -> None:
        self._evaluator = evaluator
        self._given = devices
        self._ideal = ideal
        self._cases = [*ideal.cases, *ideal.lost_before]
        # Ideal valves would share the water out anew in another network. Real ones start from what they do in this.
        for case in chain.from_iterable(evaluator.cases.other_networks):
            self._cases.append(TimedCase(case, (case.clock // HOUR,)))
        self._points = {valve: ideal.points(valve) for valve in ideal.tuned}
        self._resting: dict[LoadCase, list[float]] = {}  # where the closed loops settled last
        self._sizes: dict[int, float] = {}  # of the valves that it sizes, in mm
        self._free_passes = _FREE_PASSES
        self._is_stale = True
        self._unsettled = 0  # load cases in which the closed loops hunted
        self.waived: set[str] = set()
        self.is_beyond_help = False
        for valve in ideal.tuned:
            if devices[valve].size is None and not evaluator.existing[valve]:
                self._resize(valve, ideal.everyday_peak(valve))
        self._devices = self._fitted()

    @classmethod
    def from_scratch(cls, evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> ControllerFitting:
        return cls(evaluator, devices, IdealDuties(evaluator, devices, approach))

    def retune(self) -> bool:
        before = self._devices
        for _ in range(self._free_passes):
            self._read_duties_anew()
        for done in range(_RAISING_PASSES if self._is_stale else 0):
            if not self._add_missed_needs(is_stuck=done >= _PLAIN_RAISINGS):
                break
        self._free_passes = 0
        self._is_stale = False
        return self._devices != before

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """The worst of each hour, for a few hours."""
        worst_by_hour: dict[int, int] = {}
        for step in sorted(shortfalls, key=lambda step: -shortfalls[step]):
            worst_by_hour.setdefault(int(result.run.clock[step]) // HOUR, step)
        for hour, step in islice(worst_by_hour.items(), _STEPS_PER_DAY):
            self._add(self._evaluator.cases.of_replay(result, step, self._evaluator.undisturbed), hour)
        return bool(worst_by_hour)

    def add_incidents(self, lost: Sequence[Incident]) -> None:
        """The worst at each time, for a few times."""
        cases = self._evaluator.cases
        worst_by_time: dict[tuple[str, int], Incident] = {}
        for incident in lost:
            worst_by_time.setdefault((incident.kind, incident.when), incident)
        for incident, case in cases.incident_cases(list(worst_by_time.values())[:_INCIDENTS_PER_REPLAY]).items():
            self._add(case, cases.hour_of(incident))
            if self._cases[-1] not in self._ideal.lost_before:
                self._ideal.lost_before.append(self._cases[-1])

    def tighten(self, result: Replay) -> bool:
        """Size each valve for the flows of the replay, and tighten the limits."""
        flows = ValveDuty.of_model(*result.trials).flow.max(axis=0)
        peaks = {(device.link, device.node): flow for device, flow in zip(result.design.acting, flows)}
        for valve in self._sizes:
            place = self._given[valve].link, self._given[valve].node
            if place in peaks:
                self._resize(valve, peaks[place])
        self._cases = [TimedCase(case.tightened(result.satisfied), hours) for case, hours in self._cases]
        self._is_stale = True
        return True

    def devices(self, back_off: float = 0.0) -> list[Device]:
        return self._fitted(back_off) if back_off else self._devices

    def _add(self, case: LoadCase, hour: int) -> None:
        self._cases.append(TimedCase(case, (hour,)))
        self._is_stale = True

    def _read_duties_anew(self) -> None:
        """A load case that EPANET cannot solve with the present controllers keeps its ideal."""
        found = []
        for case, timed in self._timed_cases():
            if worked := self._worked(case, timed.case):
                found.append(duty_points(self._evaluator, timed, *worked, self._ideal.tuned))
            elif case in self._ideal.by_case:
                found.append(self._ideal.by_case[case])
        if found:
            self._points = {valve: [points[valve] for points in found] for valve in self._points}
        self._devices = self._fitted()

    def _add_missed_needs(self, *, is_stuck: bool) -> bool:
        """Returns whether that changed any device.

        As a rule the valves that feed a junction rise together. Where that does not help, as when they stand open
        already, the linear program says which others must open.
        """
        missed = []
        self.waived = set()
        for case, timed in self._timed_cases():
            worked = self._worked(case, timed.case)
            if worked and self._evaluator.spare(case, worked[0]).min() < 0:
                missed.append((timed, *worked))
                self.waived |= missed_soft_limits(case, worked[0])
        before = self._devices
        for read in (self._relieving_rises, self._rises) if is_stuck else (self._rises, self._relieving_rises):
            for timed, state, settings in missed:
                for valve, point in read(timed, state, settings).items():
                    self._points[valve].append(replace(point, leakage_per_metre=0.0))
            self._devices = self._fitted() if missed else before
            if self._devices != before:
                return True
        return False

    def _rises(self, timed: TimedCase, state: State, settings: Settings) -> dict[int, DutyPoint]:
        points = duty_points(self._evaluator, timed, state, settings, self._ideal.tuned)
        return {valve: point for valve, point in points.items() if point.rise > _NOTICEABLE}

    def _relieving_rises(self, timed: TimedCase, state: State, settings: Settings) -> dict[int, DutyPoint]:
        hard = timed.case.with_limits(limit for limit in timed.case.limits if not limit.is_soft)
        missing = -self._evaluator.spare(hard, state).min()
        if missing < _STUCK:
            return {}
        period = Period(timed.hours, (replace(hard, seconds=HOUR),))
        locked = np.array([device.is_complete for device in self._given])
        relieved = Tuning(self._evaluator, period, locked).feasible_near(settings)
        if relieved is None or relieved.violation > missing - _STUCK:
            return {}
        points = duty_points(self._evaluator, timed, relieved.states[0], relieved.settings, self._ideal.tuned)
        return {valve: point for valve, point in points.items() if point.needed > outlet_pressure(settings[valve])}

    def _timed_cases(self) -> Iterator[tuple[LoadCase, TimedCase]]:
        """Each load case, once for each setting that the timers have within its hours."""
        timers = [device.controller for device in self._devices if device.controller.changes()]
        for case, hours in self._cases:
            by_settings: dict[tuple[Setting, ...], list[int]] = {}
            for hour in hours:
                by_settings.setdefault(tuple(timer.setting_at(hour * HOUR) for timer in timers), []).append(hour)
            for own in by_settings.values():
                part = replace(case, clock=own[0] * HOUR, seconds=case.seconds * len(own) / len(hours))
                yield case, TimedCase(part, tuple(own))

    def _worked(self, case: LoadCase, timed: LoadCase) -> tuple[State, Settings] | None:
        """The solution with the present controllers at work, and the settings that they take."""
        evaluator = self._evaluator
        links = evaluator.links.tolist()
        regulators = QuickRegulators(self._devices, links, patient=self._unsettled < _MOST_UNSETTLED)
        if len(self._resting.get(case, ())) == len(regulators.loops) > 0:
            regulators.settings = self._resting[case]
        settings = list(evaluator.as_today([timed.setting_of(device.controller) for device in self._devices]))
        state = evaluator.regulated(timed, settings, regulators)
        self._unsettled += any(regulators.hunted)
        if state is None:
            return None
        self._resting[case] = regulators.settings
        for (link, _), setting in zip(regulators.loops, regulators.settings):
            settings[links.index(link)] = setting
        return state, settings

    def _resize(self, valve: int, everyday_peak: float) -> None:
        points = self._points[valve]
        flows = np.array([*(point.flow for point in points), everyday_peak])
        spare_heads = np.array([*(point.wide_open - point.needed for point in points), np.inf])
        self._sizes[valve] = size_for(flows, spare_heads, everyday_peak)
        self._evaluator.resize(valve, self._sizes[valve])

    def _fitted(self, back_off: float = 0.0) -> list[Device]:
        devices = list(self._given)
        for valve in self._points:
            devices[valve] = self._fitted_device(valve, back_off)
        return devices

    def _fitted_device(self, valve: int, back_off: float) -> Device:
        device = self._given[valve]
        exists = self._evaluator.existing[valve]
        points = self._points[valve]
        if not exists and self._ideal.is_never_needed(valve) and not any(point.needed for point in points):
            return Device(device.link, device.node, CLOSURE, controller=ALWAYS_SHUT)
        if back_off:
            points = [point.backed_off(back_off) for point in points]
        kind = type(device.controller) if isinstance(device.controller, Programme) else FixedOutlet
        duty = self._ideal.duty(valve, points)
        given = device.controller
        if isinstance(given, CriticalPoint) and given.logger != NO_LOGGER:
            programme = kind.fitted(replace(duty, logger=given.logger)).controller
            if isinstance(programme, FixedOutlet):  # it stays what it was asked to be, and holds that outlet
                reading = min(
                    (float(point.pressure[given.logger]) for point in points if len(point.pressure)), default=1
                )
                numbers = max(float(np.floor(reading)), 1.0), programme.fallback, programme.fallback
                programme = replace(given, numbers=numbers)
        else:
            programme = kind.fitted(duty).controller
        if today := self._ideal.today[valve]:
            return replace(device, controller=self._reset(valve, programme, today))
        return replace(device, controller=programme, size=self._sizes.get(valve, device.size))

    def _reset(self, valve: int, programme: Programme, today: Programme) -> Controller:
        """An existing PRV keeps its closed loop. One that is not needed stands by, and is not set as low as it goes."""
        if not isinstance(programme, FixedOutlet):
            return programme
        ceiling = self._evaluator.ceilings[valve]
        outlet = programme.fallback
        unchanged = _UNCHANGED
        if not any(point.needed for point in self._points[valve]):
            outlet = float(min(np.round(self._ideal.standby_setting(valve), 1), ceiling))
            unchanged = _STILL_STANDS_BY
        if isinstance(today, ClosedLoop):
            return today.held_at(outlet)
        return (
            NEVER_ACTS if isinstance(today, FixedOutlet) and outlet >= ceiling - unchanged else FixedOutlet((outlet,))
        )

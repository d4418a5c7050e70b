"""Sizing real PRVs, and fitting the programmes of their controllers to every load case."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.clock import HOUR, Window
from ..criteria.fire import Fire, FireCapacity
from ..design.controller import ALWAYS_SHUT, NEVER_ACTS, Controller, hourly_to_find
from ..design.device import CLOSURE, Device
from ..design.duty import Duty, DutyPoint
from ..design.programmes import FixedOutlet, Programme
from ..design.regulation import Regulators
from ..design.valve_sizes import SIZES, lowest_outlet, size_for
from ..hydraulics.run import TRICKLE
from .duties import duty_points
from .evaluator import Evaluator
from .load_cases import LoadCase, LoadCases, Period
from .replay import Replay
from .sampling import sample
from .schedule import Start
from .tuning import tune


@dataclass(frozen=True)
class _Settings:
    precision: float = 3e-4  # share of a load case's leakage, for the ideal settings
    fire_periods: int = 3  # in which the watched fires are held from the start
    easings: int = 2  # passes that may lower a need as well as raise it
    raisings: int = 6
    noticeable: float = 0.03  # m by which a need must pass a setting to count
    steps_per_day: int = 3  # of a failed replay that become load cases
    cavitation_margin: float = 0.5  # m above the lowest outlet that does not cavitate
    lowest_setting: float = 1.0  # m; a pilot needs some pressure to work with
    unchanged: float = 0.15  # m; an existing PRV whose new fixed setting is this near today's is left alone


_SETTINGS = _Settings()
_Case = tuple[LoadCase, tuple[int, ...]]  # with the clock hours at which it may come


class Programming:
    """A `Tuner`. It finds the ideal setting of each load case, and then fits each controller to its valve's duty.

    The fitted controllers are worked in every load case, and the duties are read again from what they do.
    """

    def __init__(self, evaluator: Evaluator, devices: Sequence[Device], start: Start) -> None:
        self._evaluator, self._given = evaluator, devices
        self._tuned = np.array([not device.is_complete for device in devices])
        self._cases = _first_cases(evaluator.cases)
        self._points: dict[int, list[DutyPoint]] = {k: [] for k in np.flatnonzero(self._tuned).tolist()}
        self._sizes = [device.size for device in devices]
        self._starts: dict[LoadCase, list[float]] = {}  # where the closed loops settled last
        self._easings, self._is_stale, self._has_new_size = _SETTINGS.easings, True, False
        self._find_ideal(start)
        self._dry = {k for k, points in self._points.items() if not any(point.needed for point in points)}
        for k in self._points:
            if devices[k].size == SIZES[-1]:
                self._resize(k)
        self._devices = self._fitted()

    def duty(self, valve: int, given_up: float = 0.0) -> Duty:
        evaluator, points = self._evaluator, self._points[valve]
        if given_up:
            rises = (given_up * (point.wide_open - point.needed) * (point.needed > 0) for point in points)
            points = [replace(p, needed=p.needed + rise, rise=p.rise + rise) for p, rise in zip(points, rises)]
        inlet = max((point.wide_open for point in points if point.flow > TRICKLE), default=0)
        lowest = 0 if evaluator.existing[valve] else lowest_outlet(inlet) + _SETTINGS.cavitation_margin
        highest = float(evaluator.ceilings[valve])
        return Duty(points, min(max(lowest, _SETTINGS.lowest_setting), highest), highest)

    def restart(self) -> None:
        """The ideal settings start from those of the search, which are good."""

    def retune(self, *, reopen: bool) -> bool:  # noqa: ARG002
        before = self._devices
        for _ in range(self._easings):
            self._points = self._worked(with_ideal=True)
            self._devices = self._fitted()
        for _ in range(_SETTINGS.raisings if self._is_stale else 0):
            more = {
                k: [point for point in points if point.rise > _SETTINGS.noticeable]
                for k, points in self._worked().items()
            }
            for k, points in more.items():
                self._points[k] += [replace(point, leakage_per_metre=0.0) for point in points]
            previous, self._devices = self._devices, self._fitted()
            if self._devices == previous:
                break
        self._easings, self._is_stale = 0, False
        return repr(self._devices) != repr(before) or self._has_new_size

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """The worst of each hour, for a few hours."""
        worst = {int(result.run.clock[step]) // HOUR: step for step in sorted(shortfalls, key=shortfalls.__getitem__)}
        for hour in sorted(worst, key=lambda hour: -shortfalls[worst[hour]])[: _SETTINGS.steps_per_day]:
            self._add(self._evaluator.cases.of_replay(result, worst[hour], self._evaluator.undisturbed), hour)
        return bool(worst)

    def add_fires(self, criterion: FireCapacity, lost: Collection[Fire]) -> None:
        worst = {fire.when: fire for fire in reversed(list(lost))}
        fires = [fire for fire in lost if worst[fire.when] == fire][: 2 * _SETTINGS.steps_per_day]
        for fire, case in self._evaluator.cases.fire_cases(fires).items():
            self._add(case, criterion.hours[fire.when].hour)

    def tighten(self, result: Replay) -> None:
        """Size each valve for the flows of the replay, and leave the tanks more."""
        peaks, sizes = (
            dict(zip(map(_place, result.design.acting), result.valve_duty.flow.max(axis=0))),
            list(self._sizes),
        )
        for k in (k for k in self._points if self._sizes[k] and _place(self._given[k]) in peaks):
            self._resize(k, peaks[_place(self._given[k])])
        self._cases = [
            (replace(case, limits=tuple(each.tightened() for each in case.limits)), hours)
            for case, hours in self._cases
        ]
        self._is_stale, self._has_new_size = True, sizes != self._sizes

    def devices(self, given_up: float = 0.0) -> list[Device]:
        self._has_new_size = False
        return self._fitted(given_up) if given_up else self._devices

    def _add(self, case: LoadCase, hour: int) -> None:
        self._cases.append((case, (hour,)))
        self._is_stale = True

    def _settings(self, devices: Sequence[Device], case: LoadCase) -> np.ndarray:
        """An existing PRV that is idle has today's setting."""
        settings = np.array([device.controller.setting_at(case.clock, fire=case.has_fire) for device in devices])
        return np.where(np.isnan(settings) & self._evaluator.existing, self._evaluator.ceilings, settings)

    def _find_ideal(self, start: Start) -> None:
        """The best settings for each load case by itself, in which a valve that starts shut opens only if it must."""
        evaluator = self._evaluator
        self._ideal: dict[LoadCase, dict[int, DutyPoint]] = {}
        for case, hours in self._cases:
            settings = np.where(self._tuned, start(hours[0]), self._settings(self._given, case))
            weighted = Period(hours, (replace(case, seconds=case.seconds or HOUR),))
            found = tune(evaluator, weighted, settings, ~self._tuned, _SETTINGS.precision, reopen=False)
            if found:
                self._ideal[case] = duty_points(evaluator, case, hours, found.states[0], found.settings, self._tuned)
        for k, points in self._points.items():
            points += [own[k] for own in self._ideal.values()]
            if not points:  # EPANET solved nothing, so the valve can only stand open
                ceiling = float(evaluator.ceilings[k])
                points.append(DutyPoint(tuple(range(24)), 0, ceiling, ceiling, 0, np.zeros(0), 0, ()))

    def _worked(self, *, with_ideal: bool = False) -> dict[int, list[DutyPoint]]:
        """The duties as the present controllers meet them. A case that EPANET cannot solve so may keep its ideal."""
        evaluator, found = self._evaluator, []
        for case, hours in self._cases:
            for own_hours in self._by_setting(hours):
                timed = replace(case, clock=own_hours[0] * HOUR, seconds=case.seconds * len(own_hours) / len(hours))
                regulators = Regulators(self._devices, evaluator.links.tolist())
                if len(self._starts.get(case, ())) == len(regulators.loops):
                    regulators.settings = self._starts.get(case, [])
                settings = self._settings(self._devices, timed)
                state = evaluator.regulated(timed, settings, regulators)
                if state:
                    self._starts[case] = regulators.settings
                    settings[[device.controller.is_closed_loop for device in self._devices]] = regulators.history[-1]
                    found.append(duty_points(evaluator, timed, own_hours, state, settings, self._tuned))
                elif with_ideal and case in self._ideal:
                    found.append(self._ideal[case])
        return {k: [own[k] for own in found] or self._points[k] for k in self._points}

    def _by_setting(self, hours: tuple[int, ...]) -> list[tuple[int, ...]]:
        """The hours, grouped by what the clock makes of the devices."""
        groups: dict[str, list[int]] = {}
        for hour in hours:
            groups.setdefault(repr([d.controller.setting_at(hour * HOUR) for d in self._devices]), []).append(hour)
        return list(map(tuple, groups.values()))

    def _resize(self, valve: int, peak: float | None = None) -> None:
        points = self._points[valve]
        flows, spare = np.array([(point.flow, point.wide_open - point.needed) for point in points]).T
        if peak is None:
            peak = max((own[valve].flow for case, own in self._ideal.items() if not case.has_fire), default=0)
        size = self._sizes[valve] = size_for(np.append(flows, peak), np.append(spare, np.inf), peak)
        self._evaluator.resize(valve, size)

    def _fitted(self, given_up: float = 0.0) -> list[Device]:
        devices = list(self._given)
        for k in self._points:
            device, is_existing = devices[k], self._evaluator.existing[k]
            if k in self._dry and not is_existing:
                devices[k] = Device(device.link, device.node, CLOSURE, controller=ALWAYS_SHUT)
                continue
            kind = type(device.controller) if isinstance(device.controller, Programme) else FixedOutlet
            controller: Controller = kind.fitted(self.duty(k, given_up)).controller
            as_today = self._evaluator.ceilings[k] - _SETTINGS.unchanged
            if is_existing and isinstance(controller, FixedOutlet) and controller.numbers[0] >= as_today:
                controller = NEVER_ACTS
            devices[k] = replace(device, controller=controller, size=self._sizes[k])
        return devices


def _place(device: Device) -> tuple[int, int]:
    return device.link, device.node


def _first_cases(cases: LoadCases) -> list[_Case]:
    """Every hour of the modelled day and the hardest other day then, a few hours' fires, and the quietest step."""
    periods = cases.periods([hourly_to_find(Window())])
    with_fires = {period.hours for period in sample(periods, _SETTINGS.fire_periods).periods}
    found = [
        (c, period.hours) for period in periods for c in period.cases if not c.has_fire or period.hours in with_fires
    ]
    return [*found, (cases.quietest, (cases.quietest.clock // HOUR,))] if cases.quietest else found

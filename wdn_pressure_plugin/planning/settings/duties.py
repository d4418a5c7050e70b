"""The ideal duties of a layout's PRVs: what each would do if it could take the best setting in every load case."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.clock import HOUR, WHOLE_DAY
from ...design.closed_loops import CriticalPoint
from ...design.controller import hourly_to_find
from ...design.device import Device
from ...design.duty import Duty, DutyPoint, rounded_down
from ...design.fitting import is_reset
from ...design.own_prvs import programme_today
from ...design.valve_sizes import lowest_outlet
from ...hydraulics.run import TRICKLE
from ..cases.load_case import LoadCase, Period
from ..cases.load_cases import LoadCases
from ..cases.sampling import sample
from .duty_reading import TimedCase, duty_points
from .evaluator import Evaluator
from .tuner import Approach
from .tuning import Tuning

_PRECISION = 3e-4  # share of a load case's leakage
_INCIDENT_PERIODS = 3  # in which the held incidents are load cases from the start
_CAVITATION_MARGIN = 0.5  # m above the lowest outlet that does not cavitate
STANDBY_MARGIN = 3.0  # m below its outlet's lowest pressure; makers advise 1 to 3 m
LOWEST_SETTING = 1.0  # m; a pilot needs some pressure to work with


class IdealDuties:
    """They do not depend on the kinds of controller, so all the choices for one layout share them.

    A valve is known by its position among the devices. Those that are `tuned` have settings still to be found.
    """

    def __init__(self, evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> None:
        self.tuned = [position for position, device in enumerate(devices) if not device.is_complete]
        self.cases = _first_cases(evaluator.cases)
        self.lost_before: list[TimedCase] = []  # the incidents that a choice of controllers has failed
        self.by_case: dict[LoadCase, dict[int, DutyPoint]] = {}  # of those that EPANET solves
        self._ceilings = evaluator.ceilings
        self._existing = evaluator.existing
        self._outlets = evaluator.outlets
        network = evaluator.cases.network
        # Per valve: what it is set to today; None for a new one.
        self.today = [programme_today(network, each.link) if is_reset(network, each) else None for each in devices]
        self.lowest = np.full(len(evaluator.network.nodes), np.inf)  # m per node, with no incident
        self.highest = -self.lowest
        self._slot_hours = approach.slot_hours
        locked = np.array([device.is_complete for device in devices])
        for timed in self.cases:
            case, hours = timed
            settings = list(evaluator.as_today([case.setting_of(device.controller) for device in devices]))
            start = approach.start_at(hours[0], evaluator)
            for valve in self.tuned:
                settings[valve] = start[valve]
            period = Period(hours, (replace(case, seconds=case.seconds or HOUR),))
            best = Tuning(evaluator, period, locked).best(settings, _PRECISION, reopen=False)
            if best:
                self.by_case[case] = duty_points(evaluator, timed, best.states[0], best.settings, self.tuned)
            if best and not case.is_incident:
                self.lowest = np.minimum(self.lowest, best.states[0].pressure)
                self.highest = np.maximum(self.highest, best.states[0].pressure)

    def points(self, valve: int) -> list[DutyPoint]:
        if self.by_case:
            return [points[valve] for points in self.by_case.values()]
        ceiling = self._ceilings[valve]  # EPANET solved nothing, so the valve can only stand open
        return [DutyPoint(tuple(range(24)), 0, ceiling, ceiling, 0, np.zeros(0), 0, ())]

    def everyday_peak(self, valve: int) -> float:
        """L/s, with no incident."""
        return max((points[valve].flow for case, points in self.by_case.items() if not case.is_incident), default=0)

    def highest_need(self, valve: int) -> float:
        """The m at its outlet, with every link in service."""
        needs = (own[valve].needed for case, own in self.by_case.items() if not case.snapshot.scenario.out_of_service)
        return min(max(needs, default=0), self._ceilings[valve])

    def is_never_needed(self, valve: int) -> bool:
        return not any(point.needed for point in self.points(valve))

    def duty(self, valve: int, points: Sequence[DutyPoint] | None = None) -> Duty:
        """With the settings that the valve may take. By default, of its ideal points."""
        points = points or self.points(valve)
        lowest = LOWEST_SETTING
        if not self._existing[valve]:
            inlet = max((point.wide_open for point in points if point.flow > TRICKLE), default=0)
            lowest = max(lowest_outlet(inlet) + _CAVITATION_MARGIN, lowest)
        today = self.today[valve]
        logger = today.logger if isinstance(today, CriticalPoint) else None
        highest = self._ceilings[valve]
        if not self._existing[valve]:  # it is never set to what its inlet cannot give
            highest = min(highest, max(rounded_down(max(point.wide_open for point in points)), LOWEST_SETTING))
        return Duty(points, min(lowest, highest), highest, logger, self._slot_hours)

    def standby_setting(self, valve: int) -> float:
        """The m at which it passes nothing on an ordinary day, and still opens in an emergency."""
        return max(float(self.lowest[self._outlets[valve]]) - STANDBY_MARGIN, LOWEST_SETTING)


def _first_cases(cases: LoadCases) -> list[TimedCase]:
    """Every hour of the modelled day and the hardest other day then, a few hours' incidents, and the quietest step."""
    periods = cases.periods([hourly_to_find(WHOLE_DAY)])
    with_incidents = {period.hours for period in sample(periods, _INCIDENT_PERIODS).periods}
    found = []
    for period in periods:
        for case in period.cases:
            if not case.is_incident or period.hours in with_incidents:
                found.append(TimedCase(case, period.hours))
    if cases.quietest:
        found.append(TimedCase(cases.quietest, (cases.quietest.clock // HOUR,)))
    return found

"""What the PRVs of a layout have to do in each load case. That gives their sizes, and their controllers' shapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.clock import HOUR
from ...design.closed_loops import NO_LOGGER, ClosedLoop, CriticalPoint
from ...design.device import DRIVE, Device
from ...design.duty import Duty, DutyPoint, rounded_down
from ...design.fitting import is_reset
from ...design.own_prvs import programme_today
from ...design.programmes import FixedOutlet, FixedSpeed, Programme
from ...design.setting import outlet_pressure
from ...design.valve_sizes import lowest_outlet, size_for
from ...hydraulics.run import TRICKLE
from ..cases.load_case import LoadCase, Period, Settings
from .bench import LOWEST_SETTING, Bench, HeadRange, Worked, lowest_setting
from .duty_reading import duty_points
from .evaluator import Evaluator
from .tuner import Approach
from .tuning import Tuning

_PRECISION = 3e-3  # share of a load case's leakage; the duties are only where the settling starts
_CAVITATION_MARGIN = 0.5  # m above the lowest outlet that does not cavitate


class Duties:
    """They are read off one solution of each load case, so all the choices of controllers for a layout share them.

    Valves that share a zone need an approach `with_care`, since each one's duty depends on what the others do.
    The water is then shared out among them in each of the `load_cases`, and in any `more_cases` as in the like ones.

    A valve is known by its position among the devices. Those that are `tuned` have settings still to be found.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        devices: Sequence[Device],
        approach: Approach,
        load_cases: Sequence[LoadCase],
        more_cases: Sequence[LoadCase] = (),
    ) -> None:
        self.tuned = [position for position, device in enumerate(devices) if not device.is_complete]
        self._cases = evaluator.cases
        self._ceilings = evaluator.ceilings
        self._evaluator = evaluator
        self._slot_hours = approach.slot_hours
        network = self._cases.network
        # Per valve: what it is set to today; None for a new one.
        self.today = [programme_today(network, each.link) if is_reset(network, each) else None for each in devices]
        self._by_case: dict[LoadCase, dict[int, DutyPoint]] = {}  # of those that EPANET solves

        bench = Bench(evaluator)
        solved: list[Worked] = []
        shared_out: list[Worked] = []
        with_care = approach.with_care and not any(devices[valve].kind == DRIVE for valve in self.tuned)
        for case in dict.fromkeys([*load_cases, *more_cases]):
            is_shared_out = with_care and case in load_cases
            start = approach.start_at(case.clock // HOUR, evaluator)
            if shared_out and not (is_shared_out or case.is_incident):
                start = _between(shared_out, case.demand)
            worked = bench.worked(case, devices, {valve: start[valve] for valve in self.tuned})
            if worked is None and start != self._ceilings:
                worked = bench.worked(case, devices, {valve: self._ceilings[valve] for valve in self.tuned})
            if worked and is_shared_out:
                worked = self._shared_out(evaluator, worked)
                shared_out += [worked] * (case.snapshot.scenario.has_modelled_pipes and not case.is_incident)
            if worked:
                solved.append(worked)
                self._by_case[case] = duty_points(evaluator, worked, self.tuned)
        # With the water shared out, no controllers could leave much less than this share of the leakage.
        self.least_leakage = sum(evaluator.leakage(each.case, each.state) for each in shared_out)
        self.heads = HeadRange.of(solved) if any(not each.case.is_incident for each in solved) else None

    def _shared_out(self, evaluator: Evaluator, worked: Worked) -> Worked:
        """With each valve's share of the water as it is best in this load case alone."""
        case = worked.case
        locked = ~np.isin(np.arange(len(worked.settings)), self.tuned) | evaluator.is_pump
        period = Period((case.clock // HOUR,), (replace(case, seconds=case.seconds or HOUR),))
        best = Tuning(evaluator, period, locked).best(worked.settings, _PRECISION, reopen=False)
        return Worked(case, best.states[0], best.settings) if best else worked

    def points(self, valve: int) -> list[DutyPoint]:
        if self._by_case:
            return [points[valve] for points in self._by_case.values()]
        ceiling = self._ceilings[valve]  # EPANET solved nothing, so the valve can only stand open
        return [DutyPoint(tuple(range(24)), 0, ceiling, ceiling, 0, np.zeros(0), 0, ())]

    def size(self, valve: int) -> float:
        """In mm."""
        everyday = (points[valve].flow for case, points in self._by_case.items() if not case.is_incident)
        duty = self.duty(valve)
        return size_for(duty.flows, duty.wide_open - duty.needed, max(everyday, default=0))

    def highest_need(self, valve: int) -> float:
        """The m at its outlet, with every link in service."""
        needs = (own[valve].needed for case, own in self._by_case.items() if not case.snapshot.scenario.out_of_service)
        return min(max(needs, default=0), self._ceilings[valve])

    def hardest_cases(self, devices: Sequence[Device]) -> list[LoadCase]:
        """For each number of these devices' controllers, the load case that it seems to meet least well."""
        hardest: dict[tuple[int, int], tuple[float, LoadCase]] = {}
        for valve in self.tuned:
            programme = self.programme(valve, devices[valve])
            for case, points in self._by_case.items():
                point = points[valve]
                law = programme.law(case.clock, point.needed, point.flow)
                has = point.needed if law.logger is None else point.reading(law.logger)
                missing = float(has - law.by_number @ programme.pressures)
                number = valve, int(law.by_number.argmax())
                if number not in hardest or missing > hardest[number][0]:
                    hardest[number] = missing, case
        return [case.only_constraining for _, case in hardest.values()]

    def duty(self, valve: int) -> Duty:
        """With the settings that the valve may take. A new one is never set to what its inlet cannot give."""
        points = self.points(valve)
        lowest = lowest_setting(self._evaluator, valve)
        highest = self._ceilings[valve]
        if self._evaluator.is_new_prv[valve]:
            inlet = max((point.wide_open for point in points if point.flow > TRICKLE), default=0)
            lowest = max(lowest_outlet(inlet) + _CAVITATION_MARGIN, lowest)
            highest = min(highest, max(rounded_down(max(point.wide_open for point in points)), LOWEST_SETTING))
        today = self.today[valve]
        logger = today.logger if isinstance(today, CriticalPoint) else None
        return Duty(points, min(lowest, highest), highest, logger, self._slot_hours)

    def programme(self, valve: int, device: Device) -> Programme:
        """Of the device's kind, or a simpler one that does as well, with numbers to start from."""
        asked = device.controller
        today = self.today[valve]
        duty = self.duty(valve)
        if isinstance(asked, CriticalPoint) and asked.logger != NO_LOGGER:
            duty = replace(duty, logger=asked.logger)
        programme = (type(asked) if isinstance(asked, Programme) else FixedOutlet).fitted(duty).controller
        if not isinstance(programme, FixedOutlet):
            return programme

        outlet = programme.fallback
        if today and self.heads and not any(point.needed for point in duty.points):
            # An existing PRV that is not needed stands by, and is not set as low as it goes.
            outlet = float(np.clip(self.heads.standby_setting(device, self._cases), outlet, duty.highest))
        if isinstance(today, ClosedLoop):
            return today.held_at(outlet)
        if isinstance(asked, CriticalPoint) and duty.logger is not None:  # it stays what it was asked to be
            readings = [point.reading(duty.logger) for point in duty.points if len(point.pressure)]
            if device.is_pump:
                return replace(asked, numbers=(max(readings, default=1.0), duty.lowest, duty.highest))
            return replace(asked, numbers=(max(float(np.floor(min(readings, default=1))), 1.0), outlet, outlet))
        return FixedSpeed((outlet,)) if device.is_pump else FixedOutlet((outlet,))


def _between(solved: Sequence[Worked], demand: float) -> Settings:
    """The settings of the load cases whose demand is nearest to so many L/s."""
    in_order = sorted(solved, key=lambda each: each.case.demand)
    demands = [each.case.demand for each in in_order]
    by_valve = zip(*(map(outlet_pressure, each.settings) for each in in_order))
    return [float(np.interp(demand, demands, settings)) for settings in by_valve]

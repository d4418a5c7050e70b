"""The bench: a design's devices at work in load cases, with their controllers as they are set."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...design.construction import valve_elevation
from ...design.controller import NEVER_ACTS
from ...design.device import Device
from ...design.programmes import Standby
from ...design.pumps import LEAST_SPEED
from ...design.regulation import QuickRegulators
from ...design.setting import SHUT, Setting, dialled
from ...hydraulics.solver import State
from ..cases.load_case import LoadCase, Settings
from ..cases.load_cases import LoadCases
from .evaluator import Evaluator

LOWEST_SETTING = 1.0  # m; a pilot needs some pressure to work with
# A standby PRV is set below its outlet's lowest pressure by this share of the service pressure, but within the
# 1 to 3 m that makers advise. Where pressures are low, 3 m less would leave taps dry.
_STANDBY_SHARE = 0.1
_STANDBY_MARGINS = (1.0, 3.0)


def lowest_setting(evaluator: Evaluator, device: int) -> float:
    return min(LEAST_SPEED, evaluator.ceilings[device]) if evaluator.is_pump[device] else LOWEST_SETTING


class Worked(NamedTuple):
    """EPANET's solution of a load case, with the setting that each device came to rest at."""

    case: LoadCase
    state: State
    settings: Settings


class HeadRange(NamedTuple):
    """Per node of the model, in m, over load cases with no incident."""

    lowest: np.ndarray
    highest: np.ndarray

    @classmethod
    def of(cls, solved: Iterable[Worked]) -> HeadRange:
        heads = np.array([state.head[: len(case.fed)] for case, state, _ in solved if not case.is_incident])
        return cls(heads.min(axis=0), heads.max(axis=0))

    def standby_setting(self, device: Device, cases: LoadCases) -> float:
        """The m at which a PRV passes nothing on an ordinary day, and still opens in an emergency.

        It goes by the head, since the valve may stand at its pipe's far end.
        """
        links = cases.network.links
        outlet = (links.end if device.forward else links.start)[device.link]
        margin = np.clip(_STANDBY_SHARE * cases.whole_rule.pressure.service_pressure, *_STANDBY_MARGINS)
        within_reach = self.highest[links.other_end(device.link, outlet)] - _STANDBY_MARGINS[0]
        head = min(self.lowest[outlet] - margin, within_reach)
        return float(head - valve_elevation(cases.network, device.link, device.node))

    def with_standbys_set(self, devices: Sequence[Device], cases: LoadCases) -> list[Device]:
        def set_anew(standby: Device) -> Device:
            setting = dialled(max(self.standby_setting(standby, cases), LOWEST_SETTING))
            return replace(standby, controller=Standby((setting,)))

        return [set_anew(device) if device.stands_by else device for device in devices]


class Bench:
    """The devices that it is given must be the evaluator's, in their order."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self._links = evaluator.links.tolist()
        self._resting: dict[LoadCase, dict[int, float]] = {}  # where the closed loops settled last, by their link

    def worked(self, case: LoadCase, devices: Sequence[Device], given: Mapping[int, Setting]) -> Worked | None:
        """None if EPANET cannot solve it, or the closed loops hunt.

        Args:
            case: the load case. A standby PRV stays shut unless it has an incident.
            devices: with their controllers.
            given: by the position of a device, a setting that it has in place of its controller's.
        """
        settings = [case.setting_of(device.controller) for device in devices]
        at_work = list(devices)
        for position, device in enumerate(devices):
            if position in given:
                settings[position] = given[position]
                at_work[position] = replace(device, controller=NEVER_ACTS)
            elif device.stands_by and not case.is_incident:
                settings[position] = SHUT
        settings = list(self.evaluator.as_today(settings))
        if not any(device.controller.is_closed_loop for device in at_work):
            state = self.evaluator.solve(case.snapshot, case.fed, settings)
            return Worked(case, state, settings) if state else None

        regulators = QuickRegulators(at_work, self._links, patient=not self.evaluator.cases.study.is_large)
        resting = self._resting.setdefault(case, {})
        regulators.settings = [resting.get(link, loop.fallback) for link, loop in regulators.loops]
        state = self.evaluator.regulated(case, settings, regulators)
        if state is None or any(regulators.hunted):
            return None
        for (link, _), setting in zip(regulators.loops, regulators.settings):
            settings[self._links.index(link)] = resting[link] = setting
        return Worked(case, state, settings)

"""The schedule: a tuner for controllers that go by the clock. Their free numbers are tuned period by period."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import chain, compress, groupby

import numpy as np

from ...common.clock import HOUR, Window
from ...criteria.criterion import Incident, Limit
from ...design.controller import Controller, hardly_moves
from ...design.device import Device
from ...design.setting import FREE, IDLE, SHUT, Mode, Setting, dialled, highest, outlet_pressure
from ...hydraulics.solver import State
from ..cases.load_case import LoadCase, Period, Settings
from ..cases.sampling import sample
from ..replay import Replay
from .evaluator import Evaluator, Solution
from .linear_program import CLEARANCE
from .tuner import Approach
from .tuning import Tuning

_PRECISION = 1e-4  # share of a period's leakage
_NOTICEABLE = 0.01  # m by which a setting must change to be worth another replay
_BEYOND_HELP = 0.5  # m; throttling elsewhere can make up for a little, by leaking less
_RESTART_EVERY = 3  # periods, in the order of their flows


class _Doing(Enum):
    SHUT = auto()
    OPEN = auto()
    THROTTLING = auto()


@dataclass(eq=False)
class _Block:
    """Numbers that are tuned together: those that some devices have in one period."""

    period: Period
    stage: int
    locked: np.ndarray  # per device: whether it is tuned elsewhere, or not at all
    settings: Settings
    drops: np.ndarray  # per device: the m that it holds back
    is_stale: bool = True
    rank: tuple[float, float] | None = None  # of its solution, once it has one

    def doings(self) -> list[_Doing]:
        throttles = self.drops > CLEARANCE / 10
        return [
            _Doing.SHUT if setting is SHUT else _Doing.THROTTLING if throttles[device] else _Doing.OPEN
            for device, setting in enumerate(self.settings)
        ]

    def has_moved_from(self, before: Settings) -> bool:
        for device in np.flatnonzero(~self.locked):
            if abs(outlet_pressure(self.settings[device]) - outlet_pressure(before[device])) > _NOTICEABLE:
                return True
        return False


class Schedule:
    """Numbers that hold for more hours are tuned first, in a stage of their own, with the later valves wide open.

    A period with more than `most_cases` is tuned on a sample of them. Unless it `may_shut`, a PRV that is best shut
    stands by, just below the pressure at its outlet.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        devices: Sequence[Device],
        approach: Approach,
        most_cases: int = 24,
        *,
        may_shut: bool = True,
    ) -> None:
        self._evaluator = evaluator
        self._devices = devices
        self._approach = approach
        self._may_shut = may_shut
        self.is_beyond_help = False
        self._blocks: list[_Block] = []
        spans = [_span(device.controller, evaluator.cases.window) for device in devices]
        stages = sorted(set(spans) - {0}, reverse=True)
        self._stage_of = {device: stages.index(span) for device, span in enumerate(spans) if span}
        for stage in range(len(stages)):
            self._add_blocks(stage, most_cases)
        if approach.with_care:
            self._restart()

    def _add_blocks(self, stage: int, most_cases: int) -> None:
        controllers = [device.controller for device in self._devices]
        is_tuned = [self._stage_of.get(device) == stage for device in range(len(controllers))]
        tuned = list(dict.fromkeys(compress(controllers, is_tuned)))
        others = list(dict.fromkeys(compress(controllers, np.logical_not(is_tuned))))
        for period in self._evaluator.cases.periods(tuned, others):
            is_free = [controller.free_number(period.cases[0].clock) is not None for controller in controllers]
            locked = ~np.logical_and(is_tuned, is_free)
            start = self._approach.start_at(period.hours[0], self._evaluator)
            kept = sample([period], most_cases).periods[0] if len(period.everyday) > most_cases else period
            self._blocks.append(_Block(kept, stage, locked, start, np.zeros(len(controllers))))

    def retune(self) -> bool:
        return self._retune(reopen=self._approach.trade_roles)

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """Each period gets the worst that lies within it."""
        cases = self._evaluator.cases
        clock = result.run.clock
        steps = [step for step in shortfalls if cases.window.holds(clock[step])]
        steps.sort(key=lambda step: -shortfalls[step])
        for block in self._blocks:
            own = [step for step in steps if clock[step] // HOUR in block.period.hours]
            if own:
                self._add(block, cases.of_replay(result, own[0], self._evaluator.undisturbed))
        return any(block.is_stale for block in self._blocks)

    def add_incidents(self, lost: Sequence[Incident]) -> None:
        """Each period gets the first that lies within it, if its numbers count in that."""
        cases = self._evaluator.cases
        hours = [cases.hour_of(incident) for incident in lost]
        for block in self._blocks:
            own = [incident for incident, hour in zip(lost, hours) if hour in block.period.hours]
            for case in cases.incident_cases(own[:1]).values():
                if FREE in self._given(block, case, {}):
                    self._add(block, case)

    def tighten(self, result: Replay) -> bool:
        has_changed = False
        for block in self._blocks:
            cases = tuple(case.tightened(result.satisfied) for case in block.period.cases)
            has_changed |= cases != block.period.cases
            block.period = replace(block.period, cases=cases)
            block.is_stale = True
        return has_changed

    def devices(self, back_off: float = 0.0) -> list[Device]:
        devices = []
        for position, device in enumerate(self._devices):
            found = self._found(position, back_off)
            if device.window.whole_day and hardly_moves(list(found.values())):
                found = dict.fromkeys(found, highest(found.values()))
            numbers = {number: self._as_dialled(position, setting) for number, setting in found.items()}
            devices.append(replace(device, controller=device.controller.with_found(numbers)))
        return devices

    def _as_dialled(self, device: int, setting: Setting) -> Setting:
        """An existing PRV that reaches today's setting is left as it is, unless that changes through the day."""
        evaluator = self._evaluator
        pressure = outlet_pressure(highest([setting, dialled(setting)]))
        if evaluator.existing[device] and pressure >= evaluator.ceilings[device]:
            return evaluator.ceilings[device] if evaluator.has_controller[device] else IDLE
        return dialled(setting)

    def _found(self, device: int, back_off: float = 0.0) -> dict[int, Setting]:
        """A device's settings, by the position of each free number."""
        controller = self._devices[device].controller
        clocks = {clock // HOUR: clock for clock in self._evaluator.cases.window.clocks()}
        found: dict[int, Setting] = {}
        for block in self._blocks:
            if block.locked[device]:
                continue
            setting = block.settings[device]
            if not isinstance(setting, Mode):
                setting = min(setting + back_off * block.drops[device], self._evaluator.ceilings[device])
            for hour in block.period.hours:
                number = controller.free_number(clocks[hour])
                if number is not None:
                    found[number] = highest([found.get(number, SHUT), setting])
        return found

    def _restart(self) -> None:
        """Settings have local optima. Start some periods from wide open too, and pass on what that finds."""
        self._retune(reopen=True)
        blocks = sorted(self._blocks, key=lambda block: (block.stage, np.abs(block.period.busiest.flow).sum()))
        for block in blocks[::_RESTART_EVERY]:
            self._try_from(block, self._evaluator.ceilings)
        for order in (blocks, blocks[::-1]):
            for before, block in zip(order, order[1:]):
                if before.doings() != block.doings():
                    self._try_from(block, before.settings)

    def _try_from(self, block: _Block, start: Settings) -> None:
        solution = self._best(block, start, reopen=True)
        if solution and (block.rank is None or solution.rank < block.rank):
            self._keep(block, solution)

    def _retune(self, *, reopen: bool) -> bool:
        """Once a stage has moved, all the later ones are due."""
        has_moved = False
        for _, stage in groupby(self._blocks, key=lambda block: block.stage):
            peers = list(stage)
            due = {block: block.settings for block in peers if block.is_stale or has_moved}
            unsolved = [block for block in due if not self._tune(block, reopen=reopen)]
            for block in unsolved:
                self._rescue(block, peers, reopen=reopen)
            has_moved = has_moved or any(block.has_moved_from(before) for block, before in due.items())
        return has_moved

    def _tune(self, block: _Block, *, reopen: bool) -> bool:
        """Returns whether EPANET could solve the period."""
        block.is_stale = False
        if self.is_beyond_help:
            return True
        solution = self._best(block, block.settings, reopen=reopen)
        if solution and not solution.feasible and self._approach.gives_up:
            self.is_beyond_help = self._loses_an_incident(block)
        if solution and not solution.feasible:
            solution = self._eased(block, solution, _without_lost_causes, reopen=reopen) or solution
        if solution and not solution.feasible:
            solution = self._with_concessions(block, reopen=reopen) or solution
        if solution and not solution.feasible:
            solution = self._without_soft_limits(block, solution)
        if solution:
            self._keep(block, solution)
        return solution is not None

    def _loses_an_incident(self, block: _Block) -> bool:
        """Even with its valves wide open."""
        wide_open = self._evaluator.evaluate(self._tuning(block).period, self._evaluator.ceilings)
        spares = zip(block.period.cases, wide_open.spares if wide_open else ())
        return any(case.is_incident and spare.min() < -_BEYOND_HELP for case, spare in spares)

    def _with_concessions(self, block: _Block, *, reopen: bool) -> Solution | None:
        """Tune from wide open, and let the soft limits ask no more than they get then.

        No setting fills a tank through a PRV that faces away from it, but the others must still not drain that tank.
        """
        wide_open = self._evaluator.evaluate(self._tuning(block).period, self._evaluator.ceilings)
        return wide_open and self._eased(block, wide_open, _conceding, reopen=reopen)

    def _eased(
        self, block: _Block, failed: Solution, ease: Callable[[Limit, State], Limit], *, reopen: bool
    ) -> Solution | None:
        """Tune again, if the limits can be met once they are eased for the states of the failed solution."""
        cases = []
        for case, state in zip(block.period.cases, failed.states):
            cases.append(case.with_limits(ease(limit, state) for limit in case.limits))
        if tuple(cases) == block.period.cases:
            return None
        eased = replace(block, period=replace(block.period, cases=tuple(cases)))
        solution = self._best(eased, failed.settings, reopen=reopen)
        if not (solution and solution.feasible):
            return None
        block.period = eased.period
        return solution

    def _without_soft_limits(self, block: _Block, failed: Solution) -> Solution | None:
        cases = [case.with_limits(limit for limit in case.limits if not limit.is_soft) for case in block.period.cases]
        block.period = replace(block.period, cases=tuple(cases))
        return self._tuning(block).feasible_near(failed.settings)

    def _rescue(self, block: _Block, peers: Sequence[_Block], *, reopen: bool) -> None:
        """EPANET can cycle on a frozen step with no device at work, as when a pump is on the point of stalling.

        That is no reason to leave the valves open. Tune without the step, or else from the highest settings of the
        other periods. The replay still judges it.
        """
        solvable = tuple(case for case in block.period.cases if self._evaluator.undisturbed(case.snapshot, case.fed))
        if solvable == block.period.cases:
            return
        if any(case.seconds for case in solvable):
            block.period = replace(block.period, cases=solvable)
        elif tuned := [peer.settings for peer in peers if peer.rank]:
            block.settings = [highest(own) for own in zip(*tuned)]
        else:
            return
        self._tune(block, reopen=reopen)

    def _add(self, block: _Block, case: LoadCase) -> None:
        block.period = block.period.with_cases(case)
        block.is_stale = True

    def _keep(self, block: _Block, solution: Solution) -> None:
        """A new PRV that stands open is set just clear of its outlet; an existing one is left as it is."""
        evaluator = self._evaluator
        outlets = np.array([state.pressure[evaluator.outlets] for state in solution.states])  # cases by devices
        settings = list(solution.settings)
        for device, setting in enumerate(settings):
            ceiling = evaluator.ceilings[device]
            highest_outlet = outlets[:, device].max()
            if not isinstance(setting, Mode) and setting > highest_outlet + CLEARANCE / 2:
                settings[device] = ceiling if evaluator.existing[device] else max(highest_outlet, 0) + CLEARANCE
            elif setting is SHUT and not self._may_shut:
                settings[device] = min(max(outlets[:, device].min() - CLEARANCE, CLEARANCE), ceiling)
        block.settings = settings
        block.rank = solution.rank
        block.drops = np.maximum(np.min([evaluator.drops(state) for state in solution.states], axis=0), 0)

    def _best(self, block: _Block, start: Settings, *, reopen: bool) -> Solution | None:
        tuning = self._tuning(block)
        if tuning.period.given:
            given = tuning.period.given[0]
            start = [given[device] if block.locked[device] else own for device, own in enumerate(start)]
        return tuning.best(start, _PRECISION, reopen=reopen)

    def _tuning(self, block: _Block) -> Tuning:
        earlier = {device: self._found(device) for device, stage in self._stage_of.items() if stage < block.stage}
        given = [self._given(block, case, earlier) for case in block.period.cases]
        is_all_free = all(setting is FREE for setting in chain.from_iterable(given))
        return Tuning(
            self._evaluator, block.period if is_all_free else replace(block.period, given=given), block.locked
        )

    def _given(self, block: _Block, case: LoadCase, earlier: Mapping[int, Mapping[int, Setting]]) -> Settings:
        """Each device's setting in a load case, or FREE where the block decides it."""
        settings = []
        for position, device in enumerate(self._devices):
            setting = case.setting_of(device.controller)
            number = case.free_number_of(device.controller)
            if number is not None and block.locked[position]:
                setting = earlier.get(position, {}).get(number, self._evaluator.ceilings[position])
            settings.append(setting)
        return self._evaluator.as_today(settings)


def _without_lost_causes(limit: Limit, state: State) -> Limit:
    return limit.without_lost_causes(state)


def _conceding(limit: Limit, state: State) -> Limit:
    return limit.conceding(state)


def _span(controller: Controller, window: Window) -> int:
    """The most hours for which one of its free numbers holds."""
    hours = Counter(controller.free_number(clock) for clock in window.clocks())
    del hours[None]
    return max(hours.values(), default=0)

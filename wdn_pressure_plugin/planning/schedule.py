"""The free numbers of a design's controllers, tuned period by period."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Protocol

import numpy as np

from ..common.clock import HOUR, Window
from ..criteria.fire import Fire, FireCapacity
from ..design.controller import FREE, IDLE, SHUT, Controller, hardly_moves
from ..design.device import Device
from .evaluator import Evaluator, Solution
from .load_cases import LoadCase, Period
from .replay import Replay
from .sampling import sample
from .settings_program import CLEARANCE
from .tuning import feasible_near, tune

_PRECISION = 1e-4  # share of a period's leakage
_NOTICEABLE = 0.01  # m by which a setting must change to be worth another replay
_RESTART_EVERY = 3  # periods, in the order of their flows
Start = Callable[[int], np.ndarray]  # by clock hour: a setting for each device


@dataclass(eq=False)
class _Block:
    """Numbers that are tuned together: those that some devices have in one period."""

    period: Period
    stage: int
    numbers: list[int | None]  # per device; None if it is not tuned here
    settings: np.ndarray
    drops: np.ndarray  # the head that each valve holds back
    is_stale: bool = True
    rank: tuple[float, float] = (math.inf, math.inf)  # of its solution

    @cached_property
    def locked(self) -> np.ndarray:
        return np.array([number is None for number in self.numbers])


class Tuner(Protocol):
    """What finds the free numbers of some devices, and learns from their failed replays. See `Schedule`."""

    def restart(self) -> None: ...

    def retune(self, *, reopen: bool) -> bool: ...

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool: ...

    def add_fires(self, criterion: FireCapacity, lost: Collection[Fire]) -> None: ...

    def tighten(self, result: Replay) -> None: ...

    def devices(self, given_up: float = 0.0) -> list[Device]: ...


class Schedule:
    """Numbers that hold for more hours are tuned first, in a stage of their own, with the later valves wide open.

    A period with more than `most_cases` is tuned on a sample of them. Unless it `may_shut`, a PRV that is best shut
    stands by, just below the pressure at its outlet.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        devices: Sequence[Device],
        start: Start,
        most_cases: int = 24,
        *,
        may_shut: bool = True,
    ) -> None:
        self._evaluator, self._devices, self._may_shut = evaluator, devices, may_shut
        self._blocks: list[_Block] = []
        controllers, cases = [device.controller for device in devices], evaluator.cases
        spans = [_span(controller, cases.window) for controller in controllers]
        stages = sorted(set(spans) - {0}, reverse=True)
        self._stage_of = [stages.index(span) if span else -1 for span in spans]
        for stage, span in enumerate(stages):
            tuned = [controller for controller, own in zip(controllers, spans) if own == span]
            others = [controller for controller, own in zip(controllers, spans) if own != span]
            for period in cases.periods(list(dict.fromkeys(tuned)), list(dict.fromkeys(others))):
                clock = period.cases[0].clock
                numbers = [c.free_number(clock) if own == span else None for c, own in zip(controllers, spans)]
                fewer = sample([period], most_cases).periods[0] if len(period.everyday) > most_cases else period
                self._blocks.append(_Block(fewer, stage, numbers, start(period.hours[0]), np.zeros(len(devices))))

    def restart(self) -> None:
        """Settings have local optima. Start some periods from wide open too, and pass on what that finds."""
        self.retune(reopen=True)
        blocks = sorted(self._blocks, key=lambda block: (block.stage, np.abs(block.period.busiest.flow).sum()))
        for k in range(0, len(blocks), _RESTART_EVERY):
            self._improve(blocks[k], self._evaluator.ceilings)
        for order in (blocks, blocks[::-1]):
            for before, block in zip(order, order[1:]):
                if self._roles(before) != self._roles(block):
                    self._improve(block, before.settings)

    def _roles(self, block: _Block) -> list[int]:
        """Per valve: whether it is shut, open or regulating."""
        return np.where(block.settings == SHUT, 0, 1 + (block.drops > CLEARANCE / 10)).tolist()

    def _improve(self, block: _Block, start: np.ndarray) -> None:
        period = self._with_given(block)
        found = tune(self._evaluator, period, self._start(block, period, start), block.locked, _PRECISION, reopen=True)
        if found and found.rank < block.rank:
            self._keep(block, found)

    def retune(self, *, reopen: bool) -> bool:
        """Tune what is new or has changed. Returns whether any setting moved."""
        has_moved = False
        for _, stage in groupby(self._blocks, key=lambda block: block.stage):
            blocks = list(stage)
            due = {block: block.settings for block in blocks if block.is_stale or has_moved}
            for block in [block for block in due if not self._tune(block, reopen=reopen)]:
                self._rescue(block, blocks, reopen=reopen)
            changes = (np.abs(block.settings - before)[~block.locked] for block, before in due.items())
            has_moved = has_moved or any((change > _NOTICEABLE).any() for change in changes)
        return has_moved

    def _tune(self, block: _Block, *, reopen: bool) -> bool:
        """Returns whether EPANET could solve the period."""
        period, block.is_stale = self._with_given(block), False
        start = self._start(block, period, block.settings)
        solution = tune(self._evaluator, period, start, block.locked, _PRECISION, reopen=reopen)
        if solution and not solution.feasible:
            solution = self._with_excuses(block, solution, reopen=reopen) or solution
        if solution and not solution.feasible:  # pressures come first; the replay judges the tanks and pumps
            block.period = block.period.with_limits(lambda limits: (each for each in limits if not each.yields))
            solution = feasible_near(self._evaluator, self._with_given(block), solution.settings, block.locked)
        if solution:
            self._keep(block, solution)
        return solution is not None

    def _rescue(self, block: _Block, peers: Sequence[_Block], *, reopen: bool) -> None:
        """EPANET can cycle on a frozen step with no device at work, as when a pump is on the point of stalling.

        That is no reason to leave the valves open. Tune without the step, or else from the highest settings of the
        other periods. The replay still judges it.
        """
        period = block.period
        solvable = tuple(case for case in period.cases if self._evaluator.undisturbed(case.snapshot, case.fed))
        if len(solvable) == len(period.cases):
            return
        if any(case.seconds for case in solvable):
            block.period = replace(period, cases=solvable)
        elif tuned := [peer.settings for peer in peers if math.isfinite(peer.rank[1])]:
            block.settings = np.max(tuned, axis=0)
        else:
            return
        self._tune(block, reopen=reopen)

    def _with_excuses(self, block: _Block, failed: Solution, *, reopen: bool) -> Solution | None:
        """Tune again, if the limits that cannot be met are all ones with nothing left to lose."""
        cases = tuple(
            replace(case, limits=tuple(limit.excusing(state) for limit in case.limits))
            for case, state in zip(block.period.cases, failed.states)
        )
        if all(new.limits == old.limits for new, old in zip(cases, block.period.cases)):
            return None
        period = replace(self._with_given(block), cases=cases)
        found = tune(self._evaluator, period, failed.settings, block.locked, _PRECISION, reopen=reopen)
        if not (found and found.feasible):
            return None
        block.period = replace(block.period, cases=cases)
        return found

    def add_steps(self, result: Replay, shortfalls: Mapping[int, float]) -> bool:
        """Give each period the worst of these steps of a replay that lies within it. Returns whether any did."""
        run, cases = result.run, self._evaluator.cases
        worst_first = sorted(shortfalls, key=lambda step: -shortfalls[step])
        hours = {step: run.clock[step] // HOUR for step in worst_first if cases.window.holds(run.clock[step])}
        for block in self._blocks:
            step = next((step for step, hour in hours.items() if hour in block.period.hours), None)
            if step is not None:
                self._add(block, cases.of_replay(result, step, self._evaluator.undisturbed))
        return any(block.is_stale for block in self._blocks)

    def add_fires(self, criterion: FireCapacity, lost: Collection[Fire]) -> None:
        """Give each period the first of these fires that lies within it, if its numbers count in a fire."""
        for block in self._blocks:
            own = [fire for fire in lost if criterion.hours[fire.when].hour in block.period.hours]
            for case in self._evaluator.cases.fire_cases(own[:1]).values():
                if FREE in self._given(block, case, {}):
                    self._add(block, case)

    def tighten(self, result: Replay) -> None:  # noqa: ARG002
        """After a replay that failed at no step in particular."""
        for block in self._blocks:
            block.period = block.period.with_limits(lambda limits: (limit.tightened() for limit in limits))
            block.is_stale = True

    def devices(self, given_up: float = 0.0) -> list[Device]:
        """With their numbers filled in, and that share of each valve's pressure drop given up."""
        result = []
        for k, device in enumerate(self._devices):
            ceiling, found = self._evaluator.ceilings[k], self._found(k, given_up)
            if device.window.whole_day and hardly_moves(list(found.values())):
                found = dict.fromkeys(found, max(found.values()))
            rounded = {number: dialled(setting) for number, setting in found.items()}
            reached = (number for number in found if max(found[number], rounded[number]) >= ceiling)
            as_today = dict.fromkeys(reached if self._evaluator.existing[k] else (), IDLE)
            result.append(replace(device, controller=device.controller.with_found({**rounded, **as_today})))
        return result

    def _found(self, device: int, given_up: float = 0.0) -> dict[int, float]:
        controller, found = self._devices[device].controller, dict[int, float]()
        clocks = {clock // HOUR: clock for clock in self._evaluator.cases.window.clocks()}
        for block in (block for block in self._blocks if block.numbers[device] is not None):
            setting = block.settings[device]
            if setting != SHUT:
                setting = min(setting + given_up * block.drops[device], self._evaluator.ceilings[device])
            for number in (controller.free_number(clocks[hour]) for hour in block.period.hours):
                if number is not None:
                    found[number] = max(found.get(number, SHUT), setting)
        return found

    def _add(self, block: _Block, case: LoadCase) -> None:
        block.period, block.is_stale = block.period.with_cases(case), True

    def _keep(self, block: _Block, solution: Solution) -> None:
        """A new PRV that stands open is set just clear of its outlet; an existing one is left as it is."""
        evaluator, block.rank = self._evaluator, solution.rank
        outlets = np.array([state.pressure[evaluator.downstream] for state in solution.states])
        outlet = outlets.max(axis=0)
        when_open = np.where(evaluator.existing, evaluator.ceilings, np.maximum(outlet, 0) + CLEARANCE)
        block.settings = np.where(solution.settings > outlet + CLEARANCE / 2, when_open, solution.settings)
        if not self._may_shut:
            standby = np.maximum(outlets.min(axis=0) - CLEARANCE, CLEARANCE)
            block.settings = np.where(block.settings == SHUT, np.minimum(standby, evaluator.ceilings), block.settings)
        block.drops = np.maximum(np.array([evaluator.drops(state) for state in solution.states]).min(axis=0), 0)

    def _start(self, block: _Block, period: Period, settings: np.ndarray) -> np.ndarray:
        return settings if period.given is None else np.where(block.locked, period.given[0], settings)

    def _with_given(self, block: _Block) -> Period:
        earlier = {k: self._found(k) for k, stage in enumerate(self._stage_of) if 0 <= stage < block.stage}
        given = np.array([self._given(block, case, earlier) for case in block.period.cases])
        return block.period if (given == FREE).all() else replace(block.period, given=given)

    def _given(self, block: _Block, case: LoadCase, earlier: Mapping[int, Mapping[int, float]]) -> list[float]:
        """Each device's setting in a load case, or FREE where the block decides it."""
        result = []
        for k, device in enumerate(self._devices):
            setting, ceiling = device.controller.setting_at(case.clock, fire=case.has_fire), self._evaluator.ceilings[k]
            if setting == FREE and block.numbers[k] is None:
                number = device.controller.number_at(case.clock, fire=case.has_fire)
                setting = ceiling if number is None else earlier.get(k, {}).get(number, ceiling)
            result.append(ceiling if math.isnan(setting) and self._evaluator.existing[k] else setting)
        return result


def _span(controller: Controller, window: Window) -> int:
    """The most hours for which one of its free numbers holds."""
    numbers = [controller.free_number(clock) for clock in window.clocks()]
    return max((numbers.count(number) for number in set(numbers) - {None}), default=0)


def dialled(setting: float) -> float:
    """The nearest that can be dialled. The 5 cm that this may take are half of the rule's slack."""
    return max(round(setting, 1), 0.1) if setting > SHUT else setting

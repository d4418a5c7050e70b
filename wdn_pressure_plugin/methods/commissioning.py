"""The stages in which a design is switched on: first its valves are shut, and then its PRVs and pumps are set.

EPANET replays every stage. One that breaks parts 1 to 3 of the service rule is merged with the next.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..criteria.addresses import AddressPressure
from ..criteria.pressure import ServicePressure
from ..criteria.running import RunsAsWritten
from ..criteria.tanks import TanksRecover
from ..design.construction import valve_elevation
from ..design.device import BOOSTER, DRIVE, Design, Device
from ..design.duty import rounded_up
from ..design.pumps import highest_speed, speeds_of
from ..design.regulation import untraced
from ..design.setting import pressures_among
from ..hydraulics.run import Run
from ..planning.outcome.outcome import Outcome, has_direction
from ..planning.outcome.works import Work, crew_for
from ..planning.outcome.zone_works import is_inlet
from ..planning.replay import Replay, Replayer, replay_of_one_day
from .scheme.water_quality import stirred_between

HOLD_DAYS = 7  # so that a weekend is seen
_MOST_HALVINGS = 3  # of the valves to shut, in search of stages that are gentle enough
_DIALLING = 0.1  # m


@dataclass(frozen=True, eq=False)
class Readings:
    """What to expect on the modelled day. Each range is the least and the most."""

    pressures: dict[int, tuple[float, float]]  # m, by the junction to log
    flows: dict[int, tuple[float, float]]  # L/s, by the link of each PRV, pump and meter
    night_use: float  # L/s: the least that the whole network takes, with its leakage


@dataclass(frozen=True, eq=False)
class Stage:
    design: Design  # all that is at work at its end
    shut: Sequence[Device]  # in this stage, in this order
    lowered: Sequence[Device]  # the PRVs and pumps that it sets, as they are then
    to_flush: Sequence[int]  # links, before it, from the source down
    readings: Readings
    drop: float  # the most m that a junction with demand falls against the stage before
    saving: float  # % of the leakage, so far
    is_valid: bool
    is_merged: bool  # whether it takes in a stage that would not hold by itself


class Flush(NamedTuple):
    number: int  # in the order of its zone's pipes
    link: int
    stage: int  # before which it is flushed


def is_set(device: Device) -> bool:
    """Whether it is given a setting in some stage. Any other that acts is shut."""
    return is_inlet(device) or device.is_pump


class Commissioning:
    """`works` are in their order. `stage_drop` is the most m by which an inlet is lowered at once."""

    def __init__(self, outcome: Outcome, works: Sequence[Work], stage_drop: float, feedback: Feedback) -> None:
        self._outcome = outcome
        self._works = works
        self._stage_drop = stage_drop
        self._feedback = feedback
        rule = outcome.replay.rule
        basic = (RunsAsWritten, ServicePressure, AddressPressure, TanksRecover)
        criteria = tuple(criterion for criterion in rule.criteria if isinstance(criterion, basic))
        self._rule = replace(rule, criteria=criteria, other_days=())
        self._last_run = outcome.before
        self._has_skipped = False
        self.today = self._readings(outcome.before)
        self.stages: list[Stage] = []
        built: list[Device] = []
        for _, phase in groupby(works, key=lambda work: work.phase):
            devices = untraced(Design(tuple(work.device for work in phase))).acting
            self._add_phase(built, devices)
            built += devices

    def file_of(self, stage: Stage) -> bytes:
        return replay_of_one_day(stage.design, self._rule, self._feedback).file.content

    def flushing(self) -> dict[int, list[Flush]]:
        """By the zone whose crew does it."""
        links = self._outcome.network.links
        by_zone: dict[int, list[Flush]] = {}
        for number, stage in enumerate(self.stages, 1):
            for link in stage.to_flush:
                label = int(self._outcome.zones.link_labels[link])
                own = by_zone.setdefault(crew_for(self._outcome, self._works, label, links.start[link]), [])
                own.append(Flush(len(own) + 1, link, number))
        return by_zone

    def _add_phase(self, built: Sequence[Device], devices: Sequence[Device]) -> None:
        """While the valves are shut, a new PRV's or booster's bypass stands open, and all else is as today.

        The boosters start with the first fall, so that their customers are never short.
        """
        inlets = list(filter(is_inlet, devices))
        boosters = [device for device in devices if device.kind == BOOSTER]
        shutting = [device for device in devices if not is_set(device)]
        self._add_shutting(built, shutting, _MOST_HALVINGS, is_last=not (inlets or boosters))
        if not (inlets or boosters):
            return
        spans = [self._span(inlet) for inlet in inlets]
        counts = self._step_counts(inlets, spans)
        for step in range(1, max(counts, default=1)):
            lowered = [
                self._part_way(inlet, span, step / count) if step < count else inlet
                for inlet, span, count in zip(inlets, spans, counts)
            ]
            self._add(self._replayed([*built, *boosters, *lowered, *shutting]))
        self._add(self._replayed([*built, *devices]), is_last=True)

    def _step_counts(self, prvs: Sequence[Device], spans: Sequence[tuple[float, float]]) -> list[int]:
        """Per PRV. Those of one zone fall together, and a zone that has less far to fall is finished sooner."""
        zones = self._outcome.zones.labels[list(map(self._outcome.downstream, prvs))]
        falls = np.array([start - end for start, end in spans])
        return [max(math.ceil(falls[zones == zone].max() / (self._stage_drop - _DIALLING)), 1) for zone in zones]

    def _add_shutting(self, built: Sequence[Device], valves: Sequence[Device], halvings: int, *, is_last: bool) -> None:
        if not valves:
            return
        result = self._replayed([*built, *valves])
        if halvings and len(valves) > 1 and result and self._drop(result.run) > self._stage_drop:
            first = valves[: math.ceil(len(valves) / 2)]
            self._add_shutting(built, first, halvings - 1, is_last=False)
            self._add_shutting([*built, *first], valves[len(first) :], halvings - 1, is_last=is_last)
        else:
            self._add(result, is_last=is_last)

    def _span(self, prv: Device) -> tuple[float, float]:
        """Its highest outlet pressure before it is lowered, and its lowest setting at the end, in m."""
        level = valve_elevation(self._outcome.network, prv.link, prv.node)
        run = self._last_run
        start = float(run.head[run.seconds_in(prv.window) > 0, prv.node].max(initial=level) - level)
        end = min(pressures_among(prv.settings), default=start)
        if prv.controller.is_closed_loop or prv.is_pump:
            links = [device.link for device in self._outcome.replay.design.acting]
            end = float(self._outcome.valve_duty.outlet[: len(self._outcome.after.time), links.index(prv.link)].min())
        return start, min(end, start)

    def _part_way(self, inlet: Device, span: tuple[float, float], share: float) -> Device:
        """With that share of its fall behind it. A pump's head goes as the square of its speed."""
        start, end = span
        floor = start - (start - end) * share
        if inlet.kind == DRIVE:
            replayed = next(work.device for work in self._works if work.device.link == inlet.link)
            today, least = highest_speed(self._outcome.network, inlet.link), min(speeds_of(replayed))
            floor = math.sqrt(today**2 - (today**2 - least**2) * share)
        return replace(inlet, controller=inlet.controller.not_below(float(rounded_up(floor))))

    def _replayed(self, devices: Sequence[Device]) -> Replay | None:
        """None if EPANET halts."""
        try:
            with Replayer(Design(tuple(devices)), self._rule, self._feedback) as replayer:
                return replayer.modelled_day()
        except SimulationError:
            return None

    def _add(self, result: Replay | None, *, is_last: bool = False) -> None:
        """The last stage of a phase is the design itself, and stays whatever its verdict."""
        if result is None or not (is_last or result.verdict.valid):
            self._has_skipped = True
            return
        before = self.stages[-1].design.devices if self.stages else ()
        changed = [device for device in result.design.devices if device not in before]
        lowered = sorted(filter(is_set, changed), key=is_inlet)  # the boosters first
        flushed = {link for stage in self.stages for link in stage.to_flush}
        stirred = stirred_between(self._outcome.before, result.run)
        stage = Stage(
            design=result.design,
            shut=[device for device in changed if device not in lowered],
            lowered=lowered,
            to_flush=self._from_the_source([pipe.link for pipe in stirred if pipe.link not in flushed]),
            readings=self._readings(result.run),
            drop=self._drop(result.run),
            saving=result.reduction(),
            is_valid=result.verdict.valid,
            is_merged=self._has_skipped,
        )
        self.stages.append(stage)
        self._last_run = result.run
        self._has_skipped = False

    def _from_the_source(self, pipes: Sequence[int]) -> list[int]:
        """By falling head, so that each is flushed with water from pipes that are clean already."""
        links = self._outcome.network.links
        head = np.nan_to_num(self._last_run.mean(self._last_run.head))
        return sorted(pipes, key=lambda pipe: -(head[links.start[pipe]] + head[links.end[pipe]]))

    def _drop(self, run: Run) -> float:
        """By the hour's means, since a pump that starts a little later is no loss of pressure."""
        junctions = np.flatnonzero(self._outcome.before.customers)
        before, after = (each.hourly(each.pressure_at(junctions)) for each in (self._last_run, run))
        return float(np.nan_to_num(before - after).max(initial=0))

    def _readings(self, run: Run) -> Readings:
        loggers = dict.fromkeys(work.critical_node for work in self._works if work.critical_node >= 0)
        metered = [work.device.link for work in self._works if has_direction(work.device) or not work.device.acts]
        standing_by = {work.device.link for work in self._works if work.device.stands_by}
        return Readings(
            pressures={node: _range(np.nan_to_num(run.pressure_at(node))) for node in loggers},
            flows={link: _range(np.abs(run.flow[:, link])) for link in metered if link not in standing_by},
            night_use=float((run.supplied.sum(axis=1) + run.leakage.sum(axis=1)).min()),
        )


def _range(values: np.ndarray) -> tuple[float, float]:
    return float(values.min()), float(values.max())

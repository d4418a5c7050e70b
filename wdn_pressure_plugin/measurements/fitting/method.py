"""Calibrating a model: its leakage and demand by the meters, and its hydraulics by the loggers, in turn.

1. The water balance gives leakage and demand, at the model's pressures.
2. Loggers in another unit or on another clock are set aside.
3. Shut valves and misplaced loggers are sought.
4. The balance is struck again, at the better pressures. If the model is still far off, step 3 is repeated.
5. All unknowns are fitted to the whole record, and those that the data do not show go back to the model's values.
6. The balance is struck a last time, and the model is judged on loggers and days that were left out.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...common.feedback import Feedback, Muted
from ...common.language import tr
from ...hydraulics.uncertainty import with_logged_pressures
from ...network.model import RESERVOIR, Network
from ...network.unsettled import with_unsettled
from ..calibration import Calibration, Calibrator, NightUse
from ..cleaning import Sensor
from ..sensors import Placed
from ..series import Series
from . import changes
from .adjustment import Suspect
from .boundaries import head_through_day, logged_heads, mean_head_through_day, with_heads
from .changes import Change
from .diagnosis import Diagnosis
from .faulty_loggers import FaultyLogger, misplaced, plainly_faulty
from .fit import Comparison, LinearFit, Weighing, fitted
from .hydrant_tests import HydrantTest
from .logged_model import LoggedModel
from .pipe_groups import PipeGroups
from .record import Record
from .selection import Validation, root_mean_square, shown
from .switching import as_it_was
from .unknowns import Kind, Unknowns, unknowns_for

_FIRST_NOISE = 0.5  # m, until a fit has shown the loggers' own
_SEARCHED_MOMENTS = 12
_TELLING_MOMENTS = 4  # by which the unknowns are chosen
_STILL_OFF = 0.3  # m by which the usual logger is missed
_HEAD_CHANGED = 0.3  # m by which a logged head must differ from the model's, beyond its logger's height


@dataclass(frozen=True, eq=False)
class Evidence:
    sensors: Sequence[Placed]
    tests: Sequence[HydrantTest]
    night: NightUse
    exponent: float | None
    groups: PipeGroups
    with_mains: bool  # whether a single main may differ from its group


@dataclass(frozen=True, eq=False)
class Hydraulics:
    """What the pressures showed."""

    record: Record
    validation: Validation
    offsets: np.ndarray  # per logger: the m by which it reads high
    test_misses: np.ndarray  # per hydrant test: the m by which the model's drop is too large, before and after
    unknowable: Sequence[str]  # the groups whose roughness the loggers cannot show
    confirmed: Sequence[str]  # those that they show no reason to change


@dataclass(frozen=True, eq=False)
class ModelCalibration:
    water: Calibration  # with the calibrated network
    changes: Sequence[Change]
    hydraulics: Hydraulics | None  # None if no pressure was measured


class ModelCalibrator:
    def __init__(self, network: Network, evidence: Evidence, feedback: Feedback) -> None:
        self._given = network
        self._evidence = evidence
        self._feedback = feedback
        self._heads = logged_heads(network, evidence.sensors, feedback)
        is_reservoir = network.nodes.kind == RESERVOIR
        self._sensors = [s for s in evidence.sensors if s.kind is not Sensor.PRESSURE or not is_reservoir[s.element]]
        self._faulty: list[FaultyLogger] = []
        first = self._calibrator(network, feedback)
        self._before = first.first_run
        self._model = first.with_a_day

    def calibrated(self) -> ModelCalibration:
        feedback = self._feedback
        pressures = [sensor for sensor in self._sensors if sensor.kind is Sensor.PRESSURE]
        if not self._evidence.tests and not any(self._model.nodes.is_junction[each.element] for each in pressures):
            feedback.warn(tr("No pressure at a junction was given, so only leakage and demand were fitted."))
            water = self._calibrator(self._given, feedback).calibrated()
            return ModelCalibration(water, list(changes.of_water(water, self._before)), None)
        with feedback.stage(tr("Balancing the water"), 0, 0.1):
            water = self._balanced(self._with_logged_heads(self._model, {}))
        with feedback.stage(tr("Seeking shut valves and faulty loggers"), 0.1, 0.6):
            diagnosis, misses_before = self._diagnosed(water)
            water = self._balanced_after(diagnosis)
            if diagnosis.places and diagnosis.weighing.logger_noise > _STILL_OFF:
                diagnosis = self._diagnosed_again(water, diagnosis)
                water = self._balanced_after(diagnosis)
        with (
            feedback.stage(tr("Fitting roughness and settings"), 0.6, 0.85),
            self._logged_model(water, diagnosis.comparison.record) as model,
        ):
            linear, weighing = self._fitted(model, diagnosis)
        with feedback.stage(tr("Judging the fit on data that were left out"), 0.85, 1):
            hydraulics = self._judged(linear.comparison, weighing, misses_before)
            return self._finished(linear, diagnosis, hydraulics)

    def _calibrator(self, network: Network, feedback: Feedback) -> Calibrator:
        faulty = {each.logger.name for each in self._faulty}
        sensors = [each for each in self._sensors if each.kind is not Sensor.PRESSURE or each.name not in faulty]
        return Calibrator(network, sensors, self._evidence.night, self._evidence.exponent, feedback)

    def _balanced(self, network: Network) -> Calibration:
        return self._calibrator(network, Muted(self._feedback)).calibrated()

    def _balanced_after(self, diagnosis: Diagnosis) -> Calibration:
        adjustment = diagnosis.comparison.adjustment
        return self._balanced(self._with_logged_heads(adjustment.applied_to(self._model), adjustment.heads))

    def _changed_heads(self, offsets: Mapping[int, float]) -> dict[int, np.ndarray]:
        """By reservoir, through the day."""
        changed = {}
        for reservoir, logged in self._heads.items():
            head = mean_head_through_day(self._model, logged) + offsets.get(reservoir, 0.0)
            if root_mean_square(head - head_through_day(self._model, reservoir)) > _HEAD_CHANGED:
                changed[reservoir] = head
        return changed

    def _with_logged_heads(self, network: Network, offsets: Mapping[int, float]) -> Network:
        return with_heads(network, self._changed_heads(offsets))

    def _logged_model(self, water: Calibration, record: Record) -> LoggedModel:
        """With the balance's leakage and demand, and the user's own pipes and valves."""
        run = replace(water.run, network=replace(water.run.network, links=self._model.links))
        areas = np.array([area.nodes for area in water.areas])
        is_unmetered = ~areas.any(axis=0)
        if self._model.nodes.base_demand[is_unmetered].any():
            areas = np.vstack([areas, is_unmetered])
        logged: dict[int, Series] = dict(self._heads)
        for sensor in self._sensors:
            if sensor.kind is Sensor.PRESSURE and sensor.element in self._model.nodes.tanks:
                logged[sensor.element] = sensor.series
        return LoggedModel(run, record, areas, logged, self._feedback)

    def _unknowns(self, model: LoggedModel, suspects: tuple[Suspect, ...]) -> Unknowns:
        moments = model.sample(_TELLING_MOMENTS).tolist()
        return unknowns_for(model, self._evidence.groups, suspects, moments, with_mains=self._evidence.with_mains)

    def _diagnosed(self, water: Calibration) -> tuple[Diagnosis, np.ndarray]:
        """Also gives the misses of the model before its hydraulics are fitted."""
        record = Record.of(self._model, water.sensors, self._evidence.tests, water.days_as_modelled)
        with self._logged_model(water, record) as model:
            weighing = Weighing.first(record, _FIRST_NOISE)
            unknowns = self._unknowns(model, ())
            before = as_it_was(Comparison.of(unknowns, np.zeros(len(unknowns)), record.moments), weighing)
            for column, faulty in plainly_faulty(before):
                self._faulty.append(faulty)
                weighing = weighing.without(column)
            diagnosis = Diagnosis(partial(self._unknowns, model), model.sample(_SEARCHED_MOMENTS), weighing)
            diagnosis.search(self._feedback.progress)
            self._faulty += [misplaced(diagnosis.comparison, column) for column in diagnosis.blamed]
        return diagnosis, before.misses

    def _diagnosed_again(self, water: Calibration, first: Diagnosis) -> Diagnosis:
        """A shut main spoils the first balance, which can hide a second."""
        with self._logged_model(water, first.comparison.record) as model:
            suspects = first.comparison.unknowns.suspects
            diagnosis = Diagnosis(partial(self._unknowns, model), first.comparison.moments, first.weighing, suspects)
            diagnosis.search(self._feedback.progress)
            self._faulty += [misplaced(diagnosis.comparison, column) for column in diagnosis.blamed]
        return diagnosis

    def _fitted(self, model: LoggedModel, diagnosis: Diagnosis) -> tuple[LinearFit, Weighing]:
        """With only the unknowns that the data show. The slopes are those of all, for the ranges."""
        roughly = diagnosis.comparison
        unknowns = replace(roughly.unknowns, model=model)
        weighing = diagnosis.weighing
        comparison = as_it_was(Comparison.of(unknowns, roughly.values, model.record.moments), weighing)
        weighing = weighing.learnt_from(comparison)
        comparison = fitted(comparison, weighing)
        weighing = weighing.learnt_from(comparison)
        is_shown, values = shown(LinearFit(comparison, weighing))
        comparison = fitted(Comparison.of(unknowns, values, comparison.moments), weighing, is_shown)
        return LinearFit(comparison, weighing), weighing

    def _judged(self, comparison: Comparison, weighing: Weighing, misses_before: np.ndarray) -> Hydraulics:
        record = comparison.record
        unknowns = comparison.unknowns
        groups = self._evidence.groups
        offsets = (unknowns.offset_matrix @ comparison.values)[: len(record.loggers)]
        gauges = slice(len(record.loggers), record.pressure_count)
        at_tests = np.nan_to_num([misses[record.is_test, gauges] for misses in (misses_before, comparison.misses)])
        test_misses = (at_tests[:, 0::2] - at_tests[:, 1::2]).sum(axis=1).T
        knowable = {unknown.element for unknown in unknowns.each if unknown.kind is Kind.GROUP}
        changed = set(groups.group[np.array(comparison.adjustment.roughness) != 1].tolist())
        return Hydraulics(
            record,
            Validation.of(misses_before, comparison, weighing),
            offsets,
            test_misses,
            unknowable=[name for number, name in enumerate(groups.names) if number not in knowable],
            confirmed=[groups.names[number] for number in sorted(knowable - changed)],
        )

    def _finished(self, linear: LinearFit, diagnosis: Diagnosis, hydraulics: Hydraulics) -> ModelCalibration:
        feedback = self._feedback
        adjustment = linear.comparison.adjustment
        network = self._with_logged_heads(adjustment.applied_to(self._model), adjustment.heads)
        water = self._calibrator(network, feedback).calibrated()
        visits = changes.visits(network, diagnosis.places, self._faulty)
        for visit in visits:
            if visit.kind != changes.NEIGHBOUR:
                feedback.warn(tr("Place to visit: {0}", visit.remark))
        found = [
            *visits,
            *changes.of_roughness(linear, self._evidence.groups, network),
            *changes.of_valves_and_heads(linear, self._changed_heads(adjustment.heads), self._model),
            *changes.of_water(water, self._before),
        ]
        network = with_unsettled(water.network, diagnosis.places)
        network = with_logged_pressures(network, _precisions(hydraulics))
        return ModelCalibration(replace(water, network=network), found, hydraulics)


def _precisions(hydraulics: Hydraulics) -> dict[int, float]:
    """By each logger's node: the m by which the calibrated model still misses it, its height included."""
    precisions = {}
    for logger, misses, offset in zip(hydraulics.record.loggers, hydraulics.validation.fitted.T, hydraulics.offsets):
        if np.isfinite(misses).any():
            precisions[logger.element] = root_mean_square(misses - offset)
    return precisions

"""Calibrating a model: its leakage and demand by the meters, and its hydraulics by the loggers, in turn.

1. The water balance gives leakage and demand, at the model's pressures.
2. Hydrant tests and loggers that cannot be believed, as in another unit or on another clock, are set aside.
3. Shut valves and misplaced loggers are sought.
4. The balance is struck again, at the better pressures. If a valve is suspected, step 3 is repeated.
5. All unknowns are fitted to the whole record, and those that do not help to predict go back to the model's values.
6. The balance is struck a last time. Steps 3 and 5 are repeated without some loggers, to judge the model at those.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from ...common.feedback import Feedback, Muted
from ...common.language import tr
from ...hydraulics.uncertainty import with_logged_pressures
from ...network.model import RESERVOIR, Network
from ...network.routes import in_loops
from ...network.unsettled import Unsettled, ValveState, with_unsettled
from ..calibration import Calibration, Calibrator, NightUse, with_its_note
from ..cleaning import Sensor
from ..sensors import Placed
from ..series import Series
from . import changes, faulty_tests
from .adjustment import Adjustment, Suspect
from .boundaries import head_through_day, logged_heads, mean_head_through_day, with_heads, with_heads_raised
from .changes import Change
from .diagnosis import Diagnosis
from .faulty_loggers import FaultyLogger, misplaced, plainly_faulty
from .fit import Comparison, LinearFit, Weighing, fitted, root_mean_square
from .hydrant_tests import HydrantTest
from .logged_model import LoggedModel
from .pipe_groups import PipeGroups
from .possible_roughness import PossibleRoughness
from .record import Record
from .selection import chosen_fit
from .switching import as_it_was
from .unknowns import Kind, Unknowns, unknowns_for
from .validation import Validation

_FIRST_NOISE = 0.5  # m, until a fit has shown the loggers' own
_SEARCHED_MOMENTS, _SEARCHED_TESTS = 10, 8
_TRIAL_MOMENTS = 6  # in a search without some loggers, of which there are several
_REFIT_MOMENTS = 32  # for the fit that follows it
_TELLING_MOMENTS = 3  # by which the unknowns are chosen
_HARM = 2.0  # times by which suspected valves may worsen the miss of the worst sensor
_HEAD_CHANGED = 0.1  # m by which a logged head must differ from the model's, beyond its logger's height


@dataclass(frozen=True, eq=False)
class Evidence:
    sensors: Sequence[Placed]
    tests: Sequence[HydrantTest]
    night: NightUse
    exponent: float | None
    groups: PipeGroups
    possible: PossibleRoughness
    with_scatter: bool  # whether a single main or a neighbourhood may differ from its group


@dataclass(frozen=True, eq=False)
class Hydraulics:
    """What the pressures showed."""

    record: Record
    validation: Validation
    offsets: np.ndarray  # per logger: the m by which it reads high
    test_misses: np.ndarray  # before and after, by tests, by 2: the m by which static and drop are modelled too large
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
        self._tests = evidence.tests
        self._faulty_tests: dict[int, str] = {}  # by position: why it is left out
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
            water = self._balanced(self._with_heads(self._model, {}))
            if self._tests:
                self._tests, self._faulty_tests = faulty_tests.checked(
                    self._tests, partial(self._expected, water), feedback
                )
        with feedback.stage(tr("Seeking shut valves and faulty loggers"), 0.1, 0.45):
            with feedback.stage("", 0, 0.5):
                diagnosis, first = self._diagnosed(water)
            unfitted, water = water, self._balanced_after(diagnosis)
            places: list[Unsettled] = []
            if diagnosis.suspects:
                do_harm = _misfit(water) > _HARM * max(_misfit(unfitted), 1)
                diagnosis, places = self._diagnosed_again(unfitted if do_harm else water, diagnosis, do_harm=do_harm)
                water = self._balanced_after(diagnosis)
        with self._logged_model(water, first.record) as model:
            with feedback.stage(tr("Fitting roughness and settings"), 0.45, 0.6):
                linear = self._fitted(model, diagnosis)
                adjustment = linear.comparison.adjustment
                water = self._calibrator(self._adjusted(adjustment), feedback).calibrated()
            with feedback.stage(tr("Judging the fit on data that were left out"), 0.6, 1):
                refitted = partial(self._refitted, model, linear.weighing)
                validation = Validation.of(linear, first, (self._before, water.run), refitted, feedback.progress)
        return self._finished(water, linear, places, self._hydraulics(linear, first, validation))

    def _calibrator(self, network: Network, feedback: Feedback) -> Calibrator:
        faulty = {each.logger.name for each in self._faulty}
        sensors = [each for each in self._sensors if each.kind is not Sensor.PRESSURE or each.name not in faulty]
        return Calibrator(network, sensors, self._evidence.night, self._evidence.exponent, feedback)

    def _balanced(self, network: Network) -> Calibration:
        return self._calibrator(network, Muted(self._feedback)).calibrated()

    def _balanced_after(self, diagnosis: Diagnosis) -> Calibration:
        """A head that is not logged stays the model's, since the next fit counts from that."""
        adjustment = diagnosis.comparison.adjustment
        heads = {reservoir: rise for reservoir, rise in adjustment.heads.items() if reservoir in self._heads}
        return self._balanced(self._adjusted(replace(adjustment, heads=heads)))

    def _adjusted(self, adjustment: Adjustment) -> Network:
        return self._with_heads(adjustment.applied_to(self._model), adjustment.heads)

    def _changed_heads(self, offsets: Mapping[int, float]) -> dict[int, np.ndarray]:
        """By reservoir, through the day."""
        changed = {}
        for reservoir in sorted({*self._heads, *offsets}):
            modelled = head_through_day(self._model, reservoir)
            logged = self._heads.get(reservoir)
            head = (mean_head_through_day(self._model, logged) if logged else modelled) + offsets.get(reservoir, 0.0)
            if root_mean_square(head - modelled) > _HEAD_CHANGED:
                changed[reservoir] = head
        return changed

    def _with_heads(self, network: Network, offsets: Mapping[int, float]) -> Network:
        changed = self._changed_heads(offsets)
        network = with_heads(network, {node: head for node, head in changed.items() if node in self._heads})
        return with_heads_raised(network, {node: offsets[node] for node in changed if node not in self._heads})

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

    def _unknowns(self, model: LoggedModel, suspects: tuple[Suspect, ...], tests: int = _SEARCHED_TESTS) -> Unknowns:
        moments = model.sample(_TELLING_MOMENTS, tests, self._faulty_tests).tolist()
        return unknowns_for(model, self._evidence.groups, self._evidence.possible, suspects, moments)

    def _expected(self, water: Calibration, tests: Sequence[HydrantTest]) -> faulty_tests.Expected:
        record = Record.of(self._model, water.sensors, tests, water.days_as_modelled)
        with self._logged_model(water, record) as model:
            return faulty_tests.Expected.of(self._unknowns(model, ()), model.sample(_TELLING_MOMENTS, 0))

    def _diagnosis(
        self, model: LoggedModel, weighing: Weighing, suspects: tuple[Suspect, ...] = (), *, is_trial: bool = False
    ) -> Diagnosis:
        count = _TRIAL_MOMENTS if is_trial else _SEARCHED_MOMENTS
        moments = model.sample(count, _SEARCHED_TESTS, self._faulty_tests)
        unknowns_with = lru_cache(maxsize=None)(partial(self._unknowns, model))
        diagnosis = Diagnosis(unknowns_with, moments, weighing, suspects, is_trial=is_trial)
        diagnosis.search(Muted(self._feedback).progress if is_trial else self._feedback.progress)
        return diagnosis

    def _diagnosed(self, water: Calibration) -> tuple[Diagnosis, Comparison]:
        """Also gives the whole record against the model, before its hydraulics are fitted."""
        record = Record.of(self._model, water.sensors, self._tests, water.days_as_modelled)
        with self._logged_model(water, record) as model:
            faulty_moments = np.flatnonzero(record.is_test)[list(self._faulty_tests)]
            weighing = Weighing.first(record, _FIRST_NOISE).without(slice(None), faulty_moments)
            unknowns = self._unknowns(model, ())
            first = Comparison.of(unknowns, np.zeros(len(unknowns)), record.moments)
            weighing = weighing.with_demand_doubt(first)
            first = as_it_was(first, weighing)
            for column, faulty in plainly_faulty(first):
                self._faulty.append(faulty)
                weighing = weighing.without(column)
            diagnosis = self._diagnosis(model, weighing)
            if causes := faulty_tests.contradicted(LinearFit(first, weighing), diagnosis.linear):
                self._faulty_tests = {**causes, **self._faulty_tests}
                moments = np.flatnonzero(record.is_test)[list(causes)]
                diagnosis = self._diagnosis(model, weighing.without(slice(None), moments))
            self._blame(diagnosis)
            return diagnosis, first

    def _blame(self, diagnosis: Diagnosis) -> None:
        self._faulty += [misplaced(diagnosis.comparison, column) for column in diagnosis.blamed]

    def _diagnosed_again(
        self, water: Calibration, first: Diagnosis, *, do_harm: bool
    ) -> tuple[Diagnosis, list[Unsettled]]:
        """A shut main spoils the first balance, which can hide a second, or point to the wrong link.

        Suspects `do_harm` if they fit single moments and spoil the model's own run, as by emptying a tank.
        """
        roughly = first.comparison
        with self._logged_model(water, roughly.record) as model:
            whole = Comparison.of(replace(roughly.unknowns, model=model), roughly.values, model.record.moments)
            weighing = first.weighing.with_demand_doubt(whole)
            as_it_was(whole, weighing)
            diagnosis = self._diagnosis(model, weighing, first.suspects)
            self._blame(diagnosis)
            places = diagnosis.located(model.sample(len(model.record.time), _SEARCHED_TESTS, self._faulty_tests))
            if do_harm:
                diagnosis.drop_all()
            diagnosis.drop_unproven()
        return diagnosis, places

    def _from_diagnosis(self, model: LoggedModel, diagnosis: Diagnosis, moments: np.ndarray) -> Comparison:
        """Its fit at more moments. Tests that it did not see may show more unknowns, and then it starts anew."""
        roughly = diagnosis.comparison
        sites = len(set(model.record.test_sites.tolist()))
        if sites <= _SEARCHED_TESTS:
            return Comparison.of(replace(roughly.unknowns, model=model), roughly.values, moments)
        unknowns = self._unknowns(model, roughly.unknowns.suspects, sites)
        return Comparison.of(unknowns, np.zeros(len(unknowns)), moments)

    def _fitted(self, model: LoggedModel, diagnosis: Diagnosis) -> LinearFit:
        comparison = self._from_diagnosis(model, diagnosis, model.record.moments)
        weighing = diagnosis.weighing.with_demand_doubt(comparison)
        comparison = as_it_was(comparison, weighing)
        weighing = weighing.learnt_from(comparison)
        comparison = fitted(comparison, weighing).comparison
        weighing = weighing.learnt_from(comparison).with_systematic(comparison)
        return chosen_fit(comparison, weighing, with_scatter=self._evidence.with_scatter)

    def _refitted(self, model: LoggedModel, learnt: Weighing, columns: np.ndarray) -> Adjustment:
        """What would have been written without these loggers. Nothing is kept of the valves or the roughness."""
        first = replace(learnt, logger_noise=_FIRST_NOISE, meter_factors=1.0, scatter=1.0).without(columns)
        diagnosis = self._diagnosis(model, first, is_trial=True)
        diagnosis.drop_unproven()
        start = self._from_diagnosis(
            model, diagnosis, model.sample(_REFIT_MOMENTS, len(self._tests), self._faulty_tests)
        )
        weighing = diagnosis.weighing.learnt_from(start)
        comparison = fitted(start, weighing).comparison
        return chosen_fit(comparison, weighing, with_scatter=self._evidence.with_scatter).comparison.adjustment

    def _hydraulics(self, linear: LinearFit, first: Comparison, validation: Validation) -> Hydraulics:
        comparison = linear.comparison
        record = comparison.record
        unknowns = comparison.unknowns
        groups = self._evidence.groups
        knowable = {unknown.element for unknown in unknowns.each if unknown.kind is Kind.GROUP}
        changed = set(groups.group[np.array(comparison.adjustment.roughness) != 1].tolist())
        test_misses = [each.misses[record.is_test, record.test_columns] for each in (first, comparison)]
        return Hydraulics(
            record,
            validation,
            offsets=(unknowns.offset_matrix @ comparison.values)[: len(record.loggers)],
            test_misses=np.reshape(test_misses, (2, len(record.tests), 2)),
            unknowable=[name for number, name in enumerate(groups.names) if number not in knowable],
            confirmed=[groups.names[number] for number in sorted(knowable - changed)],
        )

    def _finished(
        self, water: Calibration, linear: LinearFit, places: Sequence[Unsettled], hydraulics: Hydraulics
    ) -> ModelCalibration:
        adjustment = linear.comparison.adjustment
        causes = {**faulty_tests.missed(self._tests, hydraulics.test_misses[1]), **self._faulty_tests}
        in_doubt = [(self._tests[position], cause) for position, cause in sorted(causes.items())]
        written = {suspect.link for suspect in adjustment.suspects}
        visits = changes.visits(water.network, places, written, self._faulty, in_doubt)
        for visit in visits:
            if visit.kind != changes.NEIGHBOUR:
                self._feedback.warn(tr("Place to visit: {0}", visit.remark))
        of_all = LinearFit(linear.comparison, linear.weighing)  # what was held at zero is in doubt too
        found = [
            *visits,
            *changes.of_roughness(of_all, self._evidence.groups),
            *changes.of_valves_and_heads(of_all, self._changed_heads(adjustment.heads), self._model),
            *changes.of_water(water, self._before),
        ]
        validation = hydraulics.validation
        errors = {}
        for logger, misses in zip(hydraulics.record.loggers, validation.fitted.T):
            if np.isfinite(misses).any():
                errors[logger.element] = root_mean_square(misses)
        network = with_unsettled(water.network, [_as_case(water.network, place, written) for place in places])
        network = with_logged_pressures(network, errors, root_mean_square(validation.logger_left_out))
        water = with_its_note(replace(water, network=network, missed_tests=len(causes)))
        return ModelCalibration(water, found, hydraulics)


def _misfit(water: Calibration) -> float:
    """That of the worst sensor's mean day, in multiples of its limit."""
    return max((fit.error / fit.tolerance for fit in water.fits), default=0)


def _as_case(network: Network, place: Unsettled, written: set[int]) -> Unsettled:
    """A throttle that the model does without has no known loss. So a scheme must hold with it shut, where it can be."""
    if place.state is ValveState.THROTTLED and place.link not in written and in_loops(network)[place.link]:
        return place._replace(state=ValveState.SHUT)
    return place

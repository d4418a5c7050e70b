"""Starting from logged flows and pressures."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from datetime import date
from typing import Any

from ..common import defaults
from ..common.clock import DAY, Window
from ..common.display import currency_name
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import check_choice, listing
from ..criteria.operation.options import check_range
from ..economics.appraisal import Economics
from ..economics.cost_model import named_currency
from ..formats.run_folder import RunFolder
from ..formats.table import Table
from ..hydraulics.calibration import LeakageLaw, node_zones
from ..hydraulics.checks import require_solvable
from ..measurements.calibration import NightUse
from ..measurements.change import change_days, compared
from ..measurements.dates import day_of
from ..measurements.example import Measurements, made_up_measurements
from ..measurements.findings import Spending, ZoneFindings
from ..measurements.fitting.hydrant_tests import read_hydrant_tests
from ..measurements.fitting.method import Evidence, ModelCalibrator
from ..measurements.fitting.pipe_groups import given_groups, usual_groups
from ..measurements.fitting.possible_roughness import PossibleRoughness
from ..measurements.grids import Grid, grid_of_file, grid_of_values
from ..measurements.night_flows import day_profiles, warn_of_assumptions, zone_records
from ..measurements.promises import SchemePromises
from ..measurements.reading import read_series
from ..measurements.sensors import placed_loggers, placed_meters
from ..measurements.series import Series
from ..measurements.table_sensors import FLOWS, PRESSURES
from ..measurements.zone_facts import ZoneFacts, find_name, read_zone_facts
from ..network.model import Network
from ..results.calibrated_model import CalibratedModel
from ..results.night_flows import NightFlows
from .arguments import features, given_prices
from .arguments_help import documented


@documented
def night_flows(
    flows: Any,
    pressures: Any = None,
    *,
    zone_facts: Any = None,
    night_start: float = defaults.NIGHT_START,
    night_end: float = defaults.NIGHT_END,
    change_date: date | str | None = None,
    exponent: float = defaults.LEAKAGE_EXPONENT,
    days_zone: str = "",
    scheme: str | os.PathLike[str] | None = None,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    budget: float | None = None,
    economics: Economics | None = None,
    price_list: Any = None,
    currency: str = "",
    date_order: str = "",
    flow_unit: str = "",
    pressure_unit: str = "",
    feedback: Feedback | None = None,
) -> NightFlows:
    """Each zone's leakage, from its least flow at night. It needs no model.

    flows: each zone's net inflow, as a CSV or .xlsx file, a DataFrame or dicts: a column for each zone, or rows of a
        name, a time and a value.
    pressures: each zone's average pressure, in the same forms and under the same names.
    change_date: the first day after a change, such as '2024-03-31', to measure what it saved. A zone's own
        `change_date` in the zone facts wins. Zones with none serve as controls for the season.
    scheme: the folder of a design run, to set what it promised against what was measured since the change.
    service_pressure: in m. With each zone's critical pressure, it gives an estimate of what a PRV would save.
    budget: in the currency of the prices. It marks the zones whose PRVs it would pay for, in the order of their value.
    exponent: N1, for the night-day factor.
    days_zone: the one zone whose demand makes the result's `days`. By default, all together.
    """
    feedback = feedback or Feedback()
    night = _night(night_start, night_end)
    LeakageLaw(exponent=exponent)
    change_day = day_of(change_date, "CHANGE_DATE") if change_date else None
    facts = {} if zone_facts is None else read_zone_facts(features(zone_facts, "", feedback), feedback)
    check_range("service_pressure", service_pressure, 0, 1000, "m")
    check_range("budget", budget or 0, 0, math.inf, currency_name(currency))
    economics = economics or Economics()
    listed = given_prices(price_list, feedback)
    spending = Spending(service_pressure, economics, listed, named_currency(currency, economics, listed), budget)
    folder = None if scheme is None else RunFolder.at(scheme)
    with feedback.stage(tr("Reading the measurements"), 0, 0.7):
        meters, loggers = _read(flows, pressures, date_order, (flow_unit, pressure_unit), feedback)
    promised = SchemePromises(folder, loggers, facts) if folder else None
    with feedback.stage(tr("Finding each night's least flow"), 0.7, 1):
        records = zone_records(
            meters, loggers, facts, night, exponent, feedback, promised.logger_names if promised else ()
        )
        warn_of_assumptions(records, feedback)
        changes = compared(records, change_days(records, change_day), feedback)
        if promised and not changes:
            raise InputError(tr("SCHEME needs the date on which it was switched on: give CHANGE_DATE."))
        promises = promised.checked(list(changes.values()), feedback) if promised else []
        chosen = [each for each in records if not days_zone or find_name(days_zone, [each.name])]
        if not chosen:
            raise InputError(
                tr("There is no zone {0}. The zones are {1}.", days_zone, listing(r.name for r in records))
            )
        profiles = day_profiles([each for each in chosen if math.isfinite(each.night_flow)] or chosen)
    findings = ZoneFindings.ranked(records, changes, promises, spending)
    if (unknown := [each.name for each in records if each not in findings.prospects]) and (
        findings.prospects or budget
    ):
        feedback.warn(
            tr(
                "No PRV was estimated for {0}. That needs the average pressure, and 'critical_pressure' or "
                "'critical_logger' in the zone facts.",
                listing(unknown),
            )
        )
    return NightFlows(feedback, findings, profiles)


@documented
def calibrate_model(
    network: Network,
    flows: Any,
    pressures: Any = None,
    loggers: Any = None,
    *,
    hydrant_tests: Any = None,
    group_field: str | Mapping[str, object] | None = None,
    materials: Mapping[str, str] | None = None,
    zone_facts: Any = None,
    night_use: float | None = None,
    night_start: float = defaults.NIGHT_START,
    night_end: float = defaults.NIGHT_END,
    exponent: float | None = None,
    date_order: str = "",
    flow_unit: str = "",
    pressure_unit: str = "",
    feedback: Feedback | None = None,
) -> CalibratedModel:
    """Fit leakage, demand, roughness and valves to meters and loggers. The fitted model is the result's `network`.

    flows: as for `night_flows`. Each is named as its link, or as the zone whose net inflow it is.
    pressures: logged pressures, tank levels and reservoir heads, in the same forms. With none, and no hydrant test,
        only leakage and demand are fitted.
    loggers: where those are, unless named as their nodes: points, or rows with a `node`. Each has a `name`, and may
        have an `elevation` in m.
    night_use: the L/s that all customers draw at night, for the zones whose facts do not give it.
    exponent: N1, if it is not to be fitted.
    hydrant_tests: points, or rows with a `node`. Each has a `time`, a `flow` in L/s, and the `static` and the
        `residual` pressure in m. A `gauge` names the junction at which those were read, if it is another.
    group_field: the pipes that share one change of roughness: by the links' 'tag', 'zone', 'diameter' or 'roughness',
        or a group's name for each link id. By default, by material, bore and today's roughness.
    materials: each link's material and age, by its id, for those default groups and for the roughness that it can
        have. By default, the links' tags.
    """
    feedback = feedback or Feedback()
    night = _night_use(network, _night(night_start, night_end), night_use, zone_facts, feedback)
    groups = given_groups(network, group_field, feedback) if group_field else usual_groups(network, materials or {})
    with feedback.stage(tr("Reading the measurements"), 0, 0.1):
        places = [] if loggers is None else features(loggers, network.crs, feedback)
        meters, logged = _read(flows, pressures, date_order, (flow_unit, pressure_unit), feedback)
        sensors = [*placed_meters(network, meters, feedback), *placed_loggers(network, logged, places, feedback)]
        rows = [] if hydrant_tests is None else features(hydrant_tests, network.crs, feedback)
        tests = read_hydrant_tests(network, rows, date_order, feedback)
    with feedback.stage("", 0.1, 1):
        possible = PossibleRoughness.of(network, materials or {})
        evidence = Evidence(sensors, tests, night, exponent, groups, possible, with_scatter=not group_field)
        found = ModelCalibrator(network, evidence, feedback).calibrated()
    return CalibratedModel(feedback, found)


def _night_use(
    network: Network, window: Window, night_use: float | None, zone_facts: Any, feedback: Feedback
) -> NightUse:
    require_solvable(network)
    if night_use is not None and not 0 <= night_use < math.inf:
        raise InputError(tr("'{0}' must be zero or more, not {1:g}.", "night_use", night_use))
    facts = {} if zone_facts is None else read_zone_facts(features(zone_facts, "", feedback), feedback)
    return NightUse(window, _night_uses(network, facts, feedback), night_use)


@documented
def example_measurements(
    network: Network, *, seed: int = defaults.SEED, feedback: Feedback | None = None
) -> Measurements:
    """Two weeks of made-up logger data for a network with named zones, such as `example_network` gives."""
    return made_up_measurements(network, seed, feedback or Feedback())


def _night(start: float, end: float) -> Window:
    window = Window(start, end)
    if window.seconds > DAY // 2:
        raise InputError(tr("The night from {0:g} to {1:g} must last between one hour and twelve.", start, end))
    return window


def _night_uses(network: Network, facts: Mapping[str, ZoneFacts], feedback: Feedback) -> dict[str, float]:
    zones = set(node_zones(network))
    found = {name: find_name(name, zones) for name in facts}
    if unknown := [name for name, zone in found.items() if zone is None]:
        feedback.warn(tr("The zone facts name zones that the model does not have: {0}.", listing(unknown)))
    uses = {zone: facts[name].estimated_night_use for name, zone in found.items()}
    return {zone: use for zone, use in uses.items() if zone is not None and use is not None}


def _read(
    flows: Any, pressures: Any, date_order: str, units: tuple[str, str], feedback: Feedback
) -> tuple[list[Series], list[Series]]:
    check_choice("date_order", date_order, defaults.DATE_ORDERS)
    with feedback.stage("", 0, 0.7):
        meters = read_series(_grid(flows, feedback), FLOWS, feedback, date_order=date_order, unit=units[0])
    if pressures is None:
        return meters, []
    with feedback.stage("", 0.7, 1):
        return meters, read_series(
            _grid(pressures, feedback), PRESSURES, feedback, date_order=date_order, unit=units[1]
        )


def _grid(table: Any, feedback: Feedback) -> Grid:
    """The toolbox passes its own ready made."""
    if isinstance(table, Grid):
        return table
    if isinstance(table, (str, os.PathLike)):
        return grid_of_file(table, feedback)
    if hasattr(table, "itertuples"):  # a DataFrame, whose index may hold the times
        frame = table if table.index.dtype.kind == "i" else table.rename_axis(table.index.name or "time").reset_index()
        return grid_of_values(list(frame.columns), frame.itertuples(index=False), frame.size)
    rows = list(table.rows() if isinstance(table, Table) else table)
    names = list(dict.fromkeys(name for row in rows for name in row))
    return grid_of_values(names, ([row.get(name) for name in names] for row in rows), len(rows) * len(names))

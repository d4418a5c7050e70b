"""The planning core takes a new controller or criterion with no change to the search."""

from dataclasses import dataclass

import numpy as np
import pytest

from exhaustive import plain_study
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import HOUR, Window
from wdn_pressure_plugin.criteria.criterion import Criterion
from wdn_pressure_plugin.criteria.limits import PressureFloor
from wdn_pressure_plugin.criteria.verdict import Margins
from wdn_pressure_plugin.design.controller import Controller, Fixed, hourly_to_find
from wdn_pressure_plugin.design.layout import REGULATES, Valve
from wdn_pressure_plugin.design.setting import FREE
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.layouts.archive import Archive
from wdn_pressure_plugin.planning.settings.repair import Repairer

PEAKY = "[PATTERNS]\n1 " + " ".join(["1"] * 8 + ["12"] * 4 + ["1"] * 12)
MODEL = chain(middle="[PIPES]\nP2 A B 2000 125 100", more=PEAKY)


def confirmed(study, controllers, **roles):
    links, archive = study.network.links, Archive(Repairer(LoadCases(study, Window())), controllers)
    valves = (Valve(links.index[name], int(links.end[links.index[name]]), True, role) for name, role in roles.items())
    return archive.confirm([frozenset(valves)])[0]


@dataclass(frozen=True)
class MorningAndRest(Controller):
    def number_at(self, clock, *, fire=False):
        return int(6 * HOUR <= clock < 13 * HOUR)


def test_a_new_controller_takes_one_class(read):
    study = plain_study(read(MODEL), 15)
    hourly, own = (
        confirmed(study, {REGULATES: controller}, P1=REGULATES).design.devices[0].settings
        for controller in (hourly_to_find(Window()), MorningAndRest((FREE, FREE)))
    )
    assert hourly[9] > hourly[3] + 10
    assert own == pytest.approx([hourly[3]] * 6 + [hourly[9]] * 7 + [hourly[3]] * 11, abs=0.03)


def test_a_fixed_valve_and_an_hourly_one_are_tuned_together(read):
    controllers = {REGULATES: Fixed((FREE,)), "hourly": hourly_to_find(Window())}
    fixed, hourly = confirmed(plain_study(read(MODEL), 15), controllers, P1=REGULATES, P2="hourly").design.devices
    assert (len(set(fixed.settings)), fixed.settings[0] > 25) == (1, True)
    assert hourly.settings[3] == pytest.approx(15, abs=0.03)


class HospitalAtB(Criterion):
    floor = np.array([-np.inf, 33, -np.inf])

    def judge(self, trial):
        spare = trial.run.pressure[:, :3] - self.floor
        return [Margins("hospital", "", "", spare.min(axis=0), 0.1, np.arange(3), spare.argmin(axis=0))]

    def limit(self, frozen):
        return PressureFloor(self.floor)


def test_a_new_criterion_steers_the_linear_program_and_the_replay(read):
    study = plain_study(read(chain()), 15)
    study.rule.criteria.append(HospitalAtB())
    row = confirmed(study, {REGULATES: Fixed((FREE,))}, P1=REGULATES)
    assert row.design.devices[0].settings[0] == pytest.approx(23, abs=0.03)
    assert confirmed(study, {REGULATES: Fixed((20.0,))}, P1=REGULATES) is None


def test_equal_hours_are_one_period(read):
    periods = LoadCases(plain_study(read(MODEL), 15), Window()).periods([hourly_to_find(Window())])
    assert [(period.hours[0], period.seconds / HOUR, len(period.cases)) for period in periods] == [
        (0, 20, 1),
        (8, 4, 1),
    ]


def test_an_hour_on_which_epanet_cycles_is_not_left_wide_open(shared):
    """At 19:00 the booster of this city is on the point of stalling, and that step alone does not converge."""
    study = plain_study(api.read_inp(shared / "cases" / "bwsn2.inp"), 20)
    links, window = study.network.links, Window(18, 21)
    inlets = {"LINK-3767": True, "LINK-11919": True, "LINK-5651": False, "LINK-11897": False, "LINK-11311": False}
    layout = frozenset(
        Valve(links.index[name], int((links.end if forward else links.start)[links.index[name]]), forward, REGULATES)
        for name, forward in inlets.items()
    )
    cases = LoadCases(study, window, tanks_recover=False)
    (row,) = Archive(Repairer(cases), {REGULATES: hourly_to_find(window)}, trade_roles=True).confirm([layout])
    settings = row.design.devices[0].settings
    assert settings[19] == pytest.approx(settings[18], abs=1)
    assert settings[19] < 25

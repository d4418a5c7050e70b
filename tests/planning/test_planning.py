"""Periods, and the schedule."""

import pytest

from exhaustive import plain_study
from support import PEAKY_CHAIN, confirmed_row
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import HOUR, Window
from wdn_pressure_plugin.design.controller import Fixed, hourly_to_find
from wdn_pressure_plugin.design.layout import REGULATES, Valve
from wdn_pressure_plugin.design.setting import FREE
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.layouts.archive import Archive
from wdn_pressure_plugin.planning.layouts.equipment import Equipment
from wdn_pressure_plugin.planning.settings.repair import Repairer


def test_a_fixed_valve_and_an_hourly_one_are_tuned_together(read):
    controllers = {REGULATES: Fixed((FREE,)), "hourly": hourly_to_find(Window())}
    fixed, hourly = confirmed_row(
        plain_study(read(PEAKY_CHAIN), 15), controllers, P1=REGULATES, P2="hourly"
    ).design.devices
    assert len(set(fixed.settings)) == 1
    assert fixed.settings[0] > 25
    assert hourly.settings[3] == pytest.approx(15, abs=0.03)


def test_equal_hours_are_one_period(read):
    periods = LoadCases(plain_study(read(PEAKY_CHAIN), 15), Window()).periods([hourly_to_find(Window())])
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
    cases = LoadCases(study, window)
    (row,) = Archive(Equipment(Repairer(cases), {REGULATES: hourly_to_find(window)}, trade_roles=True)).confirm(
        [layout]
    )
    settings = row.design.devices[0].settings
    assert settings[19] == pytest.approx(settings[18], abs=1)
    assert settings[19] < 25

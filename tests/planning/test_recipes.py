"""The recipes of docs/development.md, as they stand there."""

import re
from dataclasses import dataclass

import numpy as np
import pytest

from exhaustive import plain_study
from installed import ROOT
from questions import no_fire, papers
from support import PEAKY_CHAIN, confirmed_row
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import HOUR, WHOLE_DAY
from wdn_pressure_plugin.criteria.criterion import Criterion
from wdn_pressure_plugin.criteria.limits import PressureFloor
from wdn_pressure_plugin.criteria.service import ServiceRule
from wdn_pressure_plugin.criteria.verdict import Margins
from wdn_pressure_plugin.design.controller import Controller, hourly_to_find
from wdn_pressure_plugin.design.layout import REGULATES
from wdn_pressure_plugin.design.setting import FREE
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.hydraulics.scenario import Scenario
from wdn_pressure_plugin.methods.locate import method as locate
from wdn_pressure_plugin.planning.layouts.proposals import Proposals

NAMES = {
    "np": np,
    "dataclass": dataclass,
    "HOUR": HOUR,
    **{each.__name__: each for each in (Controller, Criterion, Margins, PressureFloor, Proposals)},
}


def recipe(name):
    page = (ROOT / "docs" / "development.md").read_text()
    (code,) = [block for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if f"class {name}(" in block]
    namespace = {**NAMES, "__name__": __name__}
    exec(code, namespace)
    return namespace[name]


def test_a_new_controller_takes_one_class(read):
    study = plain_study(read(PEAKY_CHAIN), 15)
    hourly, own = (
        confirmed_row(study, {REGULATES: controller}, P1=REGULATES).design.devices[0].settings
        for controller in (hourly_to_find(WHOLE_DAY), recipe("MorningAndRest")((FREE, FREE)))
    )
    assert hourly[9] > hourly[3] + 10
    assert own == pytest.approx([hourly[3]] * 6 + [hourly[9]] * 7 + [hourly[3]] * 11, abs=0.03)


def test_a_new_criterion_holds_on_the_busy_day_too(read, monkeypatch):
    usual = ServiceRule.usual

    def with_hospital(baseline, *arguments, **options):
        hospital = recipe("HospitalPressure")(baseline.network, baseline.network.nodes.index["B"], 27)
        return usual(baseline, *arguments, **options).with_criteria(hospital)

    higher = PEAKY_CHAIN.replace("R 60", "R 80")
    monkeypatch.setattr(ServiceRule, "usual", with_hospital)
    scheme = no_fire.plan_scheme(
        read(higher), 15, max_valves=1, select="saving", controllers=["fixed outlet"], candidates=["P1"], model_error=0
    )
    busy = simulate(read(scheme.inp), api.Feedback(), scenario=Scenario(demand=1.15))
    assert (scheme.device_count, busy.pressure_at(1).min()) == (1, pytest.approx(27, abs=0.15))
    (row,) = scheme.devices.rows()
    too_low = papers.verify_design(read(higher), [{**row, "setting": scheme.programmes["pressure"][0] - 2}], 15)
    assert not too_low.valid
    assert too_low.failed_days == ["busy day"]
    assert too_low.hours_below == (0, 0)


def test_a_new_move_reaches_the_front(read, monkeypatch):
    """A PRV goes at the downstream end of its pipe, unless this move takes it to the other."""

    def ends_tried():
        search = locate.ValveLocation(plain_study(read(PEAKY_CHAIN), 15), locate.LocationOptions(2), [])
        search.search()
        return {valve.node for layout in search.archive.tuned for valve in layout if valve.link == 0}

    assert ends_tried() == {0}
    monkeypatch.setattr(locate, "Proposals", recipe("AlsoAtTheOtherEnd"))
    assert ends_tried() == {0, 2}

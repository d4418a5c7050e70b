"""Planning with drives and boosters."""

import numpy as np
import pytest

from cases import case_path
from pumped import ONE_PUMP, PRICED_ENERGY, TWO_PUMPS, energy_of, hillside, pumped
from support import column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import simulate

WHOLE_RULE = {"scheme": True, "operation": True}


def test_a_booster_lets_the_town_below_the_hill_fall(read, tmp_path, shared):
    network = read(hillside())
    benefits = api.Benefits(electricity_price=1.5)
    scheme = api.plan_scheme(network, 20, benefits=benefits)
    without = api.plan_scheme(network, 20, benefits=benefits, boosters=False)
    assert "booster" not in without.devices["type"]
    assert scheme.leakage_reduction > without.leakage_reduction + 10
    assert scheme.npv > without.npv
    verdict = refereed(scheme, tmp_path, fire=8, **WHOLE_RULE)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(scheme.leakage_reduction, abs=0.1)

    # By hand: EPANET's one-point curve at the booster's speed, and its default efficiency of 75%.
    (booster,) = [row for row in scheme.devices.rows() if row["type"] == "booster"]
    assert booster["link"] == "HILL"
    speed = column(scheme.programmes, "speed", "device_id")["BP-HILL"] / 100
    top = next(row for row in scheme.pressures.rows() if row["id"] == "TOP")
    foot = next(row for row in scheme.pressures.rows() if row["id"] == "FOOT")
    at_top, at_foot = (np.array([row[f"p{hour:02d}"] for hour in range(24)]) for row in (top, foot))
    flow = 0.5 * network.setup.patterns["day"] + 0.002 * at_top
    lift = booster["duty_head"] * (4 * speed**2 - (flow / booster["duty_flow"]) ** 2) / 3
    assert (45 + at_top) - (10 + at_foot) == pytest.approx(lift, abs=0.1)
    assert energy_of(scheme) == pytest.approx((0, (9.81e-3 * flow * lift / 0.75).sum()), rel=0.02)

    assert set(scheme.devices["zones"]) == {"1"}  # so that the panel cannot leave out the booster alone
    assert scheme.leakage_reduction < scheme.ceiling
    assert "TOP" in scheme.zones["binds"][0]
    assert all(scheme.stages["valid"])
    assert scheme.stages["action"][1].startswith("BP-HILL: ")


def test_the_models_own_price_holds_for_a_booster_where_there_is_no_pump(read):
    booster = {"link": "HILL", "type": "booster", "duty_flow": 0.8, "duty_head": 18, "setting": 100}
    unpriced, priced = (api.verify_design(read(hillside(more)), [booster]) for more in ("", PRICED_ENERGY))
    assert "counts that at 1.5 NOK per kWh" in priced.report
    assert priced.npv < unpriced.npv


def test_a_pump_that_has_its_drive_is_turned_down_for_nothing(shared, tmp_path):
    scheme = api.plan_scheme(api.read_inp(shared / "awkward" / "vsp.inp"), 20, fire_flow=0)
    assert (scheme.devices["type"], scheme.capital) == (["pump"], 0)
    assert scheme.leakage_reduction > 55
    before, after = energy_of(scheme)
    assert after < 0.5 * before
    assert refereed(scheme, tmp_path, **WHOLE_RULE)["faults"] == []
    assert "the least speed of pump PU" in scheme.zones["binds"]


@pytest.mark.long
def test_one_drive_and_no_valve_on_kl_pumped(shared, tmp_path):
    scheme = api.plan_scheme(api.read_inp(case_path("kl-pumped")), 10, max_valves=0, model_error=0)
    assert "PRV" not in scheme.devices["type"]
    assert scheme.leakage_reduction > 37
    before, after = energy_of(scheme)
    assert after < before
    assert refereed(scheme, tmp_path, 10, fire=8, **WHOLE_RULE)["faults"] == []


def test_pumps_in_parallel_are_one_station(read, tmp_path, shared):
    """Two half-size pumps do what one whole one does."""
    one, two = (api.plan_scheme(read(pumped(own, PRICED_ENERGY)), 20, max_valves=0) for own in (ONE_PUMP, TWO_PUMPS))
    first, second = two.devices.rows()
    assert (first["link"], second["link"]) == ("PU", "PU2")
    assert all(first[name] == second[name] for name in ("control", "programme", "logger", "zones"))
    assert two.capital == one.capital + second["cost"]  # one more drive, and no more controllers
    assert two.leakage_reduction == pytest.approx(one.leakage_reduction, abs=2)
    assert refereed(two, tmp_path, fire=8, **WHOLE_RULE)["faults"] == []


def test_a_pump_of_constant_power_is_named_and_gets_no_drive(read):
    feedback = api.Feedback()
    scheme = api.plan_scheme(read(pumped("PU R J1 POWER 20")), 20, max_valves=0, fire_flow=0, feedback=feedback)
    assert scheme.device_count == 0
    assert any("No drive was tried on pump PU: it has a constant power" in text for text in feedback.warnings)
    assert "cannot be slowed, since it has a constant power" in "".join(filter(None, scheme.zones["remedy"]))


def test_a_pump_with_no_curve_is_named(read):
    with pytest.raises(api.InputError, match="PU"):
        api.plan_scheme(read(pumped("PU R J1 HEAD MISSING")), 20)


@pytest.mark.parametrize("model", [pumped(more=PRICED_ENERGY), hillside()], ids=["drive", "booster"])
def test_a_design_file_can_be_planned_on_again(read, model):
    first = api.plan_scheme(read(model), 24)
    assert {"pump", "booster"} & set(first.devices["type"])
    built = read(first.inp)
    again = api.plan_scheme(built, 20)
    assert again.valid
    assert again.leakage_reduction > 3  # by the 4 m less that it is asked for
    assert "Pumping" in again.report

    # Today is now the first design, with its controllers at work.
    leakage = [sum(result.zones["leakage"]) for result in (first, again)]
    assert leakage[1] == pytest.approx(leakage[0] - first.saved_volume, rel=0.01)
    assert simulate(read(again.inp), api.Feedback()).converged.all()

"""With nothing but their defaults, the design tools give what is safe to build."""

from dataclasses import replace

import numpy as np
import pytest

from cases import SERVICE_PRESSURES, case_path
from questions import papers, price_list
from support import chain, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.design.fitting import fit
from wdn_pressure_plugin.design.regulation import Regulators, untraced
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.hydraulics.scenario import rougher

TOOLS = [api.night_settings, api.locate_valves, api.design_dmas, api.design_pmas, api.plan_scheme]
STREET = chain(middle="[PIPES]\nP2 A B 750 100 130").replace("A 10 1", "A 10 0")


@pytest.mark.parametrize("case", ["jowitt-xu", pytest.param("25n", marks=pytest.mark.long), "ctown"])
@pytest.mark.parametrize("tool", TOOLS, ids=lambda tool: tool.__name__)
def test_the_referee_finds_no_fault_by_the_whole_rule(shared, tmp_path, tool, case):
    pressure = SERVICE_PRESSURES[case]
    network = api.read_inp(case_path(case))
    result = tool(network, pressure, effort=0.3)
    fire = 12 if tool is api.design_pmas else 8
    verdict = refereed(result, tmp_path, pressure, fire, scheme=True, operation=True, timers=tool is api.night_settings)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(result.leakage_reduction, abs=0.1)
    assert result.leakage_reduction > 0 or (tool, case) == (api.design_dmas, "ctown")
    assert api.verify_design(network, result.devices, pressure, fire_flow=fire).valid


@pytest.mark.parametrize("tool", [api.night_settings, api.locate_valves, api.design_pmas, api.plan_scheme])
def test_a_new_prv_has_a_size_and_keeps_the_fire_flow_unasked(read, tool):
    """The fire loses 12 m or more in P2, so a PRV in P1 cannot go as low as the service pressure would let it."""
    options = {"candidates": ["P1"], "service_pressure": 15}
    result = tool(read(STREET), **options)
    assert np.isfinite(result.devices["size"][0])
    assert result.devices["fire_flow"][0] == (12 if tool is api.design_pmas else 8)
    assert not result.ready


def test_the_papers_question_has_ideal_valves(read):
    result = papers.locate_valves(read(STREET), 15, max_valves=1)
    assert result.devices["size"][0] is None


def test_areas_need_no_fire(read):
    with_fire, without = (api.design_pmas(read(STREET), 15, fire_flow=flow, allow_modulated=False) for flow in (12, 0))
    assert without.leakage_reduction > with_fire.leakage_reduction + 1
    assert "fire" not in without.summary


def test_a_check_does_not_count_on_a_valve_that_is_told_of_a_fire(read):
    device = [{"link": "P1", "node": "A", "direction": "forward", "setting": 11, "fire_set": 50}]
    assert papers.verify_design(read(STREET), device, 15, fire_flow=8).valid
    assert "losing fire capacity" in api.verify_design(read(STREET), device, 15).summary


def test_a_check_does_not_trust_the_roughness(read):
    """B's 8 L/s lose 9.3 m, and 13 m with a fifth more roughness."""
    network = read(STREET.replace("B 0 1", "B 0 8").replace("B 0.1", "B 0.001"))
    device = [{"link": "P1", "node": "A", "direction": "forward", "setting": 15}]
    options = {"fire_flow": 0, "other_days": False}
    assert api.verify_design(network, device, 15, model_error=0, **options).valid
    assert api.verify_design(network, device, 15, **options).failed_days[-1].endswith("20% rougher")


def test_no_prv_is_set_above_what_its_inlet_can_give(read):
    network = read(STREET.replace("B 0 1", "B 0 6 day") + "[PATTERNS]\nday " + "0.2 " * 12 + "1.5 " * 12)
    for kind in ("flow curve", "critical point"):
        scheme = api.plan_scheme(network, 15, candidates=["P1"], controllers=kind, select="saving")
        assert scheme.devices["control"][0] == kind
        assert max(scheme.programmes["pressure"]) <= 50  # the reservoir stands 50 m above A


def test_only_the_users_own_prices_turn_a_safe_scheme_down(read):
    network = read(STREET.replace(" 0.1", " 0.001"))
    assert api.plan_scheme(network, 15, max_valves=1).npv < 0
    prices = price_list(prv=20_000, two_point_controller=2000, flow_controller=10_000, critical_point_controller=12_000)
    own = {"economics": api.Economics(water_cost=1), "price_list": prices}
    assert api.plan_scheme(network, 15, max_valves=1, **own).device_count == 0


@pytest.mark.long
def test_the_controllers_of_four_inlets_come_to_rest_with_rougher_pipes(shared):
    network = api.read_inp(case_path("modena"))
    scheme = api.plan_scheme(network, 15, max_valves=4, fire_flow=0, select="saving")
    design = untraced(scheme._outcome.replay.design)  # noqa: SLF001
    assert design.closed_loops > 1
    bores, group = np.unique(network.links.diameter, return_inverse=True)
    for seed in range(20):
        rng = np.random.default_rng(seed)
        factors = rng.uniform(1, 1.3, len(bores))[group] * rng.normal(1, 0.05, len(group))
        fitted = fit(replace(network, links=replace(network.links, roughness=rougher(network, factors))), design)
        regulators = Regulators(design.acting, fitted.valves)
        simulate(fitted.network, api.Feedback(), quiet=True, solve=regulators.solve)
        assert not any(regulators.hunted), seed

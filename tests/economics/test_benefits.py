"""The business case, by hand. A PRV at 30 m takes B, at the end of 200 m of pipe, from 60 m to 30 m."""

import re

import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import simulate

PRV = [{"link": "P2", "node": "B", "setting": 30}]
YEARS = sum(1.05**-year for year in range(40))
SAVED = 8.64 * (60**0.5 - 30**0.5)  # m3 a day


def verified(network, **benefits):
    return api.verify_design(network, PRV, 15, benefits=api.Benefits(**benefits))


def test_zone_pressures_and_the_leakage_index(read):
    result = verified(read(chain()), connections={"B": 6000}, service_length=10)
    zone = next(row for row in result.zones.rows() if row["critical"] == "B")
    uarl = (18 * 0.05 + 0.8 * 6000 + 25 * 60) / 1000  # for each metre
    by_hand = {
        "azp_before": 60,
        "azp_after": 30,
        "max_after": 30,
        "uarl_before": 60 * uarl,
        "uarl_after": 30 * uarl,
        "ili_before": 8.64 * 60**0.5 / (60 * uarl),
    }
    assert {name: zone[name] for name in by_hand} == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize(
    ("benefits", "yearly"),
    [
        ({"bursts": 8, "connections": 100, "carbon_per_m3": 1}, 0),  # with no price, nothing counts
        ({"bursts": 8, "burst_cost": 1000}, 8 * 0.25 * 1.4 * 0.5 * 1000),  # B has a quarter of the pipe
        ({"carbon_per_m3": 0.4, "carbon_price": 500}, SAVED * 365 * 0.4 / 1000 * 500),
        ({"tariff": 10}, -86.4 * 365 * (1 - 0.5**0.25) * (10 - 6.5)),
    ],
)
def test_each_benefit_adds_to_the_net_present_value(read, benefits, yearly):
    network = read(chain())
    gain = verified(network, **benefits).npv - api.verify_design(network, PRV, 15).npv
    assert gain == pytest.approx(yearly * YEARS, rel=1e-3)


def test_pumping_energy(read):
    """The pump lifts 60 m at any flow here, at 50%."""
    pump = "[PUMPS]\nU R S HEAD c\n[CURVES]\nc 0 60.001\nc 100 60\nc 200 59\nc 300 1\n"
    text = chain(f"{pump}[ENERGY]\nGlobal Efficiency 50\n[COORDINATES]\nS 50 0", head=0).replace("P1 R A", "P1 S A")
    network = read(text.replace("A 10 1", "S 0 0\nA 10 1"))
    gain = verified(network, electricity_price=2).npv - verified(network).npv
    assert gain == pytest.approx(SAVED * 9.81 * 60 / 3600 / 0.5 * 365 * 2 * YEARS, rel=2e-3)


def test_a_slowed_pumps_energy_is_epanets(read):
    """At 80% of its speed it lifts 38.4 m, and its efficiency is read at the flow of full speed, then corrected."""
    pump = "[PUMPS]\nU R S HEAD c SPEED 0.8\n[CURVES]\nc 0 60.001\nc 100 60\nc 200 59\nc 300 1\ne 0 10\ne 10 90\n"
    text = chain(f"{pump}[ENERGY]\nPump U Efficiency e\n[COORDINATES]\nS 50 0", head=0).replace("P1 R A", "P1 S A")
    run = simulate(read(text.replace("A 10 1", "S 0 0\nA 10 1")), api.Feedback())
    flow = run.flow[0, run.network.links.index["U"]]
    efficiency = 1 - (1 - (0.1 + 0.08 * flow / 0.8)) * (1 / 0.8) ** 0.1
    assert run.power[0] == pytest.approx(9.81e-3 * flow * 38.4 / efficiency, rel=3e-3)


def test_the_range_of_values_holds_the_case_and_what_another_n1_would_give(read):
    result = verified(read(chain()))
    table = result.report.partition("if the figures are wrong")[2].partition("</table>")[0]
    rows = [
        [float(cell.replace(",", "")) for cell in re.findall(r"<td>(.*?)</td>", row)] for row in table.split("<tr>")[2:]
    ]
    at_one_and_a_half = 8.64 * 60**0.5 * (1 - 0.5**1.5)
    assert rows[1][2] == float(f"{result.npv:.2g}")
    assert rows[4][2] - rows[1][2] == pytest.approx((at_one_and_a_half - SAVED) * 365 * 6.5 * YEARS, rel=0.05)


def test_the_front_and_the_choice_count_the_benefits_too(read):
    network = read(chain())
    cheap = {"economics": api.Economics(water_cost=0.01), "price_list": [{"item": "PRV", "price": 200_000}]}
    assert api.plan_scheme(network, 15, max_valves=1, **cheap).device_count == 0
    scheme = api.plan_scheme(network, 15, max_valves=1, **cheap, benefits=api.Benefits(bursts=9, burst_cost=1e5))
    assert (scheme.device_count, max(scheme.front["npv"])) == (1, pytest.approx(scheme.npv))


def test_assumed_leakage_is_said_plainly(read):
    report = api.verify_design(read(chain().replace("A 0.1\nB 0.1", "")), PRV, 15).report
    assert "Leakage was assumed, not measured: 20% of the outflow." in report

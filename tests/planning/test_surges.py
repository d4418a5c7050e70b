"""The surge screen, against sums done by hand."""

import math

import pytest

from wdn_pressure_plugin import api

CLOSED = "closed isolation valve"


def model(pipes, demand=0, more=""):
    return f"""[JUNCTIONS]
A 0 0
B 0 {demand}
[RESERVOIRS]
R 60
[PIPES]
{pipes}
[EMITTERS]
B 0.00001
[OPTIONS]
Units LPS
[TIMES]
Duration 24
{more}
"""


def screen(result):
    """By link."""
    ids = result.network.links.id
    return {ids[device.link]: surge for device, surge in result._dossier.surges.items()}  # noqa: SLF001


def area(millimetres):
    return math.pi / 4 * (millimetres / 1000) ** 2


def test_a_closure_stops_the_whole_column_back_to_the_source(read):
    """Twin pipes share 60 L/s. Shutting one stops 30 L/s in its 1,500 m of 200 mm, and in the 2,000 m of 400 mm before.

    Speeds change by 0.955 and 0.239 m/s. At once: 1,200 x 0.955 / 9.81 = 117 m. For 10 m, the time is
    2 x (1,500 x 0.955 + 2,000 x 0.239) / (9.81 x 10) = 38.9 s.
    """
    network = read(model("P1 R A 2000 400 130\nP2 A B 1500 200 130\nP3 A B 1500 200 130", 60))
    result = api.verify_design(network, [{"link": "P2", "node": "B", "type": CLOSED}], 15, fire_flow=0)
    assert tuple(screen(result)["P2"]) == pytest.approx((30, 3500, 116.8, 39), rel=2e-3)
    assert "Take at least 39 s to shut it. At once, the surge could be 117 m." in " ".join(
        result.work_sheets().rows["text"]
    )
    assert "<td>117</td><td>39</td>" in result.report.partition("<h2>Surges")[2]


def test_a_later_closure_stops_the_flow_that_an_earlier_one_sent_its_way(read):
    """Three like pipes share 60 L/s: the first valve stops 20 L/s, and the second 30 L/s."""
    network = read(model("P1 R A 1 1000 130\n" + "".join(f"P{k} A B 1000 200 130\n" for k in (2, 3, 4)), 60))
    closures = [{"link": link, "node": "B", "type": CLOSED} for link in ("P2", "P3")]
    times = sorted(surge.least_time for surge in screen(api.verify_design(network, closures, 15, fire_flow=0)).values())
    assert times == [math.ceil(2 * 1000 * flow / area(200) / 98.1) for flow in (0.02, 0.03)] == [13, 20]


def test_a_slow_pipe_may_be_shut_at_once(read):
    """2 L/s in 200 mm is 0.064 m/s, which gives 7.8 m."""
    network = read(model("P1 R A 1 1000 130\nP2 A B 5000 200 130\nP3 A B 5000 200 130", 4))
    surge = screen(api.verify_design(network, [{"link": "P2", "node": "B", "type": CLOSED}], 15, fire_flow=0))["P2"]
    assert (surge.sudden, surge.least_time) == (pytest.approx(7.8, abs=0.05), 0)


def test_a_timed_valve_is_screened_for_the_flow_at_its_switches(read):
    """It shuts at 02:00 on half of 20 L/s, and opens at 05:00 to half of 40 L/s. The day's peak is 120 L/s."""
    day = "[PATTERNS]\n1 1 1 1 1 1 2 " + "6 " * 18
    network = read(model("P1 R A 1 1000 130\nP2 A B 1000 300 130\nP3 A B 1000 300 130", 20, day))
    timed = {"link": "P2", "node": "B", "type": "shut-off valve", "from_hour": 2, "to_hour": 5}
    result = api.verify_design(network, [timed], 15, fire_flow=0, other_days=False)
    surge = screen(result)["P2"]
    assert (surge.flow_change, surge.least_time) == (pytest.approx(20, rel=2e-3), 6)  # 2 x 1,000 x 0.283 / 98.1


@pytest.mark.parametrize(("night", "least_time"), [(42, 0), (20, 15)])
def test_a_timers_step_sends_a_wave_of_its_own_height(read, night, least_time):
    """A step of 30 m, into 3,000 m of pipe that a wave runs up and down in 5 s, needs three times as long."""
    network = read(model("P1 R A 10 150 130\nP2 A B 2990 150 130", 1))
    prv = {"link": "P2", "node": "A", "size": 50, "control": "two-point", "programme": f"06:00=50; 22:00={night}"}
    surge = screen(api.verify_design(network, [prv], 15, fire_flow=0))["P2"]
    assert (surge.sudden, surge.least_time) == (pytest.approx(50 - night, abs=0.1), least_time)


def test_a_fixed_prv_needs_no_screen(read):
    network = read(model("P1 R A 10 150 130\nP2 A B 3000 150 130", 1))
    result = api.verify_design(network, [{"link": "P2", "node": "A", "setting": 30}], 15, fire_flow=0)
    assert screen(result) == {}
    assert "<h2>Surges" not in result.report

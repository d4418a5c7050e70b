"""Schemes use the valves that are in the ground, and give a zone one leading controller."""

import pytest

from questions import no_fire, papers
from support import UNLIMITED, refereed

# Two mains feed the low junction L. The second has a hydrant's lead at M, and a valve 6 m further on.
RING = """[JUNCTIONS]
H 35 2
M 0 0
X 0 0
N 0 0
O 0 0
L 0 8 day
[RESERVOIRS]
R 60
[PIPES]
P0 R H 100 300 130
P1 H L 500 200 130
P2 H M 500 100 130
P3 M N 6 100 130
P4 O L 50 100 130
P5 M X 3 100 130
[VALVES]
V N O 100 TCV 0.2
[EMITTERS]
L 0.2
[PATTERNS]
day 0.5 1
[TIMES]
Duration 24:00
[OPTIONS]
Units LPS
Emitter Exponent 1
"""
TWO_INLETS = """[JUNCTIONS]
A 0 0
B 0 0
C 0 10 day
D 0 10 day
[RESERVOIRS]
R 60
[PIPES]
P1 R A 100 300 130
P2 R B 100 300 130
P3 A C 1500 150 130
P4 B D 1500 150 130
P5 C D {}
[EMITTERS]
C 0.1
D 0.1
[PATTERNS]
day 0.3 1
[TIMES]
Duration 24:00
[OPTIONS]
Units LPS
"""


def test_a_closure_goes_to_the_valve_on_its_stretch(shared, read, tmp_path):
    scheme = no_fire.plan_scheme(read(RING), max_valves=1, select="saving", **UNLIMITED)
    (closure,) = (row for row in scheme.devices.rows() if row["type"] != "PRV")
    assert (closure["link"], closure["existing"], closure["cost"]) == ("V", True, 2500)
    assert refereed(scheme, tmp_path, scheme=True)["faults"] == []


def test_verify_finds_the_valves_in_the_ground(read):
    prv = {"link": "P1", "control": "fixed outlet", "setting": 22, "size": 80}

    def checked(link, **more):
        return papers.verify_design(read(RING), [prv, {"link": link, "type": "closed"}], **more)

    assert checked("V").devices["cost"][1] == checked("P2", valves=["P2"]).devices["cost"][1] == 2500
    beside = checked("P2")
    assert beside.devices["cost"][1] > 10_000
    assert any("same stretch of main" in text and "V for P2" in text for text in beside.warnings)


@pytest.mark.parametrize(
    ("between", "loggers", "fight"),
    [("5000 50 100", "CD", False), ("5000 50 100", "CC", True), ("50 200 130", "CD", True)],
)
def test_two_controllers_agree_only_if_their_loggers_are_well_apart(read, between, loggers, fight):
    programme = {"control": "critical point", "programme": "target=21; least=5; most=55", "size": 100}
    devices = [{"link": link, "logger": logger, **programme} for link, logger in zip(("P1", "P2"), loggers)]
    result = papers.verify_design(read(TWO_INLETS.format(between)), devices)
    assert any("may fight: P1 and P2" in text for text in result.warnings) is fight


def test_a_zone_whose_inlets_would_fight_gets_one_leading_controller(shared, read, tmp_path):
    network = read(TWO_INLETS.format("50 200 130"))
    options = {"candidates": ["P1", "P2"], "controllers": ["fixed outlet", "critical point"], "model_error": 0}
    scheme = no_fire.plan_scheme(network, max_valves=2, select="saving", **options)
    assert scheme.devices["control"].count("critical point") == 1
    assert refereed(scheme, tmp_path, scheme=True)["faults"] == []

"""The rule fails what harms somebody, and passes what harms nobody."""

from dataclasses import replace

import geopandas
import numpy as np
import pytest
from shapely.geometry import Point

from cases import SHARED, case_path
from questions import papers
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.design.construction import Construction
from wdn_pressure_plugin.network.topology import degrees


def model(junctions, reservoirs, pipes, more=""):
    """Its nodes lie in a row, and its first junction leaks a little."""
    names = [line.split()[0] for line in (*reservoirs, *junctions)]
    sections = {
        "JUNCTIONS": junctions,
        "RESERVOIRS": reservoirs,
        "PIPES": pipes,
        "EMITTERS": [f"{junctions[0].split()[0]} 0.01"],
        "COORDINATES": [f"{name} {100 * place} {place**2}" for place, name in enumerate(names)],
        "OPTIONS": ["Units LPS", "Demand Model PDA", "Required Pressure 15"],
        "TIMES": ["Duration 24:00"],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in sections.items()) + more


def closed(link):
    return [{"link": link, "type": "closed"}]


def prv(link, setting, **more):
    return [{"link": link, "direction": "forward", "setting": setting, **more}]


KY4 = SHARED / "gis" / "ky4" / "ky4.inp"


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.long)])
@pytest.mark.parametrize("path", [case_path("ctown"), KY4], ids=["ctown", "ky4"])
def test_smaller_leaks_are_no_fault_though_the_pumps_cycles_shift(shared, monkeypatch, path, seed):
    """The design is a PRV that stands open in a dead end. Building it makes every leak 3% to 40% smaller."""
    network = api.read_inp(path)
    rng = np.random.default_rng(seed)
    kept = 1 - rng.uniform(0.03, rng.uniform(0.1, 0.4), len(network.nodes))
    build = Construction.finished

    def with_smaller_leaks(construction):
        built = build(construction)
        emitter = built.nodes.emitter.copy()
        emitter[: len(kept)] *= kept
        return replace(built, nodes=replace(built.nodes, emitter=emitter))

    monkeypatch.setattr(Construction, "finished", with_smaller_leaks)
    links = network.links
    is_dead_end = (degrees(network) == 1) & network.nodes.is_junction
    dead_end = links.id[links.is_pipe & is_dead_end[links.end]][0]
    result = api.verify_design(network, prv(dead_end, 500), fire_flow=0)
    assert 3 < result.leakage_reduction < 40
    assert result.valid, result.summary


def test_a_real_shortfall_is_not_put_down_to_the_pumps_cycle(read):
    tank = "[TANKS]\nT 50 5 0 10 30 0\n[PIPES]\nP3 A T 1000 100 140\n[COORDINATES]\nT 100 100"
    network = read(chain(more=tank))
    assert api.verify_design(network, prv("P2", 21), fire_flow=0, operation=False).valid
    assert "short of pressure" in api.verify_design(network, prv("P2", 19), fire_flow=0, operation=False).summary


def test_a_tank_keeps_its_reserve(read):
    """With its main shut, the tank alone feeds B, and falls by 1.3 m a day."""
    tank = "[TANKS]\nT 50 9.9 0 10 13 0\n[COORDINATES]\nT 150 0\n"
    network = read(chain(middle=tank + "[PIPES]\nP2 A T 100 200 140\nP3 T B 100 200 140"))
    result = api.verify_design(network, closed("P2"), fire_flow=0, operation=False)
    assert not result.valid
    assert "tank runs low" in result.summary


def test_a_main_over_a_hill_keeps_half_the_service_pressure(read):
    network = read(
        model(
            ["A 0 0", "HILL 30 0", "B 0 2"],
            ["R 60"],
            ["P1 R A 10 200 140", "P2 A HILL 10 200 140", "P3 HILL B 10 200 140"],
        )
    )
    assert api.verify_design(network, prv("P1", 40.5), fire_flow=0).valid
    assert "worst is HILL, by 1.00 m" in api.verify_design(network, prv("P1", 39), fire_flow=0).summary
    assert papers.verify_design(network, prv("P1", 39)).valid


def test_no_water_siphons_over_a_hill_after_a_burst(engine, read):
    """Z's 25 L/s lose 44 m in UP, so that the hill would be at -39 m."""
    pipes = [
        "P0 R A 50 400 130",
        "MAIN A Z 800 250 130",
        "SPARE A Z 800 200 130",
        "UP A HILL 400 100 130",
        "DOWN HILL Z 500 200 130",
    ]
    network = read(model(["A 5 1", "HILL 65 0", "Z 0 25"], ["R 70"], pipes))
    result = api.verify_design(network, closed("SPARE"))
    assert not result.valid
    assert "a burst in MAIN leaves 96% of the demand dry, against 0%" in result.summary


def test_a_burst_may_cost_a_city_only_50_litres_a_second(read):
    """Z takes 60 L/s, which is 6% of the demand."""
    network = read(
        model(["A 0 940", "Z 0 60"], ["R 60"], ["P0 R A 50 1200 130", "MAIN A Z 100 400 130", "SPARE A Z 100 400 130"])
    )
    assert "a burst in MAIN leaves 6% of the demand dry" in api.verify_design(network, closed("SPARE")).summary
    assert api.verify_design(network, closed("SPARE"), operating_limits=api.OperatingLimits(max_dry_flow=70)).valid


def old_water(demand_at_b):
    """B's water takes 40 h through NEAR, and over a month through FAR."""
    litres_an_hour = 3600 * demand_at_b
    near, far = (hours * litres_an_hour / (np.pi / 4 * 0.2**2 * 1000) for hours in (40, 800))
    pipes = ["P0 R A 10 400 130", f"NEAR A B {near} 200 130", "CHECK S M 1 200 130 0 CV", f"FAR M B {far} 200 130"]
    return model(["A 0 40", f"B 0 {demand_at_b}", "M 0 0"], ["R 60", "S 57"], pipes)


def test_stagnant_water_is_a_fault_unless_next_to_nobody_draws_it(engine, read):
    result = api.verify_design(read(old_water(0.08)), closed("NEAR"), fire_flow=0, max_outage=100)
    assert result.operation_faults == ["0.20% of the demand gets stagnant water, against a limit of 0.1%, as at B"]
    few = api.verify_design(read(old_water(0.02)), closed("NEAR"), fire_flow=0, max_outage=100)
    assert few.valid
    assert list(few.flushing_points) == ["B"]


def test_a_pipe_may_run_fast_for_a_brief_time(read):
    """For a while Z draws 20 L/s, which is 2.5 m/s in one of its two pipes."""

    def faults(quarters):
        pattern = "\n".join(f"peak {10 if quarter < quarters else 1}" for quarter in range(96))
        more = f"[PATTERNS]\n{pattern}\n[TIMES]\nPattern Timestep 0:15\n"
        text = model(
            ["A 0 0", "Z 0 2 peak"], ["R 60"], ["P0 R A 10 400 130", "ONE A Z 10 100 130", "TWO A Z 10 100 130"], more
        )
        return api.verify_design(read(text), closed("TWO"), fire_flow=0, max_outage=100).operation_faults

    assert faults(1) == []
    assert faults(3) == ["pipe ONE runs at 2.55 m/s, against 1.27 m/s today and a limit of 2.00 m/s"]


def test_a_pump_that_delivers_a_trickle_has_stalled(read):
    """Behind the PRV, the pump feeds only the leak at its own outlet."""
    pump = "[PUMPS]\nU WELL OUT HEAD lift\n[CURVES]\nlift 10 65\n"
    text = model(["OUT 0 0", "A 0 20"], ["R 60", "WELL 0"], ["P0 R A 100 200 130", "P1 OUT A 100 200 130"], pump)
    faults = api.verify_design(read(text), prv("P1", 40), fire_flow=0).operation_faults
    assert "pump U stalls for 24.0 h a day, against 0.0 today and a limit of 1.0" in faults


def test_a_saving_is_not_made_of_demand_that_is_not_supplied(read):
    """The model needs 30 m. At 20 m it supplies the root of two thirds, or 81.6%."""
    network = read(
        chain(options="Required Pressure 30", middle="[PIPES]\nP2 A B 100 100 140").replace("A 10 1", "A 10 0")
    )
    faults = api.verify_design(network, prv("P2", 20), fire_flow=0).operation_faults
    assert faults == ["18.4% of the demand is not supplied, against 0.0% today and a limit of 0.2%"]
    scheme = api.plan_scheme(network, 20, fire_flow=0, max_valves=1)
    assert scheme.unsupplied_volume == pytest.approx((0, 0), abs=0.2)
    assert scheme.leakage_reduction > 10


def test_an_address_keeps_the_fire_pressure_at_its_own_height(read):
    """The fire loses 12 m on the way. That leaves B 33 m, and a tap 25 m above it 8 m."""
    network = read(model(["A 0 0", "B 0 1"], ["R 60"], ["P1 R A 10 300 130", "P2 A B 750 100 130"]))
    tower = geopandas.GeoDataFrame(
        {"name": ["Tower"], "tap_height": [25], "service_p": [15]}, geometry=[Point(network.nodes.xy[1])]
    )
    options = {"other_days": False, "model_error": 0}
    assert api.verify_design(network, prv("P1", 45), **options).valid
    assert api.verify_design(network, prv("P1", 45), customers=tower, fire_flow=0, **options).valid
    assert "losing fire capacity" in api.verify_design(network, prv("P1", 45), customers=tower, **options).summary


def test_no_fire_is_tried_where_no_hydrant_could_give_it(read):
    """At the end of the 40 mm pipe, 8 L/s would lose over 100 m."""
    network = read(model(["A 0 1", "B 0 0.1"], ["R 60"], ["P1 R A 10 300 130", "P2 A B 200 40 130"]))
    assert api.verify_design(network, prv("P1", 30)).valid

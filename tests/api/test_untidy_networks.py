"""Seeded small networks with all that real ones have. The referee judges their designs, not our own rule."""

import numpy as np
import pytest

from questions import no_fire, papers
from support import refereed
from wdn_pressure_plugin.criteria import fire_screening

FIRE_FLOW = 6
TOOLS = {
    "night": lambda network, **options: papers.night_settings(network, effort=0.1, **options),
    "valves": lambda network, **options: papers.locate_valves(network, max_valves=2, effort=0.05, **options),
    "districts": lambda network, **options: papers.design_dmas(network, effort=0.05, **options),
    "areas": lambda network, **options: papers.design_pmas(network, max_cost=4, effort=0.1, **options),
}


def untidy_model(seed):
    """A grid on a slope, fed by gravity and by a pumped tank. It has a hilltop that is short at the peak, a branch
    that a timer shuts for an hour, and a low zone behind a PRV with a night setting. Some run for three days."""
    rng = np.random.default_rng(seed)
    cells = [(i, j) for i in range(4) for j in range(3)]
    junctions = [f"J{i}{j} {30 - 7 * i + rng.uniform(0, 4):.2f} {rng.choice([0, 0.5, 1, 2])} day" for i, j in cells]
    junctions += [f"Hill {rng.uniform(48, 54):.2f} 0.4 day", "Timed 12 0.5 day", "Low 0 0", "End 0 1 day", "Out 0 0"]
    streets = [(f"J{i}{j}", f"J{i + 1}{j}") for i, j in cells if i < 3]
    streets += [(f"J{i}{j}", f"J{i}{j + 1}") for i, j in cells if j < 2 and (i == 0 or rng.random() < 0.5)]
    streets += [("R", "J00"), ("T", "J02"), ("Out", "T"), ("Low", "End"), (f"J1{rng.integers(3)}", "Hill")]
    pipes = [
        f"P{k} {a} {b} {rng.uniform(150, 700):.0f} {rng.choice([100, 150])} 110" for k, (a, b) in enumerate(streets)
    ]
    shut = rng.integers(1, 22)
    sections = {
        "JUNCTIONS": junctions,
        "RESERVOIRS": ["R 75", "W 0"],
        "TANKS": [f"T 70 {rng.uniform(1, 4):.2f} 0 5 {rng.uniform(6, 14):.1f}"],
        "PIPES": [*pipes, f"Timer J2{rng.integers(3)} Timed 200 100 110"],
        "PUMPS": ["U W Out HEAD lift"],
        "VALVES": ["V J30 Low 100 PRV 45"],
        "CURVES": ["lift 8 78"],
        "CONTROLS": [
            "LINK U CLOSED IF NODE T ABOVE 4.5",
            "LINK U OPEN IF NODE T BELOW 1.5",
            f"LINK Timer CLOSED AT CLOCKTIME {shut}:00",
            f"LINK Timer OPEN AT CLOCKTIME {shut + 1}:00",
            *(["LINK V 30 AT CLOCKTIME 23:00", "LINK V 45 AT CLOCKTIME 6:00"] if seed % 2 else []),
        ],
        "EMITTERS": [f"{line.split()[0]} {rng.uniform(0.001, 0.006):.4f}" for line in junctions[:-1]],
        "PATTERNS": ["day 0.3 0.3 0.6 1.6 1.5 1.1 1.2 1 1.1 1.5 1.2 0.6"],
        "TIMES": [f"Duration {72 if seed % 3 == 0 else 24}:00", "Pattern Timestep 2:00"],
        "OPTIONS": ["Units LPS", "Emitter Exponent 1", "Demand Model PDA", "Required Pressure 20"],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in sections.items())


@pytest.mark.parametrize("fire", [0, FIRE_FLOW])
@pytest.mark.parametrize("tool", TOOLS)
def test_the_referee_finds_no_fault(shared, read, tmp_path, tool, fire):
    saved, short_today = [], []
    for seed in range(4) if fire else range(4, 8):
        result = TOOLS[tool](read(untidy_model(seed)), **({"fire_flow": fire} if fire else {}))
        verdict = refereed(result, tmp_path, fire=fire * (tool != "areas"))
        assert (seed, verdict["faults"]) == (seed, [])
        assert verdict["leakage_reduction_pct"] == pytest.approx(result.leakage_reduction, abs=0.1)
        if tool == "areas" and fire:  # its modulated valves open for a fire
            faults = refereed(result, tmp_path, fire=fire, inp=result.fire_inp)["faults"]
            assert (seed, [fault for fault in faults if "fire" in fault]) == (seed, [])
        saved.append(result.leakage_reduction)
        short_today.append(result.hours_below[0])
    assert min(short_today) > 0
    assert max(saved) > 0


@pytest.mark.parametrize(("seed", "fire"), [(1, 0), (2, FIRE_FLOW), (3, 0), (4, FIRE_FLOW)])
def test_the_referee_would_build_the_scheme(shared, read, tmp_path, seed, fire):
    options = {"max_valves": 1, "select": "saving", "effort": 0.05, "fire_flow": fire or None}
    result = no_fire.plan_scheme(read(untidy_model(seed)), **options)
    verdict = refereed(result, tmp_path, fire=fire, scheme=True)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(result.leakage_reduction, abs=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_screening_the_fires_misses_none_that_solving_them_all_finds(read, monkeypatch, seed):
    network = read(untidy_model(seed))
    lowered = {f"h{hour:02d}": 9 if (hour + seed) % 5 == 0 else 45 for hour in range(24)}
    devices = [{"link": "V", **lowered}, {"link": "Timer", "direction": "forward", **lowered}]

    def lost():
        return papers.verify_design(network, devices, fire_flow=3 * FIRE_FLOW).pressures["fault"]

    exhaustive = lost()
    monkeypatch.setattr(fire_screening, "_TRIVIAL_WORK", 0)
    monkeypatch.setattr(fire_screening, "_MODEST_WORK", 0)
    assert "fire flow lost" in exhaustive
    assert lost() == exhaustive

"""The stages in which a design is switched on."""

import pytest

from cases import referee
from questions import no_fire, papers
from support import UNLIMITED, chain
from wdn_pressure_plugin import api


def test_a_drop_of_30_m_goes_in_even_steps_under_the_limit(read):
    valve = [{"link": "P2", "node": "B", "setting": 30}]
    stages = papers.verify_design(read(chain()), valve, 15, stage_drop=8).stages
    assert stages["drop"] == pytest.approx([0, 7.5, 7.5, 7.5, 7.5], abs=0.11)
    assert all(stages["way_back"][1:])


def test_every_stage_of_a_scheme_passes_the_referee(shared, tmp_path):
    scheme = no_fire.plan_scheme(api.example_network(100), max_valves=1, select="saving", effort=0.3, **UNLIMITED)
    scheme.write_baseline_inp(tmp_path / "base.inp")
    savings = []
    for content in scheme.stage_inps:
        (tmp_path / "stage.inp").write_bytes(content)
        found = referee(tmp_path / "base.inp", tmp_path / "stage.inp", 20)
        assert found["faults"] == []
        savings.append(found["leakage_reduction_pct"])
    assert len(savings) > 2
    assert savings == pytest.approx(scheme.stages["saving"][1:], abs=0.1)
    assert savings[-1] == pytest.approx(scheme.leakage_reduction, abs=0.1)


def test_the_sheet_of_a_prv_that_never_opens_has_its_pressures(read):
    twin_mains = chain(middle="[PIPES]\nP2 A B 100 1000 140\nP3 A B 100 1000 140")
    result = papers.verify_design(
        read(twin_mains), [{"link": "P3", "node": "B", "direction": "forward", "setting": 20}]
    )
    texts = {row["subject"]: row["text"] for row in result.work_sheets().rows.rows()}
    assert texts["Pressures"] == "inlet 60.0 m; outlet 60.0 m"

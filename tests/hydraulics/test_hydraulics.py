import math

import numpy as np
import pytest

from cases import case_path
from support import chain, column, everything
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import Window
from wdn_pressure_plugin.epanet import library
from wdn_pressure_plugin.hydraulics import indices
from wdn_pressure_plugin.hydraulics.conductance import PipeLosses
from wdn_pressure_plugin.hydraulics.linear import Jacobian, Linearisation
from wdn_pressure_plugin.hydraulics.outflow import Outflow
from wdn_pressure_plugin.hydraulics.snapshot import frozen, take_snapshot
from wdn_pressure_plugin.hydraulics.solver import Solver


def test_leakage_by_hand(engine, read):
    assert api.simulate(read(chain())).leakage == pytest.approx(0.1 * (50**0.5 + 60**0.5) * 86.4, rel=1e-3)


def test_wagner_by_hand(engine, read):
    result = api.simulate(read(chain(head=19)))  # A has 9 of the 15 m that it needs, and B all
    assert result.unsupplied == pytest.approx(100 * (1 - (math.sqrt(9 / 15) + 1) / 2), abs=0.05)


def test_pipe_leakage_by_hand(read):
    network = read(chain(more="[LEAKAGE]\nP2 10 0.1").replace("A 0.1\nB 0.1\n", ""))
    by_hand = sum(0.6 * (10 + 0.1 * p) * 1e-6 * math.sqrt(2 * 9.81 * p) * 1000 / 2 for p in (50, 60))
    run = api.simulate(network).run
    assert run.leakage[0].sum() == pytest.approx(by_hand, rel=2e-3)
    assert Outflow(network).leakage(run.pressure[0]).sum() == pytest.approx(by_hand, rel=2e-3)


def test_resilience_with_a_pump_and_a_filling_tank_by_hand(engine, read):
    model = """[JUNCTIONS]\nJ 10 4\n[RESERVOIRS]\nR 5\n[TANKS]\nT 30 2 0 9 50\n[PUMPS]\nU R J HEAD c\n[CURVES]\nc 10 40
[PIPES]\nP J T 1000 100 100\n[OPTIONS]\nUnits LPS"""
    result = api.simulate(read(model))
    head, pumped = column(result.nodes, "head")["J"], column(result.links, "flow")["U"]
    assert pumped > 5
    assert result.resilience == pytest.approx(4 * (head - 10) / (pumped * head - (pumped - 4) * 32 - 4 * 10), rel=1e-3)


def test_25n_has_the_night_index_of_the_paper(shared, engine):
    run = api.simulate(api.read_inp(case_path("25n"))).run
    assert indices.resilience(run, Window(0, 6)) == pytest.approx(0.77, abs=0.025)


def test_volumes_are_per_day_and_split_steps_at_the_window(read):
    run = api.simulate(
        read(chain(times="Duration 48:00\nHydraulic Timestep 4:00\nPattern Timestep 4:00\nStart ClockTime 9 PM"))
    ).run
    assert run.daily_volume(run.supplied).sum() == pytest.approx(2 * 86.4, rel=1e-4)
    assert run.daily_volume(run.supplied, Window(22.5, 1)).sum() == pytest.approx(2 * 2.5 * 3.6, rel=1e-4)
    assert run.seconds_by_hour(Window(22.5, 1)).sum(axis=0)[[21, 22, 23, 0, 1]].tolist() == [0, 3600, 7200, 7200, 0]


def test_mass_balances_and_snapshots_repeat_the_run(engine, read):
    network = read(everything())
    run = api.simulate(network).run
    with Solver(frozen(network, 100)) as solver:
        for step in reversed(range(len(run.time))):
            take_snapshot(run, step, network).load(solver)
            np.testing.assert_allclose(solver.solve().head, run.head[step], atol=0.01)
    incidence = np.zeros((len(network.links), len(network.nodes)))
    incidence[np.arange(len(network.links)), network.links.start] = -1
    incidence[np.arange(len(network.links)), network.links.end] = 1
    junctions = network.nodes.is_junction
    np.testing.assert_allclose(
        (run.flow @ incidence)[:, junctions], (run.supplied + run.leakage)[:, junctions], atol=2e-3
    )


@pytest.mark.parametrize("headloss", ["H-W", "D-W", "C-M"])
def test_head_loss_and_sensitivities_agree_with_epanet(engine, read, headloss):
    from dataclasses import replace

    network = read(everything(headloss=headloss))
    links, run = network.links, api.simulate(network).run
    pipes = links.is_pipe
    loss = np.abs(run.head[0, links.start] - run.head[0, links.end])[pipes]
    ours = PipeLosses(network).loss(np.abs(run.flow[0, pipes]).clip(1e-9))
    np.testing.assert_allclose(ours[run.is_open[0, pipes]], loss[run.is_open[0, pipes]], rtol=2e-3, atol=1e-4)

    def solve(**changes):
        with Solver(
            replace(network, links=links.changed({links.index[name]: row for name, row in changes.items()}))
        ) as solver:
            return solver.solve()

    state, settings = solve(), take_snapshot(run, 0, network).link_settings(network)
    jacobian = Jacobian(network)
    held = jacobian.regulating(state, settings)
    assert links.id[held].tolist() == ["V1"]
    weights = Outflow(network).leakage_slope(state.pressure)
    Linearisation(jacobian, state, settings, weights, held[:0])  # the first finds the order that the rest keep
    linear = Linearisation(jacobian, state, settings, weights, held)
    np.testing.assert_allclose(
        linear.to_settings(np.array([0])).head[:, 0], (solve(V1={"setting": 20.5}).head - state.head) / 0.5, atol=2e-3
    )

    flowing = np.flatnonzero(pipes & (np.abs(state.flow) > 0.1))
    assert len(flowing) >= 6
    assert state.flow[links.index["U1"]] > 1
    responses = linear.to_head_drops(flowing).head
    assert np.abs(responses).max(axis=0).min() > 0.1
    for pipe, response in zip(flowing, responses.T):
        area = np.pi / 4 * (links.diameter[pipe] / 1000) ** 2
        more = min(0.05 * 2 * 9.8146 / (state.flow[pipe] / 1000 / area) ** 2, 50)  # loses up to 5 cm
        throttled = solve(**{links.id[pipe]: {"minor_loss": links.minor_loss[pipe] + more}})
        drop = more * throttled.flow[pipe] * abs(throttled.flow[pipe]) / (1000 * area) ** 2 / (2 * 9.8146)
        np.testing.assert_allclose(response, (throttled.head - state.head) / drop, atol=0.02)
        leaked = (Outflow(network).leakage(throttled.pressure) - Outflow(network).leakage(state.pressure)).sum()
        assert linear.drop_gradient(weights)[pipe] == pytest.approx(leaked / drop, abs=0.02 * weights.sum())


def test_a_run_that_halts_says_when(engine, read):
    with pytest.raises(api.SimulationError, match=r"did not converge at 00:00.*Unbalanced Stop"):
        api.simulate(read(everything() + "Trials 1\nUnbalanced Stop"))


def test_a_run_that_does_not_converge_warns(engine, read):
    assert "did not converge" in api.simulate(read(everything() + "Trials 1\nUnbalanced Continue")).warnings[0]


def test_a_wrong_library_is_named(monkeypatch, tmp_path, read):
    (tmp_path / "wrong.so").write_text("not a library")
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(tmp_path / "wrong.so"))
    with pytest.raises(api.MissingDependencyError, match=r"wrong\.so cannot be loaded"):
        read(chain())

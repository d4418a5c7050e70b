"""Fitting devices, and the service rule."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cases import referee
from exhaustive import plain_study
from support import chain, everything
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import Window
from wdn_pressure_plugin.criteria.criterion import FrozenStep
from wdn_pressure_plugin.criteria.pumps import PumpsDeliver
from wdn_pressure_plugin.criteria.service import ServiceRule
from wdn_pressure_plugin.design.controller import Fixed
from wdn_pressure_plugin.design.device import PRV, SHUT_OFF, Design, Device
from wdn_pressure_plugin.design.layout import Valve
from wdn_pressure_plugin.design.setting import SHUT
from wdn_pressure_plugin.formats.front import COST, SAVED
from wdn_pressure_plugin.methods.locate.method import LocationOptions, ValveLocation
from wdn_pressure_plugin.planning.outcome.outcome import warn_of_side_effects
from wdn_pressure_plugin.planning.replay import replay
from wdn_pressure_plugin.planning.settings.score import Score
from wdn_pressure_plugin.results.fronts import replayed_front

NIGHT = Window(0, 6)
BOOSTER = "[JUNCTIONS]\nC 0\n[RESERVOIRS]\nW 0\n[PUMPS]\nU W C HEAD c\n[CURVES]\nc 1 60\n[PIPES]\nP3 C B 9 99 99"
STALLS_AT_NOON = f"{BOOSTER}\n[CONTROLS]\nLINK P3 CLOSED AT CLOCKTIME 12 PM\nLINK P3 OPEN AT CLOCKTIME 2 PM"
WITH_TANK = "[TANKS]\nT 55 2 0 4 8\n[PIPES]\nP3 B T 500 100 100\n[COORDINATES]\nT 300 0"


def device(network, link, node, setting, kind=PRV, window=NIGHT, forward=True):
    return Device(network.links.index[link], network.nodes.index[node], kind, forward, Fixed((setting,), window))


def replayed(network, *devices, pressure=15):
    return replay(
        Design(devices), ServiceRule.usual(api.simulate(network).run, pressure, api.Feedback()), api.Feedback()
    )


@pytest.mark.parametrize("node", ["R", "A"])
@pytest.mark.parametrize("options", ["", "Pressure KPA", "Units GPM"])
def test_a_prv_holds_its_setting_in_the_window_only(engine, read, node, options):
    network = read(chain(options=options, times="Duration 48:00\nStart ClockTime 11 PM"))
    run = replayed(network, device(network, "P1", node, 12.0, window=Window(22, 2))).run
    inside = (run.clock >= 22 * 3600) | (run.clock < 2 * 3600)
    np.testing.assert_allclose(run.pressure[inside, 0], 12, atol=0.01)
    np.testing.assert_allclose(run.head[~inside, 0], network.nodes.elevation[2], atol=0.01)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(st.integers(1, 1438))
def test_a_window_opens_on_its_minute(read, minute):
    network = read(chain())
    run = replayed(network, device(network, "P1", "A", 20.0, window=Window(minute / 60, 24))).run
    assert run.time[np.argmax(run.pressure[:, 0] < 21)] == minute * 60


def test_an_existing_prv_is_reset_and_restored(engine, read):
    network = read(chain(middle="[VALVES]\nV A B 200 PRV 40"))
    result = replayed(network, device(network, "V", "B", 20.0))
    assert len(result.fitted.network.links) == 2
    assert result.run.pressure[[0, 5, 6, 23], 1] == pytest.approx([20, 20, 40, 40], abs=0.01)


def test_a_prv_with_controls_keeps_them(engine, read):
    network = read(chain(middle="[VALVES]\nV A B 200 PRV 40", more="[CONTROLS]\nLINK V 35 AT TIME 3"))
    run = replayed(network, device(network, "V", "B", 20.0)).run
    assert run.pressure[[0, 4, 7], 1] == pytest.approx([20, 20, 35], abs=0.01)


def test_idle_devices_at_every_link_end_change_nothing(engine, read):
    network = read(everything())
    links = network.links
    ends = [(k, int(node)) for k in np.flatnonzero(~links.is_pump) for node in (links.start[k], links.end[k])]
    result = replayed(network, *(Device(k, node, PRV, node % 2 == 0) for k, node in ends))
    np.testing.assert_allclose(result.run.head[:, : len(network.nodes)], result.rule.baseline.head, atol=0.01)


@pytest.mark.parametrize(
    ("more", "spec", "fault"),
    [
        ("", ("P1", "A", 15.0), None),
        ("", ("P1", "A", 14.92), None),
        ("", ("P1", "A", 14.85), "pressure too low at A"),
        ("", ("P2", "B", SHUT, SHUT_OFF, Window()), "a junction is cut off"),
        (WITH_TANK, ("P1", "A", SHUT, SHUT_OFF, Window(14, 24)), "a tank ends lower than in the baseline"),
    ],
)
def test_the_rule_agrees_with_the_referee(shared, read, tmp_path, more, spec, fault):
    network = read(chain(more=more))
    result = replayed(network, device(network, *spec))
    (tmp_path / "design.inp").write_bytes(result.file.content)
    faults = referee(tmp_path / "model.inp", tmp_path / "design.inp", 15)["faults"]
    assert result.verdict.valid == (fault is None) == (faults == [])
    assert fault is None or fault in faults


def test_a_row_that_fails_its_last_replay_is_never_handed_over(read):
    network = read(chain())
    search = ValveLocation(plain_study(network, 15), LocationOptions(2), [])
    search.search()
    sound = search.rows()[-1]
    assert sound.score.saving > 0.3
    too_low = Design((device(network, "P1", "A", 5.0, window=Window()), device(network, "P2", "B", 4.0)))
    layout = frozenset([Valve(0, 2, True), Valve(1, 1, True)])
    search.archive.replays[layout] = replace(sound, layout=layout, design=too_low, score=Score(0.99))
    assert search.rows()[-1].design is too_low
    rows, front, result = replayed_front(search, (COST, SAVED))
    assert rows[front.chosen].design == sound.design
    assert result.verdict.valid


def test_a_pump_against_a_shut_valve_is_seen(engine, read):
    network = read(chain(more=BOOSTER))
    result = replayed(network, device(network, "P3", "B", SHUT, SHUT_OFF))
    assert result.run.clock[result.rule.get(PumpsDeliver).stalled(result.run)[:, 0]].max() == 5 * 3600


@pytest.mark.parametrize(("hours", "is_named"), [(0.5, False), (6, True)])
def test_a_pump_that_stalls_today_is_named_if_it_stalls_for_longer(read, hours, is_named):
    network, feedback = read(chain(more=STALLS_AT_NOON)), api.Feedback()
    shut = device(network, "P3", "B", SHUT, SHUT_OFF, Window(0, hours))
    warn_of_side_effects(replayed(network, shut), feedback)
    assert any("pump U at times runs with almost no flow" in each for each in feedback.warnings) == is_named


@pytest.mark.parametrize(
    ("model", "share", "is_excused"), [(STALLS_AT_NOON, 0, True), (STALLS_AT_NOON, 0.4, False), (BOOSTER, 0, False)]
)
def test_only_a_stalled_pump_that_stalls_today_loses_its_least_flow(read, model, share, is_excused):
    today = api.simulate(read(chain(more=model))).run
    limit = PumpsDeliver(today).limit(FrozenStep(today, 0, True, None, today.fed[0], 3600))
    state = SimpleNamespace(flow=share * today.flow[0])
    assert limit.spare(state).min() < 0
    assert (limit.without_lost_causes(state).spare(state).min() > 0) == is_excused

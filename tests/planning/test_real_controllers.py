"""Settling real controllers' numbers, and giving them to the drafts of the search for valves."""

import numpy as np
import pytest

from exhaustive import plain_study
from support import PEAKY_CHAIN
from wdn_pressure_plugin.api.studies import Request
from wdn_pressure_plugin.common.clock import WHOLE_DAY
from wdn_pressure_plugin.design.device import PRV, Device, without_idle
from wdn_pressure_plugin.design.layout import Valve
from wdn_pressure_plugin.design.programme_text import PROGRAMMES
from wdn_pressure_plugin.design.programmes import CRITICAL_POINT, FIXED_OUTLET, TWO_POINT
from wdn_pressure_plugin.design.setting import FREE
from wdn_pressure_plugin.methods.locate.candidates import valve_sites
from wdn_pressure_plugin.methods.locate.method import LocationOptions, ValveLocation
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.equipping.drafts import archive_of_drafts
from wdn_pressure_plugin.planning.equipping.equipping import Draft, Equipping, Offer
from wdn_pressure_plugin.planning.layouts.valve_search import ValveSearch
from wdn_pressure_plugin.planning.settings.evaluator import Evaluator
from wdn_pressure_plugin.planning.settings.settling import Settling
from wdn_pressure_plugin.planning.settings.tuner import Approach

NEEDED = 15  # m
# B lies 10 m below A, and draws 12 L/s at the peak, beside its leak of 0.1 L/s at 1 m. By Hazen-Williams:
PEAK_LOSS = 10.667 * 2000 * ((12 + 0.1 * NEEDED**0.5) / 1000) ** 1.852 / (100**1.852 * 0.125**4.871)
PEAK_OUTLET = NEEDED + PEAK_LOSS - 10


@pytest.fixture
def cases(read):
    options = {"other_days": False, "operation": False, "fire_flow": 0, "model_error": 0}
    return LoadCases(Request(read(PEAKY_CHAIN), NEEDED, None, options).scheme_study(), WHOLE_DAY)


def inlet(cases):
    return cases.network.links.index["P1"], cases.network.nodes.index["A"]


def settled(cases, kind):
    devices = [Device(*inlet(cases), PRV, controller=PROGRAMMES[kind]((FREE,)))]
    with Evaluator(cases, devices) as evaluator:
        settling = Settling.from_scratch(evaluator, devices, Approach())
        settling.retune()
        return settling


def test_a_fixed_outlet_is_settled_by_the_peak(cases):
    settling = settled(cases, FIXED_OUTLET)
    assert settling.devices()[0].controller.numbers == pytest.approx([PEAK_OUTLET], abs=0.15)
    assert max(case.demand for case in settling.binding) == pytest.approx(24)


def test_a_timer_steps_down_by_no_more_than_10_m(cases):
    assert PEAK_OUTLET - 10 > NEEDED  # so the step binds, and not A's pressure
    low, high = sorted(settled(cases, TWO_POINT).devices()[0].controller.pressures)
    assert high == pytest.approx(PEAK_OUTLET, abs=0.15)
    assert 9 < high - low <= 10


def test_a_critical_point_leaves_nobody_short_and_somebody_at_the_limit(cases):
    solved = settled(cases, CRITICAL_POINT).solved
    least = min(case.spare_at_junctions(state).min() for case, state, _ in solved)
    assert least == pytest.approx(0, abs=0.1)


def test_nothing_is_solved_where_a_valve_cuts_everybody_off(cases):
    """With no way in but a PRV that faces out, nobody has water."""
    devices = [Device(*inlet(cases), PRV, forward=False, controller=PROGRAMMES[FIXED_OUTLET]((FREE,)))]
    with Evaluator(cases, devices) as evaluator:
        settling = Settling.from_scratch(evaluator, devices, Approach())
        settling.retune()
    assert settling.solved == []


def test_equipping_gives_a_draft_a_size_and_the_controller_on_offer(cases):
    archive = archive_of_drafts(cases, valve_sites(cases.study, []))
    layout = frozenset([Valve(*inlet(cases), True)])
    (draft,) = archive.tune([(layout, None)])
    promised = archive.expected_saving(layout)
    equipping = Equipping(archive, cases, Offer([FIXED_OUTLET]), without_idle)
    saving = equipping.equip(Draft(layout, promised, archive.start_from(draft, sorted(layout))))
    (row,) = archive.confirmed
    (prv,) = row.design.devices
    assert 0 < saving < promised
    assert prv.controller.numbers == pytest.approx([PEAK_OUTLET], abs=0.15)
    assert prv.size == 125  # the smallest in which 25 L/s stay under 2.5 m/s


def test_the_search_for_valves_finds_the_inlet_and_then_the_low_branch(read):
    study = plain_study(read(PEAKY_CHAIN), NEEDED)
    ranking = ValveLocation(study, LocationOptions(2), []).ranking()
    ranking.start()
    ValveSearch(ranking, effort=1, most=2).search()
    one, two = (ranking.best(count, 1)[0] for count in (1, 2))
    ids = study.network.links.id
    assert [ids[valve.link] for valve in one.layout] == ["P1"]
    assert np.sort([ids[valve.link] for valve in two.layout]).tolist() == ["P1", "P2"]
    assert two.leakage < one.leakage

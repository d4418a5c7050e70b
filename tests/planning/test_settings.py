"""The linear program and the tuning, on networks whose answers can be worked by hand."""

from contextlib import ExitStack

import numpy as np
import pytest

from exhaustive import plain_study
from support import chain
from wdn_pressure_plugin.common.clock import WHOLE_DAY
from wdn_pressure_plugin.design.controller import hourly_to_find
from wdn_pressure_plugin.design.layout import Valve, closure_at
from wdn_pressure_plugin.design.setting import SHUT
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.settings.closure_screen import ClosureScreen
from wdn_pressure_plugin.planning.settings.duty_reading import outlet_rise_needed
from wdn_pressure_plugin.planning.settings.evaluator import Evaluator
from wdn_pressure_plugin.planning.settings.linear_program import SettingsProgram
from wdn_pressure_plugin.planning.settings.tuning import Tuning

TWO_INLETS = """[JUNCTIONS]
A 0 0
B 0 0
C 0 20
[RESERVOIRS]
R 60
S 60
[PIPES]
P1 R A 10 1000 140
P2 S B 10 1000 140
P3 A C 1000 150 100
P4 B C 1000 150 100
[EMITTERS]
A 0.1
B 0.1
[OPTIONS]
Units LPS
Emitter Exponent 1
[TIMES]
Duration 24:00
"""
NONE_LOCKED = np.zeros(1, bool)


def loss(flow):
    """Hazen-Williams, in P3 or P4."""
    return 10.667 * 1000 * (flow / 1000) ** 1.852 / (100**1.852 * 0.15**4.871)


@pytest.fixture
def opened(read):
    """Gives an evaluator of PRVs at the ends of these pipes, and the one period of a steady day."""
    with ExitStack() as stack:

        def open_with(model, *pipes):
            cases = LoadCases(plain_study(read(model), 15), WHOLE_DAY)
            links = cases.network.links
            valves = [Valve(links.index[pipe], int(links.end[links.index[pipe]]), True) for pipe in pipes]
            (period,) = cases.periods([hourly_to_find(WHOLE_DAY)])
            return stack.enter_context(Evaluator(cases, valves)), period

        yield open_with


def test_the_program_lowers_an_outlet_to_the_limit_or_to_the_trust_region(opened):
    evaluator, period = opened(chain(), "P1")
    solution = evaluator.evaluate(period, [40.0])
    program = SettingsProgram(evaluator, period, solution, NONE_LOCKED)
    assert program.improvement(np.inf).settings == pytest.approx([15], abs=0.02)
    short = program.improvement(0.5)
    assert (short.settings, short.size) == (pytest.approx([39.5]), pytest.approx(0.5))
    assert short.gain == pytest.approx(solution.leakage - evaluator.evaluate(period, short.settings).leakage, rel=0.01)
    assert SettingsProgram(evaluator, period, solution, ~NONE_LOCKED).improvement(np.inf) is None


def test_the_program_raises_an_outlet_by_what_is_missing(opened):
    evaluator, period = opened(chain(), "P1")
    solution = evaluator.evaluate(period, [11.0])
    step = SettingsProgram(evaluator, period, solution, NONE_LOCKED).relief(most_fall=0)
    assert (solution.violation, *step.settings, step.violation) == pytest.approx((4, 15, 0), abs=0.02)


@pytest.mark.parametrize("start", [(55.0, 55.0), (50.0, 20.0), (SHUT, 5.0), (SHUT, SHUT)])
def test_tuning_finds_a_best_way_to_share_two_inlets_from_any_start(opened, start):
    """The leakage is the sum of the outlets, and the loss is convex in the flow. So each inlet takes half."""
    evaluator, period = opened(TWO_INLETS, "P1", "P2")
    best = Tuning(evaluator, period, np.zeros(2, bool)).best(start, 1e-5, reopen=True)
    assert best.feasible
    assert sum(best.settings) == pytest.approx(2 * (15 + loss(10)), rel=0.01)


def test_a_locked_valve_keeps_its_setting_and_the_other_makes_up_for_it(opened):
    evaluator, period = opened(TWO_INLETS, "P1", "P2")
    best = Tuning(evaluator, period, np.array([True, False])).best([15 + loss(4), 60.0], 1e-5, reopen=True)
    assert best.settings == pytest.approx([15 + loss(4), 15 + loss(16)], abs=0.1)


def test_prvs_that_feed_one_junction_rise_together_and_a_distant_one_may_fall():
    margin = np.array([-3.0, 5.0, np.inf])
    sensitivity = np.array([[0.5, 0.25, 0.05], [0.0, 0.0, 1.0], [1.0, 1.0, 1.0]])
    assert outlet_rise_needed(margin, sensitivity).tolist() == [4, 4, -5]


def test_a_closure_that_leaves_a_customer_far_short_is_screened_out(read):
    cases = LoadCases(plain_study(read(TWO_INLETS.replace("60", "23")), 15), WHOLE_DAY)
    (period,) = cases.periods([hourly_to_find(WHOLE_DAY)])
    assert 23 - loss(20) < 14 < 15 < 23 - loss(10)
    assert not ClosureScreen(cases).passes(frozenset([closure_at(2, 2)]), period.cases)
    roomy = LoadCases(plain_study(read(TWO_INLETS), 15), WHOLE_DAY)
    screen = ClosureScreen(roomy)
    (period,) = roomy.periods([hourly_to_find(WHOLE_DAY)])
    both = frozenset([closure_at(2, 2), closure_at(3, 2)])
    assert [screen.passes(layout, period.cases) for layout in (both, frozenset([closure_at(2, 2)]))] == [False, True]
    assert not roomy.rule.admits(both)

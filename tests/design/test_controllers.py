"""Fitting each kind of controller to a duty, and working closed loops."""

from dataclasses import replace

import numpy as np
import pytest

from questions import papers
from support import PEAKY_CHAIN, chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import CONTROLLERS
from wdn_pressure_plugin.common.tally import SOLVES, Tally
from wdn_pressure_plugin.design.closed_loops import CriticalPoint, FlowCurve
from wdn_pressure_plugin.design.device import Design, Device
from wdn_pressure_plugin.design.duty import Duty, DutyPoint
from wdn_pressure_plugin.design.fitting import fit
from wdn_pressure_plugin.design.programme_text import PROGRAMMES, programme_text
from wdn_pressure_plugin.design.programmes import FixedOutlet, TwoPoint
from wdn_pressure_plugin.design.regulation import QuickRegulators, Regulators
from wdn_pressure_plugin.hydraulics.run import simulate

FLOWS = np.array([2.0] * 6 + [10.0] * 6 + [6.0] * 12)  # by clock hour


def duty_with_loss(per_litre, lowest=1.0):
    """Junction 1 needs 20 m, and lies so many metres of loss behind the valve for each L/s."""
    points = []
    for hour, flow in enumerate(FLOWS):
        needed = 20 + per_litre * flow
        points.append(DutyPoint((hour,), flow, needed, 70, 1 / 2400, np.array([needed, 20]), 0, (1,)))
    return Duty(points, lowest, 75)


def test_each_programme_meets_every_point_and_the_dearer_wastes_less():
    duty = duty_with_loss(1)
    fixed, timer, curve, logger = (PROGRAMMES[name].fitted(duty) for name in CONTROLLERS)
    assert (fixed.controller.numbers, fixed.excess_leakage) == ((30,), pytest.approx((6 * 8 + 12 * 4) / 2400))
    assert programme_text(timer.controller) == "06:00=30; 12:00=26"
    assert np.interp(FLOWS, curve.controller.flows, curve.controller.numbers) == pytest.approx(20 + FLOWS)
    assert (logger.controller.logger, logger.controller.numbers[:2]) == (1, (20, 22))
    assert (timer.excess_leakage, curve.excess_leakage, logger.excess_leakage) == pytest.approx((24 / 2400, 0, 0))


def test_a_timer_steps_by_under_ten_metres_and_no_outlet_cavitates():
    high, low = TwoPoint.fitted(duty_with_loss(4)).controller.numbers
    assert (high, low) == (60, 50.5)
    assert min(FlowCurve.fitted(duty_with_loss(1, lowest=25)).controller.numbers) == 25


@pytest.mark.parametrize("kind", [TwoPoint, FlowCurve, CriticalPoint])
def test_a_controller_that_would_hardly_move_is_a_fixed_outlet(kind):
    assert type(kind.fitted(duty_with_loss(0.01)).controller) is FixedOutlet


def test_a_flow_curve_rises_no_faster_than_its_points_allow():
    """It must give 30 m at 10 L/s, so at half a metre for each L/s it gives 26 m at 2 L/s."""
    duty = duty_with_loss(1)
    curve = FlowCurve.fitted(replace(duty, points=[replace(point, steepest=0.5) for point in duty.points])).controller
    assert np.interp([2, 6, 10], curve.flows, curve.numbers) == pytest.approx([26, 28, 30])


def test_a_critical_point_controller_has_no_range_in_which_its_valve_does_nothing():
    duty = duty_with_loss(1)
    assert CriticalPoint.fitted(duty).controller.span == (22, 71)
    stands_open = replace(duty.points[6], wide_open=30.5)
    held_shut = replace(duty.points[0], flow=0, needed=0, rise=-21.5, leakage_per_metre=0)
    assert CriticalPoint.fitted(replace(duty, points=[*duty.points, stands_open, held_shut])).controller.span == (
        21.5,
        30,
    )


def worked(network, controller, kind):
    """With the controller on a PRV at A. Gives the run, the regulators and the number of solves."""
    design = Design((Device(0, 0, "PRV", controller=controller),))
    fitted = fit(network, design)
    regulators = kind(design.acting, fitted.valves)
    solves = Tally()
    token = SOLVES.set(solves)
    run = simulate(fitted.network, api.Feedback(), solve=regulators.solve)
    SOLVES.reset(token)
    return run, regulators, solves.total


def test_newton_steps_find_the_same_resting_point_in_fewer_solves(engine, read):
    network = read(PEAKY_CHAIN.replace(" 1 1 1 ", " 2 5 3 ").replace("R 60", "R 70"))
    holds_b = CriticalPoint((30.0, 5.0, 60.0), logger=1)
    (slow, _, many), (quick, regulators, few) = (
        worked(network, holds_b, kind) for kind in (Regulators, QuickRegulators)
    )
    assert slow.pressure_at(1) == pytest.approx(30, abs=0.01)
    assert quick.pressure_at(1) == pytest.approx(30, abs=0.01)
    assert not any(regulators.hunted)
    assert few < many / 3


STEEP = {"link": "P1", "node": "A", "size": 50, "control": "flow curve"}


def test_a_curve_so_steep_that_real_controllers_hunt_is_not_valid(read):
    """A metre more at the outlet adds 0.02 L/s of leakage, for which this curve takes 10 m off: it overshoots."""
    network = read(chain())
    falling = FlowCurve((45.0, 20.0), flows=(3.15, 3.2))
    assert all(worked(network, falling, Regulators)[1].hunted)
    result = papers.verify_design(network, [{**STEEP, "programme": "3.15=45; 3.2=20"}], 15)
    assert not result.valid
    assert "does not settle" in result.summary
    assert papers.verify_design(network, [{**STEEP, "programme": "2=45; 4=20"}], 15).valid

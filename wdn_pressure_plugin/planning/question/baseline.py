"""The baseline that designs are measured against, with whatever had to be assumed to get one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...common import defaults
from ...common.clock import DAY, HOUR, clock_text
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...criteria.customer_care import CustomerCare
from ...criteria.service import ServiceRule
from ...design.own_prvs import with_loops_at_work, with_timers_under_way
from ...hydraulics.calibration import LeakageLaw, LeakageTarget, taken_from_demand
from ...hydraulics.checks import lack_of_supply, require_solvable
from ...hydraulics.indices import leakage_volume
from ...hydraulics.run import simulate
from ...hydraulics.run_warnings import warn_of_problems
from ...network.assumed import marked_as_assumed
from ...network.inp_syntax import time_text
from ...network.model import Network
from ...network.patterns import DemandTable, pattern_text, with_daily_pattern, with_duration


@dataclass(frozen=True)
class Assumptions:
    """What to assume where the model is silent."""

    leakage_share: float = defaults.LEAKAGE_SHARE
    extend_snapshot: bool = True


def service_rule(
    network: Network,
    service_pressure: float,
    assumptions: Assumptions,
    feedback: Feedback,
    care: CustomerCare | None = None,
    *,
    tanks_recover: bool = True,
) -> ServiceRule:
    """Complete the model, warning of each assumption, and run it. For `tanks_recover`, see `TanksRecover`."""
    require_solvable(network)
    was_snapshot = not network.setup.times.duration
    network = _with_a_day(network, assumptions, feedback)
    network = with_timers_under_way(network, feedback)
    network = _in_hourly_steps(network, feedback)
    network = _pressure_driven(network, service_pressure, feedback)
    assumed_leakage = 0.0 if network.has_leakage else assumptions.leakage_share
    if not network.has_leakage:
        feedback.warn(
            tr(
                "The model has no leakage, so {0:g}% of the daily outflow was assumed, with a pressure exponent of "
                "{1:g}. It was taken out of the demands, so that each pressure zone's daily inflow stays, and spread "
                "by pipe length. The saving rests on this: use 'Assign leakage' with your own figure.",
                assumptions.leakage_share,
                defaults.LEAKAGE_EXPONENT,
            )
        )
        with feedback.stage("", 0, 0.8):
            network = taken_from_demand(network, LeakageLaw(), LeakageTarget(assumptions.leakage_share), feedback)
        network = marked_as_assumed(network, assumptions.leakage_share)
    network = with_loops_at_work(network)
    baseline = simulate(network, feedback)
    if lack := lack_of_supply(baseline, was_snapshot=was_snapshot):
        feedback.warn(lack, is_first=True)
    warn_of_problems(baseline, feedback)
    if not baseline.converged.any():
        raise InputError(tr("EPANET converges at no step of the model as it is, so no design could be checked."))
    if not leakage_volume(baseline):
        raise InputError(tr("The model leaks nothing, so there is nothing to save. Use 'Assign leakage' first."))
    rule = ServiceRule.usual(baseline, service_pressure, feedback, care, tanks_recover=tanks_recover)
    rule.pressure.warn_of_shortfalls(feedback)
    return replace(rule, assumed_leakage=assumed_leakage, lack_of_supply=lack)


def _with_a_day(network: Network, assumptions: Assumptions, feedback: Feedback) -> Network:
    duration = network.setup.times.duration
    if duration == 0 and not assumptions.extend_snapshot:
        feedback.warn(
            tr("The model is a single snapshot, which was taken to stand for the whole day, with one setting.")
        )
        return network
    if duration == 0 and not DemandTable(network).varies:
        pattern = np.round(np.array(defaults.DAILY_PATTERN) / max(defaults.DAILY_PATTERN), 3).tolist()
        feedback.warn(
            tr(
                "The model is a single snapshot, so it was run for 24 h with a residential pattern that has the "
                "snapshot as its peak hour. From midnight: {0}. Set 'Daily pattern' to use another.",
                pattern_text(pattern),
            )
        )
        return with_daily_pattern(network, pattern)
    if duration == 0:
        feedback.warn(tr("The model is a single snapshot, so it was run for 24 h with its own demand patterns."))
        return with_duration(network, DAY)
    if duration < DAY:
        feedback.warn(
            tr("The model covers only {0} h. Daily figures are scaled up from that time.", clock_text(duration))
        )
    return network


def _in_hourly_steps(network: Network, feedback: Feedback) -> Network:
    """A design's controls add steps on the hour. Longer ones move the tanks differently, and fake a saving."""
    times = network.setup.times
    if times.step <= HOUR or not times.duration or not len(network.nodes.tanks):
        return network
    feedback.warn(
        tr(
            "The model's time step of {0} h was shortened to 1 h, so that the tanks fill alike before and after.",
            clock_text(times.step),
        )
    )
    steps = dict.fromkeys(("Hydraulic Timestep", "Report Timestep"), time_text(HOUR))
    return replace(network, setup=network.setup.with_values("TIMES", steps))


def _pressure_driven(network: Network, service_pressure: float, feedback: Feedback) -> Network:
    options = network.setup.options
    if not options.pressure_driven:
        feedback.warn(
            tr(
                "The model is demand-driven. It was made pressure-driven, with no supply at zero and full supply at "
                "the service pressure of {0:g m}.",
                service_pressure,
            )
        )
        return replace(network, setup=network.setup.with_pressure_driven_demand(service_pressure))
    if options.required_pressure > service_pressure + 0.1:
        feedback.warn(
            tr(
                "The model needs {0:.1f m} for full supply, more than the service pressure of {1:g m}. Raise the "
                "service pressure, or correct the model's Required Pressure.",
                options.required_pressure,
                service_pressure,
            )
        )
    return network

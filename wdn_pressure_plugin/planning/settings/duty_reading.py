"""What each PRV of a layout has to do in one load case, read from a solution and its linearisation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.clock import HOUR
from ...design.duty import DutyPoint
from ...design.pumps import station_of
from ...design.setting import outlet_pressure
from ...hydraulics.linear import HOLDING
from ...hydraulics.run import TRICKLE
from ...hydraulics.solver import State
from ..cases.load_case import LoadCase, Settings
from .bench import Worked
from .evaluator import TOLERANCE, Evaluator
from .linear_program import REOPENING_DROP

_LEAST_SENSITIVITY = 0.02  # m per m: a valve has no hold on a margin that follows it less
_FEEDING_SHARE = 0.2  # of the strongest valve's sensitivity, from which another feeds a junction too
_LOGGERS = 3  # junctions with least to spare that each load case offers to a critical-point controller
# Of a logger's response to all PRVs, the share that must be to its own. Below it, two controllers take long to agree.
# It is asked where the roughness is in doubt: flow curves cannot stand in for them then.
_OWN_SHARE = 2 / 3
# A higher outlet draws more flow, for which a flow curve asks a higher outlet still. Of each metre, at most this share
# may come back. Two curves in one zone add their shares, and near 1 they rest in several places, or never.
_MOST_FEEDBACK = 0.8
_MOST_FEEDBACK_IN_DOUBT = 0.4  # of the roughness
_MOST_FLOW_LOST = 0.6  # share of a valve's flow that is believed to go with the leakage behind it
_CALLED_ON = 2  # times the metres that are missing, by which a shut valve that could help is asked to open


class _Needs(NamedTuple):
    """Per valve that passes water."""

    rise: np.ndarray  # m that its outlet must rise; negative if it could fall
    drop: np.ndarray  # m across it, once the valves that feed it have risen
    flow_change: np.ndarray  # L/s, once they have all fallen as far as they can
    leakage_per_metre: np.ndarray
    critical: list[tuple[int, ...]]  # see `DutyPoint`
    steepest: np.ndarray  # see `DutyPoint`
    metres_per_unit: np.ndarray  # see `DutyPoint`
    junction_gain: np.ndarray  # per node: the m that it gains when the valves rise as far as they can


def duty_points(evaluator: Evaluator, worked: Worked, tuned: Sequence[int]) -> dict[int, DutyPoint]:
    """By the position of each of the `tuned` valves."""
    case, state, settings = worked
    outlet, drop = evaluator.levels(state, settings)
    flow = state.flow[evaluator.links]
    passes = state.is_open[evaluator.links] & (flow > TRICKLE) & state.fed[evaluator.inlets]
    passing = [valve for valve in tuned if passes[valve]]
    junction_spare = case.spare_at_junctions(state)
    if passing:
        needs = _needs(evaluator, case, state, settings, np.array(passing))
        junction_spare = junction_spare + needs.junction_gain
        drop[passing] = needs.drop
        flow[passing] += np.clip(needs.flow_change, -_MOST_FLOW_LOST * flow[passing], 0)
    missing = -junction_spare.min()  # m, with the passing valves doing all that they can
    pressure = state.pressure.astype(np.float32)
    points = {}
    for valve in tuned:
        needed = 0.0
        leakage_per_metre = 0.0
        critical: tuple[int, ...] = ()
        steepest, metres_per_unit = np.inf, 1.0
        if passes[valve]:
            column = passing.index(valve)
            needed = outlet[valve] + needs.rise[column]
            leakage_per_metre = needs.leakage_per_metre[column]
            critical = needs.critical[column]
            steepest, metres_per_unit = needs.steepest[column], needs.metres_per_unit[column]
        elif drop[valve] > REOPENING_DROP and missing > TOLERANCE:
            needed = outlet[valve] + _CALLED_ON * missing
        wide_open = outlet[valve] + max(drop[valve], 0)
        needed = max(min(needed, wide_open), 0)
        rise = needed - outlet[valve]
        points[valve] = DutyPoint(
            (case.clock // HOUR,),
            flow[valve],
            needed,
            wide_open,
            leakage_per_metre,
            pressure,
            rise,
            critical,
            steepest,
            metres_per_unit,
        )
    return points


def _needs(evaluator: Evaluator, case: LoadCase, state: State, settings: Settings, valves: np.ndarray) -> _Needs:
    linear, leakage_weights, response = evaluator.response(case, state, settings, valves)
    own_flows = linear.flow_change(evaluator.links[valves], response)  # valves by valves
    margin = evaluator.spare(case, state)
    together = _stations(evaluator, valves)
    # Alone, a pump would take its neighbours' water. Each gets its share of what the station does.
    slopes = evaluator.slopes(case, linear, response) @ together / together.sum(axis=0)
    rise = outlet_rise_needed(margin, slopes)

    outlet, drop = (values[valves] for values in evaluator.levels(state, settings))
    setting = np.array([outlet_pressure(settings[valve]) for valve in valves])
    throttles = outlet > setting - HOLDING
    can_rise = throttles & (drop > rise)
    if can_rise.any() and not can_rise.all():  # what a valve that stands open cannot give, the others must
        rise = np.maximum(
            rise, outlet_rise_needed(margin + slopes @ np.where(can_rise, 0, drop * throttles), slopes * can_rise)
        )
    feeding = _in_series(response.head[evaluator.inlets[valves]], own_flows) * ~evaluator.is_pump[valves, None]
    for _ in valves if feeding.any() else ():  # up the longest chain
        rise = np.maximum(rise, outlet_rise_needed(drop * throttles - rise, feeding))
    own_drop = np.maximum(drop, 0)
    drop = drop + feeding @ np.clip(rise, 0, own_drop)

    sensitivity = response.head[: len(case.floor)]  # junctions by valves
    junction_spare = case.spare_at_junctions(state)
    leakage_per_metre = np.maximum(leakage_weights @ response.head, 0)
    gain = sensitivity @ np.clip(rise, 0, np.maximum(drop, 0))
    own_share = _OWN_SHARE if evaluator.cases.whole_rule.model_error else 0.0
    steepest = most_feedback(evaluator) / np.maximum(np.diagonal(own_flows), TRICKLE)
    at_outlets = (response.head[evaluator.outlets[valves]] * together).sum(axis=1)
    metres_per_unit = np.where(evaluator.is_pump[valves], np.maximum(at_outlets, _LEAST_SENSITIVITY), 1)
    firsts = together.argmax(axis=1)
    by_station = sensitivity @ together * (firsts == np.arange(len(valves)))
    critical = _critical_junctions(junction_spare, by_station, own_share)
    critical = [critical[first] for first in firsts]
    flow_change = own_flows @ np.clip(rise, -outlet, 0)
    return _Needs(rise, drop, flow_change, leakage_per_metre, critical, steepest, metres_per_unit, gain)


def most_feedback(evaluator: Evaluator) -> float:
    return _MOST_FEEDBACK_IN_DOUBT if evaluator.cases.whole_rule.model_error else _MOST_FEEDBACK


def _stations(evaluator: Evaluator, valves: np.ndarray) -> np.ndarray:
    """Valves by valves: whether they move as one, as the pumps of a station do."""
    network = evaluator.cases.network
    firsts = [
        station_of(network, link)[0] if evaluator.is_pump[valve] and link < len(network.links) else link
        for valve, link in zip(valves, evaluator.links[valves].tolist())
    ]
    return np.asarray(np.equal.outer(firsts, firsts))


def outlet_rise_needed(margin: np.ndarray, sensitivity: np.ndarray) -> np.ndarray:
    """The m by which each PRV's outlet must rise for every margin that it feeds to be met.

    PRVs that feed the same margin rise together. One that feeds none may fall without end.

    Args:
        margin: per row of the limits; negative where it is missed.
        sensitivity: those rows by PRVs, in m for each m at the outlet.
    """
    strongest = sensitivity.max(axis=1)
    in_reach = (strongest > _LEAST_SENSITIVITY) & np.isfinite(margin)
    sensitivity = sensitivity[in_reach]
    feeds = sensitivity >= _FEEDING_SHARE * strongest[in_reach, None]
    rise_for_row = -margin[in_reach] / (sensitivity * feeds).sum(axis=1)
    return np.where(feeds, rise_for_row[:, None], -np.inf).max(axis=0, initial=-np.inf)


def _in_series(sensitivity: np.ndarray, own_flows: np.ndarray) -> np.ndarray:
    """PRVs by PRVs: the m at the first one's inlet for each m at the outlet of a second that feeds it.

    A PRV hides the junctions behind it from those that feed it, which must therefore keep up its inlet. The arguments
    are how each inlet's head and each valve's flow follow each setting.
    """
    is_rival = own_flows < -TRICKLE  # it lifts the other's inlet only by taking its water
    return np.where((sensitivity > _LEAST_SENSITIVITY) & ~is_rival, sensitivity, 0)


def _critical_junctions(spare: np.ndarray, sensitivity: np.ndarray, own_share: float) -> list[tuple[int, ...]]:
    """Per PRV: those with least to spare, among the junctions that follow it most, and by that share of all."""
    junctions = np.flatnonzero((sensitivity.max(axis=1) > _LEAST_SENSITIVITY) & np.isfinite(spare))
    junctions = junctions[np.argsort(spare[junctions], kind="stable")]
    leader = sensitivity[junctions].argmax(axis=1)
    is_own = sensitivity[junctions].max(axis=1) >= own_share * np.abs(sensitivity[junctions]).sum(axis=1)
    return [tuple(junctions[is_own & (leader == valve)][:_LOGGERS].tolist()) for valve in range(sensitivity.shape[1])]

"""The arguments that several functions share, described once and added to each function's own docstring."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SHARED = {
    "network": "a `Network`, as from `read_inp`. It is never changed.",
    "service_pressure": "the least pressure at a junction with demand, in m. A node's own overrides it.",
    "modulated": "whether the settings that are found may change through the day.",
    "slot_hours": "the hours for which a setting holds, counted from midnight.",
    "area": "a shapely polygon, in the network's coordinates, within which devices may go.",
    "candidates": "the ids of the links in which devices may go.",
    "self_contained": "whether to keep devices off the mains that feed what lies beyond the area, or beyond "
    "candidates that make up a zone.",
    "fire_flow": "the L/s drawn at each junction with demand in turn. 0 or None checks no fire. A design is "
    "`ready` only if you give it.",
    "fire_pressure": "what each junction must keep in a fire, in m.",
    "fire_sites": "if given, the only places with a fire: a GeoDataFrame of hydrants or land use, or dicts with a "
    "`node`. Each may have its own `fire_flow` (L/s) and `fire_p` (m).",
    "economics": "an `Economics`: the cost of water and the terms of finance.",
    "price_list": "a CSV file, a DataFrame or dicts, with an `item`, a `price` and its largest `diameter` in mm.",
    "currency": "the name of the currency that the prices are in. Nothing is converted.",
    "other_days": "whether the design must also hold on a busy, a quiet, an early and a late day, and with tanks over "
    "a week. If not, the summary and the report still say on which it fails.",
    "operation": "whether sources, pumps, tanks, speeds, water age, supply and bursts limit the design. If not, they "
    "are still judged once, and the summary and the report name each fault. With this, `other_days` and `model_error` "
    "all off, every tool but `plan_scheme` has the papers' ideal valves.",
    "max_outage": "the % of the demand that one burst may leave dry, beyond what it does today.",
    "min_source_use": "the % of today's volume that each source must go on giving. Its own `min_volume` replaces it.",
    "model_error": "the % by which groups of pipes may be rougher than modelled. The design must hold then too. In a "
    "model from `calibrate_model`, only as far as its loggers leave room for. 0 trusts the model's roughness.",
    "operating_limits": "an `OperatingLimits`, to change or lift any of the others.",
    "customers": "addresses, as a GeoDataFrame of points or a CSV file. Each may have a `name`, its ground's "
    "`elevation`, its `storeys` or `tap_height`, its own `service_p`, and `sensitive`. The rule then holds for each.",
    "margin": "the m that everybody must keep above the service pressure.",
    "max_drop": "the most m that anybody may lose against today at the same time.",
    "max_pressure": "the most m that anybody may get, unless they have more today.",
    "letter_drop": "the m of loss from which a customer is to get a letter.",
    "stage_drop": "the most m by which a PRV is lowered in one stage of the commissioning.",
    "benefits": "a `Benefits`: what counts beside the water, and the connections for the leakage index.",
    "zone_facts": "a table with a row for each `zone`, and any of `people`, `connections`, `mains` (km), "
    "`large_users` (L/s at night) and `night_use` (L/s, in place of the estimate).",
    "night_start": "the clock hour at which the night's low starts.",
    "night_end": "the clock hour at which it ends.",
    "date_order": "'day first' or 'month first', for dates that could be either.",
    "flow_unit": "the unit of flows whose heading names none, such as 'm3/h'. By default L/s, with a warning.",
    "pressure_unit": "the same for pressures, such as 'bar'. By default m, with a warning.",
    "assumed_leakage": "the % of the outflow that leaks, if the model has no leakage.",
    "extend_snapshot": "whether a model of one moment is run for 24 h.",
    "crs": "the coordinate system, such as 'EPSG:27700'.",
    "base": "the `Network` that supplies patterns, curves, controls and options to layers.",
    "ruler": "what measures distances. The toolbox passes one, in place of pyproj.",
    "seed": "of the random numbers. The same seed gives the same result.",
    "effort": "times the normal work that the search may do.",
    "threads": "how many to use; 0 suits the machine. The result does not depend on it.",
    "feedback": "a `Feedback`, to follow progress, to cancel, or to collect warnings.",
}


def documented(function: _Function) -> _Function:
    own = inspect.cleandoc(function.__doc__ or "")
    names = [name for name in inspect.signature(function).parameters if name in _SHARED and f"\n{name}:" not in own]
    function.__doc__ = "\n".join([own, "", *(f"{name}: {_SHARED[name]}" for name in names)])
    return function

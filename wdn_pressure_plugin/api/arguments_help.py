"""Giving a function its declared options as keywords, and describing every argument in its docstring."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..common.options import OptionSet
from ..methods.options import DESIGN_OPTIONS

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SHARED = {
    "network": "a `Network`, as from `read_inp`. It is never changed.",
    "service_pressure": "the least pressure at a junction with demand, in m. A node's own overrides it.",
    "zone_facts": "a table with a row for each `zone`, and any of `people`, `connections`, `mains` (km), "
    "`large_users` (L/s at night) and `night_use` (L/s, in place of the estimate).",
    "night_start": "the clock hour at which the night's low starts.",
    "night_end": "the clock hour at which it ends.",
    "date_order": "'day first' or 'month first', for dates that could be either.",
    "flow_unit": "the unit of flows whose heading names none, such as 'm3/h'. By default L/s, with a warning.",
    "pressure_unit": "the same for pressures, such as 'bar'. By default m, with a warning.",
    "crs": "the coordinate system, such as 'EPSG:27700'.",
    "base": "the `Network` that supplies patterns, curves, controls and options to layers.",
    "ruler": "what measures distances. The toolbox passes one, in place of pyproj.",
    "feedback": "a `Feedback`, to follow progress, to cancel, or to collect warnings.",
}


def documented(function: _Function, options: OptionSet = DESIGN_OPTIONS) -> _Function:
    """Adds the arguments that its own docstring leaves out."""
    own = inspect.cleandoc(function.__doc__ or "")
    shared = _SHARED | {name: option.description for name, option in options.items()}
    names = [name for name in inspect.signature(function).parameters if name in shared and f"\n{name}:" not in own]
    function.__doc__ = "\n".join([own, "", *(f"{name}: {shared[name]}" for name in names)])
    return function


def takes(options: OptionSet) -> Callable[[_Function], _Function]:
    """For a function that ends in `**options`. It gets each of them, given or by default, and no other."""

    def decorated(function: _Function) -> _Function:
        own = inspect.signature(function)
        *named, _ = own.parameters.values()
        by_default = {name: option.default for name, option in options.items()}
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
            for name, default in by_default.items()
        ]
        signature = own.replace(parameters=[*named, *added])

        @wraps(function)
        def with_options(*arguments: Any, **keywords: Any) -> Any:
            signature.bind(*arguments, **keywords)  # which refuses an unknown keyword
            return function(*arguments, **(by_default | keywords))

        vars(with_options)["__signature__"] = signature
        return documented(cast("_Function", with_options), options)

    return decorated

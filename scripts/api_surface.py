"""What a script can rely on in `api`: every function's signature, and the attributes of every class."""

from __future__ import annotations

import dataclasses
import inspect
import re
from typing import Any

from wdn_pressure_plugin import api

_MADE_BY_USERS = ("BuildOptions", "Economics", "Feedback", "Penalty")


def _default(parameter: inspect.Parameter) -> str:
    """Without the address of a function, which changes from run to run."""
    if parameter.default is parameter.empty:
        return "required"
    return re.sub(r" at 0x\w+", "", repr(parameter.default))


def _parameters(function: Any) -> list[list[str]]:
    return [[each.name, each.kind.name, _default(each)] for each in inspect.signature(function).parameters.values()]


def surface() -> dict[str, dict[str, Any]]:
    signatures, attributes = {}, {}
    for name in api.__all__:
        item = getattr(api, name)
        if inspect.isfunction(item) or name in _MADE_BY_USERS:
            signatures[name] = _parameters(item)
        if inspect.isclass(item) and not issubclass(item, Exception):
            fields = [each.name for each in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
            attributes[name] = sorted(each for each in {*dir(item), *fields} if not each.startswith("_"))
            for method in attributes[name]:
                if inspect.isfunction(getattr(item, method, None)):
                    signatures[f"{name}.{method}"] = _parameters(getattr(item, method))
    errors = {name: [base.__name__ for base in getattr(api, name).__mro__] for name in api.__all__ if "Error" in name}
    return {"signatures": signatures, "attributes": attributes, "errors": errors}

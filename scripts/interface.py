"""The names that users' scripts and models rely on. Run this at a release, to store them for the tests."""

from __future__ import annotations

import dataclasses
import inspect
import re
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis import core

from wdn_pressure_plugin import api, classFactory

SNAPSHOT = Path(__file__).resolve().parent.parent / "tests" / "stored" / "interface.txt"
Interface = dict[str, list[str]]  # by tool, function or class: one word for each promise
_MADE_BY_USERS = ("Benefits", "BuildOptions", "Economics", "Feedback", "OperatingLimits", "Penalty")


def _word(value: object) -> str:
    """Without the address of a function, which changes from run to run."""
    return re.sub(r" at 0x\w+", "", str(value)).replace(" ", "_")


def of_tools(tools: Iterable[Any]) -> Interface:
    """'NAME:type=default' for a parameter, 'NAME.0=label' for a choice, and '>NAME' for an output."""
    interface: Interface = {}
    for tool in sorted(tools, key=lambda tool: tool.name()):
        words = interface[tool.id()] = [f">{output.name()}" for output in tool.outputDefinitions()]
        for parameter in (each for each in tool.parameterDefinitions() if not each.isDestination()):
            default = f"={_word(parameter.defaultValue())}" if parameter.defaultValue() else ""
            words.append(f"{parameter.name()}:{parameter.type()}{default}")
            labels = parameter.options() if parameter.type() == "enum" else []
            words += [f"{parameter.name()}.{number}={_word(label)}" for number, label in enumerate(labels)]
    return interface


def _arguments(function: Any) -> list[str]:
    """One that may be given by position starts with that."""
    words = []
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        place = "" if each.kind is each.KEYWORD_ONLY else f"{position}:"
        default = "" if each.default is each.empty else f"={_word(each.default)}"
        words.append(f"{place}{each.name}{default}")
    return words


def _attributes(kind: type) -> list[str]:
    fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    words = []
    for name in sorted(each for each in {*dir(kind), *fields} if not each.startswith("_")):
        words.append(f".{name}")
        if inspect.isfunction(method := getattr(kind, name, None)):
            words += [f".{name}({argument})" for argument in _arguments(method)[1:]]
    return words


def of_api() -> Interface:
    """The arguments of each function, the '.attributes' of each class, and the '<bases' of each error."""
    interface: Interface = {}
    for name in api.__all__:
        item = getattr(api, name)
        words = _arguments(item) if inspect.isfunction(item) or name in _MADE_BY_USERS else []
        if inspect.isclass(item):
            words += [f"<{base.__name__}" for base in item.__mro__[1:-1]] if "Error" in name else _attributes(item)
        interface[f"api.{name}"] = words
    return interface


def broken_promises(today: Interface, prefix: str) -> list[str]:
    """Of the stored names that start with the prefix: what they have lost, and each new argument with no default."""
    broken = []
    for entry in re.split(r"\n(?=\S)", SNAPSHOT.read_text()):
        name, *words = entry.split()
        if name.startswith(prefix):
            now = today.get(name)
            required = [word for word in now or () if re.fullmatch(r"(\d+:)?[a-z_]+", word)]
            broken += [name] if now is None else [f"{name} {word}" for word in words if word not in now]
            broken += [f"{name} needs {word}" for word in required if word not in words]
    return broken


if __name__ == "__main__":
    application = core.QgsApplication([], False)
    plugin = classFactory(None)
    plugin.initProcessing()
    provider = application.processingRegistry().providerById("wdnpressure")
    entries = {**of_tools(provider.algorithms()), **of_api()}
    wrapper = textwrap.TextWrapper(120, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)
    SNAPSHOT.write_text("".join(wrapper.fill(" ".join([name, *words])) + "\n" for name, words in entries.items()))
    plugin.unload()

"""One call of `api` on one thread, in whichever copy of the package is on the path. It prints its cost as JSON."""

from __future__ import annotations

import json
import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from wdn_pressure_plugin import api
from wdn_pressure_plugin.epanet.library import engine

_LONG_CALLS = ("EN_open", "EN_openH", "EN_runH", "EN_runQ", "EN_nextQ", "EN_close")


def peak_megabytes() -> float:
    """Of this process alone. `getrusage` would give its parent's, if that is higher."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024


def main(tool: str, model: str, pressure: str, options: str) -> None:
    logging.disable()
    network, functions, in_epanet = api.read_inp(model), engine().functions, []

    def timed(function: Callable[..., int]) -> Callable[..., int]:
        def call(*arguments: Any) -> int:
            started = time.perf_counter()
            code = function(*arguments)
            in_epanet.append(time.perf_counter() - started)
            return code

        return call

    for name in _LONG_CALLS:
        setattr(functions, name, timed(getattr(functions, name)))
    started = time.perf_counter()
    result = getattr(api, tool)(network, float(pressure), threads=1, **json.loads(options))
    seconds, megabytes = time.perf_counter() - started, peak_megabytes()
    print(json.dumps([seconds, sum(in_epanet), megabytes, result.leakage_reduction]))


if __name__ == "__main__":
    main(*sys.argv[1:])

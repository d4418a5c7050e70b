"""The public benchmark cases and the referee, for the tests and the benchmark. Neither is part of the project."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from wdn_pressure_plugin.common.defaults import MAX_OUTAGE
from wdn_pressure_plugin.network.model import Network
from wdn_pressure_plugin.network.topology import parts

SHARED = Path(os.environ.get("WDN_SHARED") or Path(__file__).resolve().parents[2] / "shared").resolve()
SERVICE_PRESSURES = {
    "25n": 7,
    "jowitt-xu": 30,
    "modena": 15,
    "ctown": 20,
    "ltown": 20,
    "kl": 10,
    "kl-pumped": 10,
    "micropolis": 14,
    "exnet": 10,
    "bwsn2": 20,
}
# The papers' own question: the modelled day alone, with ideal valves.
PAPERS = {"OTHER_DAYS": False, "OPERATION": False, "FIRE_FLOW": 0, "MODEL_ERROR": 0}


def case_path(case: str) -> Path:
    return SHARED / "cases" / f"{case}.inp"


def referee(
    base: Path,
    design: Path,
    pressure: float,
    window: tuple[float, float] | None = None,
    fire: float = 0,
    *,
    scheme: bool = False,
    operation: bool = False,
    timers: bool = False,
) -> dict[str, Any]:
    """The verdict of stock EPANET, with none of our code. With `timers`, a `scheme` may shut pipes by the clock."""
    command = [sys.executable, SHARED / "tools" / "referee", base, design, "--pressure", pressure]
    command += ["--window", *window] if window else []
    command += ["--fire", fire] if fire else []
    command += ["--other-days"] if scheme else []
    command += ["--buildable"] if scheme and not timers else []
    command += ["--operation", "--bursts", MAX_OUTAGE] if operation else []
    return json.loads(subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False).stdout)


def district_of(network: Network, node: str) -> list[str]:
    """The ids of the links that are joined to the node with no pump between."""
    links = network.links
    labels = parts(network, ~links.is_pump)
    return list(links.id[~links.is_pump & (labels[links.start] == labels[network.nodes.index[node]])])

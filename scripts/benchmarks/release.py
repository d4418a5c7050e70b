"""Today's speed and memory against the first release, in the same run."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from cases import SERVICE_PRESSURES, case_path
from doc_tables import table
from installed import ROOT

from .runner import Runner, verdict

RELEASE = "6dd7048"
_CALLS: tuple[tuple[str, str, dict[str, Any], int], ...] = (  # the tool, the case, its options, and the target
    *(("locate_valves", case, {"max_valves": 5}, 5) for case in ("jowitt-xu", "modena", "kl")),
    *(("night_settings", case, {}, 2) for case in ("kl", "exnet")),
    ("design_dmas", "kl", {}, 2),
    ("design_dmas", "exnet", {"max_closed_diameter": 500, "max_meters": 62}, 2),
    ("design_pmas", "kl", {"fire_flow": 20}, 2),
    ("design_pmas", "exnet", {}, 2),
)


def cost(package: Path, tool: str, case: str, options: dict[str, Any]) -> list[float]:
    arguments = tool, case_path(case), SERVICE_PRESSURES[case], json.dumps(options)
    command = [sys.executable, Path(__file__).with_name("timed_call.py"), *map(str, arguments)]
    return json.loads(subprocess.check_output(command, env={**os.environ, "PYTHONPATH": str(package)}))


def checked_out(runner: Runner) -> Path:
    released = runner.folder / RELEASE
    released.mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", released], input=archive, check=True)
    return released


def section(runner: Runner) -> str:
    released = checked_out(runner)
    with ThreadPoolExecutor(2) as pool:
        found = list(
            pool.map(lambda job: cost(job[0], *job[1][:3]), [(p, c) for c in _CALLS for p in (released, ROOT)])
        )
    rows = [
        [
            f"`{tool}`",
            f"`{case}`",
            f"{then[0]:.1f} to {now[0]:.1f}",
            f"{then[0] / now[0]:.1f}",
            f"{target}, {verdict(then[0] >= target * now[0])}",
            *(
                f"{first:.0f} to {second:.0f}"
                for first, second in ((100 * then[1] / then[0], 100 * now[1] / now[0]), (then[2], now[2]))
            ),
            f"{then[3]:.2f} to {now[3]:.2f}",
        ]
        for (tool, case, _, target), then, now in zip(_CALLS, found[::2], found[1::2])
    ]
    header = ["Tool", "Case", "Seconds", "Times as fast", "Target", "Inside EPANET, %", "Peak MB", "Saved, %"]
    return f"""## Against the first release

Each pair is commit {RELEASE} and then this code, through `api` on one thread. `locate_valves` has five valves.
The target for the share spent inside EPANET is half, from `kl` upwards. The release tried its fires at one hour only.

{table(header, rows)}"""

"""Call every api function on a small town and save the figures, or compare two such files."""

from __future__ import annotations

import inspect
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from cases import PAPERS
from wdn_pressure_plugin import api

TOLERANCE = 0.5  # points of a percentage
CALLED: set[str] = set()


def call(name: str, *arguments: Any, **keywords: Any) -> Any:
    """Also makes every layer and report of the result."""
    CALLED.add(name)
    result = getattr(api, name)(*arguments, **keywords)
    for attribute in dir(result):
        if not attribute.startswith("_") and isinstance(table := getattr(result, attribute), api.Table):
            list(table.rows())
    return result


def network_figures(town: api.Network, folder: Path) -> dict[str, float]:
    call("engine_name")
    call("example_price_list")
    for write, read in (("write_inp", "read_inp"), ("export_inp", "import_inp")):
        call(write, town, folder / "town.inp")
        call(read, folder / "town.inp")
    nodes, links = call("to_layers", town)
    copies = {
        "from_layers": call("from_layers", nodes, links, town),
        "from_wntr": call("from_wntr", call("to_wntr", town)),
        "build_network": call("build_network", links.to_geodataframe(), nodes.to_geodataframe(), base=town).network,
        "adjust": call("adjust", town, duration=12),
        "assign_leakage": call("assign_leakage", town, 30, replace_existing=True),
    }
    figures = {name: call("simulate", copy).leakage_share for name, copy in copies.items()}
    figures["check_network"] = call("check_network", town).error_count
    figures["communities"] = 10 * call("communities", town).modularity
    call("pressure_zones", town)
    call("segmentation", town, effort=0.2)
    call("valve_segments", town, town.links.id[town.links.is_pipe][::5].tolist())
    call("fire_potential", town, fire_flow=5)
    logged = call("example_measurements", town)
    call("night_flows", logged.flows, zone_facts=logged.zone_facts)
    fitted = call("calibrate_model", town, logged.flows, logged.pressures, logged.loggers, zone_facts=logged.zone_facts)
    figures["calibrate_model"] = fitted.leakage_share
    return figures


def design_figures(town: api.Network) -> dict[str, float]:
    papers = {name.lower(): value for name, value in PAPERS.items()}  # the scheme tries the rest of the rule
    designs = {
        "night_settings": call("night_settings", town, **papers),
        "locate_valves": call("locate_valves", town, max_valves=2, **papers),
        "design_dmas": call("design_dmas", town, effort=0.3, **papers),
        "design_pmas": call("design_pmas", town, max_cost=2, **{**papers, "fire_flow": 5}),
        "plan_scheme": call("plan_scheme", town, max_valves=1, effort=0.3, customers=call("example_customers", town)),
    }
    designs["verify_design"] = call("verify_design", town, designs["plan_scheme"].devices)
    call("compare_designs", town, [designs["plan_scheme"]])
    invalid = [name for name, design in designs.items() if not design.valid]
    if invalid:
        sys.exit(f"Not valid: {', '.join(invalid)}")
    return {name: design.leakage_reduction for name, design in designs.items()}


def tour(target: Path) -> None:
    town = call("example_network", 60)
    with tempfile.TemporaryDirectory() as folder:
        figures = {**network_figures(town, Path(folder)), **design_figures(town)}
    missed = {name for name in api.__all__ if inspect.isfunction(getattr(api, name))} - CALLED
    if missed:
        sys.exit(f"Add these to the tour: {', '.join(sorted(missed))}")
    target.write_text(json.dumps(figures))


def compare(*paths: Path) -> None:
    today, oldest = (json.loads(path.read_text()) for path in paths)
    for name, value in today.items():
        print(f"{name:20} today {value:6.2f}   oldest {oldest[name]:6.2f}")
    apart = [name for name, value in today.items() if not abs(value - oldest[name]) <= TOLERANCE]
    if apart:
        sys.exit(f"More than {TOLERANCE} apart: {', '.join(apart)}")


if __name__ == "__main__":
    (tour if len(sys.argv) == 2 else compare)(*map(Path, sys.argv[1:]))

"""Write the reference pages of docs/ from the algorithms and the field tables."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.options import Subject
from wdn_pressure_plugin.toolbox.declarer import SUBJECT, subject_of
from wdn_pressure_plugin.toolbox.provider import TOOLS

DOCS = Path(__file__).resolve().parent.parent / "docs"
GENERATED = "<!-- Written by `make docs`. Edit the source, not this page. -->\n"
_LEAD = (
    "Each tool is listed with its own parameters. Those that many tools have are [at the end](#shared-parameters), "
    "by subject. A choice is given by its number, and every output can be skipped."
)
_NETWORK = "Network and units"
_MANY = 4  # tools that must have a parameter for it to be stated only once


def labelled(name: str, label: str) -> str:
    """A name, with its label unless that says no more."""
    return f"`{name}`" if label.lower() == name.lower().replace("_", " ") else f"`{name}` {label}"


def parameter_row(parameter: Any) -> str:
    default = parameter.defaultValue()
    shown = (
        str(default).lower()
        if isinstance(default, bool)
        else f"{default:g}"
        if isinstance(default, (int, float))
        else ""
    )
    sentences = [f"{parameter.description().rpartition(' · ')[2]}.", parameter.help()]
    if parameter.type() == "enum":
        sentences.append("; ".join(f"`{number}` {label}" for number, label in enumerate(parameter.options())) + ".")
        shown = "all" if isinstance(default, list) else shown
    return f"| `{parameter.name()}` | {shown} | {' '.join(sentences)} |\n"


def table(rows: Iterable[str]) -> str:
    return "| Parameter | Default | What it is |\n| --- | --- | --- |\n" + "".join(rows)


def wrapped(text: str) -> str:
    return textwrap.fill(text, 120, break_on_hyphens=False, break_long_words=False) + "\n"


def outputs_of(tool: Any) -> list[str]:
    return [labelled(each.name(), each.description()) for each in tool.outputDefinitions()]


def inputs_of(tool: Any) -> dict[str, Any]:
    """By their rows in the manual."""
    return {parameter_row(each): each for each in tool.parameterDefinitions() if not each.isDestination()}


def shared_rows(tools: Sequence[Any]) -> dict[str, dict[str, str]]:
    """By heading: the rows that many tools have, with their parameters' names."""
    counts = Counter(row for tool in tools for row in inputs_of(tool))
    groups: dict[str, dict[str, str]] = {_NETWORK: {}, **{subject.value: {} for subject in Subject}}
    for row, parameter in {row: each for tool in reversed(tools) for row, each in inputs_of(tool).items()}.items():
        if counts[row] >= _MANY:
            heading = subject_of(parameter).value if SUBJECT in parameter.metadata() else _NETWORK
            groups[heading][row] = parameter.name()
    return {heading: rows for heading, rows in groups.items() if rows}


def tool_section(tool: Any, shared: Mapping[str, Mapping[str, str]], design_outputs: Collection[str]) -> list[str]:
    rows = inputs_of(tool)
    links = []
    for heading, names in shared.items():
        taken = [f"`{name}`" for row, name in names.items() if rows.pop(row, None)]
        link = f"[{heading}](#{heading.lower().replace(' ', '-')})"
        links += [link if len(taken) == len(names) else f"{link} ({', '.join(taken)})"] if taken else []
    outputs = outputs_of(tool)
    if tool.parameterDefinition("OUTPUT_FOLDER"):
        outputs = [
            "[those of every design](#outputs-of-every-design)",
            *(o for o in outputs if o not in design_outputs),
        ]
    parts = [
        f"## {tool.displayName()}\n\n`wdnpressure:{tool.name()}`\n",
        *map(wrapped, tool.shortHelpString().splitlines()),
    ]
    parts += [table(rows)] if rows else []
    parts += [wrapped(f"Shared parameters: {'; '.join(links)}.")] if links else []
    return [*parts, wrapped(f"Outputs: {'; '.join(outputs)}.")]


def tools_page() -> str:
    tools = [tool().create() for tool in TOOLS]
    shared = shared_rows(tools)
    first, *others = (outputs_of(tool) for tool in tools if tool.parameterDefinition("OUTPUT_FOLDER"))
    design_outputs = [output for output in first if all(output in own for own in others)]
    parts = [f"{GENERATED}# Tools\n", wrapped(_LEAD)]
    for tool in tools:
        parts += tool_section(tool, shared, design_outputs)
    parts.append("## Shared parameters\n")
    for heading, rows in shared.items():
        parts += [f"### {heading}\n", table(rows)]
    parts += ["## Outputs of every design\n", "".join(f"- {output}\n" for output in design_outputs)]
    return "\n".join(parts)


def fields_page() -> str:
    town = api.example_network(20)
    nodes, links = api.to_layers(town)
    simulation, modules, design = api.simulate(town), api.communities(town), api.locate_valves(town, max_valves=0)
    fires, areas = api.fire_potential(town), api.design_pmas(town, max_cost=0)
    scheme = api.plan_scheme(town, max_valves=0)
    logged = api.example_measurements(town)
    facts = [{**row, "critical_pressure": 35, "pressure": 50} for row in logged.zone_facts.rows()]
    nights = api.night_flows(logged.flows, zone_facts=facts, change_date="2024-03-18")
    fitted = api.calibrate_model(town, logged.flows)
    layers = {
        "Nodes": (nodes, "`type` is junction, reservoir or tank."),
        "Links": (
            links,
            "`type` is pipe, pump, PRV, PSV, PBV, FCV, TCV, GPV or PCV. `status` is open, closed, CV (a pipe's check "
            "valve) or active (a valve that follows its setting). Segmentation tools add `module`, `colour` "
            "and `weight`.",
        ),
        "Problems": (
            api.check_network(town).problems,
            "`severity` is error, warning, or info for a change that a build made. A problem of the whole network has "
            "no point. [Your GIS layers](gis.md#the-checks) lists the values of `check`.",
        ),
        "Node results": (
            simulation.nodes,
            "Pressures leave out the time during which a node is cut off. `p00` to `p23` hold each clock hour.",
        ),
        "Link results": (
            simulation.links,
            "Also a design's flows. Flow is positive from `from_node` to `to_node`. `q00` to `q23` hold each clock "
            "hour.",
        ),
        "Zones of `nightflows`": (nights.zones, "A table. The fields from `before` on come with the date of a change."),
        "Promises": (nights.promises, "A table."),
        "Nights": (nights.nights, "A table. A night across midnight has the date of its morning."),
        "Days": (nights.days, "A table, with `h00` to `h23`."),
        "Fit": (fitted.fit, "A table. `kind` is zone inflow, flow or pressure. `m00` and `s00` start the mean day."),
        "Changes": (fitted.changes, "What [a calibration](calibration.md) changed, and the places to visit."),
        "Metered areas": (fitted.areas, "A table. See [calibrating a model](calibration.md#leakage-and-demand)."),
        "Cuts": (
            modules.cuts,
            "A point is drawn a tenth of the way along its link from `node`. `device` is source outlet, pump, control "
            "valve, closed link, isolation valve or meter, and is empty for a new cut.",
        ),
        "Front of `segmentation`": (api.segmentation(town, effort=0.1).front, "A table."),
        "Modules": (modules.zones, "Numbered from the one with most nodes."),
        "Devices": (
            design.devices,
            "`type` is PRV, shut-off valve, closed isolation valve, flow meter or observation point. `direction` is "
            "forward (towards `to_node`) or reverse. `h00` to `h23` hold a PRV's downstream pressure, and apply within "
            "the window. Outside it, the link works as before. See [checking your own design](verifying.md) for "
            "editing them. A scheme's PRV has a [`programme`](schemes.md#controllers) in their place. The "
            " alternatives layer adds `alternative` and `chosen`.",
        ),
        "Sites": (
            scheme.sites,
            "A point for each place of work in a [scheme](schemes.md). Its flows layer adds `discolour`.",
        ),
        "Where to measure": (scheme.logger_sites, "`kind` is logger or hydrant test. These are estimates."),
        "Outages": (scheme.outages, "The mains of [the emergency plan](operation.md#the-emergency-plan)."),
        "Customer results": (scheme.customer_results, "Of each address, or else of each junction with demand."),
        "Price list": (
            api.example_price_list(),
            "A table. An item counts as [your own](money.md#prices) once its `price` differs from its `placeholder`.",
        ),
        "Stages": (scheme.stages, "A table."),
        "Comparison": (api.compare_designs(town, [scheme]).comparison, "A table."),
        "Programmes": (scheme.programmes, "A table, with a row for each number that goes into a controller."),
        "Front of `planscheme`": (scheme.front, "A table. `valves` counts the new PRVs, without those that stand by."),
        "Front of `locatevalves`": (design.front, "A table. `cost` is empty without a price list."),
        "Front of `designdmas`": (
            api.design_dmas(town, cuts=[]).front,
            "A table. Its devices have two more fields: `cost`, and `closed_pct`, the share of the rows that "
            "close the cut.",
        ),
        "Potential": (
            fires.potential,
            "See [fire flows](fire.md#fire-potential). With both `forward` and `reverse` true, the link may be closed.",
        ),
        "Fire capacity": (fires.capacity, "One point per junction with a fire flow."),
        "Front of `designpmas`": (areas.front, "A table. `cost` is counted in fixed PRVs of 150 mm."),
        "Estimated fronts": (areas.estimates, "A table. Zones are numbered as by `pressurezones`."),
        "Pressure zones": (
            areas.zones,
            "What the devices enclose, with existing pumps, control valves and closed links. With meters, the "
            "districts. "
            "Only `designpmas` writes the last four fields.",
        ),
        "Pressures": (
            design.pressures,
            "One point per junction and tank of the original network. A tank's pressure is its level. `fault` is low "
            "pressure, short for longer, cut off, passes water while shut, tank ends low or fire flow lost, "
            "and is empty throughout for a valid design. The "
            "change in pressure has five of these fields.",
        ),
    }
    lead = "A field is explained where it first occurs, and an `_after` field by the `_before` next to it."
    parts = [f"{GENERATED}# Layer fields\n\n{lead}\n"]
    explained = set()
    for title, (layer, note) in layers.items():
        shown = [field for field in layer.columns if not (field.name[1:].isdigit() and field.name[1:] != "00")]
        lines = []
        for previous, field in zip([None, *shown], shown):
            is_pair = previous is not None and previous.alias.replace("before", "after") == field.alias
            lines.append(f"`{field.name}`" if is_pair or field in explained else labelled(field.name, field.alias))
        parts.append(f"## {title}\n\n{note}\n\n{textwrap.fill('; '.join(lines), 120, break_on_hyphens=False)}.\n")
        explained.update(shown)
    return "\n".join(parts)


def pages() -> dict[str, str]:
    return {"tools.md": tools_page(), "fields.md": fields_page()}


if __name__ == "__main__":
    application = QgsApplication([], False)
    for name, page in pages().items():
        (DOCS / name).write_text(page)

"""*Plan a scheme* on the cases, on cities and on the public models."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from cases import SHARED

from .jobs import TOWN, Run
from .sections import COSTS, SAVED, SECONDS, Section, Table, figure

KY4 = "gis/ky4/ky4.inp"
CASES = (TOWN, "25n", "jowitt-xu", "modena", "ctown", "ltown", "kl", "kl-pumped", "micropolis", "exnet")
MINUTES = {"bwsn2": 15, "exnet": 15, "ltown": 5, "micropolis": 5, "25n": 0.3, "jowitt-xu": 0.3}  # others take about 1
_NO_FIRE_OR_ERROR = {"FIRE_FLOW": 0, "MODEL_ERROR": 0}
_DEVICES = {
    "Zones": figure("zones"),
    "New PRVs": figure("valves"),
    "PRVs reset": figure("reset"),
    "Standby feeds": figure("standby"),
    "Closures": figure("closed"),
    "Pumps": figure("pumps"),
}
_COLUMNS = _DEVICES | SAVED | COSTS
_FIRST_GAIN = {"Bare days to the first gain": figure("first_gain_bare_days")}


def name_of(case: str) -> str:
    return f"`{Path(case).stem}`"


def _scheme(case: str, **options: float) -> Run:
    return Run("planscheme", case, options, MINUTES.get(case, 1))


def _with_parameters(run: Run) -> tuple[str, str, Run]:
    given = " ".join(f"`{name}={value}`" for name, value in run.options.items())
    return name_of(run.case), given or "The defaults", run


def by_default() -> Section:
    return Section(
        """## Schemes

*Plan a scheme* was given nothing but the model and its service pressure. So it keeps the whole rule, with a fire of
8 L/s and pipes 20% rougher than modelled. It takes the zones that pay at [the placeholder prices](money.md#prices), and
other prices would give other schemes. `ky4` has no leakage of its own, so the tool assumed 20%.""",
        Table(["Network"], _COLUMNS, [(name_of(case), _scheme(case)) for case in (*CASES, KY4)]),
        "The new PRVs do not include the standby feeds. The pumps are those that are slowed down, and new boosters.",
    )


def city() -> Section:
    runs = replace(_scheme("bwsn2"), minutes=30), _scheme("bwsn2", **_NO_FIRE_OR_ERROR)
    return Section(
        """## A city

`bwsn2` has 12,527 nodes. The planner proves its zones as it goes, so it holds a scheme that could be built long before
it ends. The last column says when it had proven the first one. On a city, the referee tries a sample of the fires.""",
        Table(["Network", "Parameters"], _COLUMNS | _FIRST_GAIN, [_with_parameters(run) for run in runs]),
    )


def variants() -> Section:
    runs = [
        _scheme("ctown", MODEL_ERROR=0),
        _scheme("ctown", **_NO_FIRE_OR_ERROR),
        _scheme(KY4, **_NO_FIRE_OR_ERROR),
        _scheme("kl", **_NO_FIRE_OR_ERROR, SELECT=0, MAX_VALVES=1),
        _scheme("modena", **_NO_FIRE_OR_ERROR, SELECT=0, MAX_VALVES=4),
        _scheme("ltown", **_NO_FIRE_OR_ERROR, SELECT=0, MAX_VALVES=3),
        _scheme(TOWN, FIRE_FLOW=12, MODEL_ERROR=0, SELECT=0, MAX_VALVES=3),
    ]
    energy = {
        "Pumping today, kWh a day": lambda found: found.get("energy", ("", ""))[0],
        "With the scheme": lambda found: found.get("energy", ("", ""))[1],
    }
    pumped = _scheme("kl-pumped", MODEL_ERROR=0, MAX_VALVES=0)
    return Section(
        """## Schemes with other parameters

`MODEL_ERROR=0` trusts the model's roughness, and `FIRE_FLOW=0` checks no fire. `SELECT=0` asks for the scheme that
saves most, whether it pays or not, and `MAX_VALVES` limits its new PRVs. The rest of the rule still holds.""",
        Table(["Network", "Parameters"], _COLUMNS, [_with_parameters(run) for run in runs]),
        "Where a pump makes the pressure, a scheme may need no valve. This one was allowed no new PRV:",
        Table(
            ["Network", "Parameters"], {"Pumps": figure("pumps")} | SAVED | energy | COSTS, [_with_parameters(pumped)]
        ),
    )


def vitens() -> Section:
    run = replace(_scheme("networks/vitens-25k.inp"), minutes=40)
    return Section(
        """## A utility's own model

*Plan a scheme* ran with its defaults on `vitens-25k`, which has about 25,000 nodes and steps of 15 minutes. The model
has no leakage of its own, so the tool assumed 20%.""",
        Table(["Network"], _COLUMNS | _FIRST_GAIN, [(name_of(run.case), run)]),
    )


def public() -> Section:
    rows = []
    for path in sorted((SHARED / "networks").glob("*.inp")):
        run = _scheme(f"networks/{path.name}", TIME_LIMIT=2)
        megabytes = path.stat().st_size / 1e6
        rows.append((name_of(run.case), replace(run, minutes=0.3 + 3 * megabytes, may_be_refused=True)))
    return Section(
        """## Public models, in two minutes each

These models are as their authors saved them. *Plan a scheme* had `TIME_LIMIT=2`, and
[assumed what a model lacks](models.md#what-a-design-tool-assumes). With a time limit, a faster machine can find more.
Where the tool refused a model, its message gave the reason.""",
        Table(["Model"], _DEVICES | SAVED | SECONDS, rows),
    )


def cores() -> Section:
    columns = {
        "Seconds with one thread": lambda one, _: f"{one['seconds']:.0f}",
        "With two": lambda _, two: f"{two['seconds']:.0f}",
        "Times as fast": lambda one, two: f"{one['seconds'] / two['seconds']:.2f}",
        "The same front": lambda one, two: "yes" if one["front"] == two["front"] else "no",
    }
    rows = [
        (name_of(case), *(replace(_scheme(case, THREADS=threads), is_alone=True) for threads in (1, 2)))
        for case in (TOWN, "modena", "exnet")
    ]
    return Section(
        """## Two cores against one

Each run of *Plan a scheme* had its defaults, and the machine to itself. EPANET's work can run on both cores at once,
but the Python around it cannot.""",
        Table(["Network"], columns, rows),
    )

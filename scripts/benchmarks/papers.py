"""The tools that follow the papers: beside the papers' figures, under the whole rule, and against their searches."""

from __future__ import annotations

from cases import PAPERS, district_of

from .jobs import Run, network_of
from .schemes import CASES, MINUTES, name_of
from .sections import COSTS, SAVED, SECONDS, Column, Section, Table, figure

_DEVICES = {"Devices": figure("DEVICE_COUNT")}
_NIGHT = {
    "Saved at night, %": figure("WINDOW_REDUCTION", 1),
    "Ceiling at night, %": figure("CEILING", 1),
    "Saved all day, %": figure("LEAKAGE_REDUCTION", 1),
    **_DEVICES,
}
_INDEX = {"Night resilience index": figure("NIGHT_RESILIENCE", 2)}
_MODULES = {"Modularity": figure("MODULARITY", 3), "Modules": figure("MODULE_COUNT"), "Cuts": figure("CUT_COUNT")}
_DISTRICTS = {"Districts": figure("DISTRICT_COUNT"), "Meters": figure("METER_COUNT"), "Closures": figure("closed")}
_DENARDI = {"25n": "12% all day and an index of 0.31, with 12 devices", "kl": "16% at night, with 35 devices"}
_LAUCELLI_LIMITS = {"MAX_CLOSED_DIAMETER": 500, "MAX_METERS": 58}
_EXNET_CUTS = Run("segmentation", "exnet", {"MAX_CUTS": 99})


def _asked(tool: str, case: str, cuts: Run | None = None, **options: object) -> Run:
    """With the papers' question."""
    return Run(tool, case, PAPERS | options, MINUTES.get(case, 1) / 5, cuts)


def _saved_with(count: int) -> Column:
    return lambda found: f"{max(row['leakage_reduction'] for row in found['front'] if row['valves'] <= count):.1f}"


def _by_valves(*counts: int) -> dict[str, Column]:
    return {f"{count} valve{'s' * (count > 1)}": _saved_with(count) for count in counts}


def beside_the_papers() -> Section:
    night = [
        (name_of(case), _DENARDI.get(case, ""), _asked("nightsettings", case))
        for case in ("25n", "jowitt-xu", "modena", "kl")
    ]
    communities = [
        ("`25n`", "0.49, with 4 modules and 10 cuts", Run("communities", "25n")),
        ("`kl`", "0.90, with 24 modules and 68 cuts", Run("communities", "kl")),
    ]
    valves = [
        (name_of(case), _asked("locatevalves", case, MAX_VALVES=5)) for case in ("25n", "jowitt-xu", "modena", "ctown")
    ]
    segmentation = [("`exnet`", "32 modules, with 99 cuts", _EXNET_CUTS)]
    districts = [
        *((name_of(case), "", _asked("designdmas", case)) for case in ("25n", "modena")),
        ("`exnet`", "15.4%, with 32 districts and 58 meters", _asked("designdmas", "exnet", **_LAUCELLI_LIMITS)),
    ]
    least_cost = [
        (
            label,
            _asked("designdmas", "micropolis", Run(tool, "micropolis", {"TARGET_MODULES": 13}), OBJECTIVE=1, EFFORT=0),
        )
        for label, tool in (("*Valve segments*", "valvesegments"), ("*Communities*", "communities"))
    ]
    costs = {"Of which new valves": figure("new_valves"), "Cost": figure("COST")}
    areas = [
        (name_of(case), str(fire), _asked("designpmas", case, FIRE_FLOW=fire))
        for case, fire in (("modena", 12), ("ctown", 12), ("kl", 20))
    ]
    return Section(
        """## Beside the papers

Here each tool is asked [the papers' question](choosing.md#the-papers-question): what could ideal valves save on the
modelled day? The referee judges that day alone. These designs serve to compare methods, and may not be safe to build.
The papers' daily patterns are not published, so their figures are a guide, and not an exact answer.

### Night settings

The night is from 00:00 to 06:00. The paper is Denardi et al. (2024). Its `kl` has five sources, and the public one has
one.""",
        Table(["Network", "The paper"], _NIGHT | _INDEX | SECONDS, night),
        """### Communities

A higher modularity means a better division of the network. The paper is again Denardi et al. (2024).""",
        Table(["Network", "The paper"], _MODULES | SECONDS, communities),
        """### Locate valves

The table gives the leakage saved, in %, with up to so many new valves. The referee judged the design that saves most,
and the others come from the tool's own replays. Creaco and Pezzinga (2018) use `jowitt-xu` and one district of `ctown`,
but with other leakage and demands, so their figures cannot stand beside these.""",
        Table(["Network"], _by_valves(1, 2, 3, 4, 5) | {"Ceiling, %": figure("CEILING", 1)} | SECONDS, valves),
        """### Segmentation

The modules are balanced by their length of pipe, with at most 99 cuts. The paper is Laucelli et al. (2017).""",
        Table(["Network", "The paper"], _MODULES | SECONDS, segmentation),
        """### Design DMAs

The tool draws its own districts. On `exnet` it keeps the limits of Laucelli et al. (2017): at most 58 meters, and no
closure in a pipe above 500 mm.""",
        Table(["Network", "The paper"], SAVED | _DISTRICTS | SECONDS, districts),
        """Sharma et al. (2022) ask whether districts cost less if their borders follow the existing valves. On their
own network, which is not public, those cost 1.52 million rupees, and districts from communities 2.36 million. Here
`micropolis` is divided into 13 districts in both ways, and each is designed for the least cost, with quick effort and
the placeholder prices.""",
        Table(["Borders from"], _DISTRICTS | costs | SECONDS, least_cost),
        """### Design PMAs

A fire must leave 10 m, and the design may cost as much as ten fixed PRVs. The method of Rokstad (2021) stops at an
estimate of the saving, which stands here beside EPANET's result. His network is not public. The referee also tried the
fires, with the modulated valves open for them.""",
        Table(["Network", "Fire, L/s"], SAVED | {"Estimate, %": figure("estimate", 1)} | _DEVICES | SECONDS, areas),
    )


def whole_rule() -> Section:
    parts: list[str | Table] = [
        """## The other design tools, with their defaults

Each tool was given nothing but the model and its service pressure, so it keeps the whole rule. Only *Night settings*
may shut a pipe by timer, so the referee does not hold it to the limits on real valves."""
    ]
    for title, tool, columns in (
        ("Night settings", "nightsettings", _NIGHT),
        ("Locate valves", "locatevalves", SAVED | _DEVICES),
        ("Design DMAs", "designdmas", SAVED | _DISTRICTS),
        ("Design PMAs", "designpmas", SAVED | _DEVICES),
    ):
        rows = [(name_of(case), Run(tool, case, minutes=MINUTES.get(case, 1))) for case in CASES]
        parts += [f"### {title} under the whole rule", Table(["Network"], columns | COSTS, rows)]
    return Section(*parts)


def races() -> Section:
    night = [
        (name_of(case), search, _asked("nightsettings", case, **options))
        for case in ("25n", "modena", "kl")
        for search, options in (("The default", {}), ("Simulated annealing", {"METHOD": 1}))
    ]
    district = ", ".join(f"'{link}'" for link in district_of(network_of("ctown"), "T5"))
    places = {"jowitt-xu": {}, "ctown": {"CANDIDATES": f"id IN ({district})", "AVOID_MAINS": True}}
    valves = [
        (name_of(case), search, _asked("locatevalves", case, MAX_VALVES=10, METHOD=method, **options))
        for case, options in places.items()
        for method, search in enumerate(("The default", "Sequential addition", "NSGA-II"))
    ]
    districts = [
        (search, _asked("designdmas", "exnet", _EXNET_CUTS, **_LAUCELLI_LIMITS, METHOD=method))
        for method, search in enumerate(("The default", "NSGA-II"))
    ]
    return Section(
        """## Against the published searches

Three tools have their paper's own search beside the default, [as it is implemented here](methods.md). Both are asked
the papers' question on the same network. A search that uses random numbers ran with one seed, and another would give a
somewhat different result.

*Night settings*, against the annealing of Denardi et al. (2024):""",
        Table(["Network", "Search"], _NIGHT | _INDEX | SECONDS, night),
        """*Locate valves*, against the two searches of Creaco and Pezzinga (2018). The table gives the leakage saved,
in %. On `ctown`, valves may go only in the district of tank T5, and not in its pumping main. The saving is a share of
the whole town's leakage, where the paper models that district alone.""",
        Table(["Network", "Search"], _by_valves(1, 2, 3, 5, 10) | {"Layouts": figure("EVALUATIONS")} | SECONDS, valves),
        """*Design DMAs* on `exnet`, against the genetic search of Laucelli et al. (2017). Both have the same cuts from
*Segmentation*, at most 58 meters, and no closure in a pipe above 500 mm.""",
        Table(["Search"], SAVED | _DISTRICTS | SECONDS, districts),
    )

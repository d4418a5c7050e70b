"""wdnpressure:buildnetwork"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...common.options import Quantity
from .. import styles
from ..parameters import TABLE, Parameters
from ..styles import Layer
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job

_FIELDS = {
    "DIAMETER_FIELD": ("pipes.diameter", tr("Diameter field")),
    "LENGTH_FIELD": ("pipes.length", tr("Length field")),
    "ROUGHNESS_FIELD": ("pipes.roughness", tr("Roughness field")),
    "MATERIAL_FIELD": ("pipes.material", tr("Material field")),
    "ELEVATION_FIELD": ("junctions.elevation", tr("Elevation field of the junctions")),
    "DEMAND_FIELD": ("junctions.demand", tr("Demand field of the junctions")),
    "HEAD_FIELD": ("reservoirs.head", tr("Head field of the reservoirs")),
    "CUSTOMER_FIELD": ("customers.demand", tr("Demand field of the customers")),
}
_UNITS = {
    "UNITS": (
        defaults.FLOW_UNITS,
        tr("Units, as in EPANET"),
        tr("The flow unit decides the rest: m and mm, or feet and inches."),
    ),
    "DIAMETER_UNIT": (defaults.DIAMETER_UNITS, tr("Unit of diameters"), tr("Asked for unless they are plainly in mm.")),
    "LENGTH_UNIT": (
        defaults.LENGTH_UNITS,
        tr("Unit of lengths"),
        tr("Worked out from the drawing. 'measure' ignores the field."),
    ),
    "ELEVATION_UNIT": (
        defaults.DISTANCE_UNITS,
        tr("Unit of elevations"),
        tr("Also of heads, tanks, Z and the elevation model."),
    ),
    "DEMAND_UNIT": (defaults.DEMAND_UNITS, tr("Unit of demands"), tr("Of the junctions' and the customers' fields.")),
    "MAP_UNIT": (defaults.DISTANCE_UNITS, tr("Map unit"), tr("For layers with no coordinate system.")),
    "HEADLOSS": (
        defaults.HEADLOSS_FORMULAS,
        tr("Head-loss formula"),
        tr("Hazen-Williams, Darcy-Weisbach or Chezy-Manning."),
    ),
}


class BuildNetwork(Tool):
    key = "buildnetwork"
    title = tr("Build network")
    section = "network"
    keywords = term("water, gis, snap, topology, import, gusnet, wntr, qgisred, qepanet, qwater, dem")
    native_modules = DRAWING
    explanation = term("""Turns the layers that you have into the nodes and links that the other tools take.

        Only the pipes are needed. It knows the layers of Gusnet, WNTR, QGISRed, QEPANET, ImportEpanetInpFiles and
        QWater, and otherwise matches common field names. It snaps ends, makes missing junctions, splits pipes at
        tees, and turns point pumps and valves into links. Pipes that only cross stay apart.

        The log has every guess, and the problems layer every change. If a unit is in doubt, it asks.""")

    def declare(self, add: Parameters) -> None:
        add.source(
            "PIPES",
            tr("Pipes"),
            TABLE,
            tr("Lines, joined by their end-node fields or as they are drawn."),
            optional=False,
        )
        add.source("JUNCTIONS", tr("Junctions"), TABLE, tr("Points. Those that are missing are made."))
        add.source("RESERVOIRS", tr("Reservoirs and other sources"), TABLE, tr("Points, each with its head."))
        add.source("TANKS", tr("Tanks"), TABLE, tr("Points, each with its levels and diameter."))
        add.source("PUMPS", tr("Pumps"), TABLE, tr("Lines or points."))
        add.source(
            "VALVES", tr("Valves"), TABLE, tr("Lines or points. One with no type, such as PRV, is an isolation valve.")
        )
        add.number(
            "TOLERANCE",
            tr("Snapping tolerance (m)"),
            defaults.TOLERANCE,
            (0.0, defaults.MOST_TOLERANCE),
            tr("Ends and points this close are joined."),
            3,
            quantity=Quantity.LENGTH,
        )
        add.raster("DEM", tr("Elevation model"), tr("For the nodes that have no elevation in a field or as Z."))
        add.number(
            "TOTAL_DEMAND",
            tr("Total demand (L/s)"),
            None,
            (0.0, 1e6),
            tr("The day's mean. What the layers lack of it is shared among the customers, or spread by length."),
            quantity=Quantity.FLOW,
        )
        more = add.advanced
        more.source(
            "CUSTOMERS",
            tr("Customers"),
            TABLE,
            tr("Points. Each one's demand goes to the nearer end of the nearest pipe."),
        )
        more.number(
            "SOURCE_LEVEL",
            tr("Level of the sources (m above the ground)"),
            0.0,
            (-1000.0, 1000.0),
            tr("For a reservoir with no head."),
            quantity=Quantity.LENGTH,
        )
        more.model_file(tr("Supplies patterns, curves, controls and options. Give it to the other tools too."))
        more.crs(tr("For layers that have none."))
        for name, (choices, label, help_text) in _UNITS.items():
            more.choice(name, label, (tr("Work it out"), *choices), help_text)
        for name, (role, label) in _FIELDS.items():
            more.field(name, label, role.partition(".")[0].upper(), tr("Empty: found by its name."))
        more.table(
            "FIELDS",
            tr("Other fields"),
            (tr("Value"), tr("Field")),
            tr("Such as pipes.id or tanks.max_level. An empty field turns a guess off."),
        )
        more.table(
            "MEANINGS",
            tr("Meanings of types and states"),
            (tr("Value"), tr("Meaning")),
            tr(
                "For values that are not understood, such as REG or state=0: PRV, PSV, FCV, CV, isolation, air valve, "
                "open, closed or abandoned."
            ),
        )
        more.table(
            "MATERIALS",
            tr("Roughness by material"),
            (tr("Material"), tr("Roughness")),
            tr("For pipes with none. Common materials have a built-in value."),
        )
        more.number(
            "ROUGHNESS",
            tr("Roughness of other pipes"),
            None,
            (1e-6, 200.0),
            tr("Empty: a C of 120, 0.5 mm, or an n of 0.013."),
            6,
        )
        more.flag("DROP_UNFED", tr("Leave out the parts with no source"), tr("They are listed in the problems."))
        add.network_outputs()
        add.problem_outputs()
        add.inp_output("OUTPUT_INP", tr("EPANET model"), by_default=False)

    def work(self, job: Job) -> dict[str, Any]:
        fields = {role: job.text(name) for name, (role, _) in _FIELDS.items() if job.text(name)}
        layers = job.raw_layers()
        with job.working():
            result = job.api.build_network(
                **layers,
                **{name.lower(): job.choice(name, (None, *choices)) for name, (choices, *_) in _UNITS.items()},
                tolerance=job.number("TOLERANCE"),
                fields={**job.texts_by_name("FIELDS"), **fields},
                meanings=job.texts_by_name("MEANINGS"),
                materials=job.numbers_by_name("MATERIALS"),
                roughness=job.optional_number("ROUGHNESS"),
                total_demand=job.optional_number("TOTAL_DEMAND"),
                source_level=job.number("SOURCE_LEVEL"),
                drop_unfed=job.flag("DROP_UNFED"),
                feedback=job.feedback,
            )
        makers: dict[str, Any] = {
            "OUTPUT_LINKS": lambda: Layer(result.links, styles.links),
            "OUTPUT_NODES": lambda: Layer(result.nodes, styles.nodes),
            "PROBLEMS": lambda: Layer(result.problems, styles.problems),
            "OUTPUT_INP": lambda: result.inp,
        }
        return job.deliver(result.summary, makers, ERROR_COUNT=result.error_count, WARNING_COUNT=result.warning_count)

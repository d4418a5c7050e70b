"""The sets of parameters and outputs that tools share."""

from __future__ import annotations

from qgis import core

from ..common import defaults
from ..common.language import tr
from ..common.options import Quantity, Subject
from .declarer import LINES, POINTS, POLYGONS, TABLE, Declarer

# By parameter: the column of the addresses that it stands for, and its label.
ADDRESS_FIELDS = {
    "ADDRESS_NAME_FIELD": ("name", tr("Field of the name")),
    "ADDRESS_ELEVATION_FIELD": ("elevation", tr("Field of the ground's height")),
    "ADDRESS_STOREYS_FIELD": ("storeys", tr("Field of the storeys")),
    "ADDRESS_TAP_FIELD": ("tap_height", tr("Field of the highest tap's height")),
    "ADDRESS_PRESSURE_FIELD": ("service_p", tr("Field of the required pressure")),
    "ADDRESS_SENSITIVE_FIELD": ("sensitive", tr("Field that marks the sensitive")),
}


class Parameters(Declarer):
    def problem_outputs(self) -> None:
        self.layer_output("PROBLEMS", tr("Problems"), POINTS)
        self.number_output("ERROR_COUNT", tr("Errors"))
        self.number_output("WARNING_COUNT", tr("Warnings"))

    def network(self) -> None:
        self.model_file(
            tr(
                "Give the network as an .inp file, as layers, or both. With layers, the file "
                "supplies only patterns, curves, controls, rules and options."
            )
        )
        self.crs(tr("An .inp file does not name one. Layers that have their own keep it."))
        self.source(
            "NODES",
            tr("Or as two layers: its nodes"),
            POINTS,
            tr(
                "A layer made by 'Import EPANET model' or 'Build network', edited or not. It wins over the file, "
                "unless it was only filled in for you and you choose another file."
            ),
        )
        self.source("LINKS", tr("And its links"), LINES, tr("The link layer that goes with the nodes."))

    def network_options(self) -> None:
        add = self.about(Subject.MODEL)
        add.text(
            "DAILY_PATTERN",
            tr("Daily pattern (24 multipliers)"),
            tr("From midnight, separated by spaces. For layers alone, or a model whose demands are constant."),
        )
        add.number(
            "DURATION", tr("Duration (h)"), None, (0.0, 8784.0), tr("Empty: the model's own, or 24 h for layers alone.")
        )
        add.number(
            "REQUIRED_PRESSURE",
            tr("Pressure for full supply (m)"),
            None,
            (0.1, 1000.0),
            tr("Makes demand pressure-driven (Wagner), from nothing at 0 m. Empty: as in the model."),
            quantity=Quantity.PRESSURE,
        )

    def network_outputs(self) -> None:
        self.layer_output("OUTPUT_NODES", tr("Nodes"), POINTS)
        self.layer_output("OUTPUT_LINKS", tr("Links"), LINES)

    def segmentation_outputs(self, *, with_nodes: bool = False) -> None:
        self.layer_output("OUTPUT_CUTS", tr("Border points (cuts)"), POINTS)
        self.layer_output("OUTPUT_LINKS", tr("Links by module"), LINES)
        self.layer_output("ZONES", tr("Modules"), POLYGONS)
        self.layer_output("OUTPUT_NODES", tr("Nodes by module"), POINTS, by_default=with_nodes)
        self.number_output("MODULARITY", tr("Modularity"))
        self.number_output("MODULE_COUNT", tr("Number of modules"))
        self.number_output("CUT_COUNT", tr("Number of cuts"))

    def service_pressure(self) -> None:
        self.number(
            "SERVICE_PRESSURE",
            tr("Service pressure (m)"),
            defaults.SERVICE_PRESSURE,
            (0.0, 1000.0),
            tr("The least pressure at a junction with demand. The nodes' field 'service_p' overrides it."),
            quantity=Quantity.PRESSURE,
        )

    def fields_of_options(self) -> None:
        """Where Python takes a value for each node or address, the toolbox takes the name of a field."""
        if "customers" in self.option_set:
            why = tr("Of the addresses. Empty: it is found by its name.")
            for name, (_, label) in ADDRESS_FIELDS.items():
                self.about(Subject.CUSTOMERS).field(name, label, "CUSTOMERS", why)
        if "fire_sites" in self.option_set:
            add = self.about(Subject.FIRE)
            why = tr("Only the junctions with a value have a fire.")
            add.node_field("FIRE_FLOW_FIELD", tr("Fire flow at each node (L/s)"), why)
            why = tr("Goes with the field of fire flows.")
            add.node_field("FIRE_PRESSURE_FIELD", tr("Fire pressure at each node (m)"), why)
        if "benefits" in self.option_set:
            add = self.about(Subject.BENEFITS)
            add.node_field("CONNECTIONS_FIELD", tr("Service connections at each node"), tr("In place of that total."))

    def measurements(self, flows_help: str, pressures_help: str) -> None:
        self.source("FLOWS", tr("Logged flows"), TABLE, flows_help, optional=False)
        self.source("PRESSURES", tr("Logged pressures"), TABLE, pressures_help)
        self.source(
            "ZONE_FACTS",
            tr("Facts of each zone"),
            TABLE,
            tr("A row for each 'zone', with any of 'people', 'connections', 'mains' (km) and 'large_users' (L/s)."),
        )

    def measurement_options(self) -> None:
        add = self.advanced
        why = tr("The hours in which demand is least.")
        add.number("NIGHT_START", tr("Start of the night (clock hour)"), defaults.NIGHT_START, (0.0, 24.0), why, 0)
        add.number("NIGHT_END", tr("End of the night (clock hour)"), defaults.NIGHT_END, (0.0, 24.0), why, 0)
        add.choice(
            "DATE_ORDER",
            tr("Order of dates"),
            (tr("As the dates show"), tr("Day first"), tr("Month first")),
            tr("Needed only if every date could be read either way."),
        )
        why = tr("For the columns whose heading names none.")
        add.choice("FLOW_UNIT", tr("Unit of the flows"), (tr("Not stated"), *defaults.METER_UNITS[1:]), why)
        add.choice("PRESSURE_UNIT", tr("Unit of the pressures"), (tr("Not stated"), *defaults.LOGGER_UNITS[1:]), why)

    def front_outputs(self, label: str = "") -> None:
        self.layer_output("FRONT", tr("Alternatives compared (the front)"), TABLE)
        self.layer_output("ALTERNATIVES", label or tr("Devices of every alternative"), POINTS)

    def design_outputs(self) -> None:
        self.layer_output("OUTPUT_DEVICES", tr("Devices"), POINTS)
        self.layer_output("ZONES", tr("Pressure zones"), POLYGONS)
        self.layer_output("PRESSURES", tr("Pressures"), POINTS)
        self.layer_output("PRESSURE_CHANGE", tr("Change in pressure"), POINTS)
        self.layer_output("OUTPUT_FLOWS", tr("Flows"), LINES)
        self.layer_output("OUTAGES", tr("Outages: what a burst leaves dry"), LINES)
        self.layer_output("CUSTOMER_RESULTS", tr("Customers: pressures and letters"), POINTS)
        self.layer_output("STAGES", tr("Stages of the commissioning"), TABLE, by_default=False)
        self.inp_output("DESIGN_INP", tr("Model with the design"))
        self.report_output()
        self.handover_outputs()
        why = tr("Streets, buildings or a photograph, to draw under the maps of the work pack.")
        pack = self.about(Subject.WORK_PACK)
        pack.layers("BASE_MAP", tr("Base map"), core.QgsProcessing.SourceType.TypeMapLayer, why)
        pack.flag("PACK_COSTS", tr("Show costs in the work pack"), tr("Off: it can go to a contractor."))
        self.inp_output("BASELINE_INP", tr("Model with the assumptions only"), by_default=False)
        self.number_output("LEAKAGE_REDUCTION", tr("Leakage saved (% of the day's)"))
        self.number_output("DEVICE_COUNT", tr("Devices that regulate or close"))
        self.number_output("CEILING", tr("Ceiling on the saving (% of the leakage within the window)"))
        self.number_output("YEARLY_SAVING", tr("Value of the water saved in a year"))
        self.number_output("PAYBACK", tr("Payback (years; empty if never)"))
        self.number_output("NPV", tr("Net present value"))
        self.flag_output("READY", tr("Ready to build: it is valid, pays, and rests on no guess"))

"""The sets of parameters and outputs that tools share."""

from __future__ import annotations

from qgis import core

from ..common import defaults
from ..common.language import tr
from .declarer import Declarer
from .operation_parameters import declare_customers, declare_operation

POINTS = core.QgsProcessing.SourceType.TypeVectorPoint
LINES = core.QgsProcessing.SourceType.TypeVectorLine
POLYGONS = core.QgsProcessing.SourceType.TypeVectorPolygon
TABLE = core.QgsProcessing.SourceType.TypeVector
_MONEY = (0.0, 1e12)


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
        self.advanced.text(
            "DAILY_PATTERN",
            tr("Daily pattern (24 multipliers)"),
            tr("From midnight, separated by spaces. For layers alone, or a model whose demands are constant."),
        )
        self.advanced.number(
            "DURATION", tr("Duration (h)"), None, (0.0, 8784.0), tr("Empty: the model's own, or 24 h for layers alone.")
        )
        self.advanced.number(
            "REQUIRED_PRESSURE",
            tr("Pressure for full supply (m)"),
            None,
            (0.1, 1000.0),
            tr("Makes demand pressure-driven (Wagner), from nothing at 0 m. Empty: as in the model."),
        )

    def network_outputs(self) -> None:
        self.layer_output("OUTPUT_NODES", tr("Nodes"), POINTS)
        self.layer_output("OUTPUT_LINKS", tr("Links"), LINES)

    def effort(self) -> None:
        self.advanced.choice(
            "EFFORT",
            tr("Effort"),
            (tr("Quick"), tr("Normal"), tr("Thorough")),
            tr("0.3, 1 or 4 times the normal work at most."),
            1,
        )

    def seed(self) -> None:
        self.advanced.number(
            "SEED", tr("Random seed"), defaults.SEED, (0, 2**31 - 1), tr("The same seed gives the same result.")
        )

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
        )

    def service_rule(self, other_days_label: str) -> None:
        """The parts that can be changed or switched off."""
        add = self.advanced
        why = tr(
            "Busy, quiet, early and late days, and with tanks a week. Off: the report still says on which it fails."
        )
        add.flag("OTHER_DAYS", other_days_label, why, default=True)
        add.number(
            "MODEL_ERROR",
            tr("Error in the pipes' roughness (%)"),
            defaults.MODEL_ERROR,
            (0.0, 1000.0),
            tr("It must hold with pipes so much rougher, unless a calibration rules that out. 0: off."),
            0,
        )
        declare_customers(add)
        declare_operation(add)

    def design_options(self) -> None:
        self.service_rule(tr("Design for other days too"))
        add = self.advanced
        add.source(
            "AREA", tr("Area where devices may go"), POLYGONS, tr("The hydraulics still cover the whole network.")
        )
        add.link_expression(
            "CANDIDATES",
            tr("Links where devices may go"),
            tr('An expression on the links\' fields, such as "diameter" <= 300.'),
        )
        add.flag(
            "SELF_CONTAINED",
            tr("Leave alone the mains that feed other zones"),
            tr("So that the designs of a batch over zones hold together. It needs an area, or a zone's links."),
            default=True,
        )
        self.assumptions()
        self.effort()
        self.seed()
        self.threads()

    def assumed_leakage(self) -> None:
        self.advanced.number(
            "ASSUMED_LEAKAGE",
            tr("Leakage if the model has none (% of outflow)"),
            defaults.LEAKAGE_SHARE,
            (0.1, 90.0),
            tr("Spread by pipe length. 'Assign leakage' gives more control."),
        )

    def assumptions(self) -> None:
        self.assumed_leakage()
        self.advanced.flag(
            "EXTEND_SNAPSHOT",
            tr("Run a single snapshot for a whole day"),
            tr(
                "With its own patterns, or else a residential one that peaks at its demands. Off: one setting for "
                "all day."
            ),
            default=True,
        )

    def fires(self, default: float = defaults.FIRE_FLOW) -> None:
        self.number_to_confirm(
            "FIRE_FLOW",
            tr("Fire flow (L/s; {0:g} if not set)", default),
            float(default),
            (0.0, 10_000.0),
            tr(
                "Drawn at each junction with demand in turn; 0 for none. No design is ready until you give yours. "
                "Usual for housing: UK 8, and up to 35 above two floors; Germany 13.3 to 53.3; France 16.7; Norway "
                "about 20; US about 63 (1,000 gpm). Ask your fire service."
            ),
        )
        add = self if default == defaults.AREA_FIRE_FLOW else self.advanced
        add.number(
            "FIRE_PRESSURE",
            tr("Pressure in a fire (m)"),
            defaults.FIRE_PRESSURE,
            (0.0, 1000.0),
            tr("Every junction with demand must keep it."),
        )
        add = self.advanced
        add.node_field(
            "FIRE_FLOW_FIELD", tr("Fire flow at each node (L/s)"), tr("Only the junctions with a value have a fire.")
        )
        add.node_field(
            "FIRE_PRESSURE_FIELD", tr("Fire pressure at each node (m)"), tr("Goes with the field of fire flows.")
        )
        add.source(
            "FIRE_SITES",
            tr("Hydrants or land use"),
            TABLE,
            tr(
                "Fires are then only at the junction nearest each point, or at those in each polygon. The fields "
                "'fire_flow' and 'fire_p' override the flow and pressure."
            ),
        )

    def economics(self) -> None:
        self.cost_of_water()
        self.price_list()
        self.finance()
        self.benefits()

    def price_list(self) -> None:
        self.advanced.source(
            "PRICE_LIST",
            tr("Price list"),
            TABLE,
            tr(
                "A table with the columns 'item', 'price' and, optionally, the largest 'diameter' in mm. The items are "
                "PRV, timed valve, boundary valve, meter, closing an existing valve, and each kind of controller."
            ),
        )

    def cost_of_water(self) -> None:
        add = self.advanced
        why = tr("For the net present value. The defaults are those of Rokstad (2021), in Norwegian kroner.")
        add.number("WATER_COST", tr("Cost of water (per m³)"), defaults.WATER_COST, _MONEY, why)
        why = tr("Its name, for the report. Nothing is converted. The default prices are in NOK.")
        add.text("CURRENCY", tr("Currency"), why)

    def finance(self) -> None:
        add = self.advanced
        add.number(
            "MAINTENANCE",
            tr("Upkeep (% of the capital a year)"),
            defaults.MAINTENANCE,
            (0.0, 100.0),
            tr("Of every new device."),
        )
        add.number(
            "SERVICE_LIFE",
            tr("Service life (years)"),
            defaults.SERVICE_LIFE,
            (1, 999),
            tr("Devices are bought again after this time."),
        )
        add.number(
            "HORIZON",
            tr("Horizon (years)"),
            defaults.SERVICE_LIFE,
            (1, 999),
            tr("The years that the net present value counts."),
        )
        add.number(
            "DISCOUNT_RATE",
            tr("Discount rate (% a year)"),
            defaults.DISCOUNT_RATE,
            (0.0, 100.0),
            tr("For the net present value."),
        )

    def benefits(self) -> None:
        add = self.advanced
        most = (0.0, 1e12)
        numbers = {
            "CONNECTIONS": (tr("Service connections"), tr("Of the whole network, for the IWA's UARL and ILI.")),
            "SERVICE_LENGTH": (tr("Service pipe for each connection (m)"), tr("From the property line to the meter.")),
            "BURSTS": (
                tr("Bursts a year"),
                tr("In the whole network today. Fewer come with a lower highest pressure."),
            ),
            "BURST_COST": (tr("Cost of a burst"), tr("With it, the bursts avoided count in the net present value.")),
            "ELECTRICITY_PRICE": (
                tr("Price of electricity (per kWh)"),
                tr("With it, the pumping saved counts. Leave pumping out of the cost of water then."),
            ),
            "CARBON_PER_KWH": (tr("Carbon of electricity (kg CO₂e per kWh)"), tr("For the carbon avoided.")),
            "CARBON_PER_M3": (tr("Carbon of treatment (kg CO₂e per m³)"), tr("For the carbon avoided.")),
            "CARBON_PRICE": (tr("Price of carbon (per tonne)"), tr("With it, the carbon avoided counts.")),
            "TARIFF": (tr("Tariff (per m³)"), tr("With it, the revenue lost with lower consumption counts.")),
        }
        for name, (label, help_text) in numbers.items():
            add.number(name, label, None, most, help_text, 3 * ("CARBON_PER" in name) or 2)
            if name == "CONNECTIONS":
                add.node_field(
                    "CONNECTIONS_FIELD", tr("Service connections at each node"), tr("In place of that total.")
                )
        add.number(
            "CONSUMPTION_EXPONENT",
            tr("Pressure exponent of consumption (N3)"),
            defaults.CONSUMPTION_EXPONENT,
            (0.0, 1.0),
            tr("For the revenue lost. Nearer zero where customers have tanks."),
        )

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

    def threads(self) -> None:
        self.advanced.number(
            "THREADS", tr("Threads"), 0, (0, 64), tr("0 suits the machine. The result does not depend on it.")
        )

    def schedule_options(self) -> None:
        self.flag(
            "MODULATED",
            tr("Settings may change through the day"),
            tr("Off: each PRV has one fixed setting."),
            default=True,
        )
        self.advanced.number(
            "SLOT_HOURS",
            tr("Length of a time slot (h)"),
            1,
            (1, 24),
            tr("A PRV has one setting per slot, counted from midnight."),
        )

    def selection(self, explanation: str, default: int = 0) -> None:
        choices = tr("The most saved"), tr("The highest net present value")
        self.choice("SELECT", tr("Choose the design with"), choices, explanation, default)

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
        self.advanced.layers("BASE_MAP", tr("Base map"), core.QgsProcessing.SourceType.TypeMapLayer, why)
        self.advanced.flag("PACK_COSTS", tr("Show costs in the work pack"), tr("Off: it can go to a contractor."))
        self.inp_output("BASELINE_INP", tr("Model with the assumptions only"), by_default=False)
        self.number_output("LEAKAGE_REDUCTION", tr("Leakage saved (% of the day's)"))
        self.number_output("DEVICE_COUNT", tr("Devices that regulate or close"))
        self.number_output("CEILING", tr("Ceiling on the saving (% of the leakage within the window)"))
        self.number_output("YEARLY_SAVING", tr("Value of the water saved in a year"))
        self.number_output("PAYBACK", tr("Payback (years; empty if never)"))
        self.number_output("NPV", tr("Net present value"))
        self.flag_output("READY", tr("Ready to build: it is valid, pays, and rests on no guess"))

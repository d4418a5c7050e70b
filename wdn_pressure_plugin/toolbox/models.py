"""The models that come with the provider. They are built in code, so that they follow the tools and the language."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QIcon

from ..common.language import paragraphs, term, tr
from .quantities import INPUT_UNITS, US, in_us_units, us_unit_of
from .tool import DRAWING, FITTING, icon_path, import_packages

_NETWORK = ("INP", "CRS", "NODES", "LINKS")
_DESIGN = ("OUTPUT_DEVICES", "ZONES", "PRESSURES", "OUTPUT_FLOWS", "DESIGN_INP", "REPORT")
_SCHEME = (*_DESIGN, "FRONT", "SITES", "PROGRAMMES")
_SCHEME_INPUTS = (
    "SERVICE_PRESSURE", "MAX_VALVES", "SELECT", "FIRE_FLOW", "WATER_COST", "PRICE_LIST", "CURRENCY", "EFFORT",
)  # fmt: skip


@dataclass(frozen=True)
class Step:
    tool: str
    asked: Sequence[str] = ()  # parameters that the model passes on
    fed: Mapping[str, Any] = field(default_factory=dict)  # (step, output), or a fixed value
    outputs: Sequence[str] = ()
    key: str = ""  # which names its outputs in scripts; by default its tool's


@dataclass(frozen=True)
class Recipe:
    key: str
    title: str
    explanation: str
    steps: Sequence[Step]
    advanced: Sequence[str] = ()  # parameters that are plain in their own tools


_FROM_LAYERS = (
    Step(
        "buildnetwork",
        (
            "PIPES",
            "JUNCTIONS",
            "RESERVOIRS",
            "TANKS",
            "PUMPS",
            "VALVES",
            "TOLERANCE",
            "DEM",
            "TOTAL_DEMAND",
            "INP",
            "UNITS",
        ),
        {},
        ("PROBLEMS",),
    ),
    Step(
        "assignleakage",
        ("INP", "SHARE"),
        {name: ("buildnetwork", f"OUTPUT_{name}") for name in ("NODES", "LINKS")},
    ),
)
_WITH_LEAKAGE = {name: ("assignleakage", f"OUTPUT_{name}") for name in ("INP", "NODES", "LINKS")}
RECIPES = (
    Recipe(
        "districtsatnight",
        tr("Segment, make districts, set the night"),
        term("""Cuts the network into districts, chooses their meters and closed valves, and then sets valves at the
        meters for the night.

        The night's saving comes on top of that of the districts. Its design file has both."""),
        (
            Step("segmentation", (*_NETWORK, "MAX_CUTS", "EFFORT")),
            Step(
                "designdmas",
                (*_NETWORK, "SERVICE_PRESSURE", "MAX_METERS", "FIRE_FLOW", "EFFORT"),
                {"CUTS": ("segmentation", "OUTPUT_CUTS")},
                ("OUTPUT_DEVICES", "ZONES", "REPORT"),
            ),
            Step(
                "native:extractbyexpression",
                (),
                {"INPUT": ("designdmas", "ALTERNATIVES"), "EXPRESSION": '"chosen" AND "type" = \'flow meter\''},
            ),
            Step(
                "nightsettings",
                ("SERVICE_PRESSURE", "WINDOW_START", "WINDOW_END", "FIRE_FLOW", "EFFORT"),
                {
                    "INP": ("designdmas", "DESIGN_INP"),
                    "CRS": ("extractbyexpression", "OUTPUT"),
                    "CUTS": ("extractbyexpression", "OUTPUT"),
                },
                ("OUTPUT_DEVICES", "PRESSURES", "OUTPUT_FLOWS", "DESIGN_INP", "REPORT"),
            ),
        ),
    ),
    Recipe(
        "districtsfromvalves",
        tr("Districts from existing valves"),
        term(
            "Merges the segments between today's isolation valves into districts, and puts a meter or a closed "
            "valve at each border."
        ),
        (
            Step("valvesegments", (*_NETWORK, "VALVES", "TARGET_MODULES")),
            Step(
                "designdmas",
                (*_NETWORK, "VALVES", "SERVICE_PRESSURE", "MAX_METERS", "FIRE_FLOW", "EFFORT"),
                {"CUTS": ("valvesegments", "OUTPUT_CUTS")},
                _DESIGN,
            ),
        ),
    ),
    Recipe(
        "fireproofareas",
        tr("Fire potential, then areas"),
        term("Maps today's fire capacity, and designs pressure management areas that keep it."),
        (
            Step(
                "firepotential",
                (*_NETWORK, "SERVICE_PRESSURE", "FIRE_FLOW", "FIRE_PRESSURE"),
                {},
                ("POTENTIAL", "CAPACITY"),
            ),
            Step(
                "designpmas",
                (*_NETWORK, "SERVICE_PRESSURE", "FIRE_FLOW", "FIRE_PRESSURE", "MAX_COST", "EFFORT"),
                {"POTENTIAL": ("firepotential", "POTENTIAL")},
                (*_DESIGN, "FIRE_INP"),
            ),
        ),
    ),
    Recipe(
        "valvesfromlayers",
        tr("GIS layers to valve locations"),
        term(
            "Builds a network from your layers, gives it leakage, and finds the best places for pressure-reducing "
            "valves."
        ),
        (
            *_FROM_LAYERS,
            Step(
                "locatevalves",
                ("SERVICE_PRESSURE", "MAX_VALVES", "FIRE_FLOW", "EFFORT"),
                _WITH_LEAKAGE,
                (*_DESIGN, "FRONT"),
            ),
        ),
        ("PUMPS", "TOLERANCE", "FIRE_FLOW"),
    ),
    Recipe(
        "schemefromlayers",
        tr("GIS layers to a scheme"),
        term("Builds a network from your layers, gives it leakage, and plans a scheme that you can build."),
        (
            *_FROM_LAYERS,
            Step("planscheme", _SCHEME_INPUTS, _WITH_LEAKAGE, _SCHEME),
        ),
        ("PUMPS", "TOLERANCE", "FIRE_FLOW", "WATER_COST", "CURRENCY"),
    ),
    Recipe(
        "schemefrommeasurements",
        tr("Measurements to a scheme"),
        term(
            "Fits the model to your logged flows and pressures, and plans a scheme that holds on every day "
            "that was measured. Each column of flows must be the net inflow of a zone."
        ),
        (
            Step(
                "calibratemodel",
                (*_NETWORK, "FLOWS", "PRESSURES", "ZONE_FACTS", "LOGGERS", "DATE_ORDER"),
                {},
                ("OUTPUT_INP", "REPORT", "CHANGES"),
                key="calibrateleakage",
            ),
            Step("nightflows", ("FLOWS", "PRESSURES", "ZONE_FACTS", "DATE_ORDER"), {}, ("SUMMARY", "REPORT")),
            Step(
                "planscheme",
                ("CUSTOMERS", *_SCHEME_INPUTS),
                {
                    **{name: ("calibrateleakage", f"OUTPUT_{name}") for name in ("INP", "NODES", "LINKS")},
                    "DAYS": ("nightflows", "DAYS"),
                },
                ("OUTPUT_FOLDER", *_SCHEME),
            ),
        ),
        ("CRS", "MAX_VALVES", "WATER_COST", "CURRENCY"),
    ),
)


def _fill(model: core.QgsProcessingModelAlgorithm, recipe: Recipe) -> None:
    source = core.QgsProcessingModelChildParameterSource
    for row, step in enumerate(recipe.steps, 1):
        child = core.QgsProcessingModelChildAlgorithm(step.tool if ":" in step.tool else f"wdnpressure:{step.tool}")
        tool = child.algorithm()
        outputs = {}
        child.setDescription(tool.displayName() if tool else step.tool)  # QGIS's own provider may load later
        child.setChildId(step.key or step.tool.rpartition(":")[2])
        child.setPosition(QPointF(420, 180 * row - 100))
        has_units = bool(tool and tool.parameterDefinition(INPUT_UNITS))
        for name in (*step.asked, *[INPUT_UNITS] * has_units):
            if model.parameterDefinition(name) is None:
                component = core.QgsProcessingModelParameter(name)
                component.setPosition(QPointF(120, 40 + 55 * len(model.parameterComponents())))
                parameter = tool.parameterDefinition(name).clone()
                parameter.setDescription(parameter.description().rpartition(" · ")[2])
                if name in recipe.advanced:
                    parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
                model.addModelParameter(parameter, component)
            child.addParameterSources(name, [source.fromModelParameter(name)])
        for name, value in step.fed.items():
            child.addParameterSources(
                name, [source.fromChildOutput(*value) if isinstance(value, tuple) else source.fromStaticValue(value)]
            )
        for other in tool.parameterDefinitions() if tool else ():  # the modeler wants a value for each
            if (
                other.defaultValue() is not None
                and other.type() != "matrix"
                and not other.isDestination()
                and other.name() not in child.parameterSources()
            ):
                child.addParameterSources(other.name(), [_default_of(other)])
        for k, name in enumerate(step.outputs):
            output = core.QgsProcessingModelOutput(
                name, f"{tool.displayName()}: {tool.parameterDefinition(name).description()}"
            )
            output.setChildId(child.childId())
            output.setChildOutputName(name)
            output.setPosition(QPointF(720 + 230 * (k // 4), 180 * row - 140 + 42 * (k % 4)))
            outputs[name] = output
        child.setModelOutputs(outputs)
        model.addChildAlgorithm(child)
    model.setParameterOrder([*dict.fromkeys(name for step in recipe.steps for name in step.asked), INPUT_UNITS])


def _default_of(parameter: Any) -> core.QgsProcessingModelChildParameterSource:
    """A quantity's default is metric, but a step reads it in the model's units."""
    source = core.QgsProcessingModelChildParameterSource
    default = parameter.defaultValue()
    kind = us_unit_of(parameter)
    if not (kind and default):
        return source.fromStaticValue(default)
    in_us = in_us_units(default, kind)
    return source.fromExpression(f"if(@{INPUT_UNITS} = {US}, {in_us}, {default})")


class Model(core.QgsProcessingModelAlgorithm):
    def __init__(self, recipe: Recipe, stored: dict[str, Any] | None = None) -> None:
        super().__init__()
        self._recipe = recipe
        if stored is None:
            draft = core.QgsProcessingModelAlgorithm(recipe.title, "WDN Pressure")
            _fill(draft, recipe)
            # From QGIS 3.26, a newer model names its outputs after their labels, which change with the language.
            stored = {**draft.toVariant(), "internal_version": "Version1"}
        self._stored = stored
        self.loadVariant(stored)

    def createInstance(self) -> Model:
        model = Model(self._recipe, self._stored)
        model.setProvider(self.provider())
        return model

    def editable_copy(self) -> core.QgsProcessingModelAlgorithm:
        copy = core.QgsProcessingModelAlgorithm()
        copy.loadVariant(self._stored)
        return copy

    def name(self) -> str:
        return self._recipe.key

    def displayName(self) -> str:
        return self._recipe.title

    def group(self) -> str:
        return tr("Models")

    def groupId(self) -> str:
        return "models"

    def tags(self) -> list[str]:
        return ["epanet", *(step.tool for step in self._recipe.steps)]

    def shortHelpString(self) -> str:
        return (
            tr(paragraphs(self._recipe.explanation))
            + "\n"
            + tr("To change it, right-click it and open a copy in the modeler.")
        )

    def icon(self) -> QIcon:
        return QIcon(icon_path("model"))

    def svgIconPath(self) -> str:
        return icon_path("model")

    def prepareAlgorithm(self, *_: object) -> bool:
        import_packages(DRAWING + FITTING)  # the steps are prepared off the main thread
        return True

"""The units of a user's layers. What is in doubt is asked for, or warned of."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import median

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...network.inp_syntax import keyword
from ...network.units import units_of
from ..fields import EMITTER_EXPONENT, HEADLOSS
from ..headings import simplified
from .columns import VAGUE, Columns
from .producers import GUSNET, OWN, WNTR, Producer
from .request import BuildOptions, Sources

_USUAL_MM = (15, 3000)  # of the median diameter
_BEYOND_INCHES = 50


@dataclass(frozen=True)
class Scales:
    """Each factor turns a layer's number into our unit."""

    diameter: float  # NaN to leave the diameters out
    length: float  # NaN to measure the pipes
    elevation: float
    flow: float
    pressure: float
    power: float
    roughness: float
    headloss: str
    emitter_exponent: float

    @property
    def emitter(self) -> float:
        return float(self.flow / self.pressure**self.emitter_exponent)


def find_scales(
    columns: dict[str, Columns], producer: Producer, sources: Sources, options: BuildOptions, feedback: Feedback
) -> Scales:
    pipes = columns["pipes"]
    finder = _Finder(columns, options, feedback)
    system = _system(pipes, producer, options, feedback)
    diameter = finder.stated("diameter", defaults.DIAMETER_UNITS) or finder.diameter(system.get("diameter"))
    length = finder.stated("length", defaults.LENGTH_UNITS) or system.get("length") or finder.length(sources)
    is_us = diameter == defaults.DIAMETER_UNITS["in"] or length == defaults.DISTANCE_UNITS["ft"]
    elevation = (
        finder.stated("elevation", defaults.DISTANCE_UNITS) or system.get("length") or finder.elevation(is_us=is_us)
    )
    flow = finder.stated("demand", defaults.DEMAND_UNITS) or system.get("flow") or finder.flow(is_us=is_us)
    headloss = options.headloss or producer.headloss or _headloss(pipes, sources, options, feedback)
    exponents = (each.value(EMITTER_EXPONENT) for each in columns["junctions"].features)
    exponent = producer.emitter_exponent or next(filter(None, exponents), None)
    if not exponent and sources.base is None and columns["junctions"].numbers("emitter"):
        feedback.warn(tr("The layers give no emitter exponent, so EPANET's 0.5 was assumed."))
    us = units_of("GPM" if elevation == defaults.DISTANCE_UNITS["ft"] else "LPS", None, 1, as_2_2=False)
    return Scales(
        diameter,
        length,
        elevation,
        flow,
        us.pressure,
        system.get("power", us.power),
        system.get("roughness", us.length) if headloss == "D-W" else 1.0,
        headloss,
        exponent or (sources.base.setup.options.emitter_exponent if sources.base else 0.5),
    )


def _system(pipes: Columns, producer: Producer, options: BuildOptions, feedback: Feedback) -> dict[str, float]:
    """The factors that follow from the tool that made the layers, or from an EPANET flow unit."""
    name = options.units or producer.flow_unit or ("LPS" if producer.name == OWN else None)
    if name is None and producer.name == WNTR:
        feedback.detail(tr("Units: m, diameters too, and m³/s"))
        return {"diameter": 1000.0, "length": 1.0, "flow": 1000.0, "power": 1e-3, "roughness": 1000.0}
    if name is None and producer.name == GUSNET and median(pipes.numbers("diameter") or [0]) >= _BEYOND_INCHES:
        name = "LPS"
        if options.demand_unit is None:
            feedback.warn(
                tr(
                    "Gusnet keeps its flow unit in the project, where none was found. The diameters are in mm, so "
                    "L/s and m were assumed. If that is wrong, state the units."
                )
            )
    if name is None and producer.name and not (options.diameter_unit and options.demand_unit):
        raise InputError(
            tr("The layers of {0} do not say their units. State them, or give the .inp file.", producer.name)
        )
    if name is None:
        return {}
    units = units_of(name, None, 1, as_2_2=False)
    feedback.detail(tr("Units: those of EPANET with {0}", name))
    return {"diameter": units.diameter, "length": units.length, "flow": units.flow}


class _Finder:
    def __init__(self, columns: dict[str, Columns], options: BuildOptions, feedback: Feedback) -> None:
        self.columns = columns
        self.options = options
        self.feedback = feedback

    def stated(self, role: str, factors: dict[str, float]) -> float | None:
        """By the user, or in the names of the fields."""
        unit = getattr(self.options, f"{role}_unit")
        roles = (role, "head") if role == "elevation" else (role,)
        layers = [each for kind, each in self.columns.items() if (kind, role) != ("tanks", "diameter")]
        named = {
            each.stated_units[own]: each.names[own] for each in layers for own in roles if own in each.stated_units
        }
        if unit is not None or not named:
            return factors.get(unit or "")
        fields = ", ".join(named.values())
        if len(named) > 1:
            raise InputError(
                tr("The names of the fields for '{0}' give several units ({1}). Convert them to one.", role, fields)
            )
        self.feedback.detail(tr("Unit of '{0}', from the field's name: {1}", role, fields))
        return next(iter(named))

    def diameter(self, expected: float | None) -> float:
        pipes = self.columns["pipes"]
        values = np.array(pipes.numbers("diameter")) * (expected or 1)
        if not len(values) or self.options.units:
            return expected or 1.0
        usual = float(np.median(values))
        name = pipes.names["diameter"]
        if _USUAL_MM[0] <= usual <= _USUAL_MM[1] and (expected or usual >= _BEYOND_INCHES or values.max() >= 100):
            if not expected:
                self.feedback.detail(tr("Diameters are taken as mm, since the usual one is {0:g}.", usual))
            return expected or 1.0
        question = tr(
            "The usual diameter in field '{0}' is {1:g}, which does not show its unit. State the unit of diameters: "
            "mm, cm, m or inches.",
            name,
            usual / (expected or 1),
        )
        if simplified(name) not in VAGUE or "diameter" in pipes.chosen:
            raise InputError(question)
        self.feedback.warn(tr("The diameters were left empty. {0}", question))
        return np.nan

    def length(self, sources: Sources) -> float:
        pipes = self.columns["pipes"]
        ratios = []
        for feature in pipes.features[:: len(pipes.features) // 500 + 1]:
            given = pipes.numbers("length", [feature])
            if given and len(feature.points) > 1 and not feature.breaks:
                drawn = np.linalg.norm(np.diff(sources.ruler.in_space(np.array(feature.points)), axis=0), axis=1).sum()
                ratios.append(drawn / given[0])
        if not ratios or not (sources.crs or self.options.map_unit):
            if pipes.numbers("length"):
                self.feedback.warn(tr("The unit of the lengths is not stated, so m was assumed."))
            return 1.0
        ratio = median(ratios)
        for unit, factor in defaults.LENGTH_UNITS.items():
            if 0.85 < ratio / factor < 1.15:
                self.feedback.detail(tr("Lengths are taken as {0}, since that fits the drawing.", unit))
                return factor
        raise InputError(
            tr(
                "The pipes are drawn {0:.3g metres} long for each unit in field '{1}', which fits no unit. State the "
                "unit of lengths, or have them measured, or check the layer's coordinate system.",
                ratio,
                pipes.names["length"],
            )
        )

    def elevation(self, *, is_us: bool) -> float:
        if any(role in each.names for each in self.columns.values() for role in ("elevation", "head", "max_level")):
            if is_us:
                raise InputError(
                    tr("The pipes are in US units, so elevations may be in feet or in metres. State their unit.")
                )
            self.feedback.warn(tr("The unit of the elevations is not stated, so m was assumed."))
        return 1.0

    def flow(self, *, is_us: bool) -> float:
        if any(each.numbers("demand") for each in self.columns.values()):
            if is_us:
                raise InputError(
                    tr("The pipes are in US units, so demands may be in one of several. State their unit.")
                )
            self.feedback.warn(tr("The unit of the demands is not stated, so L/s was assumed."))
        return 1.0


def _headloss(pipes: Columns, sources: Sources, options: BuildOptions, feedback: Feedback) -> str:
    named = next(
        filter(None, (keyword(each.value(HEADLOSS) or "", defaults.HEADLOSS_FORMULAS) for each in pipes.features)), None
    )
    if named:
        return named
    if sources.base:
        return sources.base.setup.options.headloss
    values = pipes.numbers("roughness") or [*options.materials.values(), *filter(None, [options.roughness])]
    if values and median(values) < 30:
        raise InputError(
            tr(
                "The usual roughness is {0:g}, which is no Hazen-Williams C. State the head-loss formula.",
                median(values),
            )
        )
    feedback.detail(tr("The head-loss formula is taken to be Hazen-Williams."))
    return "H-W"

"""The Python API. It needs no QGIS, and the toolbox calls it too.

Lengths, heads and pressures are in m, diameters in mm, flows in L/s, volumes in m3, shares in percent and times
of day in clock hours. Pass a `Feedback` to follow progress, to cancel, or to collect the warnings of several calls.
"""

from ..common.errors import CancelledError, InputError, MissingDependencyError, OutputError, SimulationError, WdnError
from ..common.feedback import Feedback
from ..criteria.operation.options import OperatingLimits
from ..economics.appraisal import Economics
from ..economics.options import Benefits
from ..formats.building.request import BuildOptions
from ..formats.table import Table
from ..measurements.example import Measurements
from ..methods.districts.options import Penalty
from ..network.model import Network
from ..results.calibrated_model import CalibratedModel
from ..results.comparison import Comparison
from ..results.design import Areas, DesignFront, DesignResult, Districts, NightDesign
from ..results.networks import BuiltNetwork, Findings
from ..results.night_flows import NightFlows
from ..results.potential import FirePotential
from ..results.scheme import Scheme
from ..results.segmentation import Segmentation, SegmentationFront
from ..results.simulation import Simulation
from .areas import design_pmas, fire_potential
from .building import build_network, check_network, from_layers
from .comparing import compare_designs
from .designs import locate_valves, night_settings, verify_design
from .districts import design_dmas
from .measurements import calibrate_model, example_measurements, night_flows
from .networks import (
    adjust,
    assign_leakage,
    engine_name,
    example_customers,
    example_network,
    example_price_list,
    export_inp,
    from_wntr,
    import_inp,
    read_inp,
    simulate,
    to_layers,
    to_wntr,
    write_inp,
)
from .schemes import plan_scheme
from .segmenting import communities, pressure_zones, segmentation, valve_segments

__all__ = [
    "Areas",
    "Benefits",
    "BuildOptions",
    "BuiltNetwork",
    "CalibratedModel",
    "CancelledError",
    "Comparison",
    "DesignFront",
    "DesignResult",
    "Districts",
    "Economics",
    "Feedback",
    "Findings",
    "FirePotential",
    "InputError",
    "Measurements",
    "MissingDependencyError",
    "Network",
    "NightDesign",
    "NightFlows",
    "OperatingLimits",
    "OutputError",
    "Penalty",
    "Scheme",
    "Segmentation",
    "SegmentationFront",
    "Simulation",
    "SimulationError",
    "Table",
    "WdnError",
    "adjust",
    "assign_leakage",
    "build_network",
    "calibrate_model",
    "check_network",
    "communities",
    "compare_designs",
    "design_dmas",
    "design_pmas",
    "engine_name",
    "example_customers",
    "example_measurements",
    "example_network",
    "example_price_list",
    "export_inp",
    "fire_potential",
    "from_layers",
    "from_wntr",
    "import_inp",
    "locate_valves",
    "night_flows",
    "night_settings",
    "plan_scheme",
    "pressure_zones",
    "read_inp",
    "segmentation",
    "simulate",
    "to_layers",
    "to_wntr",
    "valve_segments",
    "verify_design",
    "write_inp",
]

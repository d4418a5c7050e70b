"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..common.defaults import VERSION
from . import settings
from .algorithms.assign_leakage import AssignLeakage
from .algorithms.build_network import BuildNetwork
from .algorithms.calibrate_model import CalibrateModel
from .algorithms.check_network import CheckNetwork
from .algorithms.communities import Communities
from .algorithms.compare_designs import CompareDesigns
from .algorithms.design_dmas import DesignDmas
from .algorithms.design_pmas import DesignPmas
from .algorithms.example_network import ExampleNetwork
from .algorithms.export_inp import ExportInp
from .algorithms.fire_potential import FirePotential
from .algorithms.import_inp import ImportInp
from .algorithms.locate_valves import LocateValves
from .algorithms.night_flows import NightFlows
from .algorithms.night_settings import NightSettings
from .algorithms.plan_scheme import PlanScheme
from .algorithms.pressure_zones import PressureZones
from .algorithms.segmentation import Segmentation
from .algorithms.simulate import Simulate
from .algorithms.valve_segments import ValveSegments
from .algorithms.verify_design import VerifyDesign
from .models import RECIPES, Model
from .tool import icon_path

TOOLS = (
    ExampleNetwork,
    ImportInp,
    BuildNetwork,
    CheckNetwork,
    AssignLeakage,
    Simulate,
    ExportInp,
    NightFlows,
    CalibrateModel,
    PressureZones,
    Communities,
    Segmentation,
    ValveSegments,
    PlanScheme,
    NightSettings,
    LocateValves,
    DesignDmas,
    FirePotential,
    DesignPmas,
    VerifyDesign,
    CompareDesigns,
)


class Provider(QgsProcessingProvider):
    def __init__(self) -> None:
        super().__init__()
        self._with_models = False

    def add_models(self) -> None:
        """A model finds its steps in the registry, so it can be built only once the provider is there."""
        self._with_models = True
        for recipe in RECIPES:
            self.addAlgorithm(Model(recipe))
        self.algorithmsLoaded.emit()

    def id(self) -> str:
        return "wdnpressure"

    def name(self) -> str:
        return "WDN Pressure"

    def versionInfo(self) -> str:
        return VERSION

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path("plugin")

    def load(self) -> bool:
        settings.register(self.name(), self.icon())
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        settings.unregister()

    def loadAlgorithms(self) -> None:
        for tool in TOOLS:
            self.addAlgorithm(tool())
        if self._with_models:
            self.add_models()

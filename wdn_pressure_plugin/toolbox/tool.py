"""What all our algorithms share. Nothing native is imported until one runs, so the plugin always loads."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..common.display import use_us_units
from ..common.errors import MissingDependencyError, WdnError
from ..common.language import paragraphs, tr
from ..common.packages import require
from ..epanet.library import choose_library
from . import settings
from .dialog_order import arranged
from .icons import icon_path
from .inputs import Inputs, text_file
from .parameters import Parameters

if TYPE_CHECKING:
    from .job import Job

_NEEDED = ("numpy", "scipy.sparse.csgraph", "scipy.sparse.linalg", "scipy.spatial")
DRAWING = ("shapely.geometry", "shapely.ops", "matplotlib.figure", "matplotlib.backends.backend_svg")
FITTING = ("scipy.optimize", "scipy.ndimage")  # for programmes and measurements


def import_packages(native_modules: tuple[str, ...]) -> None:
    for module in _NEEDED + native_modules:
        with contextlib.suppress(MissingDependencyError):  # reported by whatever needs it
            require(module)


class Tool(QgsProcessingAlgorithm):
    key: str
    title: str
    section: str
    keywords: str  # in English, separated by commas
    explanation: str
    first_run: tuple[str, ...] = ()  # if any, the only inputs on the main page beside the network
    native_modules: tuple[str, ...] = ()  # that it needs beyond those that all tools do

    is_listed = True  # if not, it serves only the scripts and models that have it

    def declare(self, add: Parameters) -> None:
        raise NotImplementedError

    def work(self, job: Job) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return tr(self.section)

    def groupId(self) -> str:
        return self.section.lower()

    def flags(self) -> Any:
        flags = super().flags()
        return flags if self.is_listed else flags | QgsProcessingAlgorithm.Flag.FlagHideFromToolbox

    def tags(self) -> list[str]:
        return list(dict.fromkeys(["epanet", *self.keywords.split(", "), *tr(self.keywords).split(", ")]))

    def shortHelpString(self) -> str:
        return tr(paragraphs(self.explanation))

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path(self.key)

    def createInstance(self) -> Tool:
        return type(self)()

    def initAlgorithm(self, _configuration: object = None) -> None:
        add = Parameters(self)
        self.declare(add)
        for parameter in arranged(add.declared, self.first_run):
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        """A text table that GDAL cannot open may be one that we can."""
        values = dict(parameters)
        for name in (each.name() for each in self.parameterDefinitions() if each.type() == "source"):
            if text_file(self, parameters, name, context):
                values[name] = QgsVectorLayer("None", name, "memory")
        if self.parameterDefinition("DESIGNS") and values.get("DESIGNS"):  # a folder is no layer to QGIS
            values["DESIGNS"] = [QgsVectorLayer("None", "designs", "memory")]
        return super().checkParameterValues(values, context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, _feedback: object) -> bool:
        """This runs on the main thread, where layers must be fetched, and native modules first imported."""
        self._inputs = [Inputs(self, parameters, context)]
        use_us_units(wanted=settings.wants_us_units())
        choose_library(settings.library_path())
        import_packages(self.native_modules)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        try:
            for module in _NEEDED:
                require(module)
            from .job import Job

            return self.work(Job(self, parameters, context, feedback or QgsProcessingFeedback(), self._inputs.pop()))
        except WdnError as error:
            raise QgsProcessingException(str(error)) from None
        except MemoryError:
            raise QgsProcessingException(
                tr("Out of memory. Set a shorter 'Duration', or take a part of the network.")
            ) from None

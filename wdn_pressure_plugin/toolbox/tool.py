"""What all our algorithms share. Nothing native is imported until one runs, so the plugin always loads."""

from __future__ import annotations

import contextlib
from contextvars import copy_context
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..common.errors import MissingDependencyError, WdnError
from ..common.language import paragraphs, term, tr
from ..common.packages import require, require_all
from ..common.units import use_us_units
from ..epanet.library import choose_library
from . import settings
from .batches import with_shared_folder_marked
from .declarer import arranged
from .inputs import Inputs, text_file
from .parameters import Parameters
from .project_defaults import fill_in, with_users_choice
from .quantities import with_input_units

if TYPE_CHECKING:
    from .job import Job

_NEEDED = ("numpy", "scipy.sparse.csgraph", "scipy.sparse.linalg", "scipy.spatial", "charset_normalizer")
_SPREADSHEET_READERS = {".xlsx": "openpyxl", ".xlsm": "openpyxl", ".ods": "osgeo.gdal"}  # which load native modules
STEPS = {  # the toolbox's groups, in the order of the work
    "network": term("1 Prepare the network"),
    "measurements": term("2 Measure and calibrate"),
    "design": term("3 Plan, verify and compare"),
    "methods": term("Methods of the papers"),
}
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

    def declare(self, add: Parameters) -> None:
        raise NotImplementedError

    def work(self, job: Job) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return tr(STEPS[self.section])

    def groupId(self) -> str:
        return self.section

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
        add.fields_of_options()
        self.option_set = add.option_set
        for parameter in with_input_units(arranged(add.declared, self.first_run)):
            self.addParameter(parameter)
        self._filled_in = fill_in(self)

    def preprocessParameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """Only dialogs call this."""
        return with_shared_folder_marked(self, with_users_choice(parameters, self._filled_in))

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
        readers = (_SPREADSHEET_READERS.get(path.suffix.lower()) for _, path, _ in self._inputs[0].files)
        import_packages((*self.native_modules, *filter(None, readers)))
        return True

    def _needed_modules(self) -> list[str]:
        """Without matplotlib a report only lacks its charts, and shapely is for the outlines of zones."""
        optional = ("matplotlib",) if self.parameterDefinition("ZONES") else ("matplotlib", "shapely")
        return [module for module in _NEEDED + self.native_modules if not module.startswith(optional)]

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        try:
            require_all(self._needed_modules())
            from .job import Job

            log = feedback or QgsProcessingFeedback()
            return copy_context().run(lambda: self.work(Job(self, parameters, context, log, self._inputs.pop())))
        except WdnError as error:
            raise QgsProcessingException(str(error)) from None
        except MemoryError:
            raise QgsProcessingException(
                tr("Out of memory. Set a shorter 'Duration', or take a part of the network.")
            ) from None


def icon_path(name: str) -> str:
    return str(Path(__file__).with_name("svg") / f"{name}.svg")

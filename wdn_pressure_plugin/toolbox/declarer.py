"""Declaring parameters and outputs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from qgis import core

from ..common.language import tr
from .inputs import is_text_table

# Another file gets as far as our reader, which says what to do with it.
_INP_FILES = tr("EPANET models (*.inp *.INP)") + ";;" + tr("All files (*.*)")


_Self = TypeVar("_Self", bound="Declarer")


class _Source(core.QgsProcessingParameterFeatureSource):
    def checkValueIsAcceptable(self, value: Any, context: core.QgsProcessingContext | None = None) -> bool:
        """To check a table that we read ourselves, QGIS would have GDAL load all of it, however large."""
        return is_text_table(value) or bool(super().checkValueIsAcceptable(value, context))


class Declarer:
    def __init__(self, algorithm: core.QgsProcessingAlgorithm) -> None:
        self._algorithm = algorithm
        self._advanced = False
        self.declared: list[Any] = []

    @property
    def advanced(self: _Self) -> _Self:
        """Parameters added through this go under 'Advanced'."""
        other = type(self)(self._algorithm)
        other._advanced, other.declared = True, self.declared  # noqa: SLF001
        return other

    def _add(self, parameter: Any, help_text: str = "") -> None:
        parameter.setHelp(help_text)
        if self._advanced:
            parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.declared.append(parameter)

    def number(
        self,
        name: str,
        label: str,
        default: float | None,
        limits: tuple[float, float],
        help_text: str,
        decimals: int = 2,
    ) -> None:
        """An integer if the limits are integers. With no default, it is optional."""
        types = core.QgsProcessingParameterNumber.Type
        kind = types.Integer if isinstance(limits[0], int) else types.Double
        parameter = core.QgsProcessingParameterNumber(name, label, kind, default, default is None, *limits)
        if kind == types.Double:
            parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
        self._add(parameter, help_text)

    def number_to_confirm(
        self, name: str, label: str, default: float, limits: tuple[float, float], help_text: str
    ) -> None:
        """A dialog opens with it not set, so that a figure which the user has typed can be told from the default."""
        self.number(name, label, None, limits, help_text)
        self.declared[-1].setDefaultValue(default)
        self.declared[-1].setGuiDefaultValueOverride(limits[0] - 1)  # which a number's widget shows as "Not set"

    def choice(self, name: str, label: str, options: Sequence[str], help_text: str, default: int = 0) -> None:
        self._add(core.QgsProcessingParameterEnum(name, label, list(options), defaultValue=default), help_text)

    def choices(
        self, name: str, label: str, options: Sequence[str], help_text: str, *, all_by_default: bool = True
    ) -> None:
        """Any number of them. By default all, or else none."""
        default = list(range(len(options))) if all_by_default else None
        parameter = core.QgsProcessingParameterEnum(
            name, label, list(options), allowMultiple=True, defaultValue=default, optional=not all_by_default
        )
        self._add(parameter, help_text)

    def flag(self, name: str, label: str, help_text: str, *, default: bool = False) -> None:
        self._add(core.QgsProcessingParameterBoolean(name, label, default), help_text)

    def source(self, name: str, label: str, geometry: Any, help_text: str, *, optional: bool = True) -> None:
        self._add(_Source(name, label, [geometry], optional=optional), help_text)

    def raster(self, name: str, label: str, help_text: str) -> None:
        self._add(core.QgsProcessingParameterRasterLayer(name, label, optional=True), help_text)

    def field(self, name: str, label: str, layer: str, help_text: str) -> None:
        self._add(core.QgsProcessingParameterField(name, label, None, layer, optional=True), help_text)

    def node_field(self, name: str, label: str, help_text: str) -> None:
        self.field(name, label, "NODES", help_text)

    def table(
        self, name: str, label: str, headers: Sequence[str], help_text: str, cells: list[float] | None = None
    ) -> None:
        kind = core.QgsProcessingParameterMatrix
        self._add(kind(name, label, 1, headers=list(headers), defaultValue=cells, optional=True), help_text)

    def link_expression(self, name: str, label: str, help_text: str) -> None:
        self._add(core.QgsProcessingParameterExpression(name, label, None, "LINKS", optional=True), help_text)

    def layer_output(self, name: str, label: str, geometry: Any, *, by_default: bool = True) -> None:
        self._add(
            core.QgsProcessingParameterFeatureSink(name, label, geometry, optional=True, createByDefault=by_default)
        )

    def inp_output(self, name: str, label: str, *, by_default: bool = True) -> None:
        kind = core.QgsProcessingParameterFileDestination
        self._add(kind(name, label, tr("EPANET models (*.inp)"), optional=True, createByDefault=by_default))

    def report_output(self) -> None:
        self._add(
            core.QgsProcessingParameterFileDestination("REPORT", tr("Report"), tr("HTML files (*.html)"), optional=True)
        )

    def handover_outputs(self) -> None:
        unticked = {"optional": True, "createByDefault": False}
        self._add(
            core.QgsProcessingParameterFolderDestination("OUTPUT_FOLDER", tr("Folder with everything"), **unticked),
            tr("The layers, a QGIS project, the models, the report, the work pack and the parameters."),
        )
        self._add(
            core.QgsProcessingParameterFileDestination(
                "WORK_PACK", tr("Work pack"), tr("PDF files (*.pdf)"), **unticked
            ),
            tr("An overview, and a sheet for each site."),
        )

    def number_output(self, name: str, label: str) -> None:
        self._algorithm.addOutput(core.QgsProcessingOutputNumber(name, label))

    def flag_output(self, name: str, label: str) -> None:
        self._algorithm.addOutput(core.QgsProcessingOutputBoolean(name, label))

    def model_file(self, help_text: str) -> None:
        self._add(
            core.QgsProcessingParameterFile(
                "INP", tr("The network, as an EPANET file"), optional=True, fileFilter=_INP_FILES
            ),
            help_text,
        )

    def folder(self, name: str, label: str, help_text: str) -> None:
        kind = core.QgsProcessingParameterFile
        self._add(kind(name, label, kind.Behavior.Folder, optional=True), help_text)

    def layers(self, name: str, label: str, kind: Any, help_text: str, *, optional: bool = True) -> None:
        self._add(core.QgsProcessingParameterMultipleLayers(name, label, kind, optional=optional), help_text)

    def crs(self, help_text: str) -> None:
        self._add(core.QgsProcessingParameterCrs("CRS", tr("Coordinate system of the model"), optional=True), help_text)

    def date(self, name: str, label: str, help_text: str) -> None:
        kind = core.QgsProcessingParameterDateTime
        self._add(kind(name, label, kind.Type.Date, optional=True), help_text)

    def text(self, name: str, label: str, help_text: str) -> None:
        self._add(core.QgsProcessingParameterString(name, label, optional=True), help_text)

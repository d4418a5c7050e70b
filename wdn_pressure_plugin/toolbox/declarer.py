"""Declaring parameters and outputs, in a dialog's order: what a first run needs, and then the rest by subject."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any, TypeVar

from qgis import core

from ..common.defaults import Unasked
from ..common.language import tr
from ..common.options import Kind, Option, OptionSet, Quantity, Subject
from .inputs import is_text_table
from .quantities import QUANTITY

POINTS = core.QgsProcessing.SourceType.TypeVectorPoint
LINES = core.QgsProcessing.SourceType.TypeVectorLine
POLYGONS = core.QgsProcessing.SourceType.TypeVectorPolygon
TABLE = core.QgsProcessing.SourceType.TypeVector
_GEOMETRIES = {Kind.POINTS: POINTS, Kind.LINES: LINES, Kind.AREA: POLYGONS, Kind.TABLE: TABLE}
_MOST = 1e12  # that a dialog takes where an option has no limit
_MOST_WHOLE = 2**31 - 1
# Another file gets as far as our reader, which says what to do with it.
_INP_FILES = tr("EPANET models (*.inp *.INP)") + ";;" + tr("All files (*.*)")


_Self = TypeVar("_Self", bound="Declarer")
SUBJECT = "wdn_subject"  # in a parameter's metadata
_NETWORK = ("INP", "CRS", "NODES", "LINKS")
_FIRST_OUTPUTS = ("OUTPUT_FOLDER", "REPORT", "WORK_PACK")


class _Source(core.QgsProcessingParameterFeatureSource):
    def checkValueIsAcceptable(self, value: Any, context: core.QgsProcessingContext | None = None) -> bool:
        """To check a table that we read ourselves, QGIS would have GDAL load all of it, however large."""
        return is_text_table(value) or bool(super().checkValueIsAcceptable(value, context))


class Declarer:
    def __init__(self, algorithm: core.QgsProcessingAlgorithm) -> None:
        self._algorithm = algorithm
        self._subject: Subject | None = None
        self.declared: list[Any] = []
        self.option_set: OptionSet = {}

    def about(self: _Self, subject: Subject | None) -> _Self:
        """Parameters added through this go under 'Advanced', with the others of their subject."""
        other = copy(self)
        other._subject = subject  # noqa: SLF001
        return other

    @property
    def advanced(self: _Self) -> _Self:
        return self.about(Subject.DESIGN)

    def _add(self, parameter: Any, help_text: str = "", quantity: Quantity | None = None) -> None:
        parameter.setHelp(help_text)
        marks = {SUBJECT: self._subject, QUANTITY: quantity}
        parameter.setMetadata({**parameter.metadata(), **{key: mark.name for key, mark in marks.items() if mark}})
        if self._subject:
            parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.declared.append(parameter)

    def options(self, options: OptionSet) -> None:
        """A parameter for each. `Job.options` reads them back."""
        self.option_set.update(options)
        for option in options.values():
            for each in option.group.declared.values() if option.group else [option]:
                self.about(each.subject).option(each)

    def option(self, option: Option) -> None:
        name, label, help_text = option.parameter, option.label, option.help
        labels = list(option.choices.values())
        if option.kind is Kind.CHOICES:
            self.choices(name, label, labels, help_text, [list(option.choices).index(each) for each in option.default])
        elif option.choices:
            self.choice(name, label, labels, help_text, list(option.choices).index(option.default))
        elif option.kind is Kind.NUMBER:
            least, most = option.limits
            limits = (type(least)(0) if option.zero_is_empty else least), most
            self.number(name, label, option.default, limits, help_text, option.decimals, option.quantity)
        elif option.kind is Kind.FLAG:
            self.flag(name, label, help_text, default=option.default)
        elif option.kind is Kind.TEXT:
            self.text(name, label, help_text)
        elif option.kind is Kind.LINK_IDS:
            self.link_expression(name, label, help_text)
        else:
            self.source(name, label, _GEOMETRIES[option.kind], help_text)

    def number(
        self,
        name: str,
        label: str,
        default: float | None,
        limits: tuple[float, float],
        help_text: str,
        decimals: int = 2,
        quantity: Quantity | None = None,
    ) -> None:
        """An integer if the least of its limits is one. With no default, or one of zero, it is optional."""
        least, most = limits
        is_whole = isinstance(least, int)
        is_to_confirm = isinstance(default, Unasked)
        types = core.QgsProcessingParameterNumber.Type
        parameter = core.QgsProcessingParameterNumber(
            name,
            label,
            types.Integer if is_whole else types.Double,
            float(default) if isinstance(default, Unasked) else default,
            not default or is_to_confirm,
            least,
            min(most, _MOST_WHOLE if is_whole else _MOST),
        )
        if not is_whole:
            parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
        if is_to_confirm:  # a dialog opens with it "Not set", so that a typed figure can be told from the default
            parameter.setGuiDefaultValueOverride(least - 1)
        self._add(parameter, help_text, quantity)

    def choice(self, name: str, label: str, options: Sequence[str], help_text: str, default: int = 0) -> None:
        self._add(core.QgsProcessingParameterEnum(name, label, list(options), defaultValue=default), help_text)

    def choices(self, name: str, label: str, options: Sequence[str], help_text: str, default: list[int]) -> None:
        """Any number of them."""
        parameter = core.QgsProcessingParameterEnum(
            name, label, list(options), allowMultiple=True, defaultValue=default or None, optional=not default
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
        self, name: str, label: str, headers: Sequence[str], help_text: str, quantity: Quantity | None = None
    ) -> None:
        parameter = core.QgsProcessingParameterMatrix(name, label, 1, headers=list(headers), optional=True)
        self._add(parameter, help_text, quantity)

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


def subject_of(parameter: Any) -> Subject:
    return Subject[parameter.metadata().get(SUBJECT, Subject.DESIGN.name)]


def arranged(parameters: Sequence[Any], first_run: Sequence[str]) -> list[Any]:
    """QGIS has no headings among the advanced parameters, so each label starts with its subject."""
    if not first_run:
        return list(parameters)
    by_name = {each.name(): each for each in parameters}
    main, outputs = (
        [by_name.pop(name) for name in names if name in by_name] for names in ((*_NETWORK, *first_run), _FIRST_OUTPUTS)
    )
    outputs += [each for each in by_name.values() if each.isDestination()]
    rest = [each for each in by_name.values() if not each.isDestination()]
    advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    for each in main:
        each.setFlags((each.flags() | advanced) ^ advanced)
    for each in rest:
        each.setFlags(each.flags() | advanced)
        each.setDescription(f"{tr(subject_of(each).value)} · {each.description()}")
    rest.sort(key=lambda each: list(Subject).index(subject_of(each)))
    return [*main, *rest, *outputs]

"""The panel: a run's alternatives and zones, the day of a device or junction, and the check of an edited design."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import copy_context
from typing import Any

from qgis import core
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ...common.display import figure
from ...common.language import tr
from ...common.units import RUN_IS_IN_US_UNITS, use_us_units
from .. import settings
from ..quantities import INPUT_UNITS, US
from ..symbols import BLUE, GREY, INK, ORANGE, RED
from .chart import Chart, Line
from .run_layers import RunLayers, design_runs, index_of, number, text
from .verification import Verdict, Verification
from .zone_list import ZoneList

_NEIGHBOURS = ("ProcessingToolbox", "ResultsDock")
_VERDICT_COLOURS = {True: ("#1a7f37", "#dff3e4"), False: (RED, "#fde4d6"), None: (GREY, "#eceff2")}  # edge, ground
_DOUBTFUL = ORANGE, "#fdf1d0"


class ResultsPanel(QtWidgets.QDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("WDN Pressure results"), iface.mainWindow())
        self.setObjectName("WdnPressureResults")
        self._canvas = iface.mapCanvas()
        self._runs: list[RunLayers] = []
        self._verification: Verification | None = None
        self._report = ""
        self.run_box = QtWidgets.QComboBox()
        self.place_box = QtWidgets.QComboBox()
        self.front_chart = Chart()
        self.day_chart = Chart()
        self.zone_list = ZoneList()
        self.front_text = _label()
        self.day_text = _label()
        self.verdict = _label()
        self.verify_button = QtWidgets.QPushButton(tr("Verify the design on the map"))
        self.report_button = QtWidgets.QPushButton(tr("Open its report"))
        self._soon = QTimer(self)  # a layer is marked only after it is added
        self._soon.setSingleShot(True)
        self._lay_out()
        self._connect()
        self._find_runs()

    def _lay_out(self) -> None:
        body = QtWidgets.QWidget()
        scroll = QtWidgets.QScrollArea()
        buttons = QtWidgets.QHBoxLayout()
        column = QtWidgets.QVBoxLayout(body)
        self.place_box.setEditable(True)
        self.place_box.setInsertPolicy(QtWidgets.QComboBox.InsertPolicy.NoInsert)
        self.place_box.lineEdit().setPlaceholderText(tr("A device, or a junction's id"))
        self.run_box.setSizeAdjustPolicy(QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        buttons.addWidget(self.verify_button)
        buttons.addWidget(self.report_button)
        column.addWidget(self.zone_list)  # on top, so that it stays put when a tick clears the verdict
        for widget in (self.verdict, self.front_chart, self.front_text, self.place_box, self.day_chart, self.day_text):
            column.addWidget(widget)
        column.addStretch()
        scroll.setWidget(body)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        column.setContentsMargins(0, 0, 0, 0)
        whole = QtWidgets.QWidget()
        always_in_sight = QtWidgets.QVBoxLayout(whole)
        always_in_sight.addWidget(self.run_box)
        always_in_sight.addLayout(buttons)
        always_in_sight.addWidget(scroll)
        self.setWidget(whole)
        self.setMinimumWidth(buttons.sizeHint().width() + 50)

    def _connect(self) -> None:
        project = core.QgsProject.instance()
        project.layersAdded.connect(self._look_again)
        project.layersRemoved.connect(self._look_again)
        self._canvas.selectionChanged.connect(self._show_selected)
        self._soon.timeout.connect(self._find_runs)
        self.run_box.activated.connect(self._show_run)
        self.front_chart.picked.connect(self._pick)
        self.zone_list.changed.connect(self._leave_out)
        self.place_box.currentTextChanged.connect(self._show_day)
        self.verify_button.clicked.connect(self._verify)
        self.report_button.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(self._report)))

    def shut_down(self) -> None:
        core.QgsProject.instance().layersAdded.disconnect(self._look_again)
        core.QgsProject.instance().layersRemoved.disconnect(self._look_again)
        self._canvas.selectionChanged.disconnect(self._show_selected)
        self._soon.stop()
        if self._verification:
            self._verification.cancel()

    @property
    def _run(self) -> RunLayers:
        return self._runs[self.run_box.currentIndex()] if self._runs else RunLayers("", "")

    def _look_again(self, *_: object) -> None:
        self._soon.start(100)

    def _find_runs(self) -> None:
        runs = design_runs()
        shown = self._run
        if runs == self._runs and runs:
            return
        new = [run for run in runs if run not in self._runs]
        self._runs = runs
        self.run_box.clear()
        self.run_box.addItems([run.title for run in runs] or [tr("Run a design tool to see its results here")])
        self.run_box.setCurrentIndex(runs.index(new[0] if new else shown) if new or shown in runs else 0)
        self._show_run()
        if new:
            self._come_forward()

    def _come_forward(self) -> None:
        """As a tab beside the toolbox and the Results Viewer, so that it has the window's whole height."""
        window = self.parentWidget()
        self.show()
        if isinstance(window, QtWidgets.QMainWindow) and not self.isFloating():
            docks = window.findChildren(QtWidgets.QDockWidget)
            for other in (each for each in docks if type(each).__name__ in _NEIGHBOURS):
                is_beside = not other.isFloating() and window.dockWidgetArea(other) == window.dockWidgetArea(self)
                if is_beside and other not in window.tabifiedDockWidgets(self):
                    window.tabifyDockWidget(self, other)
        self.raise_()
        QTimer.singleShot(0, self.raise_)

    def _show_run(self, *_: object) -> None:
        use_us_units(wanted=settings.wants_us_units())
        rows, points, axes = self._run.front()
        shown = self._run.shown_alternative()
        marked = next((k for k, row in enumerate(rows) if (number(row, "chosen") if shown is None else k == shown)), -1)
        self.front_chart.draw([Line(points, BLUE, has_dots=True)], axes[0], axes[1], marked)
        self.front_chart.setVisible(bool(rows))
        self.front_text.setText(self._described(rows[marked]) if marked >= 0 else "")
        self._in_units_of_the_run(self.zone_list.show_run, self._run)
        self._show_devices()

    def _show_devices(self) -> None:
        devices = self._run.devices()
        acting = [row for row in (devices.getFeatures() if devices else ()) if text(row, "type") != "observation point"]
        self.place_box.clear()
        for row in sorted(acting, key=lambda row: text(row, "type") not in ("PRV", "pump", "booster")):
            self.place_box.addItem(text(row, "device_id"), text(row, "downstream"))
        self._show_verdict(Verdict(None, ""))

    def _described(self, row: core.QgsFeature) -> str:
        layer = self._run.layer("FRONT")
        names = [(name, index_of(row.fields(), name)) for name in ("leakage_reduction", "cost", "npv")]
        figures = [
            f"{layer.attributeDisplayName(index)}: {figure(value, int(abs(value) < 1000))}"
            for name, index in names
            if layer and (value := number(row, name)) is not None
        ]
        title = tr("{0} (chosen)", text(row, "alternative")) if number(row, "chosen") else text(row, "alternative")
        return "\n".join([tr("Alternative {0}. Click another to see it on the map.", title), *figures])

    def _pick(self, position: int) -> None:
        is_chosen = number(self._run.front()[0][position], "chosen")
        if self._run.show(None if is_chosen else position):
            self._forget_verification()
            self._show_run()
            if not is_chosen:  # the run has the pressures of the chosen design alone
                self._verify()
        else:
            self.front_text.setText(tr("The layer of alternatives must be in the project, and not being edited."))

    def _leave_out(self, zones: list[int]) -> None:
        """It is not verified at each tick, since that takes minutes on a city."""
        self._canvas.waitWhileRendering()  # a filter reopens the layer's file, which the map may be reading
        if self._run.leave_out(zones):
            self._forget_verification()
            self._show_devices()
        else:
            self._show_verdict(Verdict(None, tr("Save your edits to the devices before you leave a zone out.")))
        self._in_units_of_the_run(self.zone_list.show_choice, self._run)

    def _forget_verification(self) -> None:
        if self._verification:
            self._verification.cancel()
            self._verification = None
        self._run.forget_verification()

    def _in_units_of_the_run(self, show: Callable[..., None], *arguments: object) -> None:
        context = copy_context()
        context.run(RUN_IS_IN_US_UNITS.set, self._run.check_parameters().get(INPUT_UNITS) == US)
        context.run(show, *arguments)

    def _show_selected(self, layer: core.QgsMapLayer) -> None:
        if isinstance(layer, core.QgsVectorLayer) and (row := next(layer.getSelectedFeatures(), None)):
            name = text(row, "device_id") or text(row, "id")
            if self.place_box.findText(name) >= 0 or any(self._run.day_of(name)):
                self.place_box.setEditText(name)

    def _show_day(self, *_: object) -> None:
        self._in_units_of_the_run(self._draw_day)

    def _draw_day(self) -> None:
        name = self.place_box.currentText().strip()
        node = self.place_box.itemData(self.place_box.findText(name)) or name
        before, after = self._run.day_of(node)
        lines = [Line(before, GREY, tr("Before")), Line(after, BLUE, tr("After"))]
        self.day_chart.draw(lines, tr("Clock hour"), tr("Pressure ({m})"), ticks=range(0, 25, 6))
        place = tr("Junction {0}.", node) if node == name else tr("Junction {0}, behind {1}.", node, name)
        basis = tr("After: as last verified.") if self._run.layer("VERIFIED") else tr("After: with the chosen design.")
        self.day_text.setText(
            f"{place} {basis * bool(after)}" if before or after else tr("Select a device or a junction to see its day.")
        )

    def _verify(self) -> None:
        devices = self._run.devices()
        if devices is not None:
            self._verification = Verification(self._run, devices, self._verified)
            self._show_verdict(Verdict(None, tr("Verifying…")))

    def _verified(self, verdict: Verdict) -> None:
        self._verification = None
        self._show_verdict(verdict)

    def _show_verdict(self, verdict: Verdict) -> None:
        self._report = verdict.report
        self.verify_button.setEnabled(bool(self._runs) and self._verification is None)
        self.report_button.setEnabled(bool(verdict.report))
        self.verdict.setText(verdict.text)
        edge, ground = _DOUBTFUL if verdict.is_valid and not verdict.is_ready else _VERDICT_COLOURS[verdict.is_valid]
        self.verdict.setStyleSheet(f"border-left: 4px solid {edge}; background: {ground}; color: {INK}; padding: 4px")
        self.verdict.setVisible(bool(verdict.text))
        self._show_day()


def _label() -> QtWidgets.QLabel:
    label = QtWidgets.QLabel()
    label.setWordWrap(True)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label

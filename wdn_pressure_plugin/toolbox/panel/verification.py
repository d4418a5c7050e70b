"""Verifying the design on the map, in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple

from qgis import core

from ...common.language import tr
from ..loading import ROLE, RUN, STORED_RUN
from ..symbols import list_only_what_is_there
from .run_layers import RunLayers


class Verdict(NamedTuple):
    is_valid: bool | None  # None if the check could not be made
    text: str
    report: str = ""
    is_ready: bool = False


class _Log(core.QgsProcessingFeedback):
    last = ""

    def pushInfo(self, text: str) -> None:
        self.last = text

    def reportError(self, text: str, _is_fatal: bool = False) -> None:
        self.last = text


class Verification:
    latest: ClassVar[list[Verification]] = []  # QGIS does not keep a task's context or its log alive

    def __init__(self, run: RunLayers, devices: core.QgsVectorLayer, done: Callable[[Verdict], None]) -> None:
        tool = core.QgsApplication.processingRegistry().algorithmById("wdnpressure:verifydesign")
        project = core.QgsProject.instance()
        self._run = run
        self._done = done
        values = {
            name: value
            for name, value in run.check_parameters().items()
            if tool.parameterDefinition(name) and value != ""
        }
        self._context = core.QgsProcessingContext()
        self._log = _Log()
        self._context.setProject(project)
        outputs = {
            "PRESSURES": core.QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project),
            "REPORT": "TEMPORARY_OUTPUT",
        }
        given = {**values, "DEVICES": devices.id(), "ALTERNATIVE": None, "RETUNE": False, **outputs}
        given[STORED_RUN] = run.check_parameters()
        self._task = core.QgsProcessingAlgRunnerTask(tool, given, self._context, self._log)
        Verification.latest[:] = [*Verification.latest[-3:], self]
        self._task.executed.connect(self._finished)
        core.QgsApplication.taskManager().addTask(self._task)

    def cancel(self) -> None:
        self._task.executed.disconnect(self._finished)
        self._log.cancel()

    def _finished(self, succeeded: bool, results: dict[str, Any]) -> None:
        if not succeeded:
            self._done(Verdict(None, self._log.last))
            return
        self._load(results["PRESSURES"])
        summary, _, recommendation = self._log.last.rpartition("\n")
        verdict, _, details = summary.partition(". ")
        text = f"{verdict}.\n\n{recommendation}\n\n{details}"
        self._done(Verdict(bool(results["VALID"]), text, results["REPORT"], bool(results["READY"])))

    def _load(self, layer_id: str) -> None:
        """In place of the last check's, and under the devices."""
        project = core.QgsProject.instance()
        self._run.forget_verification()
        self._run.show_own_results(are_on=False)
        styler = self._context.layerToLoadOnCompletionDetails(layer_id).postProcessor()
        layer = project.addMapLayer(self._context.takeResultLayer(layer_id), False)
        styler.style(layer)
        layer.setName(tr("Pressures, as verified"))
        layer.setCustomProperty(RUN, self._run.key)
        layer.setCustomProperty(ROLE, "VERIFIED")
        root = project.layerTreeRoot()
        devices = filter(None, map(self._run.layer, ("OUTPUT_DEVICES", "ALTERNATIVES")))
        nodes = [node for each in devices if (node := root.findLayer(each.id()))]
        group = nodes[0].parent() if nodes else root
        above = [k for k, child in enumerate(group.children()) if child in nodes]
        node = core.QgsLayerTreeLayer(layer)
        list_only_what_is_there(node)
        group.insertChildNode(max(above, default=-1) + 1, node)

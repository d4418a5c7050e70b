"""One run of a tool: its log, and the delivery of its outputs."""

from __future__ import annotations

import json
import re
import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from .. import api
from ..common.decoding import opened
from ..common.feedback import Feedback
from ..common.files import write_whole
from ..common.language import tr
from ..common.memory import release_freed_memory
from ..common.run_files import FILES, LAYERS, PACK, PARAMETERS, RESULT, STAGES, network_key
from ..common.tally import SOLVES, Tally
from ..common.units import RUN_IS_IN_US_UNITS
from . import products, sources
from .api_arguments import ApiArguments
from .batches import SHARES_FOLDER
from .coordinate_systems import place_in_words
from .handover import Handover
from .inputs import Inputs
from .loading import Group
from .output_folder import FOLDER, OutputFolder, Subject, check_inputs, result_record
from .outputs import Outputs
from .own_files import fingerprint
from .repeating import copy_inputs, stored_values
from .styles import Layer


class _Log(Feedback):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        super().__init__()
        self._feedback = feedback

    def show_info(self, text: str) -> None:
        self._feedback.pushInfo(text)

    def show_warning(self, text: str) -> None:
        self._feedback.pushWarning(text)

    def show_progress(self, percent: float) -> None:
        self._feedback.setProgress(percent)

    def is_cancelled(self) -> bool:
        return bool(self._feedback.isCanceled())


class Job(ApiArguments):
    api = api  # algorithms reach it here, since importing it needs numpy and scipy

    def __init__(
        self,
        tool: QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        inputs: Inputs,
    ) -> None:
        super().__init__(tool, values, context, _Log(feedback), inputs)
        self.refuse_removed_parameters()
        RUN_IS_IN_US_UNITS.set(self.is_in_us_units)
        self._solves = Tally()
        SOLVES.set(self._solves)
        self.feedback.context = {"QGIS": Qgis.version(), tr("Tool"): tool.id(), tr("Parameters"): self.as_text()}
        self._stored = stored_values(tool, values, inputs, context) if tool.parameterDefinition(FOLDER) else {}
        self._zone = self._zone_name()
        references = {name: layer.reference for name, layer in inputs.layers.items()}
        title = f"{tool.displayName()}: {self._zone}" if self._zone else tool.displayName()
        self._group = Group(title, {**self._stored, **references})
        self._outputs = Outputs(tool, values, context, self.feedback, self._group)
        self._outputs.check_destinations(inputs.files)
        path = self._outputs.folder()
        self._folder = (
            OutputFolder(
                path, inputs.project_files, {file for _, file, _ in inputs.files}, bool(values.get(SHARES_FOLDER))
            )
            if path
            else None
        )
        if self._folder:
            self._folder.bring_back_killed_runs(self.feedback)
            check_inputs(self._folder.place_for(self._subject()), inputs.files)
        self.feedback.show_info(tr("Using {0}", api.engine_name()))

    def _zone_name(self) -> str:
        """Of the part of the network that a row of a batch designs for."""
        candidates = self._stored.get("CANDIDATES", "").strip()
        area = self._inputs.layers.get("AREA")
        named = re.fullmatch(r"""[\w" ]+=\s*'(.+)'""", candidates)
        names = [named[1] if named and "'" not in named[1] else candidates]
        if area and area.source:
            names.append(sources.area_name(area))
        return ", ".join(filter(None, names))

    def _subject(self, network: api.Network | None = None) -> Subject:
        nodes = self._inputs.layers.get("NODES")
        file = self._stored.get("INP", "")
        name = self._zone or Path(file).stem or (nodes.name if nodes else "")
        source = Path(file).resolve() if file else nodes and (nodes.file or nodes.name)
        model = ""
        if file:
            with opened(file) as stream:
                model = fingerprint(stream.read())
        key = network_key(network.nodes.id) if network else ""
        return Subject(name, fingerprint(str(source).encode("utf-8", "replace")), model, key)

    def working(self) -> Any:
        """The stage between reading and writing."""
        return self.feedback.stage("", 0.05, 0.9)

    def deliver(self, summary: str, makers: products.Makers, **numbers: float | None) -> dict[str, Any]:
        return self._finished(summary, {**self._outputs.write(self._made(makers)), **numbers})

    def _made(self, makers: products.Makers) -> dict[str, Layer | bytes]:
        """Every output that is wanted is made before any is written, so that a failure or a cancel leaves none."""
        wanted = [name for name in makers if self._outputs.wants(name)]
        made: dict[str, Layer | bytes] = {}
        with self.feedback.stage(tr("Writing the outputs") if wanted else "", 0.9, 0.97):
            for name in wanted:
                self.feedback.progress(len(made) / len(wanted))
                made[name] = makers[name]()
        release_freed_memory()
        return made

    def _finished(self, summary: str, results: dict[str, Any]) -> dict[str, Any]:
        self.feedback.show_progress(100)
        if self._solves.total:
            self.feedback.show_info(tr("Steps solved by EPANET: {0:,}", self._solves.total))
        self.feedback.show_info(summary)
        return results

    def deliver_network(
        self,
        summary: str,
        network: api.Network,
        more: products.Makers | None = None,
        under: products.Makers | None = None,
        **numbers: float,
    ) -> dict[str, Any]:
        """The layers of `more` lie on top of the network's, and those of `under` beneath."""
        makers = {**(under or {}), **products.of_network(network), **(more or {})}
        results = self.deliver(summary, makers, **numbers)
        given = self.path("INP") if self._tool.parameterDefinition("INP") else None
        self._group.model = results.get("OUTPUT_INP") or given or ""
        return results

    def deliver_segmentation(self, result: api.Segmentation) -> dict[str, Any]:
        numbers = {"MODULARITY": result.modularity, "MODULE_COUNT": result.module_count, "CUT_COUNT": result.cut_count}
        return self.deliver(result.summary, products.of_segmentation(result), **numbers)

    def deliver_design(self, result: api.DesignResult, **numbers: float) -> dict[str, Any]:
        makers = products.of_design(result)
        made = self._made(makers)
        with tempfile.TemporaryDirectory(prefix="wdn-pressure-") if self._is_handed_over else nullcontext("") as name:
            draft = Path(name)
            drafted = self._draft_folder(result, makers, draft) if self._is_handed_over else {}
            if self._outputs.wants("WORK_PACK"):
                made["WORK_PACK"] = (draft / PACK).read_bytes()
            results = self._outputs.write(made, lambda: self._move_in(draft, result.network))
        if self._folder:
            self._outputs.load_saved(Path(results[FOLDER]) / LAYERS, drafted)
        if isinstance(result, api.DesignFront) and not len(result.devices):  # "Change nothing"
            to_choose_from = ("OUTPUT_DEVICES", "ALTERNATIVES", "FRONT") if len(result.alternatives) else ()
            self._group.load_only(to_choose_from, self._context)
        figures = {
            "LEAKAGE_REDUCTION": result.leakage_reduction,
            "DEVICE_COUNT": result.device_count,
            "CEILING": result.ceiling,
            "YEARLY_SAVING": result.yearly_saving,
            "PAYBACK": result.payback,
            "NPV": result.npv,
            "READY": result.ready,
        }
        return self._finished(f"{result.summary}\n{result.recommendation}", {**results, **figures, **numbers})

    def _move_in(self, draft: Path, network: api.Network) -> dict[str, str]:
        return {FOLDER: str(self._folder.move_in(draft, self._subject(network), self.feedback))} if self._folder else {}

    @property
    def _is_handed_over(self) -> bool:
        return bool(self._folder) or self._outputs.wants("WORK_PACK")

    def _draft_folder(self, result: api.DesignResult, makers: products.Makers, draft: Path) -> dict[str, Layer]:
        self.feedback.show_info(tr("Laying out the work pack"))
        needed = (
            [name for name in makers if self._tool.parameterDefinition(name)]
            if self._folder
            else ["ZONES", "OUTPUT_DEVICES"]
        )
        made = {name: makers[name]() for name in needed}
        values = {**self._stored, **(copy_inputs(self._inputs, draft) if self._folder else {})}
        files = {
            **{FILES[name]: output for name, output in made.items() if isinstance(output, bytes)},
            PARAMETERS: json.dumps(
                {"algorithm": self._tool.id(), "inputs": values}, ensure_ascii=False, indent=1
            ).encode(),
            RESULT: result_record(result, self._subject(result.network)),
        }
        for number, content in enumerate(result.stage_inps if self._folder else (), 1):
            files[f"{STAGES}/stage_{number:02d}.inp"] = content
        for name, content in files.items():
            write_whole(draft / name, content)
        layers = {name: output for name, output in made.items() if isinstance(output, Layer)}
        group = Group(self._tool.displayName(), values)
        sheets = result.work_sheets(
            place_in_words(result.network.crs, self._context.transformContext()), with_costs=self.flag("PACK_COSTS")
        )
        Handover.of(result.network, sheets, layers, self._tool, group).write(
            draft, self._inputs.base_map, self.feedback
        )
        return layers

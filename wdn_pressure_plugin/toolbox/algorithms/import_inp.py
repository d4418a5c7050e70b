"""wdnpressure:importinp"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ..parameters import Parameters
from ..tool import Tool

if TYPE_CHECKING:
    from ..job import Job


class ImportInp(Tool):
    key = "importinp"
    title = tr("Import EPANET model")
    section = "network"
    keywords = term("water, inp, open, read")
    explanation = term("""Turns an .inp file into a node layer and a link layer, in metric units, that you can edit.

        Patterns, controls, rules and options stay in the file: give it to the other tools along with the
        layers. A model with no coordinates is laid out as a schematic.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.network_options()
        add.network_outputs()

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(topology_only=True)
        return job.deliver_network(tr("Imported {0}.", network.description), network)

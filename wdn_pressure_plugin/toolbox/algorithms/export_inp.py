"""wdnpressure:exportinp"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ..parameters import Parameters
from ..tool import Tool

if TYPE_CHECKING:
    from ..job import Job


class ExportInp(Tool):
    key = "exportinp"
    title = tr("Export EPANET model")
    section = "network"
    keywords = term("water, inp, save, write")
    explanation = term("""Writes node and link layers as an .inp file.

        Give the original file too, to keep its units, patterns, controls, rules and options. Layers alone
        are written in L/s, with a daily pattern.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.network_options()
        add.inp_output("OUTPUT_INP", tr("Exported model"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        return job.deliver_network(
            tr("The model has {0}, in {1}.", network.description, network.setup.units.flow_name), network
        )

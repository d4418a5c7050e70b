"""wdnpressure:segmentation"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...search.options import SearchOptions
from ..parameters import POINTS, Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class Segmentation(Tool):
    key = "segmentation"
    title = tr("Segmentation")
    section = "methods"
    keywords = term("water, dma, modularity, cuts, districts, partition, pareto")
    native_modules = DRAWING
    explanation = term("""Where can the network be cut into modules of like size with the fewest cuts? The cuts lie at
        pipe ends, and are the places for the meters and closed valves of 'Design DMAs'.

        Source outlets, pumps, control valves, closed links and existing meters are cuts already, and count. The
        front has the best modularity for each count, and the other outputs are of its last row.

        After the first phase of Laucelli et al. (2017). Only the weight by leakage needs a simulation.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.number("MAX_CUTS", tr("Most cuts"), None, (0, 10**6), tr("Empty or 0: as many as raise the modularity."))
        add.choice(
            "WEIGHT",
            tr("Modules alike in"),
            (tr("Length"), tr("Demand"), tr("Leakage"), tr("Number of links (no weight)")),
            tr("What the modules should have in equal shares."),
        )
        add.flag(
            "NESTED",
            tr("Nested"),
            tr("Each row keeps the cuts of the one before, so that districts can be built in stages."),
        )
        add.source("METERS", tr("Existing meters"), POINTS, tr("Placed by their 'link' field, or snapped."))
        add.options(SearchOptions.only("effort", "seed"))
        add.network_options()
        add.segmentation_outputs()
        add.front_outputs(tr("Cuts of every alternative"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(topology_only=job.choice("WEIGHT", defaults.SEGMENT_WEIGHTS) != "leakage")
        with job.working():
            result = job.api.segmentation(
                network,
                max_cuts=job.integer("MAX_CUTS") or None,
                weight=job.choice("WEIGHT", defaults.SEGMENT_WEIGHTS),
                nested=job.flag("NESTED"),
                meters=job.features("METERS", network.crs),
                **job.options(),
            )
        return job.deliver_segmentation(result)

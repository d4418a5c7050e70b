"""wdnpressure:communities"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...search.options import SearchOptions
from ..parameters import Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class Communities(Tool):
    key = "communities"
    title = tr("Communities")
    section = "methods"
    keywords = term("water, louvain, modularity, cuts, districts, partition")
    native_modules = DRAWING
    explanation = term("""Divides the network into connected modules with few links between them. The cuts in those
        links are candidate positions for valves and meters.

        It maximises modularity with a refined Louvain method, as in the first stage of Denardi et al.
        (2024). Only the weight by pressure needs a simulation.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.number("RESOLUTION", tr("Resolution"), 1.0, (0.01, 1e4), tr("Higher gives more, smaller modules."))
        add.number(
            "TARGET_MODULES",
            tr("Or number of modules"),
            None,
            (0, 10**6),
            tr("Exactly this many. Empty or 0: by the resolution."),
        )
        add.choice(
            "WEIGHT",
            tr("Link weight"),
            (tr("None"), tr("Length"), tr("Mean pressure")),
            tr("Cuts tend to fall in links of low weight."),
        )
        add.options(SearchOptions.only("seed"))
        add.network_options()
        add.segmentation_outputs()

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(topology_only=job.choice("WEIGHT", defaults.COMMUNITY_WEIGHTS) != "pressure")
        with job.working():
            result = job.api.communities(
                network,
                resolution=job.number("RESOLUTION"),
                target_modules=job.integer("TARGET_MODULES") or None,
                weight=job.choice("WEIGHT", defaults.COMMUNITY_WEIGHTS),
                **job.options(),
            )
        return job.deliver_segmentation(result)

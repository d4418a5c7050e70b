"""wdnpressure:valvesegments"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...search.options import SearchOptions
from ..parameters import POINTS, Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class ValveSegments(Tool):
    key = "valvesegments"
    title = tr("Valve segments")
    section = "methods"
    keywords = term("water, dma, isolation, valves, existing, districts")
    native_modules = DRAWING
    explanation = term("""Finds the segments between the isolation valves that are in the ground, and merges them into
        districts whose every border is such a valve. It needs no simulation.

        Give the valves as points or as links. With neither, the model's throttle valves (TCVs) are taken. Give a
        number of modules or limits on their size; without those, the segments stay as they are.

        After Sharma et al. (2022), who merge by hand.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.source(
            "VALVES",
            tr("Isolation valves"),
            POINTS,
            tr("Placed by their 'link' field, or snapped to the nearest pipe end."),
        )
        add.number(
            "TARGET_MODULES", tr("Number of modules"), None, (0, 10**6), tr("Exactly this many. Empty or 0: no target.")
        )
        add.number(
            "MIN_SIZE",
            tr("Or least size"),
            None,
            (0.0, 1e12),
            tr("A module that cannot be brought within the limits is named."),
        )
        add.number("MAX_SIZE", tr("And greatest size"), None, (0.0, 1e12), tr("Empty: no limit."))
        add.choice(
            "SIZE",
            tr("Size in"),
            (tr("Pipe length (m)"), tr("Base demand (L/s)"), tr("Connections")),
            tr("The measure of the limits."),
        )
        add.advanced.node_field(
            "CONNECTIONS", tr("Connections at each node"), tr("Empty: one at each junction with demand.")
        )
        add.advanced.link_expression(
            "VALVE_LINKS", tr("Links that are isolation valves"), tr("Such as \"tag\" = 'gate'.")
        )
        add.options(SearchOptions.only("seed"))
        add.network_options()
        add.segmentation_outputs()

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(topology_only=True)
        with job.working():
            result = job.api.valve_segments(
                network,
                job.features("VALVES", network.crs),
                valve_links=job.links_matching("VALVE_LINKS", network),
                target_modules=job.integer("TARGET_MODULES") or None,
                size=job.choice("SIZE", defaults.SIZE_MEASURES),
                min_size=job.optional_number("MIN_SIZE"),
                max_size=job.optional_number("MAX_SIZE"),
                connections=job.node_numbers("CONNECTIONS"),
                **job.options(),
            )
        return job.deliver_segmentation(result)

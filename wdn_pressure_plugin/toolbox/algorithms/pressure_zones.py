"""wdnpressure:pressurezones"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ..parameters import Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class PressureZones(Tool):
    key = "pressurezones"
    title = tr("Pressure zones")
    section = "network"
    keywords = term("water, zones, existing, batch")
    native_modules = DRAWING
    explanation = term("""Finds the zones that today's pumps, control valves and closed links enclose. It needs no
        simulation.

        The zone's number goes into the fields 'module' and 'zone' of the links and nodes written. Give those layers
        to a design tool and set its candidate links to "module" = 2, or batch it over the zone polygons.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.network_options()
        add.segmentation_outputs(with_nodes=True)

    def work(self, job: Job) -> dict[str, Any]:
        return job.deliver_segmentation(job.api.pressure_zones(job.network(topology_only=True), feedback=job.feedback))

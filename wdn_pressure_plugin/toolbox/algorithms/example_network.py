"""wdnpressure:examplenetwork"""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...search.options import SearchOptions
from .. import styles
from ..parameters import POINTS, TABLE, Parameters
from ..styles import Layer
from ..tool import Tool

if TYPE_CHECKING:
    from ..job import Job


class ExampleNetwork(Tool):
    key = "examplenetwork"
    title = tr("Example network")
    section = "network"
    keywords = term("water, sample, demo, town")
    explanation = term("""Makes up a town to try the tools on: streets on hills, mains and loops, a reservoir, a
        borehole pump, a tank, isolation valves, named zones, addresses, a daily pattern and 20% leakage.

        It is placed in UTM zone 30N (EPSG:32630), and is built for a service pressure of 20 m. It writes
        a price list to edit, and can also write two weeks of logger data, for 'Night flows' and 'Calibrate model'.""")

    def declare(self, add: Parameters) -> None:
        add.number(
            "SIZE",
            tr("Number of junctions"),
            defaults.TOWN_SIZE,
            defaults.TOWN_SIZES,
            tr("A junction serves about 13 homes."),
        )
        add.options(SearchOptions.only("seed"))
        add.network_outputs()
        add.inp_output("OUTPUT_INP", tr("EPANET model"))
        add.layer_output("CUSTOMERS", tr("Customers (addresses)"), POINTS)
        add.layer_output("PRICE_LIST", tr("Price list to edit"), TABLE)
        add.layer_output("FLOWS", tr("Logged flows"), TABLE, by_default=False)
        add.layer_output("PRESSURES", tr("Logged pressures"), TABLE, by_default=False)
        add.layer_output("LOGGERS", tr("Pressure loggers"), POINTS, by_default=False)
        add.layer_output("ZONE_FACTS", tr("Facts of each zone"), TABLE, by_default=False)

    def work(self, job: Job) -> dict[str, Any]:
        with job.working():
            network = job.api.example_network(job.integer("SIZE"), seed=job.integer("SEED"), feedback=job.feedback)
        logged = cache(partial(job.api.example_measurements, network, seed=job.integer("SEED"), feedback=job.feedback))
        under = {  # addresses would hide the network
            "PRICE_LIST": lambda: Layer(job.api.example_price_list(), styles.plain_table),
            "CUSTOMERS": lambda: Layer(job.api.example_customers(network, seed=job.integer("SEED")), styles.customers),
        }
        more = {
            "FLOWS": lambda: Layer(logged().flows, styles.plain_table),
            "PRESSURES": lambda: Layer(logged().pressures, styles.plain_table),
            "ZONE_FACTS": lambda: Layer(logged().zone_facts, styles.plain_table),
            "LOGGERS": lambda: Layer(logged().loggers, styles.loggers),
        }
        return job.deliver_network(tr("The town has {0}.", network.description), network, more, under)

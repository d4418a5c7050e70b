"""What a design does to each customer, as a layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..common.language import tr
from ..criteria.pressure import PRESSURE_SLACK
from ..formats.address_layer import NAME
from ..formats.cut_layer import LINK
from ..formats.table import POINT, Field, Table, point_shapes
from ..planning.outcome.emergency import EmergencyPlan, WorstBursts
from ..planning.outcome.outcome import Outcome


def customer_table(outcome: Outcome, plan: EmergencyPlan | None) -> Table:
    effects = outcome.customers
    customers = effects.customers
    network = outcome.network
    count = len(customers)
    bursts = plan.worst_for(customers) if plan else WorstBursts(np.full(count, -1), *np.full((2, count), np.nan))
    mains = {place: plan.bursts.mains.name_of(place) for place in set(bursts.place.tolist()) - {-1}} if plan else {}
    columns: dict[Field, Any] = {
        NAME: customers.name,
        LINK: [""] * count if outcome.replay.rule.care.addresses is None else network.links.id[customers.pipe],
        Field("zone", int, tr("Zone")): outcome.customer_zones,
        Field("height", float, tr("The height at which its pressure counts"), "m"): customers.height,
        Field("required", float, tr("Required pressure"), "m"): effects.required,
        Field("min_before", float, tr("Lowest of the run, before"), "m"): effects.before[0],
        Field("min_after", float, tr("Lowest of the run, after"), "m"): effects.after[0],
        Field("max_before", float, tr("Highest of the run, before"), "m"): effects.before[1],
        Field("max_after", float, tr("Highest of the run, after"), "m"): effects.after[1],
        Field("most_lost", float, tr("Greatest loss of pressure"), "m"): effects.greatest_loss,
        Field("below", bool, tr("Below the required pressure at some time")): (
            effects.after[0] < effects.required - PRESSURE_SLACK
        ),
        Field("burst", str, tr("Its worst burst, of those that leave it in supply today")): [
            mains.get(place, "") for place in bursts.place.tolist()
        ],
        Field("burst_now", float, tr("Pressure in that burst today"), "m"): bursts.before,
        Field("burst_p", float, tr("Pressure in that burst with the design"), "m"): bursts.after,
        Field("sensitive", bool, tr("Sensitive")): customers.is_sensitive,
        Field("letter", bool, tr("Needs a letter")): effects.needs_letter,
    }
    return Table(POINT, point_shapes(customers.xy), columns, network.crs)

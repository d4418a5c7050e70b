"""The result of planning a scheme."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..common.language import term, tr
from ..criteria.other_days import DayVerdict
from ..design.device import device_ids
from ..design.device_fields import (
    CONTROL,
    CURRENCY,
    DEVICE_ID,
    LOGGER,
    PROGRAMME,
    SIZE,
    TODAY,
    duty_columns,
    today_text,
)
from ..design.programme_text import logger_id, programme_text
from ..design.programmes import Programme
from ..formats.cut_layer import LINK, NODE
from ..formats.front import COST
from ..formats.table import NO_GEOMETRY, POINT, Field, Table, point_shapes
from ..methods.scheme.review import Failure, Failures, PrvReview, PumpReview, Review, failure_text
from ..methods.scheme.water_quality import stirred_pipes
from ..network.cuts import DRAWN_AT
from ..network.geometry import point_near_end
from ..planning.outcome.logger_sites import logger_sites
from .design import DesignFront


@dataclass(frozen=True, eq=False, repr=False)
class Scheme(DesignFront):
    _review: Review
    _own_days: Sequence[DayVerdict]
    break_even_water_cost: float | None  # per m3, at which the first row would pay; None if no row saves water

    @cached_property
    def _days(self) -> Sequence[DayVerdict]:
        """The usual days, and then the user's, the hardest first."""
        usual = [each for each in super()._days if not each.day.hourly_demand]
        return [*usual, *sorted(self._own_days, key=lambda each: (not each.faults, each.least_spare))]

    @cached_property
    def flows(self) -> Table:
        table = super().flows
        at_risk = np.zeros(len(self._outcome.network.links), bool)
        at_risk[[pipe.link for pipe in stirred_pipes(self._outcome)]] = True
        return replace(table, columns={**table.columns, Field("discolour", bool, tr("May discolour")): at_risk})

    @cached_property
    def sites(self) -> Table:
        """A row for each place of work."""
        sites = self._review.sites
        network = self._outcome.network
        devices = [site.device for site in sites]
        surges = self._dossier.surges

        def of_prvs(value: Callable[[PrvReview], object], otherwise: object = math.nan) -> list[object]:
            return [value(site.prv) if site.prv else otherwise for site in sites]

        def of_pumps(value: Callable[[PumpReview], float]) -> list[float]:
            return [value(site.pump) if site.pump else math.nan for site in sites]

        def in_words(failure: Callable[[Failures], Failure | None]) -> list[str]:
            return [failure_text(failure(site.failures)) if site.failures else "" for site in sites]

        flows = [own.flow if (own := site.prv or site.pump) else (math.nan, math.nan) for site in sites]
        columns: dict[Field, Any] = {
            DEVICE_ID: [site.id for site in sites],
            LINK: network.links.id[[device.link for device in devices]],
            NODE: network.nodes.id[[device.node for device in devices]],
            Field("work", str, tr("Work")): [site.work for site in sites],
            SIZE: [device.size or math.nan for device in devices],
            CONTROL: [d.controller.name if isinstance(d.controller, Programme) else "" for d in devices],
            COST: [site.cost for site in sites],
            CURRENCY: [self.currency] * len(sites),
            Field("phase", int, tr("Phase")): [site.phase for site in sites],
            Field("flow_min", float, tr("Least flow"), "L/s"): [least for least, _ in flows],
            Field("flow_max", float, tr("Greatest flow"), "L/s"): [most for _, most in flows],
            Field("drop_min", float, tr("Least drop"), "m"): of_prvs(lambda prv: prv.drop[0]),
            Field("drop_max", float, tr("Greatest drop"), "m"): of_prvs(lambda prv: prv.drop[1]),
            Field("cavitation", float, tr("Least cavitation index")): of_prvs(
                lambda prv: prv.cavitation if math.isfinite(prv.cavitation) else math.nan
            ),
            Field("low_flow", bool, tr("Needs a low-flow bypass")): of_prvs(
                lambda prv: prv.needs_bypass, otherwise=False
            ),
            Field("two_stages", bool, tr("Needs two stages")): of_prvs(
                lambda prv: prv.needs_two_stages, otherwise=False
            ),
            Field("fails_open", str, tr("Fails open, or to full speed")): in_words(lambda own: own.fails_open),
            Field("fails_shut", str, tr("Fails shut, or stops")): in_words(lambda own: own.fails_shut),
            Field("no_signal", str, tr("Loses its signal")): in_words(lambda own: own.loses_signal),
            Field("age_before", float, tr("Water age at a closure, before"), "h"): [site.ages[0] for site in sites],
            Field("age_after", float, tr("Water age at a closure, after"), "h"): [site.ages[1] for site in sites],
            Field("flow_burst", float, tr("A standby PRV's greatest flow after a burst"), "L/s"): of_prvs(
                lambda prv: prv.emergency_flow
            ),
            Field("least_time", float, tr("Least time to shut or switch it, against surges"), "s"): [
                surges[device].least_time if device in surges else math.nan for device in devices
            ],
            PROGRAMME: [programme_text(device.controller) for device in devices],
            TODAY: [today_text(network, device) for device in devices],
            **duty_columns(devices),
            Field("lift_min", float, tr("A pump's least lift"), "m"): of_pumps(lambda pump: pump.lift[0]),
            Field("lift_max", float, tr("A pump's greatest lift"), "m"): of_pumps(lambda pump: pump.lift[1]),
            Field("speed_min", float, tr("A pump's least speed"), "%"): of_pumps(lambda pump: pump.speed[0]),
            Field("speed_max", float, tr("A pump's greatest speed"), "%"): of_pumps(lambda pump: pump.speed[1]),
        }
        places = (point_near_end(network, device.link, device.node, DRAWN_AT)[0] for device in devices)
        return Table(POINT, point_shapes(places), columns, network.crs)

    @cached_property
    def logger_sites(self) -> Table:
        """Where loggers and hydrant tests would tell most about the customers who limit the scheme, the best first."""
        network = self._outcome.network
        sites = logger_sites(self._outcome, self._feedback)
        nodes = [site.node for site in sites]
        columns: dict[Field, Any] = {
            Field("rank", int, tr("Rank")): range(1, len(sites) + 1),
            Field("kind", str, tr("What to measure")): [
                term("logger") if math.isnan(site.test_flow) else term("hydrant test") for site in sites
            ],
            NODE: network.nodes.id[nodes],
            Field("flow", float, tr("Flow to draw in the test"), "L/s"): [site.test_flow for site in sites],
            Field("doubt", float, tr("Doubt about the limiting pressures without it, at 95%"), "m"): [
                site.doubt_before for site in sites
            ],
            Field("doubt_left", float, tr("That doubt with it"), "m"): [site.doubt_after for site in sites],
        }
        return Table(POINT, point_shapes(network.nodes.xy[nodes]), columns, network.crs)

    @cached_property
    def programmes(self) -> Table:
        """A row for each number that is typed into a controller or a drive, or dialled on a pilot."""
        network = self._outcome.network
        devices = self._outcome.replay.design.acting
        rows = []
        today = {}
        pumps = set()
        for name, device in zip(device_ids(network, devices), devices):
            own = device.controller
            today[name] = today_text(network, device)
            if device.is_pump:
                pumps.add(name)
            if isinstance(own, Programme):
                rows += [(name, own, entry, value) for entry, value in own.entries()]
                if own.equipment:
                    rows.append((name, own, "no signal", own.fallback))
        values = np.array([value for _, _, _, value in rows], float)
        is_speed = np.array([name in pumps and entry != "target" for name, _, entry, _ in rows], bool)
        columns: dict[Field, Any] = {
            DEVICE_ID: [name for name, _, _, _ in rows],
            CONTROL: [own.name for _, own, _, _ in rows],
            Field("entry", str, tr("A clock time, a flow in L/s, or a name")): [entry for _, _, entry, _ in rows],
            Field("pressure", float, tr("Pressure"), "m"): np.where(is_speed, np.nan, values),
            LOGGER: [logger_id(network, own) for _, own, _, _ in rows],
            TODAY: [today[name] for name, _, _, _ in rows],
            Field("speed", float, tr("A pump's speed"), "%"): np.where(is_speed, values, np.nan),
        }
        return Table(NO_GEOMETRY, [None] * len(rows), columns)

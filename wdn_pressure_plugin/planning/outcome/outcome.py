"""What a replayed design does, in the terms of the original network: by device, by zone and by junction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.clock import Window
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import counted, listing
from ...criteria.pumps import PumpsDeliver
from ...criteria.real_valves import ValveDuty
from ...criteria.verdict import Verdict
from ...design.device import BOOSTER, METER, OBSERVATION, PRV, Device
from ...design.fitting import is_reset
from ...hydraulics.run import TRICKLE, Run
from ...hydraulics.run_warnings import warn_of_new_problems
from ...hydraulics.week import Week
from ...network.addresses import ON_THE_PIPE
from ...network.cuts import Cut
from ...network.installed import always_closed, zone_borders
from ...network.model import Network
from ...network.partition import Partition
from ..replay import Replay
from .ceiling import Restraint, ceiling, restraints
from .customer_effects import CustomerEffects, JunctionEffects
from .faults import Faults, find_faults


def has_direction(device: Device) -> bool:
    """Whether it passes water one way, and sets the pressure behind it."""
    return device.kind == PRV or device.is_pump


@dataclass(frozen=True, eq=False)
class Outcome:
    replay: Replay
    window: Window
    obstacle: str = ""  # why no device could be tried

    @property
    def before(self) -> Run:
        return self.replay.rule.baseline

    @property
    def after(self) -> Run:
        return self.replay.run

    @property
    def network(self) -> Network:
        return self.before.network

    @property
    def summary(self) -> str:
        replay = self.replay
        devices = self.replay.design.acting
        if not devices and self.obstacle:
            return tr("Change nothing, since no valve could be tried. {0}", self.obstacle)
        if not devices:
            return tr("Change nothing: no device was found that saves enough leakage and keeps the service rule.")
        count = counted(len(devices), "device")
        change = replay.reduction()
        volume = replay.saved_volume()
        if change < 0:
            return tr("With {0}, leakage rises by {1:.1f}% over the day ({2:,.1f m³/day}).", count, -change, -volume)
        if self.window.whole_day:
            return tr("With {0}, leakage falls by {1:.1f}% over the day ({2:,.1f m³/day}).", count, change, volume)
        within = replay.reduction(self.window)
        return tr(
            "With {0}, leakage falls by {1:.1f}% {2}, and by {3:.1f}% over the day ({4:,.1f m³/day}).",
            count,
            within,
            self.window,
            change,
            volume,
        )

    @cached_property
    def valve_duty(self) -> ValveDuty:
        """On every day that was replayed, the modelled one first."""
        return ValveDuty.of(*self.replay.trials)

    @property
    def weeks(self) -> tuple[Week | None, Week | None]:
        """Before and after. None where EPANET cannot run it."""
        operation = self.replay.rule.operation
        return (operation.weeks.today, operation.weeks.of(self.replay.design)) if operation else (None, None)

    @cached_property
    def flushing_points(self) -> np.ndarray:
        """The junctions with demand whose water becomes much older than today. The oldest comes first."""
        operation = self.replay.rule.operation
        _, week = self.weeks
        return operation.freshness.flushing_points(week) if operation and week else np.zeros(0, int)

    @cached_property
    def operation(self) -> Verdict:
        """By parts 7 and 8 of the rule, whether they limited the design or not."""
        operation = self.replay.rule.operation
        return operation.verdict(self.replay.trial) if operation and self.replay.design.acting else Verdict(())

    @cached_property
    def faults(self) -> Faults:
        return find_faults(self.replay)

    @cached_property
    def junctions(self) -> JunctionEffects:
        return JunctionEffects.of(self.replay)

    @cached_property
    def customers(self) -> CustomerEffects:
        return CustomerEffects.of(self.replay)

    @cached_property
    def customer_zones(self) -> np.ndarray:
        """The zone of each of the `customers`."""
        customers = self.customers.customers
        by_pipe = self.zones.link_labels[customers.pipe]
        return np.where(customers.node == ON_THE_PIPE, by_pipe, self.zones.labels[customers.node])

    @cached_property
    def zones(self) -> Partition:
        """What the devices enclose, with today's pumps, control valves and closed links."""
        network = self.network
        design = self.replay.design
        borders = [Cut(device.link, device.node) for device in design.devices if device.kind != OBSERVATION]
        if any(device.kind == METER for device in design.devices):  # districts: any border of theirs is a device
            stopped = np.flatnonzero(always_closed(network) & network.links.is_pump).tolist()
            borders += [Cut(pump, int(network.links.end[pump])) for pump in stopped]
            return Partition.of_cuts(network, borders, np.append(self.before.customers, network.links.is_pipe))
        cuts = [*borders, *(cut for cut in zone_borders(network) if all(cut.link != own.link for own in borders))]
        # A source or the inside of a pump station is no zone of its own.
        return Partition.of_cuts(network, cuts, np.append(self.before.customers, np.zeros(len(network.links))))

    @cached_property
    def ceiling(self) -> np.ndarray:
        """Per node: the m3 a day within the window that no design with its boosters could save more than."""
        boosted = [self.downstream(device) for device in self.replay.design.acting if device.kind == BOOSTER]
        return ceiling(self.replay.rule, self.window, boosted)

    @cached_property
    def restraints(self) -> list[Restraint]:
        """Per zone."""
        return restraints(self.replay, self.zones, self.window)

    def leakage_by_zone(self, run: Run) -> np.ndarray:
        """m3 a day."""
        return self.zones.total(self.at_original_nodes(run.daily_volume(run.leakage)))

    def leakage_by_hour(self, run: Run) -> np.ndarray:
        """Zones by 24: m3 in each clock hour of an average day; NaN for hours that the run does not reach."""
        seconds = run.seconds_by_hour()
        with np.errstate(invalid="ignore"):
            hourly = seconds.T @ run.leakage / seconds.sum(axis=0)[:, None] * 3.6
        return np.array([self.zones.total(self.at_original_nodes(hour)) for hour in hourly]).T

    def at_original_nodes(self, amounts: np.ndarray) -> np.ndarray:
        """Pipe leakage at an added junction counts for the node beside it."""
        return np.bincount(self.replay.fitted.origins[: len(amounts)], amounts)

    def mean_pressure(self, run: Run) -> np.ndarray:
        """Per original node, within the window."""
        return run.mean(run.pressure_at(slice(len(self.network.nodes))), self.window)

    @cached_property
    def mean_change(self) -> np.ndarray:
        """Per original node: the m by which its mean pressure within the window changes."""
        return self.mean_pressure(self.after) - self.mean_pressure(self.before)

    def inlets(self) -> list[list[int]]:
        """Per zone: the links at whose cuts water enters it at some time, from another zone or from a source."""
        zones = self.zones
        links = self.network.links
        source = ~self.network.nodes.is_junction
        inlets: list[list[int]] = [[] for _ in range(zones.count)]
        for cut in zones.cuts:
            inward = self.after.flow[:, cut.link] * (1 if links.start[cut.link] == cut.node else -1)  # into the link
            at_source = source[links.other_end(cut.link, cut.node)]
            if (zones.separates(cut) or source[cut.node]) and (inward > TRICKLE).any():
                inlets[zones.link_labels[cut.link] - 1].append(cut.link)
            if (zones.separates(cut) or at_source) and not source[cut.node] and (inward < -TRICKLE).any():
                inlets[zones.labels[cut.node] - 1].append(cut.link)
        return inlets

    def pressure_range(self) -> np.ndarray:
        """The lowest and the highest of the run in each zone, at junctions with demand if it has any."""
        zones = self.zones
        customers = self.before.customers
        shown = np.where(zones.total(customers)[zones.labels - 1] > 0, customers, self.network.nodes.is_junction)
        result = np.full((2, zones.count), np.nan)
        pressure = self.after.pressure_at(np.flatnonzero(shown))
        labels = zones.labels[shown] - 1
        np.fmin.at(result[0], labels, np.fmin.reduce(pressure))
        np.fmax.at(result[1], labels, np.fmax.reduce(pressure))
        return result

    def valve_id(self, device: Device) -> str:
        """The link of the design file that does the device's work."""
        acting = self.replay.design.acting
        name = self.after.network.links.id[self.replay.fitted.valves[acting.index(device)]] if device.acts else ""
        return self.network.setup.epanet_id(name)

    def needs_bypass(self, device: Device) -> bool:
        """Whether water runs backwards through a new PRV while it is idle, which a real one would stop."""
        if device.kind != PRV or is_reset(self.network, device):
            return False
        flow = self.after.flow[:, device.link]
        return bool(((flow if device.forward else -flow) < -TRICKLE).any())

    def downstream(self, device: Device) -> int:
        """The end of its link that a PRV or a pump feeds, or that is lower behind any other device."""
        ends = int(self.network.links.start[device.link]), int(self.network.links.end[device.link])
        return ends[device.forward] if has_direction(device) else min(ends, key=self._mean_head.__getitem__)

    @cached_property
    def _mean_head(self) -> np.ndarray:
        return self.after.mean(self.after.head)

    def ends(self, device: Device) -> tuple[str, str]:
        """The ids of the nodes that a PRV or a pump passes water from and to."""
        links = self.network.links
        ids = self.network.nodes.id
        start = ids[links.start[device.link]]
        end = ids[links.end[device.link]]
        return (start, end) if device.forward else (end, start)


def warn_of_side_effects(result: Replay, feedback: Feedback) -> None:
    warn_of_new_problems(result.run, result.rule.baseline, feedback)
    links = result.rule.baseline.network.links
    stalling = links.id[links.is_pump][result.rule.get(PumpsDeliver).stalled_longer(result.run)]
    if len(stalling):
        feedback.warn(
            tr("With this design, pump {0} at times runs with almost no flow. Switch it off then.", listing(stalling))
        )

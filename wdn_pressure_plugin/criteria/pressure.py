"""Part 2 of the service rule: every customer keeps the service pressure, or is no worse off than today."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted, listing
from ..design.own_prvs import is_resettable
from ..hydraulics.run import Run
from ..hydraulics.scenario import MODELLED
from .criterion import Criterion, FrozenStep, MissedCases, Trial
from .limits import PressureFloor
from .verdict import Margins

LOW_PRESSURE = term("low pressure")
SHORT_FOR_LONGER = term("short for longer")
SERVICE = term("the service pressure")  # the name of its limit
PRESSURE_SLACK = 0.1  # m
OTHER_DAYS_SLACK = 0.48  # m; the rest of the rule's 0.5 m is left for the solver's noise
SHIFT_ALLOWANCE = 1.1  # times today's mean shortfall, since pump cycles shift
NOISE = 0.02  # m that a search lets a junction with nothing to spare lose
AIM_ABOVE = 0.01  # m, to allow for rounding
# m by which a step must miss its aim to become a load case. The rule's slack is for noise, not for saving water.
MISSED = 0.03
MISSED_ON_OTHER_DAYS = 0.25


class ServicePressure(Criterion):
    def __init__(
        self, baseline: Run, service_pressure: float, margin: float = 0.0, slack: float = PRESSURE_SLACK
    ) -> None:
        """`margin` is the m that every junction with demand must keep beyond its service pressure."""
        if not 0 <= service_pressure < np.inf:
            raise InputError(tr("The service pressure must be zero or more, not {0:g} m.", service_pressure))
        nodes = baseline.network.nodes
        self._baseline = baseline
        self.service_pressure = service_pressure
        self.margin = margin
        self.slack = slack
        self.open_loss = 0.0  # m more that a junction with nothing to spare may lose to a real valve
        own = np.where(np.isnan(nodes.service_pressure), service_pressure, nodes.service_pressure)
        self.required = np.where(baseline.customers, own + margin, np.nan_to_num(nodes.service_pressure))
        self.lowest = baseline.head.min(axis=0) - nodes.elevation
        self.floor = np.where(nodes.is_junction, np.minimum(self.required, self.lowest), -np.inf)
        # Only these can be short for longer without falling below their floor.
        self.weak = np.flatnonzero(baseline.customers & ((self.lowest < self.required) | ~baseline.fed.all(axis=0)))
        self._weak_today = self._pressure(baseline, self.weak)
        self._shortfall_today = self._mean_shortfalls(baseline)
        self.lowest_on_any_day = self.lowest

    def knowing(self, baselines: Sequence[Run]) -> ServicePressure:
        """Which pumps run together shifts from day to day, so a weak junction's lowest is its lowest on any of them."""
        other = copy.copy(self)
        for run in baselines:
            lowest = run.head.min(axis=0) - run.network.nodes.elevation
            other.lowest_on_any_day = np.minimum(other.lowest_on_any_day, lowest)
        return other

    def on(self, baseline: Run) -> ServicePressure:
        other = ServicePressure(baseline, self.service_pressure, self.margin, OTHER_DAYS_SLACK)
        other.floor = np.minimum(other.floor, self.lowest_on_any_day)
        return other

    def with_open_loss(self, metres: float) -> ServicePressure:
        """A junction that cannot keep its required pressure may then go so much below today's lowest."""
        other = copy.copy(self)
        other.open_loss = metres
        other.floor = np.minimum(self.floor, self.lowest - metres)
        return other

    def judge(self, trial: Trial) -> list[Margins]:
        return [self._at_worst(trial.run), self._on_average(trial.run)]

    def keeps_aim(self, trial: Trial) -> bool:
        """Whether it leaves alone the rule's allowance for shifted pump cycles."""
        return bool(self.spare_to_aim(trial.run).min() >= -self.slack)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        """The steps that miss the aim, and those at which a customer is short who is so for longer than today."""
        _, on_average = checks
        shortfall = -self.spare_to_aim(trial.run)
        if not on_average.holds:
            nodes = self.weak[on_average.broken]
            below = self.required[nodes] - trial.run.pressure_at(nodes)
            shortfall = np.fmax(shortfall, np.fmax.reduce(below, axis=1))
        return MissedCases.of_steps(shortfall, MISSED if trial.run.scenario == MODELLED else MISSED_ON_OTHER_DAYS)

    def limit(self, frozen: FrozenStep) -> PressureFloor:
        """The required pressure, or what the junction has in that state with no devices if that is less."""
        count = len(self.floor)
        alone = frozen.undisturbed
        # A frozen step can settle a little differently from the run. With no valves it must meet its own limits.
        floor = np.minimum(self.required + AIM_ABOVE, alone.pressure[:count] - NOISE if alone else np.inf)
        if frozen.is_today:
            today = self._baseline.head[frozen.step] - self._baseline.network.nodes.elevation
            floor = np.minimum(floor, today - NOISE)
        else:  # the design has led to this state, and must make up for it
            hard = np.minimum(self.required, self.floor + self.open_loss)
            floor = np.where(floor < hard - 2 * NOISE if alone else True, hard + AIM_ABOVE, floor)
        return PressureFloor(np.where(frozen.fed & self._baseline.network.nodes.is_junction, floor, -np.inf), SERVICE)

    def spare(self, run: Run) -> np.ndarray:
        """Steps by nodes: metres above the floor that the rule sets for the whole run."""
        spare = self._pressure(run)
        spare -= self.floor
        return spare

    def aim(self, time: int) -> np.ndarray:
        """Per node, what a search must leave: the required pressure, or today's at that time if it is less."""
        base = self._baseline
        step = base.step_at(time)
        today = base.head[step] - base.network.nodes.elevation
        return np.where(base.network.nodes.is_junction & base.fed[step], np.minimum(self.required, today), -np.inf)

    def spare_to_aim(self, run: Run) -> np.ndarray:
        """Per step: the least that a junction has above its aim. A step that EPANET only half solved says nothing."""
        return np.where(run.settled, self._least_above_aim(run), np.inf)

    def _least_above_aim(self, run: Run) -> np.ndarray:
        """Per step, in m.

        Where the design has shifted the pumps' cycles, today's pressure at that time is no guide, and only the
        floor counts. A tank that stands lower than today excuses as much.
        """
        base = self._baseline
        nodes = self._baseline.network.nodes
        fed = run.fed[:, : len(nodes)]
        today = base.step_at(run.time)
        least = self.spare(run).min(axis=1, initial=np.inf, where=fed)
        weak = np.flatnonzero(nodes.is_junction & (self.lowest < self.required))
        if not len(weak):
            return least
        aim = np.minimum(self.required[weak], base.head[:, weak][today] - nodes.elevation[weak])
        above = np.where(fed[:, weak] & base.fed[:, weak][today], self._pressure(run, weak) - aim, np.inf).min(axis=1)
        above += self.open_loss
        levels = np.array([np.interp(run.time, base.time, base.head[:, tank]) for tank in nodes.tanks]).T
        if len(nodes.tanks):
            above += (
                (np.maximum(levels, base.head[:, nodes.tanks][today]) - run.head[:, nodes.tanks]).max(axis=1).clip(0)
            )
        return np.where(_switched_as_today(run, base), np.minimum(least, above), least)

    def hours_below(self, run: Run) -> np.ndarray:
        """Per node: the hours of an average day in which a junction with demand lacks its service pressure."""
        count = len(self.required)
        below = (
            ~(run.pressure_at(slice(count)) >= self.required - self.margin - PRESSURE_SLACK) & self._baseline.customers
        )
        return 24 * run.seconds_while(below) / run.seconds.sum()

    def _pressure(self, run: Run, nodes: np.ndarray | slice = slice(None)) -> np.ndarray:
        return run.head[:, : len(self.floor)][:, nodes] - self._baseline.network.nodes.elevation[nodes]

    def _at_worst(self, run: Run) -> Margins:
        """The heads are compared as they are, since a week of margins would take twice the memory of its run."""
        head = run.head[:, : len(self.floor)]
        elevation = self._baseline.network.nodes.elevation
        lowest = head.min(axis=0)
        least = lowest - elevation - self.floor
        return Margins(
            LOW_PRESSURE,
            tr("Every junction keeps its service pressure, or today's lowest"),
            tr("Worst shortfall: {0:.2f} m; {1:g} m is allowed", max(0, -least.min()), self.slack),
            least,
            self.slack,
            nodes=np.arange(len(least)),
            steps=(head == lowest).argmax(axis=0),  # argmin down the columns would copy them all
            seconds=run.seconds_while(head < elevation + self.floor - self.slack),
        )

    def _on_average(self, run: Run) -> Margins:
        spare = (SHIFT_ALLOWANCE * self._shortfall_today - self._mean_shortfalls(run)).min(axis=0)
        today = self._weak_today[self._baseline.step_at(run.time)]
        lost = np.minimum(self.required[self.weak], today) - self._pressure(run, self.weak)
        return Margins(
            SHORT_FOR_LONGER,
            tr("No junction that is short today is short for longer"),
            tr(
                "Short today: {0:,}. Worst rise in the mean shortfall beyond a tenth: {1:.2f} m; {2:g} m is allowed",
                len(self.weak),
                -spare.min(initial=0) + 0.0,
                self.slack,
            ),
            spare,
            self.slack,
            nodes=self.weak,
            steps=lost.argmax(axis=0),
            seconds=run.seconds_while(lost > PRESSURE_SLACK),
        )

    def _mean_shortfalls(self, run: Run) -> np.ndarray:
        """Of the weak customers, in two rows: by EPANET's heads, and with no pressure while they are cut off."""
        pressure = self._pressure(run, self.weak)
        required = self.required[self.weak]
        shortfalls = (required - np.array([pressure, pressure * run.fed[:, self.weak]])).clip(0, required)
        return run.seconds @ shortfalls / run.seconds.sum()

    def warn_of_shortfalls(self, feedback: Feedback) -> None:
        short = self._baseline.customers & (self.lowest < self.required - self.margin - PRESSURE_SLACK)
        tight = self._baseline.customers & (self.lowest < self.required - PRESSURE_SLACK) & ~short
        if tight.any():
            feedback.warn(
                tr(
                    "These junctions do not have the margin of {0:g} m today, and will keep what they have: {1}.",
                    self.margin,
                    listing(self._baseline.network.nodes.id[tight]),
                )
            )
        if short.any():
            feedback.warn(
                tr(
                    "Already below the service pressure at times: {0} with demand ({1}). None will go below its "
                    "lowest pressure of today, or be short for longer.",
                    counted(short.sum(), "junction"),
                    listing(self._baseline.network.nodes.id[short]),
                )
            )

    def check_reachable(self) -> None:
        """A service pressure that nobody has today is a mistake, often of units."""
        customers = self._baseline.customers
        highest = self._baseline.raw_pressure.max(axis=0)[customers]
        if customers.any() and (highest < self.required[customers] - self.margin - PRESSURE_SLACK).all():
            raise InputError(
                tr(
                    "No junction with demand ever reaches the service pressure of {0:g} m: the highest pressure "
                    "today is {1:.1f} m. Give a lower one, in metres.",
                    self.service_pressure,
                    highest.max(),
                )
            )


def _switched_as_today(run: Run, baseline: Run) -> np.ndarray:
    """Per step: whether the pumps, the controlled links and the tanks' links are as they are today at that time."""
    network = baseline.network
    links = baseline.network.links
    count = len(baseline.network.links)
    at_tank = np.isin(links.start, network.nodes.tanks) | np.isin(links.end, network.nodes.tanks)
    controlled_now = run.network.controlled[:count]
    by_design = (controlled_now != network.controlled) | (run.network.links.status[:count] != links.status)
    by_design[[prv for prv in network.prv_controls if is_resettable(network, prv)]] = True
    switches = np.flatnonzero((links.is_pump | network.controlled | at_tank) & ~by_design)
    today = baseline.step_at(run.time)
    compared = network.controlled & ~by_design
    settings = run.controlled_settings[:, : controlled_now.sum()][:, compared[controlled_now]]
    settings_today = baseline.controlled_settings[today][:, compared[network.controlled]]
    alike = (run.is_open[:, switches] == baseline.is_open[:, switches][today]).all(axis=1)
    return alike & np.isclose(settings, settings_today).all(axis=1)

"""Part 2 of the service rule: every customer keeps the service pressure, or is no worse off than today."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted, listing
from ..design.own_prvs import is_resettable
from ..hydraulics.run import Run
from ..hydraulics.scenario import MODELLED
from ..hydraulics.week import is_the_week
from .criterion import Criterion, FrozenStep, MissedCases, Trial
from .incident_solver import VACUUM
from .limits import PressureFloor
from .pump_cycles import caused_shortfall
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
OPEN_LOSS = 0.4  # m beyond the usual slack that a junction with nothing to spare may lose to an open valve
_MAINS_SHARE = 0.5  # of the service pressure that a junction with no demand keeps, so that no main draws in dirty water
_MAINS_LOSS = 1.0  # m that it may lose in any case, as beside a reservoir


class ServicePressure(Criterion):
    """`margin` is the m that every junction with demand must keep beyond its service pressure."""

    def __init__(self, baseline: Run, service_pressure: float, margin: float, feedback: Feedback) -> None:
        if not 0 <= service_pressure < np.inf:
            raise InputError(tr("The service pressure must be zero or more, not {0:g m}.", service_pressure))
        self.service_pressure = service_pressure
        self.margin = margin
        self._feedback = feedback
        self._has_real_valves = False
        self._in_mains = 0.0  # m that a junction with no demand keeps
        self._cycles_shift = False  # whether the pumps' cycles are allowed for, which takes a week
        self._lowest_on_any_day = np.full(len(baseline.network.nodes), np.inf)
        self._compare_with(baseline)

    def _compare_with(self, baseline: Run) -> None:
        nodes = baseline.network.nodes
        customers = baseline.customers
        is_modelled = baseline.scenario == MODELLED
        self._baseline = baseline
        self.slack = PRESSURE_SLACK if is_modelled else OTHER_DAYS_SLACK
        self.open_loss = OPEN_LOSS if is_modelled and self._has_real_valves else 0.0
        self.lowest = baseline.head.min(axis=0) - nodes.elevation
        self._lowest_on_any_day = np.minimum(self._lowest_on_any_day, self.lowest)
        lowest = self.lowest if is_modelled and not self._cycles_shift else self._lowest_on_any_day

        in_mains = np.clip(lowest - _MAINS_LOSS, 0, self._in_mains)
        at_customers = np.nan_to_num(nodes.service_pressure, nan=self.service_pressure) + self.margin
        self.required = np.where(customers, at_customers, np.fmax(nodes.service_pressure, in_mains * nodes.is_junction))
        has_floor = nodes.is_junction & (lowest > np.where(customers, 0, VACUUM))  # one that goes dry today has none
        self.floor = np.where(has_floor, np.minimum(self.required, lowest - self.open_loss), -np.inf)

        # Only these can be short for longer without falling below their floor.
        is_weak = (self._lowest_on_any_day if self._cycles_shift else self.lowest) < self.required
        self.weak = np.flatnonzero(customers & (is_weak | ~baseline.fed.all(axis=0)))
        self._weak_today = self._pressure(baseline, self.weak)
        self._shortfall_today = self._mean_shortfalls(baseline)

    def knowing(self, baselines: Sequence[Run]) -> ServicePressure:
        """Which pumps run together shifts from day to day, so a weak junction's lowest is its lowest on any of them."""
        other = copy.copy(self)
        for run in baselines:
            lowest = run.head.min(axis=0) - run.network.nodes.elevation
            other._lowest_on_any_day = np.minimum(other._lowest_on_any_day, lowest)  # noqa: SLF001
            other._cycles_shift |= is_the_week(run.scenario)  # noqa: SLF001
        return other.on(self._baseline)

    def on(self, baseline: Run) -> ServicePressure:
        other = copy.copy(self)
        other._compare_with(baseline)  # noqa: SLF001
        return other

    def with_real_valves(self) -> ServicePressure:
        """A junction with nothing to spare may then lose a little to an open valve."""
        other = copy.copy(self)
        other._has_real_valves = True  # noqa: SLF001
        return other.on(self._baseline)

    def with_floor_for_mains(self) -> ServicePressure:
        other = copy.copy(self)
        other._in_mains = _MAINS_SHARE * self.service_pressure  # noqa: SLF001
        return other.on(self._baseline)

    @property
    def _judges_duration(self) -> bool:
        """With shifting cycles, only the week shows whether a junction is short for longer."""
        return not self._cycles_shift or is_the_week(self._baseline.scenario)

    def judge(self, trial: Trial) -> list[Margins]:
        return [self._at_worst(trial.run), *([self._on_average(trial.run)] if self._judges_duration else [])]

    def keeps_aim(self, trial: Trial) -> bool:
        """Whether it leaves alone the tenth by which a junction may be short for longer."""
        return self._cycles_shift or bool(self.spare_to_aim(trial.run).min() >= -self.slack)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        """The steps that miss the aim, and those at which a customer is short who is so for longer than today."""
        run = trial.run
        beyond = MISSED if run.scenario == MODELLED else MISSED_ON_OTHER_DAYS
        if self._cycles_shift:
            shortfall = np.where(run.settled, self._caused_shortfall(run, beyond).max(axis=1), 0)
        else:
            shortfall = -self.spare_to_aim(run)
        for on_average in checks[1:]:
            if not on_average.holds:
                nodes = self.weak[on_average.broken]
                below = self.required[nodes] - run.pressure_at(nodes)
                shortfall = np.fmax(shortfall, np.fmax.reduce(below, axis=1))
        return MissedCases.of_steps(shortfall, beyond)

    def _caused_shortfall(self, run: Run, slack: float) -> np.ndarray:
        """Steps by nodes, in m."""
        pressure = self._pressure(run)
        if not self._cycles_shift:
            return self.floor - pressure
        return caused_shortfall(
            run,
            self._baseline,
            pressure,
            self.floor,
            slack=slack,
            pressure_in=attrgetter("pressure"),
            feedback=self._feedback,
        )

    def limit(self, frozen: FrozenStep) -> PressureFloor:
        """The required pressure, or what the junction has in that state with no devices if that is less."""
        count = len(self.floor)
        alone = frozen.undisturbed
        # A frozen step can settle a little differently from the run. With no valves it must meet its own limits.
        floor = np.minimum(self.required + AIM_ABOVE, alone.pressure[:count] - NOISE if alone else np.inf)
        if frozen.is_today:
            today = self._baseline.head[frozen.step] - self._baseline.network.nodes.elevation
            floor = np.minimum(floor, today - NOISE)
        elif not (self._cycles_shift and alone):  # the design has led to this state, and must make up for it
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
        shortfall = self._caused_shortfall(run, self.slack)
        worst = shortfall.max(axis=0)
        return Margins(
            LOW_PRESSURE,
            tr("Every junction keeps its service pressure, or today's lowest"),
            tr("Worst shortfall: {0:.2f m}; {1:g m} is allowed", max(0, worst.max()), self.slack),
            -worst,
            self.slack,
            nodes=np.arange(len(worst)),
            steps=(shortfall == worst).argmax(axis=0),  # argmax down the columns would copy them all
            seconds=run.seconds_while(shortfall > self.slack),
        )

    def _on_average(self, run: Run) -> Margins:
        spare = (SHIFT_ALLOWANCE * self._shortfall_today - self._mean_shortfalls(run)).min(axis=0)
        today = self._weak_today[self._baseline.step_at(run.time)]
        lost = np.minimum(self.required[self.weak], today) - self._pressure(run, self.weak)
        return Margins(
            SHORT_FOR_LONGER,
            tr("No junction that is short today is short for longer"),
            tr(
                "Short today: {0:,}. Worst rise in the mean shortfall beyond a tenth: {1:.2f m}; {2:g m} is allowed",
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
                    "These junctions do not have the margin of {0:g m} today, and will keep what they have: {1}.",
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
                    "No junction with demand ever reaches the service pressure of {0:g m}: the highest pressure "
                    "today is {1:.1f m}. Give a lower one.",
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

"""The result of a design tool."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..common.display import currency_name
from ..common.files import write_whole
from ..common.language import tr
from ..criteria.other_days import DayVerdict, other_days_text
from ..design.device import OBSERVATION, in_a_fire
from ..design.fitting import fit
from ..formats.front import COST, NPV, Front
from ..formats.inp_write import inp_file
from ..formats.table import Table
from ..hydraulics import indices
from ..hydraulics.layers import link_results
from ..methods.districts.method import METERS, UNSUPPLIED
from ..network.model import Network
from ..planning.outcome.outcome import Outcome
from ..planning.question.other_days import on_usual_days
from ..report.brief import Brief
from ..report.customers import losses_text
from ..report.description import Description, Dossier
from ..report.design import design_report
from ..report.operation import operation_faults, operation_text
from ..report.readiness import Readiness
from ..report.zone_figures import area_figures
from .base import ReportedResult
from .design_layers import change_table, customer_table, outage_table, pressure_table, zone_table
from .device_layer import device_table
from .pack_contents import pack_contents
from .stage_table import stage_table
from .work_sheets import WorkSheets


@dataclass(frozen=True, eq=False, repr=False)
class DesignResult(ReportedResult):
    """A design, with the figures of EPANET's replay of its file."""

    _outcome: Outcome
    _description: Description

    def __post_init__(self) -> None:
        self._description.costs.warn_of_guesses(self._outcome.replay.design, self._feedback)

    @property
    def summary(self) -> str:
        has_failed_day = any(day.faults for day in self._days)
        parts = (
            self._outcome.replay.rule.lack_of_supply,
            self._description.lead(self._outcome),
            self._outcome.junctions.summary,
            tr("Pressure lost: {0}.", losses_text(self._outcome)) if self._outcome.replay.design.acting else "",
            other_days_text(self._days) if self.valid or has_failed_day else "",
            operation_text(self._outcome),
        )
        return " ".join(filter(None, parts))

    @cached_property
    def _days(self) -> Sequence[DayVerdict]:
        replay = self._outcome.replay
        if not replay.design.acting:
            return ()
        return replay.days if replay.rule.busy_factor else (*on_usual_days(replay, self._feedback), *replay.days)

    @cached_property
    def _dossier(self) -> Dossier:
        return Dossier(self._description, self._outcome, self._days)

    @cached_property
    def _readiness(self) -> Readiness:
        return Readiness.of(self._dossier)

    @property
    def ready(self) -> bool:
        """Whether to go ahead: there is something to build, which is valid, pays, and rests on no guess."""
        return self._readiness.is_ready

    @property
    def to_do_first(self) -> list[str]:
        """What stands between the design and being `ready`."""
        return list(self._readiness.to_do)

    @property
    def recommendation(self) -> str:
        """The verdict that heads the report, on one line."""
        return self._readiness.text

    @property
    def has_objections(self) -> bool:
        """Whether the recommendation is against it, at any price: it fails somewhere, or saves nothing."""
        return self._readiness.is_against

    @property
    def capital(self) -> float:
        """The cost of all its works."""
        return self._description.costs.capital(self._outcome.replay.design)

    @property
    def currency(self) -> str:
        """Empty if the prices given name none."""
        return self._description.costs.currency

    @property
    def network(self) -> Network:
        """With what had to be assumed, and no devices."""
        return self._outcome.network

    def work_sheets(
        self, coordinates: Callable[[float, float], str] = "{:.1f}, {:.1f}".format, *, with_costs: bool = False
    ) -> WorkSheets:
        """What the toolbox lays out as the work pack. `coordinates` puts a place into words."""
        return pack_contents(self._dossier, coordinates, with_costs=with_costs)

    @cached_property
    def stages(self) -> Table:
        """The plan for the commissioning."""
        return stage_table(self._dossier)

    @cached_property
    def stage_inps(self) -> list[bytes]:
        """The model at the end of each stage, from stage 1."""
        plan = self._dossier.commissioning
        return list(map(plan.file_of, plan.stages))

    def brief(self, name: str) -> Brief:
        """What `compare_designs` sets side by side."""
        brief = Brief.of(name, self._outcome, self._description.costs, self._days)
        return replace(brief, operation_faults=self.operation_faults)

    @property
    def failed_days(self) -> list[str]:
        """The other days on which the design breaks the service rule."""
        return [each.day.name for each in self._days if each.faults]

    @property
    def operation_faults(self) -> list[str]:
        """The limits on sources, pumps, tanks, speeds, water age and bursts that it breaks, each at its worst."""
        return operation_faults(self._outcome)

    @property
    def flushing_points(self) -> list[str]:
        """The ids of the junctions whose customers get much older water than today, the oldest first."""
        return list(self.network.nodes.id[self._outcome.flushing_points])

    @cached_property
    def outages(self) -> Table:
        """The mains whose burst costs more than today, and which boundary valves to open."""
        return outage_table(self._outcome, self._dossier.emergency)

    @cached_property
    def customer_results(self) -> Table:
        """Each address, or else each junction with demand: its pressures, its worst burst, and if it needs a letter."""
        return customer_table(self._outcome, self._dossier.emergency)

    @property
    def hours_below(self) -> tuple[float, float]:
        """Junction-hours a day below the service pressure, before and after."""
        before, after = self._outcome.junctions.hours_below.sum(axis=1).tolist()
        return before, after

    @property
    def unsupplied_volume(self) -> tuple[float, float]:
        """m3 a day of demand that is not met, before and after."""
        before, after = self._outcome.junctions.unsupplied.sum(axis=1).tolist()
        return before, after

    @property
    def valid(self) -> bool:
        """Whether the design meets the service rule."""
        return self._outcome.replay.verdict.valid

    @property
    def leakage_reduction(self) -> float:
        """% of the day's leakage."""
        return self._outcome.replay.reduction()

    @property
    def window_reduction(self) -> float:
        """% of the leakage within the window."""
        return self._outcome.replay.reduction(self._outcome.window)

    @property
    def saved_volume(self) -> float:
        """m3 a day."""
        return self._outcome.replay.saved_volume()

    @cached_property
    def ceiling(self) -> float:
        """% of the leakage within the window that no design could save more than."""
        outcome = self._outcome
        leakage = indices.leakage_volume(outcome.before, outcome.window)
        return float(100 * outcome.ceiling.sum() / leakage) if leakage else 0.0

    @property
    def resilience(self) -> float:
        """Todini's index within the window, with the design."""
        return indices.resilience(self._outcome.after, self._outcome.window)

    @property
    def yearly_saving(self) -> float:
        """The value of the water saved."""
        return self._description.appraisal(self._outcome).yearly_saving

    @property
    def payback(self) -> float | None:
        """Years; None if the saving never covers the upkeep."""
        return self._description.appraisal(self._outcome).payback

    @property
    def npv(self) -> float:
        return self._description.appraisal(self._outcome).npv

    @property
    def device_count(self) -> int:
        """The devices that regulate or close."""
        return len(self._outcome.replay.design.acting)

    @cached_property
    def devices(self) -> Table:
        return device_table(self._outcome, self._description.costs)

    @cached_property
    def pressures(self) -> Table:
        return pressure_table(self._outcome)

    @cached_property
    def pressure_change(self) -> Table:
        return change_table(self.pressures)

    @cached_property
    def flows(self) -> Table:
        return link_results(self._outcome.after, self._outcome.network)

    @cached_property
    def zones(self) -> Table:
        return zone_table(self._dossier, self._feedback)

    @cached_property
    def report(self) -> str:
        return design_report(self._dossier, self.devices, lambda: self.zones, self._feedback)

    @property
    def inp(self) -> bytes:
        """The very file that was replayed."""
        return self._outcome.replay.file.content

    @property
    def baseline_inp(self) -> bytes:
        """The model with what had to be assumed, and no devices."""
        return inp_file(self._outcome.network).content

    def write_inp(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.inp)

    def write_baseline_inp(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.baseline_inp)


@dataclass(frozen=True, eq=False, repr=False)
class DesignFront(DesignResult):
    """The chosen design of a trade-off. Every row of `front` comes from its own replay."""

    _front: Front
    evaluations: int  # the candidate designs that the search tried

    @property
    def front(self) -> Table:
        table = self._front.table
        currencies = {COST: self._description.front_currency, NPV: self.currency}
        named = {
            field: replace(field, unit=currency_name(name)) for field, name in currencies.items() if name is not None
        }
        return replace(table, columns={named.get(field, field): values for field, values in table.columns.items()})

    @cached_property
    def devices(self) -> Table:
        return self._front.points[self._front.chosen]

    @cached_property
    def alternatives(self) -> Table:
        """The devices of every row."""
        return self._front.alternatives()

    @cached_property
    def report(self) -> str:
        return design_report(self._dossier, self.devices, lambda: self.zones, self._feedback, self._front)


@dataclass(frozen=True, eq=False, repr=False)
class NightDesign(DesignFront):
    @cached_property
    def alternatives(self) -> Table:
        """The devices of every row, without the points to observe."""
        table = self._front.alternatives()
        kept = [row for row, kind in enumerate(table["type"]) if kind != OBSERVATION]
        columns = {field: [values[row] for row in kept] for field, values in table.columns.items()}
        return replace(table, shapes=[table.shapes[row] for row in kept], columns=columns)


@dataclass(frozen=True, eq=False, repr=False)
class Districts(DesignFront):
    water_age: tuple[float, float]  # h, before and after

    @property
    def district_count(self) -> int:
        return self._outcome.zones.count

    @property
    def meter_count(self) -> int:
        return int(self._front.figures[self._front.chosen][METERS])

    @property
    def cost(self) -> float:
        return self._front.figures[self._front.chosen][COST]

    @property
    def unsupplied(self) -> float:
        """% of today's supply."""
        return self._front.figures[self._front.chosen][UNSUPPLIED]


@dataclass(frozen=True, eq=False, repr=False)
class Areas(DesignFront):
    estimates: Table  # the fronts of Rokstad's estimate, by zone and by the kinds of valve allowed

    @property
    def cost(self) -> float:
        return self._front.figures[self._front.chosen][COST]

    @cached_property
    def zones(self) -> Table:
        table = zone_table(self._dossier, self._feedback)
        return replace(table, columns={**table.columns, **area_figures(self._outcome)})

    @property
    def fire_inp(self) -> bytes:
        """The design with its modulated valves at their fire setting."""
        return inp_file(fit(self._outcome.network, in_a_fire(self._outcome.replay.design)).network).content

    def write_fire_inp(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.fire_inp)

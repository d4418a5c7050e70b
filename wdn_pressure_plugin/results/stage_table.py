"""The plan for the commissioning, as a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..common.display import with_unit
from ..common.language import tr
from ..design.device import BOOSTER, DRIVE, PRV
from ..formats.table import NO_GEOMETRY, Field, Table
from ..methods.commissioning import HOLD_DAYS, Readings, Stage
from ..report.description import Dossier
from ..report.stages import cautions, has_pumps, instructions, setting_text


def stage_table(dossier: Dossier) -> Table:
    """Stage 0 is the network as it is. A design with no stage has no row."""
    plan = dossier.commissioning
    stages = plan.stages
    ids = dossier.outcome.network.links.id

    def after(today: object, values: Sequence[object]) -> list[object]:
        return [today, *values] if stages else []

    (_, preparation), *_ = instructions(dossier)
    if has_pumps(dossier):
        preparation += " " + tr("Fit each drive at today's speed, and each booster switched off.")
    columns: dict[Field, Any] = {
        Field("stage", int, tr("Stage")): after(0, range(1, len(stages) + 1)),
        Field("flush", str, tr("Pipes to flush first")): after("", [", ".join(ids[list(s.to_flush)]) for s in stages]),
        Field("action", str, tr("What to do")): after(preparation, [_action(dossier, s) for s in stages]),
        Field("expect", str, tr("Readings to expect")): after(
            _readings(dossier, plan.today), [_readings(dossier, stage.readings) for stage in stages]
        ),
        Field("hold", int, tr("Hold it for"), tr("days")): after(HOLD_DAYS, [HOLD_DAYS] * len(stages)),
        Field("way_back", str, tr("The way back")): after(
            "", [_way_back(stage, stages[:position]) for position, stage in enumerate(stages)]
        ),
        Field("drop", float, tr("Most pressure lost in this stage"), "m"): after(0.0, [s.drop for s in stages]),
        Field("saving", float, tr("Leakage saved so far"), "%"): after(0.0, [stage.saving for stage in stages]),
        Field("valid", bool, tr("Meets the service rule")): after(1, [stage.is_valid for stage in stages]),
    }
    return Table(NO_GEOMETRY, [None] * len(after(0, stages)), columns)


def _action(dossier: Dossier, stage: Stage) -> str:
    sentences = []
    if standbys := [dossier.work_at(device).id for device in stage.shut if device.stands_by]:
        sentences.append(tr("Put {0} on standby, and shut the bypass.", ", ".join(standbys)))
    if valves := [dossier.work_at(device).id for device in stage.shut if not device.stands_by]:
        sentences.append(tr("Shut slowly, in this order: {0}.", ", ".join(valves)))
    sentences += [f"{dossier.work_at(prv).id}: {setting_text(dossier, prv)}." for prv in stage.lowered]
    return " ".join([*sentences, *cautions(stage)])


def _readings(dossier: Dossier, readings: Readings) -> str:
    network = dossier.outcome.network
    ids = {work.device.link: work.id for work in dossier.works}
    pressures = [f"{network.nodes.id[node]} {with_unit(own, 'm')}" for node, own in readings.pressures.items()]
    flows = [f"{ids[link]} {with_unit(own, 'L/s')}" for link, own in readings.flows.items()]
    night = tr("night flow of the whole network {0}", with_unit(readings.night_use, "L/s"))
    return "; ".join([*pressures, *flows, night])


def _way_back(stage: Stage, earlier: Sequence[Stage]) -> str:
    steps = []
    set_before = {device.link for each in earlier for device in each.lowered}
    kinds = {device.kind for device in stage.lowered}
    new_kinds = {device.kind for device in stage.lowered if device.link not in set_before}
    if PRV in kinds:
        is_first = PRV in new_kinds
        again = tr("Raise the PRVs to stage {0}.", len(earlier))
        steps.append(
            tr("Open each new PRV's bypass, and put the others back to today's setting.") if is_first else again
        )
    if DRIVE in kinds:
        again = tr("Set the drives as in stage {0}.", len(earlier))
        steps.append(tr("Put the pumps back to today's speed.") if DRIVE in new_kinds else again)
    if BOOSTER in kinds:
        steps.append(tr("Stop the boosters."))
    if stage.shut:
        steps.append(tr("Open the valves in the reverse order."))
    return " ".join(steps)

"""The plan for the commissioning, in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..common.display import with_unit
from ..common.language import tr
from ..common.text import listing
from ..design.device import Device
from ..methods.commissioning import HOLD_DAYS, Readings, Stage
from .description import Dossier
from .page import Page
from .works import programme_lines

_MOST_FLUSHED = 12  # pipes that are named in a stage; the stages layer has them all
_MOST_READINGS = 8


class StageText(NamedTuple):
    """Stage 0 is the network as it is."""

    number: int
    flush: str
    action: str
    readings: str
    way_back: str


def stage_texts(dossier: Dossier, most_flushed: int = _MOST_FLUSHED) -> list[StageText]:
    plan = dossier.commissioning
    if not plan.stages:
        return []
    start = tr("Fit the loggers, the meters, and the new PRVs with their bypass open. Log the network as it is.")
    texts = [StageText(0, "", start, _readings(dossier, plan.today), "")]
    for number, stage in enumerate(plan.stages, 1):
        flush = listing(dossier.outcome.network.links.id[list(stage.to_flush)], most_flushed)
        back = _way_back(stage, plan.stages[: number - 1])
        texts.append(StageText(number, flush, _action(dossier, stage), _readings(dossier, stage.readings), back))
    return texts


def _names(dossier: Dossier, devices: Sequence[Device]) -> list[str]:
    ids = {(work.device.link, work.device.node, work.device.kind): work.id for work in dossier.works}
    return [ids[device.link, device.node, device.kind] for device in devices]


def _action(dossier: Dossier, stage: Stage) -> str:
    sentences = []
    standbys = [device for device in stage.shut if device.stands_by]
    valves = [device for device in stage.shut if not device.stands_by]
    if standbys:
        sentences.append(tr("Put {0} on standby, and shut the bypass.", ", ".join(_names(dossier, standbys))))
    if valves:
        sentences.append(tr("Shut slowly, in this order: {0}.", ", ".join(_names(dossier, valves))))
    final = {work.id: work.device for work in dossier.works}
    for name, prv in zip(_names(dossier, stage.lowered), stage.lowered):
        lines = programme_lines(prv, dossier.outcome.network)
        if len(lines) > 2 and prv.controller.numbers == final[name].controller.numbers:
            sentences.append(tr("{0}: its final programme.", name))
        elif len(lines) > 2:
            lowest = min(number for number in prv.controller.numbers if isinstance(number, float))
            sentences.append(tr("{0}: its programme, but never below {1}.", name, with_unit(lowest, "m")))
        else:
            sentences.append(f"{name}: {', '.join(lines)}.")
    if stage.is_merged:
        sentences.append(tr("Do all this on one day: a part of it alone would break the service rule."))
    if not stage.is_valid:
        sentences.append(tr("This stage BREAKS the service rule."))
    return " ".join(sentences)


def _readings(dossier: Dossier, readings: Readings) -> str:
    network = dossier.outcome.network
    ids = {work.device.link: work.id for work in dossier.works}
    pressures = [f"{network.nodes.id[node]} {with_unit(own, 'm')}" for node, own in readings.pressures.items()]
    flows = [f"{ids[link]} {with_unit(own, 'L/s')}" for link, own in readings.flows.items()]
    night = tr("night flow of the whole network {0}", with_unit(readings.night_use, "L/s"))
    return "; ".join([*pressures[:_MOST_READINGS], *flows[:_MOST_READINGS], night])


def _way_back(stage: Stage, earlier: Sequence[Stage]) -> str:
    steps = []
    if stage.lowered:
        set_before = {device.link for each in earlier for device in each.lowered}
        is_first = any(device.link not in set_before for device in stage.lowered)
        again = tr("Raise the PRVs to stage {0}.", len(earlier))
        steps.append(
            tr("Open each new PRV's bypass, and put the others back to today's setting.") if is_first else again
        )
    if stage.shut:
        steps.append(tr("Open the valves in the reverse order."))
    return " ".join(steps)


def general_advice() -> str:
    return tr(
        "Hold each stage for {0} days, and take the way back if a logger reads over {1} below its range, or if "
        "customers complain. Send the letters before stage 1. EPANET has run every stage.",
        HOLD_DAYS,
        with_unit(2, "m", 0),
    )


def add_stages(page: Page, dossier: Dossier) -> None:
    texts = stage_texts(dossier)
    if not texts:
        return
    page.heading(tr("Commissioning"))
    rows = []
    for text in texts:
        flush = tr("Flush {0}.", text.flush) if text.flush else ""
        rows.append([text.number, f"{flush} {text.action}".strip(), text.readings, text.way_back])
    page.table([tr("Stage"), tr("Do"), tr("Expect"), tr("The way back")], rows, text_columns=4)
    page.note(general_advice())

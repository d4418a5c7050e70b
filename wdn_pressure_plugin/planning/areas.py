"""The zones of a design as pressure management areas, as in Table 4 of Rokstad (2021)."""

from __future__ import annotations

from typing import Any

from ..common.language import term, tr
from ..design.device import PRV, Device
from ..design.fitting import is_reset
from ..formats.table import Field
from .layers import zone_pressures
from .outcome import Outcome


def area_figures(outcome: Outcome) -> dict[Field, Any]:
    zones, links = outcome.zones, outcome.network.links
    inlets: list[list[Device]] = [[] for _ in range(zones.count)]
    for device in outcome.replay.design.acting:
        if device.kind == PRV:
            inlets[zones.labels[(links.end if device.forward else links.start)[device.link]] - 1].append(device)
    modulated = [sum(device.opens_for_fire for device in own) for own in inlets]
    before, after = (zone_pressures(outcome, outcome.mean_pressure(run)) for run in (outcome.before, outcome.after))
    return {
        Field("kind", str, tr("Kind of area")): [
            term("flow-modulated") if count else term("fixed-outlet") if own else term("no valve of its own")
            for own, count in zip(inlets, modulated)
        ],
        Field("new_prvs", int, tr("New PRVs")): [
            sum(not is_reset(outcome.network, device) for device in own) for own in inlets
        ],
        Field("reduction", float, tr("Mean pressure reduction"), "m"): before - after,
        Field("joint", bool, tr("Needs joint control")): [count > 1 for count in modulated],
    }

"""How the valves of a layout become devices, and those a design."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...design.controller import ALWAYS_SHUT, Controller
from ...design.device import CLOSURE, PRV, SHUT_OFF, Device
from ...design.layout import Layout, Valve
from ..settings.repair import Repairer


@dataclass(frozen=True, eq=False)
class Equipment:
    repairer: Repairer
    # For each role: its controller, or what makes one for a valve.
    controllers: Mapping[str, Controller | Callable[[Valve], Controller]]
    trade_roles: bool = False  # whether a valve may regulate in one hour and be shut in the next
    # Changes the devices of a whole layout, before their numbers are found.
    adapted: Callable[[list[Device]], list[Device]] = list

    def suits(self, layout: Layout) -> bool:
        return all(valve.role in self.controllers for valve in layout)

    def devices(self, valves: Iterable[Valve]) -> list[Device]:
        devices = []
        for valve in valves:
            given = self.controllers[valve.role]
            controller = given if isinstance(given, Controller) else given(valve)
            if controller is ALWAYS_SHUT:
                kind = CLOSURE
            elif valve.shut and not self.repairer.cases.is_existing(valve):
                kind = SHUT_OFF
            else:
                kind = PRV
            devices.append(Device(valve.link, valve.node, kind, valve.forward, controller))
        return self.adapted(devices)

    def with_repairer(self, **changes: Any) -> Equipment:
        return replace(self, repairer=replace(self.repairer, **changes))

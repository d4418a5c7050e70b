"""How the real network may differ from its model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...hydraulics.scenario import rougher
from ...network.model import ACTIVE, CLOSED, OPEN, Network
from ...network.unsettled import ValveState


class Suspect(NamedTuple):
    """A link that is not as the model has it."""

    link: int
    state: ValveState
    loss_coefficient: float = 0.0  # of a throttled one, as first guessed


@dataclass(frozen=True, eq=False)
class Adjustment:
    roughness: tuple[float, ...] = ()  # as in a `Scenario`
    suspects: tuple[Suspect, ...] = ()
    loss_coefficients: Mapping[int, float] = field(default_factory=dict)  # by throttled link
    settings: Mapping[int, float] = field(default_factory=dict)  # by PRV: the m by which it is set higher
    heads: Mapping[int, float] = field(default_factory=dict)  # by reservoir: the m by which it is above its log

    def links_in(self, state: ValveState) -> tuple[int, ...]:
        return tuple(suspect.link for suspect in self.suspects if suspect.state is state)

    def throttling(self, network: Network) -> Network:
        """With its loss coefficients alone."""
        changes = {}
        for link, coefficient in self.loss_coefficients.items():
            changes[link] = {"setting" if is_throttle(network, link) else "minor_loss": float(f"{coefficient:.3g}")}
        return replace(network, links=network.links.changed(changes)) if changes else network

    def applied_to(self, network: Network) -> Network:
        """All but the reservoirs' heads."""
        links = self.throttling(network).links
        changes: dict[int, dict[str, object]] = {}
        for link in self.links_in(ValveState.SHUT):
            changes[link] = {"status": CLOSED}
        for link in self.links_in(ValveState.OPEN):
            changes[link] = {"status": OPEN}
        for link, metres in self.settings.items():
            if metres:
                changes[link] = {"setting": round(float(links.setting[link]) + metres, 2)}
        roughness = rougher(network, self.roughness)
        roughness = np.where(roughness == links.roughness, roughness, roughness.round(4))
        return replace(network, links=replace(links, roughness=roughness).changed(changes))


def is_throttle(network: Network, link: int) -> bool:
    """Whether its setting is its loss coefficient."""
    return bool(network.links.kind[link] == "TCV" and network.links.status[link] == ACTIVE)


def loss_coefficient(network: Network, link: int) -> float:
    links = network.links
    return float(links.setting[link] if is_throttle(network, link) else links.minor_loss[link])

"""The pipes that are taken to have aged alike."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import counted, listing
from ...network.model import Network

_MOST_BORES = 14  # classes; neighbouring sizes are put together beyond these
_BROAD_BORES = 4
_MOST_VALUES = 5  # classes of today's roughness
_MOST_TAGS = 12  # more are no materials
_COLUMNS = ("tag", "zone", "diameter", "roughness")


@dataclass(frozen=True, eq=False)
class PipeGroups:
    names: Sequence[str]
    group: np.ndarray  # per link: a position in `names`; -1 if it is in none
    broad: np.ndarray  # per group: the number of its broad class, of which there are few
    families: Sequence[np.ndarray] = ()  # each numbers the groups by something that several share, such as a bore

    @classmethod
    def named(cls, names: Sequence[str], broad: Sequence[str], families: Sequence[Sequence[str]] = ()) -> PipeGroups:
        """Each has a name for every link. An empty one is in no group."""
        distinct, first, group = np.unique(["", *names], return_index=True, return_inverse=True)
        by_group = [np.unique(np.array(own)[first[1:] - 1], return_inverse=True)[1] for own in (broad, *families)]
        return cls(distinct[1:].tolist(), group[1:] - 1, by_group[0], by_group[1:])


def given_groups(network: Network, field: str | Mapping[str, object], feedback: Feedback) -> PipeGroups:
    """By a column of the links, or by each link's id."""
    links = network.links
    if isinstance(field, str):
        if field.lower() not in _COLUMNS:
            raise InputError(
                tr("With no link layer, GROUP_FIELD must be one of {0}, not '{1}'.", listing(_COLUMNS), field)
            )
        field = dict(zip(links.id, getattr(links, field.lower())))
    if unknown := [name for name in field if name not in links.index]:
        raise InputError(tr("The groups name links that are not in the network: {0}.", listing(unknown)))
    names = [_text(field.get(name)) if is_pipe else "" for name, is_pipe in zip(links.id, links.is_pipe)]
    left_out = links.id[links.is_pipe & (np.array(names) == "")]
    if len(left_out):
        pipes = counted(len(left_out), "pipe")
        feedback.warn(tr("In no group, so with their roughness left alone: {0} ({1}).", pipes, listing(left_out)))
    return PipeGroups.named(names, names)


def usual_groups(network: Network, materials: Mapping[str, str]) -> PipeGroups:
    """By material and age, bore and today's roughness. With no `materials`, a few tags are taken for them."""
    links = network.links
    if not materials and len(set(links.tag)) <= _MOST_TAGS:
        materials = dict(zip(links.id, links.tag))
    material = [materials.get(name, "") for name in links.id]
    bore = [f"{own} mm" for own in _classes(links.diameter.round(), links.is_pipe, _MOST_BORES)]
    value = _classes(links.roughness, links.is_pipe, _MOST_VALUES)
    is_one_value = len(np.unique(links.roughness[links.is_pipe])) == 1
    kind = material if is_one_value else [f"{own} {tr('roughness {0}', k)}".strip() for own, k in zip(material, value)]
    names = [", ".join(filter(None, parts)) if is_pipe else "" for is_pipe, *parts in zip(links.is_pipe, bore, kind)]
    broad = [f"{own}, {k}" for own, k in zip(_classes(links.diameter.round(), links.is_pipe, _BROAD_BORES), value)]
    return PipeGroups.named(names, broad, [bore, kind])


def _classes(values: np.ndarray, is_pipe: np.ndarray, most: int) -> list[str]:
    """Per link, the range of its class. The narrowest neighbours, by their ratio, are put together first."""
    ranges = [(value, value) for value in np.unique(values[is_pipe]).tolist()]
    if len(ranges) > 20 * most:
        edges = np.unique(np.quantile(values[is_pipe], np.linspace(0, 1, most + 1))).tolist()
        ranges = list(zip(edges, edges[1:]))
    while len(ranges) > most:
        merged = min(range(len(ranges) - 1), key=lambda k: ranges[k + 1][1] / max(ranges[k][0], 1e-9))
        ranges[merged : merged + 2] = [(ranges[merged][0], ranges[merged + 1][1])]
    names = [f"{low:.4g}" if low == high else f"{low:.4g}–{high:.4g}" for low, high in ranges] or [""]
    positions = np.searchsorted([high for _, high in ranges], values).clip(0, len(names) - 1)
    return [names[position] for position in positions]


def _text(value: object) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value).strip()

"""The pressure at addresses, from the heads at the ends of their pipes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..network.addresses import Addresses
from .run import Run
from .solver import State

_VALUES_AT_ONCE = 500_000  # steps times addresses, so that a city's fit in memory


def pressure_in_state(addresses: Addresses, state: State, shut_at: Mapping[int, int] | None = None) -> np.ndarray:
    """In m; zero where one is cut off. For `shut_at`, see `pressure_in_run`."""
    start, end = addresses.ends(state.links)
    share = addresses.share
    is_open = state.is_open[addresses.pipe]
    if not is_open.all():
        share = np.where(is_open, share, _open_end(addresses, start, end, state.head, shut_at))
    head = state.head[start] + share * (state.head[end] - state.head[start])
    return np.where(state.fed[np.where(share < 0.5, start, end)], head - addresses.height, 0)


def pressure_in_run(addresses: Addresses, run: Run, shut_at: Mapping[int, int] | None = None) -> np.ndarray:
    """Steps by addresses, in m; zero where one is cut off.

    Args:
        addresses: not too many; see `in_batches`.
        run: of their network, with or without a design.
        shut_at: by pipe, the end at which a design's valve shuts it. Its addresses then have the other end's head.
    """
    start, end = addresses.ends(run.network.links)
    share = np.where(
        run.is_open[:, addresses.pipe], addresses.share, _open_end(addresses, start, end, run.head, shut_at)
    )
    at_start = run.head[:, start]
    head = at_start + share * (run.head[:, end] - at_start)
    return np.where(np.where(share < 0.5, run.fed[:, start], run.fed[:, end]), head - addresses.height, 0)


def _open_end(
    addresses: Addresses, start: np.ndarray, end: np.ndarray, head: np.ndarray, shut_at: Mapping[int, int] | None
) -> np.ndarray:
    """The share that counts while a pipe is shut: 0 for its start, 1 for its end. If it is not known, the higher."""
    takes_end = head[..., end] > head[..., start]
    for pipe, node in (shut_at or {}).items():
        own = addresses.pipe == pipe
        takes_end[..., own] = start[own] == node
    return takes_end


def in_batches(addresses: Addresses, steps: int) -> Iterator[Addresses]:
    size = max(_VALUES_AT_ONCE // steps, 1)
    for first in range(0, max(len(addresses), 1), size):
        yield addresses.take(slice(first, first + size))


def pressure_range(addresses: Addresses, run: Run, shut_at: Mapping[int, int] | None = None) -> np.ndarray:
    """Two rows: the lowest and the highest pressure at each."""
    pressures = (pressure_in_run(batch, run, shut_at) for batch in in_batches(addresses, len(run.time)))
    return np.hstack([[pressure.min(axis=0), pressure.max(axis=0)] for pressure in pressures])

"""Telling whether two models are of one network."""

from __future__ import annotations

from collections.abc import Iterable

_SHARED_LINKS = 0.5  # of the smaller model; the rest may have been split, added or renamed
LinkEnds = tuple[str, str, str]  # a link's id, and those of its two nodes


def is_same_network(links: Iterable[LinkEnds], other_links: Iterable[LinkEnds]) -> bool:
    """Ids alone would not tell, since many models count theirs from 1."""
    own, others = ({(link, frozenset(ends)) for link, *ends in each} for each in (links, other_links))
    return len(own & others) >= _SHARED_LINKS * min(len(own), len(others))

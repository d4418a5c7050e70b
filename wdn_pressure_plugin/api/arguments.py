"""The forms in which layers and positions can be passed."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..economics.price_list import PriceList, PriceTable, read_price_list
from ..formats import interop
from ..formats.cut_layer import CutRequest, cut_request, locate, on_crossings, place_columns
from ..formats.features import Feature, as_text, single_points
from ..formats.front import of_alternative
from ..formats.table import POINT, Table
from ..formats.text_tables import least_row_count, moved, read_table
from ..formats.user_tables import standardised
from ..network.cuts import Cut
from ..network.installed import ISOLATION_VALVE, isolation_valve_links
from ..network.model import Network
from ..network.ruler import reprojected
from ..network.sizes import check_count
from ..results.segmentation import Segmentation


def crs_of(layer: Any) -> str:
    return layer.crs.to_string() if hasattr(layer, "to_crs") and layer.crs else ""


def features(layer: Any, crs: str, feedback: Feedback | None = None) -> Sequence[Feature]:
    """From a GeoDataFrame, a CSV file, one of our tables, or dicts of values. The toolbox passes its own ready made."""
    if isinstance(layer, (str, os.PathLike)):
        rows, in_degrees = read_table(layer, feedback or Feedback())
        return moved(rows, partial(reprojected, source="EPSG:4326", target=crs)) if in_degrees and crs else rows
    if isinstance(layer, Table) and layer.geometry == POINT and "link" not in (each.name for each in layer.columns):
        return [Feature(number, *row) for number, row in enumerate(zip(layer.rows(), layer.points()), 1)]
    if hasattr(layer, "to_crs"):
        return interop.features_of(layer, crs)
    if hasattr(layer, "to_dict") and hasattr(layer, "columns"):  # a DataFrame
        layer = layer.to_dict("records")
    return [
        Feature(number, {str(name).lower(): value for name, value in item.items()}, ())
        if isinstance(item, Mapping)
        else item
        for number, item in enumerate(layer.rows() if isinstance(layer, Table) else layer, 1)
    ]


def network_features(layer: Any, crs: str, feedback: Feedback) -> Sequence[Feature]:
    """As `features`, for nodes or links: a file with too many is refused before it is read."""
    if isinstance(layer, (str, os.PathLike)):
        check_count(least_row_count(layer))
    return features(layer, crs, feedback)


def given_prices(price_list: Any, feedback: Feedback) -> PriceList:
    """The items that the user has priced. The toolbox passes its own ready made."""
    if price_list is None:
        return {}
    if isinstance(price_list, Mapping) and all(isinstance(each, PriceTable) for each in price_list.values()):
        return dict(price_list)
    return read_price_list(features(price_list, "", feedback), feedback)


def given_cuts(network: Network, cuts: Any, noun: str, feedback: Feedback) -> list[Cut]:
    """Also takes a `Segmentation`, or link ids, each alone or paired with a node id."""
    requests = []
    items = features(cuts.cuts if isinstance(cuts, Segmentation) else cuts, network.crs, feedback)
    if all(isinstance(item, Feature) for item in items):
        items = standardised(single_points(items), place_columns(items), noun, feedback)
        items = of_alternative(items, None, noun, feedback)
    for number, item in enumerate(items, 1):
        if isinstance(item, Feature):
            requests.append(cut_request(item, noun))
        else:
            link, node = item if isinstance(item, (tuple, list)) else (item, "")
            requests.append(CutRequest(f"{noun} {number}", as_text(link), as_text(node)))
    found = locate(network, requests)
    unclear = [request.name for request in on_crossings(network, requests, found)]
    if unclear:
        feedback.warn(
            tr(
                "These lie right on a junction of several pipes, and were put in one of them: {0}. Move each onto "
                "its pipe, or give its 'link'.",
                listing(unclear),
            )
        )
    return sorted(set(found))


def given_valves(network: Network, valves: Any, valve_links: Iterable[str] | None, feedback: Feedback) -> list[Cut]:
    """With neither points nor links, the model's throttle valves."""
    if valves is None and valve_links is None:
        return isolation_valve_links(network)
    points = [] if valves is None else given_cuts(network, valves, tr("Valve"), feedback)
    taken = {cut.link for cut in points}
    links = [cut for cut in given_cuts(network, valve_links or [], tr("Valve link"), feedback) if cut.link not in taken]
    return sorted(replace(cut, device=ISOLATION_VALVE) for cut in points + links)

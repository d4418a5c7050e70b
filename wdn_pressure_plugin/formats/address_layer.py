"""Reading a layer of customers, and joining each to its pipe."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..network.addresses import Addresses, joined_to_pipes
from ..network.model import Network
from .cut_layer import LINK
from .features import BadValueError, Feature, as_text, is_empty
from .headings import LENGTH, PRESSURE, simplified
from .table import Field
from .user_tables import Column, standardised

NAME = Field("name", str, tr("Name or address"))
GROUND = Field("elevation", float, tr("Height of the ground"), "m")
STOREYS = Field("storeys", float, tr("Storeys"))
TAP_HEIGHT = Field("tap_height", float, tr("Highest tap above the ground"), "m")
REQUIRED = Field("service_p", float, tr("Required pressure"), "m")
SENSITIVE = Field("sensitive", str, tr("Why it is sensitive"))
_COLUMNS = (
    Column(NAME.name, "address customer customername nombre direccion uprn customerid id"),
    Column(
        GROUND.name,
        "groundheight groundlevel groundelevation ground elev altitude cota z",
        LENGTH,
        "elev ground height level",
    ),
    Column(STOREYS.name, "stories floors storey story plantas pisos", hints="storey storie floor"),
    Column(TAP_HEIGHT.name, "highesttap highesttapheight tap buildingheight alturagrifo", LENGTH, "tap"),
    Column(REQUIRED.name, "requiredpressure servicepressure required requiredp minpressure presion", PRESSURE, "press"),
    Column(SENSITIVE.name, "issensitive critical vulnerable priority sensible", hints="sensit vulnerab"),
    Column(LINK.name, hints="linkid pipeid"),
)
_NOT_SENSITIVE = ("no", "n", "false", "f", "0", "00", "none", "null", "na", "nan", "falso", "")
_MOST_STOREYS = 200
_MOST_METRES = 1000.0  # of a tap's height, or a required pressure
_STRANGE_HEIGHT = 100.0  # m from its pipe's level; such a ground height is in another unit, or stands for none


class _Row(NamedTuple):
    name: str
    x: float
    y: float
    ground: float  # NaN if it has none
    tap_height: float
    required: float
    is_sensitive: bool
    pipe: int  # negative if it names none


def read_addresses(network: Network, features: Sequence[Feature], feedback: Feedback) -> Addresses:
    """Those that lie too far from any pipe are left out, with a warning."""
    if not features:
        raise InputError(tr("CUSTOMERS has no features."))
    if not network.links.is_pipe.any() or len(network.laid_out) == len(network.nodes):
        raise InputError(tr("The model has no pipes with coordinates, so CUSTOMERS cannot be joined to it."))
    rows = [_row(feature, network) for feature in standardised(features, _COLUMNS, "CUSTOMERS", feedback)]
    names, x, y, ground, tap_height, required, is_sensitive, named = zip(*rows)
    name = np.array(names, object)
    xy = np.column_stack([x, y])
    joints = joined_to_pipes(network, xy, np.array(named))
    is_near = (joints.distance <= defaults.FAR_CUSTOMER) | (np.array(named) >= 0)
    _report_far(name[~is_near], joints.distance[~is_near], len(name), feedback)
    level = _ground_levels(name, np.array(ground), np.where(is_near, joints.ground, np.nan), feedback)
    addresses = Addresses(
        name, xy, joints.pipe, joints.share, joints.node, level + tap_height, np.array(required), np.array(is_sensitive)
    )
    addresses = addresses.take(is_near & np.isfinite(level))
    feedback.detail(tr("Customers joined to their pipes: {0:,}", len(addresses)))
    return addresses


def _row(feature: Feature, network: Network) -> _Row:
    name = feature.value(NAME) or tr("feature {0}", feature.number)
    try:
        if not feature.points or not all(map(math.isfinite, feature.points[0])):
            raise BadValueError(tr("it has no position"))
        ground = feature.value(GROUND)
        required = _within(feature, REQUIRED, 0, _MOST_METRES)
        storeys = _within(feature, STOREYS, 0, _MOST_STOREYS)
        tap_height = _within(feature, TAP_HEIGHT, 0, _MOST_METRES)
        pipe = _named_pipe(feature, network)
    except BadValueError as error:
        raise InputError(tr("Customer {0}: {1}.", name, error)) from None
    if tap_height is None:
        tap_height = defaults.STOREY_HEIGHT * max((storeys or 1) - 1, 0)
    sensitive = feature.values.get(SENSITIVE.name)
    is_sensitive = not is_empty(sensitive) and simplified(as_text(sensitive)) not in _NOT_SENSITIVE
    x, y = feature.points[0]
    ground = math.nan if ground is None else ground
    return _Row(name, x, y, ground, tap_height, math.nan if required is None else required, is_sensitive, pipe)


def _within(feature: Feature, field: Field, least: float, most: float) -> float | None:
    value = feature.value(field)
    if value is not None and not least <= value <= most:
        raise BadValueError(tr("'{0}' must be from {1:g} to {2:g}, not {3:g}", field.name, least, most, value))
    return value


def _named_pipe(feature: Feature, network: Network) -> int:
    name = feature.value(LINK)
    if name is None:
        return -1
    link = network.links.index.get(name)
    if link is None or not network.links.is_pipe[link]:
        raise BadValueError(tr("its 'link' is {0}, which is no pipe of the network", name))
    return link


def _report_far(names: np.ndarray, distance: np.ndarray, of_all: int, feedback: Feedback) -> None:
    far = listing((f"{name} ({metres:,.0f} m)" for name, metres in zip(names, distance)), 10)
    if len(names) == of_all:
        raise InputError(
            tr(
                "No customer lies within {0:g} metres of a pipe: {1}. Check the coordinate systems of CUSTOMERS and of "
                "the model.",
                defaults.FAR_CUSTOMER,
                far,
            )
        )
    if len(names):
        feedback.warn(
            tr(
                "Left out, since they lie over {0:g} metres from any pipe: {1} ({2}). Check their position and "
                "coordinate system, or give each its pipe in 'link'.",
                defaults.FAR_CUSTOMER,
                counted(len(names), "customer"),
                far,
            )
        )


def _ground_levels(names: np.ndarray, given: np.ndarray, at_pipe: np.ndarray, feedback: Feedback) -> np.ndarray:
    """`at_pipe` is NaN for those that are left out."""
    is_strange = np.abs(np.nan_to_num(given - at_pipe)) > _STRANGE_HEIGHT
    if is_strange.any():
        first = int(is_strange.argmax())
        raise InputError(
            tr(
                "The ground at these customers is over {0:g} metres from the level of their pipe: {1}. The first has "
                "{2:g} m, and its pipe {3:.1f} m. Give heights in m above the model's datum, or leave them empty.",
                _STRANGE_HEIGHT,
                listing(names[is_strange]),
                given[first],
                at_pipe[first],
            )
        )
    lacking = np.isnan(given) & np.isfinite(at_pipe)
    if lacking.any():
        feedback.warn(
            tr(
                "With no ground height, {0} got the level of the pipe: {1}.",
                counted(lacking.sum(), "customer"),
                listing(names[lacking], 10),
            )
        )
    return np.where(lacking, at_pipe, given)

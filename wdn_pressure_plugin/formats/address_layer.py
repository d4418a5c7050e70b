"""Reading a layer of customers, and joining each to its pipe."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..common import defaults
from ..common.display import with_unit
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..network.addresses import Addresses, Joints, joined_to_pipes
from ..network.model import Network
from .cut_layer import LINK
from .features import BadValueError, Feature, as_text, is_empty, single_points
from .headings import LENGTH, PRESSURE, simplified, words_of
from .matching import Column
from .plausibility import HEIGHT_UNITS, Numbers, Range, ground_heights, is_above_the_datum, required_pressures
from .table import Field
from .user_tables import UserTable, user_table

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
        "groundheight groundlevel groundelevation ground elev altitude altitud cota cotaterreno gelaendehoehe z",
        LENGTH,
        "elev ground height level alt",
        "elevation altitude altitud cota",
    ),
    Column(
        STOREYS.name,
        "stories floors storey story floor plantas planta pisos alturas levels buildinglevels nplantas nfloors",
        hints="storey storie floor plant piso etag",
        keywords="storeys stories floors plantas pisos etages niveaux geschosse vollgeschosse stockwerke etagen "
        "etasjer andares pavimentos piani verdiepingen",
    ),
    Column(
        TAP_HEIGHT.name,
        "highesttap highesttapheight toptap toptapheight tap buildingheight alturagrifo alturaedificio",
        LENGTH,
        "tap height altura hoehe hauteur",
    ),
    Column(
        REQUIRED.name,
        "requiredpressure servicepressure required minpressure minrequiredpressure presion presionminima "
        "presionrequerida presionmin pressionminimale mindestdruck",
        PRESSURE,
        "pres druck",
    ),
    Column(SENSITIVE.name, "issensitive critical vulnerable priority prioridad sensible", hints="sensit vulnerab"),
    Column(LINK.name, hints="linkid pipeid"),
)
# Any other text is a reason, such as 'dialysis'.
_NOT_SENSITIVE = frozenset((
    "no", "not", "non", "n", "false", "f", "0", "none", "null", "na", "nan", "falso", "nein", "falsch", "faux", "low",
    "lowest", "medium", "normal", "standard", "ordinary", "regular", "routine", "residential", "domestic", "unknown",
    "baja", "bajo", "media", "medio", "ninguna", "basse", "faible", "niedrig", "mittel",
))  # fmt: skip
_MOST_STOREYS = 200
_MOST_TAP_HEIGHT = 1000.0  # m
_USUAL_STOREY = (2.0, 5.0)  # m
_MOST_STOREY = 6.0  # m, on average
_ROOF_TANK = 5.0  # m above the top storey


class _Row(NamedTuple):
    name: str
    x: float
    y: float
    storeys: float  # NaN if it has none
    pipe: int  # negative if it names none


def read_addresses(network: Network, features: Sequence[Feature], feedback: Feedback) -> Addresses:
    """Those that lie too far from any pipe are left out, with a warning."""
    if not features:
        raise InputError(tr("CUSTOMERS has no features."))
    if not network.links.is_pipe.any() or len(network.laid_out) == len(network.nodes):
        raise InputError(tr("The model has no pipes with coordinates, so CUSTOMERS cannot be joined to it."))
    table = user_table(single_points(features), _COLUMNS, "CUSTOMERS", feedback)
    names, x, y, storeys, named = zip(*(_row(feature, network) for feature in table.rows))
    name = np.array(names, object)
    xy = np.column_stack([x, y])
    joints = joined_to_pipes(network, xy, np.array(named))
    is_near = (joints.distance <= defaults.FAR_CUSTOMER) | (np.array(named) >= 0)
    _report_far(name[~is_near], joints.distance[~is_near], len(name), feedback)
    ground, tap, required = (Numbers.of(table, field.name, names) for field in (GROUND, TAP_HEIGHT, REQUIRED))
    if table.numbers_left and np.isnan(storeys).all() and np.isnan(tap.values).all():
        feedback.warn(
            tr(
                "CUSTOMERS gives no storeys and no tap's height, so every tap is at the ground. If one of these "
                "columns holds them, pick its field or rename it 'storeys' or 'tap_height': {0}.",
                listing(f"'{heading}'" for heading in table.numbers_left),
            )
        )
    tap_height = _tap_heights(tap, np.array(storeys), feedback)
    level = _ground_levels(network, ground, joints, is_near, tap_height, feedback)
    pressure = required_pressures(required.without_zeros(feedback), feedback)
    is_sensitive = _are_sensitive(table, feedback)
    addresses = Addresses(name, xy, joints.pipe, joints.share, joints.node, level + tap_height, pressure, is_sensitive)
    addresses = addresses.take(is_near & np.isfinite(level))
    feedback.detail(tr("Customers joined to their pipes: {0:,}", len(addresses)))
    return addresses


def _row(feature: Feature, network: Network) -> _Row:
    name = feature.value(NAME) or tr("feature {0}", feature.number)
    try:
        if not feature.points or not all(map(math.isfinite, feature.points[0])):
            raise BadValueError(tr("it has no position"))
        storeys = feature.value(STOREYS)
        if storeys is not None and not 0 <= storeys <= _MOST_STOREYS:
            raise BadValueError(
                tr("'{0}' must be from {1:g} to {2:g}, not {3:g}", STOREYS.name, 0, _MOST_STOREYS, storeys)
            )
        return _Row(name, *feature.points[0], storeys or math.nan, _named_pipe(feature, network))
    except BadValueError as error:
        raise InputError(tr("Customer {0}: {1}.", name, error)) from None


def _tap_heights(given: Numbers, storeys: np.ndarray, feedback: Feedback) -> np.ndarray:
    """In m above the ground. Where none is given, it follows from the storeys."""
    upper_storeys = np.maximum(storeys - 1, 0)
    usual = Range(
        np.nan_to_num(_USUAL_STOREY[0] * upper_storeys), np.fmin(_USUAL_STOREY[1] * storeys, _MOST_TAP_HEIGHT)
    )
    possible = Range(0, np.fmin(_MOST_STOREY * storeys + _ROOF_TANK, _MOST_TAP_HEIGHT))
    heights = given.without_zeros(feedback, upper_storeys > 0).checked(HEIGHT_UNITS, usual, possible, feedback)
    return np.where(np.isnan(heights), defaults.STOREY_HEIGHT * np.nan_to_num(upper_storeys), heights)


def _are_sensitive(table: UserTable, feedback: Feedback) -> np.ndarray:
    cells = [row.values.get(SENSITIVE.name) for row in table.rows]
    texts = ["" if is_empty(cell) else as_text(cell) for cell in cells]
    meanings = {text: _is_a_reason(text) for text in set(texts)}
    if any(text.isdecimal() and int(text) > 1 for text in meanings):
        feedback.warn(
            tr(
                "The column '{0}' of CUSTOMERS holds grades, which do not say who is sensitive, so it was not used. "
                "Give a column 'sensitive' with yes or no.",
                table.heading(SENSITIVE.name),
            )
        )
        return np.zeros(len(texts), bool)
    return np.array([meanings[text] for text in texts])


def _is_a_reason(text: str) -> bool:
    words = words_of(text)
    return bool(words) and words[0] not in _NOT_SENSITIVE and simplified(text).strip("0") != ""


def _named_pipe(feature: Feature, network: Network) -> int:
    name = feature.value(LINK)
    if name is None:
        return -1
    link = network.links.index.get(name)
    if link is None or not network.links.is_pipe[link]:
        raise BadValueError(tr("its 'link' is {0}, which is no pipe of the network", name))
    return link


def _report_far(names: np.ndarray, distance: np.ndarray, of_all: int, feedback: Feedback) -> None:
    far = listing((f"{name} ({with_unit(metres, 'metres', 0)})" for name, metres in zip(names, distance)), 10)
    if len(names) == of_all:
        raise InputError(
            tr(
                "No customer lies within {0:g metres} of a pipe: {1}. Check the coordinate systems of CUSTOMERS and of "
                "the model.",
                defaults.FAR_CUSTOMER,
                far,
            )
        )
    if len(names):
        feedback.warn(
            tr(
                "Left out, since they lie over {0:g metres} from any pipe: {1} ({2}). Check their position and "
                "coordinate system, or give each its pipe in 'link'.",
                defaults.FAR_CUSTOMER,
                counted(len(names), "customer"),
                far,
            )
        )


def _ground_levels(
    network: Network, given: Numbers, joints: Joints, is_near: np.ndarray, tap_height: np.ndarray, feedback: Feedback
) -> np.ndarray:
    """In m above the datum. Where none is given, it is the level of the pipe."""
    at_pipe = np.where(is_near, joints.ground, np.nan)
    ends = network.nodes.elevation[np.array([network.links.start[joints.pipe], network.links.end[joints.pipe]])]
    is_inland = is_above_the_datum(np.clip(0, ends.min(axis=0), ends.max(axis=0)))
    given = replace(given, values=np.where(is_near, given.values, np.nan))
    # A tall building decides the design. If others were surveyed and it has a zero, its ground is not guessed.
    is_lost = (given.values == 0) & is_inland & (tap_height > defaults.STOREY_HEIGHT)
    if is_lost.any() and np.nan_to_num(given.values).any():
        raise InputError(
            tr(
                "The column '{0}' of CUSTOMERS has a zero for these tall buildings, which cannot be their ground "
                "height: {1}. Fill it in, or leave it empty to take the level of the pipe.",
                given.heading,
                listing(given.names[row] for row in np.flatnonzero(is_lost)),
            )
        )
    heights = ground_heights(given.without_zeros(feedback, is_inland), at_pipe, joints.distance, feedback)
    lacking = np.isnan(heights) & np.isfinite(at_pipe)
    if lacking.any():
        feedback.warn(
            tr(
                "With no ground height, {0} got the level of the pipe: {1}.",
                counted(lacking.sum(), "customer"),
                listing((given.names[row] for row in np.flatnonzero(lacking)), 10),
            )
        )
    return np.where(lacking, at_pipe, heights)

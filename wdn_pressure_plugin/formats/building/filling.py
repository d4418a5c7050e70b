"""Values that the layers lack: elevations, heads, roughness and demands."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import spsolve

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import counted, listing
from ...network import problems as p
from ...network.model import RESERVOIR, Demand
from ...network.problems import WARNING, Finding, Problem
from ...network.topology import components
from ..features import Feature
from ..plausibility import Numbers, ground_heights, is_above_the_datum, required_pressures
from .columns import Columns
from .draft import HEIGHT, XY, Draft, Spot
from .reading import positions
from .request import BuildOptions, Sources
from .splitting import PipeFinder
from .values import Values

# The rough end of the ranges for new pipe in the EPANET 2.2 manual, Table 3.2: C, mm and n. Asbestos cement, which it
# lacks, is taken as steel, and copper as plastic.
MATERIALS = {
    "plastic pe hdpe mdpe ldpe pead pvc upvc pl polyethylene cu copper": (140.0, 0.0015, 0.015),
    "galvanized galvanised gi acg": (120.0, 0.15, 0.017),
    "concrete rc rcc beton hormigon": (120.0, 3.0, 0.017),
    "steel st ms acero acier asbestos ac fc": (140.0, 0.046, 0.017),
    "iron cast ductile ci di cip dip fd fg fonte fundicion": (130.0, 0.26, 0.015),
}
USUAL_ROUGHNESS = (120.0, 0.5, 0.013)
_NOTICEABLE = 0.05  # m


class _Need(NamedTuple):
    """A customer's, in m."""

    ground: float | None
    required: float | None


def fill_elevations(
    draft: Draft, sources: Sources, options: BuildOptions, feedback: Feedback, *, is_model: bool
) -> None:
    """From Z, then the elevation model, then the neighbours. A hydraulic model with none at all lies at zero."""
    spots = list(draft.spots.values())
    heads = [spot for spot in spots if spot.row["kind"] == RESERVOIR and "elevation" not in spot.row]
    level = np.array(
        [spot.row.get("ground" if spot.row["kind"] == RESERVOIR else "elevation", np.nan) for spot in spots]
    )
    wanted = np.array(["elevation" not in spot.row for spot in spots])
    metres = defaults.DISTANCE_UNITS[options.elevation_unit or "m"]

    def take(values: np.ndarray, message: str) -> None:
        filled = np.isnan(level) & np.isfinite(values) & wanted
        level[filled] = values[filled]
        if filled.any():
            feedback.detail(f"{message}: {counted(filled.sum(), 'node')}")

    heights = np.array([spot.at[HEIGHT] for spot in spots])
    take(np.where(heights == 0, np.nan, heights * metres), tr("Elevations from Z"))  # zero stands for none
    if sources.dem is not None and (np.isnan(level) & wanted).any():
        xy = np.array([spot.at[XY] for spot in spots])
        sampled = np.isnan(level) & wanted & np.isfinite(xy[:, 0])
        ground = np.full(len(spots), np.nan)
        ground[sampled] = sources.dem(xy[sampled])
        if np.isnan(ground).all():
            raise InputError(
                tr("The elevation model has no value at any node. Check its extent and its coordinate system.")
            )
        take(ground * metres, tr("Elevations from the elevation model"))
    created, junction = (np.array(flags) for flags in zip(*((s.feature is None, not s.is_source) for s in spots)))
    if (
        np.isfinite(level[junction & ~created]).mean() >= 0.5
        if (junction & ~created).any()
        else np.isfinite(level).mean() >= 0.5
    ):
        between = _interpolated(draft, spots, np.where(junction, level, np.nan))
        for k in np.flatnonzero(created & np.isnan(level) & np.isfinite(between)):
            draft.report(
                spots[k], Finding(WARNING, p.GUESS, tr("Its elevation was taken from its neighbours."), tr("Check it."))
            )
        take(np.where(created, between, np.nan), tr("Elevations from the neighbours"))
    elif is_model and np.isnan(level[junction]).all():
        feedback.warn(
            tr("No junction has an elevation, so all were put at zero, as in EPANET. Pressures are then heads.")
        )
        level[junction] = 0
    for spot, value in zip(spots, level):
        spot.row.setdefault("elevation", value)
    for spot in heads:
        spot.row["elevation"] += options.source_level
        if np.isfinite(spot.row["elevation"]):
            message = tr(
                "It has no head, so its water was put {0:g metres} above its elevation, at {1:.1f metres}.",
                options.source_level,
                spot.row["elevation"],
            )
            draft.report(spot, Finding(WARNING, p.GUESS, message, tr("Give its head, or the level of the sources.")))


def _interpolated(draft: Draft, spots: Sequence[Spot], level: np.ndarray) -> np.ndarray:
    """Linear along a pipe between known nodes."""
    index = {spot: k for k, spot in enumerate(spots)}
    lines = draft.lines.values()
    start, end = np.array([[index[spot] for spot in line.ends] for line in lines]).T
    known = np.isfinite(level)
    labels = components(len(spots), start, end)
    free = ~known & (np.bincount(labels, known) > 0)[labels]
    result = level.copy()
    if free.any():
        weights = 1 / np.nan_to_num([line.distances()[-1] for line in lines], nan=1).clip(0.01)
        graph = sparse.csr_matrix((weights, (start, end)), (len(spots), len(spots)))
        laplacian = csgraph.laplacian(graph + graph.T).tocsr()[free]
        result[free] = spsolve(laplacian[:, free].tocsc(), -(laplacian[:, known] @ level[known]))
    return result


def fill_roughness(draft: Draft, headloss: str, options: BuildOptions, feedback: Feedback) -> None:
    formula = defaults.HEADLOSS_FORMULAS.index(headloss)
    own = {name.strip().lower(): value for name, value in options.materials.items()}
    usual = {word: values[formula] for words, values in MATERIALS.items() for word in words.split()}
    otherwise = options.roughness or USUAL_ROUGHNESS[formula]
    taken = Counter[str]()
    unknown = Counter[str]()
    for row in (line.row for line in draft.lines.values() if line.is_pipe and "roughness" not in line.row):
        material = row.get("material", "").lower()
        words = re.findall(r"[^\W\d]+", material)
        matches = [(word, table[word]) for table in (own, usual) for word in (material, *words) if word in table]
        row["roughness"] = matches[0][1] if matches else otherwise
        (taken if matches else unknown)[f"{matches[0][0]} {matches[0][1]:g}" if matches else "".join(words[:1])] += 1
    if taken:
        feedback.warn(
            tr(
                "Roughness ({0}) was taken from the material: {1}. Old pipes are rougher than new ones.",
                headloss,
                listing(taken, 20),
            )
        )
    if unknown:
        names = f" ({listing(filter(None, unknown), 10)})" if any(unknown) else ""
        text = tr(
            "Roughness {0:g} ({1}) was given to {2} with none and no known material{3}.",
            otherwise,
            headloss,
            counted(sum(unknown.values()), "pipe"),
            names,
        )
        feedback.detail(text) if options.roughness else feedback.warn(text)


def add_demand(spot: Spot, demand: Demand) -> None:
    own = [each for each in spot.row.get("demands", ()) if each.base]
    alike = [each for each in own if each[1:] == demand[1:]]
    spot.row["demands"] = (
        *(each for each in own if each not in alike),
        demand._replace(base=demand.base + sum(d.base for d in alike)),
    )


def nearest_junctions(draft: Draft, points: Sequence[np.ndarray]) -> list[tuple[Spot | None, float]]:
    """For each point: the nearer junction of the nearest pipe, and the distance to that pipe."""
    found = []
    for _, pipe, along, distance in PipeFinder(draft).nearest(points):
        ends = pipe.ends if along < pipe.distances()[-1] / 2 else pipe.ends[::-1]
        found.append((next((spot for spot in ends if not spot.is_source), None), distance))
    return found


def fill_demands(
    draft: Draft, customers: Columns, values: Values, sources: Sources, total: float | None, feedback: Feedback
) -> None:
    """What `total` leaves over is shared by the customers with no demand of their own, or else by length."""
    weights = _add_customers(draft, customers, values, sources, feedback)
    if weights and total is None:
        if not customers.numbers("demand"):
            raise InputError(
                tr("The customers have no demand. Name its field, or give a total demand to share among them.")
            )
        feedback.warn(
            tr("No demand was given to {0} with none in the layer.", counted(round(sum(weights.values())), "customer"))
        )
    if total is None:
        return
    given = sum(demand.base for spot in draft.spots.values() for demand in spot.row.get("demands", ()))
    if given > total * (1 + 1e-6):
        raise InputError(tr("The total demand is {0:g L/s}, but the layers already have {1:g L/s}.", total, given))
    if weights:
        feedback.detail(tr("{0:g L/s} were shared among the customers with no demand.", total - given))
    else:
        feedback.detail(tr("{0:g L/s} were spread by pipe length.", total - given))
        for line in (line for line in draft.lines.values() if line.is_pipe and line.row["status"] != "closed"):
            ends = [spot for spot in line.ends if not spot.is_source]
            for spot in ends:
                weights[spot] = weights.get(spot, 0) + np.nan_to_num(line.row["length"]) / len(ends)
    whole = sum(weights.values()) or 1
    for spot, weight in weights.items():
        add_demand(spot, Demand(float((total - given) * weight / whole)))


def _add_customers(
    draft: Draft, customers: Columns, values: Values, sources: Sources, feedback: Feedback
) -> dict[Spot, float]:
    """Returns the number at each junction of those with no demand."""
    for feature in customers.features:
        if not feature.points:
            raise InputError(tr("Customer feature {0} has no position.", feature.number))
    points = [path.mean(axis=0) for path in positions(customers.features, sources.ruler)]
    counts = Counter[Spot]()
    needs: list[tuple[Feature, Spot, float, _Need]] = []
    for feature, point, (spot, distance) in zip(customers.features, points, nearest_junctions(draft, points)):
        demand = values.demand(customers, feature)
        need = _Need(*values.height_and_pressure(customers, feature))
        if values.findings:
            raise InputError(tr("Customer feature {0}: {1}", feature.number, values.findings[0].message))
        if spot is None or distance > defaults.FAR_CUSTOMER:
            message = (
                tr("This customer is {0:,.0f metres} from the nearest pipe.", distance)
                if spot
                else tr("This customer's pipe has no junction, so it was left out.")
            )
            draft.problems.append(
                Problem(
                    Finding(WARNING, p.GUESS, message, tr("Check its position.")),
                    "",
                    "",
                    (point[0], point[1]),
                    feature.number,
                )
            )
        if spot:
            needs.append((feature, spot, distance, need))
        if spot and demand:
            add_demand(spot, demand)
        elif spot:
            counts[spot] += 1
    _set_service_pressures(_sound_needs(customers, needs, feedback), feedback)
    return dict(counts)


def _sound_needs(
    customers: Columns, given: Sequence[tuple[Feature, Spot, float, _Need]], feedback: Feedback
) -> dict[Spot, list[_Need]]:
    """By junction. Each customer comes with its junction, and its distance from the pipe."""
    if not given:
        return {}
    features, spots, distances, needs = zip(*given)
    names = [tr("feature {0}", feature.number) for feature in features]
    grounds, pressures = (
        Numbers(
            np.array(values, float), names, customers.names.get(role, role), "CUSTOMERS", role in customers.stated_units
        )
        for role, values in zip(("elevation", "service_p"), zip(*needs))
    )
    levels = np.array([spot.row.get("elevation") for spot in spots], float)
    heights = ground_heights(
        grounds.without_zeros(feedback, is_above_the_datum(levels)), levels, np.array(distances), feedback
    )
    required = required_pressures(pressures.without_zeros(feedback), feedback)
    by_junction: dict[Spot, list[_Need]] = {}
    for spot, *numbers in zip(spots, heights.tolist(), required.tolist()):
        by_junction.setdefault(spot, []).append(_Need(*(None if np.isnan(each) else each for each in numbers)))
    return by_junction


def _set_service_pressures(needs: Mapping[Spot, Sequence[_Need]], feedback: Feedback) -> None:
    """Each junction gets what its most demanding customer needs there, if that is not simply the usual pressure."""
    changed = 0
    for spot, own in needs.items():
        given = spot.row.get("service_pressure") or np.nan
        has_own = np.isfinite(given)
        usual = given if has_own else defaults.SERVICE_PRESSURE
        needed = []
        for ground, required in own:
            rise = 0.0 if ground is None else np.nan_to_num(ground - spot.row["elevation"])
            needed.append(max(rise, 0) + usual if required is None else rise + required)
        most = max(*needed, usual if has_own else 0.0)
        if abs(most - usual) > _NOTICEABLE:
            spot.row["service_pressure"] = round(float(most), 2)
            changed += 1
    if changed:
        feedback.warn(
            tr(
                "By their customers' heights and required pressures, {0} got their own 'service_p'. Where none was "
                "given, a customer was taken to need {1:g m}. To check each address, give the layer to a design tool.",
                counted(changed, "junction"),
                defaults.SERVICE_PRESSURE,
            )
        )

"""The steps of a build, in order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...network import problems as p
from ...network.geometry import with_coordinates
from ...network.model import CHECK_VALVE, PIPE, Demand, Links, Network, Nodes
from ...network.problems import ERROR, INFO, WARNING, Finding, Problem
from ...network.ruler import Ruler
from ...network.setup import Setup
from ...network.sizes import check_count
from ...network.topology import components
from ..layer_setup import completed
from . import filling
from .columns import ROLES, Columns, check_mapping
from .draft import SAME_PLACE, XY, Draft, Line, Spot
from .joining import join_ends
from .point_links import insert_points
from .producers import GUSNET, recognise
from .reading import by_own_type, read_features
from .request import BuildOptions, Sources
from .scales import find_scales
from .splitting import split_at
from .values import Values
from .vocabulary import Vocabulary

_GUSNET_SNAPPING = 0.1  # share of a link's length
_RIGHT_ON = 0.05  # m
_SHORTEST = 0.01  # m


def build(sources: Sources, options: BuildOptions, feedback: Feedback) -> tuple[Network, list[Problem], Ruler]:
    """Values that could not be found are NaN. The problems are those of the build, not of the result."""
    check_mapping(options.fields)
    check_count(max(len(sources.layers["pipes"]), len(sources.layers["junctions"])))
    if not sources.layers["pipes"]:
        raise InputError(tr("The pipe layer has no features."))
    with feedback.stage(tr("Reading the fields"), 0, 0.4):
        sources = _on_the_map(replace(sources, layers=by_own_type(dict(sources.layers))), options, feedback)
        producer = recognise(sources, feedback)
        columns = {kind: Columns(kind, sources.layers[kind], options.fields) for kind in ROLES}
        for own in columns.values():
            own.log(feedback)
        scales = find_scales(columns, producer, sources, options, feedback)
        values = Values(producer, scales, Vocabulary(options.meanings), has_file=sources.base is not None)
        draft, lines = read_features(columns, values, sources.ruler, options.tolerance, feedback)
        values.vocabulary.warn_of_unknown(feedback)
    with feedback.stage(tr("Joining the pipes"), 0.4, 0.8):
        _connect(draft, lines, producer.name, sources, options, feedback)
    with feedback.stage(tr("Filling in what is missing"), 0.8, 1):
        filling.fill_elevations(draft, sources, options, feedback, is_model=bool(producer.name))
        filling.fill_roughness(draft, scales.headloss, options, feedback)
        filling.fill_demands(draft, columns["customers"], values, sources, options.total_demand, feedback)
    facts = replace(values.facts, formulas={scales.headloss: ""}, exponents={scales.emitter_exponent: ""})
    network = with_coordinates(_network(draft, sources), feedback)
    return (
        completed(network, facts, has_file=sources.base is not None, feedback=feedback),
        draft.problems,
        sources.ruler,
    )


def _on_the_map(sources: Sources, options: BuildOptions, feedback: Feedback) -> Sources:
    xy = np.reshape([feature.points[0] for feature in sources.layers["pipes"] if feature.points], (-1, 2))
    if sources.crs and (not len(xy) or sources.ruler.fits(xy)):
        return sources
    if sources.crs:
        feedback.warn(tr("The pipes' coordinates do not fit their coordinate system, so that was ignored."))
    if options.map_unit is None:
        feedback.warn(
            tr(
                "The pipes have no coordinate system, so the map was taken to be in metres. If that is wrong, give "
                "one, or state the map unit."
            )
        )
    return replace(sources, crs="", ruler=Ruler(scale=defaults.DISTANCE_UNITS[options.map_unit or "m"]))


def _connect(
    draft: Draft, lines: list[Line], producer: str, sources: Sources, options: BuildOptions, feedback: Feedback
) -> None:
    points = {line: None for line in lines if len(line.path) == 1 and not all(line.names)}
    join_ends(
        draft,
        [line for line in lines if line not in points],
        options.tolerance,
        _GUSNET_SNAPPING * (producer == GUSNET),
    )
    if not draft.lines:
        raise InputError(
            tr("The pipe layer has no lines. A table needs a column of well-known text, or the ids of the end nodes.")
        )
    feedback.progress(0.4)

    def reach(spot: Spot) -> float:
        """A model's nodes are joined as its maker meant, and so are those that fields name, unless right on a pipe."""
        named = any(spot.row["id"] in line.names for line in spot.lines)
        if not spot.lines or (len(spot.lines) == 1 and not named and (spot.feature is None or not producer)):
            return options.tolerance
        return -1 if producer else min(options.tolerance, _RIGHT_ON)

    split_at(draft, {spot: own for spot in draft.spots.values() if (own := reach(spot)) >= 0})
    feedback.progress(0.7)
    insert_points(draft, list(points), options.tolerance, sources.base)
    for line in draft.lines.values():
        if line.row["kind"] == CHECK_VALVE:  # to EPANET, that is a pipe
            line.row.update(kind=PIPE, length=np.nan)
        if line.is_pipe and np.isnan(line.row["length"]):
            line.row["length"] = float(np.maximum(line.distances()[-1], _SHORTEST))
    if options.drop_unfed:
        _drop_unfed(draft)
    _drop_unlinked(draft)
    if sources.layers["junctions"]:
        for spot in (spot for spot in draft.spots.values() if spot.feature is None):
            draft.report(spot, Finding(INFO, p.NEW_JUNCTION, tr("No node was given here, so this junction was made.")))


def _drop_unlinked(draft: Draft) -> None:
    """A source stays, so that a pipe can be drawn to it."""
    loose = [spot for spot in draft.spots.values() if not spot.lines]
    placed = [spot for spot in loose if not np.isnan(spot.at[0])]
    nearest = dict(zip(placed, filling.nearest_junctions(draft, [spot.at for spot in placed])))
    for spot in loose:
        junction, distance = nearest.get(spot, (None, np.nan))
        demands = [each for each in spot.row.get("demands", ()) if each.base]
        remedy = tr("Move it, or raise the tolerance.")
        if spot.is_source:
            draft.report(
                spot, Finding(ERROR, p.UNLINKED, tr("It lies {0:.2f metres} from the nearest pipe.", distance), remedy)
            )
            continue
        draft.remove(spot)
        message = tr("It is on no pipe, so it was left out.")
        if junction and demands:
            message = tr(
                "It lies {0:.2f metres} from the nearest pipe, so its demand went to junction {1}.",
                distance,
                junction.row["id"],
            )
            for demand in demands:
                filling.add_demand(junction, demand)
        draft.report(spot, Finding(ERROR if demands and not junction else WARNING, p.LEFT_OUT, message, remedy))


def _drop_unfed(draft: Draft) -> None:
    spots = list(draft.spots.values())
    index = {spot: k for k, spot in enumerate(spots)}
    labels = components(len(spots), *np.array([[index[spot] for spot in line.ends] for line in draft.lines.values()]).T)
    fed = np.bincount(labels, [spot.is_source and bool(spot.lines) for spot in spots]) > 0
    if not fed.any():
        raise InputError(
            tr("No pipe is joined to a reservoir or tank, so leaving out the parts with no source leaves nothing.")
        )
    for line in list(draft.lines.values()):
        if not fed[labels[index[line.ends[0]]]]:
            draft.report(
                line,
                Finding(WARNING, p.LEFT_OUT, tr("It is joined to no source, so it was left out with its junctions.")),
            )
    for spot, label in zip(spots, labels):
        if spot.lines and not fed[label]:
            draft.remove(spot)


def _network(draft: Draft, sources: Sources) -> Network:
    spots = sorted(draft.spots.values(), key=lambda spot: spot.is_source)
    index = {spot: k for k, spot in enumerate(spots)}
    nodes = []
    links = []
    for spot in spots:
        row = {**spot.row, "x": spot.at[0], "y": spot.at[1]}
        if spot.is_source and any(demand.base for demand in row.get("demands", ())):
            draft.report(
                spot,
                Finding(WARNING, p.LEFT_OUT, tr("A source has no demand, so that of the junction here was left out.")),
            )
        nodes.append(
            {**row, "demands": (), "emitter": 0.0}
            if spot.is_source
            else {**row, "demands": row.get("demands") or (Demand(0.0),)}
        )
    for line in draft.lines.values():
        inner = line.path[1:-1][np.diff(line.distances())[:-1] > SAME_PLACE]
        vertices = tuple(map(tuple, inner[:, XY].tolist()))
        links.append({**line.row, "start": index[line.ends[0]], "end": index[line.ends[1]], "vertices": vertices})
    setup = sources.base.setup if sources.base else Setup({})
    return Network(Nodes.from_rows(nodes), Links.from_rows(links), setup, sources.crs)

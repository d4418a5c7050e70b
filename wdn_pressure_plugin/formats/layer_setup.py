"""Completing a network that was read from layers: options, curves and patterns."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..common.clock import DAY
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..network.inp_syntax import keyword, number, quoted, time_text, tokens
from ..network.model import Network
from .layers_out import curve_units

DEFAULT_OPTIONS = {"Units": "LPS", "Trials": "200", "Unbalanced": "Continue 10"}


@dataclass
class LayerFacts:
    """What features say about the model as a whole. The first two keep the first id that says each thing."""

    exponents: dict[float, str] = field(default_factory=dict)
    formulas: dict[str, str] = field(default_factory=dict)
    curves: list[tuple[str, str, list[tuple[float, float]]]] = field(default_factory=list)  # name, owner's kind, points
    patterns: dict[str, tuple[int, Sequence[float]]] = field(default_factory=dict)  # step in s, multipliers
    controlled: list[str] = field(default_factory=list)


def completed(network: Network, facts: LayerFacts, *, has_file: bool, feedback: Feedback) -> Network:
    """The file's curves and patterns win over those that the layers carry."""
    values = {} if has_file else dict(DEFAULT_OPTIONS)
    exponent = _agreed("emit_exp", facts.exponents)
    formula = _agreed("headloss", facts.formulas)
    if exponent is not None and exponent != network.setup.options.emitter_exponent:
        values["Emitter Exponent"] = number(exponent)
    if formula is not None and formula != network.setup.options.headloss:
        values["Headloss"] = formula
    if not has_file and formula is None:
        feedback.warn(tr("The links name no head-loss formula (field 'headloss'), so Hazen-Williams was assumed."))
    if not has_file and exponent is None and network.nodes.emitter.any():
        feedback.warn(tr("The nodes give no emitter exponent (field 'emit_exp'), so EPANET's 0.5 was assumed."))
    network = _with_curves(replace(network, setup=network.setup.with_values("OPTIONS", values)), facts, feedback)
    for name, (step, multipliers) in facts.patterns.items():
        if not (60 <= step <= DAY and multipliers and np.isfinite(multipliers).all()):
            raise InputError(tr("Pattern {0} needs multipliers, and a step from 60 s to a day.", name))
    if has_file:
        return _with_more_patterns(_without_leftovers(network), facts.patterns)
    return _with_patterns(network, facts.patterns)


def _agreed(name: str, first_with: dict[Any, str]) -> Any:
    if len(first_with) > 1:
        claims = listing(tr("{0} has {1}", owner, value) for value, owner in first_with.items())
        raise InputError(tr("A model has only one value of '{0}', but {1}.", name, claims))
    return next(iter(first_with), None)


def _with_curves(network: Network, facts: LayerFacts, feedback: Feedback) -> Network:
    known = dict(network.setup.curves)
    lines = []
    for name, kind, metric in facts.curves:
        points = np.reshape(metric, (-1, 2)) / curve_units(network, kind)
        if name not in known:
            known[name] = points
            lines += [f" {quoted(name)} {number(x)} {number(y)}" for x, y in points]
        elif known[name].shape != points.shape or not np.allclose(known[name], points):
            feedback.warn(
                tr("Curve {0} is given with different points. Those of the .inp file were used.", name)
                if name in network.setup.curves
                else tr("Curve {0} is given with different points. Those of the first feature were used.", name)
            )
    return replace(network, setup=network.setup.with_more_lines("CURVES", lines))


def _with_patterns(network: Network, patterns: Mapping[str, tuple[int, Sequence[float]]]) -> Network:
    if not patterns:
        return network
    setup = network.setup
    step = math.gcd(*(own_step for own_step, _ in patterns.values()))
    for name, (own_step, values) in patterns.items():
        setup = setup.with_pattern(name, np.repeat(values, own_step // step))
    setup = setup.with_values("TIMES", {"Duration": time_text(DAY), "Pattern Timestep": time_text(step)})
    # EPANET would give the pattern named 1 to every demand that has none.
    setup = setup.with_more_lines("OPTIONS", [" Pattern none"] if "1" in patterns else [])
    return replace(network, setup=setup, patterns_in_layers=True)


def _with_more_patterns(network: Network, patterns: Mapping[str, tuple[int, Sequence[float]]]) -> Network:
    """Those that the file lacks, on its clock. One that does not fit its step stays undefined, which is reported."""
    setup = network.setup
    times = network.setup.times
    shift = times.start_clock - times.pattern_start
    for name, (step, values) in patterns.items():
        if name not in network.setup.patterns and not (step % times.pattern_step or shift % times.pattern_step):
            setup = setup.with_pattern(
                name, np.roll(np.repeat(values, step // times.pattern_step), -shift // times.pattern_step)
            )
    return network if setup is network.setup else replace(network, setup=setup, patterns_in_layers=True)


def _without_leftovers(network: Network) -> Network:
    """Drop the file's water quality, energy and report lines for what the layers no longer have."""
    setup = network.setup
    nodes, links = ({*map(setup.epanet_id, rows.id)} for rows in (network.nodes, network.links))

    def is_left_over(section: str, words: list[str]) -> bool:
        if section == "ENERGY":
            return bool(keyword(words[0], ["PUMP"])) and len(words) > 1 and words[1] not in links
        if section == "REPORT":
            known = {"NODE": nodes, "LINK": links}.get(words[0].upper()[:4])
            return known is not None and any(w not in known and not keyword(w, ("ALL", "NONE")) for w in words[1:])
        return words[0] not in nodes and not (section == "QUALITY" and len(words) > 2)  # that is a range

    for section in {"QUALITY", "SOURCES", "MIXING", "ENERGY", "REPORT"} & setup.sections.keys():
        kept = [line for line in setup.lines(section) if not (tokens(line) and is_left_over(section, tokens(line)))]
        setup = setup.with_lines(section, kept)
    return replace(network, setup=setup)


def without_lost_patterns(network: Network, facts: LayerFacts, feedback: Feedback) -> Network:
    """For layers with no file: demands whose pattern is not in the layers become constant."""
    nodes = network.nodes
    links = network.links
    known = network.setup.patterns
    names = sorted(
        {*nodes.pattern, *links.pattern, *(d.pattern for each in nodes.demands for d in each)} - {"", *known}
    )
    lost = [tr("the patterns ({0})", listing(names)) if names else tr("any default pattern")]
    lost += [tr("the controls and rules on {0}", listing(facts.controlled))] if facts.controlled else []
    feedback.warn(
        tr(
            "No .inp file was given with the layers, so these are lost: {0}, and the model's times and options, "
            "such as a demand multiplier or pressure-driven demand. If there is a file, give it as well.",
            ", ".join(lost),
        )
    )

    def kept(name: str) -> str:
        return name if name in known else ""

    changes = {
        node: {"pattern": kept(own), "demands": tuple(d._replace(pattern=kept(d.pattern)) for d in demands)}
        for node, (own, demands) in enumerate(zip(nodes.pattern, nodes.demands))
    }
    links = replace(links, pattern=np.array(list(map(kept, links.pattern)), object))
    return replace(network, nodes=nodes.changed(changes), links=links)

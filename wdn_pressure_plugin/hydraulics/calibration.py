"""Giving a network background leakage, as emitters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..common import defaults
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.indices import pair_keys
from ..common.language import term, tr
from ..common.text import check_choice, listing
from ..network.inp_syntax import number
from ..network.installed import pressure_zones
from ..network.model import Network
from ..network.patterns import with_hourly_factors
from .outflow import lumped
from .run import Run, simulate

_CALIBRATED = ";LEAKAGE CALIBRATED"
DOUBTFUL = "DOUBTFUL"  # ends the note of a calibration that gave cause for a warning
_ROUNDS = 40
_ROUNDS_BY_ZONE = 8  # where pumps switch, many zones never all settle
_MOST_SHARE = 0.9  # of the inflow that may leak
_GOOD, _TOLERABLE = 2e-4, 0.02  # relative misses of the target


@dataclass(frozen=True)
class LeakageLaw:
    """'pipe': coefficient x length x pressure^exponent, lumped at junctions. 'junction': one coefficient for all."""

    name: str = "pipe"
    exponent: float | None = None  # the model's own if it has emitters
    replace_existing: bool = False

    def __post_init__(self) -> None:
        check_choice("law", self.name, defaults.LEAKAGE_LAWS)
        if self.exponent is not None and not 0.1 <= self.exponent <= 3:
            raise InputError(tr("The leakage exponent must be from 0.1 to 3, not {0:g}.", self.exponent))


@dataclass(frozen=True)
class LeakageTarget:
    """A zone that is listed gets its own target. The rest share `volume`, or else leak `share`."""

    share: float = defaults.LEAKAGE_SHARE  # % of outflow
    volume: float | None = None  # m3 a day
    zone_shares: Mapping[str, float] = field(default_factory=dict)
    zone_volumes: Mapping[str, float] = field(default_factory=dict)
    each_zone: bool = False  # every zone leaks `share` of its own outflow

    def __post_init__(self) -> None:
        for zone, share in {"": self.share, **self.zone_shares}.items():
            if not 0 <= share <= 90:
                raise InputError(tr("The leakage share{0} must be from 0 to 90%, not {1:g}.", _of(zone), share))
        for zone, volume in {"": self.volume or 0, **self.zone_volumes}.items():
            if not 0 <= volume < np.inf:
                raise InputError(tr("The leakage volume{0} cannot be {1:g}.", _of(zone), volume))
        both = sorted(set(self.zone_shares) & set(self.zone_volumes))
        if both:
            raise InputError(tr("Give a share or a volume, not both, for zone {0}.", listing(both)))
        if self.each_zone and self.volume is not None:
            raise InputError(
                tr("One daily volume cannot be met zone by zone. Give a volume for each zone, or a share.")
            )


def with_coefficient(network: Network, law: LeakageLaw, coefficient: float, feedback: Feedback) -> Network:
    """`coefficient` is in L/s at 1 m of pressure: per km of pipe, or per junction."""
    if not 0 <= coefficient < np.inf:
        raise InputError(tr("The leakage coefficient cannot be {0:g}.", coefficient))
    network = under_law(network, law, feedback)
    return with_emitters(network, network.nodes.emitter + coefficient * leakage_weights(network, law))


def calibrated(network: Network, law: LeakageLaw, target: LeakageTarget, feedback: Feedback) -> Network:
    """Add emitters until EPANET's run leaks what `target` asks. The model's own leakage counts towards it."""
    network = under_law(network, law, feedback)
    names, group = _groups(network, target)
    own = network.nodes.emitter
    weights = leakage_weights(network, law)
    best = network
    least_miss = np.full(len(names), np.inf)
    trial = network

    def total(per_node: np.ndarray) -> np.ndarray:
        return np.bincount(group, per_node, len(names))

    for attempt in range(_ROUNDS):
        feedback.progress(1 - 0.75**attempt)
        try:
            run = simulate(trial, feedback, quiet=True)
        except SimulationError:
            if attempt == 0:
                raise
            break
        leakage = total(run.daily_volume(run.leakage))
        wanted = _wanted(target, names, total(run.daily_volume(run.supplied.clip(0))))
        miss = np.abs(leakage - wanted) / np.maximum(wanted, 0.01)
        if miss.max() < least_miss.max():
            best = trial
            least_miss = miss
        if miss.max() < _GOOD:
            break
        trial = with_emitters(network, emitters_for(run, own, weights, group, wanted))
    _report_miss(network, names[int(least_miss.argmax())], least_miss.max(), feedback)
    if (best.nodes.emitter < own * (1 - 1e-3)).any():
        feedback.warn(tr("The model's own emitters leaked more than the target, so they were scaled down to meet it."))
    return best


def taken_from_demand(network: Network, law: LeakageLaw, target: LeakageTarget, feedback: Feedback) -> Network:
    """As `calibrated`, for a model whose demands already hold its losses. Each pressure zone's daily inflow stays.

    A target is shared among the pressure zones by their inflow, and within each as the law says.
    """
    network = under_law(network, law, feedback)
    names, target_group = _groups(network, target)
    zones = pressure_zones(network).labels
    pairs, group = np.unique(pair_keys(target_group, zones, zones.max() + 1), return_inverse=True)
    owner = pairs // (zones.max() + 1)  # per group: the one of `names` that it lies in
    run = simulate(network, feedback, quiet=True)
    supplied = np.bincount(group, run.daily_volume(run.supplied.clip(0)))
    inflow = supplied + np.bincount(group, run.daily_volume(run.leakage))
    whole_inflow = np.bincount(owner, inflow, len(names))
    shares = np.array([target.zone_shares.get(name, target.share) for name in names])
    by_name = _wanted(target, names, whole_inflow * (1 - shares / 100))
    for name, volume, most in zip(names, by_name, whole_inflow):
        if volume > _MOST_SHARE * most + 1e-6:
            text = term(
                "The leakage{0} cannot come out of the demands: it is {1:,.0f m³/day}, of an inflow of {2:,.0f m³/day}."
            )
            raise InputError(tr(text, _of(name), volume, most))
    wanted = inflow * (by_name / np.maximum(whole_inflow, 1e-12))[owner]
    kept = np.where(supplied > 0, (inflow - wanted) / np.maximum(supplied, 1e-12), 1)
    network = with_hourly_factors(network, group, np.repeat(kept[:, None], 24, axis=1))
    return _leaking(network, run, leakage_weights(network, law), group, wanted, feedback)


def _leaking(
    network: Network, run: Run, weights: np.ndarray, group: np.ndarray, wanted: np.ndarray, feedback: Feedback
) -> Network:
    """The `wanted` m3 a day in each group, starting from the pressures of `run`. The groups' misses count together."""
    best = network
    least_miss = np.inf
    for attempt in range(_ROUNDS_BY_ZONE):
        feedback.progress(1 - 0.6**attempt)
        trial = with_emitters(network, emitters_for(run, network.nodes.emitter, weights, group, wanted))
        try:
            run = simulate(trial, feedback, quiet=True)
        except SimulationError:
            if attempt == 0:
                raise
            break
        miss = np.abs(np.bincount(group, run.daily_volume(run.leakage)) - wanted).sum() / max(wanted.sum(), 0.01)
        if miss < least_miss:
            best = trial
            least_miss = miss
        if miss < _GOOD:
            break
    if least_miss > _TOLERABLE:
        feedback.warn(tr("The zones' leakage is {0:.1f}% off its target, since some lack pressure.", 100 * least_miss))
    return best


def emitters_for(run: Run, own: np.ndarray, weights: np.ndarray, group: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Those that would make each group of nodes leak the `wanted` m3 a day at the pressures of `run`.

    The `own` emitters are added to, by `weights`, or else scaled down.
    """
    network = run.network

    def total(per_node: np.ndarray) -> np.ndarray:
        return np.bincount(group, per_node, len(wanted))

    per_coefficient = run.daily_volume(np.nan_to_num(run.pressure).clip(0) ** network.setup.options.emitter_exponent)
    from_pipes = total(run.daily_volume(run.leakage) - network.nodes.emitter * per_coefficient)
    needed = (wanted - from_pipes * network.has_pipe_leakage).clip(0)
    from_own = total(own * per_coefficient)
    kept = np.minimum(needed / from_own.clip(1e-12), 1)
    per_weight = total(weights * per_coefficient)
    added = np.where(per_weight > 1e-9, (needed - from_own).clip(0) / per_weight.clip(1e-9), 0)
    return own * kept[group] + weights * added[group]


def _report_miss(network: Network, zone: str, miss: float, feedback: Feedback) -> None:
    if miss > _TOLERABLE:
        also = tr(", or its own pipe leakage ([LEAKAGE]) exceeds it") if network.has_pipe_leakage else ""
        raise InputError(
            tr(
                "The leakage target{0} cannot be met: the closest run is {1:.0f}% off. The network lacks the "
                "pressure to leak that much{2}.",
                _of(zone),
                100 * miss,
                also,
            )
        )
    if miss > 10 * _GOOD:
        feedback.warn(
            tr("The leakage{0} is {1:.1f}% off its target, the closest of {2} runs.", _of(zone), 100 * miss, _ROUNDS)
        )


def _of(zone: str) -> str:
    return tr(" of zone {0}", zone) if zone else ""


def node_zones(network: Network) -> np.ndarray:
    """The zone names of the nodes, or their tags if there are none."""
    return network.nodes.zone if any(network.nodes.zone) else network.nodes.tag


def _groups(network: Network, target: LeakageTarget) -> tuple[list[str], np.ndarray]:
    """The groups that have a target of their own, and each node's group. '' is all the rest."""
    zones = node_zones(network)
    known = sorted(set(zones[network.nodes.is_junction]) - {""})
    listed = [*target.zone_shares, *target.zone_volumes]
    unknown = [zone for zone in listed if zone not in known]
    if (listed or target.each_zone) and not known:
        raise InputError(tr("Leakage per zone needs zone names, in the nodes' field 'zone' or as node tags."))
    if unknown:
        raise InputError(tr("No junction lies in zone {0}. The zones are {1}.", listing(unknown), listing(known, 20)))
    names = ["", *(known if target.each_zone else listed)]
    position = {name: i for i, name in enumerate(names)}
    return names, np.array([position.get(zone, 0) for zone in zones])


def _wanted(target: LeakageTarget, names: list[str], supplied: np.ndarray) -> np.ndarray:
    shares = np.array([target.zone_shares.get(name, target.share) for name in names])
    volumes = {"": target.volume, **target.zone_volumes}
    if not supplied.any() and all(volumes.get(name) is None for name in names):
        raise InputError(
            tr(
                "No demand is supplied, so leakage cannot be a share of the outflow. Check the demands and the "
                "sources, or give 'Assign leakage' a daily volume."
            )
        )
    by_share = supplied * shares / (100 - shares)
    return np.array([part if volumes.get(name) is None else volumes[name] for name, part in zip(names, by_share)])


def leakage_weights(network: Network, law: LeakageLaw) -> np.ndarray:
    return lumped(network, network.links.length / 1000) if law.name == "pipe" else network.nodes.is_junction * 1.0


def with_emitters(network: Network, emitter: np.ndarray) -> Network:
    return replace(network, nodes=replace(network.nodes, emitter=emitter))


def under_law(network: Network, law: LeakageLaw, feedback: Feedback) -> Network:
    """Set the exponent, of which a model has only one."""
    if law.replace_existing:
        none = np.zeros(len(network.links))
        network = replace(network, links=replace(network.links, leak_area=none, leak_expansion=none))
        network = with_emitters(network, np.zeros(len(network.nodes)))
    old = network.setup.options.emitter_exponent
    has_emitters = network.nodes.emitter.any()
    new = law.exponent or (old if has_emitters else defaults.LEAKAGE_EXPONENT)
    if has_emitters and new != old:
        run = simulate(network, feedback, quiet=True)
        mean = np.nan_to_num(run.mean(run.pressure)).clip(1)
        network = with_emitters(network, network.nodes.emitter * mean ** (old - new))
        feedback.warn(
            tr(
                "A model has one emitter exponent, so its own emitters went from {0:g} to {1:g}. Each still leaks "
                "the same at its mean pressure.",
                old,
                new,
            )
        )
    return with_calibration_note(with_exponent(network, new), "")


def with_exponent(network: Network, exponent: float) -> Network:
    return replace(network, setup=network.setup.with_values("OPTIONS", {"Emitter Exponent": number(exponent)}))


def with_calibration_note(network: Network, note: str) -> Network:
    """A comment in the title says what the leakage was fitted to, so that a design's report can."""
    kept = [line for line in network.setup.lines("TITLE") if not line.strip().startswith(_CALIBRATED)]
    return replace(network, setup=network.setup.with_lines("TITLE", [*kept, *[f"{_CALIBRATED} {note}"] * bool(note)]))


def calibration_note(network: Network) -> str:
    lines = map(str.strip, network.setup.lines("TITLE"))
    return next((line.removeprefix(_CALIBRATED).strip() for line in lines if line.startswith(_CALIBRATED)), "")

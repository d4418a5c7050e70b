"""What is wrong with a run that EPANET completed, in plain words. Its return code proves little."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..common.clock import HOUR, clock_text
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..epanet.codes import LinkState
from ..network.model import ACTIVE
from ..network.topology import fed_nodes
from .run import TRICKLE, Run, Trouble

_MOST_LINKS = 10  # with a warning each; the rest are listed in one
_NEGATIVE = -0.01  # m
_OFF_SETTING = 0.1  # m by which a valve must miss its setting


def warn_of_problems(run: Run, feedback: Feedback) -> None:
    for text in _problems(run):
        feedback.warn(text)


def warn_of_new_problems(run: Run, baseline: Run, feedback: Feedback) -> None:
    """Those of a design's run that the baseline does not have."""
    for text in _problems(run, baseline):
        feedback.warn(tr("With this design: {0}", text))


def _problems(run: Run, baseline: Run | None = None) -> Iterator[str]:
    if not run.converged.all() and (baseline is None or baseline.converged.all()):
        times = listing(map(clock_text, run.time[~run.converged]))
        yield tr("EPANET did not converge at {0} into the run. The figures of those steps are unreliable.", times)
    known = _steps_in_trouble(baseline) if baseline else {}
    troubles = [(key, steps) for key, steps in _steps_in_trouble(run).items() if key not in known]
    for (link, state), steps in troubles[:_MOST_LINKS]:
        yield _link_trouble(run, link, state, steps)
    if len(troubles) > _MOST_LINKS:
        others = run.network.links.id[[link for (link, _), _ in troubles[_MOST_LINKS:]]]
        yield tr("More pumps and valves cannot do their work at times: {0}.", listing(others))
    for mask, describe in ((_cut_off, _cut_off_text), (_negative, _negative_text)):
        failing = mask(run)
        if baseline:  # the junctions that a design adds are not the user's
            failing = failing[:, : len(baseline.network.nodes)] & ~mask(baseline).any(axis=0)
        if failing.any():
            yield describe(run, failing)


def _steps_in_trouble(run: Run) -> dict[tuple[int, LinkState], list[int]]:
    steps: dict[tuple[int, LinkState], set[int]] = {}
    for step, link, state in (*run.troubles, *_valves_off_their_setting(run)):
        steps.setdefault((link, state), set()).add(step)
    return {key: sorted(own) for key, own in steps.items()}


def _valves_off_their_setting(run: Run) -> Iterator[Trouble]:
    """EPANET may leave a PSV or PRV open where it should throttle, with no warning."""
    network = run.network
    links = run.network.links
    column = np.cumsum(network.controlled) - 1
    for link in np.flatnonzero(links.of_kind("PRV", "PSV")).tolist():
        fixed = links.setting[link] if links.status[link] == ACTIVE else 0.0
        setting = run.controlled_settings[:, column[link]] if network.controlled[link] else fixed
        if links.kind[link] == "PSV":
            missed = setting - run.pressure_at(links.start[link])
        else:
            missed = run.pressure_at(links.end[link]) - setting
        failing = (setting > 0) & (run.flow[:, link] > TRICKLE) & (missed > _OFF_SETTING) & run.converged
        yield from (Trouble(step, link, LinkState.CANNOT_HOLD) for step in np.flatnonzero(failing).tolist())


def _link_trouble(run: Run, link: int, state: LinkState, steps: Sequence[int]) -> str:
    name = run.network.links.id[link]
    kind = run.network.links.kind[link]
    during = _during(run, steps)
    if state == LinkState.CANNOT_LIFT:
        return tr("Pump {0} cannot deliver the head that it faces, and stands still {1}.", name, during)
    if state == LinkState.PAST_ITS_CURVE:
        return tr("Pump {0} cannot deliver the flow: it runs beyond the end of its curve {1}.", name, during)
    if state == LinkState.CANNOT_HOLD:
        return tr("{0} {1} does not hold its setting {2}.", kind, name, during)
    if not run.fed[steps, run.network.links.end[link]].all():
        return tr("{0} {1} cannot pass the demand behind it {2}. The rest counts as not supplied.", kind, name, during)
    return tr("{0} {1} cannot pass the flow that it is set to {2}.", kind, name, during)


def _during(run: Run, steps: Sequence[int] | np.ndarray) -> str:
    if len(run.time) == 1:
        return tr("in the snapshot")
    return tr("for {0:.3g} h, first at {1}", run.seconds[steps].sum() / HOUR, run.when(steps[0]))


def _cut_off(run: Run) -> np.ndarray:
    """Junctions behind a valve that cannot pass their demand have no pressure either, but have their own warning."""
    cut_off = ~run.fed
    for step in {step for step, _, state in run.troubles if state == LinkState.CANNOT_PASS}:
        if cut_off[step].any():
            cut_off[step] = ~fed_nodes(run.network, run.is_open[step])
    return cut_off


def _negative(run: Run) -> np.ndarray:
    return run.network.nodes.is_junction & (run.pressure < _NEGATIVE)


def _cut_off_text(run: Run, failing: np.ndarray) -> str:
    nodes = run.network.nodes
    links = run.network.links
    junctions = np.flatnonzero(failing.any(axis=0))
    steps = np.flatnonzero(failing.any(axis=1))
    text = tr(
        "Cut off from every source {0}, and so without pressure: {1} ({2})",
        _during(run, steps),
        counted(len(junctions), "junction"),
        listing(nodes.id[junctions]),
    )
    border = (run.fed[steps][:, links.start] != run.fed[steps][:, links.end]).any(axis=0)
    border &= np.isin(links.start, junctions) | np.isin(links.end, junctions)
    return tr("{0}, behind {1}.", text, listing(links.id[border])) if border.any() else f"{text}."


def _negative_text(run: Run, failing: np.ndarray) -> str:
    ids = run.network.nodes.id
    junctions = np.flatnonzero(failing.any(axis=0))
    pressure = np.where(failing, run.pressure[:, : failing.shape[1]], 0)
    step, node = divmod(int(pressure.argmin()), pressure.shape[1])
    return tr(
        "Pressure is negative at {0} ({1}). The lowest is {2:,.1f m}, at {3} at {4}.",
        counted(len(junctions), "junction"),
        listing(ids[junctions]),
        pressure[step, node],
        ids[node],
        run.when(step),
    )

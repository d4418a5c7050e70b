"""Night settings: the candidates, the method chosen, and the replay of the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted, listing
from ...criteria.service import ServiceRule
from ...design.device import OBSERVATION, Design, Device
from ...network.cuts import Cut, cuts_between
from ...planning.limits import Limits
from ...planning.replay import Replay, checked
from ...search.options import SearchOptions
from ..communities import CommunityOptions, find_communities
from ..fire_proofing import repaired, searched
from ..valves.problem import Problem
from ..valves.sites import Sites, can_take_valve, night_sites
from .growth import grow_design
from .published import Annealing, anneal_design


@dataclass(frozen=True)
class NightOptions:
    window: Window
    method: str = defaults.NIGHT_METHODS[0]
    objective: str = defaults.ANNEALING_OBJECTIVES[0]
    min_saving: float = defaults.MIN_SAVING

    def __post_init__(self) -> None:
        check_choice("method", self.method, defaults.NIGHT_METHODS)
        check_choice("objective", self.objective, defaults.ANNEALING_OBJECTIVES)
        if not 0 <= self.min_saving <= 100:
            raise InputError(tr("The least saving per device must be from 0 to 100%, not {0:g}.", self.min_saving))

    @property
    def description(self) -> str:
        if self.method == "lp":
            return tr("Iterated linear programming; a device must save {0:g}% of the window's leakage", self.min_saving)
        aim = tr("the resilience index") if self.objective == "resilience" else tr("excess pressure")
        return tr("Simulated annealing (Denardi et al. 2024), minimising {0}", aim)


def candidate_sites(
    rule: ServiceRule, cuts: Sequence[Cut] | None, limits: Limits, seed: int, feedback: Feedback
) -> Sites:
    network = rule.baseline.network
    if cuts is None:
        modules, _ = find_communities(network, CommunityOptions(seed=seed), feedback)
        links = [*(cut.link for cut in cuts_between(network, modules)), *limits.entrances()]
        sites = night_sites(network, dict.fromkeys(links), limits)
    else:
        usable = can_take_valve(network)
        skipped = [network.links.id[cut.link] for cut in cuts if not usable[cut.link]]
        if skipped:
            feedback.warn(
                tr("No valve can go in a pump, a closed link or one between sources. Skipped: {0}.", listing(skipped))
            )
        sites = night_sites(network, {cut.link: cut.node for cut in cuts}, limits)
    if not len(sites.links):
        feedback.warn(tr("No cut, source outlet or existing PRV is among the links and in the area allowed."))
    feedback.detail(counted(len(sites.links), "candidate position"))
    return sites


def night_design(
    rule: ServiceRule, sites: Sites, options: NightOptions, search: SearchOptions, feedback: Feedback
) -> Replay:
    def find(watching: ServiceRule) -> Design:
        problem = Problem(watching, options.window, feedback, search.threads)
        if not len(sites.links):
            return Design()
        if options.method == "lp":
            return grow_design(problem, sites, options.min_saving / 100, search.effort)
        return anneal_design(problem, sites, Annealing(options.objective, search.seed, search.effort))

    with feedback.stage(tr("Searching for settings"), 0, 0.95):
        design = repaired(rule, searched(rule, find, lambda found: [found], feedback), options.window, 1, feedback)
    used = {device.link for device in design.acting}
    unused = (sites.valve(link, forward=True) for link in sites.links if link not in used)
    watched = [Device(valve.link, valve.node, OBSERVATION, window=options.window) for valve in unused]
    with feedback.stage(tr("Replaying the written design in EPANET"), 0.95, 1):
        return checked(Design((*design.acting, *watched)), rule, feedback)

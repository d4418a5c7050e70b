"""Night settings: the candidates, the method chosen, and the replay of the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from ...common import defaults
from ...common.clock import Window
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice, counted, listing
from ...design.controller import IDLE, SHUT, Fixed, ShutByClock, hourly_to_find
from ...design.device import OBSERVATION, Design, Device
from ...network.cuts import Cut, cuts_between
from ...planning.archive import NOTHING, Archive, Confirmed
from ...planning.load_cases import LoadCases
from ...planning.outcome import Outcome
from ...planning.repair import Repairer, without_idle
from ...planning.replay import final_replay
from ...planning.sites import REGULATES, SHUTS, Layout, Sites, allowed_sites, can_take_valve, night_sites
from ...planning.study import Study
from ..communities import CommunityOptions, find_communities
from ..published.night_annealing import anneal_design
from .growth import NightWorth, grow_design

_SHORT_WINDOW = 8  # hours; demand varies so little within it that two of them make a sample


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


def candidate_sites(study: Study, cuts: Sequence[Cut] | None) -> Sites:
    network, places, feedback = study.network, study.places, study.feedback
    if cuts is None:
        modules, _ = find_communities(network, CommunityOptions(seed=study.search.seed), feedback)
        links = [*(cut.link for cut in cuts_between(network, modules)), *places.entrances()]
        sites = night_sites(network, dict.fromkeys(links), places)
    else:
        usable = can_take_valve(network)
        skipped = [network.links.id[cut.link] for cut in cuts if not usable[cut.link]]
        if skipped:
            feedback.warn(
                tr("No valve can go in a pump, a closed link or one between sources. Skipped: {0}.", listing(skipped))
            )
        sites = night_sites(network, {cut.link: cut.node for cut in cuts}, places)
    if not len(sites.links):
        feedback.warn(tr("No cut, source outlet or existing PRV is among the links and in the area allowed."))
    feedback.detail(counted(len(sites.links), "candidate position"))
    return sites


def night_design(study: Study, sites: Sites, options: NightOptions, *, anywhere: bool) -> Outcome:
    """With `anywhere`, the default method only starts from `sites`."""
    window, feedback = options.window, study.feedback
    controllers = {REGULATES: hourly_to_find(window), SHUTS: ShutByClock((SHUT,) * 24, window)}
    sample_size = 2 if len(window.hours()) <= _SHORT_WINDOW else 3
    archive = Archive(Repairer(LoadCases(study, window), without_idle), controllers, sample_size)
    worth, obstacle = NightWorth(study.network, options.min_saving / 100, sites.links), archive.obstacle

    def search(_failed: Layout | None = None) -> None:
        if options.method == "lp" and anywhere:
            every_link = dict.fromkeys(range(len(study.network.links)))
            grow_design(archive, allowed_sites(study.network, every_link, study.places), worth, sites)
        elif options.method == "lp":
            grow_design(archive, sites, worth)
        else:
            anneal_design(archive, sites, options.objective)

    def best() -> list[Confirmed]:
        """The paper's method has no price for a device."""
        key = worth.of_design if options.method == "lp" else attrgetter("window_saving")
        return [max([NOTHING, *archive.confirmed], key=key)]

    with feedback.stage(tr("Searching for settings"), 0, 0.95):
        if len(sites.links) and not obstacle:
            search()
        design = archive.proven(best, search)[0].design
    used, idle = {device.link for device in design.acting}, Fixed((IDLE,), window)
    unused = (sites.valve(link, forward=True) for link in sites.links if link not in used)
    watched = [Device(valve.link, valve.node, OBSERVATION, controller=idle) for valve in unused]
    with feedback.stage(tr("Replaying the written design in EPANET"), 0.95, 1):
        return Outcome(final_replay(Design((*design.acting, *watched)), study.rule, feedback), window, obstacle)

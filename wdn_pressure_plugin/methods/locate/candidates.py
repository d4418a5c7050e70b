"""The links in which new valves are tried, with a word to the user on those that are left out."""

from __future__ import annotations

from collections.abc import Sequence

from ...common.errors import InputError
from ...common.language import tr
from ...common.text import counted
from ...network.cuts import Cut
from ...network.mains import pump_mains
from ...planning.question.sites import Sites, allowed_sites, warn_of_untouchable_prvs
from ...planning.question.study import Study


def valve_sites(study: Study, isolating: Sequence[Cut], *, avoid_mains: bool = False) -> Sites:
    """Any allowed link but a pump or a closed one.

    Args:
        study: says where devices may go.
        isolating: the isolation valves that may be closed.
        avoid_mains: whether to leave out the mains between pumps and tanks.
    """
    network = study.network
    links = network.links
    feedback = study.feedback
    allowed = allowed_sites(network, dict.fromkeys(range(len(links))), study.places).links
    if study.places.names_no_link:
        raise InputError(tr("No pipe can take a valve: no link is among the candidates."))
    if not len(allowed):  # a zone of a batch, which must not stop the rest
        feedback.warn(
            tr("No pipe can take a valve: the candidate links and the area allow none, or only pumps and closed links.")
        )
    usable = allowed
    if avoid_mains and len(allowed):
        usable = allowed[~pump_mains(network)[allowed]]
        if not len(usable):
            raise InputError(tr("No pipe can take a valve: all that are allowed are mains between pumps and tanks."))
    warn_of_untouchable_prvs(network, feedback)
    feedback.detail(counted(len(usable), "candidate link"))
    return allowed_sites(network, dict.fromkeys(usable.tolist()), study.places, isolating)

"""The screen that picks the fires to solve, against solving them all, on careless designs."""

import numpy as np

from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.studies import Request
from wdn_pressure_plugin.criteria.fire import FIRE
from wdn_pressure_plugin.criteria.fire_screening import StateGroup
from wdn_pressure_plugin.design.controller import ALWAYS_SHUT, Fixed
from wdn_pressure_plugin.design.device import CLOSURE, PRV, Design, Device
from wdn_pressure_plugin.network.topology import fed_nodes

CLOSURES, PRVS = 2, 1


def careless_design(baseline, seed):
    """Closures that cut nobody off, and a PRV that takes up to 5 m off the lowest pressure, in any pipe."""
    rng, network = np.random.default_rng(seed), baseline.network
    links, always_open = network.links, baseline.is_open.all(axis=0)
    fed, devices = fed_nodes(network, always_open), []
    for link in rng.permutation(np.flatnonzero(links.is_pipe & always_open & ~network.controlled)).tolist():
        forward = bool(baseline.flow[:, link].mean() > 0)
        outlet = int(links.end[link] if forward else links.start[link])
        without = always_open & (np.arange(len(links)) != link)
        if len(devices) < CLOSURES and (fed_nodes(network, without) == fed).all():
            devices.append(Device(link, outlet, CLOSURE, controller=ALWAYS_SHUT))
            always_open = without
        elif len(devices) >= CLOSURES and network.nodes.is_junction[outlet]:
            setting = max(float(baseline.pressure[:, outlet].min()) - rng.uniform(0, 5), 1)
            devices.append(Device(link, outlet, PRV, forward, Fixed((setting,))))
        if len(devices) == CLOSURES + PRVS:
            break
    return Design(tuple(devices))


def lost_fires(network, pressure, flow, seeds):
    study = Request(network, pressure, None, {"fire_flow": flow, "model_error": 0, "operation": False}).scheme_study()
    fires = study.rule.incident_criteria[FIRE]
    return [{fire.place for fire in fires.lost(careless_design(study.baseline, seed))} for seed in seeds]


def test_no_lost_fire_is_screened_out(monkeypatch):
    question = api.example_network(600), 20, 20, (1, 2, 4, 8)
    screened = lost_fires(*question)
    monkeypatch.setattr(StateGroup, "at_stake", lambda _self, _hours, _guarded, flow, _design: np.ones(len(flow), bool))
    assert all(screened)
    assert screened == lost_fires(*question)

"""Reading, writing, adjusting and simulating a network."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..common import defaults
from ..common.clock import HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.files import write_whole
from ..common.language import tr
from ..economics.price_list import price_list_to_edit
from ..epanet.library import engine
from ..formats import inp_read, interop, layers_out
from ..formats.inp_read import check_model_file
from ..formats.inp_write import checked_inp
from ..formats.table import Table
from ..hydraulics import calibration, run
from ..hydraulics.checks import require_solvable
from ..hydraulics.run_warnings import warn_of_problems
from ..methods.example_town import example_addresses, example_town
from ..network import patterns
from ..network.model import Network
from ..results.simulation import Simulation
from ..search.options import check_seed
from .arguments_help import documented


def engine_name() -> str:
    """The EPANET version in use, and where it was found."""
    return f"{engine().name} ({engine().path})"


@documented
def read_inp(
    path: str | os.PathLike[str], *, crs: str = "", as_base: bool = False, feedback: Feedback | None = None
) -> Network:
    """Read an EPANET model as it is.

    path: the .inp file.
    as_base: whether it only serves as the `base` of layers. It may then hold nothing but options, patterns and curves.
    """
    check_model_file(path)
    return inp_read.read_inp(path, crs, feedback or Feedback(), as_base=as_base)


@documented
def write_inp(network: Network, path: str | os.PathLike[str]) -> None:
    """Write the model in the units that it came in.

    path: the .inp file, which is replaced whole or not at all.
    """
    write_whole(path, checked_inp(network))


import_inp, export_inp = read_inp, write_inp  # the toolbox's names


@documented
def to_layers(network: Network) -> tuple[Table, Table]:
    """The node and link layers. Each has `to_geodataframe()`."""
    return layers_out.node_table(network), layers_out.link_table(network)


@documented
def from_wntr(model: Any, *, crs: str = "", feedback: Feedback | None = None) -> Network:
    """A network from WNTR.

    model: a `wntr.network.WaterNetworkModel`.
    """
    return interop.from_wntr(model, crs, feedback or Feedback())


@documented
def to_wntr(network: Network) -> Any:
    """A `wntr.network.WaterNetworkModel`."""
    return interop.to_wntr(network)


@documented
def adjust(
    network: Network,
    *,
    daily_pattern: Sequence[float] | None = None,
    duration: float | None = None,
    required_pressure: float | None = None,
    feedback: Feedback | None = None,
) -> Network:
    """A network with other demands or another run. What is left as None stays as it is.

    daily_pattern: 24 multipliers from midnight, for a model whose demands are constant.
    duration: of the run, in hours.
    required_pressure: for full supply, in m. It makes demand pressure-driven, from nothing at 0 m.
    """
    if daily_pattern is not None:
        patterns.check_pattern(daily_pattern)
        if patterns.DemandTable(network).varies:
            (feedback or Feedback()).warn(
                tr("The daily pattern given was not used: the model's demands have their own.")
            )
        else:
            network = patterns.with_daily_pattern(network, daily_pattern)
    for name, value in (("duration", duration), ("required_pressure", required_pressure)):
        if value is not None and not 0 <= value < 1e5:
            raise InputError(tr("'{0}' cannot be {1:g}.", name, value))
    if duration is not None:
        network = patterns.with_duration(network, round(duration * HOUR))
    if required_pressure is not None:
        network = replace(network, setup=network.setup.with_pressure_driven_demand(required_pressure))
    return network


@documented
def example_network(
    size: int = defaults.TOWN_SIZE, *, seed: int = defaults.SEED, feedback: Feedback | None = None
) -> Network:
    """A made-up town, ready for every tool.

    size: the number of junctions.
    """
    return example_town(size, seed, feedback or Feedback())


def example_price_list() -> Table:
    """The placeholders in kroner, as a price list to edit. An item counts as yours once its `price` is changed."""
    return price_list_to_edit()


@documented
def example_customers(network: Network, *, seed: int = defaults.SEED) -> Table:
    """Made-up addresses along the pipes: homes, a tower, a house on a hilltop, a hospital and a dialysis patient."""
    check_seed(seed)
    return example_addresses(network, seed)


@documented
def simulate(network: Network, *, feedback: Feedback | None = None) -> Simulation:
    """Run the model as it is."""
    feedback = feedback or Feedback()
    require_solvable(network)
    with feedback.stage(tr("Simulating"), 0, 1):
        result = run.simulate(network, feedback)
    warn_of_problems(result, feedback)
    return Simulation(feedback, result)


@documented
def assign_leakage(
    network: Network,
    share: float = defaults.LEAKAGE_SHARE,
    *,
    volume: float | None = None,
    coefficient: float | None = None,
    exponent: float | None = None,
    law: str = defaults.LEAKAGE_LAWS[0],
    each_zone: bool = False,
    zone_shares: Mapping[str, float] | None = None,
    zone_volumes: Mapping[str, float] | None = None,
    replace_existing: bool = False,
    from_demand: bool = False,
    feedback: Feedback | None = None,
) -> Network:
    """Add emitters, to meet a target or by a coefficient. Zones are named in the nodes' `zone`, or else by their tags.

    share: the target, in % of the outflow.
    volume: the target instead, in m3 a day.
    coefficient: in place of a target, the L/s at 1 m, per km of pipe or per junction.
    exponent: the power of the pressure by which leakage grows.
    law: 'pipe', by length, or 'junction', alike at each.
    each_zone: whether every zone meets `share` by itself.
    zone_shares, zone_volumes: targets by the zone's name, in % and in m3 a day.
    replace_existing: whether to drop the model's own leakage, which otherwise counts towards the target.
    from_demand: whether the demands already hold the losses. They then fall by what leaks, so that each pressure
        zone's daily inflow stays.
    """
    feedback = feedback or Feedback()
    require_solvable(network)
    leakage_law = calibration.LeakageLaw(law, exponent, replace_existing)
    if coefficient is not None:
        if volume is not None or each_zone or zone_shares or zone_volumes:
            raise InputError(
                tr("Give a leakage coefficient, or a volume or zone targets to calibrate to, but not both.")
            )
        if from_demand:
            raise InputError(tr("Only a share or a volume can be taken out of the demands, and not a coefficient."))
        return calibration.with_coefficient(network, leakage_law, coefficient, feedback)
    target = calibration.LeakageTarget(share, volume, zone_shares or {}, zone_volumes or {}, each_zone)
    with feedback.stage(tr("Calibrating the leakage"), 0, 1):
        assign = calibration.taken_from_demand if from_demand else calibration.calibrated
        return assign(network, leakage_law, target, feedback)

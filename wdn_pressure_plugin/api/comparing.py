"""Comparing designs, whoever made them."""

from __future__ import annotations

import math
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..common import defaults
from ..common.display import with_unit
from ..common.errors import InputError
from ..common.feedback import Feedback, Muted
from ..common.language import tr
from ..common.run_files import is_run_folder, network_key
from ..common.units import CUBIC_METRE, PSI, US_GALLON
from ..design.device_fields import DESIGN_FIRE_FLOW, DESIGN_PRESSURE
from ..economics.appraisal import Economics
from ..economics.cost_model import KRONER
from ..economics.stored_prices import stored_price_list
from ..formats.features import Feature, naming
from ..formats.run_folder import RunFolder
from ..formats.table import Field
from ..methods.options import COMPARISON_OPTIONS
from ..network.addresses import joined_to_pipes
from ..network.model import Network
from ..report.brief import Brief, Money
from ..report.comparison import in_groups
from ..results.comparison import Comparison
from ..results.design import DesignResult
from .arguments import features
from .arguments_help import takes
from .designs import verify_design
from .networks import read_inp

_ROUNDING = 1e-6  # of a figure that went through US units
_SAME_SAVING = 0.01  # share of a folder's own saving, within which its own value stands


class _Entry(NamedTuple):
    name: str
    devices: Sequence[Feature]
    network: Network | None  # its own, if it is a folder
    folder: RunFolder | None


@takes(COMPARISON_OPTIONS)
def compare_designs(
    network: Network | None,
    designs: Iterable[Any] | Mapping[str, Any],
    service_pressure: float | None = None,
    *,
    fire_flow: float | None = None,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> Comparison:
    """Replay several designs by the same rule, and set them side by side.

    network: on which they are judged. A folder of another network is judged on its own. With None, so is every folder,
        and the other designs on the first folder's.
    designs: folders of design runs, results, or devices as `verify_design` takes them. A dict gives them names. A
        folder keeps its own prices. Its limits for customers and its model error hold for every design of its network.
    customers: the addresses, as for `verify_design`. By default, all that the folders of that network were given.
    service_pressure: in m. By default, the highest that any of that network was designed for.
    fire_flow: in L/s. By default, the highest that any of that network was designed for.
    """
    feedback = feedback or Feedback()
    customers = keywords.pop("customers")
    valves = keywords.pop("valves")
    entries = _entries(designs, network, feedback)
    network = network or next((entry.network for entry in entries if entry.network), None)
    if network is None:
        raise InputError(tr("Give an EPANET model (.inp), or node and link layers, or both."))
    key = network_key(network.nodes.id)
    keys = [network_key(entry.network.nodes.id) if entry.network else key for entry in entries]
    briefs = []
    facts: dict[str, object] = {}
    for number, (entry, own_key) in enumerate(zip(entries, keys)):
        alike = [other for other, other_key in zip(entries, keys) if other_key == own_key]
        pressure = service_pressure if service_pressure is not None else _highest(alike, DESIGN_PRESSURE)
        pressure = defaults.SERVICE_PRESSURE if pressure is None else pressure
        fire = fire_flow if fire_flow is not None else _remembered_fire(alike)
        is_given = own_key == key
        own_network = network if is_given or entry.network is None else entry.network
        folders = [other.folder for other in alike if other.folder]
        addresses = customers if is_given and customers is not None else _addresses(folders, own_network)
        with feedback.stage(entry.name, number / len(entries), (number + 1) / len(entries)):
            try:
                result = verify_design(
                    own_network,
                    entry.devices,
                    pressure,
                    fire_flow=fire,
                    customers=addresses,
                    **_strictest_limits(folders),
                    valves=valves if is_given else None,
                    **keywords,
                    feedback=_Named(feedback, entry.name),
                )
            except InputError as error:
                raise InputError(f"{entry.name}: {error}") from None
            brief = result.brief(entry.name)
        briefs.append(replace(brief, money=_own_money(entry.folder, brief)) if entry.folder else brief)
        fire_text = with_unit(fire, "L/s") if fire else tr("no fire flow")
        if isinstance(fire, defaults.Unasked):
            fire_text = tr("{0}, which was taken from the designs and may be a placeholder", fire_text)
        facts[entry.name] = tr("Judged with a service pressure of {0}, and {1}", with_unit(pressure, "m"), fire_text)
    return Comparison(feedback, in_groups(briefs), facts)


class _Named(Muted):
    """Passes each warning on with the name of its design, unless an earlier design has had the same."""

    def __init__(self, parent: Feedback, name: str) -> None:
        super().__init__(parent)
        self._name = name

    def show_warning(self, text: str) -> None:
        if not any(known.endswith(text) for known in self._feedback.warnings):
            self._feedback.warn(f"{self._name}: {text}")


def _entries(designs: Iterable[Any] | Mapping[str, Any], network: Network | None, feedback: Feedback) -> list[_Entry]:
    named = designs.items() if isinstance(designs, Mapping) else [("", design) for design in designs]
    entries: list[_Entry] = []
    for number, (name, design) in enumerate(named, 1):
        is_path = isinstance(design, (str, os.PathLike))
        if is_path and is_run_folder(design):
            folder = RunFolder.at(design)
            entry = _Entry(name or folder.path.resolve().name, folder.devices(), read_inp(folder.baseline), folder)
        else:
            devices = design.devices if isinstance(design, DesignResult) else design
            own_name = name or (Path(design).stem if is_path else tr("Design {0}", number))
            entry = _Entry(own_name, features(devices, network.crs if network else "", feedback), None, None)
        is_taken = any(other.name == entry.name for other in entries)
        entries.append(entry._replace(name=f"{entry.name} ({number})") if is_taken else entry)
    if not entries:
        raise InputError(tr("DESIGNS is empty. Give folders of design runs, or devices layers."))
    return entries


def _highest(entries: Sequence[_Entry], field: Field) -> float | None:
    values = []
    for entry in entries:
        for device in entry.devices:
            with naming(device, entry.name):
                values.append(device.value(field))
    return max((value for value in values if value is not None), default=None)


def _remembered_fire(entries: Sequence[_Entry]) -> float | None:
    """A device does not say whether its fire flow was typed, so that flow must not pass for the user's."""
    highest = _highest(entries, DESIGN_FIRE_FLOW)
    return defaults.Unasked(highest) if highest else highest


def _addresses(folders: Sequence[RunFolder], network: Network) -> list[Feature] | None:
    """Those of all the folders, each once. A folder holds each one's top tap, and not its ground."""
    by_place: dict[tuple[object, ...], Feature] = {}
    for folder in folders:
        usual = _parameter(folder, "SERVICE_PRESSURE", PSI) or 0
        copies = Counter[tuple[object, ...]]()  # flats may share all that is known of them
        for row in folder.addresses():
            is_usual = math.isclose(row.values["required"], usual, rel_tol=_ROUNDING)
            own = {**row.values, "required": None if is_usual else row.values["required"]}
            place = (*row.points, own["name"], own["height"], own["required"])
            copies[place] += 1
            by_place.setdefault((*place, copies[place]), replace(row, values=own))
    rows = list(by_place.values())
    if not rows:
        return None
    pipes = np.array([network.links.index.get(row.values["link"], -1) for row in rows])
    levels = joined_to_pipes(network, np.array([row.points[0] for row in rows]), pipes).ground
    addresses = []
    for row, pipe, level in zip(rows, pipes, levels):
        height = row.values["height"]
        ground = float(np.fmin(level, height))
        values = {
            "name": row.values["name"],
            "link": row.values["link"] if pipe >= 0 else None,
            "elevation (m)": ground,
            "tap_height (m)": height - ground,
            "service_p (m)": row.values["required"],
            "sensitive": row.values["sensitive"],
        }
        addresses.append(replace(row, values=values))
    return addresses


def _strictest_limits(folders: Sequence[RunFolder]) -> dict[str, Any]:
    """As keyword arguments of `verify_design`."""
    errors = [folder.parameters.get("MODEL_ERROR") or 0 for folder in folders]
    limits = {"model_error": max(errors)} if folders else {}
    for name, strictest in (("MARGIN", max), ("MAX_DROP", min), ("MAX_PRESSURE", min)):
        if given := [value for folder in folders if (value := _parameter(folder, name, PSI)) is not None]:
            limits[name.lower()] = strictest(given)
    return limits


def _parameter(folder: RunFolder, name: str, us_unit: float) -> float | None:
    """In our unit. `us_unit` is the size of the one in which a run in US units has it."""
    parameters = folder.parameters
    value = parameters.get(name)
    return value * us_unit if value and parameters.get("INPUT_UNITS") else value


def _own_money(folder: RunFolder, brief: Brief) -> Money:
    """At its run's prices. If it saves otherwise on this network, its value follows."""
    stored = folder.result
    parameters = folder.parameters
    given = {name: parameters[name.upper()] for name in Economics.declared if name.upper() in parameters}
    if "water_cost" in given:
        given["water_cost"] = _parameter(folder, "WATER_COST", CUBIC_METRE / (1000 * US_GALLON))
    economics = Economics(**given)
    cost, npv = (math.nan if stored[name] is None else stored[name] for name in ("cost", "npv"))
    is_water_priced = not math.isclose(economics.water_cost, defaults.WATER_COST, rel_tol=_ROUNDING)
    are_works_priced = bool(parameters.get("PRICE_LIST") or stored_price_list(parameters))
    is_settled = is_water_priced and (are_works_priced or not cost)
    basis = tr("its own run's") if is_settled else tr("its own run's, with placeholders")
    # Earlier releases stored the currency that was given, even for placeholders in kroner.
    water_currency = stored["currency"] if is_water_priced else KRONER
    works_currency = stored["currency"] if are_works_priced else KRONER if cost else water_currency
    if works_currency != water_currency or math.isnan(npv):
        return Money(cost, math.nan, None, works_currency, basis)
    money = Money(cost, npv, stored.get("payback"), works_currency, basis)
    if math.isclose(brief.saved, stored["saved"], rel_tol=_SAME_SAVING):
        return money
    worth = economics.appraise(brief.saved, money.cost)
    return replace(money, npv=worth.npv, payback=worth.payback)

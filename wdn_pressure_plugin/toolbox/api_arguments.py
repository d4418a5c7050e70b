"""A run's parameters as the network and the keyword arguments that the `api` takes."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import api
from ..common import defaults
from ..common.errors import InputError
from ..common.language import tr
from ..common.options import Kind, Option, OptionSet
from ..common.text import counted, listing
from ..economics.price_list import PriceList, read_price_list
from ..economics.stored_prices import changed_prices, no_longer_taken, stored_price_list
from ..formats.features import Feature, naming
from ..formats.fields import FROM_NODE, ID, TO_NODE
from ..formats.table import Field
from . import pipe_fields, sources, terrain
from .compat import plain, plain_cells
from .inputs import InputLayer
from .loading import STORED_RUN
from .parameters import ADDRESS_FIELDS
from .values import Values


class ApiArguments(Values):
    def node_numbers(self, name: str) -> dict[str, float] | None:
        """By node id: the values of the field that the parameter names."""
        field = Field(self.text(name).lower(), float, "")
        if not field.name:
            return None
        nodes = self.features("NODES", "") or []
        result = {}
        if not nodes or field.name not in nodes[0].values:
            raise InputError(tr("{0} needs a node layer with the field {1}.", name, self.text(name)))
        for node in nodes:
            with naming(node, tr("Node")):
                if node.value(field) is not None:
                    result[node.value(ID)] = node.value(field)
        return result

    def unchecked_network(self, zone_field: str = "") -> tuple[Any, dict[str, Any]]:
        """The file's network, or else the two layers, and the keyword arguments that go with either."""
        path = self._get(self._tool.parameterAsFile, "INP")
        crs = self.crs("NODES")
        options = {"crs": crs, "ruler": terrain.ruler(crs, self._context), "feedback": self.feedback}
        with self.feedback.stage(tr("Reading the network"), 0, 0.04):
            nodes = self.features("NODES", crs)
            links = self.features("LINKS", crs)
            if nodes is not None and links is not None:
                self._check_selection(nodes, links)
                self._warn_of_another_model(path)
                return (_with_zones(nodes, zone_field), links), {**options, "base": self._base(crs)}
            if nodes is not None or links is not None:
                raise InputError(tr("Give both the node layer and the link layer, or neither."))
            if not path:
                raise InputError(tr("Give an EPANET model (.inp), or node and link layers, or both."))
            return api.read_inp(path, crs=crs, feedback=self.feedback), options

    def _warn_of_another_model(self, path: str) -> None:
        """Where both were given on purpose, the layers win: a calibration in the file would be lost."""
        own = self._inputs.layers["NODES"].model
        if path and own and Path(own).resolve() != Path(path).resolve():
            text = tr(
                "The network is that of the LAYERS, which were made with {0}. To use the network of {1}, clear them.",
                Path(own).name,
                Path(path).name,
            )
            self.feedback.warn(text, is_first=True)

    def _check_selection(self, nodes: list[Feature], links: list[Feature]) -> None:
        if not any(self._inputs.layers[name].is_selection for name in ("NODES", "LINKS")):
            return
        remedy = tr(
            "Untick 'Selected features only' for the nodes and the links. To design for a part of the network, give it "
            "as 'Area where devices may go' or 'Links where devices may go': the hydraulics need all of it."
        )
        ends = {link.value(field) for link in links for field in (FROM_NODE, TO_NODE)}
        loose = ends ^ {node.value(ID) for node in nodes}
        if loose and None not in ends:
            cause = tr(
                "The selection parts {0} from their links ({1}).",
                counted(len(loose), "node"),
                listing(sorted(map(str, loose))),
            )
            raise InputError(f"{cause} {remedy}")
        self.feedback.warn(f"{tr('Only the selected features were read.')} {remedy}")

    def _base(self, crs: str) -> api.Network | None:
        path = self._get(self._tool.parameterAsFile, "INP")
        return api.read_inp(path, crs=crs, as_base=True, feedback=self.feedback) if path else None

    def adjustments(self) -> dict[str, Any]:
        numbers = {name.lower(): self.optional_number(name) for name in ("DURATION", "REQUIRED_PRESSURE")}
        return {"daily_pattern": self.daily_pattern(), **numbers}

    @property
    def has_network(self) -> bool:
        return bool(self.path("INP") or self.layer("NODES") or self.layer("LINKS"))

    def network(self, zone_field: str = "", *, topology_only: bool = False) -> api.Network:
        """From the file, the layers or both."""
        changes = self.adjustments()
        (network, options) = self.unchecked_network(zone_field)
        if isinstance(network, tuple):
            pattern = changes.pop("daily_pattern")
            network = api.from_layers(*network, daily_pattern=pattern, topology_only=topology_only, **options)
        return api.adjust(network, **changes, feedback=self.feedback)

    def raw_layers(self) -> dict[str, Any]:
        """What `api.build_network` builds from."""
        crs = self.crs("PIPES")
        scope = self._inputs.scope
        pipes = self.layer("PIPES")
        raster = self._inputs.rasters.get("DEM")
        with self.feedback.stage(tr("Reading the layers"), 0, 0.05):
            return {
                **{kind: self.features(kind.upper(), crs) for kind in defaults.LAYER_KINDS},
                "crs": crs,
                "ruler": terrain.ruler(crs, self._context),
                "dem": None if raster is None else terrain.sampler(raster, crs, self._context, self.feedback),
                "base": self._base(crs),
                "side_tables": sources.side_tables(pipes.file if pipes else None, self._context, self.feedback),
                "variables": {
                    name: plain(scope.variable(name))
                    for name in scope.variableNames()
                    if name.startswith(("gusnet_", "wntrqgis_"))
                },
            }

    def links_matching(self, name: str, network: api.Network) -> list[str] | None:
        """The ids that an expression parameter selects. None if it is empty."""
        if not self.text(name):
            return None
        links = self.layer("LINKS")
        return sources.matching_links(name, self.text(name), links and links.source, network, self._inputs.scope)

    def options(self, network: api.Network | None = None) -> dict[str, Any]:
        """The keywords for all the options that the tool has declared, and its feedback."""
        crs = network.crs if network else ""
        own_readers = {
            "customers": lambda: self._addresses(crs),
            "fire_sites": lambda: self._fire_sites(crs),
            "price_list": self._price_list,
            "connections": lambda: self.node_numbers("CONNECTIONS_FIELD") or self.number("CONNECTIONS"),
        }

        def read(options: OptionSet) -> dict[str, Any]:
            keywords: dict[str, Any] = {}
            for name, option in options.items():
                if option.group:
                    keywords[name] = option.group(**read(option.group.declared))
                else:
                    keywords[name] = own_readers[name]() if name in own_readers else self._value(option, network)
            return keywords

        return {**read(self._tool.option_set), "feedback": self.feedback}

    def _value(self, option: Option, network: api.Network | None) -> Any:
        name = option.parameter
        if option.choices:
            return (self.choices if option.kind is Kind.CHOICES else self.choice)(name, list(option.choices))
        if option.kind is Kind.NUMBER:
            return self._number_of(option)
        if option.kind is Kind.FLAG:
            return self.flag(name)
        if option.kind is Kind.TEXT:
            return self.text(name)
        if network is None or option.kind is Kind.TABLE:
            return self.features(name, "")
        if option.kind is Kind.LINK_IDS:
            return self.links_matching(name, network)
        if option.kind is Kind.AREA:
            layer = self.layer(name)
            return layer and self._area(layer, network.crs)
        return self.features(name, network.crs)

    def _number_of(self, option: Option) -> float | None:
        name = option.parameter
        if isinstance(option.default, defaults.Unasked) and not self.is_given(name):
            return option.default
        is_whole = isinstance(option.limits[0], int)
        value = self.optional_integer(name) if is_whole else self.optional_number(name)
        return None if option.zero_is_empty and value == 0 else value

    def _area(self, layer: InputLayer, crs: str) -> Any:
        if layer.source is None:
            raise InputError(tr("The area layer {0} has no polygons.", layer.name))
        return sources.united(layer, crs, self._context)

    def _price_list(self) -> PriceList | None:
        rows = self.features("PRICE_LIST", "")
        stored = stored_price_list(self._values.get(STORED_RUN) or {})
        if rows is None:
            return stored or None
        return {**read_price_list(rows, self.feedback), **stored}

    def refuse_removed_parameters(self) -> None:
        """Processing ignores a name that it does not know, which would give a result at other prices or limits."""
        values = {name: plain_cells(value) for name, value in self._values.items()}
        for name in changed_prices(values):
            raise no_longer_taken(name)
        if any(cell not in (None, "") for cell in list(values.get("MORE_SETTINGS") or ())[::2]):
            raise InputError(tr("MORE_SETTINGS is no longer a parameter. Give each setting by its own name."))

    def _addresses(self, crs: str) -> list[Feature] | None:
        """With the fields that the user has picked."""
        chosen = {column: self.text(name) for name, (column, _) in ADDRESS_FIELDS.items() if self.text(name)}
        rows = self.features("CUSTOMERS", crs)
        return [replace(row, chosen=chosen) for row in rows] if rows and chosen else rows

    def measurements(self) -> dict[str, Any]:
        """The keyword arguments that both functions of measurements take."""
        return {
            "flows": self.time_series("FLOWS"),
            "pressures": self.time_series("PRESSURES"),
            "zone_facts": self.features("ZONE_FACTS", ""),
            "night_start": self.number("NIGHT_START"),
            "night_end": self.number("NIGHT_END"),
            "date_order": self.choice("DATE_ORDER", defaults.DATE_ORDERS),
            "flow_unit": self.choice("FLOW_UNIT", defaults.METER_UNITS) or ("gpm" if self.is_in_us_units else ""),
            "pressure_unit": self.choice("PRESSURE_UNIT", defaults.LOGGER_UNITS)
            or ("psi" if self.is_in_us_units else ""),
        }

    def pipe_groups(self) -> dict[str, Any]:
        links = self.features("LINKS", "") or []
        return {
            "group_field": pipe_fields.groups(links, self.text("GROUP_FIELD")),
            "materials": pipe_fields.materials(links),
        }

    def _fire_sites(self, crs: str) -> list[Any] | None:
        flows = self.node_numbers("FIRE_FLOW_FIELD")
        pressures = self.node_numbers("FIRE_PRESSURE_FIELD")
        if pressures is not None and flows is None:
            raise InputError(tr("A field of fire pressures needs a field of fire flows too."))
        sites = self.features("FIRE_SITES", crs)
        if flows is None:
            return sites
        at_nodes = (
            {"node": node, "fire_flow": flow, "fire_p": (pressures or {}).get(node)} for node, flow in flows.items()
        )
        return [*(sites or []), *at_nodes]


def _with_zones(nodes: list[Feature], field: str) -> list[Feature]:
    if not field:
        return nodes
    if nodes and field.lower() not in nodes[0].values:
        raise InputError(tr("The node layer has no field {0}.", field))
    return [replace(node, values={**node.values, "zone": node.values[field.lower()]}) for node in nodes]

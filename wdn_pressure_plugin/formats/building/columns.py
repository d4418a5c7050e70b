"""Which field of a user's layer holds what."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ..features import BadValueError, Feature, as_text, is_empty
from ..headings import DIAMETER, FLOW, LENGTH, PRESSURE
from ..matching import Column, Match, check_unit, chosen_match, matches
from ..table import Field
from ..user_tables import note_left, note_taken

# Names in order of preference, in lower case, with no accents, and with letters and digits only.
_ID = "id name dcid label assetid facilityid code codigo"
_ELEVATION = "elevation elevdem elev altitude groundlevel cota hoehe z height"
_DIAMETER = "diameter diameterinternal internaldiameter diam dia diameternominal dn diametro diametre durchmesser"
_DEMAND = "demand basedemand basedem demand1 demanda consumption"
_DEMAND_PATTERN = "pattern demandpattern idpattdem dempattid pattern1 idpattern iddempatt"
_LABELS = {"zone": "zone dma pressurezone", "tag": "tag", "note": "note description descrip desc"}
_NODE = {
    "id": f"{_ID} nodeid junctionid reservid tankid",
    "type": "type",
    "elevation": _ELEVATION,
    "raised_by": "deltaz",
    **_LABELS,
}
_LINK = {
    "id": f"{_ID} linkid pipeid pumpid valveid isovalveid",
    "from_node": "fromnode startnodename startnode nodefrom node1 fknodea fromid fromjunction upnode usnode",
    "to_node": "tonode endnodename endnode nodeto node2 fknodeb toid tojunction downnode dsnode",
    "type": "valvetype type mode epatype nodetype assettype assetgroup subtype function tipo typ fonction funktion",
    "status": (
        "valvestatus status initialstatus inistatus state normalstatus presentstatus normalposition lifecyclestatus "
        "estado situacao etat statut zustand stellung"
    ),
    "closed": "closed isclosed pipeclosed",
    "open": "normallyopen curropen isopen",
    "minor_loss": "minorloss losscoeff",
    **_LABELS,
}
_ON_PIPE = {"pipe": "link fkpipe"}
ROLES: dict[str, dict[str, str]] = {
    "pipes": {
        **_LINK,
        "length": "length len pipelength longitud longueur laenge",
        "diameter": f"{_DIAMETER} pipesize size",
        "roughness": "roughness roughcoeff rough hwc cfactor rugosidad",
        "material": "material pipemat mat materiau",
        "check_valve": "checkvalve cv",
    },
    "junctions": {
        **_NODE,
        "demand": _DEMAND,
        "pattern": _DEMAND_PATTERN,
        "category": "category demandcategory",
        "emitter": "emitter emittercoefficient emittcoef emitcoeff",
        "service_p": "servicep",
    },
    "reservoirs": {
        **_NODE,
        "head": "head basehead totalhead waterlevel hgl",
        "pressure": "presshead",
        "pattern": "pattern headpattern headpatternname idheadpatt headpattid hedpattid",
    },
    "tanks": {
        **_NODE,
        "init_level": "initlevel initiallevel inilevel",
        "min_level": "minlevel minimumlevel",
        "max_level": "maxlevel maximumlevel",
        "diameter": f"tankdiameter {_DIAMETER}",
        "min_volume": "minvolume minvol minimumvolume",
        "overflow": "overflow",
        "curve": "curve volcurve volcurvename volumecurve idvolcurve volcurveid",
    },
    "pumps": {
        **_LINK,
        **_ON_PIPE,
        "pump_type": "pumptype param",
        "curve": "curve pumpcurve pumpcurvename idhfcurve pumpcurvid head",
        "power": "power",
        "speed": "speed basespeed setting",
        "pattern": "pattern speedpattern speedpatternname speedpatt idspeedpat speedpatid",
        "properties": "properties",
    },
    "valves": {
        **_LINK,
        **_ON_PIPE,
        "diameter": _DIAMETER,
        "setting": "setting initialsetting",
        "pressure_setting": "pressuresetting",
        "outlet_pressure": "outletpressure pressureexit setpoint consigna pressure",
        "flow_setting": "flowsetting",
        "throttle_setting": "throttlesetting",
        "curve": "curve headlosscurve idheadloss headlossid",
    },
    "customers": {
        "demand": f"{_DEMAND} flow",
        "pattern": _DEMAND_PATTERN,
        "elevation": "elevation elev groundlevel groundheight altitude cota",
        "service_p": "servicep requiredpressure servicepressure",
    },
}
_UNITS = {
    **dict.fromkeys(("length", "elevation", "head", "init_level", "min_level", "max_level"), LENGTH),
    **dict.fromkeys(("pressure_setting", "outlet_pressure", "service_p"), PRESSURE),
    **dict.fromkeys(("demand", "flow_setting"), FLOW),
    "diameter": DIAMETER,
    "setting": {**PRESSURE, **FLOW},
}
_TANK_DIAMETER = {**LENGTH, "mm": 0.001}
# A field with such a name is warned of if the layer has none for the role.
_HINTS = {
    "diameter": "diam",
    "roughness": "rough",
    "elevation": "elev",
    "demand": "demand consum",
    "status": "status closed",
    "setting": "setting",
}
_SPREAD = ("type", "status")  # roles that are read from every field that fits
VAGUE = ("pipesize", "size")  # may be a class rather than a diameter


class Columns:
    """`kind` is a key of ROLES."""

    def __init__(self, kind: str, features: Sequence[Feature], chosen: Mapping[str, str]) -> None:
        self.kind = kind
        self.features = features
        self.names: dict[str, str] = {}
        self.stated_units: dict[str, float] = {}  # the factor that the field's own name gives
        self.chosen = {key.partition(".")[2]: name for key, name in chosen.items() if key.startswith(f"{kind}.")}
        self._usable: dict[str, list[Match]] = {}
        self._lacking: list[Column] = []
        for role in ROLES[kind] if features else ():
            self._find(role, list(features[0].values))

    def _find(self, role: str, present: Sequence[str]) -> None:
        first, _, aliases = ROLES[self.kind][role].partition(" ")
        units = _TANK_DIAMETER if (self.kind, role) == ("tanks", "diameter") else _UNITS.get(role, {})
        column = Column(first, aliases, units, _HINTS.get(role, ""))
        if role in self.chosen:
            name = self.chosen[role]
            found = [chosen_match(column, name, present, self.kind.upper())] if name else []
        else:
            found = [match for match in matches(column, present) if self._is_usable(role, match.heading)]
        if not found:
            self._lacking += [] if role in self.chosen else [column]
            return
        check_unit(column, found[0], self.kind.upper())
        self.names[role] = found[0].heading
        self._usable[role] = found
        if found[0].factor is not None:
            self.stated_units[role] = found[0].factor

    def _is_usable(self, role: str, name: str) -> bool:
        values = [as_text(raw) for feature in self.features if not is_empty(raw := feature.values[name])]
        return bool(values) and (role != "id" or 2 * len(set(values)) > len(values))

    def log(self, feedback: Feedback) -> None:
        title = self.kind.upper()
        note_taken({role: found[0] for role, found in self._usable.items()}, title, feedback)
        used = {
            match.heading for role, found in self._usable.items() for match in found[: None if role in _SPREAD else 1]
        }
        left = [name for name in (self.features[0].values if self.features else ()) if name not in used]
        left = [name for name in left if self._is_usable("", name)]
        note_left(self.features, left, title, feedback)
        unused = [f"'{name}'" for name in left if any(column.is_suggested_by(name) for column in self._lacking)]
        if unused:
            feedback.warn(
                tr(
                    "These fields of {0} were not used: {1}. If one matters, name it under 'Other fields'.",
                    title,
                    listing(unused),
                )
            )

    def words(self, feature: Feature, role: str) -> dict[str, str]:
        """By field. An asset register spreads a type or a state over several."""
        texts = {each.heading: feature.value(Field(each.heading, str, "")) for each in self._usable.get(role, ())}
        return {name: text for name, text in texts.items() if text not in (None, "NULL")}

    def value(self, feature: Feature, role: str, kind: type = float) -> Any:
        value = feature.value(Field(self.names[role], kind, "")) if role in self.names else None
        return None if value == "NULL" else value

    def numbers(self, role: str, features: Sequence[Feature] = ()) -> list[float]:
        """Those that can be read, and are above zero."""
        found = []
        for feature in (features or self.features) if role in self.names else ():
            try:
                found.append(self.value(feature, role) or 0.0)
            except BadValueError:  # reported when the feature is read
                continue
        return [number for number in found if number > 0]


def check_mapping(chosen: Mapping[str, str]) -> None:
    for key in chosen:
        kind, _, role = key.partition(".")
        if role not in ROLES.get(kind, {}):
            known = (
                [f"{kind}.{each}" for each in ROLES[kind]] if kind in ROLES else [f"{each}.id" for each in ROLES][:-1]
            )
            raise InputError(tr("No field can be mapped to '{0}'. Use a name such as {1}.", key, ", ".join(known)))

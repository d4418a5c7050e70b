"""Which field of a user's layer holds what."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ..features import BadValueError, Feature, as_text, is_empty
from ..headings import simplified
from ..table import Field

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
    "type": "valvetype type",
    "status": "valvestatus status initialstatus inistatus state",
    "closed": "closed isclosed",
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
        "flow_setting": "flowsetting",
        "throttle_setting": "throttlesetting",
        "curve": "curve headlosscurve idheadloss headlossid",
    },
    "customers": {"demand": f"{_DEMAND} flow", "pattern": _DEMAND_PATTERN},
}
UNIT_SUFFIXES = {
    "diameter": {"mm": "mm", "m": "m", "cm": "cm", "in": "in", "inch": "in"},
    "length": {"m": "m", "ft": "ft", "km": "km"},
    "elevation": {"m": "m", "ft": "ft"},
    "head": {"m": "m", "ft": "ft"},
    "demand": {"lps": "L/s", "ls": "L/s", "m3h": "m3/h", "cmh": "m3/h", "m3d": "m3/day", "gpm": "gpm"},
}
VAGUE = ("pipesize", "size")  # may be a class rather than a diameter


class Columns:
    """`kind` is a key of ROLES."""

    def __init__(self, kind: str, features: Sequence[Feature], chosen: Mapping[str, str]) -> None:
        self.kind, self.features = kind, features
        self.names: dict[str, str] = {}
        self.stated_units: dict[str, str] = {}  # by the field's own name
        self.chosen = {key.partition(".")[2]: name for key, name in chosen.items() if key.startswith(f"{kind}.")}
        present = list(features[0].values) if features else []
        for role, aliases in ROLES[kind].items():
            name = self.chosen.get(role, "").lower()
            if name and features and name not in present:
                raise InputError(tr("The layer {0} has no field {1}.", kind.upper(), self.chosen[role]))
            for found, unit in [] if role in self.chosen else _matches(role, aliases.split(), present):
                if self._is_usable(role, found):
                    name = found
                    self.stated_units.update({role: unit} if unit else {})
                    break
            self.names.update({role: name} if name and features else {})

    def _is_usable(self, role: str, name: str) -> bool:
        values = [as_text(raw) for feature in self.features if not is_empty(raw := feature.values[name])]
        return bool(values) and (role != "id" or 2 * len(set(values)) > len(values))

    def log(self, feedback: Feedback) -> None:
        guessed = [f"{role} = '{name}'" for role, name in self.names.items() if role not in self.chosen]
        if guessed:
            feedback.detail(tr("Fields of {0}: {1}", self.kind.upper(), ", ".join(guessed)))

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


def _matches(role: str, aliases: Sequence[str], present: Sequence[str]) -> list[tuple[str, str]]:
    """Fields, best first, each with the unit in its name. A shapefile cuts names to ten characters."""
    found = []
    for alias in aliases:
        for name in present:
            simple = simplified(name)
            if simple == alias or (len(name) == 10 and len(simple) > 6 and alias.startswith(simple)):
                found.append((name, ""))
            elif simple.startswith(alias) and simple[len(alias) :] in UNIT_SUFFIXES.get(role, {}):
                found.append((name, UNIT_SUFFIXES[role][simple[len(alias) :]]))
    return found


def check_mapping(chosen: Mapping[str, str]) -> None:
    for key in chosen:
        kind, _, role = key.partition(".")
        if role not in ROLES.get(kind, {}):
            known = (
                [f"{kind}.{each}" for each in ROLES[kind]] if kind in ROLES else [f"{each}.id" for each in ROLES][:-1]
            )
            raise InputError(tr("No field can be mapped to '{0}'. Use a name such as {1}.", key, ", ".join(known)))

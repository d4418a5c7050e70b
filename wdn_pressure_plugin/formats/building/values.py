"""The values of a user's feature, as those of a node or link."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from ...common.clock import HOUR
from ...common.language import tr
from ...network import problems as p
from ...network.inp_syntax import epanet_id
from ...network.model import (
    ACTIVE,
    CHECK_VALVE,
    CLOSED,
    JUNCTION,
    OPEN,
    PIPE,
    PUMP,
    RESERVOIR,
    TANK,
    VALVE_KINDS,
    Demand,
    Row,
)
from ...network.problems import ERROR, WARNING, Finding
from .. import fields as f
from ..features import BadValueError, Feature, parse_list
from ..layer_setup import LayerFacts
from ..layers_in import more_demands
from ..table import Field
from .columns import Columns
from .producers import GUSNET, OWN, Producer
from .scales import Scales
from .vocabulary import OFF_THE_MAIN, OUT_OF_USE, Vocabulary

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_LOWEST_USUAL_SETTING = 10.0  # m. A lower one may be in bar.
_OWN_UNIT = (
    "init_level",
    "min_level",
    "max_level",
    "service_p",
    "setting",
    "pressure_setting",
    "outlet_pressure",
    "flow_setting",
)


class Values:
    """Reads one feature at a time. What is wrong with it is left in `findings`, and the value is left out."""

    def __init__(self, producer: Producer, scales: Scales, vocabulary: Vocabulary, *, has_file: bool) -> None:
        self.vocabulary = vocabulary
        self.producer = producer
        self.scales = scales
        self.has_file = has_file
        self.facts = LayerFacts()
        self.findings: list[Finding] = []
        self._inline: dict[tuple[float, ...], str] = {}

    def read(self, columns: Columns, feature: Feature, kind: str, name: str) -> Row:
        self._columns = columns
        self._feature = feature
        self._name = name
        self.findings = []
        readers = {
            JUNCTION: self._junction,
            RESERVOIR: self._reservoir,
            TANK: self._tank,
            PIPE: self._pipe,
            PUMP: self._pump,
        }
        row = {"id": name, "kind": kind, **{role: self._text(role) for role in ("zone", "tag", "note")}}
        row.update(readers.get(kind, self._valve)())
        return {key: value for key, value in row.items() if value is not None}

    def _get(self, role: str, kind: type) -> Any:
        try:
            return self._columns.value(self._feature, role, kind)
        except BadValueError as error:
            self.findings.append(Finding(ERROR, p.BAD_VALUE, f"{error}.", tr("Correct it.")))
            return None

    def _text(self, role: str) -> Any:
        return self._get(role, str)

    def _number(self, role: str, factor: float = 1.0) -> float | None:
        """The unit in a field's name wins, where that has not gone into `scales`."""
        value = self._get(role, float)
        if role in _OWN_UNIT or (self._columns.kind, role) == ("tanks", "diameter"):
            factor = self._columns.stated_units.get(role, factor)
        return None if value is None or math.isnan(factor) else float(value * factor)

    def _height(self) -> float | None:
        ground, raised = (self._number(role, self.scales.elevation) for role in ("elevation", "raised_by"))
        return ground if raised is None else (ground or 0) + raised

    def _pattern(self, text: str | None) -> str:
        """Gusnet keeps the multipliers themselves where others keep a name."""
        producer = self.producer
        if text and producer.name == GUSNET:
            if re.search(r"[^\s,;\[\]()]", _NUMBER.sub("", text)) or not _NUMBER.search(text):
                self.findings.append(
                    Finding(ERROR, p.BAD_VALUE, tr("Its pattern must be numbers, not '{0}'.", text), tr("Correct it."))
                )
                return ""
            multipliers = tuple(map(float, _NUMBER.findall(text)))
            name = self._inline.setdefault(multipliers, f"pattern-{len(self._inline) + 1}")
            self.facts.patterns[name] = HOUR, multipliers
            return name
        name = epanet_id(text or "", "utf-8")
        if text in producer.patterns and name not in self.facts.patterns:
            step = math.gcd(producer.pattern_step, producer.pattern_shift)
            values = np.roll(
                np.repeat(producer.patterns[text], producer.pattern_step // step), producer.pattern_shift // step
            )
            self.facts.patterns[name] = step, values.tolist()
        return name

    def _curve(self, kind: str, text: str | None) -> str:
        if not text:
            return ""
        scales = self.scales
        name = epanet_id(text, "utf-8")
        points = self.producer.curves.get(text)
        if self.producer.name == GUSNET:
            numbers = list(map(float, _NUMBER.findall(text)))
            name = epanet_id(f"{kind}-{self._name}", "utf-8")
            points = list(zip(numbers[::2], numbers[1::2]))
            if not numbers or len(numbers) % 2:
                self.findings.append(
                    Finding(ERROR, p.BAD_VALUE, tr("Its curve must look like (0, 40), (10, 30)."), tr("Correct it."))
                )
                return ""
        elif self.producer.name == OWN:
            with suppress(ValueError, TypeError):  # the check for lost curves names it
                points = [(float(x), float(y)) for x, y in parse_list(self._feature.value(f.CURVE_POINTS) or "()")]
        across, up = (scales.elevation, scales.elevation**3) if kind == TANK else (scales.flow, scales.elevation)
        if points:
            self.facts.curves.append(
                (name, kind, [(x, y) if kind == "PCV" else (x * across, y * up) for x, y in points])
            )
        return name

    def demand(self, columns: Columns, feature: Feature) -> Demand | None:
        """That of a customer."""
        self._columns = columns
        self._feature = feature
        self.findings = []
        base = self._number("demand", self.scales.flow)
        return None if base is None else self._demand(base, self._text("pattern"))

    def height_and_pressure(self, columns: Columns, feature: Feature) -> tuple[float | None, float | None]:
        """The ground's elevation at a customer, and its own service pressure, in m."""
        self._columns = columns
        self._feature = feature
        return self._number("elevation", self.scales.elevation), self._number("service_p")

    def _demand(self, base: float, pattern: str | None, category: str = "") -> Demand:
        """With no file to hold them, the default pattern and the multiplier go into each demand."""
        producer = self.producer
        if self.has_file:
            return Demand(base, self._pattern(pattern), category)
        default = producer.default_pattern if producer.default_pattern in producer.patterns else None
        return Demand(base * producer.demand_multiplier, self._pattern(pattern or default), category)

    def _junction(self) -> Row:
        feature = self._feature
        scales = self.scales
        base = self._number("demand", self.scales.flow)
        demands = [self._demand(base or 0.0, self._text("pattern"), self._text("category") or "")]
        try:
            for k in range(2, 100):
                if f"demand{k}" not in feature.values or self._columns.names.get("demand") != "demand1":
                    break
                more = feature.value(Field(f"demand{k}", float, ""))
                pattern = feature.value(Field(f"pattern{k}", str, ""))
                demands += [self._demand(more * scales.flow, pattern)] if more else []
            demands += more_demands(feature)
        except BadValueError as error:
            self.findings.append(Finding(ERROR, p.BAD_VALUE, f"{error}.", tr("Correct it.")))
        emitter = (self._number("emitter") or self.producer.emitters.get(self._name, 0.0)) * scales.emitter
        service = self._number("service_p")
        return {"elevation": self._height(), "demands": tuple(demands), "emitter": emitter, "service_pressure": service}

    def _reservoir(self) -> Row:
        """A ground level that is no head goes on as `ground`."""
        head = self._number("head", self.scales.elevation)
        ground = self._height()
        if head is None and (self.producer.name or "head" not in self._columns.names):
            above = self._number("pressure", self.scales.elevation)
            head = (ground or 0) + above if above is not None else ground if self.producer.name else None
        return {"elevation": head, "ground": ground, "pattern": self._pattern(self._text("pattern"))}

    def _tank(self) -> Row:
        metres = self.scales.elevation
        return {
            "elevation": self._height(),
            "initial_level": self._number("init_level", metres),
            **{role: self._number(role, metres) for role in ("min_level", "max_level", "diameter")},
            "min_volume": self._number("min_volume", metres**3),
            "overflow": self._get("overflow", bool),
            "curve": self._curve(TANK, None if self._text("curve") == "*" else self._text("curve")),
        }

    def _words(self, role: str) -> dict[str, str]:
        """A modelling tool has one field for it. Any other is a result."""
        words = self._columns.words(self._feature, role)
        return {k: v for k, v in words.items() if not self.producer.name or k == self._columns.names[role]}

    def _not_understood(self, words: dict[str, str], message: str) -> None:
        self.vocabulary.count_unknown(self._columns.kind, words)
        if words:
            self.findings.append(Finding(WARNING, p.GUESS, message, tr("Say what it means in 'Build network'.")))

    def _status(self, usual: str) -> tuple[str, float | None]:
        """And the setting, if a number stands where the status would."""
        listed = self.producer.statuses.get(self._name)
        if listed and _NUMBER.fullmatch(listed):
            return usual, float(listed)
        words = {"status": listed} if listed else self._words("status")
        state, unknown = self.vocabulary.state_of(words)
        if state == OUT_OF_USE:
            message = tr("Its status is '{0}', so it was taken as closed.", ", ".join(words.values()))
            self.findings.append(Finding(WARNING, p.GUESS, message, tr("To leave such links out, filter the layer.")))
        if state in (CLOSED, OUT_OF_USE) or self._get("closed", bool) or self._get("open", bool) is False:
            return CLOSED, None
        self._not_understood(
            unknown, tr("Its status '{0}' is not known, so it was taken as in use.", ", ".join(unknown.values()))
        )
        # In an asset register, an open control valve is one that works.
        return CHECK_VALVE if state == CHECK_VALVE else OPEN if state == OPEN and self.producer.name else usual, None

    def _pipe(self) -> Row:
        scales = self.scales
        status = self._status(OPEN)[0]
        is_check_valve = (
            self._get("check_valve", bool) or self.vocabulary.type_of(self._words("type"))[0] == CHECK_VALVE
        )
        own = self._feature.values if self.producer.name == OWN else {}
        return {
            "length": self._number("length", scales.length) or math.nan,
            "diameter": self._number("diameter", scales.diameter) or None,
            "roughness": self._number("roughness", scales.roughness) or None,
            "material": self._text("material"),
            "minor_loss": self._number("minor_loss"),
            "status": CHECK_VALVE if status == OPEN and is_check_valve else status,
            "leak_area": own.get("leak_area"),
            "leak_expansion": own.get("leak_expan"),
        }

    def _pump(self) -> Row:
        words = (self._text("properties") or "").split()  # as in an .inp file
        given = dict(zip((word.upper() for word in words[::2]), words[1::2]))
        numbers = {key: float(text) for key, text in given.items() if _NUMBER.fullmatch(text)}
        status, speed = self._status(OPEN)
        by_power = (self._text("pump_type") or "").upper().startswith("POWER")
        power = self._number("power") or numbers.get("POWER")
        speeds = (speed, self._number("speed"), numbers.get("SPEED"), 1.0)
        return {
            "status": CLOSED if status == CLOSED or speed == 0 else OPEN,
            "curve": "" if by_power else self._curve(PUMP, self._text("curve") or given.get("HEAD")),
            "power": power * self.scales.power if power else None,
            "setting": next(filter(None, speeds)),
            "pattern": self._pattern(self._text("pattern") or given.get("PATTERN")),
            "pipe": self._text("pipe"),
        }

    def _valve(self) -> Row:
        """One of no known type is an isolation valve: a throttle valve that is open or closed.

        A check valve, and a valve that is off the main, keep these words as their kind until they have a place.
        """
        kind, unknown = self.vocabulary.type_of(self._words("type"))
        self._not_understood(
            unknown,
            tr("Its type '{0}' is not known, so it was taken as an isolation valve.", ", ".join(unknown.values())),
        )
        regulates = kind in VALVE_KINDS and kind != "GPV"
        status, setting = self._status(ACTIVE if regulates else OPEN)
        row = {
            "kind": kind if kind in VALVE_KINDS else "TCV",
            "status": OPEN if status == CHECK_VALVE else status,
            "diameter": self._number("diameter", self.scales.diameter) or None,
            "minor_loss": self._number("minor_loss"),
            "pipe": self._text("pipe"),
        }
        if CHECK_VALVE in (kind, status) and kind not in VALVE_KINDS:
            return {**row, "kind": CHECK_VALVE, "status": CLOSED if status == CLOSED else CHECK_VALVE}
        if kind == OFF_THE_MAIN and len(self._feature.points) == 1:
            return {"kind": OFF_THE_MAIN}
        if kind in ("GPV", "PCV"):
            row["curve"] = self._curve(kind, self._text("curve") or (self._text("setting") if kind == "GPV" else None))
        setting = self._setting(row["kind"], setting) if regulates else None
        return {**row, "setting": 0.0 if setting is None and status != ACTIVE else setting}

    def _setting(self, kind: str, listed: float | None) -> float | None:
        """In our unit. `listed` is the one in a table of statuses."""
        factor = {"FCV": self.scales.flow, "TCV": 1.0, "PCV": 1.0}.get(kind, self.scales.pressure)
        if listed is not None:
            return listed * factor
        own_role = {"FCV": "flow_setting", "TCV": "throttle_setting"}.get(kind, "pressure_setting")
        holds_pressure = kind in ("PRV", "PSV")
        for role in (own_role, "setting", *["outlet_pressure"] * holds_pressure):
            setting = self._number(role, factor)
            if setting is None:
                continue
            is_stated = self.producer.name or role in self._columns.stated_units
            if holds_pressure and not is_stated and (role == "outlet_pressure" or setting < _LOWEST_USUAL_SETTING):
                message = tr("Its setting was taken to be {0:.1f m}, from '{1}'.", setting, self._columns.names[role])
                remedy = tr("If the unit is another, end the field's name with it, such as _bar.")
                self.findings.append(Finding(WARNING, p.GUESS, message, remedy))
            return setting
        return None

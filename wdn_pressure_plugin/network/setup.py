"""The part of a model that has no place on a map: patterns, curves, controls, rules, times and options."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np

from ..common.clock import DAY, HOUR
from ..common.defaults import FLOW_UNITS, HEADLOSS_FORMULAS
from ..common.units import FOOT
from ..epanet.library import engine
from .inp_syntax import epanet_id, has_key, keyword, number, quoted, seconds, time_text, tokens
from .units import PRESSURE_UNITS, Units, units_of

# In the order in which they are written.
SECTIONS = (
    "TITLE", "PATTERNS", "CURVES", "CONTROLS", "RULES", "ENERGY", "QUALITY", "SOURCES", "REACTIONS", "MIXING",
    "TIMES", "REPORT", "OPTIONS", "LABELS", "BACKDROP",
)  # fmt: skip

# EPANET's abbreviation of each option that we set.
_KEYS = {
    "Accuracy": "ACCU",
    "Quality": "QUAL",
    "Tolerance": "TOLER",
    "Units": "UNIT",
    "Headloss": "HEADL",
    "Trials": "TRIAL",
    "Unbalanced": "UNBA",
    "Emitter Exponent": "EMIT EXP",
    "Demand Model": "DEMAND MODEL",
    "Minimum Pressure": "MINI PRES",
    "Required Pressure": "REQ PRES",
    "Pressure Exponent": "PRESSURE EXP",
    "Duration": "DURA",
    "Pattern Timestep": "PATT TIME",
    "Start ClockTime": "STAR",
    "Pattern Start": "PATT STAR",
    "Hydraulic Timestep": "HYDR TIME",
    "Report Timestep": "REPO TIME",
    "Quality Timestep": "QUAL TIME",
}


@dataclass(frozen=True)
class Times:
    """In seconds."""

    duration: int
    pattern_step: int
    pattern_start: int
    start_clock: int
    step: int  # the longest that EPANET takes


@dataclass(frozen=True)
class Options:
    """Pressures are in m."""

    headloss: str
    emitter_exponent: float
    pressure_driven: bool
    minimum_pressure: float
    required_pressure: float
    pressure_exponent: float
    demand_multiplier: float
    default_pattern: str
    viscosity: float  # m2/s
    trials: int


@dataclass(frozen=True, eq=False)
class Setup:
    """Sections kept as the user wrote them, in the file's units, with parsed views of what we need."""

    sections: Mapping[str, tuple[str, ...]]
    encoding: str = "utf-8"
    as_2_2: bool = field(default_factory=lambda: engine().is_2_2)

    def epanet_id(self, name: str) -> str:
        return epanet_id(name, self.encoding)

    def lines(self, section: str) -> tuple[str, ...]:
        return self.sections.get(section, ())

    def rows(self, section: str) -> list[list[str]]:
        return [words for words in map(tokens, self.lines(section)) if words]

    def with_lines(self, section: str, lines: Iterable[str]) -> Setup:
        return replace(self, sections={**self.sections, section: tuple(lines)})

    def with_more_lines(self, section: str, lines: Iterable[str]) -> Setup:
        return self.with_lines(section, (*self.lines(section), *lines))

    def with_values(self, section: str, values: Mapping[str, str]) -> Setup:
        """Set lines of [OPTIONS] or [TIMES], replacing any that set the same thing."""
        keys = [_KEYS[name] for name in values]
        kept = [line for line in self.lines(section) if not any(has_key(tokens(line), key) for key in keys)]
        return self.with_lines(section, [*kept, *(f" {name} {value}" for name, value in values.items())])

    def with_plain_times(self) -> Setup:
        """Every time written as hours and minutes, with no unit word."""
        lines = []
        for words in self.rows("TIMES"):
            name = " ".join(takewhile(lambda word: word[0].isalpha(), words))
            lines.append(f" {name}" if name.count(" ") == len(words) - 1 else f" {name} {time_text(seconds(words))}")
        return self.with_lines("TIMES", lines)

    def with_pattern(self, name: str, multipliers: Iterable[float]) -> Setup:
        return self.with_patterns({name: multipliers})

    def with_patterns(self, patterns: Mapping[str, Iterable[float]]) -> Setup:
        lines = []
        for name, multipliers in patterns.items():
            values = [number(value) for value in multipliers]
            lines += [f" {quoted(name)} {' '.join(values[i : i + 12])}" for i in range(0, len(values), 12)]
        return self.with_more_lines("PATTERNS", lines)

    def with_pressure_driven_demand(self, required: float) -> Setup:
        """Wagner's law from zero to `required` metres."""
        values = {
            "Demand Model": "PDA",
            "Minimum Pressure": "0",
            "Required Pressure": f"{max(required / self.units.pressure, 0.1):.6g}",  # EPANET's least span
            "Pressure Exponent": "0.5",
        }
        return self.with_values("OPTIONS", values)

    def option(self, key: str) -> str | None:
        """The value of the last option line that starts with the abbreviated words of `key`."""
        found = [words for words in self._option_rows if has_key(words, key)]
        return found[-1][len(key.split())] if found else None

    @cached_property
    def _option_rows(self) -> list[list[str]]:
        return self.rows("OPTIONS")

    def _number(self, key: str, default: float) -> float:
        # EPANET skips the second word of most two-word options, whatever it is.
        first, _, second = key.partition(" ")
        rows = [w for w in self._option_rows if has_key(w, first) and not has_key(w, "DEMAND MODEL")]
        values = [w[2 if second else 1] for w in rows if len(w) > (2 if second else 1)]
        return float(values[-1]) if values else default

    @cached_property
    def units(self) -> Units:
        flow = keyword(self.option("UNIT") or "GPM", FLOW_UNITS) or "LPS"  # EPANET also takes 'SI'
        named = [keyword(words[1], PRESSURE_UNITS) for words in self._option_rows if has_key(words, "PRESSURE")]
        pressure = next(filter(None, reversed(named)), None)
        return units_of(flow, pressure, self._number("SPEC GRAV", 1.0), as_2_2=self.as_2_2)

    @cached_property
    def options(self) -> Options:
        minimum = self._number("MINI PRES", 0.0)
        viscosity = self._number("VISC", 1.0)
        relative = viscosity > 1e-3
        return Options(
            headloss=keyword(self.option("HEADL") or "", HEADLOSS_FORMULAS) or "H-W",
            emitter_exponent=self._number("EMIT EXP", 0.5),
            pressure_driven=keyword(self.option("DEMAND MODEL") or "", ["PDA"]) is not None,
            minimum_pressure=minimum * self.units.pressure,
            required_pressure=self._number("REQ PRES", minimum + 0.1) * self.units.pressure,
            pressure_exponent=float(self.option("PRESSURE EXP") or 0.5),
            demand_multiplier=self._number("DEMAND MULT", 1.0),
            default_pattern=self.option("PATT") or "1",
            viscosity=viscosity * (1.1e-5 * FOOT**2 if relative else self.units.length**2),
            trials=int(self._number("TRIAL", 200)),
        )

    @cached_property
    def times(self) -> Times:
        rows = self.rows("TIMES")

        def last(key: str) -> int:
            return next((seconds(words) for words in reversed(rows) if has_key(words, key)), 0)

        step = min(last(key) or HOUR for key in ("HYDR TIME", "PATT TIME"))
        step = min(step, last("REPO TIME") or step)
        return Times(last("DURA"), last("PATT TIME") or HOUR, last("PATT STAR"), last("STAR") % DAY, step)

    @cached_property
    def patterns(self) -> dict[str, np.ndarray]:
        values: dict[str, list[str]] = {}
        for name, *multipliers in self.rows("PATTERNS"):
            values.setdefault(name, []).extend(multipliers)
        return {name: np.array(multipliers, float) for name, multipliers in values.items()}

    def multiplier(self, pattern: str, time: int | np.ndarray) -> Any:
        """A pattern's value at seconds from the start; 1 if there is no such pattern."""
        values = self.patterns.get(pattern, np.ones(1))
        return values[(time + self.times.pattern_start) // self.times.pattern_step % len(values)]

    @cached_property
    def curves(self) -> dict[str, np.ndarray]:
        """One row per point, in the file's units."""
        points: dict[str, list[list[str]]] = {}
        for name, *values in self.rows("CURVES"):
            points.setdefault(name, []).append(values[:2])
        return {name: np.array(rows, float) for name, rows in points.items()}

    @cached_property
    def controlled_links(self) -> frozenset[str]:
        """The ids of the links that a control or rule acts on."""
        return frozenset(words[1] for words in self.active_controls).union(self.ruled_links)

    @cached_property
    def active_controls(self) -> list[list[str]]:
        """The words of each simple control that is not disabled."""
        return [words for words in self.rows("CONTROLS") if words[-1].upper() != "DISABLED"]

    @cached_property
    def ruled_links(self) -> dict[str, str]:
        """By the id of each link that a rule acts on: that rule's name. A disabled rule acts on none."""
        acted_on: dict[str, list[str]] = {}
        rule = ""
        acting = False
        for words in self.rows("RULES"):
            clause = words[0].upper()
            acting = clause in ("THEN", "ELSE") or (acting and clause == "AND")
            if clause == "RULE":
                rule = words[-1]
            elif clause == "DISABLED":
                acted_on.pop(rule, None)
            elif acting:
                acted_on.setdefault(rule, []).append(words[2])
        return {link: rule for rule, links in acted_on.items() for link in links}

    def control_references(self) -> Iterator[tuple[str, str, str]]:
        """'node' or 'link', the id and the line, for all that controls and rules act on or look at."""
        for words in self.rows("CONTROLS"):
            yield "link", words[1], " ".join(words)
            if len(words) > 5 and words[3].upper() == "IF":
                yield "node", words[5], " ".join(words)
        for words in self.rows("RULES"):
            if (
                len(words) > 2
                and words[0].upper() in ("IF", "AND", "OR", "THEN", "ELSE")
                and not keyword(words[1], ["SYST"])
            ):
                yield (
                    "link" if keyword(words[1], ("LINK", "PIPE", "PUMP", "VALVE")) else "node",
                    words[2],
                    " ".join(words),
                )

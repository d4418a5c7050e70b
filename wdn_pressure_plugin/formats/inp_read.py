"""Reading an .inp file into a Network.

EPANET opens the file first and has the last word on what is valid. The values then come from the text,
because the toolkit cannot return them all (2.2 hides a fixed valve's status and setting).
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from pathlib import Path

from ..common.decoding import opened, read_text
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..network.geometry import with_coordinates
from ..network.inp_syntax import OWN_ID, comment, keyword, leading_integer, tokens
from ..network.model import (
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
    Links,
    Network,
    Nodes,
    Row,
)
from ..network.setup import SECTIONS, Setup
from ..network.sizes import MOST_ELEMENTS
from ..network.timers import loses_its_time
from .inp_text import accept


def read_inp(path: str | os.PathLike[str], crs: str, feedback: Feedback, *, as_base: bool = False) -> Network:
    """A file that is only the base of layers need have no nodes, and those that have no coordinates get none."""
    name = Path(path).name
    text = accept(*read_text(path, feedback), name, feedback, may_be_empty=as_base)
    setup = Setup({key: tuple(text.sections[key]) for key in SECTIONS if key in text.sections}, text.encoding)
    try:
        reader = _Reader(text.sections, setup, feedback)
        nodes = reader.read_nodes()
        links = reader.read_links()
    except (ValueError, LookupError) as error:  # EPANET lets a few broken lines pass
        raise InputError(tr("Cannot read this line of {0}: {1}", name, reader.line.strip())) from error
    if setup.option("UNIT") is None:
        feedback.warn(
            tr("{0} states no flow units, so it was read in EPANET's default US units (GPM, feet, psi).", name)
        )
    if nodes.emitter.any() and setup.units.pressure_name not in ("PSI", "METERS"):
        feedback.warn(
            tr(
                "With pressures in {0}, EPANET 2.2 and 2.3 read emitter coefficients differently. They were read as "
                "EPANET {1} does.",
                setup.units.pressure_name,
                "2.2" if setup.as_2_2 else "2.3",
            )
        )
    for words in setup.active_controls:
        if loses_its_time(words, setup):
            feedback.warn(
                tr(
                    "EPANET 2.2 takes this control's time for 0:00, and so did this run. Delete the words after its "
                    "time: {0}",
                    " ".join(words),
                )
            )
    network = Network(nodes, links, setup, crs)
    return network if as_base else with_coordinates(network, feedback)


class _Reader:
    def __init__(self, sections: dict[str, list[str]], setup: Setup, feedback: Feedback) -> None:
        self.sections = sections
        self.setup = setup
        self.feedback = feedback
        self.nodes: dict[str, Row] = {}
        self.links: dict[str, Row] = {}
        self.line = ""

    def rows(self, *sections: str) -> Iterator[list[str]]:
        for section in sections:
            for line in self.sections.get(section, []):
                self.line = line
                words = tokens(line)
                if words:
                    yield words

    def read_nodes(self) -> Nodes:
        units = self.setup.units
        for words in self.rows("JUNCTIONS"):
            demand = Demand(_number(words, 2) * units.flow, _word(words, 3))
            self._add_node(words, JUNCTION, demands=(demand,))
        for words in self.rows("RESERVOIRS", "TANKS"):  # EPANET takes either in both sections
            self._add_source(words)
        self._read_demands()
        emitter_unit = units.emitter(self.setup.options.emitter_exponent)
        for words in self.rows("EMITTERS"):
            if self.nodes[words[0]]["kind"] == JUNCTION:
                self.nodes[words[0]]["emitter"] = float(words[1]) * emitter_unit
        for words, x, y in self._points("COORDINATES", self.nodes):
            self.nodes[words[0]].update(x=x, y=y)
        self._read_tags("NODE", self.nodes)
        return Nodes.from_rows(list(self.nodes.values()))

    def _add_node(self, words: list[str], kind: str, **values: object) -> None:
        elevation = _number(words, 1) * self.setup.units.length
        row = {"id": words[0], "kind": kind, "elevation": elevation, "note": comment(self.line)}
        self.nodes[words[0]] = {**row, "position": len(self.nodes), **values}

    def _add_source(self, words: list[str]) -> None:
        if len(words) <= 3:
            self._add_node(words, RESERVOIR, pattern=_word(words, 2))
            return
        metres = self.setup.units.length
        initial, low, high, diameter = (float(word) * metres for word in words[2:6])
        if diameter == 0:  # EPANET holds such a tank at its first level
            is_watched = any(found[:2] == ("node", words[0]) for found in self.setup.control_references())
            level = {"initial_level": initial} if is_watched else {}
            self._add_node(words, RESERVOIR, elevation=float(words[1]) * metres + initial, **level)
            if _word(words, 7).strip("*"):
                self.feedback.warn(
                    tr(
                        "Tank {0} has a diameter of 0, so EPANET takes it for a reservoir, in spite of its volume "
                        "curve. To make its level move, give it any diameter.",
                        words[0],
                    )
                )
            return
        self._add_node(
            words,
            TANK,
            initial_level=initial,
            min_level=low,
            max_level=high,
            diameter=diameter,
            min_volume=_number(words, 6) * metres**3,
            curve="" if _word(words, 7).startswith("*") else _word(words, 7),
            overflow=_word(words, 8).upper().startswith("YES"),
        )

    def _read_demands(self) -> None:
        """Demands in this section replace the one under [JUNCTIONS]."""
        listed: dict[str, list[Demand]] = {}
        for words in self.rows("DEMANDS"):
            if words[0] not in self.nodes and keyword(words[0], ["MULT"]):
                raise ValueError("an obsolete form of the demand multiplier")
            demand = Demand(float(words[1]) * self.setup.units.flow, _word(words, 2), comment(self.line))
            listed.setdefault(words[0], []).append(demand)
        for name, demands in listed.items():
            if self.nodes[name]["kind"] == JUNCTION:
                self.nodes[name]["demands"] = tuple(demands)

    def read_links(self) -> Links:
        for words in self.rows("PIPES"):
            self._add_pipe(words)
        for words in self.rows("PUMPS"):
            self._add_pump(words)
        for words in self.rows("VALVES"):
            self._add_valve(words)
        for words in self.rows("STATUS"):
            for name in self._status_targets(words):
                self._set_status(self.links[name], words[-1])
        metres = self.setup.units.length
        for words in self.rows("LEAKAGE"):
            if self.links[words[0]]["kind"] == PIPE:
                self.links[words[0]].update(leak_area=float(words[1]) / metres, leak_expansion=float(words[2]) / metres)
        for words, x, y in self._points("VERTICES", self.links):
            link = self.links[words[0]]
            link["vertices"] = (*link.get("vertices", ()), (x, y))
        self._read_tags("LINK", self.links)
        return Links.from_rows(list(self.links.values()))

    def _add_link(self, words: list[str], kind: str, **values: object) -> None:
        start, end = (self.nodes[name]["position"] for name in words[1:3])
        row = {"id": words[0], "kind": kind, "start": start, "end": end, "note": comment(self.line)}
        self.links[words[0]] = {**row, **values}

    def _add_pipe(self, words: list[str]) -> None:
        """A pipe with no length, diameter or roughness is an error here, where EPANET 2.3 would invent them."""
        units = self.setup.units
        statuses = [keyword(word, (OPEN, CLOSED, CHECK_VALVE)) for word in words[6:8]]
        self._add_link(
            words,
            PIPE,
            length=float(words[3]) * units.length,
            diameter=float(words[4]) * units.diameter,
            roughness=float(words[5]) * units.roughness(self.setup.options.headloss),
            minor_loss=0.0 if any(statuses[:1]) else _number(words, 6),
            status=next(filter(None, statuses), OPEN),
        )

    def _add_pump(self, words: list[str]) -> None:
        values = {
            keyword(key, ("POWER", "HEAD", "PATT", "SPEE")): value for key, value in zip(words[3::2], words[4::2])
        }
        if not values or None in values:
            raise ValueError("an obsolete form of pump curve")
        if "POWER" in values and "HEAD" in values:
            del values["HEAD" if self.setup.as_2_2 else "POWER"]
            self.feedback.warn(
                tr(
                    "Pump {0} has both a curve and a power. EPANET 2.2 takes the power and 2.3 the curve; it was read "
                    "as {1} does. Delete the one that is wrong.",
                    words[0],
                    "2.2" if self.setup.as_2_2 else "2.3",
                )
            )
        self._add_link(
            words,
            PUMP,
            power=float(values.get("POWER", "nan")) * self.setup.units.power,
            curve=values.get("HEAD", ""),
            pattern=values.get("PATT", ""),
            setting=float(values.get("SPEE", 1)),
        )

    def _add_valve(self, words: list[str]) -> None:
        units = self.setup.units
        kind = keyword(words[4], VALVE_KINDS) or ""
        values: Row = {"curve": words[5], "status": OPEN}
        if kind != "GPV":
            curve = _word(words, 7) if kind == "PCV" else ""
            values = {"setting": _number(words, 5) * units.setting(kind), "status": ACTIVE, "curve": curve}
        self._add_link(words, kind, diameter=float(words[3]) * units.diameter, minor_loss=_number(words, 6), **values)

    def _status_targets(self, words: list[str]) -> list[str]:
        """One link, or a range of them: by their leading digits if both ends have such, else in text order."""
        if len(words) == 2:
            return [words[0]]
        first, last = words[:2]
        low = leading_integer(first)
        high = leading_integer(last)
        if low > 0 and high > 0:
            return [name for name in self.links if low <= leading_integer(name) <= high]
        return [name for name in self.links if first <= name <= last]

    def _set_status(self, link: Row, word: str) -> None:
        status = keyword(word, (OPEN, CLOSED))
        if link.get("status") == CHECK_VALVE:
            return
        if status:
            link["status"] = status
            if link["kind"] == PUMP and status == OPEN:
                link["setting"] = 1.0
        elif link["kind"] == PUMP:
            link.update(setting=float(word), status=OPEN if float(word) else CLOSED)
        elif link["kind"] not in (PIPE, "GPV"):
            link.update(setting=float(word) * self.setup.units.setting(link["kind"]), status=ACTIVE)

    def _points(self, section: str, known: dict[str, Row]) -> Iterator[tuple[list[str], float, float]]:
        """EPANET skips map lines that it cannot use, and so do we."""
        for words in self.rows(section):
            try:
                point = float(words[1]), float(words[2])
            except (ValueError, IndexError):
                continue
            if words[0] in known:
                yield words, *point

    def _read_tags(self, owner: str, known: dict[str, Row]) -> None:
        for words in self.rows("TAGS"):
            if len(words) > 2 and keyword(words[0], [owner]) and words[1] in known:
                known[words[1]]["tag"] = words[2]
        for line in map(str.strip, self.sections.get("TAGS", [])):
            if line.startswith(OWN_ID):
                self.line = line
                name = str(json.loads(line[len(OWN_ID) :]))
                known.get(self.setup.epanet_id(name), {})["id"] = name


def _word(words: list[str], position: int) -> str:
    return words[position] if position < len(words) else ""


def _number(words: list[str], position: int) -> float:
    return float(words[position]) if position < len(words) else 0.0


def check_model_file(path: str | os.PathLike[str]) -> None:
    """Refuse a binary project, and a model at its first junction or pipe too many."""
    counts = {b"[JUNC": 0, b"[PIPE": 0}
    section = b""
    with opened(path) as stream:
        if b"<EPANET2>" in stream.read(20):
            raise InputError(
                tr(
                    "{0} is an EPANET project. Open it in EPANET, and save an .inp file with File > Export > Network.",
                    Path(path).name,
                )
            )
        stream.seek(0)
        for line in map(bytes.lstrip, stream):
            if line.startswith(b"["):
                section = line[:5].upper()
            elif section in counts and line and not line.startswith(b";"):
                counts[section] += 1
                if counts[section] > MOST_ELEMENTS:
                    raise InputError(
                        tr(
                            "The network has over {0:,} nodes or links, which is the most. Take a part of it.",
                            MOST_ELEMENTS,
                        )
                    )

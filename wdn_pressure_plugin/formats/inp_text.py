"""From the text of an .inp file to sections that EPANET has accepted."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..epanet.library import engine
from ..epanet.project import Complaint, Project, RefusedError
from ..network.inp_syntax import FREE_TEXT, MAX_ID_BYTES, MAX_TOKENS, OWN_ID, epanet_id, has_key, padded, tokens
from ..network.setup import SECTIONS
from ..network.sizes import check_count

_HEADER = re.compile(r"\s*\[(\w+)\]")
_MOST_COMPLAINTS = 10
_NAMING = ("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "PATTERNS", "CURVES")
_FULL_NAMES = {
    name[:4]: name for name in (*_NAMING, *SECTIONS, "DEMANDS", "STATUS", "EMITTERS", "COORDINATES", "VERTICES")
}


@dataclass(frozen=True)
class InpText:
    sections: dict[str, list[str]]
    encoding: str


def accept(text: str, encoding: str, name: str, feedback: Feedback, *, may_be_empty: bool = False) -> InpText:
    """Split a file, or raise an error with EPANET's reasons and their line numbers."""
    lines = [_full_header(line) if "[" in line else line for line in re.split(r"\r\n|\n|\r", text)]
    owners = _owners(lines)
    lines, long_ids = _with_short_ids(lines, owners, encoding)
    _warn_of_long_patterns(lines, owners, feedback)
    sections: dict[str, list[str]] = {}
    kept = [""] * len(lines)  # dropped lines stay blank, so that numbers still match the file
    for position, (line, section) in enumerate(zip(lines, owners)):
        if section and not _is_dropped(section, line, feedback):
            kept[position] = line if section in FREE_TEXT else padded(line)
            if line.strip() and not _HEADER.match(line):
                sections.setdefault(section, []).append(line.rstrip())
    for section in ("JUNCTIONS", "PIPES"):
        check_count(sum(not line.lstrip().startswith(";") for line in sections.get(section, [])))
    sections.setdefault("TAGS", []).extend(f"{OWN_ID} {json.dumps(each)}" for each in long_ids)
    if not any(map(tokens, sections.get("JUNCTIONS", []))):
        if may_be_empty and any(map(tokens, sections.get("OPTIONS", []))):  # EPANET sees it with the layers
            return InpText({key: own for key, own in sections.items() if key in SECTIONS}, encoding)
        raise InputError(tr("{0} is not an EPANET model: it has no junctions under [JUNCTIONS].", name))
    if not any(map(tokens, sections.get("LEAKAGE", []))):
        kept = ["" if section == "LEAKAGE" else line for line, section in zip(kept, owners)]
    try:
        Project(for_engine("\n".join(kept)), encoding).close()
    except RefusedError as error:
        raise InputError(_refusal(name, error.complaints, lines, owners)) from error
    return InpText(sections, encoding)


def for_engine(text: str) -> str:
    """Adapt a model to EPANET 2.2, if that is the engine, or say why it needs 2.3."""
    if not engine().is_2_2:
        return text
    needs = {
        tr("pipe leakage ([LEAKAGE])"): r"^\s*\[LEAKAGE\]",
        tr("a disabled control or rule"): r"^[ \t]*(LINK[^;\n]*[ \t])?DISABLED[ \t]*(;.*)?$",
    }
    for feature, pattern in needs.items():
        if re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
            raise InputError(
                tr("The model has {0}, which needs EPANET 2.3, but {1} is in use.", feature, engine().name)
            )
    # In its summary of a water-age run, EPANET 2.2 prints to the standard output, where qgis_process writes its JSON.
    text = re.sub(r"(?im)^[ \t]*\[END\]|\Z", lambda end: f"\n[REPORT]\nSummary No\n{end[0]}", text, count=1)
    # The solver stops emitter backflow on either engine.
    return re.sub(r"(?im)^[ \t]*BACKFLOW[ \t]+ALLOWED[ \t]+NO.*$", "", text)


def _full_header(line: str) -> str:
    """EPANET 2.0 knows a section by its first four letters."""
    header = _HEADER.match(line)
    full = header and _FULL_NAMES.get(header[1][:4].upper())
    return f"[{full}]" if header and full and full.startswith(header[1].upper()) else line


def _with_short_ids(lines: list[str], owners: list[str], encoding: str) -> tuple[list[str], list[str]]:
    """EPANET 2.0 takes ids of any length, and later ones do not. Returns the lines, and the ids that were too long."""
    named = (tokens(line)[:1] for line, section in zip(lines, owners) if section in _NAMING and not _HEADER.match(line))
    long_ids = list(
        dict.fromkeys(n for first in named for n in first if len(n.encode(encoding, "replace")) > MAX_ID_BYTES)
    )
    if not long_ids:
        return lines, []
    short = {each: epanet_id(each, encoding) for each in long_ids}

    def shortened(line: str) -> str:
        data, mark, note = line.partition(";")
        return re.sub(r'"[^"]*"|[^ \t]+', lambda word: short.get(word[0].strip('"'), word[0]), data) + mark + note

    return [line if section in FREE_TEXT else shortened(line) for line, section in zip(lines, owners)], long_ids


def _warn_of_long_patterns(lines: list[str], owners: list[str], feedback: Feedback) -> None:
    for number, (line, section) in enumerate(zip(lines, owners), 1):
        if section == "PATTERNS" and len(words := line.partition(";")[0].split()) > MAX_TOKENS:
            feedback.warn(
                tr(
                    "Line {0} has {1} values of pattern {2}. EPANET drops all but the first {3}, and so did this "
                    "run. To use them all, split the line.",
                    number,
                    len(words) - 1,
                    words[0],
                    MAX_TOKENS - 1,
                )
            )


def _owners(lines: list[str]) -> list[str]:
    """The section of each line; empty before the first section and from [END] on."""
    owners = []
    section = ""
    for line in lines:
        header = _HEADER.match(line) if "[" in line else None
        if header:
            section = header[1].upper()
        if section == "END":
            break
        owners.append(section)
    return owners + [""] * (len(lines) - len(owners))


def _is_dropped(section: str, line: str, feedback: Feedback) -> bool:
    if section != "OPTIONS":
        return False
    words = tokens(line)
    if has_key(words, "HYDR"):
        feedback.warn(tr("The option '{0}' was left out: hydraulics are always solved afresh.", line.strip()))
        return True
    # EPANET 2.3 writes this default into every file, and 2.2 refuses it.
    return has_key(words, "BACK ALLOW") and words[2].upper().startswith("YES")


def _refusal(name: str, complaints: list[Complaint], lines: list[str], owners: list[str]) -> str:
    details = []
    last = -1
    for complaint in complaints[:_MOST_COMPLAINTS]:
        section = re.search(r"\[(\w+)\] section", complaint.reason)
        places = [
            position
            for position, line in enumerate(lines)
            if complaint.line and (not section or owners[position] == section[1]) and _quotes(complaint.line, line)
        ]
        if not places:
            details.append(f"{complaint.reason} {complaint.line}".strip())
            continue
        repeated = "duplicate" in complaint.reason
        last = places[-1] if repeated else next((place for place in places if place > last), places[0])
        details.append(tr("Line {0}: {1} {2}", last + 1, complaint.reason, " ".join(lines[last].split())))
    if len(complaints) > _MOST_COMPLAINTS:
        details.append(tr("... and {0} more.", len(complaints) - _MOST_COMPLAINTS))
    return "\n".join([tr("{0} refuses {1}.", engine().name, name), *details, tr("Correct the file, and try again.")])


def _quotes(quotation: str, line: str) -> bool:
    """EPANET quotes most lines whole, but a rule's by its tokens."""
    return " ".join(tokens(quotation)).split() == " ".join(tokens(line)).split()

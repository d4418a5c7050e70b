"""From the text of an .inp file to sections that EPANET has accepted."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..epanet.library import engine
from ..epanet.project import Complaint, Project, RefusedError
from ..network.inp_syntax import has_key, tokens
from ..network.sizes import check_count

_HEADER = re.compile(r"\s*\[(\w+)\]")
_MOST_COMPLAINTS = 10


@dataclass(frozen=True)
class InpText:
    sections: dict[str, list[str]]
    encoding: str


def accept(text: str, encoding: str, name: str, feedback: Feedback) -> InpText:
    """Split a file, or raise an error with EPANET's reasons and their line numbers."""
    lines = re.split(r"\r\n|\n|\r", text)
    owners = _owners(lines)
    sections: dict[str, list[str]] = {}
    kept = [""] * len(lines)  # dropped lines stay blank, so that numbers still match the file
    for position, (line, section) in enumerate(zip(lines, owners)):
        if section and not _is_dropped(section, line, feedback):
            kept[position] = line
            if line.strip() and not _HEADER.match(line):
                sections.setdefault(section, []).append(line.rstrip())
    for section in ("JUNCTIONS", "PIPES"):
        check_count(sum(not line.lstrip().startswith(";") for line in sections.get(section, [])))
    if not any(map(tokens, sections.get("JUNCTIONS", []))):
        raise InputError(tr("{0} is not an EPANET model: it has no junctions under [JUNCTIONS].", name))
    if not any(map(tokens, sections.get("LEAKAGE", []))):
        kept = ["" if section == "LEAKAGE" else line for line, section in zip(kept, owners)]
    try:
        Project(for_engine("\n".join(kept)), encoding).close()
    except RefusedError as error:
        raise InputError(_refusal(name, error.complaints, kept, owners)) from error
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


def _owners(lines: list[str]) -> list[str]:
    """The section of each line; empty before the first section and from [END] on."""
    owners, section = [], ""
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
    details, last = [], -1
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
    return quotation.partition(";")[0].split() == line.partition(";")[0].split()

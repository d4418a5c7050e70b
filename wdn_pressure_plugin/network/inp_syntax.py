"""The lexical rules of .inp files, as EPANET applies them."""

from __future__ import annotations

import functools
import hashlib
import re
from collections.abc import Iterable, Sequence

from ..common.clock import HOUR

FREE_TEXT = ("TITLE", "LABELS", "BACKDROP")  # sections that name no ids
OWN_ID = ";Own ID"  # starts a comment that gives the id for which a stand-in was written
MAX_ID_BYTES = 31
_UNFIT = re.compile(r'[;"\x00-\x08\x0a-\x1f]|^\[')
MAX_TOKENS = 40  # EPANET ignores the rest of a line
_TOKEN = re.compile(r'"([^"]*)"?|([^ \t\r]+)')
_SECONDS = {"SEC": 1, "MIN": 60, "HOU": HOUR, "DAY": 24 * HOUR}


def tokens(line: str) -> list[str]:
    data = line.partition(";")[0]
    if '"' in data or not data.isascii():  # str.split would also split at a no-break space
        return [plain or quoted for quoted, plain in _TOKEN.findall(data)][:MAX_TOKENS]
    return data.split()[:MAX_TOKENS]


def padded(line: str) -> str:
    """After a quoted id EPANET reads on past the end of the data, so give it blanks to read."""
    if '"' not in line:
        return line
    parts = (each.partition(";") for each in line.split("\n"))
    return "\n".join(
        f"{data.rstrip()} ;{' ' * len(data.rstrip())}{note.lstrip()}" if '"' in data else data + mark + note
        for data, mark, note in parts
    )


def leading_integer(word: str) -> int:
    """As C's atol reads it: 2 for '2a', and 0 for 'a2'."""
    found = re.match(r"\s*[+-]?[0-9]+", word)
    return int(found[0]) if found else 0


def comment(line: str) -> str:
    return line.partition(";")[2].strip()


@functools.lru_cache(maxsize=1 << 18)
def epanet_id(name: str, encoding: str) -> str:
    """The id itself if EPANET can take it, or else a stand-in that depends on nothing but the id."""
    try:
        size = len(name.encode(encoding))
    except UnicodeEncodeError:  # the file will be written as UTF-8
        size = len(name.encode("utf-8", "replace"))
    if size <= MAX_ID_BYTES and not _UNFIT.search(name):
        return name
    digest = hashlib.sha256(name.encode("utf-8", "replace")).hexdigest()
    return f"{re.sub(r'[^A-Za-z0-9_.-]+', '_', name)[:18]}~{digest[:12]}"


def quoted(name: str) -> str:
    return f'"{name}"' if " " in name or "\t" in name else name


@functools.lru_cache(maxsize=1 << 16)
def number(value: float) -> str:
    """The figure as a modeller typed it: without the noise of unit conversion, but with every digit.

    In a model with many tanks, a change in the twelfth digit can move the time at which a pump switches.
    """
    short = f"{value:.12g}"
    return short if abs(float(short) - value) <= 4e-15 * abs(value) else repr(float(value))


def keyword(word: str, choices: Iterable[str]) -> str | None:
    """The first choice that `word` starts with, in any letter case."""
    upper = word.upper()
    return next((choice for choice in choices if upper.startswith(choice.upper())), None)


def has_key(words: Sequence[str], key: str) -> bool:
    """Whether a line starts with the abbreviated words of `key`, such as 'DEMAND MULT', and has a value."""
    parts = key.split()
    return len(words) > len(parts) and all(word.upper().startswith(part) for word, part in zip(words, parts))


def seconds(words: Sequence[str]) -> int:
    """The time that ends a line: '24', '1:30', '2 DAYS' or '8 PM'. Any words after its unit are passed over."""
    while len(words) > 2 and words[-2][:1].isalpha() and words[-1][:1].isalpha():
        words = words[:-1]
    value, unit = (words[-2], words[-1].upper()) if words[-1][0].isalpha() else (words[-1], "")
    hours = sum(float(part) / 60**place for place, part in enumerate(filter(None, value.split(":"))))
    if unit[:2] in ("AM", "PM"):
        hours = hours % 12 + (12 if unit[0] == "P" else 0)
    return int(hours * _SECONDS.get(unit[:3], HOUR) + 0.5)


def time_text(total_seconds: int) -> str:
    text = f"{total_seconds // HOUR}:{total_seconds // 60 % 60:02d}"
    return f"{text}:{total_seconds % 60:02d}" if total_seconds % 60 else text

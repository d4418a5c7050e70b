"""The text of a file, as people save it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .errors import InputError
from .feedback import Feedback
from .language import tr
from .packages import require

MOST_BYTES = 500 * 2**20
# With a free choice, the library garbles short Windows files. Latin-1 takes the five bytes that cp1252 lacks.
_CODE_PAGES = {"cp1252": "cp1252", "latin_1": "latin-1"}
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", *_CODE_PAGES]


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """For reading, unless it is too large."""
    file = Path(path)
    try:
        if file.stat().st_size > MOST_BYTES:
            raise InputError(tr("{0} is larger than {1} MB, the most that is read.", file.name, MOST_BYTES // 2**20))
        with file.open("rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(tr("Cannot read {0}: {1}.", path, error.strerror)) from error


def read_text(path: str | os.PathLike[str], feedback: Feedback) -> tuple[str, str]:
    """The text, and the encoding in which its ids keep the bytes that EPANET would see."""
    name = Path(path).name
    with opened(path) as stream:
        readings = require("charset_normalizer").from_bytes(stream.read(), cp_isolation=_ENCODINGS, threshold=1)
    # They come best first, but some versions rank a garbled reading of 'k€' above a short file's UTF-8.
    best = min(readings, key=lambda each: each.encoding != "utf_8" or "\0" in str(each), default=None)
    if best is None:
        raise InputError(tr("{0} is not a text file. Save it as text, in UTF-8.", name))
    if best.encoding in _CODE_PAGES:
        feedback.warn(
            tr("{0} is not UTF-8, so it was read as Windows-1252. If accents look wrong, save it as UTF-8.", name)
        )
    return str(best).lstrip("\ufeff").rstrip("\0\x1a"), _CODE_PAGES.get(best.encoding, "utf-8")

"""What can be told of an .inp file from its bytes, before all of it is in memory."""

from __future__ import annotations

import os
from pathlib import Path

from ..common.decoding import opened
from ..common.errors import InputError
from ..common.language import tr
from ..network.sizes import MOST_ELEMENTS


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

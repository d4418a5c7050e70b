"""One open EPANET project. Indices are zero-based here; values are in the file's own units."""

from __future__ import annotations

import ctypes
import locale
import os
import re
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_double, c_int, c_long, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..common.errors import InputError, OutputError, SimulationError
from ..common.language import tr
from ..common.tally import SOLVES, Tally
from . import codes
from .codes import LinkValue, NodeValue, TimeValue
from .library import Engine, engine

_FLAT_PATTERN = b"wdn-pressure-flat"
_LONG_CALLS = frozenset(("EN_runH", "EN_runQ", "EN_nextQ"))
_PARSER_LOCK = threading.Lock()  # the parser uses strtok


@dataclass(frozen=True)
class Complaint:
    """One of EPANET's reasons to refuse a file, with the line's text if it gave one."""

    reason: str
    line: str


class RefusedError(InputError):
    def __init__(self, complaints: list[Complaint]) -> None:
        self.complaints = complaints
        details = "\n".join(f"{item.reason} {item.line}".strip() for item in complaints[:10])
        super().__init__(tr("EPANET refuses the model.\n{0}", details))


class DemandModel(NamedTuple):
    """The pressures are in the file's unit."""

    kind: int
    least: float
    required: float
    exponent: float


class Project:
    """Opens the text of an .inp file, ready to step through time. Use it from one thread at a time."""

    def __init__(self, text: str, encoding: str, library: Engine | None = None) -> None:
        self.engine = library or engine()
        self._lib = self.engine.functions
        self._solves = SOLVES.get(Tally())
        self._handle = c_void_p()
        self._with_quality = False
        self._has_flat_pattern = False
        self.warned = False  # whether EPANET had a warning for the last step that it solved
        self._files: list[Path] = []
        try:
            self._open(text.encode(encoding), encoding)
        except BaseException:
            self.close()
            raise
        if not self.engine.is_2_2:
            self._call("EN_setoption", codes.EMITTER_BACKFLOW, c_double(0))
        self.node_count = self._get(c_int, "EN_getcount", codes.NODE_COUNT)
        self.link_count = self._get(c_int, "EN_getcount", codes.LINK_COUNT)
        self.accuracy: float = self._get(c_double, "EN_getoption", codes.ACCURACY)

    def _open(self, content: bytes, encoding: str) -> None:
        model = self._scratch_file(content)
        if self._opened(model, os.fsencode(os.devnull)) <= codes.LAST_WARNING:
            return
        self._release()
        report = self._scratch_file(b"")  # only a refusal needs one
        code = self._opened(model, _c_path(report))
        self._release()  # flushes the report
        complaints = _complaints(report.read_text(encoding, "replace"))
        raise RefusedError(complaints or [Complaint(self._error_text(code), "")])

    def _opened(self, model: Path, report: bytes) -> int:
        with _PARSER_LOCK, _decimal_points():
            self._lib.EN_createproject(byref(self._handle))
            code = self._lib.EN_open(self._handle, _c_path(model), report, b"")
            if code > codes.LAST_WARNING:
                return int(code)
            # EPANET otherwise traces and logs disconnected nodes at every step.
            self._lib.EN_setreport(self._handle, b"MESSAGES NO")
        self._lib.EN_setstatusreport(self._handle, 0)
        return int(self._lib.EN_openH(self._handle))

    def _scratch_file(self, content: bytes) -> Path:
        try:
            descriptor, name = tempfile.mkstemp(prefix="wdn-pressure-")
            self._files.append(Path(name))
            with os.fdopen(descriptor, "wb") as file:
                file.write(content)
        except OSError as error:
            raise OutputError(tr("Cannot write to the temporary folder: {0}", error)) from error
        return self._files[-1]

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._release()
        while self._files:
            self._files.pop().unlink(missing_ok=True)

    def start(self, *, reset_flows: bool = False) -> None:
        """Go to time zero. Nothing is saved, since saving writes into the working directory."""
        self._call("EN_initH", codes.RESET_FLOWS if reset_flows else codes.KEEP_FLOWS)

    def start_quality(self) -> None:
        """Carry the water quality along with the steps, from time zero."""
        self._call("EN_openQ")
        self._with_quality = True
        self._call("EN_initQ", codes.NO_SAVE)

    def solve(self) -> int:
        """Solve at the current time, and return that time in seconds."""
        self._solves.add(1)
        time = c_long()
        self.warned = self._call("EN_runH", byref(time)) > 0
        return time.value

    def advance(self) -> int:
        """Move to the next step, and return the seconds moved: zero at the end."""
        if self._with_quality:
            self._get(c_long, "EN_runQ")
        step = self._get(c_long, "EN_nextH")
        if self._with_quality:
            self._get(c_long, "EN_nextQ")
        return step

    def iterations(self) -> int:
        return int(self._get(c_double, "EN_getstatistic", codes.ITERATIONS))

    def relative_error(self) -> float:
        return self._get(c_double, "EN_getstatistic", codes.RELATIVE_ERROR)

    def time(self, what: TimeValue) -> int:
        return self._get(c_long, "EN_gettimeparam", what)

    def set_time(self, what: TimeValue, seconds: int) -> None:
        self._call("EN_settimeparam", what, c_long(seconds))

    def set_demand_multiplier(self, value: float) -> None:
        self._call("EN_setoption", codes.DEMAND_MULTIPLIER, c_double(value))

    def node_values(self, what: NodeValue) -> np.ndarray:
        return self._values("EN_getnodevalue", what, self.node_count)

    def link_values(self, what: LinkValue) -> np.ndarray:
        return self._values("EN_getlinkvalue", what, self.link_count)

    def node_value(self, index: int, what: NodeValue) -> float:
        return self._get(c_double, "EN_getnodevalue", int(index) + 1, what)

    def link_value(self, index: int, what: LinkValue) -> float:
        return self._get(c_double, "EN_getlinkvalue", int(index) + 1, what)

    def set_node_value(self, index: int, what: NodeValue, value: float) -> None:
        self._call("EN_setnodevalue", int(index) + 1, what, c_double(value))

    def set_link_value(self, index: int, what: LinkValue, value: float) -> None:
        self._call("EN_setlinkvalue", int(index) + 1, what, c_double(value))

    def add_constant_demand(self, index: int) -> int:
        """Add a demand of zero that follows no pattern, and return its number at the node."""
        if not self._has_flat_pattern:  # with no pattern at all, the model's default would apply
            self._call("EN_addpattern", _FLAT_PATTERN)
            self._has_flat_pattern = True
        self._call("EN_adddemand", int(index) + 1, c_double(0), _FLAT_PATTERN, b"")
        return self._get(c_int, "EN_getnumdemands", int(index) + 1)

    def set_demand(self, index: int, number: int, value: float) -> None:
        self._call("EN_setbasedemand", int(index) + 1, number, c_double(value))

    def demand_model(self) -> DemandModel:
        model = c_int()
        least = c_double()
        required = c_double()
        exponent = c_double()
        self._call("EN_getdemandmodel", byref(model), byref(least), byref(required), byref(exponent))
        # With no required pressure EPANET takes the least span, and may then refuse its own value by rounding.
        enough = max(required.value, least.value + codes.LEAST_PRESSURE_SPAN + 1e-9)
        return DemandModel(model.value, least.value, enough, exponent.value)

    def set_demand_model(self, model: DemandModel) -> None:
        self._call("EN_setdemandmodel", model.kind, *map(c_double, (model.least, model.required, model.exponent)))

    def _values(self, getter: str, what: int, count: int) -> np.ndarray:
        if not self.engine.is_2_2:
            values = np.empty(count)
            self._call(getter + "s", what, c_void_p(values.ctypes.data))
            return values
        buffer = (c_double * count)()
        read = getattr(self.engine.brief_functions, getter)
        handle = self._handle
        what = int(what)
        for index in range(count):
            read(handle, index + 1, what, byref(buffer, 8 * index))
        return np.array(buffer)

    def _get(self, c_type: Any, function: str, *arguments: object) -> Any:
        value = c_type()
        self._call(function, *arguments, byref(value))
        return value.value

    def _call(self, function: str, *arguments: object) -> int:
        if not self._handle:  # a null handle would crash the process
            raise SimulationError(tr("The EPANET project is closed."))
        functions = self._lib if function in _LONG_CALLS else self.engine.brief_functions
        code = getattr(functions, function)(self._handle, *arguments)
        if code > codes.LAST_WARNING:
            raise SimulationError(tr("EPANET stopped. {0}.", self._error_text(code)))
        return int(code)

    def _error_text(self, code: int) -> str:
        buffer = ctypes.create_string_buffer(256)
        self._lib.EN_geterror(code, buffer, 255)
        return buffer.value.decode("ascii", "replace")

    def _release(self) -> None:
        if self._handle:
            if self._with_quality:
                self._lib.EN_closeQ(self._handle)
            self._lib.EN_closeH(self._handle)
            self._lib.EN_close(self._handle)
            self._lib.EN_deleteproject(self._handle)
            self._handle = c_void_p()


def _complaints(report: str) -> list[Complaint]:
    """A reason that ends in a colon is followed by the offending line."""
    lines = [line.strip() for line in report.split("\n")]
    complaints = []
    for line, following in zip(lines, [*lines[1:], ""]):
        found = re.match(r"(?:Input )?Error (\d+):", line)
        if found and found[1] != "200":
            complaints.append(Complaint(" ".join(line.split()), following if line.endswith(":") else ""))
    return complaints


@contextmanager
def _decimal_points() -> Iterator[None]:
    """EPANET reads numbers with strtod, which follows the locale."""
    if locale.localeconv()["decimal_point"] == ".":
        yield
        return
    previous = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, previous)


def _c_path(path: Path) -> bytes:
    """A path for C's fopen, which on Windows takes the ANSI code page: use the folder's short name there."""
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(1024)
        ctypes.windll.kernel32.GetShortPathNameW(str(path.parent), short, len(short))
        return str(Path(short.value or path.parent) / path.name).encode("mbcs")
    return os.fsencode(path)

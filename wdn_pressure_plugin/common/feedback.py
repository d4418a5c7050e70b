"""Progress, log messages and cancelling."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import CancelledError, OutOfTimeError
from .language import tr

_LOG = logging.getLogger("wdn_pressure")


class Feedback:
    """Writes to the `wdn_pressure` logger. Override the `show_` methods and `is_cancelled` to do otherwise."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.context: dict[str, str] = {}  # how the run was started, for the report
        self.readings: list[str] = []  # how the tables were read, for the report
        self._span = (0.0, 1.0)
        self._done = 0.0
        self.deadline = math.inf  # on the monotonic clock, in s

    def show_info(self, text: str) -> None:
        _LOG.info(text)

    def show_warning(self, text: str) -> None:
        _LOG.warning(text)

    def show_progress(self, percent: float) -> None:
        _LOG.debug("%.0f%%", percent)

    def is_cancelled(self) -> bool:
        return False

    def detail(self, text: str) -> None:
        """A line of the log, under the current stage."""
        self.show_info(f"  {text}")

    def note_reading(self, text: str) -> None:
        """Say how a table was read, in the log and in the report."""
        if text not in self.readings:
            self.readings.append(text)
            self.detail(text)

    def warn(self, text: str, *, is_first: bool = False) -> None:
        """Show a warning once, and keep it for the report."""
        if text not in self.warnings:
            self.warnings.insert(0 if is_first else len(self.warnings), text)
            self.show_warning(text)

    def check(self) -> None:
        """Stop if the user has cancelled. Any thread may call this."""
        if self.is_cancelled():
            raise CancelledError(tr("Cancelled. Nothing was written."))
        if time.monotonic() > self.deadline:
            raise OutOfTimeError

    def progress(self, fraction: float) -> None:
        """Report the share done of the current stage. The bar never moves back."""
        self.check()
        start, end = self._span
        done = start + (end - start) * min(fraction, 1.0)
        if done > self._done:
            self._done = done
            self.show_progress(100 * done)

    @contextmanager
    def stage(self, title: str, start: float, end: float) -> Iterator[None]:
        """Give the enclosed work the part of the current stage from `start` to `end`."""
        if title:
            self.show_info(title)
        outer = low, high = self._span
        self._span = (low + (high - low) * start, low + (high - low) * end)
        try:
            self.progress(0)
            yield
            self.progress(1)
        finally:
            self._span = outer


class Muted(Feedback):
    """For work that is repeated later, and says its piece then. It can still be cancelled."""

    def __init__(self, feedback: Feedback) -> None:
        super().__init__()
        self._feedback = feedback

    def show_info(self, text: str) -> None:
        pass

    def show_warning(self, text: str) -> None:
        pass

    def is_cancelled(self) -> bool:
        return self._feedback.is_cancelled()

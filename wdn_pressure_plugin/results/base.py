"""What every result has."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property

from ..common.feedback import Feedback
from ..common.files import write_whole


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    _feedback: Feedback

    @property
    def warnings(self) -> list[str]:
        return list(self._feedback.warnings)


class ReportedResult(Result):
    @cached_property
    def report(self) -> str:
        """A page of HTML."""
        raise NotImplementedError

    def write_report(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.report.encode())

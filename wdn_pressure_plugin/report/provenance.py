"""Where a model's leakage comes from, and whether the model has been compared with measurements."""

from __future__ import annotations

from dataclasses import dataclass

from ..common.language import tr
from ..criteria.service import ServiceRule
from ..hydraulics.calibration import DOUBTFUL, calibration_note
from ..hydraulics.indices import leakage_share
from ..hydraulics.uncertainty import logged_pressures
from ..network.assumed import assumed_leakage


@dataclass(frozen=True)
class Provenance:
    share: float  # % of the outflow that leaks
    is_assumed: bool  # by this run, or by the one that wrote the model
    fitted_days: tuple[str, ...]  # the first and the last of a calibration; none if there was none
    has_failed: bool  # that calibration
    logger_count: int  # of the pressure loggers that the model's hydraulics were fitted to

    @classmethod
    def of(cls, rule: ServiceRule) -> Provenance:
        network = rule.baseline.network
        words = calibration_note(network).split()
        assumed = rule.assumed_leakage or assumed_leakage(network)
        return cls(
            share=assumed or leakage_share(rule.baseline),
            is_assumed=bool(assumed),
            fitted_days=tuple(words[:2]) if len(words) >= 2 else (),
            has_failed=DOUBTFUL in words,
            logger_count=len(logged_pressures(network)),
        )

    @property
    def is_measured(self) -> bool:
        return bool(self.fitted_days) and not (self.is_assumed or self.has_failed)

    @property
    def was_compared(self) -> bool:
        """With measurements, whether it agreed with them or not."""
        return bool(self.fitted_days or self.logger_count)

    @property
    def text(self) -> str:
        if self.is_assumed:
            return tr("Leakage was assumed, not measured: {0:g}% of the outflow.", self.share)
        if not self.fitted_days:
            return tr("Leakage is the model's own, {0:.0f}% of the outflow, and was not measured here.", self.share)
        if self.has_failed:
            return tr("Leakage was fitted to measurements, but the fit was too poor to rely on.")
        return tr("Leakage was fitted to measurements from {0} to {1}.", *self.fitted_days)

import pytest

from wdn_pressure_plugin.measurements.fitting import validation


@pytest.fixture
def with_refits():
    """For a test of the error at left-out loggers."""


@pytest.fixture(autouse=True)
def _without_refits(request, monkeypatch):
    """They take most of a calibration's time, and change nothing in the model but that figure."""
    if "with_refits" not in request.fixturenames:
        monkeypatch.setattr(validation, "_MOST_REFITS", 0)

"""Conversion between a file's units and ours: m, mm, L/s, m3 and kW."""

from __future__ import annotations

from dataclasses import dataclass

from ..common import units
from ..common.units import FOOT

_US_LITRES = {
    "CFS": units.CUBIC_FOOT_A_SECOND,
    "GPM": units.US_GALLON_A_MINUTE,
    "MGD": units.MILLION_US_GALLONS_A_DAY,
    "IMGD": units.MILLION_IMPERIAL_GALLONS_A_DAY,
    "AFD": units.ACRE_FOOT_A_DAY,
}
_SI_LITRES = {
    "LPS": 1.0,
    "LPM": units.LITRE_A_MINUTE,
    "MLD": units.MEGALITRE_A_DAY,
    "CMH": units.M3_AN_HOUR,
    "CMD": units.M3_A_DAY,
    "CMS": units.M3_A_SECOND,
}
PRESSURE_UNITS = ("PSI", "KPA", "METERS", "BAR", "FEET")


@dataclass(frozen=True)
class Units:
    """Each factor turns a number in the file into our unit."""

    flow_name: str
    pressure_name: str
    flow: float
    length: float
    diameter: float
    pressure: float
    emitter_pressure: float
    power: float

    @property
    def is_us(self) -> bool:
        return self.flow_name in _US_LITRES

    def emitter(self, exponent: float) -> float:
        return float(self.flow / self.emitter_pressure**exponent)

    def setting(self, link_kind: str) -> float:
        if link_kind in ("PRV", "PSV", "PBV"):
            return self.pressure
        return self.flow if link_kind == "FCV" else 1.0

    def roughness(self, headloss: str) -> float:
        return self.length if headloss == "D-W" else 1.0  # thousandths of a foot, or mm


def units_of(flow: str, pressure: str | None, specific_gravity: float, *, as_2_2: bool) -> Units:
    """EPANET 2.2 and 2.3 read pressure units differently; `as_2_2` says which reading applies."""
    us = flow in _US_LITRES
    natural = "PSI" if us else "METERS"
    if pressure is None or (as_2_2 and (us or pressure == "PSI")):
        pressure = natural
    psi = FOOT / (units.PSI_PER_FOOT * specific_gravity)
    metres = {
        "PSI": psi,
        "KPA": psi / units.KPA_PER_PSI,
        "BAR": psi / units.BAR_PER_PSI,
        "FEET": FOOT,
        "METERS": 1 / specific_gravity if as_2_2 else 1.0,
    }
    return Units(
        flow_name=flow,
        pressure_name=pressure,
        flow={**_US_LITRES, **_SI_LITRES}[flow],
        length=FOOT if us else 1.0,
        diameter=units.INCH if us else 1.0,
        pressure=metres[pressure],
        emitter_pressure=metres[pressure if as_2_2 else natural],
        power=units.KW_PER_HORSEPOWER if us else 1.0,
    )

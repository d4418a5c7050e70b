"""The factors between units, and which units the reader wants.

A constant named after a unit is that unit's size in ours.
"""

from contextvars import ContextVar

# Times, in s
HOUR = 3600
DAY = 24 * HOUR

# Lengths, in m
FOOT = 0.3048
KILOMETRE = 1000.0
MILE = 5280 * FOOT

# Diameters, in mm
CENTIMETRE = 10.0
INCH = 25.4
MM_PER_METRE = 1000.0

# Volumes, in litres, from which the flows follow
CUBIC_METRE = 1000.0
MEGALITRE = 1e6
CUBIC_FOOT = CUBIC_METRE * FOOT**3
ACRE_FOOT = 43560 * CUBIC_METRE * FOOT**3
US_GALLON = 3.785411784
IMPERIAL_GALLON = 4.54609

# What 1 L/s comes to
M3_AN_HOUR_PER_LPS = HOUR / CUBIC_METRE
M3_A_DAY_PER_LPS = DAY / CUBIC_METRE

# Flows, in L/s
LITRE_A_MINUTE = 1 / 60
LITRE_AN_HOUR = 1 / HOUR
LITRE_A_DAY = 1 / DAY
MEGALITRE_A_DAY = MEGALITRE / DAY
M3_A_SECOND = CUBIC_METRE
M3_AN_HOUR = 1 / M3_AN_HOUR_PER_LPS
M3_A_DAY = 1 / M3_A_DAY_PER_LPS
M3_A_YEAR = M3_A_DAY / 365
CUBIC_FOOT_A_SECOND = CUBIC_FOOT
ACRE_FOOT_A_DAY = ACRE_FOOT / DAY
US_GALLON_A_MINUTE = US_GALLON / 60
US_GALLON_A_DAY = US_GALLON / DAY
MILLION_US_GALLONS_A_DAY = 1e6 * US_GALLON / DAY
MILLION_IMPERIAL_GALLONS_A_DAY = 1e6 * IMPERIAL_GALLON / DAY

# EPANET's own rounded constants. With exact ones, a setting would not mean to us what it means to EPANET.
PSI_PER_FOOT = 0.4333
KPA_PER_PSI = 6.895
BAR_PER_PSI = 0.068948
KW_PER_HORSEPOWER = 0.7457

# Pressures, in m of water
PSI = FOOT / PSI_PER_FOOT
BAR = PSI / BAR_PER_PSI
MILLIBAR = PSI / (BAR_PER_PSI * 1000)
KILOPASCAL = PSI / KPA_PER_PSI
MEGAPASCAL = 1000 * KILOPASCAL
KGF_PER_CM2 = 10.0

_GPM = 60 / US_GALLON
US_UNITS = {  # the name of each and the factor to it; "m" is a pressure, and "metres" a length
    "m": ("psi", PSI_PER_FOOT / FOOT),
    "L/s": ("gpm", _GPM),
    "m³/h": ("gpm", _GPM / M3_AN_HOUR_PER_LPS),
    "m³/day": ("gpm", _GPM / M3_A_DAY_PER_LPS),
    "m/s": ("ft/s", 1 / FOOT),
    "mm": ("in", 1 / INCH),
    "metres": ("ft", 1 / FOOT),
    "km": ("mi", 1 / (MILE / KILOMETRE)),
}
_is_us = False
RUN_IS_IN_US_UNITS = ContextVar("run_is_in_us_units", default=False)  # runs in either may go side by side


def use_us_units(*, wanted: bool) -> None:
    global _is_us  # noqa: PLW0603 - one setting for the whole provider, as its language is
    _is_us = wanted


def shows_us_units() -> bool:
    return _is_us or RUN_IS_IN_US_UNITS.get()

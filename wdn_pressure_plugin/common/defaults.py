"""Defaults and choices that several modules need. The order of each tuple is public: only append."""

from . import units
from .language import term


class Unasked(float):
    """A default that is used when the user gives no figure. It can be told from the same figure, typed."""


VERSION = "0.4.0"

SERVICE_PRESSURE = 20.0  # m
LEAKAGE_SHARE = 20.0  # % of the daily outflow
LEAKAGE_EXPONENT = 1.18  # Germanopoulos (1985), as used by Jowitt and Xu (1990)
SEED = 1
TOWN_SIZE = 600
TOWN_SIZES = (20, 200_000)
TOWN_CRS = "EPSG:32630"

# A residential day, from midnight, with a mean of 1.
DAILY_PATTERN = (
    0.45, 0.35, 0.30, 0.30, 0.35, 0.55, 1.05, 1.55, 1.60, 1.35, 1.20, 1.15,
    1.20, 1.15, 1.05, 1.00, 1.10, 1.30, 1.50, 1.50, 1.30, 1.10, 0.90, 0.70,
)  # fmt: skip

HEADLOSS_FORMULAS = ("H-W", "D-W", "C-M")
FLOW_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "CFS", "GPM", "MGD", "IMGD", "AFD")
DIAMETER_UNITS = {"mm": 1.0, "cm": units.CENTIMETRE, "m": units.MM_PER_METRE, "in": units.INCH}
DISTANCE_UNITS = {"m": 1.0, "ft": units.FOOT}
LENGTH_UNITS = {**DISTANCE_UNITS, "km": units.KILOMETRE, "measure": float("nan")}
DEMAND_UNITS = {
    "L/s": 1.0,
    "L/min": units.LITRE_A_MINUTE,
    "L/day": units.LITRE_A_DAY,
    "m3/s": units.M3_A_SECOND,
    "m3/h": units.M3_AN_HOUR,
    "m3/day": units.M3_A_DAY,
    "m3/year": units.M3_A_YEAR,
    "gpm": units.US_GALLON_A_MINUTE,
    "gal/day": units.US_GALLON_A_DAY,
}
LAYER_KINDS = ("pipes", "junctions", "reservoirs", "tanks", "pumps", "valves", "customers")
SIDE_TABLES = ("options", "times", "patterns", "curves", "emitters", "status", "controls", "rules", "demands")
TOLERANCE, MOST_TOLERANCE, NEAR_MISS = 0.5, 1000.0, 2.0  # m
LEAKAGE_LAWS = ("pipe", "junction")
COMMUNITY_WEIGHTS = ("none", "length", "pressure")
LOCATION_METHODS = ("screening", "sequential", "nsga2")
MAX_VALVES = 3
VALVE_LIMIT = 50
SEGMENT_WEIGHTS = (term("length"), term("demand"), term("leakage"), "none")
SIZE_MEASURES = ("length", "demand", term("connections"))
FIRE_PRESSURE = 10.0  # m: the least of Rokstad's (2021) requirements
SELECTIONS = ("saving", "value")
WATER_COST = 6.5  # Norwegian kroner a m3; his Table 2
BUSY_FACTOR, QUIET_FACTOR = 1.15, 0.7  # times the modelled demand
MODEL_ERROR = 20.0  # % by which the pipes of a model that was never calibrated may be rougher
CONTROLLERS = (term("fixed outlet"), term("two-point"), term("flow curve"), term("critical point"))
OPERATING_LIMITS = (
    term("sources"),
    term("pumps"),
    term("tank turnover"),
    term("pipe speed"),
    term("water age"),
    term("bursts"),
    term("supply"),
)
# What a utility accepts unasked, in our own judgement.
MAX_OUTAGE = 10.0  # % of the demand
MIN_TURNOVER = 20.0  # % a day
MAX_SPEED = 2.0  # m/s
MAX_AGE = 72.0  # h
EFFORTS = (0.3, 1.0, 4.0)  # quick, normal, thorough

# Paul Tol's 'muted' scheme, which colour-blind readers can tell apart.
ZONE_COLOURS = ("#88ccee", "#ddcc77", "#44aa99", "#cc6677", "#332288", "#999933", "#aa4499", "#117733", "#882255")
PRESSURE_EDGES = (20, 30, 45, 60, 75)  # m
PRESSURE_COLOURS = ("#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154")  # viridis
CHANGE_EDGES = (-20, -10, -5, -1, 1)
CHANGE_COLOURS = ("#7d5bbe", "#3690c0", "#67b9e6", "#a6d8ee", "#c4c9ce", "#e69f00")

NIGHT_START, NIGHT_END = 2.0, 4.0  # when demand is least
DATE_ORDERS = ("", "day first", "month first")  # the first finds it from the dates
METER_UNITS = ("", "L/s", "m3/h", "m3/day", "L/min", "ML/day", "gpm", "MGD")  # the first assumes L/s, and warns
LOGGER_UNITS = ("", "m", "bar", "kPa", "psi", "ft")
STOREY_HEIGHT = 3.0  # m
FAR_CUSTOMER = 200.0  # m from the nearest pipe

"""The toolkit's constants that we use, from epanet2_enums.h."""

from enum import IntEnum


class NodeValue(IntEnum):
    EMITTER = 3
    TANK_LEVEL = 8
    DEMAND = 9
    HEAD = 10
    QUALITY = 12
    DEMAND_DEFICIT = 27
    EMITTER_FLOW = 29  # 2.3 only, as are the rest
    LEAKAGE_FLOW = 30
    DEMAND_FLOW = 31


class LinkValue(IntEnum):
    DIAMETER = 0
    ROUGHNESS = 2
    MINOR_LOSS = 3
    FLOW = 8
    STATUS = 11
    SETTING = 12
    ENERGY = 13
    PATTERN = 15
    PUMP_STATE = 16


class LinkState(IntEnum):
    """What PUMP_STATE gives, for valves too."""

    CANNOT_LIFT = 0
    SWITCHED_OFF = 2
    RUNNING = 3
    AT_ITS_SETTING = 4
    PAST_ITS_CURVE = 5
    CANNOT_PASS = 6
    CANNOT_HOLD = 7


class TimeValue(IntEnum):
    DURATION = 0
    PATTERN_START = 4
    START_CLOCK = 10


NODE_COUNT = 0
LINK_COUNT = 2
ITERATIONS = 0
RELATIVE_ERROR = 1
ACCURACY = 1
DEMAND_MULTIPLIER = 4
EMITTER_BACKFLOW = 24
KEEP_FLOWS = 0
RESET_FLOWS = 10
NO_SAVE = 0
DEMAND_DRIVEN = 0
PRESSURE_DRIVEN = 1
LEAST_PRESSURE_SPAN = 0.1  # from no supply to full supply, in the file's pressure unit
LAST_WARNING = 100  # higher return codes are errors

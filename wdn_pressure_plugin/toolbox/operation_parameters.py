"""The parameters for the customers and the limits of operation, which every design tool has."""

from __future__ import annotations

from qgis import core

from ..common import defaults
from ..common.language import tr
from .declarer import Declarer


def declare_customers(add: Declarer) -> None:
    metres = (0.0, 1000.0)
    add.source(
        "CUSTOMERS",
        tr("Customers (addresses)"),
        core.QgsProcessing.SourceType.TypeVectorPoint,
        tr(
            "The rule then holds for each. Optional fields: name, elevation, storeys, tap_height, service_p, sensitive."
        ),
    )
    add.number("MARGIN", tr("Margin above the service pressure (m)"), 0.0, metres, tr("For every customer."), 1)
    why = tr("Against today at the same time. Empty: no limit.")
    add.number("MAX_DROP", tr("Most pressure that anybody may lose (m)"), None, metres, why, 1)
    why = tr("Who has more today gets no more than that. Empty: no limit.")
    add.number("MAX_PRESSURE", tr("Highest pressure (m)"), None, metres, why, 1)
    why = tr("Who loses more is marked, as is every sensitive customer.")
    add.number("LETTER_DROP", tr("Loss that calls for a letter (m)"), defaults.LETTER_DROP, metres, why, 1)
    why = tr("The plan for the commissioning lowers each PRV by no more at once.")
    add.number("STAGE_DROP", tr("Drop in one stage (m)"), defaults.STAGE_DROP, (1.0, 1000.0), why, 1)


def declare_operation(add: Declarer) -> None:
    add.flag(
        "OPERATION",
        tr("Keep the limits on sources, pumps, tanks, speeds, age, supply and bursts"),
        tr("Off: they are still judged once, and the report names each fault."),
        default=True,
    )
    add.number(
        "MAX_OUTAGE",
        tr("Most that one burst may leave dry (% of the demand)"),
        defaults.MAX_OUTAGE,
        (0.0, 100.0),
        tr("Beyond what the same burst does today, at the busiest step."),
        1,
    )
    add.number(
        "MAX_DRY_FLOW",
        tr("Most that one burst may leave dry (L/s)"),
        defaults.MAX_DRY_FLOW,
        (0.0, 1e6),
        tr("The lesser of the two limits holds, unless the share is 100%."),
        0,
    )
    add.number(
        "MIN_SOURCE_USE",
        tr("Least use of a source (% of today's volume)"),
        defaults.MIN_SOURCE_USE,
        (0.0, 100.0),
        tr("So that none falls idle. The nodes' 'min_volume' wins."),
        0,
    )
    add.number(
        "MAX_SOURCE_CHANGE",
        tr("Most change at a source (%)"),
        defaults.MAX_SOURCE_CHANGE,
        (0.0, 10_000.0),
        tr("Of its volume, its peak, or what it receives. The nodes' 'max_volume', 'max_flow' and 'min_volume' win."),
        1,
    )
    add.number(
        "MAX_STALL",
        tr("Most time that a pump stalls (h a day)"),
        defaults.MAX_STALL,
        (0.0, 24.0),
        tr("Beyond today's. It then runs and delivers under 5% of its highest flow."),
        1,
    )
    add.number(
        "MIN_TURNOVER",
        tr("Least turnover of a tank (% a day)"),
        defaults.MIN_TURNOVER,
        (0.0, 1000.0),
        tr("Two thirds of today's is always enough."),
        1,
    )
    add.number(
        "MAX_SPEED",
        tr("Highest speed in a pipe (m/s)"),
        defaults.MAX_SPEED,
        (0.0, 100.0),
        tr("A tenth above today's is always allowed, and more for half an hour a day."),
    )
    add.number(
        "MAX_AGE",
        tr("Highest water age (h)"),
        defaults.MAX_AGE,
        (0.0, 10_000.0),
        tr("Half as old again as today is always allowed, and older for 2% of the demand."),
        0,
    )
    add.choices(
        "LIFTED_LIMITS",
        tr("Limits to lift"),
        [tr(name).capitalize() for name in defaults.OPERATING_LIMITS],
        tr("These do not limit the search. The report still says if they are broken."),
        all_by_default=False,
    )

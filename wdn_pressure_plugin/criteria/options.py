"""What the user asks of the service rule. The limits of operation are in `operation/options.py`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from ..common import defaults
from ..common.language import tr
from ..common.options import Kind, Options, Quantity, Subject, flag, group, layer, number
from .operation.options import OperatingLimits

_pressure = partial(number, limits=(0.0, 1000.0), quantity=Quantity.PRESSURE)


@dataclass(frozen=True)
class Customers(Options, subject=Subject.CUSTOMERS):
    customers: Any = layer(
        Kind.POINTS,
        tr("Customers (addresses)"),
        tr(
            "The rule then holds for each. Optional fields: name, elevation, storeys, tap_height, service_p, sensitive."
        ),
    )


@dataclass(frozen=True, eq=False)
class CustomerLimits(Options, subject=Subject.CUSTOMERS):
    """What the engineer promises the customers beyond the service pressure."""

    margin: float = _pressure(0.0, tr("Margin above the service pressure (m)"), tr("For every customer."))
    max_drop: float | None = _pressure(
        None, tr("Most pressure that anybody may lose (m)"), tr("Against today at the same time. Empty: no limit.")
    )
    max_pressure: float | None = _pressure(
        None, tr("Highest pressure (m)"), tr("Who has more today gets no more than that. Empty: no limit.")
    )
    letter_drop: float = _pressure(
        10.0, tr("Loss that calls for a letter (m)"), tr("Who loses more is marked, as is every sensitive customer.")
    )
    stage_drop: float = _pressure(
        5.0,  # 2 to 5 m a week is the custom
        tr("Drop in one stage (m)"),
        tr("The plan for the commissioning lowers each PRV by no more at once."),
        limits=(1.0, 1000.0),
        subject=Subject.WORK_PACK,
    )


@dataclass(frozen=True)
class Days(Options, subject=Subject.OTHER_DAYS):
    other_days: bool = flag(
        True,
        tr("It must hold on other days too"),
        tr("Busy, quiet, early and late days, and with tanks a week. Off: the report still says on which it fails."),
    )
    model_error: float = number(
        defaults.MODEL_ERROR,
        tr("Error in the pipes' roughness (%)"),
        tr("It must hold with pipes so much rougher, unless a calibration rules that out. 0: off."),
        limits=(0.0, 1000.0),
        subject=Subject.MODEL,
    )


@dataclass(frozen=True)
class OwnDays(Options, subject=Subject.OTHER_DAYS):
    busy_factor: float = number(
        defaults.BUSY_FACTOR,
        tr("Demand on a busy day (times the modelled)"),
        tr("The scheme must hold on that day."),
        limits=(1.0, 10.0),
    )
    days: Any = layer(
        Kind.TABLE,
        tr("Your own days"),
        tr("A row for each day, with 'day' and 'h00' to 'h23': the whole demand in multiples of the model's mean."),
    )


@dataclass(frozen=True)
class Operating(Options, subject=Subject.OPERATION):
    operation: bool = flag(
        True,
        tr("Keep the limits on sources, pumps, tanks, speeds, age, supply and bursts"),
        tr("Off: they are still judged once, and the report names each fault."),
    )
    min_source_use: float = number(
        50.0,
        tr("Least use of a source (% of today's volume)"),
        tr("So that none falls idle. The nodes' 'min_volume' wins."),
        limits=(0.0, 100.0),
    )
    operating_limits: OperatingLimits = group(OperatingLimits)
    max_outage: float = number(
        defaults.MAX_OUTAGE,
        tr("Most that one burst may leave dry (% of the demand)"),
        tr("Beyond what the same burst does today, at the busiest step."),
        limits=(0.0, 100.0),
    )


def _fire_flow(default: defaults.Unasked) -> Any:
    return number(
        default,
        tr("Fire flow (L/s; {0:g} if not set)", default),
        tr(
            "Drawn at each junction with demand in turn; 0 for none. No design is ready until you give yours. "
            "Usual for housing: UK 8, and up to 35 above two floors; Germany 13.3 to 53.3; France 16.7; Norway "
            "about 20; US about 63 (1,000 gpm). Ask your fire service."
        ),
        quantity=Quantity.FLOW,
    )


@dataclass(frozen=True)
class Fires(Options, subject=Subject.FIRE):
    fire_flow: float | None = _fire_flow(defaults.Unasked(8))  # the least that any standard asks, for British housing
    fire_pressure: float = _pressure(
        defaults.FIRE_PRESSURE, tr("Pressure in a fire (m)"), tr("Every junction with demand must keep it.")
    )
    fire_sites: Any = layer(
        Kind.TABLE,
        tr("Hydrants or land use"),
        tr(
            "Fires are then only at the junction nearest each point, or at those in each polygon. The fields "
            "'fire_flow' and 'fire_p' override the flow and pressure."
        ),
        in_python="A row may name its `node` instead.",
    )


@dataclass(frozen=True)
class AreaFires(Fires, subject=Subject.FIRE):
    fire_flow: float | None = _fire_flow(defaults.Unasked(12))  # the least of Rokstad's (2021) requirements

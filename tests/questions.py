"""The design tools with parts of the rule switched off, for the tests of one mechanism at a time.

`test_safe_defaults.py` runs them as they come.
"""

from functools import partial
from types import SimpleNamespace

from wdn_pressure_plugin import api

_ONE_DAY = {"other_days": False, "operation": False, "model_error": 0}

# The modelled day alone, with ideal valves. Only the paper on areas has a fire.
papers = SimpleNamespace(
    night_settings=partial(api.night_settings, **_ONE_DAY, fire_flow=0),
    locate_valves=partial(api.locate_valves, **_ONE_DAY, fire_flow=0),
    design_dmas=partial(api.design_dmas, **_ONE_DAY, fire_flow=0),
    design_pmas=partial(api.design_pmas, **_ONE_DAY),
    verify_design=partial(api.verify_design, **_ONE_DAY, fire_flow=0),
)
no_fire = SimpleNamespace(plan_scheme=partial(api.plan_scheme, fire_flow=0))


def price_list(**prices):
    """For any size, by item."""
    return [{"item": item, "price": price} for item, price in prices.items()]


def priced(water_cost):
    """With no placeholder left, so that what does not pay may be turned down."""
    controllers = {"hourly": 150_000, "two_point": 30_000, "flow": 150_000, "critical_point": 180_000}
    controllers = {f"{kind}_controller": price for kind, price in controllers.items()}
    rows = price_list(prv=250_000, timed_valve=250_000, boundary_valve=1, **controllers)
    return {"economics": api.Economics(water_cost=water_cost), "price_list": rows}

"""Scripts written against the last release keep working. `scripts/interface.py` stores its names."""

import inspect
import re

import pytest

from interface import broken_promises, of_api
from support import chain
from wdn_pressure_plugin import api


def test_a_released_call_keeps_its_meaning():
    assert broken_promises(of_api(), "api.") == []


def test_a_changed_default_and_a_new_required_argument_would_be_noticed():
    today = of_api()
    today["api.plan_scheme"].remove("seed=1")
    today["api.plan_scheme"].append("seed")
    assert broken_promises(today, "api.") == ["api.plan_scheme seed=1", "api.plan_scheme needs seed"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_drop": -1}, r"\(MAX_DROP\) must be from 0 to 1000, not -1"),
        ({"margin": None}, r"\(MARGIN\) must be from 0 to 1000, not None"),
        ({"fire_flow": "8"}, r"\(FIRE_FLOW\) must be 0 or more, not '8'"),
        ({"seed": 1.5}, r"\(SEED\) must be a whole number"),
        ({"select": "cost"}, "'select' must be one of saving, value"),
    ],
)
def test_a_bad_option_is_named(read, options, message):
    with pytest.raises(api.InputError, match=message):
        api.night_settings(read(chain()), **options)


def test_every_argument_is_documented():
    def is_described(function, name):
        return re.search(rf"^ *(\w+, )*{name}(, \w+)*: \w|^ *{name}: [`'\w]", function.__doc__, re.MULTILINE)

    functions = [item for item in map(vars(api).get, api.__all__) if inspect.isfunction(item)]
    missing = [
        (f.__name__, name) for f in functions for name in inspect.signature(f).parameters if not is_described(f, name)
    ]
    assert missing == []

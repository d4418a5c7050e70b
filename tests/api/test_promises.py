"""Scripts written against a release keep working. tests/stored/api.json is the `api` of commit 6dd7048."""

import inspect
import json
import re

import pytest

from api_surface import surface
from cases import SERVICE_PRESSURES, case_path
from support import STORED, UNLIMITED
from wdn_pressure_plugin import api

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(STORED.glob("api*.json"))}


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_call_keeps_its_meaning(release):
    today = surface()["signatures"]
    for name, then in RELEASES[release]["signatures"].items():
        now = today[name]
        positional = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(positional)] == positional, name
        assert [each for each in then if each not in now] == [], name
        assert [each for each in now if each not in then and each[2] == "required"] == [], name


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("kind", ["attributes", "errors"])
def test_results_and_errors_keep_what_they_had(release, kind):
    today = surface()[kind]
    released = RELEASES[release][kind]
    assert {name: lost for name, own in released.items() if (lost := set(own) - set(today[name]))} == {}


@pytest.mark.parametrize(("case", "count"), [("jowitt-xu", 2), ("kl", 1), ("modena", 4)])
def test_with_the_limits_of_operation_off_a_scheme_saves_what_it_did(shared, case, count):
    """The benchmark holds the slower cases to their stored savings."""
    released = json.loads((STORED / "savings-b017df6.json").read_text())["plan_scheme"]
    then = next(row["saving"] for row in released if (row["case"], row["max_valves"]) == (case, count))
    network = api.read_inp(case_path(case))
    scheme = api.plan_scheme(network, SERVICE_PRESSURES[case], max_valves=count, select="saving", **UNLIMITED)
    assert scheme.leakage_reduction >= then - 0.3


def test_25n_gives_up_only_what_two_controllers_on_one_logger_saved(shared):
    """The 43.1% of release 2 came from two PRVs that both held junction 23."""
    scheme = api.plan_scheme(api.read_inp(case_path("25n")), 7, max_valves=2, select="saving", **UNLIMITED)
    loggers = list(filter(None, scheme.devices["logger"]))
    assert len(loggers) == len(set(loggers))
    assert scheme.leakage_reduction >= 42


def test_every_argument_is_documented():
    def is_described(function, name):
        return re.search(rf"^ *(\w+, )*{name}(, \w+)*: \w|^ *{name}: [`'\w]", function.__doc__, re.MULTILINE)

    functions = [item for item in map(vars(api).get, api.__all__) if inspect.isfunction(item)]
    missing = [
        (f.__name__, name) for f in functions for name in inspect.signature(f).parameters if not is_described(f, name)
    ]
    assert missing == []

"""Scripts written against a release keep working. tests/stored/api.json is the `api` of commit 6dd7048."""

import inspect
import json
import re

import pytest

from api_surface import surface
from support import STORED
from wdn_pressure_plugin import api

REMOVED = ("calibrate_leakage", "CalibratedNetwork")  # `calibrate_model` and its result took their place


def still_promised(path):
    return {
        kind: {name: own for name, own in names.items() if name.partition(".")[0] not in REMOVED}
        for kind, names in json.loads(path.read_text()).items()
    }


RELEASES = {path.stem: still_promised(path) for path in sorted(STORED.glob("api*.json"))}
SAFER_DEFAULTS = ("fire_flow", "other_days", "operation", "self_contained")  # CHANGELOG.md has their upgrade steps


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_call_keeps_its_meaning(release):
    today = surface()["signatures"]
    for name, then in RELEASES[release]["signatures"].items():
        now = today[name]
        positional = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(positional)] == positional, name
        changed = [each for each in then if each not in now]
        assert [each for each in changed if each[0] not in SAFER_DEFAULTS] == [], name
        assert [each for each in changed if each[:2] not in [own[:2] for own in now]] == [], name
        assert [each for each in now if each not in then and each[2] == "required"] == [], name


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("kind", ["attributes", "errors"])
def test_results_and_errors_keep_what_they_had(release, kind):
    today = surface()[kind]
    released = RELEASES[release][kind]
    assert {name: lost for name, own in released.items() if (lost := set(own) - set(today[name]))} == {}


def test_every_argument_is_documented():
    def is_described(function, name):
        return re.search(rf"^ *(\w+, )*{name}(, \w+)*: \w|^ *{name}: [`'\w]", function.__doc__, re.MULTILINE)

    functions = [item for item in map(vars(api).get, api.__all__) if inspect.isfunction(item)]
    missing = [
        (f.__name__, name) for f in functions for name in inspect.signature(f).parameters if not is_described(f, name)
    ]
    assert missing == []

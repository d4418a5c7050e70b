"""Leaving zones out in the panel, in the real desktop."""

import csv
import re
from pathlib import Path

import pytest

from installed import InstalledPlugin
from zoned import zoned_town

SCENE = Path(__file__).parent / "scenes" / "zones.py"


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    """Of five districts, the last lies inside the one before."""
    folder = tmp_path_factory.mktemp("zones")
    model, devices = zoned_town(5)
    (folder / "town.inp").write_text(model)
    with (folder / "devices.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, ["link", "node", "type", "direction", "setting"])
        writer.writeheader()
        writer.writerows(devices)
    return InstalledPlugin(folder).desktop(SCENE)


def first_number(pattern, text):
    return float(re.search(pattern.replace("#", r"([\d,.]+)"), text)[1].replace(",", ""))


def test_the_total_without_a_zone_is_an_estimate_that_verifying_bears_out(facts):
    whole, _ = facts["whole"]
    total, _, verdict = facts["without_inner"]
    assert whole.startswith("All 5 zones")
    assert total.startswith("4 of 5 zones")
    assert first_number("cost #", total) < first_number("cost #", whole)
    assert first_number("estimated #", total) < first_number("save #", whole)
    assert verdict.startswith("The design is valid: with 9 devices")
    assert first_number("estimated #", total) == pytest.approx(first_number(r"\(# m³/day", verdict), rel=0.01)


def test_a_closure_stays_while_any_zone_needs_it(facts):
    every_link = set(facts["whole"][1])
    assert every_link - set(facts["without_inner"][1]) == {"IN4"}
    assert every_link - set(facts["without_outer"][1]) == {"IN3", "BY3"}


def test_another_choice_of_zones_loses_the_verdict(facts):
    assert facts["without_outer"][2] == ""


def test_no_zone_is_left_out_while_the_devices_are_edited(facts):
    *state, message, is_ticked = facts["while_edited"]
    assert state == facts["whole"]
    assert message.startswith("Save your edits")
    assert is_ticked

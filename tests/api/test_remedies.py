"""Each refusal of a public model goes away when its advice is followed."""

import re

import pytest

from questions import papers
from wdn_pressure_plugin import api


@pytest.fixture
def public(shared):
    return lambda name: (shared / "networks" / f"{name}.inp").read_text("latin-1")


def test_correcting_the_lines_that_are_named(public, read):
    with pytest.raises(api.InputError, match="Line 1467"):
        read(public("4_Alvisi"))
    assert len(read(public("4_Alvisi").replace('";"', "")).nodes) > 0


def test_letting_epanet_continue(public, read):
    with pytest.raises(api.WdnError, match="Unbalanced Continue 10"):
        papers.verify_design(read(public("Richmond_standard")), [])
    mended = re.sub(r"(?i)unbalanced\s+stop", "Unbalanced Continue 10", public("Richmond_standard"))
    assert papers.verify_design(read(mended), []).valid


def test_giving_a_daily_volume(public, read):
    with pytest.raises(api.InputError, match="a daily volume"):
        papers.verify_design(read(public("all_elements")), [])
    assert papers.verify_design(api.assign_leakage(read(public("all_elements")), volume=10), []).valid


@pytest.mark.parametrize("name", ["io", "pamapur"])
def test_giving_a_lower_service_pressure(public, read, name):
    with pytest.raises(api.InputError, match="Give a lower one") as refusal:
        papers.verify_design(read(public(name)), [])
    highest = float(re.search(r"today is ([\d.]+) m", str(refusal.value))[1])
    assert papers.verify_design(read(public(name)), [], highest - 1).valid

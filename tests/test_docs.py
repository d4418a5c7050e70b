"""The manual's links, and its worked examples."""

import re

import pytest

from installed import ROOT
from support import chain
from wdn_pressure_plugin import api


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {"", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)}


def test_every_link_leads_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text()):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or anchor not in anchors(target):
                broken.append((page.name, link))
    assert broken == []


def test_the_example_of_the_net_present_value():
    worth, page = api.Economics().appraise(50, 250_000), (ROOT / "docs" / "money.md").read_text()
    figures = [f"{worth.npv:,.0f}", f"{worth.yearly_saving:,.0f}", f"{worth.payback:.1f} years"]
    assert [figure for figure in figures if figure not in page] == []


def test_the_example_of_the_ceiling(read):
    result = api.verify_design(read(chain()), [{"link": "P1", "node": "A", "setting": 20}])
    stated = re.findall(r"\| (\d+)% \|", (ROOT / "docs" / "ceiling.md").read_text())
    assert list(map(int, stated)) == pytest.approx([result.leakage_reduction, result.ceiling], abs=0.5)

"""The report, and the catalogue of its words."""

import base64
import html
import itertools
import os
import re
import shutil
import string
import subprocess
from datetime import date
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely.geometry

import catalogue
from questions import papers
from support import chain
from wdn_pressure_plugin import api
from zoned import zoned_town


def map_of(report):
    return base64.b64decode(re.search(r"base64,([^\"]*)", report)[1]).decode()


def test_the_order_and_what_is_needed_to_repeat_it(read):
    report = papers.locate_valves(read(chain()), max_valves=1, seed=7).report
    headings = re.findall("<h2>([^:,<]*)", report)
    assert re.findall("<h1[^>]*>([^<]*)", report) == [
        "Valve location",
        "Cost and value",
        "Risks",
        "For the engineer",
        "Appendix",
    ]
    assert (headings[0], headings[-1]) == ("Zone by zone", "Inputs")
    first_page = report.partition("Cost and value")[0]
    parts = (
        str(date.today()),
        "Not ready",
        "<img",
        "Payback",
        "Not checked",
    )
    assert [first_page.index(part) for part in parts] == sorted(first_page.index(part) for part in parts)
    assert all(part in report for part in ("7, 1", "SHA-256", "EPANET 2.", "WDN Pressure 0."))
    assert "psi" not in report


def test_a_us_model_gets_psi_and_gpm_too(read):
    design = papers.night_settings(read(chain(head=200).replace("LPS", "GPM")), 14.0689)
    assert "14.1<small>20.0 psi</small>" in design.report
    assert f"<small>{design.saved_volume / 5.450993:.1f} gpm, " in design.report


def test_ids_and_titles_stay_text(read):
    evil = "<script>&x</script>"
    report = papers.night_settings(read(f"[TITLE]\n{evil}\n" + chain().replace("P1", evil))).report
    assert "<script" not in report
    assert report.count(html.escape(evil)) > 2
    ElementTree.fromstring(map_of(report))


def printed_pages(report, tmp_path):
    """On Letter, which is shorter than A4."""
    (tmp_path / "report.html").write_text(report.replace("@page{", "@page{size:letter;"))
    quiet = (
        "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update "
        "--disable-sync"
    )
    command = [
        shutil.which("chromium"),
        *quiet.split(),
        *["--no-sandbox"] * (os.geteuid() == 0),
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    command += [
        f"--user-data-dir={tmp_path / 'browser'}",
        f"--print-to-pdf={tmp_path / 'report.pdf'}",
        (tmp_path / "report.html").as_uri(),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    printed = subprocess.run(
        ["pdftotext", "-layout", tmp_path / "report.pdf", "-"], check=True, capture_output=True, text=True
    ).stdout
    return printed.split("\f")


def test_a_browser_needs_no_network_and_prints_every_hour(tmp_path):
    report = papers.night_settings(api.example_network(60), window_end=24).report
    assert set(re.findall(r'(?:src|href)="(\w+)|url\(|@import', report)) == {"data"}
    first, second, *rest = printed_pages(report, tmp_path)
    assert re.search(r"Setting \(m\)\s+12:00.*23:00", "".join(rest))
    assert "Pressure surges" in first
    assert "Cost and value" in second[:400]
    assert len(rest) <= 12


def test_a_first_page_with_much_to_say_is_still_one_page(read, tmp_path):
    model, devices = zoned_town(10)
    town = read(re.sub(r"\[EMITTERS\][^[]*", "", model).replace("Required Pressure 15", "Required Pressure 25"))
    result = api.verify_design(town, devices, customers=api.example_customers(town))
    first, second, *_ = printed_pages(result.report, tmp_path)
    assert len(result.to_do_first) >= 5
    assert all(part in first for part in ("Not ready", "Who and what is worse off", "room and access"))
    assert "Cost and value" in second[:400]
    assert "room and access" not in second


def test_the_first_page_is_silent_on_what_does_not_change(read):
    result = api.verify_design(read(chain()), [{"link": "P2", "node": "B", "setting": 55}], 15, fire_flow=0)
    first_page = result.report.partition("Cost and value")[0]
    assert "Water saved" in first_page
    assert "worse off" not in first_page


def test_a_source_has_one_figure_where_the_week_differs_from_the_day(read):
    network = read(chain(more="[PATTERNS]\n1 " + "1 " * 24 + "\n1 " + "9 " * 24))
    result = papers.verify_design(network, [{"link": "P1", "node": "A", "setting": 20}], 15)
    today = re.search(r"source R gives [\d,]+ m³/day, against ([\d,]+) m³/day today", result.report)[1]
    assert result.brief("").sources.startswith(f"R {today} to ")


def test_the_map_has_a_scale_north_zones_and_labels_that_keep_apart():
    result = papers.night_settings(api.example_network(150))
    svg = map_of(result.report)
    texts = [
        (float(x), float(y), bool(end), text)
        for x, y, end, text in re.findall(r'x="(\d+)" y="(\d+)"( text-a.*?)?>(.*?)<', svg)
    ]
    acting = {row["device_id"] for row in result.devices.rows() if row["type"] != "observation point"}
    assert acting | {"N"} < {text for *_, text in texts}
    assert "stroke-dasharray" in svg
    boxes = [
        shapely.geometry.box(x - 16 * len(t) * end, y - 20, x + 16 * len(t) * (not end), y) for x, y, end, t in texts
    ]
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))
    pixels, metres = int(re.search(r"v14h(\d+)", svg)[1]), int(re.search(r">(\d+) m<", svg)[1])
    height = int(re.search(r'viewBox="0 0 1920 (\d+)', svg)[1]) - 140
    assert height / pixels * metres == pytest.approx(np.ptp(result.network.nodes.y), rel=0.01)


@pytest.mark.parametrize("path", catalogue.CATALOGUES, ids=lambda path: path.name)
def test_the_catalogue_is_complete_and_keeps_every_value(path):
    def values(text):
        return sorted(parts[1:] for parts in string.Formatter().parse(text) if parts[1])

    known = catalogue.translations(path)
    assert set(known) == set(catalogue.source_texts()), "Run 'make translations', and translate what is left."
    assert [text for text, translated in known.items() if values(text) != values(translated)] == []

"""The report, and the catalogue of its words."""

import html
import os
import re
import shutil
import string
import subprocess

import pytest

import catalogue
from support import chain
from wdn_pressure_plugin import api


def test_the_order_and_what_is_needed_to_repeat_it(read):
    report = api.locate_valves(read(chain()), max_valves=1, seed=7).report
    headings = re.findall("<h2>([^:,<]*)", report)
    assert headings[:5] == [
        "Map",
        "Alternatives",
        "Devices and their schedule",
        "Other days",
        "Leakage by hour",
    ]
    assert (headings[-2:], report.index("leakage falls by") < report.index("<h2>")) == (["Checks", "Inputs"], True)
    assert all(part in report for part in ("7, 1", "SHA-256", "EPANET 2.", "WDN Pressure 0."))
    assert "psi" not in report


def test_a_us_model_gets_psi_and_gpm_too(read):
    design = api.night_settings(read(chain(head=200).replace("LPS", "GPM")), 14.0689)
    assert "14.1<small>20.0 psi</small>" in design.report
    assert f"<small>{design.saved_volume / 5.450993:.1f} gpm</small>" in design.report


def test_ids_and_titles_stay_text(read):
    evil = "<script>&x</script>"
    report = api.night_settings(read(f"[TITLE]\n{evil}\n" + chain().replace("P1", evil))).report
    assert ("<script" in report, report.count(html.escape(evil))) == (False, 2)


def test_a_browser_needs_no_network_and_prints_every_hour(tmp_path):
    api.night_settings(api.example_network(60), window_end=24).write_report(tmp_path / "report.html")
    assert set(re.findall(r'(?:src|href)="(\w+)|url\(|@import', (tmp_path / "report.html").read_text())) == {"data"}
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
    assert re.search(r"No\.\s+12:00.*23:00", printed)
    assert 2 <= printed.count("\f") <= 6


@pytest.mark.parametrize("path", catalogue.CATALOGUES, ids=lambda path: path.name)
def test_the_catalogue_is_complete_and_keeps_every_value(path):
    def values(text):
        return sorted(parts[1:] for parts in string.Formatter().parse(text) if parts[1])

    known = catalogue.translations(path)
    assert set(known) == set(catalogue.source_texts()), "Run 'make translations', and translate what is left."
    assert [text for text, translated in known.items() if values(text) != values(translated)] == []

"""Time series as loggers and spreadsheets save them."""

from datetime import datetime, timedelta

import numpy as np
import pandas
import pytest

from wdn_pressure_plugin import api
from wdn_pressure_plugin.measurements import reading

TIMES = [datetime(2024, 3, 10) + timedelta(minutes=30 * k) for k in range(48 * 5)]
NORTH = [round(3 + abs(t.hour - 2) / 4 + t.minute / 600 + t.day / 100, 2) for t in TIMES]
NIGHT_FLOW = 3 + 0.025 + 0.12  # the mean from 02:00 to 03:00 of the middle day


def wide(date="%Y-%m-%d %H:%M", heading="Time,North (L/s),South (m3/h)", gap=",", decimal="."):
    lines = (
        f"{t.strftime(date)}{gap}" + f"{q:.2f}{gap}{7.2 * q:.3f}".replace(".", decimal) for t, q in zip(TIMES, NORTH)
    )
    return "\n".join([heading, *lines]) + "\n"


def long(heading="meter,time,value,unit", form="{name},{time},{flow},L/s"):
    pairs = (("North", 1), ("South", 2))
    lines = (form.format(name=n, time=t, flow=round(k * q, 2)) for t, q in zip(TIMES, NORTH) for n, k in pairs)
    return "\n".join([heading, *lines])


def night_flows(tmp_path, content, **options):
    path = tmp_path / "flows.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return api.night_flows(path, **options)


def by_zone(result):
    return dict(zip(result.zones["zone"], result.zones["night_flow"]))


SERIALS = "\n".join(
    ["Time,North (L/s),South (L/s)", *(f"{45361 + k / 48:.5f},{q},{2 * q}" for k, q in enumerate(NORTH))]
)
FORMS = {
    "plain": wide(),
    "with T and an offset": wide("%Y-%m-%dT%H:%M:%S+01:00"),
    "day first": wide("%d/%m/%Y %H:%M"),
    "month first, 12 hours": wide("%m/%d/%Y %I:%M:%S %p"),
    "short years": wide("%d.%m.%y %H:%M"),
    "short years first": wide("%y-%m-%d %H:%M"),
    "month names": wide("%a %d-%b-%Y %H:%M"),
    "month name first": wide('"%B %d, %Y %H:%M"'),
    "compact": wide("%Y%m%d %H:%M"),
    "date and time apart": wide("%d/%m/%Y,%H:%M", "Date,Time,North (L/s),South (m3/h)"),
    "decimal commas": wide("%d.%m.%Y %H:%M", "Zeit;North [l/s];South [m³/h]", ";", ",").encode("cp1252"),
    "tabs in UTF-16": wide(heading="Time\tNorth l/s\tSouth_m3h", gap="\t").replace("\n", "\r\n").encode("utf-16"),
    "a title": "Flow export\nFrom,2024-03-10\n\n" + wide() + "\n,,\nTotal,1,2\n",
    "a row of units": wide(heading="Time,North,South\n,L/s,m3/h"),
    "newest first": "\n".join([wide().split("\n")[0], *wide().split("\n")[:0:-1]]),
    "gaps": wide()
    .replace("2024-03-11 12:00,5.61,", "2024-03-11 12:00,#N/A,")
    .replace("-12 13:00,5.87", "-12 13:00,Bad"),
    "serial numbers": SERIALS,
    "long": long(),
    "long, with other headings": long("Timestamp;Quality;Tag;Flow (L/s)", "{time};Good;{name};{flow}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same(tmp_path, form):
    assert by_zone(night_flows(tmp_path, FORMS[form])) == pytest.approx({"North": NIGHT_FLOW, "South": 2 * NIGHT_FLOW})


def test_a_data_frame_with_the_times_as_its_index():
    frame = pandas.DataFrame({"North": np.array(NORTH) * 3.6}, index=TIMES)
    assert by_zone(api.night_flows(frame, flow_unit="m3/h")) == pytest.approx({"North": NIGHT_FLOW})
    assert "so L/s was assumed" in api.night_flows(frame).warnings[0]


def test_dates_that_could_be_either_are_settled_by_a_parameter_or_by_the_heading(tmp_path):
    text = "\n".join(wide("%d/%m/%Y %H:%M").split("\n")[: 1 + 48 * 3])
    with pytest.raises(api.InputError, match=r"day or the month first, as '10/03/2024 00:00' in line 2.*DATE_ORDER"):
        night_flows(tmp_path, text)
    assert night_flows(tmp_path, text, date_order="day first").nights["date"][1] == "2024-03-11"
    assert night_flows(tmp_path, text, date_order="month first").nights["date"][1] == "2024-11-03"
    assert night_flows(tmp_path, text.replace("Time", "Time (DD/MM/YYYY)")).nights["date"][1] == "2024-03-11"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (wide().replace("2024-03-12 05:00", "2024-02-31 05:00"), "Line 108 .* is no date"),
        (wide().replace("2024-03-12 05:00", "12 5 2024?"), "Line 108 .* where a date and time are needed"),
        (wide(decimal=","), "Line 2 .* more values than there are headings"),
        (wide(heading="Time,North (L/s),South (m3)"), "running total"),
        (wide(heading="Time,North (acre/week),South"), "not a known unit"),
        (wide(heading="Time,North (bar),South (m)"), "No column of the flows holds readings"),
        (wide(heading="Time,North,North"), "need a name each"),
        (wide("%Y-%m-%d"), "a reading every 24 h"),
        (wide().partition("\n")[2], "A row of headings"),
        ("zone,flow\nNorth,3\nSouth,4\n", "No column of dates"),
        ("", "No column of dates"),
        ("\n".join(["Time,North", *(f"{t},{k}" for k, t in enumerate(TIMES))]), "only ever rises"),
    ],
    ids=lambda value: value[-30:],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(api.InputError, match=message):
        night_flows(tmp_path, text)


def test_too_much_is_refused_before_it_is_read():
    with pytest.raises(api.InputError, match="and the most is 60,000,000"):
        api.night_flows(reading.Grid(iter(()), 61_000_000))


def test_faulty_readings_are_reported_and_left_out(tmp_path):
    flows = list(NORTH)
    flows[4], flows[52], flows[100], flows[130] = -3, 0, 0, 900
    flows[160:190] = [0.5] * 30
    result = night_flows(tmp_path, "\n".join(["Time,North (L/s)", *(f"{t},{q}" for t, q in zip(TIMES, flows))]))
    assert result.nights["night_flow"] == pytest.approx([3.15, 3.16, 3.17, 3.155, 3.165])
    assert result.warnings[0] == (
        "Readings of North that were left out: 30 in a flat line (first on 2024-03-13); 3 in a spike or dropout "
        "(first on 2024-03-11); 1 below zero (first on 2024-03-10)."
    )


def test_the_doubled_and_the_missing_hour(tmp_path):
    hours = {"2024-03-31": [0, 1, 3, *range(4, 24)], "2024-10-27": [0, 1, 2, 2, *range(3, 24)]}
    lines = [f"{day} {hour}:00,{10 + k}" for day, own in hours.items() for k, hour in enumerate(own)]
    assert night_flows(tmp_path, "\n".join(["Time,A", *lines[:20], *lines[23:]])).nights["night_flow"] == [12, 12.5]

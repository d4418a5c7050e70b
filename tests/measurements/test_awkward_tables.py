"""Exports that are easy to misread. Each is one record, written in another way."""

import random
from datetime import datetime, timedelta

import openpyxl
import pytest

from support import chain
from wdn_pressure_plugin import api

TIMES = [datetime(2024, 3, 13) + timedelta(hours=hour) for hour in range(24 * 20)]
NORTH = [5.0 + abs(time.hour - 3) * 0.75 for time in TIMES]
SOUTH = [3 * flow for flow in NORTH]
RIGHT = {"North": 5, "South": 15}


def csv(heading, rows, gap=","):
    return "\n".join([heading, *(gap.join(map(str, row)) for row in rows)]) + "\n"


def flows_of(tmp_path, text, **options):
    (tmp_path / "flows.csv").write_text(text)
    return api.night_flows(tmp_path / "flows.csv", **options)


def nights(result):
    return pytest.approx(dict(zip(result.zones["zone"], result.zones["night_flow"])), rel=1e-3)


def long_rows(names=("North", "South")):
    return [(time, name, flow) for name, own in zip(names, (NORTH, SOUTH)) for time, flow in zip(TIMES, own)]


LATER = [time + timedelta(hours=9) for time in TIMES]
FORMS = {
    "one logger after the other": csv("when,unit_ref,rate (L/s)", long_rows()),
    "blocks": csv("Time,North (L/s)", zip(TIMES, NORTH)) + csv("Time,South (L/s)", zip(TIMES, SOUTH)),
    "own times": csv("t,North (L/s),t,South (L/s)", zip(TIMES, NORTH, LATER, SOUTH[9:] + SOUTH[:9])),
    "own times, behind": csv("North (L/s),t,South (L/s),t", zip(NORTH, TIMES, SOUTH[9:] + SOUTH[:9], LATER)),
    "UTC first": csv("Time UTC,Local,North (L/s),South (L/s)", zip(LATER, TIMES, NORTH, SOUTH)),
    "AM and PM apart": csv(
        "Date,Time,Half,North (L/s),South (L/s)", zip((f"{t:%Y-%m-%d,%I:%M,%p}" for t in TIMES), NORTH, SOUTH)
    ),
    "two inlets": csv(
        "DMA,Place,Time,Value,Unit",
        [("North", "Mill", t, q, "L/s") for t, q in zip(TIMES, NORTH)]
        + [("South", inlet, t, q / 2, "L/s") for inlet in ("Hill", "Dale") for t, q in zip(TIMES, SOUTH)],
    ),
    "thousands": csv(
        "Zeit;North (l/h);South (l/h)",
        (
            (t, f"{q * 3600:,.0f}".replace(",", "."), f"{q * 10800:,.0f}".replace(",", ".") + ",0")
            for t, q in zip(TIMES, NORTH)
        ),
        ";",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_no_sensor_is_merged_or_dropped(tmp_path, form):
    assert nights(flows_of(tmp_path, FORMS[form])) == RIGHT


def test_numbers_that_tell_the_rows_of_one_time_apart_are_ids(tmp_path):
    result = flows_of(tmp_path, csv("time,ref,rate (L/s)", long_rows((4711, 4712))))
    assert nights(result) == {"4711": 5, "4712": 15}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (csv("Time,Q (L/s)", [(t, q) for t, _, q in long_rows()]), "several readings at one time"),
        (csv("Time,North (L/s)", zip((f"{t:%Y-%m-%d %I:%M}" for t in TIMES), NORTH)), "12-hour clock"),
        (csv("Time;North (m3/h)", zip(TIMES, (f"{q / 4:.3f}" for q in NORTH)), ";"), "thousands or decimals"),
    ],
    ids=["no names", "no AM", "a dot"],
)
def test_what_is_in_doubt_is_refused(tmp_path, text, message):
    with pytest.raises(api.InputError, match=message):
        flows_of(tmp_path, text)


@pytest.mark.parametrize(("good", "bad"), [("Good", "Bad"), ("0", "4"), ("", "E")])
def test_flagged_readings_are_left_out(tmp_path, good, bad):
    rows = [(t, q / 10, bad, 3 * q) if t.day % 3 == 0 else (t, q, good, 3 * q) for t, q in zip(TIMES, NORTH)]
    result = flows_of(tmp_path, csv("Time,North (L/s),North quality,South (L/s)", rows))
    assert sorted(result.zones["nights"]) == [14, 20]
    assert min(result.nights["night_flow"]) == 5
    assert any(f"marks them as '{bad}'" in warning for warning in result.warnings)


@pytest.mark.parametrize("code", [9999, -999, 8888.8])
def test_error_values_are_left_out(tmp_path, code):
    flows = [code if 100 < hour < 108 else flow for hour, flow in enumerate(NORTH)]
    result = flows_of(tmp_path, csv("Time,North (L/s)", zip(TIMES, flows)))
    assert result.zones["mean_flow"] == [pytest.approx(sum(NORTH) / len(NORTH))]
    assert any("North that were left out: 7 with" in warning for warning in result.warnings)


def test_a_dead_logger_is_left_out(tmp_path):
    (tmp_path / "p.csv").write_text(csv("Time,North (m)", zip(TIMES, (q / 100 for q in NORTH))))
    result = flows_of(tmp_path, csv("Time,North (L/s)", zip(TIMES, NORTH)), pressures=tmp_path / "p.csv")
    assert result.zones["leakage"] == [pytest.approx(5 * 86.4)]
    assert any("dead" in warning for warning in result.warnings)


@pytest.mark.parametrize(("heading", "suffix"), [("Time", "+00:00"), ("Time (UTC)", "")])
def test_utc_gets_a_warning(tmp_path, heading, suffix):
    result = flows_of(tmp_path, csv(f"{heading},North (L/s)", zip((f"{t}{suffix}" for t in TIMES), NORTH)))
    assert any("in UTC" in warning for warning in result.warnings)


def test_the_report_says_how_the_table_was_read(tmp_path):
    report = flows_of(tmp_path, csv("Time,North (m3/h),Note", zip(TIMES, NORTH, "x" * len(TIMES)))).report
    assert "in m3/h, from 2024-03-13 to 2024-04-01, every 60 min, mean 11.75 m3/h" in report
    assert "that were ignored: &#x27;Note" in report


def workbook(path, sheets, *, is_1904=False):
    """Times are formatted as h:mm, which hides their date."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = datetime(1904, 1, 1) if is_1904 else book.epoch
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"][1:]:
            cell.number_format = "h:mm"
    book.save(path)
    return path


@pytest.mark.parametrize("is_1904", [False, True])
def test_a_sheet_for_each_sensor_in_either_date_system(tmp_path, is_1904):
    heading = ("Time", "Flow (L/s)")
    sheets = {
        "Notes": [["Sent on Monday"]],
        "North": [heading, *zip(TIMES, NORTH)],
        "South": [heading, *zip(TIMES, SOUTH)],
    }
    result = api.night_flows(workbook(tmp_path / "f.xlsx", sheets, is_1904=is_1904))
    assert (nights(result), result.nights["date"][0]) == (RIGHT, "2024-03-13")


def test_a_sheet_for_each_period_and_an_ods_file(run, tmp_path):
    heading, rows = ("Time", "North (L/s)"), list(zip(TIMES, NORTH))
    path = workbook(tmp_path / "f.xlsx", {"A": [heading, *rows[:240]], "B": [heading, *rows[240:]]})
    assert api.night_flows(path).zones["nights"] == [20]
    (tmp_path / "f.csv").write_text(csv("Time,North (L/s)", rows))
    run("native:savefeatures", INPUT=tmp_path / "f.csv", OUTPUT=tmp_path / "f.ods")
    assert nights(api.night_flows(tmp_path / "f.ods")) == {"North": 5}


def written_at_random(rng):
    gap = rng.choice(",;\t")
    decimal = "." if gap == "," else rng.choice(".,")
    thousands = rng.choice(["", "", " ", {".": "", ",": "."}[decimal]])
    unit, factor = rng.choice([("L/s", 1), ("m3/h", 3.6), ("m³/d", 86.4), ("gpm", 15.850323), ("l/min", 60)])
    date = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y"])
    clock = rng.choice(["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M"])
    is_apart, digits = rng.random() < 0.3, rng.choice([2, 3, 4])
    when = f"Date{gap}Time" if is_apart else "Time"
    times = [time.strftime(f"{date}{gap if is_apart else ' '}{clock}") for time in TIMES]
    north, south = (
        [f"{flow * factor:_.{digits}f}".replace(".", decimal).replace("_", thousands) for flow in own]
        for own in (NORTH, SOUTH)
    )
    named = [(t, name, q) for name, own in (("North", north), ("South", south)) for t, q in zip(times, own)]
    if rng.random() < 0.5:
        rng.shuffle(named)
    heading = gap.join
    return rng.choice(
        [
            csv(heading([when, f"North ({unit})", f"South ({unit})"]), zip(times, north, south), gap),
            csv(
                heading([when, f"North ({unit})", when, f"South ({unit})"]),
                zip(times, north, times[::-1], south[::-1]),
                gap,
            ),
            csv(heading([when, rng.choice(["Meter", "Where"]), f"Rate [{unit}]"]), named, gap),
            csv(heading([when, f"North ({unit})"]), zip(times, north), gap)
            + csv(heading([when, f"South ({unit})"]), zip(times, south), gap),
        ]
    )


def test_any_layout_gives_the_same_night_flows_or_a_refusal(tmp_path):
    refused = 0
    for seed in range(120):
        try:
            assert nights(flows_of(tmp_path, written_at_random(random.Random(seed)))) == RIGHT, seed
        except api.InputError:
            refused += 1
    assert refused < 50  # a quarter have a 12-hour clock with no AM or PM


@pytest.mark.parametrize("others", ["1.200,5", "950", "0.5", "1.125"])
def test_a_price_with_a_dot_for_thousands(read, tmp_path, others):
    (tmp_path / "p.csv").write_text(f"item\tprice\nPRV\t18.250\nmeter\t{others}\n")
    valve = [{"link": "P2", "setting": 30}]
    assert api.verify_design(read(chain()), valve, 15, price_list=tmp_path / "p.csv").capital == 18250


def test_a_remark_that_starts_with_a_quotation_mark_loses_no_night(tmp_path):
    remarks = ['"new meter' if hour == 150 else "" for hour in range(len(TIMES))]
    assert flows_of(tmp_path, csv("Time,North (L/s),Note", zip(TIMES, NORTH, remarks))).zones["nights"] == [20]


def test_a_row_with_a_cell_missing_gives_no_sensor_the_reading_of_the_next(tmp_path):
    def rows(every):
        whole = zip(TIMES, SOUTH, NORTH)
        return [(t, north) if hour % every == 3 else (t, south, north) for hour, (t, south, north) in enumerate(whole)]

    result = flows_of(tmp_path, csv("Time,South (L/s),North (L/s)", rows(240)))
    assert min(flow for zone, flow in zip(result.nights["zone"], result.nights["night_flow"]) if zone == "South") == 15
    assert any("count as gaps: 5, 245" in warning for warning in result.warnings)
    with pytest.raises(api.InputError, match="Line 5 of the flows has fewer values"):
        flows_of(tmp_path, csv("Time,South (L/s),North (L/s)", rows(4)))


@pytest.mark.parametrize("other", ["pressure", "Inlet pressure", "Battery V", "Temp, °C (S/N: 7)"])
def test_a_loggers_other_channels_are_no_meters(tmp_path, other):
    result = flows_of(tmp_path, csv(f"Time;North;{other}", zip(TIMES, NORTH, SOUTH), ";"))
    assert result.zones["zone"] == ["North"]


@pytest.mark.parametrize(
    ("heading", "zones"),
    [
        ("North, m3/h (LGR S/N: 20, LBL: x);South (m3/h) [4711]", ["North", "South"]),
        ("Flow m3/h (S/N 1);Flow m3/h (S/N 2)", ["Flow (S/N 1)", "Flow (S/N 2)"]),
        ("Pressure zone 1 (m3/h);Pressure zone 2 (m3/h)", ["Pressure zone 1", "Pressure zone 2"]),
    ],
)
def test_a_unit_before_a_serial_number(tmp_path, heading, zones):
    result = flows_of(tmp_path, csv(f"#;Time;{heading}", zip(range(1, 999), TIMES, NORTH, SOUTH), ";"))
    assert nights(result) == dict(zip(zones, (5 / 3.6, 15 / 3.6)))

"""Drives and boosters as a user types them, and what is then said of them."""

import pytest

from pumped import ONE_PUMP, PRICED_ENERGY, TWO_PUMPS, energy_of, hillside, pumped
from questions import papers
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.units import use_us_units

PUMP = {"link": "PU", "type": "pump"}
BOOSTER = {"link": "HILL", "type": "booster", "direction": "forward", "duty_flow": 0.8, "duty_head": 18}
PRV = {"link": "MAIN", "node": "A", "direction": "forward"}
HOLDS_J3 = {**PUMP, "control": "critical point", "logger": "J3", "programme": "target=21; least=0.6; most=1"}


def sheet_text(result):
    sheets = result.work_sheets()
    cells = [cell for form in sheets.forms.values() for row in form.rows for cell in row]
    return "\n".join([*sheets.sheets["title"], *(f"{r['subject']}: {r['text']}" for r in sheets.rows.rows()), *cells])


@pytest.mark.parametrize(
    "typed",
    [{"setting": 0.8}, {"setting": 80}, {"setting (psi)": 80}, {"control": "fixed speed", "programme": "speed=0.8"}],
)
def test_a_speed_is_a_share_or_a_percentage(read, typed):
    result = papers.verify_design(read(pumped()), [{**PUMP, **typed}])
    assert (result.devices["programme"], result.devices["label"]) == (["speed=80"], ["80.0%"])
    assert b"SPEED 0.8" in result.inp


@pytest.mark.parametrize("verify", [api.verify_design, papers.verify_design])
def test_an_empty_speed_is_the_lowest_that_holds(read, verify):
    network = read(pumped())
    result = verify(network, [PUMP])
    speed = float(result.devices["programme"][0].removeprefix("speed="))
    assert result.valid
    assert not verify(network, [{**PUMP, "setting": speed - 2}]).valid


def test_a_pump_keeps_its_speed_beside_a_prv_that_is_optimised(read):
    result = api.verify_design(read(pumped()), [{**PUMP, "setting": 85}, {"link": "P2"}])
    assert column(result.devices, "programme", "link")["PU"] == "speed=85"


def test_a_fixed_outlet_holds_the_pumps_outlet_and_needs_no_controller(read):
    network = read(pumped())
    result = api.verify_design(network, [{**PUMP, "control": "fixed outlet", "setting": 35}])
    outlet = next(row for row in result.pressures.rows() if row["id"] == "J1")
    assert [outlet[f"p{hour:02d}"] for hour in range(24)] == pytest.approx([35] * 24, abs=0.1)
    assert result.capital == api.verify_design(network, [{**PUMP, "setting": 80}]).capital
    assert "Controller: fixed outlet" in sheet_text(result)
    assert "lasting link" not in sheet_text(result)


@pytest.mark.parametrize(
    ("model", "rows"),
    [
        (pumped(), [HOLDS_J3]),
        (pumped(), [{**PUMP, "control": "flow curve", "programme": "20=0.65; 45=85"}]),
        (hillside(), [{**BOOSTER, "setting": 95}, {**PRV, "control": "fixed outlet", "setting": 45}]),
    ],
    ids=["critical point", "flow curve", "booster"],
)
def test_the_devices_layer_reads_back_as_it_was_written(read, model, rows):
    network = read(model)
    first = api.verify_design(network, rows, fire_flow=0)
    feedback = api.Feedback()
    again = api.verify_design(network, first.devices, fire_flow=0, feedback=feedback)
    assert again.inp == first.inp
    assert [text for text in feedback.warnings if "Device feature" in text] == []


@pytest.mark.parametrize("verify", [api.verify_design, papers.verify_design])
def test_a_pump_off_its_curve_is_named(read, verify):
    too_slow = verify(read(pumped()), [{**PUMP, "setting": 30}])
    assert not too_slow.valid
    assert "pump PU is not between half and full speed" in too_slow.summary
    beside_a_full_speed_one = verify(read(pumped(TWO_PUMPS)), [{**PUMP, "setting": 50}])
    assert "pump PU cannot lift its water at that speed" in beside_a_full_speed_one.summary


def test_a_boosters_customers_must_get_water_in_a_power_cut(read):
    """With 30 m at A, the head is 40 m, and the hill is at 45 m."""
    result = papers.verify_design(
        read(hillside()), [{**BOOSTER, "duty_head": 30, "setting": 1}, {**PRV, "setting": 30}]
    )
    assert "NOT valid: dry when a booster stops (HILL)." in result.summary


@pytest.mark.parametrize(
    ("pumps", "row", "message"),
    [
        ("PU R J1 POWER 20", PUMP, "the speed of pump PU cannot be set: it has a constant power"),
        (ONE_PUMP, {**PUMP, "link": "P1"}, "link P1 is no pump"),
        (ONE_PUMP, {**PUMP, "setting": 0}, "'setting' of pump PU must be above 0"),
        (ONE_PUMP, {**PUMP, "setting": "n/a"}, "Give a speed"),
        (ONE_PUMP, {**PUMP, "h03": 70}, "pump PU cannot go by the clock"),
        (ONE_PUMP, {**PUMP, "control": "two-point"}, "'control' must be one of fixed speed, fixed outlet"),
        (ONE_PUMP, {"link": "P1", "control": "fixed speed"}, "'control' must be one of fixed outlet"),
        (ONE_PUMP, {"link": "P2", "type": "booster"}, "a booster needs its duty"),
        (ONE_PUMP, {**BOOSTER, "link": "PU"}, "a booster goes in a pipe"),
    ],
)
def test_what_cannot_be_built_is_refused(read, pumps, row, message):
    with pytest.raises(api.InputError, match=message):
        papers.verify_design(read(pumped(pumps)), [row])


def test_the_pack_says_what_is_typed_into_the_drive_and_what_happens_when_it_fails(read):
    result = api.verify_design(read(pumped()), [HOLDS_J3])
    pack = sheet_text(result)
    assert "Programme: hold 21.0 m at junction J3; speed from 60% to 100%" in pack
    assert "Programme today: 100% speed all day" in pack
    assert "Loses its signal: go to 100% speed" in pack
    assert "Set its ramps to at least" in pack
    for text in (pack, result.report):
        assert "If a pump fails" in text
        assert "If a PRV fails" not in text
    top = next(row for row in result.pressures.rows() if row["id"] == "J3")
    rise = max(top[f"b{hour:02d}"] for hour in range(24)) - 21  # full speed is today's
    assert f"Goes to full speed: pressure up {rise:.0f} m. Stops: 2 junctions short." in pack
    assert all(result.stages["valid"])
    assert max(result.stages["drop"]) < 5.5  # the stages aim at 5 m
    assert not any("Shut" in action for action in result.stages["action"])


def test_a_stopped_booster_leaves_its_customers_short(read):
    result = api.verify_design(read(hillside()), [{**BOOSTER, "setting": 1}, {**PRV, "setting": 43}], fire_flow=0)
    assert result.valid
    assert "Stops: 1 junction short." in sheet_text(result)
    assert "Devices and their schedule" in result.report  # of the PRV, which has no programme


def test_a_speed_stays_a_percentage_in_us_units(read):
    use_us_units(wanted=True)
    try:
        drive = sheet_text(api.verify_design(read(pumped()), [HOLDS_J3]))
        booster = sheet_text(papers.verify_design(read(hillside()), [{**BOOSTER, "setting": 90}]))
    finally:
        use_us_units(wanted=False)
    assert "hold 29.9 psi at junction J3; speed from 60% to 100%" in drive
    assert "Duty at full speed: 12.68 gpm at 25.6 psi" in booster
    assert "Programme: 90% speed all day" in booster


def test_the_first_page_gives_the_energy_and_says_if_it_has_no_price(read):
    unpriced, priced = (
        papers.verify_design(read(pumped(more=own)), [{**PUMP, "setting": 80}]) for own in ("", PRICED_ENERGY)
    )
    before, after = energy_of(priced)
    line = f"Pumping takes {before:,.0f} kWh a day today, and {after:,.0f} kWh with the design."
    assert f"{line} Electricity has no price" in unpriced.report.partition("Cost and value")[0]
    assert f"{line} The money counts that at 1.5 NOK per kWh." in priced.report
    assert priced.npv - unpriced.npv == pytest.approx(api.Economics().appraise(0, 0, 365 * 1.5 * (before - after)).npv)


def test_a_stalled_pump_saves_no_energy(read):
    """At half speed it cannot lift against its neighbour, so EPANET gives it no power at all."""
    stalled = papers.verify_design(read(pumped(TWO_PUMPS)), [{**PUMP, "setting": 50}])
    alone = papers.verify_design(read(pumped("PU2 R J1 HEAD HALF")), [])
    before, after = energy_of(stalled)
    assert after == pytest.approx(before / 2 + energy_of(alone)[0], rel=0.01)


def remedies(result):
    assert "Zones that gain nothing" in result.report
    return " ".join(filter(None, result.zones["remedy"]))


def test_each_zone_that_gains_nothing_is_told_what_would_free_it(read):
    def unchanged(model, pressure=20):
        return remedies(papers.verify_design(read(model), [], pressure))

    assert "The level of tank T holds it up" in unchanged(
        chain("[TANKS]\nT 40 3 1 9 60 0\n[PIPES]\nPT B T 1000 50 100")
    )
    assert "at A hold it up: with a booster for them, the rest could fall by up to 10.0 m" in unchanged(chain(), 50)
    assert "only a lower service pressure" in unchanged(chain().replace("B 0 1", "B 9 1"), 50)
    assert "have 30.0 m to spare on the modelled day" in unchanged(chain())
    assert "a lower speed would free that" in unchanged(pumped())
    lowered = papers.verify_design(read(pumped()), [{**PUMP, "setting": 80}])
    assert not any(lowered.zones["remedy"])

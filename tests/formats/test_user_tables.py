"""Every table takes the same headings, units and number forms, and no column is lost in silence."""

import csv

import geopandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.arguments import features
from wdn_pressure_plugin.api.fires import fire_demand
from wdn_pressure_plugin.common.text import guarded, unguarded
from wdn_pressure_plugin.design.device_reading import device_rows
from wdn_pressure_plugin.economics import price_list
from wdn_pressure_plugin.formats.day_profiles import read_profiles
from wdn_pressure_plugin.formats.user_tables import standardised

STYLES = st.sampled_from([str.lower, str.upper, str.title])
GAPS = st.sampled_from([" ", "_", "-", ""])
UNIT_FORMS = st.sampled_from(["{} ({})", "{} [{}]", "{}_{}", "{} {}", " {}({}) "])
FLOWS = st.sampled_from([("L/s", 1), ("lps", 1), ("m3/h", 3.6), ("m³/h", 3.6), ("gpm", 15.850323), ("L/min", 60)])
PRESSURES = st.sampled_from([("m", 1), ("psi", 1.42159), ("bar", 0.098016), ("kPa", 9.8018), ("ft", 3.28084)])


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    path = tmp_path_factory.mktemp("chain") / "chain.inp"
    path.write_text(chain())
    return api.read_inp(path)


@given(STYLES, GAPS, UNIT_FORMS, FLOWS, PRESSURES, st.sampled_from(",;\t"))
def test_any_heading_and_unit_gives_the_clean_result(network, tmp_path_factory, style, gap, form, flow, pressure, mark):
    def saved(values):
        path = tmp_path_factory.mktemp("table") / "table.csv"
        heads = [style(name.replace(" ", gap)) for name, _ in values]
        heads = [form.format(head, unit[0]) if unit else head for head, (_, unit) in zip(heads, values)]
        cells = [f"{value * unit[1]:.6f}" if unit else value for (_, unit), value in values.items()]
        with path.open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file, delimiter=mark).writerows(
                [heads, [c.replace(".", ",") if mark == ";" else c for c in cells]]
            )
        return path

    feedback = api.Feedback()
    sites = saved({("node id", None): "B", ("fire flow", flow): 25, ("fire pressure", pressure): 14})
    fires = fire_demand(network, 5, 10, sites, feedback)
    assert (fires.flow[1], fires.pressure[1]) == pytest.approx((25, 14), rel=1e-4)
    devices = saved({("pipe id", None): "P2", ("valve type", None): "PRV", ("setting", pressure): 30})
    (row,) = device_rows(features(devices, ""), feedback)
    assert (row.values["link"], row.values["type"]) == ("P2", "PRV")
    assert float(str(row.values["setting"]).replace(",", ".")) == pytest.approx(30, rel=1e-4)
    prices = saved({("item", None): "PRV", ("diameter", ("in", 1 / 25.4)): 254, ("unit price", None): "7"})
    (listed,) = standardised(features(prices, ""), price_list.COLUMNS, "", feedback, passed_over=())
    assert [listed.value(field) for field in (price_list.ITEM, price_list.DIAMETER, price_list.PRICE)] == [
        "PRV",
        254,
        7,
    ]
    days = saved({("date", None): "d", **{(f"hour {hour}", None): "1.5" for hour in range(24)}})
    assert read_profiles(features(days, ""), feedback) == {"d": [1.5] * 24}
    assert feedback.warnings == []


def test_the_awkward_devices(shared):
    design = api.verify_design(
        api.assign_leakage(api.read_inp(shared / "awkward/line.inp"), 20), shared / "awkward/line-devices.csv"
    )
    assert design.valid
    assert design.leakage_reduction == pytest.approx(14.8, abs=0.05)


def test_a_window_as_clock_times(network):
    design = api.verify_design(network, [{"link": "P2", "setting": 30, "From": "22:00", "To": "06:00"}])
    assert (design.devices["from_hour"], design.devices["to_hour"]) == ([22], [6])


@pytest.mark.parametrize(
    ("values", "message"),
    [({"setting": "n/a"}, "clear it to have one found"), ({"Setting (atm)": 3}, "'atm', which is not a known unit")],
)
def test_a_setting_that_cannot_be_read(network, values, message):
    with pytest.raises(api.InputError, match=message):
        api.verify_design(network, [{"link": "P2", **values}])


def test_a_column_that_is_not_used_is_named(network):
    sites = [{"node": "B", "test_flow": 40, "colour": "red", "fire_p": "n/a"}]
    design = api.verify_design(network, [{"link": "P2", "setting": 30, "night": 20}], fire_flow=1, fire_sites=sites)
    said = " ".join(design.warnings)
    assert [word in said for word in ("'night'", "'test_flow'", "no number", "colour")] == [True, True, True, False]


def test_a_link_layers_own_heading_wins_over_the_model(network):
    nodes, links = (table.to_geodataframe() for table in api.to_layers(network))
    links = links.drop(columns="diameter").assign(diameter_in=[10, 4])
    assert api.from_layers(nodes, links, network).links.diameter.tolist() == [254, 101.6]


@given(st.text("'=+-@1 a\t", max_size=5))
def test_guarded_text_comes_back(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).startswith(("=", "@"))


@pytest.fixture
def build(shared):
    def with_valves(valves=None, meanings=None, **fields):
        def layer(name):
            return geopandas.read_file(shared / "awkward" / "valves" / f"{name}.geojson")

        given = layer(valves) if valves else layer("check").drop(columns="type").assign(**fields)
        return api.build_network(
            layer("pipes"), layer("junctions"), layer("source"), valves=given, meanings=meanings or {}
        )

    return with_valves


def valves_of(built):
    return [(row["type"], row["status"], row["setting"]) for row in built.links.rows() if row["id"].startswith("V")]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("check", [("pipe", "CV", None)]),
        ("giswater", [("PRV", "active", 30)]),
        ("infoworks", [("PRV", "active", 30), ("TCV", "closed", 0)]),
    ],
)
def test_the_awkward_valves(build, name, expected):
    built = build(name)
    assert (sorted(valves_of(built)), built.error_count) == (expected, 0)
    assert column(api.simulate(built.network).nodes, "pressure")["A"] > 20


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"type": "Válvula reductora de presión", "setting_bar": 3}, ("PRV", "active", pytest.approx(30.6, abs=0.01))),
        ({"type": "valve", "assettype": "Pressure Reducer", "setting": 30}, ("PRV", "active", 30)),
        ({"typ": "Rückschlagventil"}, ("pipe", "CV", None)),
        ({"tipo": "Válvula de retenção"}, ("pipe", "CV", None)),
        ({"type": "CHECK_VALVE"}, ("pipe", "CV", None)),
        ({"type": "vanne", "etat": "Fermée"}, ("TCV", "closed", 0)),
        ({"status": "open", "lifecyclestatus": "Abandoned"}, ("TCV", "closed", 0)),
        ({"type": "Gate", "normallyopen": 0}, ("TCV", "closed", 0)),
    ],
)
def test_vocabularies(build, fields, expected):
    built = build(**fields)
    assert valves_of(built) == [expected]
    assert "not understood" not in " ".join(built.warnings)


def test_a_closed_washout_does_not_shut_the_main(build):
    assert valves_of(build(type="washout", status="closed")) == []


def test_unknown_values_are_counted_and_the_remedy_works(build):
    fields = {"type": "REG", "state": 7, "setting": 30}
    assert "type=REG (1), state=7 (1)" in " ".join(build(**fields).warnings)
    built = build(meanings={"reg": "PRV", "state=7": "in use"}, **fields)
    assert valves_of(built) == [("PRV", "active", 30)]
    assert "not understood" not in " ".join(built.warnings)
    with pytest.raises(api.InputError, match="'REG' cannot mean 'x'"):
        build(meanings={"REG": "x"})

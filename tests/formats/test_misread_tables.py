"""Addresses, prices, sources and zone facts as utilities keep them: the clean result, or a refusal with its cause."""

import csv
import random
import re
from datetime import datetime, timedelta

import pytest

from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.arguments import features
from wdn_pressure_plugin.api.fires import fire_demand
from wdn_pressure_plugin.common import units
from wdn_pressure_plugin.economics.price_list import read_price_list
from wdn_pressure_plugin.formats.address_layer import read_addresses
from wdn_pressure_plugin.formats.delimited import split_lines

ROAD = """[JUNCTIONS]
A 40 1
B 50 1
[RESERVOIRS]
R 130
[PIPES]
P1 R A 100 200 120
P2 A B 1000 200 120
[COORDINATES]
R -100 0
A 0 0
B 1000 0
[OPTIONS]
Units LPS
"""
TIMES = [datetime(2024, 3, 13) + timedelta(hours=hour) for hour in range(72)]
FLOWS = [{"time": t, "East (L/s)": 9 + abs(t.hour - 3) / 2, "West (L/s)": 6 + abs(t.hour - 3) / 2} for t in TIMES]
PRESSURES = [{"time": t, "East (m)": 60 - abs(t.hour - 3) / 5, "West (m)": 50 - abs(t.hour - 3) / 5} for t in TIMES]


@pytest.fixture(scope="module")
def road(tmp_path_factory):
    path = tmp_path_factory.mktemp("road") / "road.inp"
    path.write_text(ROAD)
    return api.read_inp(path)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def addresses(road, path, feedback=None):
    found = read_addresses(road, features(path, ""), feedback or api.Feedback())
    required = [round(each, 1) if each > 0 else None for each in found.required.tolist()]
    return list(zip(found.name, found.height.round(1).tolist(), required, found.is_sensitive.tolist()))


def prices(path):
    found = read_price_list(features(path, ""), api.Feedback())
    return {item: [round(float(table.of(size))) for size in (150, 300)] for item, table in found.items()}


def savings(facts, pressures=PRESSURES):
    zones = api.night_flows(FLOWS, pressures, zone_facts=facts).zones
    return {row["zone"]: (round(row["night_use"], 2), round(row["fix_saved"])) for row in zones.rows()}


@pytest.mark.parametrize(
    ("headings", "cells", "height", "required"),
    [
        ("Ground level (mAOD),NUM_PLANTAS", "46,9", 70, None),
        ("cota,No. of storeys", "46,9", 70, None),
        ("elev_ft,floors_above_ground,floors_below_ground", "150.92,9,2", 70, None),
        ("elevation,NbEtages,floor_area", "46,9,900", 70, None),
        ("elevation,storeys,tap_height", "46,9,0", 70, None),
        ("elevation,storeys,tap_height", "46,9,78.74", 70, None),
        ("elevation,storeys", "150.92,9", 70, None),
        ("elevation,storeys", "0,1", 45, None),
        ("elevation,service_p", "46,0", 46, None),
        ("elevation,P_min", "46,2.94", 46, 30),
        ("elevation,required pressure", "46,294", 46, 30),
        ("elevation,required pressure (m)", "46,2.5", 46, 2.5),
    ],
)
def test_an_address_has_its_top_tap_and_its_pressure(road, saved, headings, cells, height, required):
    path = saved(f"name,x,y,{headings}\nMill,500,8,{cells}\n")
    assert addresses(road, path) == [("Mill", height, required, False)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("46,9,6\nInn,9,9,41,1,6", "'service_p' of CUSTOMERS, Mill has 6 m, .* Is it in bar"),
        ("46,9,30\nInn,9,9,41,1,2\nBarn,5,5,40,1,25", "Inn has 2 m, .* Is it in bar"),
        ("140,9,30\nInn,9,9,131,1,30", "'elevation' of CUSTOMERS, Mill has 140 m, .* Is it in ft"),
        ("0,9,30\nInn,9,9,41,1,30", "a zero for these tall buildings.*: Mill"),
        ("9,30\nInn,9,9,41,1,30", "Line 2 of table.csv has fewer values than there are headings"),
    ],
)
def test_an_address_in_doubt_is_refused(road, saved, rows, message):
    with pytest.raises(api.InputError, match=message):
        addresses(road, saved(f"name,x,y,elevation,storeys,service_p\nMill,500,8,{rows}\n"))


def test_the_log_says_what_was_taken_and_what_was_left(road, saved):
    feedback = api.Feedback()
    addresses(road, saved("name,x,y,street,cota,lvls\nMill,500,8,High St,46,9\n"), feedback)
    assert feedback.readings == [
        "Columns of CUSTOMERS: name, elevation = 'cota'",
        "Columns of CUSTOMERS that were ignored: 'lvls', 'street'",
    ]
    assert feedback.warnings[0].endswith("rename it 'storeys' or 'tap_height': 'lvls'.")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(["Low", "HIGH", "Medium", "not critical", "dialysis"], [0, 1, 0, 0, 1]), ("10", [1, 0]), ("132", [0, 0, 0])],
)
def test_a_priority(road, saved, cells, expected):
    path = saved("x,y,priority\n" + "".join(f"500,8,{cell}\n" for cell in cells))
    assert [row[-1] for row in addresses(road, path)] == expected


def test_each_point_of_a_multipoint_is_an_address(road, saved):
    path = saved('name,wkt\nFlats,"MULTIPOINT ((100 5), (900 5))"\n')
    assert [row[:2] for row in addresses(road, path)] == [("Flats", 41), ("Flats", 49)]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('a;b\n1;"\n2;"\n3;x\n', [["1", '"'], ["2", '"'], ["3", "x"]]),
        ('a,b,c\n"6 main,"x, y",1\n2,3,4\n', [['"6 main', "x, y", "1"], ["2", "3", "4"]]),
        ('a,b\n1,"new meter\n' + "2,x\n" * 600, [["1", '"new meter'], *[["2", "x"]] * 600]),
        ('a,b,c\n1,"two\nlines",3\n4,5,"a\nb, c"\n', [["1", "two\nlines", "3"], ["4", "5", "a\nb, c"]]),
    ],
    ids=["dittos", "beside a quoted cell", "never closed", "cells of two lines"],
)
def test_a_quotation_mark_swallows_no_row(text, rows):
    assert [cells for _, cells in split_lines(text)][1:] == rows


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("price (k€)", "21.5"),
        ("Cost [£'000]", "21.5"),
        ("price_keur", "21.5"),
        ("precio (miles de euros)", "21.5"),
        ("price (MNOK)", "0.0215"),
        ("unit price (EUR excl. VAT, 2024)", "21500"),
    ],
)
def test_a_price_in_thousands(saved, heading, cell):
    assert prices(saved(f"item;{heading}\nPRV;{cell}\n")) == {"PRV": [21500, 21500]}


@pytest.mark.parametrize(
    "text",
    [
        "item,diameter,price\n,(in),k€\nPRV,12,21.5\n",
        "Works,Money,\nitem,diameter,price\nPRV,300,21500\n",
        'item,diameter,price\nPRV,300,"$21,500.00"\n',
        "item,price,diameter,note\nPRV,21500,300\n",
    ],
    ids=["a row of units", "groups over the headings", "a currency's sign", "no last cell"],
)
def test_a_price_list_as_it_is_laid_out(saved, text):
    assert prices(saved(text)) == {"PRV": [21500, 21500]}


def test_a_price_in_an_unknown_unit_is_refused(saved):
    with pytest.raises(api.InputError, match="'crores', which is not a known unit"):
        prices(saved("item,price (crores)\nPRV,2\n"))


def with_source(road, **values):
    nodes, links = (table.to_geodataframe() for table in api.to_layers(road))
    nodes = nodes.drop(columns=["water_cost", "max_volume", "max_flow"])
    return api.from_layers(nodes.assign(**values), links, road).nodes


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("water_cost (€/m3)", 0.8, "water_cost", 0.8),
        ("Cost of water, USD per m³", 0.8, "water_cost", 0.8),
        ("water_cost (per 1000 gal)", 3.785412, "water_cost", 1),
        ("water_cost (£/Ml)", 800, "water_cost", 0.8),
        ("water cost (c/kL)", 80, "water_cost", 0.8),
        ("max_vol", 900, "max_volume", 900),
        ("Qmax", 12, "max_flow", 12),
        ("Q_max (m3/h)", 36, "max_flow", 10),
    ],
)
def test_a_sources_cost_and_limits(road, heading, cell, name, value):
    assert getattr(with_source(road, **{heading: [None, None, cell]}), name)[2] == pytest.approx(value)


def test_zeros_are_empty_cells_only_in_a_column_that_has_none(road):
    filled = with_source(road, service_p=[0, 25, 0]).service_pressure
    assert ([str(each) for each in filled], with_source(road, service_p=[0, 25, None]).service_pressure[0]) == (
        ["nan", "25.0", "nan"],
        0,
    )


def test_layers_and_a_file_of_another_network_are_refused(road, read):
    other = read(ROAD.replace("P1 R A", "P1 R B").replace("P2 A B", "P2 R A"))
    with pytest.raises(api.InputError, match="are of different networks"):
        api.from_layers(*api.to_layers(road), other)


def test_the_customers_of_a_build_are_checked_too(saved):
    pipes = [{"id": "P", "from_node": "A", "to_node": "B", "length": 100, "diameter": 100}]
    junctions = saved("id,x,y,elevation\nA,0,0,40\nB,100,0,40\n", "junctions.csv")
    customers = saved("x,y,elevation,service_p\n1,1,0,2.94\n99,1,50,0\n")
    built = api.build_network(pipes, junctions, customers=customers, total_demand=1).network
    assert built.nodes.service_pressure == pytest.approx([30, 30], abs=0.01)


FACTS = [
    {"zone": "East", "night_use": 2, "critical_pressure": 40},
    {"zone": "West", "night_use": 1, "critical_pressure": 30},
]


def test_a_critical_pressure_is_held_against_its_zones_average():
    def facts(*factors):
        return [{**row, "critical_pressure": row["critical_pressure"] * factor} for row, factor in zip(FACTS, factors)]

    in_kpa = 1 / units.KILOPASCAL
    assert savings(facts(in_kpa, in_kpa)) == savings(FACTS)
    with pytest.raises(api.InputError, match=r"West has 294.* m, .* Is it in kPa"):
        savings(facts(1, in_kpa))
    with pytest.raises(api.InputError, match=r"East has 4 m, .* Is it in bar"):
        savings(facts(0.1, 0.1))


def test_people_have_no_decimals(saved):
    facts = saved("zone,people,mains\nEast,6.125,20.5\n")
    assert api.night_flows(FLOWS, zone_facts=facts).zones["night_use"][0] == pytest.approx(6125 * 0.6 / 3600)


def test_a_fires_pressure_is_checked_too(road):
    sites = [{"node": "A", "fire_flow": 9, "fire_p": 1.47}, {"node": "B", "fire_flow": 9, "fire_p": 0}]
    assert fire_demand(road, 0, 12, sites, api.Feedback()).pressure[:2] == pytest.approx([15, 12], abs=0.01)


def test_a_logger_with_no_unit_is_not_believed_in_metres():
    def logged(unit):
        return [
            {"time": row["time"], **{zone: row[f"{zone} (m)"] / unit for zone in ("East", "West")}} for row in PRESSURES
        ]

    assert savings(FACTS, logged(units.KILOPASCAL)) == savings(FACTS)
    with pytest.raises(api.InputError, match=r"'East' of the pressures, .* Is it in bar"):
        savings(FACTS, logged(units.BAR))


def written_at_random(rng, path, columns):
    """Each column is its headings, its units by their size in ours, and its cells. None is an empty cell."""
    delimiter = rng.choice(",;\t")
    decimal = rng.choice(".,") if delimiter != "," else "."
    empty = rng.choice(["", "", "0", "NULL", "n/a"])
    table = []
    for headings, sizes_by_unit, cells in columns:
        heading = rng.choice([str.lower, str.upper, str.title])(rng.choice(headings))
        heading = heading.replace(" ", rng.choice([" ", "_"]))
        unit, size = rng.choice(list(sizes_by_unit.items())) if sizes_by_unit else ("", 1)
        if unit.endswith("?"):  # which the heading does not state
            unit = ""
        heading = rng.choice(["{} ({})", "{} [{}]", "{} {}"]).format(heading, unit) if unit else heading
        texts = [
            empty if cell is None else cell if isinstance(cell, str) else f"{cell / size:.4f}".replace(".", decimal)
            for cell in cells
        ]
        table.append([heading, *texts])
    rng.shuffle(table)
    rows = list(zip(*table))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, None])
    with path.open("w", newline="", encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])) as file:
        if quoting is None:  # typed, with dittos
            remarks = ["remark", "as built", *'"' * len(rows)]
            file.writelines(delimiter.join([*row, remark]) + "\n" for row, remark in zip(rows, remarks))
        else:
            csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(rows)
    return path


HEIGHTS = {"m": 1, "m?": 1, "ft": units.FOOT, "ft?": units.FOOT}
HEADS = {"m": 1, "m?": 1, "psi": units.PSI, "bar": units.BAR, "bar?": units.BAR, "kPa?": units.KILOPASCAL}
ADDRESS_LIST = [
    (["name", "address", "nombre"], {}, ["Mill", "Inn", "Café"]),
    (["x"], {}, [500, 100, 900]),
    (["y"], {}, [8, 5, 5]),
    (["elevation", "ground level", "cota"], {**HEIGHTS, "mAOD": 1}, [46, None, 52]),
    (["storeys", "num plantas", "number of floors"], {}, [9, None, 12]),
    (["tap height", "highest tap"], HEIGHTS, [None, None, 35]),
    (["required pressure", "p min", "min press"], HEADS, [30, None, 25]),
    (["sensitive", "priority"], {}, ["high", "low", "no"]),
]
PRICE_LIST = [
    (["item", "type"], {}, ["PRV", "PRV", "meter"]),
    (["diameter", "dn", "size"], {"mm": 1, "mm?": 1, "in": units.INCH, "in?": units.INCH}, [150, 300, None]),
    (["price", "unit cost"], {"€": 1, "EUR?": 1, "k€": 1000, "thousand USD": 1000}, [18_000, 31_000, 4500]),
]
ZONE_FACTS = [
    (["zone", "dma name"], {}, ["East", "West"]),
    (["night use", "night consumption"], {"L/s": 1, "L/s?": 1, "m³/h": units.M3_AN_HOUR}, [2, None]),
    (["people", "total population", "no of inhabitants"], {}, [None, 6000]),
    (["critical pressure", "p crit", "pressure min"], HEADS, [40, 30]),
]


@pytest.mark.parametrize("kind", ["addresses", "prices", "facts"])
def test_any_units_headings_empty_values_and_quoting(road, tmp_path, kind):
    columns, read, expected = {
        "addresses": (
            ADDRESS_LIST,
            lambda path: addresses(road, path),
            [("Mill", 70, 30, True), ("Inn", 41, None, False), ("Café", 87, 25, False)],
        ),
        "prices": (PRICE_LIST, prices, {"PRV": [18_000, 31_000], "meter": [4500, 4500]}),
        "facts": (ZONE_FACTS, savings, savings(FACTS)),
    }[kind]
    refusals = []
    for seed in range(80):
        try:
            assert read(written_at_random(random.Random(seed), tmp_path / "t.csv", columns)) == expected, seed
        except api.InputError as error:
            refusals.append(str(error))
    assert [text for text in refusals if not re.search(r"the column '.+' of .* Is it in \w+", text)] == []
    assert len(refusals) < 25  # a sixth have pressures in bar that do not say so

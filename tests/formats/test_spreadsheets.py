"""Reading .xlsx and .ods files."""

import zipfile
from datetime import timedelta

import openpyxl
import pytest

from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.arguments import features
from wdn_pressure_plugin.economics.price_list import ANY_SIZE, read_price_list
from wdn_pressure_plugin.formats import spreadsheets, table_sizes
from wdn_pressure_plugin.network import sizes


def test_a_table_behind_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Prices of 2024"])
    sheet = book.create_sheet()
    sheet.append(["item", "price"])
    sheet.append(["PRV", 21500])
    book.save(tmp_path / "t.xlsx")
    listed = read_price_list(features(tmp_path / "t.xlsx", ""), api.Feedback())
    assert {item: table.by_diameter for item, table in listed.items()} == {"PRV": {ANY_SIZE: 21500}}


def test_a_cells_format_does_not_change_its_value(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([timedelta(hours=25), 12.5, 12.5, 1.125])
    book.active["B1"].number_format = r"#,##0.00\ _D_M"
    book.active["C1"].number_format = '0.0 "m"'
    book.save(tmp_path / "t.xlsx")
    ((_, (duration, *numbers)),) = spreadsheets.read_sheets(tmp_path / "t.xlsx", api.Feedback())["Sheet"]
    assert (duration, list(map(float, numbers))) == ("25:00:00", [12.5, 12.5, 1.125])


def test_the_cells_of_an_ods_file(tmp_path):
    def cell(kind, attribute, value, more=""):
        return f'<table:table-cell office:value-type="{kind}" office:{attribute}="{value}" {more}/>'

    cells = [
        cell("date", "date-value", "2024-03-13T02:00:00"),
        cell("time", "time-value", "PT25H00M00S"),
        cell("float", "value", 1.125, 'table:number-columns-repeated="2"'),
    ]
    empty = '<table:table-row table:number-rows-repeated="{}"><table:table-cell/></table:table-row>'.format
    row = f"<table:table-row>{''.join(cells)}</table:table-row>"
    spaces = " ".join(f'xmlns:{name}="{name}"' for name in ("office", "table", "text"))
    table = f'<table:table table:name="A">{row}{empty(2)}{row}{empty(1_048_000)}</table:table>'
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    texts = ["2024-03-13T02:00:00", "25:00:00", "1.125000000000", "1.125000000000"]
    assert spreadsheets.read_sheets(tmp_path / "t.ods", api.Feedback()) == {"A": [(1, texts), (4, texts)]}


def test_what_is_too_large_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "MOST_BYTES", 2**20)
    monkeypatch.setattr(table_sizes, "MOST_CELLS", 100)
    monkeypatch.setattr(sizes, "MOST_ELEMENTS", 100)
    for name in ("t.xlsx", "t.ods"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("not even XML", bytes(2**21))
        with pytest.raises(api.InputError, match=f"{name} unpacks to 2 MB"):
            api.night_flows(tmp_path / name)
    no_table = tmp_path / "table.csv"
    no_table.write_text(",\n" * 200)
    with pytest.raises(api.InputError, match="about 400 cells"):
        api.night_flows(no_table)
    with pytest.raises(api.InputError, match="has 199 nodes or links"):
        api.build_network(no_table)


@pytest.mark.parametrize("name", ["t.xlsx", "t.ods"])
def test_a_damaged_spreadsheet_is_named(tmp_path, name):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.writestr("other.txt", "text")
    with pytest.raises(api.InputError, match=f"{name} cannot be read as a spreadsheet"):
        api.night_flows(tmp_path / name)

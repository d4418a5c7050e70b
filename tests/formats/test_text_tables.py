"""Tables and numbers as people save them."""

import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.numbers import AmbiguousNumberError, Marks, parse_number

PIPES = [{"id": "P", "from_node": "Año", "to_node": "B 2", "length": 100, "diameter": 100}]
CLEAN = "id,x,y,elevation,demand\nAño,0.5,0,1234.5,0.125\nB 2,100,0,12.25,1.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN.encode(),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "code page": EUROPEAN.replace("\n", "\r\n").encode("cp1252"),
    "old line ends": CLEAN.replace("\n", "\r").encode(),
    "title and empty rows": ("Nodes, as surveyed;;;;\n\n" + EUROPEAN.replace("\n", "\n;;;;\n")).encode(),
    "thousands": ("sep=;\n" + EUROPEAN.replace("1234", "1.234").replace("id;x", " ID ; X")).encode(),
    "quoted commas": ('"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1]).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_nodes(tmp_path, form):
    (tmp_path / "n.csv").write_bytes(FORMS[form])
    nodes = api.build_network(PIPES, tmp_path / "n.csv").network.nodes
    assert list(zip(nodes.id, nodes.x, nodes.elevation, nodes.base_demand)) == [
        ("Año", 0.5, 1234.5, 0.125),
        ("B 2", 100, 12.25, 1.5),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(".", ","), "Line 2 of n.csv has 8 values under 5 headings"),
        (CLEAN.replace("demand", "X"), "heading 'x' twice"),
        ("id;x;y\nA;1,234;5", "n.csv feature 2: 'x' is '1,234', which may have thousands or decimals"),
    ],
)
def test_what_is_in_doubt_is_refused(tmp_path, text, message):
    (tmp_path / "n.csv").write_text(text)
    with pytest.raises(api.InputError, match=message):
        api.build_network(PIPES, tmp_path / "n.csv")


def test_numbers():
    texts = ("1,5", "0,125", "1.234", "1 234,5", "1'234.5", "1,234.5", "1.234.567", "−2", "1,5E3", ".5")
    assert list(map(parse_number, texts)) == [1.5, 0.125, 1.234, 1234.5, 1234.5, 1234.5, 1234567, -2, 1500, 0.5]
    assert parse_number("1,234", Marks(",")) == 1.234
    with pytest.raises(AmbiguousNumberError):
        parse_number("1.234", Marks(","))
    for text in ("nan", "inf", "1_0", "1,2,3", "1e999", "12 m"):
        with pytest.raises(ValueError, match=text):
            parse_number(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_models_in_any_encoding(read, encoding, line_end):
    text = "Exported on Monday\n" + chain().replace("B ", "Bé ")
    network = read(text.replace("\n", line_end).encode(encoding))
    assert (list(network.nodes.id), api.simulate(network).leakage) == (
        ["A", "Bé", "R"],
        api.simulate(read(chain())).leakage,
    )

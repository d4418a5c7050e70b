"""What the user edits in a devices layer is kept, refused or named."""

import pytest
from shapely.geometry import Point

from questions import papers
from support import chain
from wdn_pressure_plugin import api

CURVE = {"link": "P2", "node": "B", "size": 50, "control": "flow curve", "programme": "0=30; 9=32"}
LOOP = chain("[PIPES]\nP3 A B 1000 300 130")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({**CURVE, "from_hour": 22, "to_hour": 6}, "a controller works all day"),
        ({**CURVE, "logger": "B"}, "has no logger"),
        ({"link": "P2", "type": "closed", "from_hour": 22, "to_hour": 6}, "stays shut all day"),
    ],
)
def test_what_cannot_be_kept_is_refused(read, edit, message):
    with pytest.raises(api.InputError, match=message):
        papers.verify_design(read(chain()), [edit], 15)


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ([{**CURVE, "control": "fixed outlet", "programme": "outlet=40", "setting": 30}], "wins over its programme"),
        ([{"link": "P3", "type": "closed", "node": end} for end in "AB"], "are the same device"),
        ([{"link": "P3", "type": "closed", "size": 100}], "no use for its size"),
    ],
)
def test_what_is_passed_over_is_named(read, edits, message):
    result = papers.verify_design(read(LOOP), edits, 15)
    assert result.device_count == 1
    assert any(message in warning for warning in result.warnings)


def test_a_scheme_with_no_busy_column_is_judged_on_other_days(read):
    network = read(chain(middle="[PIPES]\nP2 A B 1000 50 140"))
    valve = {"link": "P1", "node": "A", "direction": "forward"}
    (least,) = papers.verify_design(network, [valve], 15, modulated=False).devices["h00"]
    scheme = [{**valve, "size": 50, "control": "fixed outlet", "programme": f"outlet={least}"}]
    result = papers.verify_design(network, scheme, 15)
    assert not result.valid
    assert "FAILS on other days: busy day" in result.summary


def test_an_invalid_design_is_not_said_to_hold_and_its_cause_comes_first(read):
    result = papers.verify_design(
        read(LOOP.replace("1000 300 130", "1000 40 130")), [{**CURVE, "size": 300, "programme": "0=50; 9=51"}], 15
    )
    assert result.summary.startswith(
        "The design is NOT valid: a boundary is open: water goes round the PRV in P2, through P3"
    )
    assert "holds on other days" not in result.summary


def test_a_dragged_device_goes_to_its_new_pipe_and_an_edited_link_wins_over_the_point():
    town = api.example_network(60)
    first, second = town.links.id[town.links.is_pipe][[20, 50]]
    devices = papers.verify_design(town, [{"link": first, "setting": 90}]).devices.to_geodataframe()
    link = town.links.index[second]
    middle = api.to_layers(town)[1].to_geodataframe().geometry[link].interpolate(0.4, normalized=True)
    dragged = papers.verify_design(town, devices.set_geometry([Point(middle)]))
    assert dragged.devices["link"] == [second]
    assert any(f"moved from link {first} to link {second}" in warning for warning in dragged.warnings)
    assert papers.verify_design(town, devices.assign(link=second, node=None)).devices["link"] == [second]

"""The districts that the tool draws itself."""

import numpy as np
import pytest

from cases import case_path
from questions import papers
from support import judged
from wdn_pressure_plugin import api
from wdn_pressure_plugin.methods.districts.choice import district_lengths, slid
from wdn_pressure_plugin.methods.districts.redrawing import Redrawing, SizeLimits
from wdn_pressure_plugin.network.cuts import Cut
from wdn_pressure_plugin.network.installed import fixed_cuts
from wdn_pressure_plugin.network.partition import Partition, pipes_only
from wdn_pressure_plugin.network.routes import in_loops


@pytest.mark.parametrize(("least", "most"), [(None, 4800), (12000, None), (2800, 10000)])
def test_districts_keep_within_the_limits_on_length(shared, least, most):
    network = api.read_inp(case_path("modena"))
    result = papers.design_dmas(network, 15, min_district_length=least, max_district_length=most, effort=0.1)
    assert result.valid
    assert result.leakage_reduction > 2
    assert (least or 0) <= min(result.zones["length"]) <= max(result.zones["length"]) <= (most or np.inf)


def test_limits_that_cannot_be_kept_get_a_message():
    town = api.example_network(40)
    assert any(
        "outside the limits" in each for each in papers.design_dmas(town, cuts=[], max_district_length=100).warnings
    )
    with pytest.raises(api.InputError, match="at least 200 metres and at most 100 metres"):
        papers.design_dmas(town, min_district_length=200, max_district_length=100)


def test_the_finest_row_has_every_closure_on_a_border_and_rows_are_nested():
    town = api.example_network(120)
    fixed, taken = fixed_cuts(town, ()), {cut.link for cut in fixed_cuts(town, ())}
    closures = [Cut(k, int(town.links.end[k])) for k in np.flatnonzero(in_loops(town))[::25].tolist() if k not in taken]
    rows = Redrawing(town, fixed, closures, None, SizeLimits()).rows(fixed)
    assert all(map(Partition.of_cuts(town, rows[-1]).separates, closures))
    assert set(closures) <= set(rows[-1])
    assert all(set(coarse) < set(fine) for coarse, fine in zip(rows, rows[1:]))


def test_a_cut_slides_to_the_narrow_pipe_within_the_limits(read):
    pipes = "\n".join(f"P{k} J{k} J{k + 1} 100 {size} 100" for k, size in enumerate((300, 300, 300, 100, 300)))
    network = read(
        "[RESERVOIRS]\nJ0 50\n[JUNCTIONS]\n"
        + "\n".join(f"J{k} 0 1" for k in range(1, 6))
        + f"\n[PIPES]\n{pipes}\n[OPTIONS]\nUnits LPS"
    )
    cut, sizes = Cut(1, network.nodes.index["J2"]), network.links.diameter
    assert [each.link for each in slid(network, [cut], (), sizes, SizeLimits())] == [3]
    kept = slid(network, [cut], (), sizes, SizeLimits(most=300))
    assert max(district_lengths(Partition.of_cuts(network, kept, pipes_only(network)))) == 300
    assert slid(network, [cut], [cut], sizes, SizeLimits()) == [cut]


@pytest.mark.long
def test_exnet_beats_the_paper(shared, installed, tmp_path):
    results = judged(installed, "designdmas", "exnet", tmp_path, MAX_CLOSED_DIAMETER=500, MAX_METERS=58, EFFORT=0)
    assert (results["LEAKAGE_REDUCTION"] >= 15.4, results["METER_COUNT"] <= 58, results["DISTRICT_COUNT"] >= 32) == (
        True,
    ) * 3

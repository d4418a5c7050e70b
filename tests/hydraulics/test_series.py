"""What a run keeps, and what it works out again."""

import numpy as np
import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import Series, simulate
from wdn_pressure_plugin.hydraulics.scenario import Scenario


@pytest.mark.parametrize("expected_rows", [1, 30, 100])
def test_a_series_holds_its_rows_however_many_were_expected(expected_rows):
    rows, series = np.arange(90.0).reshape(30, 3), Series(float, expected_rows)
    for row in rows:
        series.append(row)
    np.testing.assert_array_equal(series.array(), rows)


def test_the_demand_worked_out_again_is_what_epanet_supplied():
    day = Scenario(demand=1.15, delay=1, hourly_demand=tuple(1 - hour / 48 for hour in range(24)))
    run = simulate(day.timed(api.example_network(60)), api.Feedback(), scenario=day)
    assert np.ptp(run.total_wanted) > run.total_wanted.min()
    np.testing.assert_allclose(run.wanted, run.supplied, rtol=1e-4)
    np.testing.assert_allclose(run.wanted.sum(axis=1), run.total_wanted)
    np.testing.assert_array_equal(run.wanted_at(7), run.wanted[7])


def test_a_compact_run_has_the_same_flows_and_totals(read):
    network = read(chain())
    full, compact = (simulate(network, api.Feedback(), compact=compact) for compact in (False, True))
    np.testing.assert_allclose(compact.flow, full.flow, rtol=1e-6)
    np.testing.assert_allclose(compact.leakage[:, 0], full.leakage.sum(axis=1))
    assert compact.flow.nbytes == full.flow.nbytes / 2

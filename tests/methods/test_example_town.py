import numpy as np
import pytest

from wdn_pressure_plugin import api


@pytest.mark.parametrize(("size", "seed"), [(20, 1), (21, 5), (77, 2), (600, 1), (3000, 3)])
def test_a_town_of_any_size_works(engine, size, seed):
    town = api.example_network(size, seed=seed)
    nodes, links = town.nodes, town.links
    assert [(nodes.kind == kind).sum() for kind in ("junction", "reservoir", "tank")] == [size, 2, 1]
    assert len(links) >= len(nodes)  # so it has loops
    assert "TCV" in links.kind
    assert len(set(nodes.zone)) >= 2
    result = api.simulate(town)
    assert result.warnings == []
    assert result.leakage_share == pytest.approx(20, abs=0.05)
    assert 20 < np.nanmin(result.run.pressure[:, nodes.is_junction]) < np.nanmax(result.run.pressure) < 100


def test_the_seed_decides():
    first, again, other = (api.example_network(50, seed=seed).nodes.xy for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_too_small():
    with pytest.raises(api.InputError, match="from 20"):
        api.example_network(3)

"""Windows, emulated: numpy 1's own integer has 32 bits there, and a loaded library is locked."""

import numpy as np
import pytest

from wdn_pressure_plugin import api
from wdn_pressure_plugin.epanet import library
from wdn_pressure_plugin.formats.features import Feature
from wdn_pressure_plugin.methods.areas import paths
from wdn_pressure_plugin.network import ruler


@pytest.fixture(autouse=True)
def narrow_integers(monkeypatch):
    arange = np.arange

    def narrow(*arguments, **keywords):
        values = arange(*arguments, **keywords)
        return values.astype(np.int32) if values.dtype == np.int64 and not keywords else values

    monkeypatch.setattr(np, "arange", narrow)
    for module in (ruler, paths):
        monkeypatch.setattr(module, "int", np.int32, raising=False)


def test_thirty_thousand_customers_keep_their_demand():
    """Beside 100,000 straight pieces, so that a customer's number times their count passes 2**31."""
    pipes = [Feature(k, {"diameter": 100}, [(1000.0 * k + x, 0.0) for x in range(1001)]) for k in range(100)]
    customers = [Feature(k, {"demand": 0.01}, [(3.3 * k, 5.0)]) for k in range(30_000)]
    source = [Feature(1, {"head": 50, "elevation": 0}, [(0.0, 0.0)])]
    nodes = api.build_network(pipes, reservoirs=source, customers=customers).network.nodes
    assert sum(demand.base for demands in nodes.demands for demand in demands) == pytest.approx(300)


def test_paths_along_fifty_thousand_nodes():
    count = 50_000
    links = np.arange(count - 1)
    arcs = paths.Arcs.__new__(paths.Arcs)
    arcs.tail, arcs.head, arcs.is_source = links, links + 1, np.arange(count) == 0
    assert arcs.shortest_tree(links, np.ones(count - 1))[1].tolist() == list(range(-1, count - 1))
    least, origin = arcs.least_downstream(links, np.append(np.full(count - 1, 9.0), 2), np.zeros(count - 1))
    assert (least.max(), set(origin.tolist())) == (pytest.approx(2), {count - 1})


def test_the_library_is_loaded_from_a_copy_that_is_mended(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    original = next(library.owa_libraries())
    copy = library.private_copy(original)
    copy.write_bytes(b"cut short")
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(library.private_copy(original)))
    assert library.engine().path == copy
    assert not library.engine().is_2_2
    assert tmp_path in copy.parents
    monkeypatch.setenv("LOCALAPPDATA", str(copy))  # no folder can be made in a file
    assert library.private_copy(original) == original

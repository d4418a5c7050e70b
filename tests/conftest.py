import os
import re
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from qgis.core import QgsApplication

from cases import PAPERS, SHARED
from installed import InstalledPlugin
from wdn_pressure_plugin import api, classFactory
from wdn_pressure_plugin.epanet import library

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=25, phases=[Phase.generate]
)
settings.load_profile("seeded")

LARGE_CASES = re.compile(r"\b(ltown|ctown|exnet|micropolis|kl|bwsn2|vitens-25k)\b")
ENGINES = {"2.3": library.owa_libraries, "2.2": library.wntr_libraries}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that takes each case in turn is long on the large ones, if it searches or calibrates."""
    for item in items:
        if item.path.parent.name in ("methods", "measurements") and LARGE_CASES.search(item.name.partition("[")[2]):
            item.add_marker(pytest.mark.long)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item, nextitem):
    """QGIS exits with the last test. A layer among that test's fixtures would be freed later, and crash the process."""
    if nextitem is None:
        item.funcargs.clear()


@pytest.fixture(params=ENGINES)
def engine(request, monkeypatch):
    """Runs the test on each EPANET, in this process and in any that it starts."""
    path = next(ENGINES[request.param]())
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(path))
    assert library.engine().name.startswith(f"EPANET {request.param}")
    return request.param


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        message = f"The public networks are not in {SHARED}. Set WDN_SHARED to their folder."
        pytest.fail(message) if os.environ.get("CI") == "true" else pytest.skip(message)
    return SHARED


@pytest.fixture
def read(tmp_path):
    """Reads a model from its text."""

    def read_text(text, feedback=None):
        path = tmp_path / "model.inp"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return api.read_inp(path, feedback=feedback)

    return read_text


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    return InstalledPlugin(tmp_path_factory.mktemp("profile"))


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    plugin = classFactory(None)
    plugin.initProcessing()
    yield QgsApplication.processingRegistry().providerById("wdnpressure")
    plugin.unload()


@pytest.fixture(scope="session")
def run(provider):
    import processing

    def run_tool(tool, feedback=None, **parameters):
        values = {name: str(value) if isinstance(value, Path) else value for name, value in parameters.items()}
        return processing.run(tool if ":" in tool else f"wdnpressure:{tool}", values, feedback=feedback)

    return run_tool


@pytest.fixture(scope="session")
def town(run, tmp_path_factory):
    """With the papers' question, which is quick. `test_models` and the demo run the tools as they come."""
    made = run(
        "examplenetwork",
        SIZE=90,
        OUTPUT_NODES="TEMPORARY_OUTPUT",
        OUTPUT_LINKS="TEMPORARY_OUTPUT",
        OUTPUT_INP=tmp_path_factory.mktemp("town") / "t.inp",
    )
    return {"INP": made["OUTPUT_INP"], "NODES": made["OUTPUT_NODES"], "LINKS": made["OUTPUT_LINKS"], **PAPERS}

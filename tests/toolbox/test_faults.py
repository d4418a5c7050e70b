"""What can go wrong around a run ends in a clear message or a right result, and leaves nothing behind."""

import gc
import inspect
import resource
import signal
import struct
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest
from qgis import core

from cases import PAPERS
from qgis_support import TEMPORARY, Log
from support import chain, resident_megabytes
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.memory import release_freed_memory
from wdn_pressure_plugin.epanet import library
from wdn_pressure_plugin.hydraulics.run import step_through
from wdn_pressure_plugin.hydraulics.solver import Solver
from wdn_pressure_plugin.network import sizes


@pytest.fixture
def scratch(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@contextmanager
def disk_with_room_for(size):
    """No file of this process can grow beyond it."""
    before, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "csv"])
def test_a_full_disk_leaves_the_old_outputs_and_no_new_ones(run, town, tmp_path, capfd, suffix):
    (tmp_path / f"nodes.{suffix}").write_text("last week's")
    outputs = {"LINK_RESULTS": TEMPORARY, "NODE_RESULTS": tmp_path / f"nodes.{suffix}"}
    with (
        capfd.disabled(),
        disk_with_room_for(18_000),
        pytest.raises(core.QgsProcessingException, match="Cannot write NODE_RESULTS"),
    ):
        run("simulate", **town, **outputs)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {f"nodes.{suffix}": "last week's"}


def test_a_full_or_missing_temporary_folder_is_named(read, scratch):
    network = read(chain())
    with disk_with_room_for(100), pytest.raises(api.OutputError, match="temporary folder"):
        api.simulate(network)
    scratch.rmdir()  # it is empty again
    with pytest.raises(api.OutputError, match="temporary folder"):
        api.simulate(network)


def test_the_working_folder_is_not_needed(engine, read, tmp_path, monkeypatch):
    network = read(chain())
    (tmp_path / "gone").mkdir()
    monkeypatch.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()  # nobody can write there now, not even root
    assert api.design_dmas(network, effort=0.1).water_age[0] > 0


class CancelAt(api.Feedback):
    def __init__(self, last):
        super().__init__()
        self.asked, self.last = 0, last

    def is_cancelled(self):
        self.asked += 1
        return self.asked > self.last


@pytest.mark.parametrize(
    "tool",
    [
        api.night_settings,
        api.locate_valves,
        api.design_dmas,
        api.design_pmas,
        api.fire_potential,
        api.segmentation,
        api.assign_leakage,
    ],
)
def test_cancel_at_any_stage(read, scratch, tool):
    network, whole = read(chain(middle="[PIPES]\nP2 A B 100 100 140\nP3 A B 100 80 140")), CancelAt(float("inf"))
    quick = {"effort": 0.1} if "effort" in inspect.signature(tool).parameters else {}
    tool(network, **quick, feedback=whole)
    for share in (0, 0.02, 0.1, 0.3, 0.6, 0.9, 0.99):
        with pytest.raises(api.CancelledError):
            tool(network, **quick, feedback=CancelAt(int(share * whole.asked)))
        gc.collect()  # today's bursts keep their solver for as long as the rule lives
        assert list(scratch.iterdir()) == []


def test_cancel_while_writing_removes_what_was_written(run, town, tmp_path):
    class CancelOnceWritten(Log):
        def setProgress(self, percent):  # noqa: N802
            if percent >= 97:
                self.cancel()

    (tmp_path / "out.inp").write_text("last week's")
    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        run(
            "assignleakage",
            CancelOnceWritten(),
            **town,
            OUTPUT_LINKS=tmp_path / "links.shp",
            OUTPUT_INP=tmp_path / "out.inp",
        )
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"out.inp": "last week's"}


def test_two_tools_at_once_give_what_each_gives_alone(provider, town, tmp_path):
    def run_in(folder, tool, **values):
        outputs = {
            "DESIGN_INP": str(folder / f"{tool}.inp"),
            "REPORT": str(folder / f"{tool}.html"),
            "ZONES": str(folder / f"{tool}.gpkg"),
        }
        algorithm = provider.algorithm(tool).create()
        results, succeeded = algorithm.run(
            {"INP": town["INP"], "EFFORT": 0, **values, **outputs}, core.QgsProcessingContext(), Log()
        )
        assert succeeded
        return results["LEAKAGE_REDUCTION"], Path(outputs["DESIGN_INP"]).read_bytes()

    jobs = [("nightsettings", PAPERS), ("designpmas", {**PAPERS, "MAX_COST": 2, "FIRE_FLOW": 12})]
    alone = [run_in(tmp_path / "alone", tool, **values) for tool, values in jobs]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda job: run_in(tmp_path / "together", job[0], **job[1]), jobs)) == alone


@pytest.mark.parametrize("fault", ["missing", "other processor", "not a library"])
def test_a_bad_epanet_library_is_named(run, town, tmp_path, monkeypatch, fault):
    real, path = next(library.owa_libraries()).read_bytes(), tmp_path / "libepanet2.so"
    if fault != "missing":
        path.write_bytes(
            real[:18] + struct.pack("<H", 20) + real[20:] if fault == "other processor" else b"text"
        )  # PowerPC
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(path))
    with pytest.raises(core.QgsProcessingException, match=r"libepanet2\.so cannot be loaded.*built for another system"):
        run("simulate", **town)


@pytest.mark.parametrize("tool", [api.night_settings, api.locate_valves, api.design_dmas, api.design_pmas])
def test_candidates_that_do_not_converge_are_passed_over(read, tool):
    loop = "[PIPES]\nP2 A B 900 80 100\nP3 A B 500 60 100"
    trials = api.simulate(read(chain(middle=loop))).run.iterations.max()  # all that the model itself needs
    result = tool(read(chain(middle=loop, options=f"Trials {trials}\nUnbalanced Stop")), effort=0.1)
    assert result.valid
    assert api.simulate(read(result.inp)).run.converged.all()


def resources():
    gc.collect()
    release_freed_memory()  # or pages that are free again would count, by where in the heap earlier tests left room
    return len(list(Path("/proc/self/fd").iterdir())), resident_megabytes()


@pytest.mark.long
def test_5000_evaluations_leak_nothing(read, scratch):
    network, feedback = read(chain(times="Duration 2:00")), api.Feedback()

    def evaluate(count):
        for _ in range(count):
            with Solver(network) as solver:
                step_through(solver, feedback)

    evaluate(100)
    handles, megabytes = resources()
    evaluate(5000)
    assert resources()[0] == handles
    assert resources()[1] - megabytes < 3
    assert list(scratch.iterdir()) == []


@pytest.mark.long
def test_200_tool_runs_leak_nothing(run, tmp_path, scratch):
    (tmp_path / "m.inp").write_text(chain(times="Duration 2:00"))

    def run_tools(count):
        for _ in range(count // 2):
            run(
                "nightsettings",
                INP=tmp_path / "m.inp",
                WINDOW_END=1,
                OUTPUT_DEVICES=TEMPORARY,
                DESIGN_INP=tmp_path / "d.inp",
            )
            run("simulate", INP=tmp_path / "m.inp", NODE_RESULTS=tmp_path / "nodes.gpkg")

    run_tools(10)
    handles, megabytes = resources()
    run_tools(200)
    assert resources()[0] <= handles
    assert resources()[1] - megabytes < 15
    assert list(scratch.iterdir()) == []


def test_what_is_too_large_is_refused_before_any_run(read, monkeypatch):
    with pytest.raises(api.InputError, match="A run of 9600:00 h is too long: the most is 8784:00 h"):
        api.night_settings(read(chain(times="Duration 400 DAYS")))
    with pytest.raises(api.InputError, match="with its step of 1 s"):
        api.simulate(read(chain(times="Duration 7 DAYS\nHydraulic Timestep 1 SEC")))
    with pytest.raises(api.InputError, match="has over 500,000 nodes or links"):
        read("[JUNCTIONS]\n" + "J 0\n" * (sizes.MOST_ELEMENTS + 1))

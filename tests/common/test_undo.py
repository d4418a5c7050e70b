"""Files that were being replaced come back after a kill."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from wdn_pressure_plugin.common.files import replacing
from wdn_pressure_plugin.common.undo import undo_killed_runs

KILLED_WHILE_WRITING = """
import os, pathlib, sys
from wdn_pressure_plugin.common.files import replacing
paths = [pathlib.Path(sys.argv[1], name) for name in ("report", "new", "inputs/model")]
with replacing(paths):
    paths[0].write_text("half")
    paths[1].write_text("half")
    os._exit(9)
"""
EARLIER = {"report": "earlier", "inputs/model": "earlier"}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def killed(tmp_path):
    (tmp_path / "inputs").mkdir()
    for name, text in EARLIER.items():
        (tmp_path / name).write_text(text)
    subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, tmp_path], cwd=Path(__file__).parents[2], check=False)
    return tmp_path


def test_the_earlier_files_come_back_and_the_new_ones_go(killed):
    assert (undo_killed_runs(killed), contents(killed)) == (True, EARLIER)


def test_a_file_that_the_user_has_written_since_stays(killed):
    (killed / "report").write_text("mine")
    os.utime(killed / "report", (time.time() + 3600,) * 2)
    undo_killed_runs(killed)
    assert (sorted(contents(killed).values()), contents(killed)["report"]) == (["earlier", "earlier", "mine"], "mine")


def test_a_run_that_is_still_writing_is_left_alone(tmp_path):
    (tmp_path / "report").write_text("earlier")
    with replacing([tmp_path / "report"]):
        (tmp_path / "report").write_text("new")
        assert not undo_killed_runs(tmp_path)
    assert contents(tmp_path) == {"report": "new"}

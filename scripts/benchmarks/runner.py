"""Doing the jobs: each in a process and a folder of its own, so that one that fails harms no other."""

from __future__ import annotations

import hashlib
import json
import logging
import multiprocessing
import shutil
import time
import traceback
from collections.abc import Sequence
from multiprocessing.connection import wait
from pathlib import Path

from installed import InstalledPlugin

from .jobs import Figures, Job


class Runner:
    def __init__(self, folder: Path, commit: str, *, is_quick: bool) -> None:
        self.commit = commit
        self._folder = folder
        self._is_quick = is_quick
        shutil.rmtree(folder / "profiles", ignore_errors=True)
        self._plugin = InstalledPlugin(folder)
        self._plugin.run("examplenetwork", SIZE=60)  # QGIS sets up a new profile, which no run should be timed with

    def run(self, jobs: Sequence[Job], at_once: int, *, resume: bool) -> list[str]:
        """Do the longest first. Returns a line for each job that has no result."""
        waiting = {self._folder_of(job): job for job in jobs if not (resume and self.result(job))}
        for folder in waiting:
            shutil.rmtree(folder, ignore_errors=True)
        ordered = sorted(waiting.values(), key=lambda job: -job.minutes)
        self._do([job for job in ordered if not job.is_alone], at_once)
        self._do([job for job in ordered if job.is_alone], 1)
        return [self._failure(job) for job in ordered if not self.result(job)]

    def result(self, job: Job) -> Figures | None:
        stored = self._folder_of(job) / "result.json"
        return json.loads(stored.read_text()) if stored.exists() else None

    def _as_done(self, job: Job) -> Job:
        return job.quick() if self._is_quick else job

    def _folder_of(self, job: Job) -> Path:
        return self._folder / hashlib.sha256(repr(self._as_done(job)).encode()).hexdigest()[:12]

    def _failure(self, job: Job) -> str:
        error = self._folder_of(job) / "error.txt"
        reason = error.read_text().splitlines()[-1] if error.exists() else "Its process was killed."
        return f"{self._as_done(job)}, in {error.parent}: {reason}"

    def _do(self, jobs: Sequence[Job], at_once: int) -> None:
        running: list[multiprocessing.process.BaseProcess] = []
        for job in jobs:
            while len(running) >= at_once:
                wait([process.sentinel for process in running])
                running = [process for process in running if process.is_alive()]
            running.append(multiprocessing.get_context("fork").Process(target=self._measure, args=(job,)))
            running[-1].start()
        for process in running:
            process.join()

    def _measure(self, job: Job) -> None:
        logging.disable()
        folder = self._folder_of(job)
        folder.mkdir()
        started = time.perf_counter()
        try:
            found = self._as_done(job).measure(self._plugin, folder)
            unfinished = folder / "result.part"
            unfinished.write_text(json.dumps({**found, "commit": self.commit}))
            unfinished.rename(folder / "result.json")
        except Exception:
            (folder / "error.txt").write_text(traceback.format_exc())
            print(f"FAILED {self._failure(job)}", flush=True)
        else:
            print(f"{time.perf_counter() - started:5.0f} s {folder.name} {self._as_done(job)}", flush=True)

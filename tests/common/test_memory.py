"""What a search's threads have freed goes back to the system."""

import platform

import pytest

from support import resident_megabytes
from wdn_pressure_plugin.common.memory import release_freed_memory
from wdn_pressure_plugin.search.workers import map_in_threads


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Only glibc keeps it")
def test_memory_that_threads_have_freed_is_given_back():
    def keep_little(_):
        blocks = [b"x" * size for size in [50_000] * 1000]
        return blocks[::100]

    release_freed_memory()
    kept, before = map_in_threads(keep_little, range(2), 2), resident_megabytes()
    release_freed_memory()
    assert before - resident_megabytes() > 30
    assert sum(map(len, kept)) == 20

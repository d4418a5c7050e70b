"""The record: what every sensor read at each of some moments. A reading is never averaged with its neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...common.clock import DAY
from ...hydraulics.calibration import node_zones
from ...hydraulics.sensitivity import Instruments
from ...network.model import Network
from ..cleaning import Sensor
from ..sensors import Placed
from ..series import Series
from .hydrant_tests import HydrantTest

# Each moment is solved many times, and more of them tell little more.
_MOST_MOMENTS = 200
_FEWEST_MOMENTS = 96
_MOST_WORK = 600_000  # moments times nodes
_TEST_LASTS = 20 * 60  # s on either side of a hydrant test, in which the loggers may show it
_GOLDEN = (5**0.5 - 1) / 2  # its multiples never fall into step with the day


@dataclass(frozen=True, eq=False)
class Record:
    """The columns are the loggers, two for a hydrant test if there are any, and then the meters.

    Each test is one moment, after the logged ones. It reads the static pressure at its own gauge, and the drop.
    """

    loggers: Sequence[Placed]  # at junctions
    tests: Sequence[HydrantTest]
    meters: Sequence[Placed]  # on links, and then on zones
    instruments: Instruments
    time: np.ndarray  # s since 1970, per moment
    readings: np.ndarray  # moments by columns; NaN where there is none

    @classmethod
    def of(cls, network: Network, sensors: Sequence[Placed], tests: Sequence[HydrantTest], days: np.ndarray) -> Record:
        """Within these days, which are counted from 1970."""
        loggers = [s for s in sensors if s.kind is Sensor.PRESSURE and network.nodes.is_junction[s.element]]
        on_links = [sensor for sensor in sensors if sensor.kind is Sensor.LINK_FLOW]
        on_zones = [sensor for sensor in sensors if sensor.kind is Sensor.ZONE_INFLOW]
        meters = [*on_links, *on_zones]
        gauges = 2 * [test.gauge for test in tests[:1]]
        instruments = Instruments(
            np.array([*(logger.element for logger in loggers), *gauges], int),
            [meter.element for meter in on_links],
            [(node_zones(network) == meter.zone) & network.nodes.is_junction for meter in on_zones],
        )
        most = int(np.clip(_MOST_WORK // len(network.nodes), _FEWEST_MOMENTS, _MOST_MOMENTS))
        time = _moments([each.series for each in loggers or meters], days, tests, most)
        step = min(each.series.step for each in loggers or meters)
        readings = np.full((len(time) + len(tests), len(instruments)), np.nan)
        columns = [*range(len(loggers)), *range(len(instruments.nodes), len(instruments))]
        for column, sensor in zip(columns, (*loggers, *meters)):
            readings[: len(time), column] = sensor.series.at(time, within=step // 2)
        for moment, test in enumerate(tests, len(time)):
            readings[moment, len(loggers) : len(instruments.nodes)] = test.static, test.drop
        test_times = np.array([DAY * (test.day or int(days[0])) + test.clock for test in tests], np.int64)
        return cls(loggers, tests, meters, instruments, np.append(time, test_times), readings)

    @property
    def moments(self) -> np.ndarray:
        return np.arange(len(self.time))

    @cached_property
    def is_test(self) -> np.ndarray:
        """Per moment."""
        return self.moments >= len(self.time) - len(self.tests)

    @property
    def pressure_count(self) -> int:
        return len(self.instruments.nodes)

    @property
    def test_columns(self) -> slice:
        """The static pressure and the drop."""
        return slice(len(self.loggers), self.pressure_count)

    def test_at(self, moment: int) -> HydrantTest | None:
        return self.tests[moment - len(self.time)] if self.is_test[moment] else None

    def instruments_at(self, moment: int) -> Instruments:
        test = self.test_at(moment)
        if test is None:
            return self.instruments
        nodes = self.instruments.nodes.copy()
        nodes[self.test_columns] = test.gauge
        return replace(self.instruments, nodes=nodes)

    @cached_property
    def test_sites(self) -> np.ndarray:
        """Per test: a number that those with the same hydrant and the same gauge share."""
        sites: dict[tuple[int, int], int] = {}
        return np.array([sites.setdefault((test.node, test.gauge), len(sites)) for test in self.tests], int)


def _moments(series: Sequence[Series], days: np.ndarray, tests: Sequence[HydrantTest], most: int) -> np.ndarray:
    """On the steps of the series that is read most often, wherever any has a reading."""
    finest = min(series, key=lambda each: (each.step, -len(each.time)))
    start = int(finest.time[0])
    steps = np.unique(np.concatenate([np.round((each.time - start) / finest.step) for each in series]))
    time = start + finest.step * steps.astype(np.int64)
    time = time[np.isin(time // DAY, days)]
    for test in tests:
        if test.day is not None:
            time = time[np.abs(time - DAY * test.day - test.clock) > _TEST_LASTS]
    if len(time) <= most:
        return time
    read = np.sum([np.isfinite(each.at(time, within=finest.step // 2)) for each in series], axis=0)
    order = np.lexsort((np.arange(len(time)) * _GOLDEN % 1, 4 * read < 3 * read.max()))
    return np.sort(time[order[:most]])

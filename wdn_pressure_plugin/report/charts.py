"""Charts as embedded SVG. Without matplotlib there are none, and a report has its tables only."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..common.clock import DAY, clock_text
from ..common.defaults import ZONE_COLOURS
from ..common.errors import MissingDependencyError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.packages import require
from ..common.units import US_UNITS, shows_us_units
from ..measurements.dates import date_text
from .page import Page

_COLOURS = ("#9aa7b4", "#0072b2")  # before, after
_MOST_ZONES = len(ZONE_COLOURS) - 1
_LOCK = threading.Lock()  # matplotlib's font caches are shared


def _chart(page: Page, draw: Callable[[Any], None], unit: str, feedback: Feedback, height: float = 3.1) -> None:
    """`unit` is that of the upright axis."""
    feedback.check()
    try:
        figures = require("matplotlib.figure")
    except MissingDependencyError as error:
        feedback.warn(tr("The report has no charts. {0}", error))
        return
    with _LOCK:
        has_us_axis = (page.with_us_units or shows_us_units()) and unit in US_UNITS
        figure = figures.Figure(figsize=(9, height))
        axes = figure.add_axes((0.09, 0.5 / height, 0.66 if has_us_axis else 0.75, 1 - 0.62 / height))
        draw(axes)
        axes.set_axisbelow(True)
        axes.grid(axis="y", color="#e3e8ee")
        for side in ("top", "right"):
            axes.spines[side].set_visible(False)
        if has_us_axis:
            name, factor = US_UNITS[unit]
            axes.secondary_yaxis("right", functions=(lambda y: y * factor, lambda y: y / factor)).set_ylabel(name)
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1.1 if has_us_axis else 1, 1))
        svg = io.BytesIO()
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    page.picture(svg.getvalue(), axes.get_ylabel())


def _label_hours(axes: Any, hours: Sequence[int]) -> None:
    axes.set_xticks(range(len(hours)))
    axes.set_xticklabels([f"{hour:02d}" for hour in hours])
    axes.set_xlim(-0.6, len(hours) - 0.4)
    axes.set_xlabel(tr("Clock hour"))


def hourly_bars(page: Page, series: Mapping[str, np.ndarray], label: str, feedback: Feedback) -> None:
    """One or two series of 24 values, side by side."""

    def draw(axes: Any) -> None:
        width = 0.8 / len(series)
        for k, (name, values) in enumerate(series.items()):
            offset = (k - (len(series) - 1) / 2) * width
            axes.bar(np.arange(24) + offset, np.nan_to_num(values), width, color=_COLOURS[k - len(series)], label=name)
        _label_hours(axes, range(24))
        axes.set_ylabel(label)

    _chart(page, draw, "m³/h", feedback)


def front_curve(
    page: Page, across: Sequence[float], up: Sequence[float], chosen: int, labels: Sequence[str], feedback: Feedback
) -> None:
    def draw(axes: Any) -> None:
        rising = np.all(np.diff(across) > 0) and np.all(np.diff(up) > 0)
        axes.plot(across, up, "o-" if rising else "o", color=_COLOURS[1], markersize=5, label=tr("Alternative"))
        axes.plot(across[chosen], up[chosen], "o", color="#d55e00", markersize=9, label=tr("Chosen"))
        axes.xaxis.get_major_locator().set_params(integer=True, nbins=6)
        axes.xaxis.set_major_formatter(require("matplotlib.ticker").StrMethodFormatter("{x:,.10g}"))
        axes.set_xlabel(labels[0])
        axes.set_ylabel(labels[1])

    _chart(page, draw, "", feedback)


def savings_by_zone(page: Page, saved: np.ndarray, hours: Sequence[int], feedback: Feedback) -> None:
    """`saved` is zones by hours. The zones that save most are stacked by name, and the rest together."""

    def draw(axes: Any) -> None:
        order = np.argsort(-saved.sum(axis=1), kind="stable")
        stacks = {tr("Zone {0}", zone + 1): saved[zone] for zone in sorted(order[:_MOST_ZONES])}
        if len(order) > _MOST_ZONES:
            stacks[tr("Others")] = saved[order[_MOST_ZONES:]].sum(axis=0)
        above, below = np.zeros((2, len(hours)))
        for (name, values), colour in zip(stacks.items(), ZONE_COLOURS):
            axes.bar(
                range(len(hours)), values, 0.6, bottom=np.where(values >= 0, above, below), color=colour, label=name
            )
            above = above + values.clip(0)
            below = below + values.clip(None, 0)
        _label_hours(axes, hours)
        axes.set_ylabel(tr("Leakage saved (m³/h)"))

    _chart(page, draw, "m³/h", feedback)


def pressure_violins(
    page: Page,
    series: Mapping[str, Sequence[np.ndarray]],
    hours: Sequence[int],
    service: float | None,
    feedback: Feedback,
) -> None:
    """Per series and hour: the spread of the junctions' pressures, with the median marked."""

    def draw(axes: Any) -> None:
        width = 0.84 / len(series)
        for k, (name, samples) in enumerate(series.items()):
            colour = _COLOURS[k - len(series)]
            offset = (k - (len(series) - 1) / 2) * width
            axes.fill([], [], color=colour, label=name)
            for position, values in enumerate(samples):
                if not len(values):
                    continue
                counts, edges = np.histogram(values, 40)
                smooth = np.convolve(counts, np.hanning(9), "same")
                half = smooth / smooth.max() * width * 0.47
                levels = np.linspace(values.min(), values.max(), len(edges) - 1)
                middle = position + offset
                axes.fill_betweenx(levels, middle - half, middle + half, color=colour, linewidth=0.4)
                axes.plot(middle, np.median(values), "o", color="white", markeredgecolor="#1d2733", markersize=4)
        if service is not None:
            axes.axhline(service, color="#d55e00", linestyle="--", linewidth=1, label=tr("Service\npressure"))
        _label_hours(axes, hours)
        axes.set_ylabel(tr("Pressure (m)"))

    _chart(page, draw, "m", feedback)


def night_flows(
    page: Page, days: range, flows: np.ndarray, night_use: float | None, bursts: Sequence[int], feedback: Feedback
) -> None:
    """`bursts` are positions among the days."""

    def draw(axes: Any) -> None:
        axes.plot(days, flows, ".", color=_COLOURS[1], markersize=4, label=tr("Night flow"))
        if bursts:
            axes.plot([days[k] for k in bursts], flows[bursts], "^", color="#d55e00", label=tr("Likely burst"))
        if night_use is not None:
            axes.axhline(night_use, color="#55626f", linestyle="--", linewidth=1, label=tr("Night use"))
        ticks = days[:: len(days) // 6 + 1]
        axes.set_xticks(ticks)
        axes.set_xticklabels(list(map(date_text, ticks)))
        axes.set_ylim(bottom=min(0, np.nanmin(flows)))
        axes.set_ylabel(tr("Least hourly flow (L/s)"))

    _chart(page, draw, "L/s", feedback)


def logged_readings(
    page: Page,
    days: np.ndarray,
    measured: np.ndarray,
    modelled: Mapping[str, np.ndarray],
    label: str,
    feedback: Feedback,
) -> None:
    """One logger's pressures. `days` are the times, counted from 1970. The model comes before and after."""

    def draw(axes: Any) -> None:
        for (name, values), colour in zip(modelled.items(), _COLOURS):
            axes.plot(days, values, color=colour, linewidth=1.2, label=name)
        axes.plot(days, measured, ".", color="#1d2733", markersize=3, label=tr("Measured"))
        is_short = np.ptp(days) < 2
        spacing = 0.25 if is_short else np.ptp(days) // 7 + 1
        ticks = np.arange(np.ceil(days[0] / spacing) * spacing, days[-1], spacing)
        axes.set_xticks(ticks)
        axes.set_xticklabels([clock_text(DAY * (tick % 1)) if is_short else date_text(tick) for tick in ticks])
        axes.set_ylabel(label.replace("$", r"\$"))  # or a name would be taken for a formula

    _chart(page, draw, "m", feedback, height=1.9)


def measured_day(
    page: Page, measured: np.ndarray, modelled: np.ndarray, label: str, unit: str, feedback: Feedback
) -> None:
    def draw(axes: Any) -> None:
        axes.plot(range(24), measured, "o", color="#1d2733", markersize=4, label=tr("Measured"))
        axes.plot(range(24), modelled, color=_COLOURS[1], label=tr("Modelled"))
        _label_hours(axes, range(24))
        axes.set_ylabel(label.replace("$", r"\$"))  # or a name would be taken for a formula

    _chart(page, draw, unit, feedback, height=2.2)

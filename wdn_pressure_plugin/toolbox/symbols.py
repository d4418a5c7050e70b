"""The parts that styles are made of."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis import core
from qgis.PyQt.QtGui import QColor

from ..common.text import class_names
from .compat import TEMPORAL_FROM_EXPRESSIONS

INK = "#1d2733"
BLUE = "#0072b2"
ORANGE = "#e69f00"
RED = "#d55e00"
PURPLE = "#882255"
GREY = "#7d8a97"
Rule = tuple[str, str, Any]  # label, filter, symbol
PLAYING = "@map_start_time IS NOT NULL"


def marker(shape: str, colour: str, size: float, outline: str = "white", width: float = 0.2) -> Any:
    return core.QgsMarkerSymbol.createSimple(
        {"name": shape, "color": colour, "size": str(size), "outline_color": outline, "outline_width": str(width)}
    )


def dots(colours: Sequence[str]) -> list[Any]:
    return [marker("circle", colour, 1.9, "#ffffff", 0.1) for colour in colours]


def line(colour: str, width: float, style: str = "solid") -> Any:
    return core.QgsLineSymbol.createSimple(
        {"color": colour, "width": str(width), "line_style": style, "capstyle": "round"}
    )


def draw(layer: core.QgsVectorLayer, rules: Sequence[Rule]) -> None:
    """Later rules are drawn on top."""
    root = core.QgsRuleBasedRenderer.Rule(None)
    for level, (text, condition, symbol) in enumerate(rules):
        for part in symbol.symbolLayers():
            part.setRenderingPass(level)
        root.appendChild(core.QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, text))
    layer.setRenderer(core.QgsRuleBasedRenderer(root))


def classes(
    value: str, edges: Sequence[float], unit: str, symbols: Sequence[Any], names: Sequence[str] = ()
) -> list[Rule]:
    """`value` is an expression. By default the classes are named by their edges."""
    limits = zip([[], *([f"{value} >= {edge}"] for edge in edges)], [*([f"{value} < {edge}"] for edge in edges), []])
    return list(zip(names or class_names(edges, unit), (" AND ".join(low + high) for low, high in limits), symbols))


def label(
    layer: core.QgsVectorLayer,
    expression: str,
    size: float,
    colour: str = INK,
    *,
    distance: float = 2.5,
    priority: int = 5,
) -> None:
    buffer = core.QgsTextBufferSettings()
    buffer.setEnabled(True)
    buffer.setSize(0.7)
    text = core.QgsTextFormat()
    text.setSize(size)
    text.setColor(QColor(colour))
    text.setBuffer(buffer)
    labels = core.QgsPalLayerSettings()
    labels.fieldName = expression
    labels.isExpression = True
    labels.dist = distance
    labels.priority = priority
    if layer.geometryType() == core.QgsWkbTypes.GeometryType.LineGeometry:
        labels.placement = core.QgsPalLayerSettings.Placement.Line
    labels.setFormat(text)
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def by_hour(prefix: str, otherwise: str) -> str:
    """An expression for the field of the hour that the Temporal Controller shows, or `otherwise` while that is off."""
    return f"if({PLAYING}, attribute($currentfeature, '{prefix}' || lpad(hour(@map_start_time), 2, '0')), {otherwise})"


def play_one_day(layer: core.QgsVectorLayer) -> None:
    """A model has no date, so the day is 1 January 2000. With a fixed range, QGIS would not redraw between frames."""
    timing = layer.temporalProperties()
    timing.setMode(TEMPORAL_FROM_EXPRESSIONS)
    timing.setStartExpression("to_datetime('2000-01-01T00:00:00Z')")
    timing.setEndExpression("to_datetime('2000-01-02T00:00:00Z')")
    timing.setIsActive(True)


def list_only_what_is_there(node: core.QgsLayerTreeLayer) -> None:
    """In the legend alone. The other rules stay, for what the user adds and for the other hours."""
    layer = node.layer()
    renderer = layer.renderer() if isinstance(layer, core.QgsVectorLayer) else None
    if renderer is None or renderer.type() != "RuleRenderer":
        return
    scope = layer.createExpressionContext()
    scope.lastScope().setVariable("map_start_time", None)
    shown = []
    for position, rule in enumerate(renderer.rootRule().children()):
        matching = core.QgsFeatureRequest().setExpressionContext(scope).setLimit(1)
        if rule.filterExpression():
            matching.setFilterExpression(rule.filterExpression())
        if any(True for _ in layer.getFeatures(matching)):
            shown.append(position)
    core.QgsMapLayerLegendUtils.setLegendNodeOrder(node, shown)

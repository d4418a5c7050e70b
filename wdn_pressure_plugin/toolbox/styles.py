"""How our layers look. Colours are safe for colour-blind readers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from qgis import core

from ..common.defaults import CHANGE_COLOURS, CHANGE_EDGES, PRESSURE_COLOURS, PRESSURE_EDGES, ZONE_COLOURS
from ..common.language import shown_unit, tr
from ..common.text import change_names
from .forms import Form
from .symbols import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PLAYING,
    PURPLE,
    RED,
    Rule,
    by_hour,
    classes,
    dots,
    draw,
    label,
    line,
    marker,
    play_one_day,
)

if TYPE_CHECKING:
    from ..formats.table import Table

_ZONE_COLOUR = f'array_get(array{ZONE_COLOURS}, "colour")'
SHEET_SITE = "site"  # the variable in which a map of the work pack has its own device
_quoted = core.QgsExpression.quotedString


@dataclass(frozen=True)
class Layer:
    table: Table
    look: Callable[[core.QgsVectorLayer], None]
    hidden: bool = False  # it loads unticked

    @cached_property
    def _form(self) -> Form:
        return Form.of(self.table)

    def style(self) -> Callable[[core.QgsVectorLayer], None]:
        """A function that applies the look and the form, and does not keep the data alive."""
        look = self.look
        form = self._form

        def apply(layer: core.QgsVectorLayer) -> None:
            form.apply(layer)
            look(layer)

        return apply


def _is(*kinds: str) -> str:
    return f'"type" IN ({", ".join(map(_quoted, kinds))})'


def _only(condition: str, rules: Sequence[Rule]) -> list[Rule]:
    return [(text, f"{condition} AND {own}", symbol) for text, own, symbol in rules]


def plain_table(_layer: core.QgsVectorLayer) -> None:
    """A table has aliases, and nothing to draw."""


def nodes(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("Junction"), f'"type" IS NULL OR {_is("junction")}', marker("circle", INK, 1.0, INK, 0)),
            (tr("Tank"), _is("tank"), marker("square", BLUE, 4)),
            (tr("Reservoir"), _is("reservoir"), marker("pentagon", BLUE, 5)),
        ],
    )


def links(layer: core.QgsVectorLayer) -> None:
    """A pipe that the user has just drawn, with no values yet, shows too."""
    pipe = "coalesce(\"type\", 'pipe') = 'pipe'"
    closed = "coalesce(\"status\", '') = 'closed'"
    sizes = classes('coalesce("diameter", 0)', (150, 300), "mm", [line(GREY, 0.25), line(BLUE, 0.5), line(BLUE, 0.9)])
    draw(
        layer,
        [
            *_only(f"{pipe} AND NOT {closed}", sizes),
            (tr("Closed pipe"), f"{pipe} AND {closed}", line(INK, 0.3, "dot")),
            (tr("Valve"), f"NOT {_is('pipe', 'pump')}", line(ORANGE, 1.1)),
            (tr("Pump"), _is("pump"), line(RED, 1.3)),
        ],
    )


def module_links(layer: core.QgsVectorLayer) -> None:
    symbol = line(GREY, 0.6)
    by_module = core.QgsProperty.fromExpression(f"darker({_ZONE_COLOUR}, 125)")
    symbol.symbolLayer(0).setDataDefinedProperty(core.QgsSymbolLayer.Property.PropertyStrokeColor, by_module)
    layer.setRenderer(core.QgsSingleSymbolRenderer(symbol))


def cuts(layer: core.QgsVectorLayer) -> None:
    new = marker("diamond", RED, 3)
    existing = marker("diamond", INK, 3)
    draw(
        layer,
        [(tr("At an existing device"), '"device" IS NOT NULL', existing), (tr("New cut"), '"device" IS NULL', new)],
    )


def zones(layer: core.QgsVectorLayer) -> None:
    symbol = core.QgsFillSymbol.createSimple({"color": ZONE_COLOURS[0], "outline_color": INK, "outline_width": "0.3"})
    by_zone = core.QgsProperty.fromExpression(_ZONE_COLOUR)
    symbol.symbolLayer(0).setDataDefinedProperty(core.QgsSymbolLayer.Property.PropertyFillColor, by_zone)
    symbol.setOpacity(0.3)
    layer.setRenderer(core.QgsSingleSymbolRenderer(symbol))
    label(
        layer,
        f"{_quoted(tr('Zone'))} || ' ' || \"zone\"" if "zone" in layer.fields().names() else '"module"',
        10,
        "#55626f",
    )


def _pressure_rules(pressure: str) -> list[Rule]:
    cut_off = tr("Cut off"), f'"cut_off" AND (NOT {PLAYING} OR {pressure} IS NULL)', marker("cross2", RED, 3, RED, 0.6)
    return _only(_is("junction"), [*classes(pressure, PRESSURE_EDGES, "m", dots(PRESSURE_COLOURS)), cut_off])


def simulated_pressures(layer: core.QgsVectorLayer) -> None:
    sources = tr("Tank or reservoir"), _is("tank", "reservoir"), marker("square", BLUE, 3.5)
    draw(layer, [*_pressure_rules(by_hour("p", '"press_min"')), sources])
    play_one_day(layer)


def design_pressures(layer: core.QgsVectorLayer) -> None:
    pressure = by_hour("p", '"p_after"')
    below = f'"below" AND (NOT {PLAYING} OR {pressure} < "required")'
    draw(
        layer,
        [
            *_pressure_rules(pressure),
            (tr("Tank"), _is("tank"), marker("square", BLUE, 3.5)),
            (tr("Below service pressure"), below, marker("circle", "0,0,0,0", 3.2, RED, 0.5)),
            (tr("Breaks the service rule"), '"fault" IS NOT NULL', marker("diamond", RED, 3.6, INK)),
        ],
    )
    play_one_day(layer)


def pressure_change(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        _only(
            _is("junction"), classes('"p_change"', CHANGE_EDGES, "m", dots(CHANGE_COLOURS), change_names(CHANGE_EDGES))
        ),
    )


def flows(layer: core.QgsVectorLayer) -> None:
    lines = [line(colour, width) for colour, width in ((GREY, 0.25), ("#56b4e9", 0.5), (BLUE, 0.8), (INK, 1.2))]
    flow = by_hour("q", '"flow"')
    draw(layer, classes(f"abs({flow})", (1, 5, 20), "L/s", lines))
    play_one_day(layer)


def outages(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("A burst costs more than today"), 'NOT "over_limit"', line(ORANGE, 1.0)),
            (tr("Past the limit on outages"), '"over_limit"', line(RED, 1.6)),
        ],
    )
    layer.setDisplayExpression('"link"')


def customers(layer: core.QgsVectorLayer) -> None:
    is_special = '("sensitive" IS NOT NULL OR "storeys" > 2)'
    draw(
        layer,
        [
            (tr("Customer"), f"NOT coalesce({is_special}, false)", marker("square", GREY, 0.7, GREY, 0)),
            (tr("Tall or sensitive"), is_special, marker("square", ORANGE, 2.8, INK)),
        ],
    )


def customer_results(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("No letter"), 'NOT "letter"', marker("square", GREY, 0.8, GREY, 0)),
            (tr("Needs a letter"), '"letter" AND NOT "sensitive"', marker("square", BLUE, 1.0, BLUE, 0)),
            (tr("Sensitive"), '"sensitive"', marker("square", ORANGE, 2.8, INK)),
            (tr("Below the required pressure"), '"below"', marker("circle", "0,0,0,0", 3.2, RED, 0.5)),
        ],
    )
    layer.setDisplayExpression('"name"')


def sites(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("First phase"), '"phase" = 1', marker("circle", RED, 3.4)),
            (tr("Later phase"), '"phase" > 1', marker("circle", BLUE, 3.4)),
        ],
    )
    label(layer, '"device_id"', 9)


def devices(layer: core.QgsVectorLayer) -> None:
    new, existing, standby = (marker("circle", "white", 5, colour, 0.5) for colour in (RED, ORANGE, BLUE))
    shut = marker("square", INK, 2.6, width=0.3)
    closed = marker("cross2", INK, 2.6, INK, 0.9)
    for symbol, colour in ((new, RED), (existing, ORANGE), (standby, BLUE)):
        arrow = {"name": "arrow", "size": "3.6", "color": colour, "outline_color": colour, "outline_width": "0.4"}
        symbol.appendSymbolLayer(core.QgsSimpleMarkerSymbolLayer.create(arrow))
    drive, booster = marker("hexagon", PURPLE, 5.6), marker("circle", "white", 5, PURPLE, 0.5)
    for symbol, colour in ((drive, "white"), (booster, PURPLE)):
        impeller = {"name": "equilateral_triangle", "size": "3.8", "color": colour, "outline_style": "no"}
        symbol.appendSymbolLayer(core.QgsSimpleMarkerSymbolLayer.create(impeller))
    for symbol in (new, existing, standby, shut, closed, drive, booster):
        symbol.setDataDefinedAngle(core.QgsProperty.fromField("bearing"))
    is_new = "coalesce(\"type\", 'PRV') = 'PRV' AND NOT coalesce(\"existing\", false)"
    stands_by = "(coalesce(attribute('control'), '') = 'standby')"
    draw(
        layer,
        [
            (tr("Observation point"), _is("observation point"), marker("circle", "white", 1.6, GREY, 0.3)),
            (tr("Shut-off valve"), _is("shut-off valve"), shut),
            (tr("Closed isolation valve"), _is("closed isolation valve"), closed),
            (tr("Flow meter"), _is("flow meter"), marker("circle", "white", 3, BLUE, 0.8)),
            (tr("Existing PRV, reset"), f'{_is("PRV")} AND "existing"', existing),
            (tr("Standby PRV"), f"{is_new} AND {stands_by}", standby),
            (tr("New PRV"), f"{is_new} AND NOT {stands_by}", new),
            (tr("Pump with a drive"), _is("pump"), drive),
            (tr("Booster"), _is("booster"), booster),
        ],
    )
    label(layer, f"if({_is('observation point')}, NULL, concat(\"device_id\", '\\n' || {_setting_label()}))", 8.5)
    layer.setDisplayExpression('coalesce("device_id", "link")')
    play_one_day(layer)


def _setting_label() -> str:
    """From the fields that a user edits, so that it follows them."""
    name, factor = shown_unit("m")
    hours = ", ".join(f'"h{hour:02d}"' for hour in range(24))
    outlets = "array_filter(string_to_array(\"programme\", ';'), @element NOT ILIKE '%target%')"
    programme = f"array_foreach({outlets}, try(to_real(replace(trim(regexp_substr(@element, '=(.*)')), ',', '.'))))"
    by_clock = f"if({PLAYING}, array({by_hour('h', 'NULL')}), array({hours}))"
    held = f"""CASE WHEN "setting" IS NOT NULL THEN array("setting") WHEN "programme" <> '' THEN {programme}
        ELSE {by_clock} END"""
    is_speed = f"{_is('pump', 'booster')} AND coalesce(\"control\", '') <> 'fixed outlet'"
    scale = f"if({is_speed}, if(array_max(@held) <= 2, 100, 1), {factor})"  # a speed of 0.8 is 80%
    low, high = (f"format_number({end}(@held) * {scale}, 1, 'en')" for end in ("array_min", "array_max"))
    numbers = f"array_filter(array_foreach({held}, try(to_real(@element))), @element > 0)"
    span = f"if({low} = {high}, {low}, {low} || '–' || {high}) || if({is_speed}, '%', ' {name}')"
    is_set = f"{_is('PRV', 'pump', 'booster')} AND array_length(@held) > 0"
    return f"with_variable('held', {numbers}, if({is_set}, {span}, {_idle_label()}))"


def _idle_label() -> str:
    words = [_quoted(word) for word in (tr("shut"), tr("as today"))]
    is_timed = f"{PLAYING} AND {_is('PRV', 'shut-off valve')}"
    return f"if({is_timed}, if({by_hour('h', 'NULL')} = 0, {words[0]}, {words[1]}), NULL)"


def overview_devices(layer: core.QgsVectorLayer) -> None:
    devices(layer)
    # Observation points; removeChildAt would free a rule that Python still holds, and crash later.
    layer.renderer().rootRule().takeChildAt(0)
    layer.setLabelsEnabled(False)


def sheet_devices(layer: core.QgsVectorLayer) -> None:
    """On the sheet of a site, with a ring round its own."""
    overview_devices(layer)
    ring = marker("circle", "0,0,0,0", 9, RED, 0.6)
    own = core.QgsRuleBasedRenderer.Rule(ring, 0, 0, f'"device_id" = @{SHEET_SITE}', tr("This site"))
    layer.renderer().rootRule().appendChild(own)
    label(layer, f'if({_is("observation point")}, NULL, "device_id")', 6.5, distance=4, priority=10)


def site_numbers(layer: core.QgsVectorLayer) -> None:
    layer.setRenderer(core.QgsSingleSymbolRenderer(marker("circle", "0,0,0,0", 3, "0,0,0,0", 0)))
    label(layer, '"name"', 8, distance=2, priority=10)


def sheet_links(layer: core.QgsVectorLayer) -> None:
    links(layer)
    name, factor = shown_unit("mm")
    size = f"""' · ' || round("diameter" * {factor}) || ' {name}'"""
    label(layer, f"""if({_is("pipe")}, concat("id", {size}), NULL)""", 5, BLUE, distance=0.3, priority=2)


def sheet_nodes(layer: core.QgsVectorLayer) -> None:
    nodes(layer)
    label(layer, '"id"', 5, "#55626f", distance=0.6, priority=3)


def overview_nodes(layer: core.QgsVectorLayer) -> None:
    nodes(layer)
    layer.renderer().rootRule().takeChildAt(0)  # the junctions


def ground_valves(layer: core.QgsVectorLayer) -> None:
    layer.setRenderer(core.QgsSingleSymbolRenderer(marker("circle", ORANGE, 1.8, INK)))
    label(layer, '"name"', 5.5, "#8a5a00", distance=1, priority=7)


def loggers(layer: core.QgsVectorLayer) -> None:
    layer.setRenderer(core.QgsSingleSymbolRenderer(marker("star", ORANGE, 4.5, INK)))
    label(layer, '"name"', 9)


def logger_sites(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("Pressure logger"), "\"kind\" = 'logger'", marker("star", ORANGE, 4.5, INK)),
            (tr("Hydrant test"), "\"kind\" = 'hydrant test'", marker("equilateral_triangle", BLUE, 4.2, INK)),
        ],
    )
    label(layer, '"rank"', 9)


def changes(layer: core.QgsVectorLayer) -> None:
    is_visit = '"visit" IS NOT NULL'
    is_neighbour = "\"kind\" = 'or this link'"
    draw(
        layer,
        [
            (tr("Roughness changed"), '"pipes" IS NOT NULL', marker("circle", BLUE, 2.4)),
            (tr("Other change"), f'"pipes" IS NULL AND NOT {is_visit}', marker("square", GREY, 2.6, INK)),
            (tr("Or this link"), is_neighbour, marker("diamond", ORANGE, 3, INK)),
            (tr("Place to visit"), f"{is_visit} AND NOT {is_neighbour}", marker("diamond", RED, 4.6, INK)),
        ],
    )
    label(layer, f"""if({is_visit} AND NOT {is_neighbour}, "visit" || '. ' || "name", NULL)""", 9)
    layer.setDisplayExpression('"name"')


def potential(layer: core.QgsVectorLayer) -> None:
    draw(layer, classes('"dynamic"', (2, 5, 10, 20, 30), "m", [line(colour, 0.7) for colour in PRESSURE_COLOURS]))


def capacity(layer: core.QgsVectorLayer) -> None:
    failing = tr("Fails today"), '"fails"', marker("diamond", RED, 3.6, INK)
    draw(layer, [*classes('"capacity"', (10, 20, 35, 50, 100), "L/s", dots(PRESSURE_COLOURS)), failing])


def problems(layer: core.QgsVectorLayer) -> None:
    draw(
        layer,
        [
            (tr("Change made"), "\"severity\" = 'info'", marker("circle", "#56b4e9", 1.6)),
            (tr("Warning"), "\"severity\" = 'warning'", marker("equilateral_triangle", ORANGE, 3.8, INK)),
            (tr("Error"), "\"severity\" = 'error'", marker("diamond", RED, 3.8, INK)),
        ],
    )
    layer.setDisplayExpression('concat("id" || \': \', "message")')

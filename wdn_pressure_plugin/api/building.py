"""Networks from GIS layers, and what is wrong with them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..common import defaults
from ..common.feedback import Feedback
from ..common.language import tr
from ..epanet.project import Project
from ..formats.building.assembly import build
from ..formats.building.request import BuildOptions, Sources
from ..formats.inp_text import for_engine
from ..formats.inp_write import inp_file
from ..formats.layer_setup import LayerFacts, completed, without_lost_patterns
from ..formats.layers_in import ReadLayers, read_layers
from ..formats.table import Table
from ..hydraulics.checks import baseline_problems
from ..network import checks, patterns
from ..network.checks import map_problems
from ..network.model import Network
from ..network.problems import (
    ERROR,
    INFO,
    UNLINKED,
    WARNING,
    Problem,
    digest,
    errors_in,
    refusal,
)
from ..network.ruler import Ruler
from ..results.networks import BuiltNetwork, Findings
from .arguments import crs_of, features, network_features
from .arguments_help import documented
from .networks import adjust


@documented
def from_layers(
    nodes: Any,
    links: Any,
    base: Network | None = None,
    *,
    daily_pattern: Sequence[float] | None = None,
    crs: str = "",
    topology_only: bool = False,
    ruler: Ruler | None = None,
    feedback: Feedback | None = None,
) -> Network:
    """A network from our own layers.

    nodes, links: GeoDataFrames or tables.
    daily_pattern: 24 multipliers from midnight, which demands follow for 24 h if there is no `base`. By default, a
        residential day with a mean of 1.
    topology_only: whether hydraulic values may be missing.
    """
    feedback = feedback or Feedback()
    read = _read(nodes, links, base, crs, ruler, feedback)
    network = read.network
    fatal = errors_in(read.problems)
    if not topology_only:
        found = [*checks.fatal_problems(network), *(checks.undefined_patterns(network) if base else [])]
        fatal += read.numbered(found)
    if fatal:
        raise refusal([*fatal, *([] if topology_only else [*checks.no_demand(network), *checks.unfed_parts(network)])])
    _warn_of([*read.problems, *([] if topology_only else checks.doubtful_values(network))], feedback)
    if topology_only:
        return network
    network = _with_a_day(network, read.facts if base is None else None, daily_pattern, feedback)
    file = inp_file(network, with_map=False)
    Project(for_engine(file.text), file.encoding).close()  # EPANET has the last word
    return network


def _read(
    nodes: Any, links: Any, base: Network | None, crs: str, ruler: Ruler | None, feedback: Feedback
) -> ReadLayers:
    nodes, links = (layer.to_geodataframe() if isinstance(layer, Table) else layer for layer in (nodes, links))
    crs = crs or crs_of(nodes)
    nodes, links = (network_features(layer, crs, feedback) for layer in (nodes, links))
    read = read_layers(nodes, links, base, crs, ruler or Ruler.of(crs), feedback)
    return replace(read, network=completed(read.network, read.facts, has_file=base is not None, feedback=feedback))


def _with_a_day(
    network: Network, facts: LayerFacts | None, pattern: Sequence[float] | None, feedback: Feedback
) -> Network:
    """`facts` are given if there is no file."""
    if facts is not None:
        network = without_lost_patterns(network, facts, feedback)
    if facts is None or patterns.DemandTable(network).varies:
        return adjust(network, daily_pattern=pattern, feedback=feedback)
    pattern = defaults.DAILY_PATTERN if pattern is None else pattern
    network = patterns.with_daily_pattern(network, pattern)
    feedback.warn(tr("Demands follow this daily pattern, from midnight: {0}.", patterns.pattern_text(pattern)))
    return replace(network, patterns_in_layers=True)


def _warn_of(problems: Sequence[Problem], feedback: Feedback) -> None:
    for severity in (ERROR, WARNING):
        for line in digest([problem for problem in problems if problem.finding.severity == severity]):
            feedback.warn(line)


@documented
def build_network(
    pipes: Any,
    junctions: Any = None,
    reservoirs: Any = None,
    tanks: Any = None,
    pumps: Any = None,
    valves: Any = None,
    *,
    customers: Any = None,
    dem: Callable[[Any], Any] | None = None,
    base: Network | None = None,
    crs: str = "",
    side_tables: Mapping[str, Any] | None = None,
    variables: Mapping[str, Any] | None = None,
    ruler: Ruler | None = None,
    feedback: Feedback | None = None,
    **options: Any,
) -> BuiltNetwork:
    """A network from any GIS layers.

    pipes, junctions, reservoirs, tanks, pumps, valves, customers: GeoDataFrames, or paths of CSV files.
    dem: a function from an array of x and y to ground levels, in m.
    side_tables: those of QGISRed or ImportEpanetInpFiles, by the end of their name, such as 'options'.
    variables: the project variables of Gusnet.
    options: those of `BuildOptions`.
    """
    feedback = feedback or Feedback()
    crs = crs_of(pipes) or crs
    given = (pipes, junctions, reservoirs, tanks, pumps, valves, customers)
    layers = {
        kind: [] if layer is None else (features if kind == "customers" else network_features)(layer, crs, feedback)
        for kind, layer in zip(defaults.LAYER_KINDS, given)
    }
    tables = {name: features(table, crs, feedback) for name, table in (side_tables or {}).items()}
    sources = Sources(layers, crs, ruler or Ruler.of(crs), dem, base, tables, variables or {})
    with feedback.stage("", 0, 0.85):
        network, problems, ruler = build(sources, BuildOptions(**options), feedback)
    with feedback.stage(tr("Checking the result"), 0.85, 1):
        near = max(defaults.NEAR_MISS, 2 * BuildOptions(**options).tolerance)
        problems += [each for each in _static_problems(network, ruler, near) if each.finding.check != UNLINKED]
        problems += checks.undefined_patterns(network) if base else []
    _warn_of(problems, feedback)
    for line in digest([problem for problem in problems if problem.finding.severity == INFO])[:10]:
        feedback.detail(line)
    whole = network if base else _with_a_day(network, LayerFacts(), None, _Silent())
    return BuiltNetwork(feedback, problems, network.crs, whole, network)


class _Silent(Feedback):
    """What layers alone assume is warned of by the tool that uses them, not by the build."""

    def show_warning(self, _text: str) -> None:
        return


def _static_problems(network: Network, ruler: Ruler, near: float) -> list[Problem]:
    by_value = (checks.fatal_problems, checks.unfed_parts, checks.no_demand, checks.doubtful_values, checks.mapped_ids)
    return [*(problem for check in by_value for problem in check(network)), *map_problems(network, ruler, near)]


@documented
def check_network(
    network: Network | tuple[Any, Any],
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    base: Network | None = None,
    near_miss: float = defaults.NEAR_MISS,
    daily_pattern: Sequence[float] | None = None,
    duration: float | None = None,
    required_pressure: float | None = None,
    crs: str = "",
    ruler: Ruler | None = None,
    feedback: Feedback | None = None,
) -> Findings:
    """All that is wrong with a network.

    network: a `Network`, or a pair of node and link layers.
    near_miss: the distance in m within which an end that is not joined is a near miss.
    daily_pattern: 24 multipliers from midnight, for demands that are constant.
    duration: of the run, in hours.
    required_pressure: for full supply, in m.
    """
    feedback = feedback or Feedback()
    read = None
    if not isinstance(network, Network):
        read = _read(*network, base, crs, ruler, feedback)
        network = read.network
    with feedback.stage(tr("Checking the values and the drawing"), 0, 0.3):
        found = _static_problems(network, ruler or Ruler.of(network.crs), near_miss)
        found += checks.undefined_patterns(network) if read and base else []
    if errors_in([*found, *(read.problems if read else [])]):
        feedback.show_info(tr("EPANET was not run, because of the errors."))
    else:
        network = _with_a_day(network, read.facts if read and base is None else None, daily_pattern, feedback)
        with feedback.stage(tr("Running the model"), 0.3, 1):
            ready = adjust(network, duration=duration, required_pressure=required_pressure)
            found += baseline_problems(ready, service_pressure, feedback)
    found = [*read.problems, *read.numbered(found)] if read else found
    _warn_of(found, feedback)
    return Findings(feedback, found, network.crs)

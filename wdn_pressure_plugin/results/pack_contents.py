"""What a work pack says: an overview, and then for each zone a part that can be printed and used alone."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..common.display import with_unit
from ..common.language import tr
from ..common.text import counted
from ..design.closed_loops import CriticalPoint
from ..design.device import Design
from ..design.pumps import holds_its_outlet
from ..methods.scheme.review import failure_names, failure_text, failures_title
from ..network.cuts import DRAWN_AT
from ..network.geometry import east_stretch, metres_per_unit, path, point_near_end, segments
from ..network.model import Network
from ..planning.outcome.works import Work, crew_for
from ..planning.outcome.zone_works import Zone
from ..report import first_page
from ..report.comparison import works_text
from ..report.description import Dossier
from ..report.operation import emergency_sheets, flushing_point_rows, worse_off
from ..report.page import Form
from ..report.readiness import Readiness, works_of_dossier
from ..report.stages import instructions, overview_form, zone_forms
from ..report.works import site_details, size_text
from ..report.zone_figures import customer_counts
from ..report.zones import short_works_text, zone_name
from .work_sheets import ALL_ZONES, CONTENTS, FLUSHING, FORM, OVERVIEW, SITE, TEXT, ZONE, Rows, Sheet, WorkSheets

_STREET = 260.0  # m across a site's map
_CLOSE_LINKS = 3.0  # typical links across it, at the least
_MOST_NUMBERED = 5  # zones whose sites are numbered on the map of the whole network
_PIPES_ACROSS = 5  # in the list of those to flush

Coordinates = Callable[[float, float], str]


def pack_contents(dossier: Dossier, coordinates: Coordinates, *, with_costs: bool) -> WorkSheets:
    """`coordinates` gives a place in words."""
    contents = _Contents(dossier, coordinates, with_costs=with_costs)
    return WorkSheets.of(dossier, contents.sheets(), list(contents.places.values()))


class _Contents:
    def __init__(self, dossier: Dossier, coordinates: Coordinates, *, with_costs: bool) -> None:
        self._dossier = dossier
        self._outcome = dossier.outcome
        self._network = network = dossier.outcome.network
        self._coordinates = coordinates
        self._with_costs = with_costs
        self._street = _street_view(network)
        self._has_parts = len(dossier.zones) > 1
        self._emergencies = emergency_sheets(dossier)
        self._numbers = dossier.site_numbers
        self.places = {w: point_near_end(network, w.device.link, w.device.node, DRAWN_AT)[0] for w in dossier.works}

    def sheets(self) -> list[Sheet]:
        sheets = [self._overview()]
        if self._has_parts:
            sheets.append(self._contents())
        if self._dossier.commissioning.stages:
            sheets.append(_form_sheet(overview_form(self._dossier)))
        for zone in self._dossier.zones:
            sheets += [sheet._replace(part=zone.number * self._has_parts) for sheet in self._part(zone)]
        return sheets

    def _overview(self) -> Sheet:
        dossier = self._dossier
        _, first, last = segments(self._network)
        figures = first_page.key_figures(dossier)[: None if self._with_costs else 1]
        energy = first_page.energy_text(dossier, with_price=self._with_costs)
        rows = [
            *_verdict_rows(Readiness.of(dossier), with_costs=self._with_costs),
            (tr("Works"), works_of_dossier(dossier) or tr("none")),
            *((name, f"{value} ({remark})" if remark else value) for name, value, remark in figures),
            *[(tr("Energy"), energy)] * bool(energy),
            *(line.partition(": ")[::2] for line in worse_off(dossier)),
            (tr("Not checked"), " ".join(first_page.not_checked(dossier))),
        ]
        kind = ALL_ZONES if len(dossier.zones) > _MOST_NUMBERED else OVERVIEW
        return Sheet(kind, dossier.description.title, rows, np.vstack([first, last]))

    def _contents(self) -> Sheet:
        rows = [[str(zone.number), str(zone.inside or "–"), short_works_text(zone), ""] for zone in self._dossier.zones]
        form = Form(tr("The zones"), [tr("Zone"), tr("Inside zone"), tr("Works"), tr("Pages")], rows, [1, 1, 4, 1])
        return Sheet(CONTENTS, form.title, form=form)

    def _part(self, zone: Zone) -> Iterator[Sheet]:
        dossier = self._dossier
        works = dossier.works_in(zone)
        if self._has_parts:
            yield self._zone_sheet(zone, works)
        yield Sheet(TEXT, tr("The sites"), [(str(self._numbers[work]), self._in_short(work, zone)) for work in works])
        if forms := zone_forms(dossier, zone):
            yield Sheet(TEXT, tr("Commissioning"), instructions(dossier))
            yield from map(_form_sheet, forms)
        yield from self._flushing(zone)
        for work in works:
            place = self.places[work]
            rows = [(tr("Coordinates"), self._coordinates(*place))]
            rows += site_details(work, dossier, with_costs=self._with_costs)
            yield Sheet(SITE, f"{self._numbers[work]}. {work.id}: {work.task}", rows, place + self._street, work.id)
        for node in sorted({work.critical_node for work in works} - {-1}):
            yield self._logger_sheet(node)
        yield from self._failure_sheets(works)
        yield from self._aftercare(zone)

    def _zone_sheet(self, zone: Zone, works: Sequence[Work]) -> Sheet:
        dossier = self._dossier
        noun = self._outcome.replay.rule.care.noun
        inner = ", ".join(str(other.number) for other in dossier.zones if other.inside == zone.number)
        rows = {
            tr("Works"): works_text(self._network, Design(zone.needs)),
            tr("Serves"): counted(customer_counts(self._outcome)[zone.number - 1], noun),
            tr("Cost"): dossier.money(dossier.costs.capital(Design(zone.devices))) * self._with_costs,
            tr("Inside zone"): tr("{0}, which must be at the same stage, or the readings will differ.", zone.inside)
            * bool(zone.inside),
            tr("Zones inside it"): inner,
            tr("Stages"): tr("They are numbered for the whole design. Those left out have no work in this zone."),
        }
        shown = self._around(zone, [self.places[work] for work in works])
        return Sheet(ZONE, zone_name(zone), [(name, text) for name, text in rows.items() if text], shown)

    def _around(self, zone: Zone, more: Sequence[np.ndarray]) -> np.ndarray:
        """What a map of the zone and of some more points must hold, with a margin."""
        points = np.vstack([self._network.nodes.xy[self._outcome.zones.labels == zone.number], *more])
        return np.vstack([points + corner / 4 for corner in self._street])

    def _in_short(self, work: Work, zone: Zone) -> str:
        text = f"{work.id}: {work.task}, {size_text(work, self._dossier)}"
        if work.zone != zone.number:
            return tr("{0}. It is built with zone {1}, and this zone needs it too.", text, work.zone)
        return f"{text}, {self._dossier.money(work.cost)}" if self._with_costs else text

    def _flushing(self, zone: Zone) -> Iterator[Sheet]:
        """Every pipe that some stage would stir up, to be flushed before that stage."""
        pipes = self._dossier.flushing.get(zone.number)
        if not pipes:
            return
        paths = [path(self._network, pipe.link) for pipe in pipes]
        yield Sheet(FLUSHING, tr("Pipes to flush"), shown=self._around(zone, paths))
        rows = []
        for stage in dict.fromkeys(pipe.stage for pipe in pipes):
            cells = [f"☐ {pipe.number}. {self._network.links.id[pipe.link]}" for pipe in pipes if pipe.stage == stage]
            cells += [""] * (-len(cells) % _PIPES_ACROSS)
            rows += [[str(stage), *cells[k : k + _PIPES_ACROSS]] for k in range(0, len(cells), _PIPES_ACROSS)]
        header = [tr("Before stage"), *[tr("Pipe")] * _PIPES_ACROSS]
        yield _form_sheet(Form(tr("Pipes to flush, in this order"), header, rows, [1] * len(header)))

    def _logger_sheet(self, node: int) -> Sheet:
        outcome = self._outcome
        place = self._network.nodes.xy[node]
        before, after = (with_unit(run.pressure_at(node), "m") for run in (outcome.before, outcome.after))
        works = [work for work in self._dossier.works if work.critical_node == node]
        steered = [
            work.id
            for work in works
            if isinstance(work.device.controller, CriticalPoint) and not holds_its_outlet(self._network, work.device)
        ]
        purpose = tr("The critical point of zone {0}.", outcome.zones.labels[node])
        if steered:
            purpose = tr("{0} It steers {1}, and needs a lasting link to it.", purpose, ", ".join(steered))
        rows = [
            (tr("Coordinates"), self._coordinates(*place)),
            (tr("Purpose"), purpose),
            (tr("Pressure today"), before),
            (tr("With the design"), after),
            (tr("Notes"), tr("Survey the height of its sensor. Log every 15 minutes, from stage 0 on.")),
        ]
        return Sheet(SITE, tr("Logger at junction {0}", self._network.nodes.id[node]), rows, place + self._street)

    def _failure_sheets(self, works: Sequence[Work]) -> Iterator[Sheet]:
        """One for the PRVs, and one for the pumps."""
        by_title: dict[str, list[tuple[str, str]]] = {}
        review = self._dossier.description.review
        names = {work.id for work in works}
        for site in review.sites if review else ():
            if site.failures and site.id in names:
                failures = zip(failure_names(site.device), site.failures)
                text = " ".join(f"{name}: {failure_text(failure)}." for name, failure in failures if failure)
                by_title.setdefault(failures_title(site.device), []).append((site.id, text))
        return (Sheet(TEXT, title, rows) for title, rows in by_title.items())

    def _aftercare(self, zone: Zone) -> Iterator[Sheet]:
        """The points to flush for good, and the emergency plans: of this zone, and of those nearby with no works."""
        labels = self._outcome.zones.labels

        def is_its_crews(node: int) -> bool:
            return crew_for(self._outcome, self._dossier.works, labels[node], node) == zone.number

        points = list(filter(is_its_crews, self._outcome.flushing_points))
        if rows := flushing_point_rows(self._outcome, points, self._coordinates):
            yield Sheet(TEXT, tr("Flushing points"), rows)
        for number, rows in self._emergencies.items():
            nodes = np.flatnonzero(labels == number)
            title = tr("Zone {0}: if a main bursts", number)
            if number == zone.number and self._has_parts:  # whose map heads the part
                yield Sheet(TEXT, title, rows)
            elif is_its_crews(nodes[0]):
                inside = self._network.nodes.xy[nodes]
                yield Sheet(ZONE, title, rows, np.vstack([inside, inside[0] + self._street]))


def _form_sheet(form: Form) -> Sheet:
    return Sheet(FORM, form.title, form=form)


def _street_view(network: Network) -> np.ndarray:
    """Two opposite corners of a site's map, from its middle, in map units."""
    stretch = east_stretch(network)
    drawn = np.hypot(*(network.nodes.xy[network.links.start] - network.nodes.xy[network.links.end]).T)
    across = _CLOSE_LINKS * float(np.median(drawn[drawn > 0])) if drawn.any() else 1.0
    metres = metres_per_unit(network, stretch)
    if math.isfinite(metres):
        across = max(across, _STREET / metres)
    return np.outer([-0.5, 0.5], [across / stretch, across])


def _verdict_rows(readiness: Readiness, *, with_costs: bool) -> Rows:
    """A finding may name prices, unless it is against the design."""
    finding = readiness.finding if with_costs or readiness.is_against else ""
    if not readiness.to_do:
        return [(tr("Recommendation"), finding)] if finding else []
    steps = (f"{number}. {step}" for number, step in enumerate(readiness.to_do, 1))
    return [
        (tr("Not ready"), finding or tr("This pack is a draft. Build nothing from it.")),
        (tr("To do first"), "\n".join(steps)),
    ]

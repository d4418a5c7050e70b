"""The panel's list of zones, in which the user leaves some out and sees what the rest save and cost."""

from __future__ import annotations

from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ...common.display import figure, money, with_unit
from ...common.language import shown_unit, tr
from .run_layers import RunLayers, number, text

_ROWS_IN_SIGHT = 8


class ZoneList(QtWidgets.QWidget):
    changed = pyqtSignal(list)  # with the numbers of the zones that are left out

    def __init__(self) -> None:
        super().__init__()
        self.table = QtWidgets.QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.NoSelection)
        self.total = QtWidgets.QLabel()
        self.total.setWordWrap(True)
        self.total.setTextFormat(Qt.TextFormat.PlainText)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.table)
        column.addWidget(self.total)
        self.table.itemChanged.connect(self._ticked)

    def show_run(self, run: RunLayers) -> None:
        """Only a design with several zones has a list."""
        zones = run.zones()
        self.table.blockSignals(True)
        self.table.clear()
        headings = [tr("Zone"), tr("Saves ({m³/day})"), tr("Cost"), tr("Payback (years)")]
        self.table.setHeaderLabels([heading.replace(" (", "\n(") for heading in headings])
        for zone in zones:
            name, inside = text(zone, "zone"), text(zone, "inside")
            item = QtWidgets.QTreeWidgetItem([tr("{0} (inside {1})", name, inside) if inside else name])
            item.setData(0, Qt.ItemDataRole.UserRole, int(name))
            item.setToolTip(0, text(zone, "binds"))
            columns = ("adds", shown_unit("m³/day")[1], 1), ("cost", 1, 0), ("payback", 1, 1)
            for column, (field, factor, digits) in enumerate(columns, 1):
                value = number(zone, field)
                item.setText(column, "–" if value is None else figure(factor * value, digits))
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight)
            self.table.addTopLevelItem(item)
        self.table.blockSignals(False)
        self.setVisible(len(zones) > 1)
        if zones:
            self.show_choice(run)
            self._fit(min(len(zones), _ROWS_IN_SIGHT))

    def _fit(self, rows: int) -> None:
        for column in range(self.table.columnCount()):
            self.table.resizeColumnToContents(column)
        frame = self.table.header().sizeHint().height() + 2 * self.table.frameWidth()
        self.table.setFixedHeight(frame + rows * self.table.sizeHintForRow(0))

    def show_choice(self, run: RunLayers) -> None:
        """The ticks and the total, as the run's devices are filtered now."""
        left_out = run.zones_left_out()
        self.table.blockSignals(True)
        for item in self._items():
            is_out = item.data(0, Qt.ItemDataRole.UserRole) in left_out
            item.setCheckState(0, Qt.CheckState.Unchecked if is_out else Qt.CheckState.Checked)
        self.table.blockSignals(False)
        zones = run.zones()
        kept = [zone for zone in zones if number(zone, "zone") not in left_out]
        saved = with_unit(sum(number(zone, "adds") or 0 for zone in kept), "m³/day")
        cost = money(*run.cost_on_the_map())
        if left_out:
            total = tr(
                "{0} of {1} zones cost {2}, and save an estimated {3}. Verify them to have EPANET's figure.",
                len(kept),
                len(zones),
                cost,
                saved,
            )
        else:
            total = tr("All {0} zones cost {1}, and save {2}. Untick a zone to leave it out.", len(zones), cost, saved)
        self.total.setText(total)

    def _items(self) -> list[QtWidgets.QTreeWidgetItem]:
        return [self.table.topLevelItem(row) for row in range(self.table.topLevelItemCount())]

    def _ticked(self, *_: object) -> None:
        unticked = [item for item in self._items() if item.checkState(0) == Qt.CheckState.Unchecked]
        self.changed.emit([item.data(0, Qt.ItemDataRole.UserRole) for item in unticked])

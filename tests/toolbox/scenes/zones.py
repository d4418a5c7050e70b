"""Runs inside the QGIS desktop: leaves zones out in the panel, and verifies the rest."""

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt

import desktop

QUICK = {"CRS": "EPSG:32630", "OTHER_DAYS": False, "OPERATION": False, "FIRE_FLOW": 0, "MODEL_ERROR": 0}


def scene(facts):
    files = {"INP": "town.inp", "DEVICES": "devices.csv", "OUTPUT_FOLDER": "run"}
    desktop.run("verifydesign", {**QUICK, **{name: str(desktop.FOLDER / file) for name, file in files.items()}})
    desktop.wait_until(lambda: desktop.panel().zone_list.isVisible())
    panel = desktop.panel()
    (devices,) = QgsProject.instance().mapLayersByName("Devices")
    table = panel.zone_list.table
    items = [table.topLevelItem(row) for row in range(table.topLevelItemCount())]
    inner = next(item for item in items if "inside" in item.text(0))
    outer = next(item for item in items if inner.text(0).endswith(f" {item.text(0)})"))

    def state():
        return panel.zone_list.total.text(), sorted(row["link"] for row in devices.getFeatures())

    facts["whole"] = state()
    inner.setCheckState(0, Qt.CheckState.Unchecked)
    facts["without_inner"] = *state(), desktop.verify()
    desktop.wait(300)
    desktop.iface.mainWindow().grab().save(str(desktop.FOLDER / "zones.png"))
    inner.setCheckState(0, Qt.CheckState.Checked)
    outer.setCheckState(0, Qt.CheckState.Unchecked)
    facts["without_outer"] = *state(), panel.verdict.text()
    outer.setCheckState(0, Qt.CheckState.Checked)
    devices.startEditing()
    inner.setCheckState(0, Qt.CheckState.Unchecked)
    facts["while_edited"] = *state(), panel.verdict.text(), inner.checkState(0) == Qt.CheckState.Checked
    devices.rollBack()


desktop.start(scene, (1366, 768))

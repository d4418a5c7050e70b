"""Runs inside a QGIS desktop that is set to Spanish."""

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QLabel

import desktop
from cases import PAPERS


def scene(facts):
    town = desktop.example_town(80)
    files = {"REPORT": str(desktop.FOLDER / "report.html"), "DESIGN_INP": str(desktop.FOLDER / "design.inp")}
    dialog = desktop.open_dialog("nightsettings", {**town, **files, **PAPERS, "SERVICE_PRESSURE": 20.5})
    dialog.grab().save(str(desktop.FOLDER / "dialog.png"))
    facts["labels"] = [label.text() for label in dialog.findChildren(QLabel)]
    desktop.finish(dialog)
    facts["log"], facts["saved"] = desktop.log_of(dialog), dialog.results()["LEAKAGE_REDUCTION"]
    facts["layers"] = [layer.name() for layer in QgsProject.instance().mapLayers().values()]
    try:
        desktop.run("verifydesign", {**town, "DEVICES": town["NODES"]})
    except RuntimeError as error:
        facts["refusal"] = str(error)


desktop.start(scene)

"""Runs inside the QGIS desktop: one network is loaded, and the dialogs are given others."""

from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import QgsApplication, QgsProcessingContext

import desktop

QUICK = {"MAX_VALVES": 1, "EFFORT": 0, "OPERATION": False, "MODEL_ERROR": 0, "FIRE_FLOW": 0}


def file(name):
    return str(desktop.FOLDER / name)


def baseline_of(tool, chosen):
    """The model that the tool worked on, when the user changes only these values of the dialog."""
    dialog = desktop.open_dialog(tool, {})
    dialog.setParameters({**chosen, "BASELINE_INP": file("baseline.inp"), "REPORT": ""})
    desktop.finish(dialog)
    dialog.close()
    return (desktop.FOLDER / "baseline.inp").read_text()


def batch(models):
    tool = QgsApplication.processingRegistry().createAlgorithmById("wdnpressure:verifydesign")
    dialog = BatchAlgorithmDialog(tool, parent=desktop.iface.mainWindow())
    panel = dialog.mainWidget()
    panel.addRow(len(models) - panel.batchRowCount())
    column = panel.parameter_to_column
    context = QgsProcessingContext()
    for row, model in enumerate(models):
        for name, value in {"INP": file(model), "DEVICES": file("devices.csv"), "FIRE_FLOW": 0}.items():
            panel.wrappers[row][column[name]].setParameterValue(value, context)
        panel.tblParameters.cellWidget(row + 1, column["OUTPUT_FOLDER"]).setValue(file("batch"))
    dialog.runAlgorithm()
    return desktop.log_of(dialog)


def scene(facts):
    desktop.run("importinp", {"INP": file("loaded.inp"), "OUTPUT_NODES": file("nodes.gpkg")})
    facts["planned"] = baseline_of("planscheme", {**QUICK, "INP": file("other.inp")})
    facts["batch"] = batch(["loaded.inp", "north/model.inp", "south/model.inp"])


desktop.start(scene)

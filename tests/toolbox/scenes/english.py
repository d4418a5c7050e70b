"""Runs inside the QGIS desktop: uses the tools and models from their dialogs, and writes down what happened."""

import threading

import qgis.utils
from qgis.core import QgsApplication, QgsProject, QgsTemporalUtils
from qgis.PyQt.QtWidgets import QApplication, QToolButton

import desktop
from cases import PAPERS


def tree():
    return {
        group.name(): [node.name() for node in group.children()]
        for group in QgsProject.instance().layerTreeRoot().findGroups()
    }


def design(facts, town):
    from wdn_pressure_plugin import api

    night_settings = api.night_settings

    def noting_thread(*arguments, **options):
        facts.setdefault("in_background", threading.current_thread() is not threading.main_thread())
        return night_settings(*arguments, **options)

    api.night_settings = noting_thread
    dialog = desktop.open_dialog("nightsettings", town)
    facts["ticks"] = desktop.finish(dialog)
    dialog.close()
    facts["tree"] = tree()
    facts["layers"] = {
        layer.name(): [
            layer.isSpatial() and layer.renderer().type(),
            layer.featureCount() > 0,
            bool(layer.attributeAlias(0)),
            layer.temporalProperties().isActive(),
        ]
        for layer in QgsProject.instance().mapLayers().values()
    }
    day = QgsTemporalUtils.calculateTemporalRangeForProject(QgsProject.instance())
    facts["hours"] = day.begin().secsTo(day.end()) / 3600
    night, morning, night_again = (desktop.redraw(hour) for hour in (3, 8, 3))
    facts["plays"] = [night != morning, night == night_again]
    desktop.redraw()


def edit_and_verify(facts, town):
    """From a run to a click on the front, an edit and a second verdict."""
    made = desktop.run("locatevalves", {**town, "MAX_VALVES": 2, "EFFORT": 0})
    desktop.wait_until(lambda: desktop.panel().run_box.currentText() == "Locate valves")
    project, panel = QgsProject.instance(), desktop.panel()
    devices, alternatives = (project.mapLayer(made[name]) for name in ("OUTPUT_DEVICES", "ALTERNATIVES"))
    facts["panel"] = [panel.isVisible(), len(panel.front_chart.lines[0].points), desktop.verify()]
    desktop.click(panel.front_chart, 1)
    desktop.wait_until(panel.verify_button.isEnabled)
    facts["picked"] = panel.verdict.text()
    shown = [project.layerTreeRoot().findLayer(layer).isVisible() for layer in (devices, alternatives)]
    (valve,) = alternatives.getFeatures()
    alternatives.startEditing()
    alternatives.changeAttributeValue(valve.id(), alternatives.fields().indexOf("setting"), 2)
    facts["edited"] = [shown, valve["alternative"], desktop.verify()]
    facts["day"] = [round(max(pressure for _, pressure in line.points)) for line in panel.day_chart.lines]
    alternatives.rollBack()
    facts["locate_tree"] = tree()["Locate valves"]


def cancel(facts, town):
    dialog = desktop.open_dialog("locatevalves", {**town, "MAX_VALVES": 20, "EFFORT": 2})
    dialog.runButton().click()
    desktop.wait_until(lambda: "Searching" in desktop.log_of(dialog))
    dialog.cancelButton().click()
    desktop.wait_until(lambda: dialog.runButton().isEnabled())
    facts["cancelled"] = ["Nothing was written" in desktop.log_of(dialog), "Locate valves 2" in tree()]
    dialog.close()


def iterate(facts, town):
    zones = desktop.run("communities", {**town, "TARGET_MODULES": 3})["ZONES"]
    before = set(tree())
    dialog = desktop.open_dialog("nightsettings", {**town, "AREA": zones})
    dialog.mainWidget().wrappers["AREA"].wrappedWidget().findChildren(QToolButton)[0].click()
    desktop.finish(dialog)
    dialog.close()
    facts["iterated"] = {name: layers for name, layers in tree().items() if name not in before}


def batch(facts, town):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    tool = QgsApplication.processingRegistry().createAlgorithmById("wdnpressure:nightsettings")
    zones = sorted(
        {link["zone"] for link in QgsProject.instance().mapLayer(town["LINKS"]).getFeatures() if link["zone"]}
    )
    dialog, before = BatchAlgorithmDialog(tool, desktop.iface.mainWindow()), set(QgsProject.instance().mapLayers())
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow(len(zones) - 1)
    panel.checkLoadLayersOnCompletion.setChecked(True)
    for row, zone in enumerate(zones):
        for name, value in {**town, "CANDIDATES": f"zone = '{zone}'"}.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(value, panel.processing_context)
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT_DEVICES"])
        output.setValue(str(desktop.FOLDER / f"{zone}.gpkg"))
    dialog.runAlgorithm()
    desktop.wait_until(lambda: "Batch execution completed" in desktop.log_of(dialog))  # QGIS 3.40 runs it as tasks
    loaded = [layer for name, layer in QgsProject.instance().mapLayers().items() if name not in before]
    styled = [layer for layer in loaded if layer.source().split("|")[0].endswith(".gpkg") and layer.labelsEnabled()]
    facts["batch_groups"] = [f"Night settings: {zone}" in tree() for zone in zones]
    facts["batch"] = [len(zones), len(styled), desktop.log_of(dialog).count("correctly executed")]
    dialog.close()


def models(facts, town):
    quick = {"EFFORT": 0, "FIRE_FLOW": 0}
    for key, parameters in {
        "districtsatnight": {**town, **quick},
        "districtsfromvalves": {**town, **quick, "TARGET_MODULES": 3},
        "fireproofareas": {**town, **quick, "MAX_COST": 3, "FIRE_FLOW": 12},
        "valvesfromlayers": {
            "PIPES": town["LINKS"],
            "JUNCTIONS": town["NODES"],
            "INP": town["INP"],
            "MAX_VALVES": 1,
            **quick,
        },
    }.items():
        before = set(QgsProject.instance().mapLayers())
        desktop.run(key, parameters)
        loaded = [layer for name, layer in QgsProject.instance().mapLayers().items() if name not in before]
        facts[key] = [bool(layer.attributeAlias(0)) for layer in loaded]
        facts.setdefault("model_tree", list(tree().items())[:2])


def modeler(facts):
    from processing.gui.ProviderActions import ProviderContextMenuActions

    (action,) = [each for each in ProviderContextMenuActions.actions if "Copy in the Modeler" in (each.name or "")]
    action.setData(QgsApplication.processingRegistry().algorithmById("wdnpressure:districtsatnight"), None)
    action.execute()
    desktop.wait(500)
    (window,) = [each for each in QApplication.topLevelWidgets() if each.isVisible() and hasattr(each, "model")]
    window.grab().save(str(desktop.FOLDER / "modeler.png"))
    problems = window.model().validate()[1]
    facts["modeler"] = [action.isEnabled(), len(window.model().childAlgorithms()), problems]


def scene(facts):
    town = {**desktop.example_town(80), **PAPERS}
    for part in (design, edit_and_verify, cancel, iterate, batch, models):
        part(facts, town)
    modeler(facts)
    registry = QgsApplication.processingRegistry()
    qgis.utils.unloadPlugin("wdn_pressure_plugin")
    facts["unloaded"] = registry.providerById("wdnpressure") is None
    qgis.utils.loadPlugin("wdn_pressure_plugin")
    qgis.utils.startPlugin("wdn_pressure_plugin")
    facts["after_reload"] = desktop.run("simulate", town)["LEAKAGE_SHARE"]


desktop.start(scene)

"""Runs inside the QGIS desktop, on a laptop's screen: from installing the ZIP to quitting."""

import os

import pyplugin_installer
from qgis.core import QgsProject, QgsSettings
from qgis.PyQt.QtWidgets import QDockWidget

import desktop

PROJECT = desktop.FOLDER / "mine.qgz"


def picture(name, widget=None):
    desktop.wait(300)
    desktop.iface.mapCanvas().waitWhileRendering()
    (widget or desktop.iface.mainWindow()).grab().save(str(desktop.FOLDER / f"{name}.png"))


def layer_of(role):
    layers = QgsProject.instance().mapLayers().values()
    own = [each for each in layers if each.customProperty("wdnpressure/role") == role]
    return max(own, key=lambda layer: layer.customProperty("wdnpressure/run"))


def plan(facts):
    files = {"OUTPUT_INP": "town.inp", "OUTPUT_NODES": "n.gpkg", "OUTPUT_LINKS": "l.gpkg", "CUSTOMERS": "c.gpkg"}
    desktop.run("examplenetwork", {"SIZE": 60, **{name: str(desktop.FOLDER / file) for name, file in files.items()}})
    dialog = desktop.open_dialog("planscheme", {})
    dialog.resize(1000, 700)
    picture("dialog", dialog)
    given = dialog.createProcessingParameters()
    facts["filled_in"] = [name for name in ("INP", "NODES", "LINKS", "CUSTOMERS") if given[name]]
    quick = {"MAX_VALVES": 1, "EFFORT": 0, "OPERATION": False, "MODEL_ERROR": 0, "SELECT": 0}
    dialog.setParameters({**quick, "OUTPUT_FOLDER": str(desktop.FOLDER / "scheme")})
    desktop.finish(dialog)
    facts["log"] = desktop.log_of(dialog).partition("Execution completed")[0].strip().splitlines()[-1]
    dialog.close()
    desktop.wait_until(desktop.panel().isVisible)
    desktop.iface.mapCanvas().zoomToFullExtent()
    picture("planned")


def move_and_verify(facts):
    panel, devices = desktop.panel(), layer_of("OUTPUT_DEVICES")
    facts["verdicts"] = [desktop.verify()]
    facts["in_sight"] = [not each.visibleRegion().isEmpty() for each in (panel.verify_button, panel.verdict)]
    facts["height"] = panel.height()
    valve = next(row for row in devices.getFeatures() if row["type"] == "PRV")
    pipes = [row for row in layer_of("OUTPUT_LINKS").getFeatures() if row["type"] == "pipe"]
    far = max(pipes, key=lambda row: row.geometry().distance(valve.geometry())).geometry()
    devices.startEditing()
    devices.changeGeometry(valve.id(), far.interpolate(far.length() / 3))
    devices.commitChanges()
    facts["verdicts"].append(desktop.verify())
    picture("moved")
    group = QgsProject.instance().layerTreeRoot().children()[0]
    facts["top"] = [node.name() for node in group.children()[:3]]
    legend = desktop.iface.layerTreeView().layerTreeModel().layerLegendNodes(group.findLayer(devices))
    facts["legend"] = [len(legend), len({row["type"] for row in devices.getFeatures()})]


def first_session(facts):
    pyplugin_installer.instance().installFromZipFile(os.environ["WDN_ZIP"])
    desktop.iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox").show()
    plan(facts)
    move_and_verify(facts)
    project = QgsProject.instance()
    facts["saved"] = sorted(layer.name() for layer in project.mapLayers().values() if layer.providerType() == "ogr")
    project.write(str(PROJECT))
    QgsSettings().setValue("askToSaveMemoryLayers", False, QgsSettings.App)  # all under /tmp counts as temporary


def second_session(facts):
    project = QgsProject.instance()
    project.read(str(PROJECT))
    facts["reopened"] = sorted(
        layer.name() for layer in project.mapLayers().values() if layer.isValid() and layer.providerType() == "ogr"
    )
    desktop.wait_until(desktop.panel().verify_button.isEnabled)
    facts["verdict"] = desktop.verify()
    picture("reopened")
    project.clear()


desktop.start(second_session if PROJECT.exists() else first_session, (1366, 768), quits=True)

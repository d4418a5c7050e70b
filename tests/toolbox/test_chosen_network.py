"""What the user chose in a dialog wins over what we filled in."""

from pathlib import Path

import pytest
from qgis import core

from installed import InstalledPlugin
from qgis_support import TEMPORARY
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.toolbox.loading import MODEL, ROLE, RUN

SCENE = Path(__file__).parent / "scenes" / "chosen_network.py"


def write_models(folder):
    """Each has its own head at the source. All but the first two are other networks."""
    for name, head in {"loaded": 60, "calibrated": 61, "other": 62, "north/model": 63, "south/model": 64}.items():
        text = chain(head=head)
        (folder / name).parent.mkdir(exist_ok=True)
        renamed = text.replace("A ", f"A{head} ")
        (folder / f"{name}.inp").write_text(text if head < 62 else renamed)


def test_a_dialog_and_a_batch_work_on_the_files_that_were_chosen(tmp_path, read):
    write_models(tmp_path)
    (tmp_path / "devices.csv").write_text("link,node,setting\nP2,B,35\n")
    facts = InstalledPlugin(tmp_path).desktop(SCENE)
    assert read(facts["planned"]).nodes.elevation.max() == 62
    folders = {path.parent.name: api.read_inp(path) for path in (tmp_path / "batch").rglob("baseline.inp")}
    heads = {name: network.nodes.elevation.max() for name, network in folders.items()}
    assert heads == {"loaded": 60, "model": 63, "model 2": 64}, facts["batch"]


@pytest.fixture
def load(run, tmp_path):
    """Imports a model into the project, with a layer of addresses, and returns them as a dialog would."""
    write_models(tmp_path)
    project = core.QgsProject.instance()

    def imported(name):
        model = str(tmp_path / f"{name}.inp")
        layers = run("importinp", INP=model, OUTPUT_NODES=TEMPORARY, OUTPUT_LINKS=TEMPORARY)
        layers["CUSTOMERS"] = core.QgsVectorLayer("Point", "", "memory")
        started = str(len(project.mapLayers()))
        for role, layer in layers.items():
            for key, value in {RUN: started, ROLE: role, MODEL: model}.items():
                layer.setCustomProperty(key, value)
            project.addMapLayer(layer)
        return {"INP": model, **{role.removeprefix("OUTPUT_"): layer.id() for role, layer in layers.items()}}

    yield imported
    project.removeAllMapLayers()


def test_only_what_belongs_to_the_chosen_network_stays(provider, load, tmp_path):
    def as_run(**chosen):
        tool = provider.algorithm("planscheme").create()
        return {name: value for name, value in tool.preprocessParameters({**filled, **chosen}).items() if value}

    earlier = load("other")
    filled = load("loaded")
    calibrated, options = str(tmp_path / "calibrated.inp"), tmp_path / "options.inp"
    options.write_text("[OPTIONS]\nUnits LPS\n")
    assert as_run() == filled
    assert as_run(INP=earlier["INP"]) == {"INP": earlier["INP"]}
    assert as_run(INP=calibrated) == {"INP": calibrated, "CUSTOMERS": filled["CUSTOMERS"]}
    assert as_run(INP=str(options)) == {**filled, "INP": str(options)}
    assert as_run(NODES=earlier["NODES"]) == earlier

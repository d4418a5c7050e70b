"""What is put on the map when no design is found."""

import pytest
from qgis import core

from support import chain

LAYERS = ("OUTPUT_DEVICES", "ZONES", "PRESSURES", "OUTPUT_FLOWS", "FRONT", "ALTERNATIVES")


@pytest.mark.parametrize(("service_pressure", "loaded"), [(20, set(LAYERS)), (60, set())])
def test_changing_nothing_loads_no_layer_but_writes_them_all(provider, tmp_path, service_pressure, loaded):
    (tmp_path / "m.inp").write_text(chain())
    project = core.QgsProject()
    context = core.QgsProcessingContext()
    context.setProject(project)
    files = {name: core.QgsProcessingOutputLayerDefinition(str(tmp_path / f"{name}.gpkg"), project) for name in LAYERS}
    values = {"INP": str(tmp_path / "m.inp"), "SERVICE_PRESSURE": service_pressure, "FIRE_FLOW": 0, **files}
    results, succeeded = provider.algorithm("locatevalves").create().run(values, context, core.QgsProcessingFeedback())
    assert succeeded
    assert (results["DEVICE_COUNT"] > 0) == bool(loaded)
    assert {details.outputName for details in context.layersToLoadOnCompletion().values()} == loaded
    assert {path.stem for path in tmp_path.glob("*.gpkg")} == set(LAYERS)

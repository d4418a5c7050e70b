"""Run the main job on the example town, through qgis_process and the built ZIP."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from installed import ROOT, InstalledPlugin, table_in


def main(folder: Path, **town_options: int) -> None:
    folder.mkdir(exist_ok=True)
    layers, model, design, report = (folder / name for name in ("town.gpkg", "town.inp", "design.inp", "report.html"))
    pack = folder / "work_pack.pdf"
    layers.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as profile:
        plugin = InstalledPlugin(Path(profile))
        town = plugin.run(
            "examplenetwork",
            OUTPUT_NODES=table_in(layers, "nodes"),
            OUTPUT_LINKS=table_in(layers, "links"),
            CUSTOMERS=table_in(layers, "customers"),
            OUTPUT_INP=model,
            **town_options,
        )
        print(town.log[-1])
        scheme = plugin.run(
            "planscheme",
            INP=model,
            NODES=town.results["OUTPUT_NODES"],
            LINKS=town.results["OUTPUT_LINKS"],
            CUSTOMERS=town.results["CUSTOMERS"],
            CUSTOMER_RESULTS=table_in(layers, "customer_results"),
            OUTPUT_DEVICES=table_in(layers, "devices"),
            SITES=table_in(layers, "sites"),
            PROGRAMMES=table_in(layers, "programmes"),
            ZONES=table_in(layers, "zones"),
            PRESSURES=table_in(layers, "pressures"),
            OUTAGES=table_in(layers, "outages"),
            DESIGN_INP=design,
            REPORT=report,
            WORK_PACK=pack,
        )
    print(
        *scheme.warnings,
        scheme.log[-1],
        f"Layers: {layers}",
        f"Design: {design}",
        f"Report: {report}",
        f"Work pack: {pack}",
        sep="\n",
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "demo")

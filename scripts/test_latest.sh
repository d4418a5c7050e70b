#!/usr/bin/env bash
# Runs tests of the built ZIP on the newest QGIS of conda-forge, with our deprecated calls as errors.
set -euo pipefail
cd "$(dirname "$0")/.."
command -v micromamba >/dev/null || { echo "This needs micromamba, to install QGIS from conda-forge." >&2; exit 1; }

export WDN_QGIS_PREFIX=${WDN_QGIS_PREFIX:-$PWD/build/latest}
if [[ ! -x $WDN_QGIS_PREFIX/bin/qgis ]]; then
  micromamba create -q -y -p "$WDN_QGIS_PREFIX" -c conda-forge qgis scipy networkx shapely matplotlib-base
fi
.venv/bin/python -m pytest -q "$@"

qt6=build/qt6
if ! $qt6/bin/python -c "import PyQt6.QtWidgets" 2>/dev/null; then
  .venv/bin/python -m venv --clear $qt6
  $qt6/bin/python -m pip install -q PyQt6
fi
$qt6/bin/python scripts/qt6_widgets.py

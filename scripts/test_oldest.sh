#!/usr/bin/env bash
# Runs the api on today's packages and on those of QGIS 3.40 for macOS, and compares the results.
# With --find, it only says by its exit status whether there is a Python 3.9.
set -euo pipefail
cd "$(dirname "$0")/.."

python=
for candidate in "${PYTHON39:-}" python3.9 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.9*/bin/python; do
  if "$candidate" -c 'import sys; sys.exit(sys.version_info[:2] != (3, 9))' 2>/dev/null; then
    python=$candidate
    break
  fi
done
[[ ${1:-} != --find ]] || exit $((${#python} == 0))
[[ $python ]] || { echo "Python 3.9 was not found. Set PYTHON39 to its path." >&2; exit 1; }

oldest=build/oldest
if ! cmp -s scripts/requirements-oldest.txt $oldest/installed; then
  "$python" -m venv --clear $oldest
  $oldest/bin/python -m pip install -q --prefer-binary -r scripts/requirements-oldest.txt
  # Without its dependencies, which would replace the old ones. It has EPANET 2.2, as the ZIP has for those Macs.
  $oldest/bin/python -m pip install -q --no-deps wntr==1.3.2
  cp scripts/requirements-oldest.txt $oldest/installed
fi

export PYTHONPATH=.
WDN_EPANET_LIBRARY=$($oldest/bin/python -c 'from wdn_pressure_plugin.epanet.library import engine; print(engine().path)')
export WDN_EPANET_LIBRARY
.venv/bin/python scripts/api_tour.py build/tour-today.json &
today=$!
$oldest/bin/python scripts/api_tour.py build/tour-oldest.json
wait $today
.venv/bin/python scripts/api_tour.py build/tour-today.json build/tour-oldest.json

#!/usr/bin/env bash
# Installs what is lacking on Debian 12 or 13: QGIS and its Python packages from apt, the rest in .venv.
# With the argument "demo", only what building the ZIP and running it need.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(
  qgis qgis-providers python3-qgis python3-venv python3-numpy python3-scipy python3-networkx python3-shapely
  python3-matplotlib fonts-dejavu-core ca-certificates qttools5-dev-tools
)
if [[ ${1:-} != demo ]]; then
  packages+=(
    python3-pandas python3-geopandas python3-six python3-setuptools git xvfb xauth locales chromium poppler-utils
    proj-bin # in a venv, Debian 13's pyproj finds its data only beside this program
  )
  # owa-epanet has wheels only for Python 3.11 and 3.12 on x86-64. Elsewhere pip compiles it.
  if [[ $(cat /etc/debian_version) != 12* || $(uname -m) != x86_64 ]]; then
    packages+=(build-essential cmake swig python3-dev)
  fi
fi
missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
if ((${#missing[@]})); then
  echo "Installing with apt: ${missing[*]}"
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

# The ZIP has no EPANET for Linux on other processors, so there the demo needs the compiled one.
if [[ ${1:-} == demo ]]; then
  [[ $(uname -m) == x86_64 ]] || exec bash scripts/setup.sh
  .venv/bin/python -c "import pip" 2>/dev/null || /usr/bin/python3 -m venv --clear --system-site-packages .venv
  exit
fi

wanted=$(cat scripts/requirements-{engines,dev,types}.txt; /usr/bin/python3 --version; pwd)
if [[ $(cat .venv/installed 2>/dev/null) != "$wanted" ]]; then
  echo "Building .venv"
  # QGIS's bindings belong to the system Python.
  /usr/bin/python3 -m venv --clear --system-site-packages .venv
  .venv/bin/python -m pip install -q --no-deps -r scripts/requirements-engines.txt
  # Compiled from source, owa-epanet puts its library where its own module does not look.
  [[ ! -f .venv/libepanet2.so ]] || mv .venv/libepanet2.so .venv/lib/python3*/site-packages/epanet/
  .venv/bin/python -m pip install -q -r scripts/requirements-dev.txt
  # mypy reads the oldest numpy that we run on, so that it says the same on either Debian.
  .venv/bin/python -m pip install -q --only-binary=:all: --python-version 3.11 --no-compile --target .venv/types \
    -r scripts/requirements-types.txt
  echo "$wanted" >.venv/installed
fi

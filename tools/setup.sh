#!/bin/sh
# Installs whatever of Debian's packages and the virtual environment is missing.
set -eu
venv=$1
packages="qgis python3-qgis qgis-providers python3-numba python3-scipy python3-gdal gdal-bin
python3-venv libopenblas0-pthread xvfb xauth qttools5-dev-tools fonts-dejavu-core git locales"

missing=""
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
done
if [ -n "$missing" ]; then
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update -qq
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
fi

if ! cmp -s requirements-dev.txt "$venv/requirements.txt"; then
    # QGIS's modules belong to the distribution's Python, which may not be first on PATH.
    /usr/bin/python3 -m venv --system-site-packages "$venv"
    "$venv/bin/pip" install --quiet -r requirements-dev.txt
    cp requirements-dev.txt "$venv/requirements.txt"
fi

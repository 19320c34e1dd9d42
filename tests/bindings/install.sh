#!/usr/bin/env bash
# Builds the C library and both packages, and installs them in a folder outside the checkout. Usage: tests/bindings/install.sh FOLDER
# FOLDER gets c/, a Python environment in python/, an R library in r/, and the wheel and the tarball in built/.
set -euo pipefail
folder=$(realpath -m "${1:?Usage: tests/bindings/install.sh FOLDER}")
cd "$(dirname "$0")/../.."

bindings/c/build.sh "$folder/c"
bindings/python/build.sh "$folder/built"
bindings/r/build.sh "$folder/built"

# The environment sees the system's NumPy, pandas and pytest.
"${PYTHON:-/usr/bin/python3}" -m venv --system-site-packages "$folder/python"
"$folder/python/bin/python" -m pip install -q --no-index --no-deps --force-reinstall "$folder"/built/*.whl
mkdir -p "$folder/r"
R CMD INSTALL -l "$folder/r" "$folder"/built/*.tar.gz > "$folder/r.log" 2>&1 || { cat "$folder/r.log"; exit 1; }

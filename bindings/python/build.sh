#!/usr/bin/env bash
# Builds the Python package as a wheel for this machine's platform. Usage: bindings/python/build.sh OUT
# It needs what bindings/c/build.sh needs, and Python 3.11 or later with setuptools 64 or later and wheel. PYTHON chooses the interpreter.
set -euo pipefail
out=$(realpath -m "${1:?Usage: bindings/python/build.sh OUT}")
here=$(cd "$(dirname "$0")" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

can_build() {
    "$1" -c 'import setuptools, wheel; assert int(setuptools.__version__.split(".")[0]) >= 64' 2> /dev/null
}

python=
for candidate in ${PYTHON:-python3 /usr/bin/python3}; do
    if [[ -z $python ]] && can_build "$candidate"; then
        python=$candidate
    fi
done
if [[ -z $python ]]; then
    echo "No Python with setuptools 64 or later and wheel was found; install them (Debian: python3-setuptools python3-wheel)." >&2
    exit 1
fi

"$here/../c/build.sh" "$stage"
cp -r "$here/src" "$here/pyproject.toml" "$stage"
mv "$stage/lib" "$stage/src/svfast"

# The package calls the library through ctypes, so the wheel suits any Python but only this platform.
printf '[bdist_wheel]\nplat_name = linux_%s\n' "$(uname -m)" > "$stage/setup.cfg"
mkdir -p "$out"
cd "$stage"
"$python" -c 'import sys, setuptools.build_meta as backend; print(backend.build_wheel(sys.argv[1]))' "$out" 2> log | tail -1 \
    || { cat log >&2; exit 1; }

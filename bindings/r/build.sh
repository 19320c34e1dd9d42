#!/usr/bin/env bash
# Builds the R package as a tarball that holds the engine for this machine's platform. Usage: bindings/r/build.sh OUT
# It needs what bindings/c/build.sh needs, and R.
set -euo pipefail
out=$(realpath -m "${1:?Usage: bindings/r/build.sh OUT}")
here=$(cd "$(dirname "$0")" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

"$here/../c/build.sh" "$stage/c"
cp -r "$here/svfast" "$stage"
cd "$stage/svfast"
mkdir inst
cp -r ../c/include ../c/lib inst
cp ../c/LICENSE .
echo "Version: $(cat ../c/VERSION)" >> DESCRIPTION

# R CMD check asks a source package to declare any compiled files.
printf '%s\n' inst/lib/* > BinaryFiles
mkdir -p "$out"
cd "$out"
R CMD build "$stage/svfast" | tail -2

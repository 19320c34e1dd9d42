#!/usr/bin/env bash
# Builds the C interface for this machine's platform. Usage: bindings/c/build.sh OUT
# OUT gets include/svfast.h, and in lib/ libsvfast.so with a build of the engine for each instruction set.
# It needs Linux, the .NET SDK, GCC 12 or later, and zlib's headers.
set -euo pipefail
out=$(realpath -m "${1:?Usage: bindings/c/build.sh OUT}")
cd "$(dirname "$0")/../.."
mkdir -p "$out/include" "$out/lib"

declare -A instruction_sets=([baseline]=base)
if [[ $(uname -m) == x86_64 ]]; then
    instruction_sets+=([avx2]=x86-64-v3 [avx512]=x86-64-v4)
fi

# Each build has its own folder for native code, and all share the managed code. A second run finds them up to date.
for name in "${!instruction_sets[@]}"; do
    dotnet publish src/SvFast.Native -c Release --use-current-runtime -v q -nologo --artifacts-path artifacts/native \
        -p:RunAnalyzers=false -p:IlcInstructionSet="${instruction_sets[$name]}" -p:CppCompilerAndLinker=gcc \
        -p:NativeIntermediateOutputPath="$PWD/artifacts/native/$name/obj/" -p:NativeOutputPath="$PWD/artifacts/native/$name/bin/" \
        -o "artifacts/native/$name/publish"
    install "artifacts/native/$name/publish/SvFast.Native.so" "$out/lib/libsvfast-$name.so"
done

version=$(dotnet msbuild src/SvFast.Native -getProperty:Version)
gcc -std=c11 -O2 -Wall -Wextra -Werror -shared -fPIC -DSVFAST_VERSION="\"$version\"" bindings/c/loader.c \
    -Wl,-soname,libsvfast.so -Wl,-z,nodelete -o "$out/lib/libsvfast.so" -ldl -lpthread
install -m 644 bindings/c/svfast.h "$out/include"
install -m 644 LICENSE "$out"
echo "$version" > "$out/VERSION"

#!/usr/bin/env bash
# Uses the packages as a new user would, outside the checkout: the tool, a fresh console project, and a NativeAOT build (which needs clang).
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A version of its own, so that no package from an earlier run can stand in.
version=$(dotnet msbuild "$checkout/src/SvFast" -getProperty:Version)-test.$(date +%s)

fit_with_tool_from() {
    dotnet tool install SvFast.Cli --version "$version" --add-source "$1" --tool-path "$1/tool"
    "$1/tool/svfast" fit "$checkout/samples/prices.csv" | grep '^Converged'
}

echo "-- The tool, from the built package"
dotnet pack "$checkout/SvFast.sln" -c Release -v q -p:Version="$version" -o packages
ls "packages/SvFast.$version.snupkg" "packages/SvFast.Data.$version.snupkg"
fit_with_tool_from "$scratch/packages"

echo "-- The tool, on a later runtime than it asks for"
config=$(find packages/tool -name SvFast.Cli.runtimeconfig.json)
sed -i -E 's/"version": "[0-9.]+"/"version": "5.0.0"/' "$config"
grep -q '"5.0.0"' "$config"
packages/tool/svfast --version

echo "-- The tool, from a clone"
git clone -q "file://$checkout" clone
dotnet pack clone/tools/SvFast.Cli -c Release -v q -p:Version="$version" -o cloned
fit_with_tool_from "$scratch/cloned"

echo "-- The embedding sample, in a fresh project against the packed library"
dotnet new console -o app --no-restore > /dev/null
cp "$checkout/samples/Embedding/Program.cs" app
dotnet add app package SvFast.Data --version "$version" --no-restore > /dev/null
settings=(-c Release -p:RestoreAdditionalProjectSources="$scratch/packages" -p:TreatWarningsAsErrors=true)
dotnet run --project app "${settings[@]}" | tee managed.txt | grep '^restored after 5 ticks'
library=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
ls "$library/svfast/$version/lib/net10.0/SvFast.xml" "$library/svfast/$version/package.md" > /dev/null
grep -qF "id=\"SvFast\" version=\"[$version]\"" "$library/svfast.data/$version/svfast.data.nuspec"

echo "-- The same with NativeAOT, which must print the same"
dotnet publish app "${settings[@]}" -v q -p:PublishAot=true -p:IlcInstructionSet=native -o native
native/app | diff managed.txt -
rm -r "$library/svfast/$version" "$library/svfast.data/$version"

#!/usr/bin/env bash
# Uses the packages as a new user would, outside the checkout: the tool, a fresh console project, and a NativeAOT build (which needs clang).
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A version of its own, so that no package from an earlier run can stand in.
version=$(dotnet msbuild "$checkout/src/SvFast" -getProperty:Version)-test.$(date +%s)
library=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')

fit_with() { "$1" fit "$checkout/samples/prices.csv" | grep '^Converged'; }

manual() { "$checkout/tests/examples.sh" "$1" "$checkout/docs/embedding.md"; }

echo "-- The tool, from the built package"
dotnet pack "$checkout/SvFast.sln" -c Release -v q -p:Version="$version" -o packages
ls "packages/SvFast.$version.snupkg" "packages/SvFast.Data.$version.snupkg"
dotnet tool install SvFast.Cli --version "$version" --add-source "$scratch/packages" --tool-path packages/tool
fit_with packages/tool/svfast

echo "-- The tool, on a later runtime than it asks for"
config=$(find packages/tool -name SvFast.Cli.runtimeconfig.json)
sed -i -E 's/"version": "[0-9.]+"/"version": "5.0.0"/' "$config"
grep -q '"5.0.0"' "$config"
packages/tool/svfast --version

echo "-- The manual's commands, in a clone"
git clone -q "file://$checkout" clone
(
    # They change the user's tools and sources, so they get a new home, which borrows the real one's sources and packages.
    install -D "${DOTNET_CLI_HOME:-$HOME}/.nuget/NuGet/NuGet.Config" home/.nuget/NuGet/NuGet.Config
    export DOTNET_CLI_HOME=$scratch/home NUGET_PACKAGES=$scratch/home/packages NUGET_FALLBACK_PACKAGES=$library
    (cd clone && bash -e -c "$(manual sh)")
    fit_with home/.dotnet/tools/svfast
    dotnet new console -o first --no-restore > /dev/null
    dotnet add first package SvFast.Data > /dev/null
    ls home/packages/svfast.data/*/lib/net10.0/SvFast.Data.dll > /dev/null
)

echo "-- The embedding sample, in a fresh project against the packed library"
dotnet new console -o app --no-restore > /dev/null
cp "$checkout/samples/Embedding/Program.cs" app
dotnet add app package SvFast.Data --version "$version" --no-restore > /dev/null
settings=(-c Release -p:RestoreAdditionalProjectSources="$scratch/packages" -p:TreatWarningsAsErrors=true)
dotnet run --project app "${settings[@]}" | tee managed.txt | grep '^restored after 5 ticks'
ls "$library/svfast/$version/lib/net10.0/SvFast.xml" "$library/svfast/$version/package.md" > /dev/null
grep -qF "id=\"SvFast\" version=\"[$version]\"" "$library/svfast.data/$version/svfast.data.nuspec"

echo "-- The same with the manual's settings for NativeAOT, which must print the same"
echo "<Project><PropertyGroup>$(manual xml)</PropertyGroup></Project>" > app/Directory.Build.props
[[ $(uname -m) == x86_64 ]] || settings+=(-p:IlcInstructionSet=native)
dotnet publish app "${settings[@]}" -v q -o native
[[ ! -e native/app.dll ]]
native/app | diff managed.txt -
rm -r "$library/svfast/$version" "$library/svfast.data/$version"

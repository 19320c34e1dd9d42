#!/usr/bin/env bash
# Makes the packages that "dotnet pack" validates against, from the commit of a release. They hold its reference assemblies, which have
# the signatures and no code, so they are small enough to commit. Usage: make-baseline.sh COMMIT
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git -C "$here/../.." archive "${1:?Give the commit of a release.}" | tar -x -C "$scratch"
cd "$scratch"

# A reference assembly keeps the internal members if any other assembly may see them. SvFast.Data uses the engine's, so it goes first.
for name in SvFast.Data SvFast; do
    project=src/$name/$name.csproj
    sed -i.old '/InternalsVisibleTo/d' "$project"
    dotnet build "$project" -c Release -v q -p:TreatWarningsAsErrors=false -p:RunAnalyzers=false
    cp "src/$name"/obj/Release/*/ref/"$name.dll" "src/$name"/bin/Release/*/
    dotnet pack "$project" -c Release -v q --no-build -o "$here/baseline" \
        -p:IncludeSymbols=false -p:GenerateDocumentationFile=false -p:EnablePackageValidation=false -p:PackageLicenseExpression=
done

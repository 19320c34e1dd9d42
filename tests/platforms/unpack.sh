#!/usr/bin/env bash
# Unpacks packages of Debian 13 into a folder, and installs nothing. Usage: unpack.sh FOLDER ARCHITECTURE PACKAGE...
# The machine may run an older Debian, whose Wine 8 crashes in the exception handling of .NET 10.
set -euo pipefail
folder=$1 architecture=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The mirror that the machine already uses, with lists and a cache of this script's own.
mirror() { apt-get indextargets --no-release-info | sed -n 's|^Repo-URI: \(.*/debian/\)$|\1|p' | sort -u | sed -n 1p; }
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(mirror) trixie main" > "$scratch/sources.list"
mkdir -p "$scratch"/{parts,lists/partial,cache} "$folder"
apt=(apt-get -qq -o Dir::Etc::SourceList="$scratch/sources.list" -o Dir::Etc::SourceParts="$scratch/parts"
    -o Dir::State::Lists="$scratch/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$scratch/cache" -o APT::Sandbox::User=root
    -o APT::Architecture="$architecture" -o APT::Architectures="$architecture")
"${apt[@]}" update
(cd "$scratch" && "${apt[@]}" download "$@")

for package in "$scratch"/*.deb; do
    dpkg-deb --extract "$package" "$folder"
    dpkg-deb --control "$package" "$folder/$(dpkg-deb --field "$package" Package).control"
done
ln -s usr/bin usr/lib usr/lib64 "$folder"

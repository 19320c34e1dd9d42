#!/usr/bin/env bash
# Runs the kernel tests, a fit, a batch and a stream for another platform: linux-arm64 under QEMU, or win-x64 under Wine.
# Usage: run.sh PLATFORM [--all]. With --all, QEMU also runs the slow kernel tests, and Wine the tests of the readers and of the command.
# Needs root on x86-64 Debian, and a Release build.
set -euo pipefail

# Wine's mounts and its server live in namespaces of their own. The emulator's folder is deleted from outside them, where the checkout is
# not mounted in it.
if [ -z "${EMULATOR_FOLDER:-}" ]; then
    system=$(mktemp -d)
    trap 'rm -rf "$system"' EXIT
    EMULATOR_FOLDER=$system unshare --pid --mount-proc --kill-child bash "$0" "$@"
    exit
fi

platform=${1:?Give linux-arm64 or win-x64.}
repository=$(cd "$(dirname "$0")/../.." && pwd)
unpack=$repository/tests/platforms/unpack.sh
native=$repository/tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli
system=$EMULATOR_FOLDER

# The tests look for the checkout above themselves, so they are published inside it.
work=artifacts/platforms/$platform
rm -rf "${repository:?}/$work"
mkdir -p "$repository/$work"
cd "$repository/$work"

quick_kernels=(-class 'SvFast.Tests.Kernels.*' -class '*.LaneMathTests' -class '*.SpanArithmeticTests' -class '*.CornishFisherTests')
slow_kernels=(-class '*.RandomTests' -class '*.ChainBlockTests' -class '*.GridFilterTests' -class '*.PathProposalTests')

case $platform in
linux-arm64)
    "$unpack" "$system/arm64" arm64 libc6 libstdc++6 libgcc-s1 libssl3t64 zlib1g libzstd1
    "$unpack" "$system/qemu" amd64 qemu-user
    # QEMU does not see a change to code that is mapped twice, once to write and once to run.
    run() {
        DOTNET_EnableWriteXorExecute=0 DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 \
            timeout 1200 "$system/qemu/usr/bin/qemu-aarch64" -cpu neoverse-n1 -L "$system/arm64" "$1/$1" "${@:2}"
    }
    if [ "${2:-}" != --all ]; then slow_kernels=(); fi
    ;;
win-x64)
    "$unpack" "$system" amd64 wine64 libwine libz-mingw-w64 libc6 libunwind8 liblzma5 libgcc-s1 dash coreutils
    chroot "$system" /libwine.control/postinst configure
    mkdir "$system"/{checkout,dev,proc,tmp}
    mount --bind "$repository" "$system/checkout"
    mount --rbind /dev "$system/dev"
    mount -t proc proc "$system/proc"
    wine=(env -u TMPDIR WINEPREFIX=/prefix WINEDEBUG=-all timeout 600 unshare --root="$system" --wd="/checkout/$work")
    "${wine[@]}" /usr/lib/wine/wine64 wineboot --init > wineboot.log 2>&1 < /dev/null
    # Wine loses the AVX-512 registers of a thread that the garbage collector suspends, even in a loop that only adds.
    run() { DOTNET_EnableAVX512=0 "${wine[@]}" /usr/lib/wine/wine64 "$1/$1.exe" "${@:2}"; }
    ;;
*)
    echo "There is no test for $platform; give linux-arm64 or win-x64." >&2
    exit 2
    ;;
esac

publish() {
    dotnet publish "$repository/$1" -c Release -v q -r "$platform" --self-contained --disable-build-servers \
        -p:PublishReadyToRun=false -p:RunAnalyzers=false --artifacts-path "$PWD/build" -o "${1##*/}"
}

run_tests() {
    publish "tests/$1"
    run "$@" -noColor < /dev/null | tee "$1.log"
    grep -q 'Total: [1-9]' "$1.log"
}

echo "-- $platform: the kernels"
run_tests SvFast.Tests "${quick_kernels[@]}" "${slow_kernels[@]}"

if [ "$platform" = win-x64 ] && [ "${2:-}" = --all ]; then
    echo "-- $platform: reading and saving, and the command"
    run_tests SvFast.Data.Tests
    run_tests SvFast.Cli.Tests
elif [ "$platform" = win-x64 ]; then
    echo "-- $platform: files, locks and books"
    run_tests SvFast.Data.Tests -class 'SvFast.Data.Tests.Writing.*' -class '*.RiskBookTests'
fi

publish tools/SvFast.Cli
at=mu=0,phi=0.95,sigma=0.25,rho=-0.6
mkdir panel
for name in 1 2; do
    "$native" simulate --at "$at" --length 200 --seed "$name" --out "panel/s$name.csv"
done

echo "-- $platform: a fit, saved over a private file, which x86-64 Linux then opens"
options=(--sampler mixture --chains 4 --warmup 100 --draws 100)
"$native" fit panel/s1.csv "${options[@]}" --out native-fit > /dev/null 2>&1
install -D -m 600 /dev/null fit/draws.csv
run SvFast.Cli fit panel/s1.csv "${options[@]}" --out fit < /dev/null > fit.log
# Wine maps access rules to modes roughly, and keeps only that other users are shut out.
if [ "$platform" = win-x64 ]; then private=0; else private=600; fi
[[ $(stat -c %a fit/draws.csv) == *"$private" ]]
"$native" forecast --fit fit/fit.json > /dev/null 2>&1
if [ "$platform" = linux-arm64 ]; then cmp native-fit/draws.csv fit/draws.csv; fi

echo "-- $platform: one shard of a batch, whose posterior means are those of x86-64 Linux within a third of a standard deviation"
options=(--sampler guided --ess 400)
"$native" batch panel "${options[@]}" --out native-batch > /dev/null
"$native" batch panel "${options[@]}" --out batch --shard 2/2 > /dev/null
run SvFast.Cli batch panel "${options[@]}" --out batch < /dev/null | tee batch.log
grep -q '^1 done in this run' batch.log
awk -F, '
    FNR == 1 { for (i = 1; i <= NF; i++) if ($i ~ /_mean$/) means[i]; next }
    NR == FNR { for (i in means) expected[FNR, i] = $i; next }
    { for (i in means) { compared++; if (!(9 * ($i - expected[FNR, i]) ^ 2 < $(i + 1) ^ 2)) wrong++ } }
    END { exit wrong || compared != 8 }' native-batch/summary.csv batch/summary.csv

echo "-- $platform: a stream that stops when its reader does"
{ run SvFast.Cli stream --at "$at" --state state.json < <(yes 0.5) && echo 0 > code || echo $? > code; } | head -n 1
[ "$(cat code)" = 141 ]
echo "$platform passed."

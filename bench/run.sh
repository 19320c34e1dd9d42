#!/usr/bin/env bash
# The timings of docs/performance.md.
# Usage: bench/run.sh [DATA_FOLDER [suites|reports|start_up|lengths|batches|bindings|market_ticks|portfolios|peers]...]
# The last three need the folder of market data, with series/, league/ and panels/, and the peers their R packages already installed.
set -euo pipefail
data=${1:+$(realpath "$1")}
[[ $# -eq 0 ]] || shift
cd "$(dirname "$0")/.."
dotnet build -c Release -v q -nologo
benchmarks=bench/SvFast.Benchmarks/bin/Release/net10.0/SvFast.Benchmarks
svfast=tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# The time and, with GNU time installed, the peak memory of a command.
measure() {
    echo "> svfast $*"
    if [[ -x /usr/bin/time ]]; then
        /usr/bin/time -f '%e s, %M KB' "$svfast" "$@" > /dev/null
    else
        time "$svfast" "$@" > /dev/null
    fi
}

# Publishes a project for this machine into a folder of the scratch space.
publish() {
    dotnet publish "$1" -c Release --use-current-runtime -v q -nologo --artifacts-path "$scratch/build" -o "$scratch/$2" "${@:3}"
}

# The median time of each program over eleven turns. Usage: race 'ARGUMENTS' PROGRAM...
race() {
    local TIMEFORMAT=%R arguments i
    read -ra arguments <<< "$1"
    for _ in {1..11}; do
        for ((i = 2; i <= $#; i++)); do
            { time "${!i}" "${arguments[@]}" > /dev/null 2>&1; } 2>> "$scratch/times$i"
        done
    done
    for ((i = 2; i <= $#; i++)); do
        echo "$(sort -n "$scratch/times$i" | sed -n 6p) s  ${!i#"$scratch/"} $1"
        rm "$scratch/times$i"
    done
}

suites() {
    "$benchmarks" --filter '*' --artifacts "$scratch" | grep '^|'
}

reports() {
    for report in latency ticks book arithmetic particles factorised-ticks factorised-errors; do
        "$benchmarks" $report
    done
}

# NativeAOT needs clang, and each instruction set a processor that has it.
start_up() {
    publish tools/SvFast.Cli precompiled
    race "fit samples/prices.csv --sampler guided" "$svfast" "$scratch/precompiled/SvFast.Cli"
    race "fit samples/prices.csv" "$svfast" "$scratch/precompiled/SvFast.Cli"
    race "fit samples/prices.csv --warmup 10 --draws 10" "$svfast" "$scratch/precompiled/SvFast.Cli"
    for set in base x86-64-v3 x86-64-v4; do
        publish samples/Embedding "aot-$set" -p:PublishAot=true -p:IlcInstructionSet=$set
    done
    race "" samples/Embedding/bin/Release/net10.0/Embedding "$scratch"/aot-*/Embedding
}

lengths() {
    measure fit samples/prices.csv --sampler guided
    for days in 5000 50000 1000000; do
        "$svfast" simulate --at mu=-0.2,phi=0.975,sigma=0.22,rho=-0.7 --length $days --out "$scratch/$days.csv"
        measure fit "$scratch/$days.csv" --column return --threads 1 --sampler guided
    done
}

batches() {
    for file in 1 2 3 4 5 6 7 8 9 10; do
        mkdir -p "$scratch/panels"
        "$svfast" simulate --model factor --series 300 --at loading=0,mu=0,phi=0.95,sigma=0.25,rho=-0.5 --length 1000 --seed $file \
            --out "$scratch/panels/$file.csv"
    done
    measure batch "$scratch/panels/1.csv" --ess 400 --sampler guided --out "$scratch/300"
    measure batch "$scratch/panels" --ess 400 --sampler guided --out "$scratch/3000"
}

# This needs the packages in tests/bindings/debian-packages.txt.
bindings() {
    tests/bindings/install.sh "$scratch" > /dev/null
    gcc -O2 bench/bindings/tick.c -I"$scratch/c/include" -L"$scratch/c/lib" -lsvfast -Wl,-rpath,"$scratch/c/lib" -o "$scratch/tick"
    R_LIBS=$scratch/r "$scratch/python/bin/python" bench/bindings/compare.py "$benchmarks" "$scratch/tick"
}

has_data() {
    [[ -n $data ]] || echo "No folder of market data was given, so this part is left out."
    [[ -n $data ]]
}

market_ticks() {
    has_data || return 0
    "$benchmarks" market-ticks "$data"
}

portfolios() {
    has_data || return 0
    "$benchmarks" portfolios "$data"
    measure fit "$data/panels/stocks-300-prices.csv" --model factor --factors 5 --ess 100 --threads 1
}

peers() {
    has_data || return 0
    Rscript bench/peers/fit.R "$data/series/sp500-1999-2018.csv" asv
    Rscript bench/peers/fit.R "$data/series/sp500-2015-2018.csv" asv 200000
    Rscript bench/peers/fit.R "$data/series/sp500-1999-2018.csv" sv
    Rscript bench/peers/fit.R "$data/series/sp500-1999-2018.csv" asv-t
    Rscript bench/peers/particles.R "$data/series/sp500-2015-2018.csv"
    Rscript bench/peers/batch.R "$data/panels/stocks-300-prices.csv"
    Rscript bench/peers/factor.R "$data/panels/industries-10-returns.csv"
}

[[ $# -gt 0 ]] || set -- suites reports start_up lengths batches bindings market_ticks portfolios peers
for part in "$@"; do
    echo "== $part"
    "$part"
done

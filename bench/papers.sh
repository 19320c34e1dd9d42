#!/usr/bin/env bash
# The runs behind docs/papers.md. Usage: bench/papers.sh SERIES_FOLDER [omori|slides|in-mean|box-cox|dirichlet]...
set -euo pipefail
series=${1:?Give the folder with the market series.}
shift
program=${SVFAST:-$(dirname "$0")/../tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli}
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

svfast() {
    echo "> svfast $*"
    "$program" "$@"
}

simulate() {
    svfast simulate --at "$1" --length "$2" --out "$scratch/simulated.csv"
}

fit_simulated() {
    svfast fit "$scratch/simulated.csv" --column return --prior omori "$@" --json | grep -E '"(mu|phi|sigma|rho|mean|inefficiency|logWeightSd)": [^"]' | tr -d ' \n'
    echo
}

omori() {
    simulate mu=-0.8616,phi=0.97,sigma=0.15,rho=0 1000
    for table in published7 published10; do
        fit_simulated --model sv --mixture $table --correction reweight --draws 5000
    done
    for rho in -0.3 -0.6 -0.9; do
        simulate mu=-0.8616,phi=0.97,sigma=0.15,rho=$rho 1000
        fit_simulated --mixture published10 --correction reweight --draws 5000
        fit_simulated --draws 5000
        fit_simulated --sampler single-move --draws 10000
    done
}

slides() {
    simulate mu=0.467,phi=0.945,sigma=0.193,rho=-0.438 1230
    for sampler in single-move block mixture; do
        fit_simulated --sampler $sampler --draws 5000
    done
}

in-mean() {
    for name in treasury-excess-2001-2023 sp500-excess-2019-2023; do
        svfast fit "$series/$name.csv" --model svml --prior hiraki --draws 5000
        svfast compare "$series/$name.csv" --models svm,svml,sv,asv --prior hiraki
    done
}

box-cox() {
    for name in djia nikkei hangseng; do
        svfast fit "$series/$name-1988-1998.csv" --model asv-boxcox --prior omori
    done
}

dirichlet() {
    for name in microsoft-1993-2008 sp500-1980-2000; do
        for model in asv-dp asv sv-dp; do
            svfast fit "$series/$name.csv" --model $model --prior omori
        done
        svfast compare "$series/$name.csv" --models asv-dp,asv,sv-dp --prior omori
    done
}

[[ $# -gt 0 ]] || set -- omori slides in-mean box-cox dirichlet
for paper in "$@"; do
    "$paper"
done

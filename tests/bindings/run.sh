#!/usr/bin/env bash
# Lints and tests the C interface and the Python and R packages, as installed outside the checkout. debian-packages.txt lists what it needs.
# It uses the Release build of the command. Usage: tests/bindings/run.sh [FOLDER that install.sh has already filled]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
installed=$(realpath "${1:-$scratch}")
[[ $# -gt 0 ]] || "$checkout/tests/bindings/install.sh" "$installed"
export SVFAST=$checkout/tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli SVFAST_DATA=${SVFAST_DATA:-$checkout/../shared/data}
export R_LIBS=$installed/r LC_ALL=C.UTF-8 MPLBACKEND=Agg PYTHONDONTWRITEBYTECODE=1
python=$installed/python/bin/python
strict=(-Wall -Wextra -Wpedantic -Werror -I"$installed/c/include" -L"$installed/c/lib" "-Wl,-rpath,$installed/c/lib")

# Runs each page's examples in a language, beside the sample file. Usage: run_examples LANGUAGE COMMAND...
run_examples() {
    local page
    for page in "$checkout/README.md" "$checkout"/docs/*.md; do
        "$checkout/tests/examples.sh" "$1" "$page" > "$scratch/example.$1"
        if [[ -s $scratch/example.$1 ]]; then
            echo "the $1 of ${page#"$checkout/"}"
            (cd "$(mktemp -d -p "$scratch")" && cp "$checkout/samples/prices.csv" . && "${@:2}" "$scratch/example.$1" > /dev/null)
        fi
    done
}

compile_and_run() {
    gcc -std=c11 "$1" "${strict[@]}" -lsvfast -lm -lpthread -o "$scratch/program"
    "$scratch/program"
}

test_c() {
    cd "$checkout"
    cppcheck -q --error-exitcode=1 --enable=warning,style,portability --suppress=unknownMacro -Ibindings/c \
        bindings/c bindings/r/svfast/src bench/bindings samples/Cpp tests/bindings
    for set in baseline avx2 avx512; do
        SVFAST_INSTRUCTION_SET=$set compile_and_run tests/bindings/interface_test.c
    done
    gcc -std=c11 bench/bindings/tick.c "${strict[@]}" -lsvfast -o "$scratch/tick"
    g++ -std=c++17 samples/Cpp/live_risk.cpp "${strict[@]}" -lsvfast -o "$scratch/live_risk"
    "$scratch/live_risk" | grep -c 'value at risk [0-9]' | grep -x 5
    run_examples c compile_and_run
}

test_python() {
    cd "$checkout/bindings/python"
    "$python" -m flake8 . ../../bench/bindings
    MYPYPATH=src "$python" -m mypy --cache-dir "$scratch/mypy" src/svfast tests ../../bench/bindings
    cp -r tests "$scratch/python-tests"
    cd "$scratch/python-tests"
    "$python" -m pytest -q -rs -W ignore::svfast.SvFastWarning
    run_examples python "$python"
}

test_r() {
    cd "$checkout"
    Rscript -e 'lints <- lintr::lint_dir(pattern = "[.]R$"); print(lints); quit(status = length(lints) > 0)'
    cd "$scratch"

    # With no repository, the check looks nothing up on the network.
    echo 'options(repos = character())' > profile.R
    R_PROFILE_USER=$scratch/profile.R _R_CHECK_TESTS_NLINES_=0 R CMD check --no-manual "$installed"/built/*.tar.gz 2>&1 \
        | grep -v '\.\.\. OK$' | tee check.log
    grep -E '^\[ FAIL|^ *[•*] ' svfast.Rcheck/tests/testthat.Rout
    ! grep -E '^Status:.*(WARNING|ERROR)' check.log || exit 1
    run_examples r Rscript
}

echo "-- C"
test_c
echo "-- Python and R, side by side"
test_r > "$scratch/r.log" 2>&1 &
trap 'wait; cat "$scratch/r.log"; rm -rf "$scratch"' EXIT
test_python
wait $!

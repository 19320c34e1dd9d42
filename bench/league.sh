#!/usr/bin/env bash
# Backtests every series of a folder against GJR-GARCH with skewed t errors, and prints a Markdown table. It needs jq.
# Usage: bench/league.sh DATA_FOLDER [options of svfast backtest]...
# The series are the CSV files of DATA_FOLDER/league or, without that, of DATA_FOLDER.
# A file with a realised variance in a column rv has its prices in a column close.
set -euo pipefail
export LC_ALL=C
folder=${1:?Give the folder with the market series, and then any options of svfast backtest.}
shift
program=${SVFAST:-$(dirname "$0")/../tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli}

fail() {
    echo "league.sh: $1" >&2
    exit 1
}

[[ -d $folder/league ]] && folder=$folder/league
files=("$folder"/*.csv)
[[ -f ${files[0]} ]] || fail "$folder has no CSV files; give the folder with the series."
command -v "$program" > /dev/null || fail "$program is missing; run dotnet build -c Release, or set SVFAST."
command -v jq > /dev/null || fail "jq is missing; install it."

# The options as words between spaces, whether they were written --name value or --name=value.
given=" ${*//=/ } "
options=("$@")
[[ $given == *" --window "* ]] || options+=(--window 1000)
[[ $given == *" --refit-every "* ]] || options+=(--refit-every 250)
[[ $given == *" --against "* ]] || options+=(--against gjr)

# A line for one series: its name, days, log score gain, quantile loss ratio, breach rate and Kupiec's p-value.
backtest() {
    local file=$1 all=("${options[@]}")
    if head -n 1 "$file" | grep -Eq '(^|,)rv(,|[[:space:]]*$)'; then
        [[ $given == *" --column "* ]] || all+=(--column close)
        [[ $given != *" --model risk "* || $given == *" --measure "* ]] || all+=(--measure rv)
    fi
    "$program" backtest "$file" "${all[@]}" --json | jq -r --arg name "$(basename "$file" .csv)" '
        def at_one_percent: first(.levels[] | select(.level == 0.01)) // error("--levels must include 0.01.");
        (first(.baselines[] | select(.name == "gjr")) // error("--against must include gjr.")) as $gjr
        | at_one_percent as $own
        | [$name, $own.observations, 1000 * (.logScore - $gjr.logScore), $own.quantileLoss / ($gjr | at_one_percent).quantileLoss,
            100 * $own.breaches / $own.observations, $own.kupiec.pValue]
        | @tsv'
}

rows=""
for file in "${files[@]}"; do
    echo "$file" >&2
    rows+=$(backtest "$file")$'\n'
done

printf '%s' "$rows" | awk -F '\t' '
    BEGIN {
        print "| series | days | log score gain over gjr, per 1,000 days | 1% quantile loss over gjr\047s | 1% breaches | Kupiec\047s p |"
        print "| --- | --- | --- | --- | --- | --- |"
    }
    {
        printf "| %s | %d | %+.1f | %.3f | %.2f%% | %s |\n", $1, $2, $3, $4, $5, ($6 < 0.001 ? "<0.001" : sprintf("%.3f", $6))
        gain += $3
        loss += $4
        breaches += $5
        rejected += ($6 < 0.05)
    }
    END {
        printf "| **mean** | | %+.1f | %.3f | %.2f%% | below 0.05 on %d of %d |\n", gain / NR, loss / NR, breaches / NR, rejected, NR
    }'

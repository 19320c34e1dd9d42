#!/usr/bin/env bash
# Runs the command where the system fails it: failed syncs, full disks, closed pipes, signals and missing permissions.
# Needs root, a Release build, and Debian's strace. Give the names of some tests to run only those.
set -euo pipefail

# The small file systems that the tests mount live in a namespace of their own.
if [ -z "${IN_MOUNT_NAMESPACE:-}" ]; then
    IN_MOUNT_NAMESPACE=1 exec unshare --mount bash "$0" "$@"
fi

repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'umount --quiet "$work"/*/disk || true; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

# A copy, since the user "nobody" may have no way into the checkout.
cp -r "$repository/tools/SvFast.Cli/bin/Release/net10.0" program
svfast=$work/program/SvFast.Cli
at=mu=0,phi=0.95,sigma=0.25,rho=-0.6
quick=(--draws 20 --warmup 20 --sampler mixture)
# Hours of work, so that a command which gets as far as its fit runs into the time limit.
endless=(--warmup 10000000 --chains 256 --sampler mixture --threads 1)
simulate=("$svfast" simulate --at "$at" --length)
stream=("$svfast" stream --at "$at" --state state.json)
book=("$svfast" stream --batch "$work/batch" --state book.jsonl)
tick='{"series":"A","return":0.5}'
mkdir panel
"${simulate[@]}" 200 --seed 1 --out panel/A.csv
"${simulate[@]}" 200 --seed 2 --out panel/B.csv
panel=$work/panel series=$work/panel/A.csv
"$svfast" batch "$panel" --out batch "${quick[@]}" > /dev/null 2>&1

fail() {
    echo "$*" >&2
    exit 1
}

same() { [ "$1" = "$2" ] || fail "Expected '$1', and got '$2'."; }

# ends CODE WORDS COMMAND...: the command ends with that code, and its standard error has the words or, without any, no error.
ends() {
    local code=$1 words=$2 status=0
    shift 2
    timeout --kill-after=5 120 "$@" 2> errors.txt || status=$?
    [ "$status" = "$code" ] || fail "Exit code $status, not $code, from: $*"$'\n'"$(cat errors.txt)"
    if [ -n "$words" ]; then grep -qF -- "$words" errors.txt; else ! grep -q error errors.txt; fi ||
        fail "Expected '$words' from: $*"$'\n'"$(cat errors.txt)"
}

wait_for() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "Timed out waiting for: $*"
        sleep 0.05
    done
}

exit_code_of() { wait "$1" && code=0 || code=$?; }
days_in_state() { sed -n 's/^  "count": \([0-9]*\),$/\1/p' state.json; }
has_temporary_file() { [ -n "$(find . -name '*.tmp' -size +1 2> /dev/null)" ]; }
small_disk() { mkdir disk && mount -t tmpfs -o "size=$1" none disk; }
as_nobody=(setpriv --reuid=65534 --regid=65534 --clear-groups)

# The next word says how fsync fails, and on which calls.
failing_sync=(strace -f --seccomp-bpf -qq -o /dev/null -e trace=fsync -e)

test_a_file_is_synced_then_renamed_and_then_its_folder_is_synced() {
    strace -f --seccomp-bpf -qq -y -o calls.txt -e trace=fsync,rename,renameat,renameat2 "${simulate[@]}" 5 --out a.csv
    order=$(sed -n "s/.*fsync(.*tmp>.*/file/p; s/.* rename.*/rename/p; s|.*fsync(.*$PWD>.*|folder|p" calls.txt | xargs)
    same 'file rename folder' "$order"
}

test_a_failed_sync_is_an_error_and_the_old_file_stays() {
    echo old > a.csv
    ends 1 'No space left' "${failing_sync[@]}" inject=fsync:error=ENOSPC "${simulate[@]}" 5 --out a.csv
    same old "$(cat a.csv)"
    ends 1 'folder cannot be synced' "${failing_sync[@]}" inject=fsync:error=EIO:when=2 "${simulate[@]}" 5 --out a.csv
}

test_a_sync_that_is_interrupted_or_not_supported_is_no_error() {
    ends 0 '' "${failing_sync[@]}" inject=fsync:error=EINTR:when=1 "${simulate[@]}" 5 --out a.csv
    ends 0 '' "${failing_sync[@]}" inject=fsync:error=EINVAL "${simulate[@]}" 5 --out b.csv
    cmp a.csv b.csv
}

test_a_stream_whose_sync_fails_answers_nothing_and_keeps_its_state() {
    "${stream[@]}" <<< 1 > /dev/null
    for calls in 1+ 2; do
        ends 1 'Input/output error' "${failing_sync[@]}" "inject=fsync:error=EIO:when=$calls" "${stream[@]}" <<< 2 > answers.txt
        same '1 ' "$(days_in_state) $(cat answers.txt)"
    done
}

test_so_does_a_book() {
    "${book[@]}" <<< "$tick" > /dev/null 2>&1
    cp book.jsonl before.jsonl
    # Opening the book takes the first two calls.
    for calls in 3+ 3; do
        ends 1 'No space left' "${failing_sync[@]}" "inject=fsync:error=ENOSPC:when=$calls" "${book[@]}" <<< "$tick" > answers.txt
        cmp before.jsonl book.jsonl
        same '' "$(cat answers.txt)"
    done
}

test_a_series_whose_fit_or_row_was_not_synced_is_fitted_again() {
    cp -r "$work/batch" out
    rm out/rows/B.json
    batch=("$svfast" batch "$panel" --out out "${quick[@]}" --threads 1)
    for failing in 1:fits 3:rows; do
        ends 1 "${failing#*:}/B.json: cannot be written" "${failing_sync[@]}" "inject=fsync:error=EDQUOT:when=${failing%:*}" "${batch[@]}"
        same A.json "$(ls out/rows)"
    done
    ends 0 '' "${batch[@]}" > /dev/null
    cmp "$work/batch/summary.csv" out/summary.csv
}

test_a_full_disk_or_a_limit_on_file_size_leaves_the_old_file() {
    small_disk 64k
    echo old | tee a.csv > disk/a.csv
    ends 1 'No space left' "${simulate[@]}" 10000 --out disk/a.csv
    ends 1 'too large' env DOTNET_EnableWriteXorExecute=0 prlimit --fsize=65536 "${simulate[@]}" 10000 --out a.csv
    same 'old old' "$(cat a.csv disk/a.csv | xargs)"
}

test_modes_owners_and_links_are_kept_also_when_a_batch_is_replaced() {
    cp -r "$work/batch" out
    mv out/summary.csv linked.csv
    ln -s ../linked.csv out/summary.csv
    private=(linked.csv out/report.html out/batch.json out/fits/A.json)
    chmod 600 "${private[@]}"
    chown 65534:65534 "${private[@]}"
    ends 0 '' "$svfast" batch "$panel" --out out "${quick[@]}" --seed 7 --replace > /dev/null
    same '600 65534 65534' "$(stat -c '%a %u %g' "${private[@]}" | sort -u)"
    same ../linked.csv "$(readlink out/summary.csv)"
    if cmp -s linked.csv "$work/batch/summary.csv"; then fail 'The summary is the old one.'; fi
}

test_a_pipe_or_the_input_is_not_replaced_through_a_link() {
    mkfifo pipe
    ln -s pipe link.csv
    ends 1 'is a device or a pipe' "${simulate[@]}" 5 --out link.csv
    cp "$series" input.csv
    mkdir out
    ln -s ../input.csv out/draws.csv
    ends 2 'is the input file' "$svfast" fit input.csv --out out "${quick[@]}"
    ends 2 'would replace the input' "$svfast" forecast input.csv --at "$at" --scenarios out/draws.csv
    cmp "$series" input.csv
}

test_an_output_that_cannot_be_written_is_found_before_the_work() {
    refused() { ends 1 "$1" "${as_nobody[@]}" "$svfast" "${@:2}"; }
    mkdir closed
    for command in fit compare 'backtest --window 100'; do
        read -ra words <<< "$command"
        refused denied "${words[@]}" "$series" "${endless[@]}" --out closed
    done
    refused denied forecast "$series" "${endless[@]}" --scenarios closed/paths.csv
    refused denied batch "$panel" "${endless[@]}" --out closed
    refused denied stream --at "$at" --state closed/state.json < /dev/null
    refused denied merge "$work/batch"

    mkdir -m 777 open
    install -m 444 /dev/null open/report.html
    refused 'is read-only' fit "$series" "${endless[@]}" --out open
    refused 'is read-only' simulate --at "$at" --length 5 --out open/report.html
    refused 'is read-only' batch "$panel" "${endless[@]}" --out open
    chown root open/rows
    refused denied batch "$panel" "${endless[@]}" --out open --shard 1/2
}

test_so_is_a_disk_that_is_full_or_mounted_read_only() {
    small_disk 256k
    cp -r "$work/batch" disk
    cat /dev/zero > disk/filler 2> /dev/null || true
    ends 1 'No space left' "$svfast" fit "$series" "${endless[@]}" --out disk
    mount -o remount,ro disk
    ends 1 'Read-only file system' "$svfast" batch "$panel" "${quick[@]}" --out disk/batch
}

test_every_command_ends_quietly_on_a_closed_pipe() {
    # A pipe whose only reader has gone before the command starts.
    mkfifo pipe
    exec 3<> pipe
    exec 4> pipe 3<&-
    closed() { ends 141 '' "$svfast" "$@" >&4; }
    closed --help
    closed inspect "$series"
    closed fit "$series" "${quick[@]}" --out fitted
    closed forecast --fit fitted/fit.json --json
    closed loglik "$series" --at "$at"
    closed backtest "$series" "${quick[@]}" --window 190 --against none
    closed compare "$series" --models sv
    closed batch "$panel" "${quick[@]}" --out out
    closed merge out
    closed simulate --at "$at" --length 100000
    closed stream --at "$at" < <(yes 0.5)
}

test_an_endless_stream_stops_and_its_state_has_only_the_answers_that_were_read() {
    # The shell's "read" takes a line from a pipe, and not a byte more.
    read_three() { for _ in 1 2 3; do read -r _; done; }
    { ends 141 '' "${stream[@]}" < <(yes 0.5); } | read_three
    same 3 "$(days_in_state)"
    { ends 141 '' "${book[@]}" < <(yes "$tick"); } | read_three
    same 3 "$(grep -c '"series"' book.jsonl)"
}

test_standard_output_on_a_full_disk_or_closed_is_an_error() {
    ends 1 'Standard output cannot be written (No space left' "${stream[@]}" <<< 1 > /dev/full
    same 0 "$(days_in_state)"
    ends 1 'Standard output cannot be written' "${simulate[@]}" 5 >&-
}

test_standard_error_on_a_full_disk_changes_neither_result_nor_exit_code() {
    "$svfast" fit "$series" "${quick[@]}" --out out 2> /dev/full > result.txt
    grep -q phi result.txt
    "$svfast" fit absent.csv 2> /dev/full && code=0 || code=$?
    same 1 "$code"
}

test_output_that_shares_a_file_with_other_commands_stays_in_order() {
    { echo first && "${simulate[@]}" 2 && echo last; } > all.txt
    same "first $("${simulate[@]}" 2 | xargs) last" "$(xargs < all.txt)"
}

test_a_signal_stops_process_1_of_a_container() {
    mkdir temporary
    for signal in TERM:143 INT:130 HUP:129; do
        # A script's background jobs ignore Ctrl-C unless it is given back to them.
        TMPDIR=$PWD/temporary env --default-signal unshare --pid --fork --kill-child \
            "$svfast" batch "$panel" "${endless[@]}" --out "$signal" 2> errors.txt &
        wait_for test -e "$signal/batch.json"
        kill "-${signal%:*}" "$(pgrep --parent $!)"
        exit_code_of $!
        same "${signal#*:}" "$code"
    done
    same '' "$(ls -A temporary)"
}

test_a_signal_stops_a_stream_that_waits_for_input_or_for_its_reader() {
    mkfifo input output
    exec 3<> input
    echo 1 >&3
    "${stream[@]}" < input > answers.txt &
    wait_for test -s answers.txt
    kill -TERM $!
    exit_code_of $!
    same '143 1' "$code $(days_in_state)"

    # The answers to these lines are more than a pipe holds.
    rm state.json
    printf '1\n%.0s' {1..2000} >&3
    "${stream[@]}" < input > output 2> errors.txt &
    exec 4< output
    wait_for test -e state.json
    kill -TERM $!
    exit_code_of $!
    same "143 $(wc -l <&4)" "$code $(days_in_state)"
}

test_a_signal_leaves_no_temporary_file_and_the_next_run_deletes_that_of_a_kill() {
    echo old > paths.csv
    for signal in TERM KILL; do
        "$svfast" forecast --fit "$work/batch/fits/A.json" --horizon 2 --paths 5000000 --scenarios paths.csv > /dev/null 2>&1 &
        wait_for has_temporary_file
        kill "-$signal" $!
        exit_code_of $! 2> /dev/null
        if has_temporary_file; then same KILL "$signal"; else same TERM "$signal"; fi
    done
    same old "$(cat paths.csv)"
    "${simulate[@]}" 5 --out paths.csv
}

if [ $# -eq 0 ]; then mapfile -t tests < <(compgen -A function test_); else tests=("$@"); fi
for name in "${tests[@]}"; do
    echo "-- ${name//_/ }"
    mkdir "$name"
    (
        trap 'jobs -p | xargs --no-run-if-empty kill -KILL 2> /dev/null || true' EXIT
        cd "$name"
        "$name"
        same '' "$(find . -name '*.tmp')"
    )
done
echo "${#tests[@]} passed, 0 failed"

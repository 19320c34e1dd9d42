#!/usr/bin/env bash
# Submits a batch as a Slurm job array, and a merge that waits for it. Prints the two job ids.
# Usage: submit.sh SHARDS PANEL OUT_DIR [options of svfast batch]
# SVFAST names the program (default: svfast on the PATH). sbatch's own SBATCH_* variables choose the partition, time limit and so on.
set -euo pipefail

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: $0 SHARDS PANEL OUT_DIR [options of svfast batch]" >&2
    exit 2
fi

shards=$1 panel=$2 out=$3
shift 3
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p -- "$out/logs"
logs=${out//%/%%}/logs

merge_options=()
for option in "$@"; do
    if [ "$option" = --parquet ]; then merge_options+=(--parquet); fi
done

array=$(sbatch --parsable --job-name=svfast --array="1-$shards" --cpus-per-task="${SVFAST_CPUS:-1}" --requeue --open-mode=append \
    --output="$logs/shard-%a.log" "$here/job.sh" batch "$panel" --out "$out" --shards "$shards" --threads "${SVFAST_CPUS:-1}" "$@")

# After any outcome: a shard with failed series still counts, and the merge names the shards that are missing.
merge=$(sbatch --parsable --job-name=svfast-merge --dependency="afterany:${array%%;*}" --requeue --open-mode=append \
    --output="$logs/merge.log" "$here/job.sh" merge "$out" ${merge_options[@]+"${merge_options[@]}"})
echo "${array%%;*} ${merge%%;*}"

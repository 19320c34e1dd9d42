#!/usr/bin/env bash
# Runs svfast as a Slurm job. Slurm requeues a job whose node fails or is preempted; this also requeues one whose process is killed.
"${SVFAST:-svfast}" "$@"
status=$?

# SIGKILL, as from the out-of-memory killer. A cancelled job ends this script as well, and so stays cancelled.
if [ "$status" -eq 137 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt 3 ]; then
    echo "svfast was killed; requeueing." >&2
    if [ -n "${SLURM_ARRAY_JOB_ID:-}" ]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; else job=$SLURM_JOB_ID; fi
    scontrol requeue "$job"
fi

exit "$status"

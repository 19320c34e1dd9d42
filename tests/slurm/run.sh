#!/usr/bin/env bash
# Runs a batch on two nodes of a real Slurm cluster, kills one task, and checks that the merged summary is that of one machine.
# Then it runs the manual's examples on a third node.
# Needs root, a Release build, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
set -euo pipefail

# The cluster lives in namespaces of its own: its only network is loopback, and every daemon dies with this script.
if [ -z "${IN_CLUSTER_NAMESPACE:-}" ]; then
    IN_CLUSTER_NAMESPACE=1 exec unshare --net --uts --pid --mount-proc --kill-child bash "$0"
fi

ip link set lo up
# Slurm's resolver does not count 127.0.0.1 as a configured address, and would refuse IPv4 altogether.
ip address add 127.0.0.2/8 dev lo
hostname localhost
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
trap 'if [ $? -ne 0 ]; then tail -n 20 ./*.log "$out"/logs/*; fi; rm -rf "$work"' EXIT
export SVFAST=$repository/tools/SvFast.Cli/bin/Release/net10.0/SvFast.Cli SLURM_CONF=$work/slurm.conf
out="night \$(of) 100%"

wait_for() {
    local deadline=$((SECONDS + $1))
    shift
    while [ "$SECONDS" -lt "$deadline" ]; do
        if "$@"; then return; fi
        sleep 0.2
    done
    echo "Timed out waiting for: $*" >&2
    return 1
}

cat > slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=10
StateSaveLocation=$work/state
SlurmctldPidFile=$work/slurmctld.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdSpoolDir=$work/spool-%n
SlurmdPidFile=$work/%n.pid
SlurmdLogFile=$work/%n.log
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
ReturnToService=2
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=node1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001 CPUs=1
NodeName=node2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17002 CPUs=1
NodeName=node3 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17003 CPUs=4
PartitionName=all Nodes=node1,node2 Default=YES State=UP
PartitionName=night Nodes=node3 OverSubscribe=FORCE:4 State=UP
CONF

mkdir state spool-node1 spool-node2 spool-node3
mungekey --create --keyfile=munge.key
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
    --log-file="$work/munge.log" --seed-file="$work/munge.seed"
slurmctld
slurmd -N node1
slurmd -N node2
slurmd -N node3
nodes_are_idle() { [ "$(sinfo --noheader --states=idle --format=%D)" = 3 ]; }
wait_for 30 nodes_are_idle

mkdir panel
for seed in $(seq 36); do
    "$SVFAST" simulate --at mu=0,phi=0.96,sigma=0.25,rho=-0.5 --length $((1000 + 20 * seed)) --seed "$seed" --out "panel/s$seed.csv"
done

options=(--ess 400 --prior 'phi=beta(20,1.5)')
read -r _ merge < <("$repository/tools/slurm/submit.sh" 3 panel "$out" "${options[@]}")
some_series_is_done() { compgen -G "$out/rows/*.json" > /dev/null; }
wait_for 60 some_series_is_done
pkill -KILL --oldest --full "^$SVFAST batch"

merge_has_ended() { [ -z "$(squeue --noheader --jobs="$merge" 2> /dev/null)" ]; }
wait_for 240 merge_has_ended
scontrol show jobs > jobs.log
grep -q 'Restarts=1' jobs.log
grep -q 'BatchHost=node1' jobs.log
grep -q 'BatchHost=node2' jobs.log

# An array of the one index 2, as when that shard is submitted again, must not run the whole batch.
resubmit() { sbatch --wait --array=2 --output=again.log "$repository/tools/slurm/job.sh" batch panel --out "$out" "${options[@]}" "$@"; }
if resubmit > /dev/null; then exit 1; fi
grep -qF -- '--shard I/N' again.log
resubmit --shard 2/3 > /dev/null
grep -q '^Shard 2/3: 12 series' again.log

"$SVFAST" batch panel --out alone "${options[@]}" > alone.log
cmp "$out/summary.csv" alone/summary.csv
echo "Three shards on two Slurm nodes, one of them killed and requeued, gave the summary of one machine ($(($(wc -l < alone/summary.csv) - 1)) series)."

# The manual's Slurm examples, with this build in place of the installed command. Each one's jobs end before the next is submitted.
mkdir bin
ln -s "$SVFAST" bin/svfast
ln -s "$repository/tools" tools
"$SVFAST" simulate --model factor --series 20 --at loading=1,mu=0,phi=0.97,sigma=0.2,rho=-0.4 --length 500 > panel.csv
out=tonight
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
while read -r example; do
    PATH=$work/bin:$PATH bash -c "${example//\/opt\/svfast/$work/bin}" > /dev/null
    wait_for 240 queue_is_empty
done < <("$repository/tests/examples.sh" sh "$repository/docs/batches.md" | grep -v '^svfast ')
[ "$(wc -l < tonight/summary.csv)" = 21 ]
grep -q '^Shard 2/20: ' slurm-*_2.out
grep -q '^Shard 7/20: ' slurm-*_7.out
echo "The manual's array of 20 shards was merged, and two of them were submitted again."

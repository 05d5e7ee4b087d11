#!/usr/bin/env bash
# Tests submit.sh on a one-node Slurm of its own, which listens on loopback only.
# Needs root, Go, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf
daemons=()

finish() {
	local code=$?
	((code == 0)) || tail -n 20 "$work"/*.log "$work"/*/*.log >&2 || true
	if ((${#daemons[@]})); then
		timeout 10 scancel --user=root || true
		kill "${daemons[@]}" || true
		wait
	fi
	rm -rf "$work"
	exit "$code"
}
trap finish EXIT

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# await retries a command for up to two minutes.
await() {
	local deadline=$((SECONDS + 120))
	until "$@"; do
		((SECONDS < deadline)) || fail "timed out waiting for: $*"
		sleep 0.2
	done
}

go build -C "$here/../rumorcheck" -o "$work/rumorcheck"

port=26817
while ss -Htan | grep -qE ":($port|$((port + 1))) "; do port=$((port + 2)); done
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=localhost Default=YES State=UP
EOF
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
munged --foreground --force --socket="$work/munge.socket" --key-file="$work/munge.key" \
	--pid-file="$work/munged.pid" --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
daemons+=($!)
await test -S "$work/munge.socket"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$work/slurmd.log" 2>&1 &
daemons+=($!)
idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
await idle
listeners=$(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | awk '{print $4}')
[[ $(grep -c '^127\.' <<<"$listeners") == 2 ]] || fail "Slurm does not listen on loopback alone: $listeners"

# This stands in for the binary, and fails the first time it is given shard 1/3.
export RUMORCHECK=$work/flaky
cat >"$RUMORCHECK" <<EOF
#!/usr/bin/env bash
echo "\$*" >>"$work/calls"
[[ \$* == *"--shard 1/3"* ]] && mkdir "$work/failed-once" 2>/dev/null && exit 137
exec "$work/rumorcheck" "\$@"
EOF
chmod +x "$RUMORCHECK"

# submit runs a job in a folder to its end, and expects an exit code of the merge.
submit() {
	local dir=$work/$1 want=$2
	shift 2
	"$here/submit.sh" "$dir" "$@" >/dev/null
	await test -e "$dir/exit-code"
	[[ $(<"$dir/exit-code") == "$want" ]] || fail "$*: the merge ended with $(<"$dir/exit-code"), not $want"
	if ((want != 2)); then
		"$work/rumorcheck" "${@:2}" --format json >"$dir/alone.json" || true
		cmp "$dir/alone.json" "$dir/result.json" || fail "$*: the result is not that of one machine"
	fi
}

submit runs 2 3 simulate --n 32,1000 --runs 500 --seed 9
grep -q 'missing shards: 1 (of 3)' "$work/runs/merge.log" || fail "the merge does not name the missing shard"
submit runs 0 3 simulate --n 32,1000 --runs 500 --seed 9
[[ $(grep -c -- --shard "$work/calls") == 4 ]] || fail "more than the failed shard ran again"
submit "two words" 0 2 exact --n 4..12 --r 1..2
submit violated 1 2 check --n 2..8 --r 1 --claim "Lemma 3" --timing any
! "$here/submit.sh" "$work/runs" 3 simulate --n 64 2>/dev/null || fail "a folder was reused for another job"
echo "ok: Slurm"

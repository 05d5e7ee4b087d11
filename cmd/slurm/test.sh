#!/usr/bin/env bash
# Tests submit.sh on a one-node Slurm of its own, which listens on loopback only.
# Needs root, Go, and Debian's slurm-wlm, munge and iproute2.
#
# The cluster has a small MaxArraySize, to be quick. `test.sh 1001` gives it
# Slurm's default, and so runs over a thousand tasks.
set -euo pipefail
array_size=${1:-11}
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf
daemons=()

finish() {
	local code=$?
	((code == 0)) || tail -n 5 "$work"/*.log "$work"/*/merge.log >&2 || true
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

# await retries a command for about two minutes, and longer if arrays are large.
await() {
	local deadline=$((SECONDS + 120 + array_size))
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
MaxArraySize=$array_size
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=16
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

# This stands in for the binary. It logs its calls, and is killed if $KILL matches them.
export RUMORCHECK=$work/flaky
cat >"$RUMORCHECK" <<'EOF'
#!/usr/bin/env bash
echo "$*" >>"${0%/*}/calls"
[[ -n ${KILL-} && $* =~ $KILL ]] && exit 137
exec "${0%/*}/rumorcheck" "$@"
EOF
chmod +x "$RUMORCHECK"
cd "$work"

# submit DIR CODE SHARDS COMMAND... runs a job to its end, and expects an exit code of the merge.
submit() {
	"$here/submit.sh" "$1" "${@:3}" >/dev/null 2>"$1.err" || fail "$*: $(<"$1.err")"
	await test -e "$1/exit-code"
	[[ $(<"$1/exit-code") == "$2" ]] || fail "$*: the merge ended with $(<"$1/exit-code"), not $2"
}

# refused TEXT DIR SHARDS COMMAND... expects submit.sh to refuse a line and to say why.
refused() {
	local code=0
	"$here/submit.sh" "${@:2}" >/dev/null 2>"$2.err" || code=$?
	((code == 2)) || fail "${*:2}: exit code $code, not 2"
	says "$2.err" "$1"
}

says() { grep -qF -- "$2" "$1" || fail "$1 does not say \"$2\": $(<"$1")"; }

# alone DIR COMMAND... expects the result that one machine gives.
alone() {
	./rumorcheck "${@:2}" --format json >"$1/alone.json" || true
	cmp "$1/alone.json" "$1/result.json" || fail "$*: the result is not that of one machine"
}

# tasks DIR COUNT expects that many tasks to have run for a folder in all.
tasks() {
	local ran
	ran=$(grep -cF -- "--output $work/$1/part-" calls)
	((ran == $2)) || fail "$1: $ran tasks ran, not $2"
}

more_shards_than_an_array() {
	local shards=$((array_size + 12)) job=(simulate --n 32,1000 --runs $((3 * array_size)) --seed 9)
	KILL="--shard (1|$array_size|$((array_size + 1)))/" submit many 2 $shards "${job[@]}"
	says many/merge.log "missing shards: 1,$array_size..$((array_size + 1)) (of $shards)"
	says "many/part-$array_size.log" "shard $array_size/$shards did not finish (exit code 137)"
	submit many 0 $shards "${job[@]}"
	tasks many $((shards + 3))
	alone many "${job[@]}"
	refused "holds another job" many $shards simulate --n 64
}

corrected_lines() {
	refused --nn typo 2 exact --nn 4
	refused --shard typo 2 exact --n 4 --shard 0/2
	refused "belongs to none" typo 2 exact --n 4 8
	refused "goes with --plot" typo 2 exact --n 4 --log-tail
	refused "out of reach" typo 3 exact --n 4,4000
	SBATCH_FLAGS=--partition=none refused "sbatch failed" typo 2 exact --n 5
	KILL=--shard submit typo 2 3 exact --n 4,44
	says typo/merge.log "missing shards: 0..2 (of 3)"
	says typo/merge.log "exit code 137"
	submit typo 0 2 exact --n 4,40
	alone typo exact --n 4,40
}

jobs_in_the_queue() {
	SBATCH_FLAGS='--hold --comment="two words, "'"'and more'" "$here/submit.sh" held 2 exact --n 4 >held.id 2>held.err
	[[ $(squeue -h -j "$(<held.id)" -o %k) == "two words, and more" ]] || fail "the quotes in SBATCH_FLAGS were misread"
	refused "jobs in the queue" held 2 exact --n 5
	xargs scancel <held/submitted
	SBATCH_FLAGS='--comment="open' refused SBATCH_FLAGS held 2 exact --n 5

	# Slurm takes the tasks and refuses the merge.
	mkdir bin
	printf '#!/usr/bin/env bash\n[[ $* != *--merge* ]] && exec %q --hold "$@"\n' "$(command -v sbatch)" >bin/sbatch
	chmod +x bin/sbatch
	PATH=$work/bin:$PATH refused "sbatch failed" held 2 exact --n 5
	submit held 0 2 exact --n 6
}

# out_of_memory COMMAND... expects shard 1, and not shard 0, to need over 1 MB.
out_of_memory() {
	submit "$1" 3 2 "$@" --max-memory 1MB
	says "$1/merge.log" "out of memory in shards: 1 (of 2)"
	[[ ! -e $1/part-1.json ]] || fail "$*: an unfinished part was kept as finished"
	submit "$1" 0 2 "$@" --max-memory=1GB --workers 1 --timeout 1h
	tasks "$1" 3
	alone "$1" "$@"
}

# Sampling gives "incomplete" too, but trying again would not help.
sampled_check() {
	submit sampled 3 1 check --n 14 --r 2 --claim corollary8-per-run --samples 10
	[[ -e sampled/part-0.json ]] || fail "a sampled check was taken as unfinished"
}

timed_out() {
	submit slow 2 1 simulate --n 2^20 --runs 1e6 --timeout 100ms
	says slow/merge.log "missing shards: 0 (of 1)"
}

files_where_the_user_meant() {
	local dir="50%a of %j, 'two words' [1] %" job=(exact --n 4..8 --r 1..2)
	refused "cannot write none/law.svg" "$dir" 2 "${job[@]}" --plot none/law.svg
	submit "$dir" 0 2 "${job[@]}" --Plot law.svg -output=law.csv
	[[ -e $dir/part-1.log && -e $dir/merge.log ]] || fail "the logs are not in the folder"
	alone "$dir" "${job[@]}"
	./rumorcheck "${job[@]}" --plot alone.svg -o alone.csv
	cmp law.svg alone.svg && cmp law.csv alone.csv || fail "the picture or the table is not that of one machine"
	submit "$dir" 0 2 "${job[@]}" --plot=law.png
	[[ -s law.png ]] || fail "a second picture was not drawn"
	tasks "$dir" 2
}

# The binary gets the names of the most parts that a job may have.
most_shards() {
	mkdir most
	./rumorcheck exact --n 4 --shard 0/100000 -o most/part-0.json
	./rumorcheck exact --n 4 --shard 1/100000 | awk '{ text = text $0 "\n" } END {
		split(text, side, /"index": 1,/)
		for (i = 1; i < 100000; i++) {
			file = "most/part-" i ".json"
			printf "%s\"index\": %d,%s", side[1], i, side[2] >file
			close(file)
		}
	}'
	submit most 0 100000 exact --n 4
	alone most exact --n 4
}

violation() {
	local job=(check --n 2..8 --r 1 --claim "Lemma 3" --timing any)
	submit violated 1 2 "${job[@]}" --save found
	alone violated "${job[@]}"
	[[ -e found/lemma3-n7-r1-timing-any.json ]] || fail "the counterexample is not where --save said"
}

# The cases mostly wait for Slurm, so they run side by side.
cases=()
for case in more_shards_than_an_array corrected_lines jobs_in_the_queue sampled_check timed_out files_where_the_user_meant \
	violation most_shards "out_of_memory exact --n 4,20 --r 2" "out_of_memory check --n 4,16 --r 2 --claim lemma3"; do
	$case &
	cases+=($!)
done
failed=0
for case in "${cases[@]}"; do wait "$case" || failed=$((failed + 1)); done
((failed == 0)) || fail "$failed cases"
echo "ok: Slurm"

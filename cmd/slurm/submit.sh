#!/usr/bin/env bash
# Runs a rumorcheck command on Slurm, as job arrays with a dependent merge.
#
#   submit.sh DIR SHARDS check|exact|simulate [FLAG...]
#
# The parts, the logs and result.json go to DIR, which all nodes must share, and
# DIR/exit-code gets the exit code of the merge. Run the same line again, with
# other limits if need be, to submit only the parts that are not finished.
# Prints the id of the merge job.
#
# RUMORCHECK names the binary, if it is not on PATH. SBATCH_FLAGS is passed to
# sbatch, as in SBATCH_FLAGS='--cpus-per-task=8 --mem=32G --comment="Table 2"'.
#
# Slurm runs a copy of this one file as each task and as the merge.
set -euo pipefail

fail() {
	echo "submit.sh: $*" >&2
	exit 2
}

# ranges writes rising numbers as in 0-3,7, with $1 in place of the dash.
ranges() {
	printf '%s\n' "${@:2}" | awk -v dash="$1" '
		function flush() { printf "%s%s", first, (last > first ? dash last : "") }
		NR > 1 && $1 != last + 1 { flush(); printf "," }
		NR == 1 || $1 != last + 1 { first = $1 }
		{ last = $1 }
		END { flush() }'
}

# task DIR SHARDS OFFSET COMMAND... runs one shard. It leaves a part if it ran to
# the end, whatever the verdict. Rows that a memory budget left are set aside as
# unfinished: the merge shows them, and the next submission tries again.
task() {
	local dir=$1 shards=$2 i=$(($3 + SLURM_ARRAY_TASK_ID)) code=0
	local new=$dir/part-$i.json.new
	rm -f "$new"
	"${@:4}" --shard "$i/$shards" --format json --output "$new" || code=$?
	if [[ $code != [013] || ! -s $new ]] || grep -q '^  "stopped":' "$new"; then
		fail "shard $i/$shards did not finish (exit code $code)"
	elif grep -E '^ *"(incomplete": "|note": ".*memory)' "$new" >&2; then
		mv "$new" "$dir/unfinished-$i.json"
		fail "shard $i/$shards ran out of memory"
	fi
	mv "$new" "$dir/part-$i.json"
	rm -f "$dir/unfinished-$i.json"
}

# merge DIR SHARDS BINARY [FLAG...] writes result.json, and what the flags ask for.
merge() {
	local shards=$2 binary=$3 files=() missing=() unfinished=() code=0 i
	cd "$1"
	shift 3
	trap 'echo $? >exit-code.new && mv exit-code.new exit-code' EXIT
	trap 'fail "the merge was cancelled"' TERM
	for ((i = 0; i < shards; i++)); do
		if [[ -e part-$i.json ]]; then
			files+=("part-$i.json")
		elif [[ -e unfinished-$i.json ]]; then
			files+=("unfinished-$i.json") unfinished+=("$i")
		else
			missing+=("$i")
		fi
	done
	if ((${#unfinished[@]})); then
		echo "out of memory in shards: $(ranges .. "${unfinished[@]}") (of $shards); submit again with a larger --max-memory" >&2
	fi
	if ((${#missing[@]})); then
		local log=part-${missing[0]}.log
		[[ ! -s $log ]] || tail -v -n 5 "$log" >&2
		fail "missing shards: $(ranges .. "${missing[@]}") (of $shards); mend the cause and submit again"
	fi
	printf '%s\n' "${files[@]}" | "$binary" merge --files-from - --format json --output result.json || code=$?
	# A picture that cannot be drawn must not cost the result.
	if [[ $# != 0 && $code == [013] ]]; then
		"$binary" merge result.json "$@" || code=$?
	fi
	exit "$code"
}

# route has the binary check the command, and deal its words out.
route() {
	local word
	job= for_tasks=() for_merge=()
	while IFS= read -rd '' word; do
		case $word in
		task:*) for_tasks+=("${word#*:}") ;;
		merge:*) for_merge+=("${word#*:}") ;;
		job:*) job="$shards shards of: ${word#*:}" ;;
		esac
	done < <("$binary" __route "$shards" "$@")
	[[ $job ]] || fail "nothing was submitted"
}

# claim gives the folder to this job, unless another has work in it or on its way.
claim() {
	local queue
	if [[ -s $dir/submitted && ! -e $dir/exit-code ]]; then
		queue=$(squeue --all --noheader --user="$UID" --states=PD,CF,R,S --format=%F)
		queue=$(grep -Fxf "$dir/submitted" <<<"$queue" | sort -u | xargs) || true
		[[ -z $queue ]] || fail "$dir has jobs in the queue: wait for them, or end them with: scancel $queue"
	fi
	if [[ -e $dir/job && $(<"$dir/job") != "$job" ]] &&
		(cd "$dir" && compgen -G 'part-*.json' || compgen -G 'unfinished-*.json' || [[ -e result.json ]]) >/dev/null; then
		fail "$dir holds another job, $(<"$dir/job"); choose another folder, or remove this one"
	fi
	echo "$job" >"$dir/job"
	rm -f "$dir/exit-code" "$dir/submitted"
}

# enqueue LOG ARGUMENT... calls sbatch, and adds the id to "ids". If Slurm refuses,
# it takes back the jobs before, which no merge would wait for.
enqueue() {
	local id
	# Slurm reads a % anywhere in the log's path as a pattern.
	if ! id=$(sbatch "${sbatch_flags[@]}" --chdir="$dir" --output="${dir//%/%%}/$1" "${@:2}"); then
		((${#ids[@]} == 0)) || scancel "${ids[@]}"
		fail "sbatch failed, and nothing is left in the queue"
	fi
	ids+=("${id%%;*}")
	echo "${id%%;*}" >>"$dir/submitted"
}

# array_digits prints the greatest d for which an array may have 10^d tasks. It is at
# most 4, so that any list of an array's indices fits into one argument.
array_digits() {
	local most
	most=$(scontrol show config | sed -nE 's/^MaxArraySize *= *([0-9]+).*/\1/p; s/.*max_array_tasks=([0-9]+).*/\1/p' |
		sort -n | sed -n 1p) || fail "cannot read Slurm's configuration"
	((most > 0)) || fail "this cluster allows no job arrays"
	echo $((${#most} > 4 ? 4 : ${#most} - 1))
}

# enqueue_tasks submits the shards that have no part. Slurm bounds an array's
# indices, so each array takes a block of 10^d shards: its number followed by
# an index of d digits is then the shard's number, which names the log.
enqueue_tasks() {
	local digits size offset i indices log
	digits=$(array_digits)
	size=$((10 ** digits))
	for ((offset = 0; offset < shards; offset += size)); do
		indices=()
		for ((i = 0; i < size && offset + i < shards; i++)); do
			[[ -e $dir/part-$((offset + i)).json ]] || indices+=("$i")
		done
		((${#indices[@]})) || continue
		if ((digits == 0)); then
			log=$offset
		elif ((offset == 0)); then
			log=%a
		else
			log=$((offset / size))%${digits}a
		fi
		enqueue "part-$log.log" --job-name=rumorcheck --array="$(ranges - "${indices[@]}")" \
			"$0" --task "$dir" "$shards" "$offset" "$binary" "${for_tasks[@]}"
		echo "submitted ${#indices[@]} of $shards shards as job ${ids[-1]}" >&2
	done
}

case ${1-} in
--task | --merge)
	"${1#--}" "${@:2}"
	exit
	;;
esac

[[ $# -ge 3 && $2 =~ ^[1-9][0-9]*$ ]] || fail "usage: submit.sh DIR SHARDS check|exact|simulate [FLAG...]"
binary=$(command -v "${RUMORCHECK:-rumorcheck}") || fail "rumorcheck is not on PATH: set RUMORCHECK to the binary"
binary=$(realpath "$binary") dir=$(realpath -m -- "$1") shards=$2
shift 2
[[ $dir != *\\* ]] || fail "Slurm cannot write logs to a path with a backslash: $dir"
route "$@"

# xargs splits at spaces and honours quotes, and unlike eval it runs nothing.
words=$(xargs printf '%s\n' <<<"${SBATCH_FLAGS-} --parsable") || fail "cannot read SBATCH_FLAGS"
mapfile -t sbatch_flags <<<"$words"

mkdir -p "$dir"
claim
ids=() after=()
enqueue_tasks
# The merge runs even if tasks fail, so that its log names the missing parts.
((${#ids[@]} == 0)) || after=(--dependency="afterany:$(IFS=: && echo "${ids[*]}")" --kill-on-invalid-dep=yes)
enqueue merge.log --job-name=rumorcheck-merge "${after[@]}" "$0" --merge "$dir" "$shards" "$binary" "${for_merge[@]}"
echo "${ids[-1]}"

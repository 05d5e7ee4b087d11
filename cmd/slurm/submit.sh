#!/usr/bin/env bash
# Runs a rumorcheck command on Slurm, as a job array with a dependent merge.
#
#   submit.sh DIR SHARDS check|exact|simulate [FLAG...]
#
# The parts, the logs and result.json go to DIR, which all nodes must share, and
# DIR/exit-code gets the exit code of the merge. Run the same line again to
# submit only the parts that are missing. Prints the id of the merge job.
#
# RUMORCHECK names the binary, if it is not on PATH. SBATCH_FLAGS is passed to
# sbatch, as in SBATCH_FLAGS='--partition=long --cpus-per-task=8 --mem=32G'.
set -euo pipefail

# A part counts only if its task ran to the end, whatever the verdict.
task() {
	local dir=$1 shards=$2 part=$1/part-$SLURM_ARRAY_TASK_ID.json code=0
	shift 2
	rm -f "$part.new"
	"$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --format json --output "$part.new" || code=$?
	if [[ $code != [013] || ! -s $part.new ]] || grep -q '^  "stopped":' "$part.new"; then
		echo "shard $SLURM_ARRAY_TASK_ID/$shards did not finish (exit code $code)" >&2
		exit 1
	fi
	mv "$part.new" "$part"
}

merge() {
	local code=0
	"$2" merge "$1"/part-*.json --format json --output "$1/result.json" || code=$?
	echo "$code" >"$1/exit-code.new"
	mv "$1/exit-code.new" "$1/exit-code"
	exit "$code"
}

fail() {
	echo "submit.sh: $*" >&2
	exit 2
}

case ${1-} in
--task | --merge)
	"${1#--}" "${@:2}"
	exit
	;;
esac

[[ $# -ge 3 && $2 =~ ^[1-9][0-9]*$ && $3 =~ ^(check|exact|simulate)$ ]] ||
	fail "usage: submit.sh DIR SHARDS check|exact|simulate [FLAG...]"
binary=$(command -v "${RUMORCHECK:-rumorcheck}") || fail "rumorcheck is not on PATH: set RUMORCHECK to the binary"
binary=$(realpath "$binary")
mkdir -p "$1"
dir=$(realpath "$1") shards=$2
shift 2

job="$shards shards of: $*"
[[ ! -e $dir/job || $(<"$dir/job") == "$job" ]] || fail "$dir holds another job, $(<"$dir/job")"
echo "$job" >"$dir/job"
rm -f "$dir/exit-code"

missing=()
for ((i = 0; i < shards; i++)); do
	[[ -e $dir/part-$i.json ]] || missing+=("$i")
done
read -ra flags <<<"${SBATCH_FLAGS-}"
flags+=(--parsable --chdir="$dir")
after=()
if ((${#missing[@]})); then
	array=$(IFS=, && sbatch "${flags[@]}" --job-name=rumorcheck --array="${missing[*]}" --output=part-%a.log \
		"$0" --task "$dir" "$shards" "$binary" "$@")
	# The merge runs even if a task fails, so that its log names the missing parts.
	after=(--dependency="afterany:${array%%;*}" --kill-on-invalid-dep=yes)
	echo "submitted shards ${missing[*]} as job ${array%%;*}" >&2
fi
id=$(sbatch "${flags[@]}" --job-name=rumorcheck-merge "${after[@]}" --output=merge.log "$0" --merge "$dir" "$binary")
echo "${id%%;*}"

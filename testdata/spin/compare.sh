#!/usr/bin/env bash
# Times SPIN and rumorcheck on one size. Needs Go, gcc and Debian's spin.
#
#   compare.sh N R
set -euo pipefail
n=${1:?usage: compare.sh N R} r=${2:?usage: compare.sh N R}
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -C "$here/../../cmd/rumorcheck" -o "$work/rumorcheck"
cd "$work"

verifier() {
	spin -a -DN="$n" -DR="$r" "$@" "$here/reversing.pml"
	gcc -O2 -w -DSAFETY -DNOREDUCE -DMEMLIM=8192 -o pan pan.c
}

verifier -DFALSE
./pan -n >false.txt || true
grep -q 'assertion violated' false.txt || { echo "SPIN accepts a false claim" >&2 && exit 1; }

TIMEFORMAT='%R s elapsed, %U s user, %S s system'
verifier
echo "SPIN, without the time to compile:"
time ./pan -n -w26 | grep -E 'errors:|states, stored|total actual memory|not completed|MEMLIM'
echo "rumorcheck, all eight default claims:"
time ./rumorcheck check --n "$n" --r "$r" | tail -n 1

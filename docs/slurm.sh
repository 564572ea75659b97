#!/usr/bin/env bash
# Runs a search or a comparison as a Slurm job array, with a merge step that depends on it:
#
#   bash slurm.sh SHARDS OUT.db [search flags]
#   bash slurm.sh SHARDS OUT.db compare [compare flags]
#
# Start it in a folder that the nodes share, with seqmine on the PATH. Set the
# partition and the like through Slurm's SBATCH_* variables. After a failure,
# repeat the command: every shard carries on from its last commit.
#
#SBATCH --job-name=seqmine
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# sbatch runs a copy of this script, with the step's name first.
case "${1:-}" in
--shard-step)
  shards=$2 out=$3
  shift 3
  [ "${1:-}" = compare ] || set -- search "$@"
  seqmine "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --workers "${SLURM_CPUS_PER_TASK:-1}" \
    --db "$out.shards/$SLURM_ARRAY_TASK_ID.db" &
  # Slurm requeues after preemption or a node's failure, but not at the time limit: that takes this trap.
  trap 'kill $!; wait $! || true; scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exit' USR1
  wait $!
  ;;
--merge-step)
  out=$2
  listing=$(seqmine merge --db "$out" "$out".shards/*.db)
  echo "$listing"
  [[ $listing != *"unfinished: missing shards"* ]]
  ;;
*)
  shards=${1:?usage: slurm.sh SHARDS OUT.db [search flags]} out=${2:?give the database to merge into}
  shift 2
  mkdir -p "$out.shards"
  # Only the shards get the signal, since only they trap it.
  array=$(sbatch --parsable --signal=B:USR1@60 --array="1-$shards" --cpus-per-task="${CORES:-1}" --output="$out.shards/%a.log" \
    "$0" --shard-step "$shards" "$out" "$@")
  # afterany, so that if a shard fails, the merge still runs and names it.
  sbatch --dependency="afterany:${array%%;*}" --output="$out.shards/merge.log" "$0" --merge-step "$out"
  ;;
esac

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
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

digest() { printf '%s\n' "$@" | cksum | cut -d ' ' -f 1; }

# sbatch runs a copy of this script, with the step's name first.
case "${1:-}" in
--shard-step)
  shards=$2 folder=$3 shard=$SLURM_ARRAY_TASK_ID
  shift 3
  [ "${1:-}" = compare ] || set -- search "$@"
  seqmine "$@" --shard "$shard/$shards" --workers "${SLURM_CPUS_PER_TASK:-1}" --db "$folder/$shard.db" &
  # Slurm requeues after preemption or a node's failure, but not at the time limit: that takes this trap.
  trap 'kill $!; wait $! || true; scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"; exit' USR1
  wait $!
  touch "$folder/$shard.done"
  ;;
--merge-step)
  shards=$2 folder=$3 out=$4
  finished=() failed=()
  for shard in $(seq "$shards"); do
    if [ -e "$folder/$shard.done" ]; then finished+=("$folder/$shard.db"); else failed+=("$shard"); fi
  done
  ((${#finished[@]} == 0)) || seqmine merge --db "$out" "${finished[@]}"
  if ((${#failed[@]})); then
    echo "these shards failed: ${failed[*]}; their logs are in $folder" >&2
    exit 1
  fi
  ;;
*)
  shards=${1:?usage: slurm.sh SHARDS OUT.db [search flags]} out=${2:?give the database to merge into}
  shift 2
  # Each command has a folder of its own, and finds it again when it is repeated.
  folder=$out.shards/$(digest "$shards" "$@")
  name=seqmine-$(digest "$PWD" "$folder")
  if [ -n "$(squeue --noheader --name="$name")" ]; then
    echo "this command is still queued or running, as $name" >&2
    exit 1
  fi
  mkdir -p "$folder"
  rm -f "$folder"/*.done
  echo "Shards and logs go to $folder"
  # Only the shards get the signal, since only they trap it.
  array=$(sbatch --parsable --job-name="$name" --signal=B:USR1@60 --array="1-$shards" --cpus-per-task="${CORES:-1}" \
    --output="$folder/%a.log" "$0" --shard-step "$shards" "$folder" "$@")
  # afterany lets the merge run, and name the shards that failed. singleton lets merges into one database take turns.
  sbatch --job-name="seqmine-merge-$(digest "$PWD" "$out")" --dependency="afterany:${array%%;*},singleton" \
    --output="$folder/merge.log" "$0" --merge-step "$shards" "$folder" "$out"
  ;;
esac

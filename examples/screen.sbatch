#!/bin/bash
# One shard of a screen for each task of a job array, and then the table:
#
#   job=$(sbatch --parsable --array=0-49 screen.sbatch reactions.csv -o results --potential gfn2)
#   sbatch --dependency=afterany:$job screen.sbatch reactions.csv -o results --potential gfn2
#
# The list and the folder must be on a file system that all nodes share. The second job, which is no array, also solves
# whatever the shards left, as when one ran out of time. Set BIRKHOFF if the command is not on the PATH.
#
# To run some shards again, submit their indices alone, as with --array=3,7. The folder remembers the whole array, in its
# file "array". To split the list anew, submit a larger array, or remove that file.

#SBATCH --job-name=birkhoff-screen
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00

shard=()
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
  previous=
  for argument in "$@"; do
    case $previous in -o | --output) folder=$argument ;; esac
    case $argument in --output=*) folder=${argument#*=} ;; -o?*) folder=${argument#-o} ;; esac
    previous=$argument
  done
  record=${folder:?Name the folder of the results with -o.}/array

  first=$SLURM_ARRAY_TASK_MIN
  last=$SLURM_ARRAY_TASK_MAX
  # A whole array has every index from its first to its last. One that starts past 1 in a used folder is a part of another.
  whole=$((${SLURM_ARRAY_TASK_COUNT:-last - first + 1} == last - first + 1))
  if [[ -s $record ]] && read -r known_first known_last <"$record" && ((first >= known_first && last <= known_last)); then
    first=$known_first
    last=$known_last
  elif ((whole)) && { ((first <= 1)) || [[ ! -e $folder/screen.json ]]; }; then
    mkdir -p -- "$folder"
    echo "$first $last" >"$record.$SLURM_ARRAY_TASK_ID" && mv -- "$record.$SLURM_ARRAY_TASK_ID" "$record"
  else
    echo "$record does not hold an array with the indices $first to $last. Write the first and the last index of the whole array into it, as in: echo 0 49 > $record" >&2
    exit 2
  fi
  shard=(--shard "$((SLURM_ARRAY_TASK_ID - first))/$((last - first + 1))")
fi

"${BIRKHOFF:-birkhoff}" screen "$@" "${shard[@]}" --workers "${SLURM_CPUS_PER_TASK:-1}"
status=$?

# 3 says that some reactions did not converge, which the table tells, and is no failure of the job.
exit $((status == 3 ? 0 : status))

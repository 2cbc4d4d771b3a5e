#!/bin/bash
# One shard of a screen for each task of a job array, and then the table:
#
#   job=$(sbatch --parsable --array=0-49 screen.sbatch reactions.csv -o results --potential gfn2)
#   sbatch --dependency=afterany:$job screen.sbatch reactions.csv -o results --potential gfn2
#
# The list and the folder must be on a file system that all nodes share. The second job, which is no array, also solves
# whatever the shards left, as when one ran out of time. Set BIRKHOFF if the command is not on the PATH.

#SBATCH --job-name=birkhoff-screen
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00

shard=()
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
  shard=(--shard "$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))/$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))")
fi

"${BIRKHOFF:-birkhoff}" screen "$@" "${shard[@]}" --workers "${SLURM_CPUS_PER_TASK:-1}"
status=$?

# 3 says that some reactions did not converge, which the table tells, and is no failure of the job.
exit $((status == 3 ? 0 : status))

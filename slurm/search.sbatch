#!/bin/bash
# Runs one search as a Slurm job array: a shard for each task, requeued until it ends, then merged.
#
#   sbatch --array=0-99 --cpus-per-task=10 slurm/search.sbatch DIR solve FILE [OPTIONS]
#
# DIR must be on a file system that all nodes share. The result appears as DIR/result.txt and
# DIR/result.json. `bip` works in place of `solve`. The script sets --shard, --checkpoint and
# --threads. SS_CLI names the program if it is not on the PATH.
#
# Options on sbatch's command line take the place of these:
#SBATCH --job-name=ss-search
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
if (($# < 3)) || [[ -z ${SLURM_ARRAY_JOB_ID-} ]]; then
    echo "usage: sbatch --array=0-N search.sbatch DIR solve|bip FILE [OPTIONS]" >&2
    exit 2
fi
folder=$1
shift
cli=${SS_CLI:-ss-cli}
task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID

# sbatch hands on the submitting shell's variables. Those of a step or an MPI run there would make
# each task one of several.
unset SLURM_STEP_NUM_TASKS OMPI_COMM_WORLD_SIZE PMI_SIZE

# USR1 warns of the time limit. TERM comes with scancel, a requeue or preemption.
signal=
trap 'signal=USR1; kill -TERM "${search-}" 2>/dev/null' USR1
trap 'signal=TERM; kill -TERM "${search-}" 2>/dev/null' TERM

# In the background, since bash runs no trap while it waits for a command in the foreground.
"$cli" "$@" --shard auto --checkpoint "$folder" --threads "${SLURM_CPUS_PER_TASK:-1}" &
search=$!
[[ -z $signal ]] || kill -TERM "$search"
wait "$search"
status=$?
# A trap ends the wait early, while the search is still saving.
while [[ -n $signal ]] && kill -0 "$search" 2>/dev/null; do
    wait "$search"
done

case $signal in
USR1) exec scontrol requeue "$task" ;;
TERM) exit 143 ;;
esac
# 0, 1 and 3 are results. Anything else is a failure, and the task should show it.
[[ $status == [013] ]] || exit "$status"

# The task that finds the answer merges, or else the last one to end.
mkdir -p "$folder/ended" && : >"$folder/ended/$task" || exit 2
ended=("$folder/ended/${SLURM_ARRAY_JOB_ID}_"*)
[[ -e $folder/answer.ckpt ]] || ((${#ended[@]} == SLURM_ARRAY_TASK_COUNT)) || exit 0

merge() {
    local result=$folder/$1
    shift
    "$cli" merge "$folder" "$@" >"$result.$task"
    [[ $? == [013] ]] && mv "$result.$task" "$result"
}
merge result.txt && merge result.json --json

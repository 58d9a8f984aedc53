# Snakemake reads this on every run, also beside a --profile.

# The Snakefile holds a lock of its own, which ends with the process. After a crash, the next
# run then needs no --unlock.
nolock: true
rerun-incomplete: true
# The jobs are small and alike, so an integer program to order them costs more than it saves.
scheduler: greedy

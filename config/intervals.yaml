# More runs, to measure how often the structural and habit intervals hold the truth.
#   ./run structural_table2 habits_recovery --configfile config/intervals.yaml
structural:
  monte_carlo: {runs: 200, shard_runs: 100}
habits:
  runs: 200

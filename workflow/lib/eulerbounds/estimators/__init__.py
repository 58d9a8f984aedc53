"""From sums or a clean panel to estimates, bounds and intervals."""

"""The second step: simulated moments."""

"""The main paper: its Monte Carlo, four periods, where the bounds hold, and the scorecard."""

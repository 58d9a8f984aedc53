"""The model: its rules and risks, its solution, and simulated lives."""

"""The main paper's tables."""

"""The main paper's figures."""

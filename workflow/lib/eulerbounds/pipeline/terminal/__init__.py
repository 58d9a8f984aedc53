"""Runs Snakemake in this process, and shows one progress display in place of its log."""

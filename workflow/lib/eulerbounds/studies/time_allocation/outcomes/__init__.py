"""Experiments on the solved model."""

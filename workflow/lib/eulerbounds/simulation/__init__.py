"""Households simulated from a solved model."""

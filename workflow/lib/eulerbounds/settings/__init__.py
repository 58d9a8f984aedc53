"""Typed, immutable settings."""

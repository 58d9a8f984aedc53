"""Euler equation estimators for simulated runs."""

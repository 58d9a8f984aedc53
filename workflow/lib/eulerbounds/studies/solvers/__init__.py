"""Deaton's model, estimated with three solvers."""

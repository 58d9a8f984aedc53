"""Nested fixed-point estimation of the life-cycle model."""

"""Bounds on the effect of children on household consumption."""

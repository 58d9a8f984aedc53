"""The bounds on a clean panel."""

"""Notices of what looks wrong in a clean panel. No check changes it."""

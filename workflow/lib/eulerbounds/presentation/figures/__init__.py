"""A survey's figures. Each takes rows from `frames.shown`."""

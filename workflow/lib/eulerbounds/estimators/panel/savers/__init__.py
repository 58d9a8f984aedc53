"""A point estimate from households with savings. docs/savers.md has the method."""

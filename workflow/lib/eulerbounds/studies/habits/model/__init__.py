"""The life cycle with multiplicative habit."""

"""The four-period model."""

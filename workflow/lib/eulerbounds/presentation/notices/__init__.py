"""The words for each `Notice`. To add a warning, give it where it is found, and word it here."""

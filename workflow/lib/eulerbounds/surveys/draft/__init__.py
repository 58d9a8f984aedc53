"""A draft layout, guessed from a file's names, labels and values."""

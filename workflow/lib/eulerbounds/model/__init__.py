"""The life-cycle model and its solution."""

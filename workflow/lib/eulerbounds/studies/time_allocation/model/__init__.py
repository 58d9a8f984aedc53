"""The life-cycle model of a couple's consumption and time."""

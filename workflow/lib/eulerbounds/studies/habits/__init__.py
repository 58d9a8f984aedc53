"""Habit formation and noisy consumption, after Gayle and Khorunzhina (2018)."""

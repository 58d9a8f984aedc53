"""What a column's cells stand for: ids, dates, ages, amounts and codes."""

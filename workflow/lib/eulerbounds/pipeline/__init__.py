"""What the workflow needs to know before any job starts."""

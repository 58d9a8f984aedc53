"""Maximum likelihood on choices and consumption."""

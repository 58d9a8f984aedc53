"""What every study's rules share: the config, staleness and resources."""

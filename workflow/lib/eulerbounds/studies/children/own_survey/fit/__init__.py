"""From a survey to the numbers of a config, each with what it rests on."""

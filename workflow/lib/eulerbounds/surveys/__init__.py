"""From a survey file to a clean panel."""

"""From a survey file to bounds."""

"""From a survey's files to one table of households."""

"""From one table of households to a clean panel."""

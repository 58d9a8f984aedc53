"""This study's tables, figures and scorecard."""

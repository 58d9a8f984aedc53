"""Cells that follow birth cohorts through cross-sections. See docs/cross_sections.md."""

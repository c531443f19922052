"""Grids to tidy records. Knows vocabulary, units, series and row groups."""

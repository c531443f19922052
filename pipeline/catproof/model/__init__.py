"""Documents, grids, records and findings: the values that pass between the stages."""

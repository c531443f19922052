"""Labels and a grid to the reading that the checker leaves: per column a field and a unit, or an open question."""

"""Labels, a grid and the laws to a reading: per column a field, a unit and a ground, or an open question."""

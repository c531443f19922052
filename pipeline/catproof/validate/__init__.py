"""Records to findings and repairs. Knows schemas, laws, diagnosis and decisions."""

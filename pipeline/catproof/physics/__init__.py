"""Formulas and screw standards: numbers in, numbers out."""

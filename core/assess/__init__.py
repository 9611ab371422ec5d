"""Measures of maps and fractions."""

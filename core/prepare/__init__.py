"""From what users hold to fractions."""

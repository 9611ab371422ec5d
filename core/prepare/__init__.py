"""From what users hold to fractions."""

from .unmix import Unmixer

__all__ = ["Unmixer"]

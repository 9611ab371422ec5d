"""Subpixel mapping by the spatial patterns of objects (Ge et al. 2016)."""

from .integration import Integration, PatternMapper
from .lines import LinePlacement
from .points import PointTarget
from .recognition import Pattern, Recogniser

__all__ = ["Integration", "LinePlacement", "Pattern", "PatternMapper", "PointTarget", "Recogniser"]

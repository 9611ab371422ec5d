"""Allocators: from soft values to one class per subpixel."""

from .base import Allocator
from .lot import LOT
from .most_likely import MostLikely
from .sequential import HAVF, UOS
from .uoc import UOC

__all__ = ["HAVF", "LOT", "UOC", "UOS", "Allocator", "MostLikely"]

"""The pretrained network. docs/methods/learned.md describes its data and recipe."""

from .exactness import looks_noisy
from .sharpener import Learned

__all__ = ["Learned", "looks_noisy"]

"""The pretrained network. docs/methods/learned.md describes its data and recipe."""

from .sharpener import Learned, looks_noisy

__all__ = ["Learned", "looks_noisy"]

"""Methods that move labels about inside each pixel."""

from .attraction_repulsion import AttractionRepulsion, RepulsionRule
from .base import Rearranger, Start
from .mrf import MRF
from .swapping import HybridSwap, LinearSwap, PixelSwap, SwapRule

__all__ = [
    "MRF",
    "AttractionRepulsion",
    "HybridSwap",
    "LinearSwap",
    "PixelSwap",
    "Rearranger",
    "RepulsionRule",
    "Start",
    "SwapRule",
]

"""Sharpeners: from fractions to a soft value per class and subpixel."""

from .base import Sharpener
from .bpnn import BPNN
from .filter import Filter
from .geostatistics import Cokriging, ick, kriging, nick
from .hnn import HNN
from .interpolation import bicubic, bilinear, rbf, spsam
from .printed import OverAllClasses
from .reconstruction import MAP, Prior
from .shifted import Fusion, Shifted

__all__ = [
    "BPNN",
    "HNN",
    "MAP",
    "Cokriging",
    "Filter",
    "Fusion",
    "OverAllClasses",
    "Prior",
    "Sharpener",
    "Shifted",
    "bicubic",
    "bilinear",
    "ick",
    "kriging",
    "nick",
    "rbf",
    "spsam",
]

"""Measures of maps and fractions."""

from ..spatial.moran import morans_i
from .accuracy import Accuracy
from .landscape import Indexes, landscape_indexes
from .maps import fraction_accuracy, map_accuracy, mcnemar_test
from .mcnemar import McNemar

__all__ = [
    "Accuracy",
    "Indexes",
    "McNemar",
    "fraction_accuracy",
    "landscape_indexes",
    "map_accuracy",
    "mcnemar_test",
    "morans_i",
]

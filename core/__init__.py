"""Subpixel mapping on numpy arrays. Needs neither QGIS nor GDAL.

Fractions are (classes, rows, columns) with NaN for nodata. Labels are uint8 band indexes with
`NODATA` for none.
"""

from .arrays import allocate_classes, apply, soft_values, subpixel_map, uoc_by_moran
from .errors import InputError
from .mapping import SoftThenHard
from .scaling import degrade, hard_classify
from .tile import NODATA

__all__ = [
    "NODATA",
    "InputError",
    "SoftThenHard",
    "allocate_classes",
    "apply",
    "degrade",
    "hard_classify",
    "soft_values",
    "subpixel_map",
    "uoc_by_moran",
]

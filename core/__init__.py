"""Subpixel mapping on numpy arrays. Needs neither QGIS nor GDAL.

Fractions are (classes, rows, columns) with NaN for nodata. Labels are uint8 band indexes with
`NODATA` for none.
"""

from .arrays import allocate_classes, apply, soft_values, subpixel_map, uoc_by_moran
from .mapping import SoftThenHard
from .prepare.scaling import degrade, hard_classify
from .runtime.errors import InputError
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

"""Subpixel mapping on numpy arrays. Needs neither QGIS nor GDAL.

Fractions are (classes, rows, columns) with NaN for nodata. Labels are uint8 band indexes with
`NODATA` for none.
"""

from .arrays import allocate_classes, apply, soft_values, subpixel_map, uoc_by_moran
from .assess import fraction_accuracy, landscape_indexes, map_accuracy, mcnemar_test, morans_i
from .bands import ImageBand
from .image.detail import Detail
from .image.model import ImageModel
from .image.settings import Settings
from .mapping import SoftThenHard
from .prepare import Unmixer
from .prepare.scaling import degrade, hard_classify
from .runtime.errors import InputError
from .tile import NODATA

__all__ = [
    "NODATA",
    "Detail",
    "ImageBand",
    "ImageModel",
    "InputError",
    "Settings",
    "SoftThenHard",
    "Unmixer",
    "allocate_classes",
    "apply",
    "degrade",
    "fraction_accuracy",
    "hard_classify",
    "landscape_indexes",
    "map_accuracy",
    "mcnemar_test",
    "morans_i",
    "soft_values",
    "subpixel_map",
    "uoc_by_moran",
]

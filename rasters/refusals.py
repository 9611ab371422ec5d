"""The errors that several readers share."""

from __future__ import annotations

from ..core.runtime.errors import InputError
from .grid import Grid
from .run import Run


def nodata_everywhere(name: str) -> InputError:
    return InputError(
        "“{name}” is nodata everywhere. Check its nodata value and its extent.", name=name
    )


def no_overlap(name: str) -> InputError:
    return InputError(
        "“{name}” does not overlap the fractions. Check both layers' extent and CRS.", name=name
    )


def other_grid(name: str, first: str) -> InputError:
    return InputError(
        "“{name}” is not on the grid of “{first}”. Align the layers first, for instance with "
        "Raster ▸ Align Rasters.",
        name=name,
        first=first,
    )


def nodata_in_study_area(name: str) -> InputError:
    return InputError("“{name}” has no data in the study area. Check EXTENT and MASK.", name=name)


def warn_without_crs(run: Run, grid: Grid) -> None:
    if not grid.crs:
        run.warn("The map has no CRS, so its units are taken as metres. Assign one for true areas.")

"""Class areas with their uncertainty, from a map and a labelled sample."""

from __future__ import annotations

import numpy as np

from ..core.assess.areas import AreaEstimate
from ..core.runtime.errors import InputError
from ..rasters.grid import Grid
from ..rasters.measures import distorts_areas
from ..rasters.run import Run
from .accuracy import Assessment

_MOST_UNSAMPLED = 0.05
_FEW_POINTS = 20


def warn_of_distortion(run: Run, grid: Grid) -> None:
    if not grid.crs:
        run.warn("The map has no CRS, so its units are taken as metres. Assign one for true areas.")
    elif distorts_areas(grid):
        run.warn(
            "The map is in a Mercator projection, which enlarges lengths and areas. For true "
            "ones, reproject it to a local CRS."
        )


def estimate_areas(run: Run, assessment: Assessment) -> AreaEstimate:
    with run.portion(0.5):
        matrix = assessment.accuracy().matrix
    hectares, points = assessment.mapped_areas()[1], matrix.sum(axis=1)

    def names(chosen: np.ndarray) -> str:
        return ", ".join(entry.name for entry, yes in zip(assessment.legend, chosen) if yes)

    unsampled, few = (points == 0) & (hectares > 0), (points > 0) & (points < _FEW_POINTS)
    if hectares[unsampled].sum() > _MOST_UNSAMPLED * hectares.sum():
        raise InputError(
            "No labelled point lies in these classes of the map: {classes}. Label some in each; "
            "“Draw a validation sample” (spm:samplepoints) places them.",
            classes=names(unsampled),
        )
    if unsampled.any():
        run.warn(
            "No labelled point lies in these small classes, so they are taken as rightly mapped, "
            "and the margins leave out their error: {classes}.",
            classes=names(unsampled),
        )
    if few.any():
        run.warn(
            "These classes of the map hold under {count} points, so the margins are rough: "
            "{classes}.",
            count=_FEW_POINTS,
            classes=names(few),
        )
    estimate = AreaEstimate(matrix, hectares)
    if estimate.fragile.any():
        run.warn(
            "These classes are rare, and their margins may be far too narrow: {classes}. One point "
            "of them found in a larger class would move the area by more. Label more points there.",
            classes=names(estimate.fragile),
        )
    return estimate

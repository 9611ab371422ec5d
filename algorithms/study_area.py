"""The parameters that limit a run to a study area."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from ..rasters.run import Run
from ..rasters.study_area import StudyArea
from .parameters import Extent, FeaturesIn

STUDY_AREA = (
    Extent(
        "EXTENT",
        "Study area: extent",
        "Only this rectangle is written, widened to whole pixels. Its surroundings still count.",
        optional=True,
        advanced=True,
    ),
    FeaturesIn(
        "MASK",
        "Study area: polygons",
        "The output is cropped to them, with nodata outside. Their surroundings still count.",
        advanced=True,
        geometries=("Polygon",),
    ),
)


def stated_area(run: Run, values: Mapping[str, Any]) -> StudyArea:
    extent, mask = values.get("EXTENT"), values.get("MASK")
    return StudyArea(extent and extent.shapes, mask and cache(partial(mask.outlines, run)))

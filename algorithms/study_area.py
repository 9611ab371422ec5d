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
        "The output is limited to this rectangle, which is widened to whole pixels. The pixels "
        "around it are still used, so the result is the same as in a full run.",
        optional=True,
        advanced=True,
    ),
    FeaturesIn(
        "MASK",
        "Study area: polygons",
        "The output is limited to these polygons, and is nodata outside them. The pixels around "
        "them are still used, so the result is the same as in a full run.",
        advanced=True,
        geometries=("Polygon",),
    ),
)


def stated_area(run: Run, values: Mapping[str, Any]) -> StudyArea:
    extent, mask = values.get("EXTENT"), values.get("MASK")
    return StudyArea(extent and extent.shapes, mask and cache(partial(mask.outlines, run)))

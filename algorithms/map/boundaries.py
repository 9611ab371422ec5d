"""From a map to vector outlines."""

from __future__ import annotations

from ...jobs.boundaries import write_boundaries
from ...rasters.run import Run
from ..base import Algorithm, Section, Values
from ..parameters import Choice, Number, RasterIn, Result, Text, VectorOut


class Boundaries(Algorithm):
    key = "boundaries"
    title = "Trace class boundaries"
    section = Section.map
    summary = "Draws smooth outlines of one class or all, as lines or polygons."
    advice = (
        "For a shoreline, a forest edge or patches to hand in. The raster's frame and the edges "
        "of nodata are no boundaries."
    )
    citation = "GDAL's contour generator."
    keywords = "shoreline,coastline,water,flood,edge,outline,contour,polygonize,vectorize"
    parameters = (
        RasterIn(
            "INPUT",
            "Class map or soft values",
            "With soft values, a boundary lies where the likeliest class changes.",
            described=True,
        ),
        Text(
            "CLASS",
            "Class",
            "Its code or name. Leave empty for all; each boundary then appears once for each side.",
        ),
        Choice(
            "GEOMETRY",
            "Geometry",
            "Polygons are closed along the frame and nodata; lines end there.",
            0,
            options=("Lines", "Polygons"),
        ),
        Number(
            "MIN_AREA",
            "Smallest patch or hole, ha",
            "Smaller patches are dropped and smaller holes filled.",
            0.0,
            low=0.0,
            high=1e12,
        ),
        Number(
            "SMOOTHING",
            "Smoothing, in pixels",
            "The Gaussian's standard deviation. Features too thin for it keep their pixels' "
            "outline.",
            1.0,
            advanced=True,
            low=0.0,
            high=10,
        ),
        VectorOut(
            "OUTPUT",
            "Boundaries",
            "With each one's class, length in metres and, if closed, area in hectares.",
        ),
    )
    results = (Result("COUNT", "Features written"),)

    def execute(self, run: Run, values: Values) -> Values:
        count = write_boundaries(
            run,
            values["INPUT"],
            values["OUTPUT"],
            values["CLASS"].removesuffix(".0"),
            values["GEOMETRY"] == 1,
            values["SMOOTHING"],
            values["MIN_AREA"],
        )
        return {"COUNT": count}

"""From a map to vector outlines."""

from __future__ import annotations

from ...jobs.boundaries import Geometry, Request, write_boundaries
from ...rasters.run import Run
from ..base import Algorithm, Section, Values
from ..parameters import Choice, Number, RasterIn, Result, Text, VectorOut


class Boundaries(Algorithm):
    key = "boundaries"
    title = "Trace class boundaries"
    section = Section.map
    summary = "Draws smooth boundaries as lines, or as polygons that cover the map without gaps."
    advice = (
        "Use it for a shoreline, a forest edge, or polygons to hand in. Lengths and areas are "
        "true ones on the ground, in any CRS."
    )
    citation = "This plugin's own method."
    keywords = "shoreline,coastline,water,flood,edge,outline,contour,polygonize,vectorize"
    parameters = (
        RasterIn(
            "INPUT",
            "Class map or soft values",
            "With soft values, a boundary lies where the likeliest class changes.",
            described=True,
        ),
        Choice(
            "GEOMETRY",
            "Geometry",
            "Lines outline each class, so a boundary appears once for each side. Polygons cover "
            "the map. The third choice draws each boundary once, and names the classes on its left "
            "and right. Lines end at the frame and at nodata.",
            0,
            options=("Lines", "Polygons", "Lines with the classes on both sides"),
        ),
        Text("CLASS", "Class", "Its code or name. Leave it empty for all classes."),
        Text(
            "OTHER_CLASS",
            "Only where it meets this class",
            "This works for lines only. For example, with “water” as the class and “sand” here, "
            "only the beaches are drawn.",
        ),
        Number(
            "MIN_AREA",
            "Minimum mapping unit, ha",
            "A smaller patch joins the neighbour with which it shares most border.",
            0.0,
            low=0.0,
            high=1e12,
        ),
        Number(
            "SMOOTHING",
            "Smoothing, in pixels",
            "Up to 1, every patch of a map keeps its pixels and its area. More gives rounder "
            "shapes, but changes the areas.",
            1.0,
            advanced=True,
            low=0.0,
            high=10,
        ),
        VectorOut(
            "OUTPUT",
            "Boundaries",
            "Each feature has its class and its length in metres. Polygons and closed lines also "
            "have their area in hectares.",
        ),
    )
    results = (Result("COUNT", "Features written"),)

    def execute(self, run: Run, values: Values) -> Values:
        request = Request(
            values["CLASS"],
            values["OTHER_CLASS"],
            Geometry(values["GEOMETRY"]),
            values["SMOOTHING"],
            values["MIN_AREA"],
        )
        return {"COUNT": write_boundaries(run, values["INPUT"], values["OUTPUT"], request)}

"""Recognising areas, lines and points."""

from __future__ import annotations

from ...core.patterns import Recogniser
from ...jobs.patterns import write_patterns
from ...rasters.run import Run
from .. import citations
from ..base import Section, Values
from ..common import BANDS, FRACTIONS_IN, ZOOM, input_fractions
from ..methods import Method
from ..parameters import Number, RasterOut, Switch, tuning


class Patterns(Method):
    key = "patterns"
    title = "Recognise spatial patterns (areas, lines, points)"
    section = Section.patterns
    summary = (
        "Grows regions in each class's fractions and types them as area, line or point by their "
        "shape."
    )
    advice = (
        "Use it to check or correct the types before SPM_S. You can edit the result, and give it "
        "to SPM_S as its patterns."
    )
    citation = citations.PATTERNS
    keywords = "region growing,shape index,lines,points"
    options = tuning(
        Recogniser,
        Number(
            "ALPHA",
            "Region threshold α",
            "Regions grow where the fraction reaches α / zoom. The paper uses 1.",
            low=0.0,
            high=32,
        ),
        Number(
            "MIN_SHAPE",
            "Minimum shape index of a line",
            "The shape index is the number of a region's boundary pixels, divided by four times "
            "the square root of its area.",
            low=0.0,
            high=1000,
        ),
        Number(
            "MAX_DENSITY",
            "Maximum density of a line",
            "The share of its bounding box that a region fills.",
            low=0.0,
            high=2,
        ),
        Number(
            "MIN_SHAPE_DENSITY",
            "Minimum shape–density index of a line",
            "The weighted sum of the shape index and 1 / density.",
            low=0.0,
            high=1000,
        ),
        Number(
            "SHAPE_WEIGHT",
            "Weight of the shape index",
            "Its weight in the shape–density index.",
            low=0.0,
            high=1,
        ),
        Number(
            "MAX_LINE_COVER",
            "Maximum mean fraction of a line",
            "Fuller regions are areas, and shapes are measured by the fractions. 1 turns both off, "
            "as in the paper.",
            low=0.0,
            high=1,
        ),
        Number(
            "MAX_LINE_INTERIOR",
            "Maximum share of interior pixels in a line",
            "Thicker regions are areas. 1 turns this off, as in the paper.",
            low=0.0,
            high=1,
        ),
        Number(
            "MIN_REGION_MASS",
            "Minimum size of an area, in pixels",
            "Regions whose fractions sum to less are points. 0 turns this off, as in the paper.",
            low=0.0,
            high=1000,
        ),
        Switch(
            "ATTACH_FRINGES",
            "Count fringes with their region",
            "Small fractions beside a region take its type. The paper makes them points.",
        ),
    )
    parameters = (
        FRACTIONS_IN,
        ZOOM,
        *options,
        BANDS,
        RasterOut(
            "OUTPUT",
            "Spatial patterns",
            "One band per class: 0 absent, 1 area, 2 line, 3 point. The style shows one band at a "
            "time.",
        ),
    )

    def execute(self, run: Run, values: Values) -> None:
        recogniser = Recogniser(values["ZOOM"], **self.arguments(values))
        write_patterns(run, input_fractions(run, values), recogniser, values["OUTPUT"])

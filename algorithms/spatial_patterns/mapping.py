"""SPM_S and its parts."""

from __future__ import annotations

from functools import partial

from ...core.mapping import Mapper
from ...core.patterns import PatternMapper
from ...jobs.patterns import patterns_layer
from ...rasters.fractions import Fractions, Layers
from ...rasters.run import Run
from .. import citations
from ..base import Section, Values
from ..common import SEED
from ..methods import MapMethod, SharpenMethod
from ..parameters import Choice, Number, Parameter, RasterIn, tuning
from ..sharpen.geostatistics import SharpenNICK
from ..sharpen.interpolation import SharpenBicubic, SharpenSPSAM
from ..sharpen.networks import SharpenHNN, SharpenLearned
from ..sharpen.reconstruction import SharpenMAP

# Models store the index of a choice: add to this list only at the end. None is SPM_V.
_AREA_METHODS: tuple[type[SharpenMethod] | None, ...] = (
    None,
    SharpenBicubic,
    SharpenLearned,
    SharpenSPSAM,
    SharpenNICK,
    SharpenHNN,
    SharpenMAP,
)
_AREAS = Choice(
    "AREAS",
    "Method for areas",
    "Learned is the most accurate. Vector boundaries are the paper's, and its authors hold a "
    "patent on them. The others are allocated by LOT.",
    0,
    optional=True,
    options=[method.label if method else "SPM_V (vector boundaries)" for method in _AREA_METHODS],
    in_dialog=_AREA_METHODS.index(SharpenLearned),
)
_LINES = Choice(
    "LINES",
    "Line placement",
    "The printed placement forces lines through pixel centres, which breaks curved ones.",
    options=("Centre line from the fractions", "Printed (as in the paper)"),
)
_POINTS = (
    Choice(
        "POINTS",
        "Target for points",
        "The Moran's I to match. The paper's target breaks all points into single subpixels.",
        options=("From the size of the points", "Printed (as in the paper)"),
    ),
    Number(
        "TOLERANCE",
        "Tolerance of Moran's I",
        "Swapping stops this near the target.",
        low=0.0,
        high=1,
    ),
    Number(
        "TRIALS",
        "Swaps to try per pixel",
        "A pixel stops at its target, or after this many.",
        low=1,
        high=200,
    ),
)
_INTEGRATION = Choice(
    "INTEGRATION",
    "Integration",
    "The paper overlays areas, points and lines and fills the holes by majority, which changes "
    "the fractions.",
    options=("Keep the fractions", "Overlay (as in the paper)"),
)
_PATTERNS = RasterIn(
    "PATTERNS",
    "Spatial patterns",
    "The output of Recognise spatial patterns, perhaps edited. Leave it empty for the default "
    "types.",
    optional=True,
)


class PatternMethod(MapMethod):
    section = Section.patterns
    citation = citations.PATTERNS
    inputs: tuple[Parameter, ...] = (_PATTERNS, _AREAS)
    recognises = True

    def fit(self, run: Run, fractions: Fractions, values: Values) -> tuple[Mapper, Layers]:
        method, areas = _AREA_METHODS[values.get("AREAS", 0)], None
        if method:
            areas = method().fit(run, fractions, method().with_defaults(values))
        mapper = self.mapper(values["ZOOM"], **self.arguments(values), areas=areas)
        if not values["PATTERNS"] and not self.recognises:
            return mapper, {}
        return mapper, {"patterns": patterns_layer(run, values["PATTERNS"], fractions, mapper.zoom)}


class SPMS(PatternMethod):
    key, label = "spms", "SPM_S (areas, lines and points)"
    title = "SPM_S: areas, lines and points"
    summary = "Recognises areas, lines and points, and places each in its own way."
    advice = (
        "Use it when lines that are one or two subpixels wide must stay connected, or when small "
        "objects must stay scattered. Otherwise “Subpixel map from fractions” is more accurate. "
        "The options called Printed repeat the paper exactly, and give worse maps."
    )
    keywords = "lines,points,roads,connectivity"
    options = tuning(PatternMapper, _LINES, *_POINTS, _INTEGRATION, SEED)
    mapper = PatternMapper


class SPMV(PatternMethod):
    key, label = "spmv", "SPM_V (vector boundaries)"
    title = "SPM_V: areas by vector boundaries"
    summary = (
        "Draws each class as a polygon within the pixel. It was rebuilt from other papers' "
        "descriptions, and not checked against the original. Its authors hold a patent on "
        "vector-boundary mapping (CN103559506B). Learned and Bicubic are alternatives."
    )
    advice = (
        "Use it for objects that are larger than a pixel. If you give no patterns, every class is "
        "mapped as an area."
    )
    hidden = ("SEED",)
    keywords = "areas,polygon,boundary"
    inputs = (_PATTERNS,)
    options = tuning(PatternMapper, SEED)
    mapper = staticmethod(partial(PatternMapper, lines=None, points=None))
    recognises = False


class SPML(PatternMethod):
    key, label = "spml", "SPM_L"
    title = "SPM_L: lines by templates"
    summary = (
        "Finds each line's course among 20 templates and places its subpixels along it. All else "
        "is mapped as areas."
    )
    advice = "Use it for roads, rivers and hedges that are narrower than a pixel."
    hidden = ("SEED",)
    keywords = "lines,roads,rivers,template"
    options = tuning(PatternMapper, _LINES, SEED)
    mapper = staticmethod(partial(PatternMapper, points=None))


class SPMP(PatternMethod):
    key, label = "spmp", "SPM_SP"
    title = "SPM_SP: points by Moran's I"
    summary = (
        "Scatters objects smaller than a pixel until their Moran's I meets a target. All else is "
        "mapped as areas."
    )
    advice = (
        "Use it for single trees or houses, when their pattern matters more than their exact "
        "places."
    )
    keywords = "points,moran,scatter"
    options = tuning(PatternMapper, *_POINTS, SEED)
    mapper = staticmethod(partial(PatternMapper, lines=None))

"""Parameters that many algorithms share."""

from __future__ import annotations

from ..core.tile import MAX_ZOOM, MIN_ZOOM
from ..rasters.fractions import Fractions
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..rasters.writer import Layout, require_room
from ..reports.page import Page
from ..reports.table import Table
from .base import Values
from .parameters import Bands, Field, FileOut, Number, RasterIn, RasterOut, Text
from .provenance import add_provenance

FRACTIONS_IN = RasterIn(
    "INPUT",
    "Class fractions",
    "A raster with one band per class, which holds the share of each pixel that the class covers. "
    "The values may run from 0 to 1, 100, 255, 1000 or 10000.",
    described=True,
)
MAP_IN = RasterIn(
    "INPUT", "Class map", "A raster with one band, whose whole numbers are class codes."
)
ZOOM = Number(
    "ZOOM",
    "Zoom factor",
    "The number of subpixels along each side of a pixel. For example, 4 turns pixels of 30 m into "
    "subpixels of 7.5 m.",
    4,
    low=MIN_ZOOM,
    high=MAX_ZOOM,
)
SEED = Number(
    "SEED", "Random seed", "The same input and seed give the same output.", 0, advanced=True
)
BANDS = Bands(
    "BANDS",
    "Bands to use",
    "Leave it empty to use all bands. Choose bands to leave out those that hold shade, errors "
    "or mostly noise.",
)
TRAINING = RasterIn(
    "TRAINING",
    "Fine training map",
    "A class map of a similar landscape, with pixels the size of the subpixels. It may lie "
    "elsewhere.",
)
CLASS_FIELD = Field(
    "CLASS_FIELD",
    "Class field",
    "The field that holds each feature's class, as a code or as a name.",
    layer="TRAINING",
)
KNOWN = RasterIn(
    "KNOWN",
    "Subpixels of known class",
    "If you know the class of some subpixels, give them as a fine map that is nodata elsewhere. "
    "They keep their class.",
    optional=True,
    advanced=True,
)
SCHEDULER = Text(
    "SCHEDULER",
    "Dask scheduler",
    "Leave it empty to work on this computer. To spread the work over a Dask cluster, give its "
    "address, such as tcp://host:8786. Use only a network that you trust.",
    advanced=True,
)
MAP_OUT = RasterOut(
    "OUTPUT", "Subpixel map", "The fine class map, with the input's class codes, names and colours."
)
CONFIDENCE = RasterOut(
    "CONFIDENCE",
    "Confidence",
    "The probability that each subpixel's class is right. With Learned and exact fractions it is "
    "calibrated. For a classifier's probabilities it is too high.",
    optional=True,
    advanced=True,
)
FRACTIONS_OUT = RasterOut(
    "OUTPUT", "Fractions", "Each class has one band, and the bands of a pixel sum to 1."
)
TABLE = FileOut("OUTPUT", "Table", "The figures as CSV.", optional=True)
REPORT = FileOut(
    "REPORT",
    "Report",
    "The results as a web page, which also opens without a network.",
    optional=True,
    extension="html",
)


def input_fractions(run: Run, values: Values) -> Fractions:
    return Fractions(run, values["INPUT"], values["BANDS"])


def fractions_to_refine(run: Run, values: Values, soft: bool = False) -> Fractions:
    """The input, once it is clear that the fine output has room: fitting can take long."""
    fractions = input_fractions(run, values)
    layout = (Layout.per_class if soft else Layout.class_map)(fractions.legend)
    require_fine_room(run, values, fractions.grid, layout)
    return fractions


def require_fine_room(run: Run, values: Values, coarse: Grid, layout: Layout) -> None:
    require_room(
        values["OUTPUT"], run.study_area.on(coarse).refined(values["ZOOM"]).cropped, layout
    )


def save_report(run: Run, values: Values, table: Table | None, page: Page) -> None:
    if table and values["OUTPUT"]:
        run.outputs.write_text(values["OUTPUT"], table.csv())
    if values["REPORT"]:
        add_provenance(run, values, page)
        # Last of all, so that the page has every warning of the run.
        run.on_success.append(
            lambda: run.outputs.write_text(values["REPORT"], page.render(run.warnings))
        )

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
from .parameters import Bands, FileOut, Number, RasterIn, RasterOut, Text
from .provenance import add_provenance

FRACTIONS_IN = RasterIn(
    "INPUT",
    "Class fractions",
    "One band per class, with the share of each pixel that it covers: 0–1, percent, 0–255, 0–1000 "
    "or 0–10000.",
    described=True,
)
MAP_IN = RasterIn("INPUT", "Class map", "One band of whole-number class codes.")
ZOOM = Number(
    "ZOOM",
    "Zoom factor",
    "Subpixels along each side of a pixel: 4 turns 30 m into 7.5 m.",
    4,
    low=MIN_ZOOM,
    high=MAX_ZOOM,
)
SEED = Number(
    "SEED", "Random seed", "The same input and seed give the same output.", 0, advanced=True
)
BANDS = Bands(
    "BANDS", "Bands to use", "Leave empty for all. Use it to leave out shade, error or noisy bands."
)
TRAINING = RasterIn(
    "TRAINING",
    "Fine training map",
    "A class map of a similar landscape, with pixels the size of the subpixels. It may lie "
    "elsewhere.",
)
KNOWN = RasterIn(
    "KNOWN",
    "Subpixels of known class",
    "A fine map with nodata where the class is unknown. Its classes are kept.",
    optional=True,
    advanced=True,
)
SCHEDULER = Text(
    "SCHEDULER",
    "Dask scheduler",
    "Leave empty to work on this computer. With an address such as tcp://host:8786, a cluster on "
    "a trusted network does the work.",
    advanced=True,
)
MAP_OUT = RasterOut(
    "OUTPUT", "Subpixel map", "The fine class map, with the input's class codes, names and colours."
)
CONFIDENCE = RasterOut(
    "CONFIDENCE",
    "Confidence",
    "Each subpixel's probability of the class that it was given. Learned's is "
    "calibrated for exact fractions, and too high for a classifier's.",
    optional=True,
    advanced=True,
)
FRACTIONS_OUT = RasterOut("OUTPUT", "Fractions", "One band per class, summing to 1.")
TABLE = FileOut("OUTPUT", "Table", "The figures as CSV.", optional=True)
REPORT = FileOut(
    "REPORT", "Report", "One HTML page that needs no network.", optional=True, extension="html"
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

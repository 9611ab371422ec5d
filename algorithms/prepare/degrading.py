"""Making coarse data from fine data."""

from __future__ import annotations

from dataclasses import replace

from ...jobs.degrade import write_degraded, write_degraded_image
from ...rasters.classmap import ClassMap
from ...rasters.image import Image
from ...rasters.run import Run
from .. import citations
from ..base import Algorithm, Section, Values
from ..common import FRACTIONS_OUT, MAP_IN, ZOOM
from ..parameters import ImageIn, Number, RasterOut

_BLOCKS = (
    replace(
        ZOOM,
        help=(
            "The number of fine pixels along each side of a coarse pixel. Rows and columns "
            "that are left over are dropped."
        ),
    ),
    Number(
        "SHIFT_X",
        "Shift to the right, in fine pixels",
        "The coarse grid starts this many fine pixels from the edge. Use it to simulate a shifted "
        "image.",
        0,
        advanced=True,
        high=1024,
    ),
    Number(
        "SHIFT_Y",
        "Shift down, in fine pixels",
        "The coarse grid starts this many fine pixels from the edge. Use it to simulate a shifted "
        "image.",
        0,
        advanced=True,
        high=1024,
    ),
    Number(
        "MIN_COVER",
        "Minimum share with data",
        "A coarse pixel becomes nodata if less than this share of its fine pixels has data.",
        0.5,
        advanced=True,
        low=0.0,
        high=1,
    ),
)


class Degrade(Algorithm):
    key = "degrade"
    title = "Degrade a map to fractions"
    section = Section.prepare
    summary = "Counts each class's share of every block of a fine class map."
    advice = (
        "Use it to test a method. Degrade a map, restore it with the method, and compare the "
        "result with the map."
    )
    citation = citations.ALLOCATION
    keywords = "aggregate,coarsen,fractions,simulate"
    parameters = (MAP_IN, *_BLOCKS, FRACTIONS_OUT)

    def execute(self, run: Run, values: Values) -> None:
        shift = values["SHIFT_Y"], values["SHIFT_X"]
        write_degraded(
            run,
            ClassMap(run, values["INPUT"]),
            values["ZOOM"],
            values["OUTPUT"],
            shift,
            values["MIN_COVER"],
        )


class DegradeImage(Algorithm):
    key = "degradeimage"
    title = "Degrade an image"
    section = Section.prepare
    summary = "Averages every band over blocks of pixels, as a coarser sensor would."
    advice = (
        "Use it to test unmixing and mapping together, against the fine image's own classification."
    )
    citation = citations.ATTRACTION_REPULSION
    keywords = "aggregate,coarsen,mean filter,simulate"
    parameters = (
        ImageIn("INPUT", "Image", "A multispectral or hyperspectral image."),
        *_BLOCKS,
        RasterOut("OUTPUT", "Coarse image", "The block means of every band."),
    )

    def execute(self, run: Run, values: Values) -> None:
        shift = values["SHIFT_Y"], values["SHIFT_X"]
        write_degraded_image(
            run,
            Image(run, values["INPUT"], whole=True),
            values["ZOOM"],
            values["OUTPUT"],
            shift,
            values["MIN_COVER"],
        )

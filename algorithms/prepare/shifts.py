"""Estimating the shifts between images."""

from __future__ import annotations

from dataclasses import replace

from ...jobs.shifts import ShiftedImage
from ...rasters.run import Run
from ...reports.table import Table
from ...tables.shifts import COLUMNS
from .. import citations
from ..base import Algorithm, Section, Values
from ..common import BANDS, FRACTIONS_IN, TABLE, input_fractions
from ..sharpen.shifted import SHIFTED


class EstimateShifts(Algorithm):
    key = "estimateshifts"
    title = "Estimate shifts between images"
    section = Section.prepare
    summary = (
        "Finds by phase correlation where each layer's first pixel lies in the first image, in "
        "pixels to the right and down."
    )
    advice = (
        "Use it before “Shifted images”, when the georeferencing is less precise than a tenth of "
        "a pixel. In its table, a peak near 1 means a sure match."
    )
    citation = citations.SHIFTED_IMAGES
    keywords = "shift,registration,phase correlation"
    parameters = (FRACTIONS_IN, SHIFTED, BANDS, replace(TABLE, optional=False))

    def execute(self, run: Run, values: Values) -> None:
        first, rows = input_fractions(run, values), []
        for source in values["SHIFTED"]:
            image = ShiftedImage(run, source, first)
            peak = image.estimate()
            image.log()
            rows.append(
                (image.name, round(image.offset[1], 3), round(image.offset[0], 3), round(peak, 3))
            )
        run.outputs.write_text(values["OUTPUT"], Table(COLUMNS, rows).csv())

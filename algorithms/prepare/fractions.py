"""Tidying fractions from other tools."""

from __future__ import annotations

from dataclasses import replace

from ...jobs.preparefractions import write_prepared
from ...rasters.run import Run
from ..base import Algorithm, Section, Values
from ..common import FRACTIONS_OUT
from ..meaning import NODATA, OFFSET, SCALE, stated_meaning
from ..parameters import RastersIn, Switch, Text, parse_numbers


class PrepareFractions(Algorithm):
    key = "preparefractions"
    title = "Prepare fractions"
    section = Section.prepare
    summary = "Stacks, selects and rescales bands into clean fractions that sum to 1."
    advice = (
        "Use it when each class has its own file or NetCDF variable, when some classes are "
        "missing, or when another algorithm asks for it."
    )
    keywords = "stack,rescale,normalise,netcdf,fractions"
    parameters = (
        RastersIn(
            "LAYERS",
            "Layers",
            "One or more rasters on one grid. All their bands or subdatasets are stacked in order.",
        ),
        Text("BANDS", "Bands to use", "Numbers in the stack, such as 1,2,3. Leave empty for all."),
        replace(
            SCALE,
            help="The value that stands for full cover, such as 100 for percent. Leave it at 0 to "
            "have it found from the data.",
            advanced=False,
        ),
        OFFSET,
        NODATA,
        Switch(
            "REMAINDER",
            "Add an “Other” class for the remainder",
            "Tick it if your bands do not hold every class. If it is not ticked, fractions that "
            "sum to less than 1 are scaled up.",
            False,
        ),
        FRACTIONS_OUT,
    )

    def execute(self, run: Run, values: Values) -> None:
        meaning = stated_meaning(values)
        write_prepared(
            run,
            values["LAYERS"],
            parse_numbers(values["BANDS"], "BANDS"),
            meaning,
            values["OUTPUT"],
        )

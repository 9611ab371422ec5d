"""A generated test scene."""

from __future__ import annotations

from dataclasses import replace

from ...core.scene import Scene
from ...jobs.syntheticscene import write_scene
from ...rasters.run import Run
from .. import citations
from ..base import Section, Values
from ..common import SEED
from ..methods import Method
from ..parameters import Number, RasterOut, tuning


class SyntheticScene(Method):
    key = "syntheticscene"
    title = "Generate a synthetic scene"
    section = Section.prepare
    summary = "Draws a fine class map of areas, curved lines and scattered points."
    advice = "Use it to try the methods without data of your own."
    citation = f"In the manner of the artificial image in: {citations.PATTERNS}"
    keywords = "demo,simulate,test"
    options = (
        replace(SEED, advanced=False),
        *tuning(
            Scene,
            Number(
                "LINE_WIDTH",
                "Line width in pixels",
                "0 mixes widths of 1, 2 and 3.",
                low=0.0,
                high=20,
            ),
            Number(
                "POINT_SIZE",
                "Point size in pixels",
                "The side of each point. 0 draws none.",
                low=0,
                high=10,
            ),
        ),
    )
    parameters = (
        Number(
            "SIZE", "Size in pixels", "The side of the square scene.", 600, low=16, high=1000000
        ),
        *options,
        RasterOut(
            "OUTPUT", "Synthetic scene", "Classes 1 to 4 are areas, 5 is lines and 6 is points."
        ),
    )

    def execute(self, run: Run, values: Values) -> None:
        write_scene(run, Scene(**self.arguments(values)), values["SIZE"], values["OUTPUT"])

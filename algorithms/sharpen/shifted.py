"""Sharpening from several shifted images."""

from __future__ import annotations

from dataclasses import replace

from ...core.sharpen import Shifted
from ...jobs.shifts import ShiftedImage, read_shifts, shifted_layer
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import TRAINING, fractions_to_refine
from ..methods import SharpenMethod
from ..parameters import Choice, File, Number, RastersIn, Switch, tuning
from .geostatistics import SharpenICK, SharpenKriging, SharpenNICK
from .interpolation import SharpenBicubic, SharpenBilinear, SharpenRBF, SharpenSPSAM

FILTERS = (
    SharpenBicubic,
    SharpenBilinear,
    SharpenSPSAM,
    SharpenKriging,
    SharpenRBF,
    SharpenNICK,
    SharpenICK,
)
SHIFTED = RastersIn(
    "SHIFTED",
    "Shifted fractions",
    "Other images of the same place, with the same pixel size and CRS. They may differ in extent "
    "and have holes. Classes are matched by code or name.",
    described=True,
)


class SharpenShifted(SharpenMethod):
    key, label = "sharpenshifted", "Shifted images"
    title = "Shifted images (MSI)"
    summary = "Fuses the fractions of several images whose pixels are shifted against each other."
    advice = (
        "Use it when you have several images of unchanged land whose pixels are shifted against "
        "each other, and follow it with LOT. On simulated shifts, four images gained more than "
        "any choice of method. It has not been measured on real ones."
    )
    citation = citations.SHIFTED_IMAGES
    keywords = "shift,multi-temporal,fusion,soft"
    inputs = (
        SHIFTED,
        Choice(
            "FUSION",
            "Fusion",
            "Mean averages the sharpened images, as the paper does. Joint goes on to make the "
            "result agree with every image.",
            0,
            options=("Joint (agrees with every image)", "Mean (as in the paper)"),
        ),
        Switch(
            "ESTIMATE_SHIFTS",
            "Estimate the shifts from the images",
            "Uses phase correlation. Otherwise the georeferencing gives the shifts.",
            False,
        ),
        File(
            "SHIFTS",
            "Table of shifts",
            "A CSV table with the columns layer, shift_x and shift_y, as “Estimate shifts” writes "
            "it. The shifts are in pixels, to the right and down. They override the "
            "georeferencing and the estimate.",
            optional=True,
            advanced=True,
        ),
        Choice(
            "METHOD",
            "Method",
            "How each image is sharpened.",
            0,
            advanced=True,
            options=[method.label for method in FILTERS],
        ),
        replace(TRAINING, optional=True, advanced=True),
    )
    options = tuning(
        Shifted,
        Number(
            "ROUNDS",
            "Rounds of joint fusion",
            "More rounds fit the images more closely.",
            low=1,
            high=50,
        ),
    )

    def execute(self, run: Run, values: Values) -> None:
        fractions, method = fractions_to_refine(run, values, soft=True), FILTERS[values["METHOD"]]()
        images = [ShiftedImage(run, source, fractions) for source in values["SHIFTED"]]
        if values["SHIFTS"]:
            read_shifts(run, values["SHIFTS"], images, fractions.name)
        elif values["ESTIMATE_SHIFTS"]:
            for image in images:
                image.estimate()
        base = method.fit(run, fractions, method.with_defaults(values))
        sharpener = Shifted(
            base, [image.shift for image in images], values["FUSION"], **self.arguments(values)
        )
        self.write(run, fractions, sharpener, {"shifted": shifted_layer(run, images)}, values)

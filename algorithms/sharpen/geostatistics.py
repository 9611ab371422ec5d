"""Sharpeners that model each class's semivariogram."""

from __future__ import annotations

from ...core.sharpen import Filter, ick, kriging, nick
from ...rasters.fractions import Fractions
from ...rasters.matching import training_patches
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import KNOWN, TRAINING
from ..methods import RAW, SharpenMethod
from ..parameters import Switch, tuning
from .interpolation import RADIUS

REFINE = Switch(
    "REFINE",
    "Finish the deconvolution exactly",
    "Follows the paper's 20 iterations with a least-squares search. Turn it off for the printed "
    "procedure alone.",
)


class SharpenKriging(SharpenMethod):
    key, label = "sharpenkriging", "Kriging"
    title = "Kriging from pixel centres"
    summary = (
        "Ordinary kriging from the pixel centres, with a semivariogram fitted to each class's "
        "fractions."
    )
    advice = (
        "Use it to compare with the literature. NICK also allows for the size of the pixels, and "
        "is more accurate."
    )
    citation = f"Verhoeve and De Wulf (2002), as given in: {citations.ALLOCATION}"
    keywords = "geostatistics,semivariogram,soft"
    inputs = (RAW,)
    options = tuning(kriging, RADIUS)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return kriging(fractions.patches, values["ZOOM"], **self.arguments(values))


class SharpenNICK(SharpenMethod):
    key, label = "sharpennick", "NICK (cokriging without training)"
    title = "NICK: indicator cokriging without training"
    summary = (
        "Indicator cokriging with fine semivariograms deconvolved from the fractions themselves."
    )
    advice = (
        "Use it when you need a published geostatistical method and have no training map. It is "
        "as accurate as ICK."
    )
    citation = citations.COKRIGING
    keywords = "geostatistics,semivariogram,soft"
    inputs = (KNOWN, RAW)
    options = tuning(nick, RADIUS, REFINE)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return nick(fractions.patches, values["ZOOM"], **self.arguments(values))


class SharpenICK(SharpenMethod):
    key, label = "sharpenick", "ICK (cokriging with a training map)"
    title = "ICK: indicator cokriging"
    summary = "Area-to-point kriging of each class, with semivariograms from a fine training map."
    advice = (
        "Use it when you have a fine map of a similar landscape, or know the class of some "
        "subpixels."
    )
    citation = citations.COKRIGING
    keywords = "geostatistics,semivariogram,soft"
    inputs = (TRAINING, KNOWN, RAW)
    options = tuning(ick, RADIUS)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        training = training_patches(
            run, values["TRAINING"], fractions, values["ZOOM"], by_class=True
        )
        sharpener = ick(fractions.patches, training, values["ZOOM"], **self.arguments(values))
        if sharpener.untrained:
            run.warn(
                "These classes are missing from the training map, so their semivariograms are "
                "deconvolved from the fractions: {classes}.",
                classes=", ".join(fractions.legend[label].name for label in sharpener.untrained),
            )
        return sharpener

"""Sharpeners with fixed weights."""

from __future__ import annotations

from ...core.sharpen import Filter, bicubic, bilinear, rbf, spsam
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..methods import RAW, SharpenMethod
from ..parameters import Number, tuning

RADIUS = Number("RADIUS", "Window radius in pixels", "2 is a window of 5×5 pixels.", low=1, high=3)


class SharpenBilinear(SharpenMethod):
    key, label = "sharpenbilinear", "Bilinear"
    title = "Bilinear interpolation"
    summary = "Interpolates each class's fractions between the four nearest pixel centres."
    advice = "Use it as a simple reference. Bicubic is as fast, and a little more accurate."
    citation = citations.SHIFTED_IMAGES
    keywords = "interpolation,resample,soft"
    inputs = (RAW,)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return bilinear(values["ZOOM"])


class SharpenBicubic(SharpenMethod):
    key, label = "sharpenbicubic", "Bicubic"
    title = "Bicubic interpolation"
    summary = "Interpolates each class's fractions by cubic convolution."
    advice = "Use it when speed matters most. It is the fastest good method, and needs no fitting."
    citation = citations.SHIFTED_IMAGES
    keywords = "interpolation,resample,soft"
    inputs = (RAW,)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return bicubic(values["ZOOM"])


class SharpenSPSAM(SharpenMethod):
    key, label = "sharpenspsam", "SPSAM (spatial attraction)"
    title = "SPSAM: spatial attraction"
    summary = (
        "Each subpixel is attracted to the classes of the eight neighbouring pixels, by fraction "
        "over distance."
    )
    advice = "Use it to compare with the literature, where it is the usual baseline."
    citation = f"Mertens et al. (2006), as given in: {citations.ALLOCATION}"
    keywords = "attraction,soft"
    inputs = (RAW,)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return spsam(values["ZOOM"])


class SharpenRBF(SharpenMethod):
    key, label = "sharpenrbf", "RBF (radial basis functions)"
    title = "RBF: radial basis functions"
    summary = (
        "Interpolates each class's fractions with Gaussian basis functions. It was rebuilt from "
        "other papers' descriptions, and not checked against the original."
    )
    advice = "Use it when you want the accuracy of cokriging without fitting semivariograms."
    citation = (
        "After Wang, Shi and Atkinson (2014), sub-pixel mapping by radial basis function "
        "interpolation."
    )
    keywords = "interpolation,resample,soft"
    inputs = (RAW,)
    options = tuning(
        rbf,
        Number(
            "WIDTH",
            "Basis width in pixels",
            "The basis function at a distance d is exp(−(d/a)²), and this is a.",
            low=0.3,
            high=5,
        ),
        RADIUS,
    )

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Filter:
        return rbf(values["ZOOM"], **self.arguments(values))

"""Sharpening as regularised reconstruction."""

from __future__ import annotations

from ...core.sharpen import MAP
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..methods import SharpenMethod
from ..parameters import Choice, Number, tuning


class SharpenMAP(SharpenMethod):
    key, label = "sharpenmap", "MAP (maximum a posteriori)"
    title = "MAP: maximum a posteriori reconstruction"
    summary = (
        "Finds for each class the smoothest fine image that averages to its fractions. It was "
        "rebuilt from other papers' descriptions, and not checked against the original."
    )
    advice = "Use it for large, smooth objects, or to compare with the literature."
    citation = f"After the MAP model as used in: {citations.PATTERNS}"
    keywords = "regularisation,total variation,soft"
    scores_absent = False
    options = tuning(
        MAP,
        Choice(
            "PRIOR",
            "Prior",
            "Laplacian favours smooth curves; the other two allow sharp edges.",
            options=("Laplacian", "Total variation (TV)", "Bilateral TV"),
        ),
        Number(
            "SMOOTHING",
            "Weight of the prior",
            "Higher values trust the fractions less. From about 1, small patches fade.",
            low=0.0,
            high=100,
        ),
        Number("ITERATIONS", "Iterations", "Steps of gradient descent.", low=1, high=1000),
    )

    def fit(self, run: Run, fractions: Fractions, values: Values) -> MAP:
        return MAP(values["ZOOM"], **self.arguments(values))

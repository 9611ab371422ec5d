"""What the rearranging algorithms share."""

from __future__ import annotations

from ..base import Section
from ..common import SEED
from ..methods import MapMethod
from ..parameters import Choice, Number, RasterIn

SWEEPING = (
    Number("SWEEPS", "Most sweeps", "How often each pixel is visited at most.", low=1, high=1000),
    Choice(
        "START",
        "Start",
        "The first arrangement, if there is no initial map.",
        options=("SPSAM", "Random", "In sequence"),
    ),
    SEED,
)
DECAY = (
    Number(
        "RADIUS",
        "Radius in subpixels",
        "How far subpixels attract each other, up to the zoom factor. 0 suits it to the zoom.",
        low=0,
        high=8,
    ),
    Number(
        "LENGTH",
        "Decay length in subpixels",
        "The a in exp(−d/a). 0 suits it to the radius.",
        low=0.0,
        high=100,
    ),
)


class RearrangeMethod(MapMethod):
    section = Section.rearrange
    inputs = (
        RasterIn(
            "INITIAL",
            "Initial map",
            "A subpixel map from any other method, at the same zoom, to improve on.",
            optional=True,
        ),
    )

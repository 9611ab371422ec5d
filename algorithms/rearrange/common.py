"""What the rearranging algorithms share."""

from __future__ import annotations

from ..base import Section
from ..common import SEED
from ..methods import MapMethod
from ..parameters import Choice, Number, RasterIn

SWEEPING = (
    Number(
        "SWEEPS",
        "Maximum number of sweeps",
        "How often each pixel is visited at most.",
        low=1,
        high=1000,
    ),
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
        "Subpixels attract each other up to this distance, which may be at most the zoom factor. "
        "Leave it at 0 to have it chosen.",
        low=0,
        high=8,
    ),
    Number(
        "LENGTH",
        "Decay length in subpixels",
        "The attraction at a distance d is exp(−d/a), and this is a. Leave it at 0 to have it "
        "chosen.",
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
            "A subpixel map that this method should improve. It may come from any method, but "
            "must have the same zoom factor.",
            optional=True,
        ),
    )

"""The parameters with which users mask the clouds of an image."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..core import quality
from ..core.quality import DEFAULT_FLAGS, Flag
from ..rasters.quality import Masking
from .parameters import Choice, RasterIn

_KINDS = {
    "Find it from the name": None,
    "Landsat Collection 2 QA_PIXEL": quality.LANDSAT,
    "Sentinel-2 SCL": quality.SCL,
    "HLS Fmask": quality.HLS,
    "CFmask (2 shadow, 3 snow, 4 cloud)": quality.CFMASK,
    "Sentinel-2 QA60": quality.QA60,
    "Python Fmask (2 cloud, 3 shadow, 4 snow)": quality.PYTHON_FMASK,
    "A mask in which 0 is clear": quality.CLOUD_MASK,
    "A mask in which 0 is cloud": quality.CLEAR_MASK,
}
QUALITY = (
    RasterIn(
        "QUALITY",
        "Cloud mask or quality band",
        "The pixels that it marks become nodata. A product's own quality band, and bands named "
        "QA_PIXEL, SCL, Fmask, CFmask or QA60, are used without this.",
        optional=True,
        advanced=True,
    ),
    Choice(
        "QUALITY_KIND",
        "Kind of quality band",
        "Choose it if the name of the band or of its file does not tell.",
        0,
        optional=True,
        advanced=True,
        options=tuple(_KINDS),
    ),
    Choice(
        "QUALITY_FLAGS",
        "What the quality band masks",
        "Fill is always masked. Cloud masks often take bright beaches and roofs for cloud, and "
        "dark water for shadow. Untick those if the map has holes there.",
        [*map(int, DEFAULT_FLAGS)],
        optional=True,
        advanced=True,
        options=(
            "Cloud",
            "Possible cloud (SCL's medium probability)",
            "Cirrus",
            "Cloud shadow",
            "Edge of cloud",
            "Snow",
            "Only fill",
        ),
    ),
)


def stated_masking(values: Mapping[str, Any]) -> Masking:
    kind = list(_KINDS.values())[values["QUALITY_KIND"]]
    return Masking(values["QUALITY"], kind, [*map(Flag, values["QUALITY_FLAGS"])])

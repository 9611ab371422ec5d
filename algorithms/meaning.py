"""The parameters with which users state what the values of fractions or of an image mean."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..core.runtime.errors import InputError
from ..rasters.reader import Meaning
from .parameters import Number, Text

SCALE = Number(
    "SCALE",
    "Scale factor",
    "The values are divided by this number, such as 100 for percent. Leave it at 0 to have it "
    "found from the data.",
    0.0,
    optional=True,
    advanced=True,
    low=0.0,
    high=1e9,
)
OFFSET = Number(
    "OFFSET",
    "Offset",
    "This number is added to the values before they are divided. For example, give −100 if 100 "
    "stands for no cover.",
    0.0,
    optional=True,
    advanced=True,
    low=-1e9,
    high=1e9,
)
NODATA = Text(
    "NODATA",
    "Further nodata values",
    "Values that should count as nodata although the file does not say so. Give them as they are "
    "stored, separated by commas, such as 200,205.",
    advanced=True,
)
MEANING = (SCALE, OFFSET, NODATA)
MEANING_NAMES = tuple(parameter.name for parameter in MEANING)
IMAGE_MEANING = (
    replace(
        SCALE,
        help="The image's values are divided by this number, such as 10000 for scaled "
        "reflectance. Leave it at 0 unless the log asks for it. A satellite product needs none.",
    ),
    replace(
        OFFSET,
        help="This number is added to the image's values before they are divided. Sentinel-2 "
        "bands need −1000, but only from processing baseline 04.00 (January 2022) on.",
    ),
    NODATA,
)


def stated_meaning(values: Mapping[str, Any]) -> Meaning:
    text = str(values["NODATA"])
    try:
        nodata = tuple(map(float, filter(None, re.split(r"[,;\s]+", text.replace("−", "-")))))
    except ValueError:
        raise InputError(
            "NODATA is “{text}”. Give numbers, separated by commas.", text=text
        ) from None
    return Meaning(values["SCALE"], values["OFFSET"], nodata, values.get("REMAINDER", False))

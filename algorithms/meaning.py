"""The parameters with which users state what the values of fractions or of an image mean."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..core.runtime.errors import InputError
from ..rasters.reader import Meaning
from .parameters import Number, Text

SCALE = Number(
    "SCALE",
    "Value of a whole pixel",
    "The values are divided by this: 100 for percent, or 10000 for scaled reflectance. 0 finds it "
    "for fractions, and leaves an image as it is.",
    0.0,
    optional=True,
    advanced=True,
    low=0.0,
    high=1e9,
)
OFFSET = Number(
    "OFFSET",
    "Offset",
    "Added to the values before they are divided, such as −1000 for Sentinel-2.",
    0.0,
    optional=True,
    advanced=True,
    low=-1e9,
    high=1e9,
)
NODATA = Text(
    "NODATA",
    "Further nodata values",
    "As stored in the file and separated by commas, such as 200,205 for flags of water and cloud.",
    advanced=True,
)
MEANING = (SCALE, OFFSET, NODATA)


def stated_meaning(values: Mapping[str, Any]) -> Meaning:
    text = str(values["NODATA"])
    try:
        nodata = tuple(map(float, filter(None, re.split(r"[,;\s]+", text.replace("−", "-")))))
    except ValueError:
        raise InputError(
            "NODATA is “{text}”. Give numbers, separated by commas.", text=text
        ) from None
    return Meaning(values["SCALE"], values["OFFSET"], nodata, values.get("REMAINDER", False))

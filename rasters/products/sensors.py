"""All that is known of each sensor. docs/products.md names the sources."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple


class Sensor(NamedTuple):
    title: str
    pattern: re.Pattern[str]
    """Finds the product's id in the names of its files."""
    bands: Mapping[str, tuple[str, int]]
    """By the agency's id, from blue on: our name and the central wavelength in nanometres."""
    quality: str
    """The id of the quality band."""
    fill: int
    scale: float
    offset: float
    """Reflectance is the stored value × `scale` + `offset`, unless the metadata says otherwise."""


def _bands(ids: str, wavelengths: tuple[int, ...], names: str = "") -> dict[str, tuple[str, int]]:
    titles = (names or "blue,green,red,nir,swir1,swir2").split(",")
    return dict(zip(ids.split(), zip(titles, wavelengths)))


def _landsat(title: str, missions: str, bands: Mapping[str, tuple[str, int]]) -> Sensor:
    pattern = re.compile(rf"(?:{missions})_L[12][A-Z]{{2}}_\d{{6}}_\d{{8}}_\d{{8}}_02_(?:T1|T2|RT)")
    return Sensor(title, pattern, bands, "QA_PIXEL", 0, 2.75e-5, -0.2)


def _hls(kind: str, bands: Mapping[str, tuple[str, int]]) -> Sensor:
    pattern = re.compile(rf"HLS\.{kind}\.T\w{{5}}\.\d{{7}}T\d{{6}}\.v\d\.\d")
    return Sensor(f"HLS {kind}", pattern, bands, "Fmask", -9999, 1e-4, 0)


_OLI = 482, 561, 655, 865, 1609, 2201
_MSI_IDS = "B02 B03 B04 B05 B06 B07 B08 B8A B11 B12"
_MSI = 492, 560, 665, 704, 740, 783, 833, 865, 1614, 2202
_MSI_NAMES = "blue,green,red,red edge 1,red edge 2,red edge 3,{},{},swir1,swir2"

LANDSAT = (
    _landsat(
        "Landsat 4–5 TM", "LT0[45]", _bands("B1 B2 B3 B4 B5 B7", (485, 560, 660, 830, 1650, 2215))
    ),
    _landsat(
        "Landsat 7 ETM+", "LE07", _bands("B1 B2 B3 B4 B5 B7", (485, 560, 660, 835, 1650, 2220))
    ),
    _landsat("Landsat 8–9 OLI", "L[CO]0[89]", _bands("B2 B3 B4 B5 B6 B7", _OLI)),
)
SENTINEL_2 = Sensor(
    "Sentinel-2",
    re.compile(r"T\d\d[A-Z]{3}_\d{8}T\d{6}(?=_[A-Z][A-Z\d]{2}(?:_\d\dm)?\.\w+$)"),
    _bands(_MSI_IDS, _MSI, _MSI_NAMES.format("nir", "nir narrow")),
    "SCL",
    0,
    1e-4,
    0,
)
SENTINEL_2_BAND_IDS = [
    "B01",
    "B02",
    "B03",
    "B04",
    "B05",
    "B06",
    "B07",
    "B08",
    "B8A",
    "B09",
    "B10",
    "B11",
    "B12",
]
"""Its metadata numbers the bands in this order."""
SENSORS = (
    *LANDSAT,
    SENTINEL_2,
    _hls("L30", _bands("B02 B03 B04 B05 B06 B07", _OLI)),
    # HLS adjusts the narrow band to match Landsat's.
    _hls("S30", _bands(_MSI_IDS, _MSI, _MSI_NAMES.format("nir broad", "nir"))),
)

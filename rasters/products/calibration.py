"""Reads from a product's metadata how its stored values become reflectance."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from datetime import date
from pathlib import PurePosixPath

from ...core.runtime.errors import InputError
from ..run import Run
from .files import Files
from .sensors import LANDSAT, SENTINEL_2, SENTINEL_2_BAND_IDS, Sensor

Calibration = Callable[[str], tuple[float, float]]
"""From a band's id to its scale and offset."""
_OFFSET_BASELINE = 4.0
_OFFSET_SINCE = date(2022, 1, 25)
"""Sentinel-2 products of later days all have baseline 04.00 or more, and with it an offset."""
_OFFSET = -1000


def calibration(
    run: Run, files: Files, sensor: Sensor, product: str, day: date, given: str
) -> Calibration:
    """`given` is the name of the file that the user chose, which goes first if it is metadata."""
    wanted = rf"{product}_MTL\.(txt|xml|json)" if sensor in LANDSAT else r"MTD_MSIL\w\w\.xml"
    names = [n for n in files.names if re.fullmatch(wanted, PurePosixPath(n).name, re.IGNORECASE)]
    name = next((n for n in names if PurePosixPath(n).name == given), names[0] if names else "")
    if name and not files.is_archive:
        run.outputs.protect([files.gdal_path(name)])
    metadata = _Metadata(PurePosixPath(name).name, files.text(name)) if name else None
    if sensor is SENTINEL_2:
        return _sentinel(metadata) if metadata else _sentinel_by_name(run, files, product, day)
    if sensor in LANDSAT and metadata:
        return _landsat(metadata, is_level_2="_L2" in product)
    if sensor in LANDSAT and "_L1" in product:
        raise _no_metadata(product, f"{product}_MTL.txt")
    return lambda _: (sensor.scale, sensor.offset)


class _Metadata:
    """Finds values in XML, JSON and Landsat's text format alike."""

    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self.text = text

    def damaged(self, key: str) -> InputError:
        return InputError(
            "The metadata file “{name}” is damaged: it has no usable {key}. Download it again.",
            name=self._name,
            key=key,
        )

    def group(self, title: str) -> _Metadata:
        found = re.search(rf"\b{title}\b(.*?)(\b{title}\b|\}})", self.text, re.DOTALL)
        if not found:
            raise self.damaged(title)
        return _Metadata(self._name, found[1])

    def number(self, key: str, low: float, high: float, attributes: str = "[^<>=:]*") -> float:
        value = r"""\s*"?([-+]?[\d.]+(?:[eE][-+]?\d+)?)["<,\s]"""
        found = re.search(rf"""{key}\b(?:"?\s*[=:]|{attributes}>){value}""", self.text)
        try:
            number = float(found[1]) if found else math.nan
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            raise self.damaged(key.lstrip("<"))
        return number


def _landsat(metadata: _Metadata, is_level_2: bool) -> Calibration:
    """A Level 2 file also has Level 1's factors, under the same keys."""
    if is_level_2:
        factors, light = metadata.group("LEVEL2_SURFACE_REFLECTANCE_PARAMETERS"), 1.0
    else:
        factors = metadata.group("LEVEL1_RADIOMETRIC_RESCALING")
        light = math.sin(math.radians(metadata.number("SUN_ELEVATION", 0.1, 90)))
    return lambda band: (
        factors.number(f"REFLECTANCE_MULT_BAND_{band[1:]}", 1e-7, 0.1) / light,
        factors.number(f"REFLECTANCE_ADD_BAND_{band[1:]}", -1, 1) / light,
    )


def _sentinel(metadata: _Metadata) -> Calibration:
    if not re.search(r"</[\w:-]*User_Product>\s*$", metadata.text):
        raise metadata.damaged("User_Product")
    key = "BOA_QUANTIFICATION_VALUE" if "BOA_QUANT" in metadata.text else "<QUANTIFICATION_VALUE"
    whole = metadata.number(key, 1, 1e6, "[^<>]*")
    baseline = metadata.number("PROCESSING_BASELINE", 0, 100)
    # Products that users correct themselves have the baseline 99.99, with or without an offset.
    has_offset = "_ADD_OFFSET" in metadata.text or _OFFSET_BASELINE <= baseline < 99

    def of(band: str) -> tuple[float, float]:
        number = rf"""\s+band_id=["']{SENTINEL_2_BAND_IDS.index(band)}["']\s*"""
        offset = metadata.number("ADD_OFFSET", -1e4, 1e4, number) if has_offset else 0
        return 1 / whole, offset / whole

    return of


def _sentinel_by_name(run: Run, files: Files, product: str, day: date) -> Calibration:
    """Earlier days were processed again, so only the baseline tells whether they have an offset."""
    named = re.search(r"_N(\d\d)(\d\d)_R\d{3}_", f"{files.root.name} {files.rasters[0]}")
    if not named and day < _OFFSET_SINCE:
        raise _no_metadata(product, "MTD_MSIL1C.xml / MTD_MSIL2A.xml")
    offset = _OFFSET if not named or int(named[1]) >= _OFFSET_BASELINE else 0
    run.warn(
        "“{name}” has no metadata file. From its name, its offset is taken to be {offset}.",
        name=product,
        offset=offset,
    )
    return lambda _: (SENTINEL_2.scale, offset * SENTINEL_2.scale)


def _no_metadata(product: str, file: str) -> InputError:
    return InputError(
        "The values of “{name}” cannot be turned into reflectance without its metadata file, "
        "{file}. Put that beside the bands, or give the whole product.",
        name=product,
        file=file,
    )

"""Reads the names, wavelengths, units and date that identify an image's bands."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path

from ..core.bands import ImageBand, nanometres
from ..core.dates import date_in_name
from .reader import Band, Raster

_BAND_IN_FILE_NAME = re.compile(r"(?:^|[_.\- ])(B\d{1,2}A?)(?=$|[_.\- ])", re.IGNORECASE)
_WAVELENGTH_IN_NAME = re.compile(r"(\d+\.?\d*) ?(nm|[uµμ]m|nanomet|micromet)", re.IGNORECASE)
_ONLY_A_NUMBER = re.compile(r"(band|layer|lyr)[ ._]*\d+|\d{1,3}", re.IGNORECASE)
DATE_TAG = "ACQUISITION_DATE"
MASKED_TAG = "SPM_CLOUDS_MASKED"
_SENSOR_KEYS = "spacecraft_id", "spacecraft_name", "datatake_1_spacecraft_name", "satelliteid"
_DATE_KEYS = (
    "acquisitiondatetime",
    DATE_TAG.casefold(),
    "acquisition_time",
    "date_acquired",
    "sensing_time",
    "product_start_time",
)


def described_bands(raster: Raster) -> list[ImageBand]:
    wavelengths = nanometres([_wavelength(band) for band in raster.bands])
    file = raster.name if raster.band_count == 1 else ""
    in_file_name = _BAND_IN_FILE_NAME.findall(file)[-1:]
    return [
        ImageBand(
            "".join(in_file_name) if _has_no_name(band) else band.name,
            0.0 if wavelengths is None else float(wavelengths[index]),
            band.unit,
            file,
        )
        for index, band in enumerate(raster.bands)
    ]


def _has_no_name(band: Band) -> bool:
    """“Band 3” says only where a band lies in its file, while “B3” names one of a sensor."""
    return not band.name or bool(_ONLY_A_NUMBER.fullmatch(band.name))


def _wavelength(band: Band) -> str:
    tags = _lower_keys(band.metadata)
    return tags.get("wavelength") or tags.get("central_wavelength_um") or _in_name(band.name)


def _in_name(name: str) -> str:
    """As ENVI names bands: "0.46 Micrometers"."""
    found = _WAVELENGTH_IN_NAME.search(name)
    return found[1] if found else ""


def acquisition_date(raster: Raster) -> date | None:
    return stated_date(raster) or date_in_name(Path(raster.source.path).name)


def stated_date(raster: Raster) -> date | None:
    """The one in the metadata."""
    if raster.source.acquired:
        return raster.source.acquired
    with raster.dataset() as dataset:
        domains = [dataset.GetMetadata(name) or {} for name in ("", "IMAGERY", "ENVI")]
    tags = _lower_keys({key: value for domain in domains for key, value in domain.items()})
    for key in _DATE_KEYS:
        with suppress(ValueError):
            return date.fromisoformat(tags.get(key, "")[:10])
    return None


def sensor_name(raster: Raster) -> str:
    tags = _lower_keys(raster.metadata)
    return next((tags[key] for key in _SENSOR_KEYS if key in tags), "")


def _lower_keys(tags: Mapping[str, str]) -> dict[str, str]:
    return {key.casefold(): value for key, value in tags.items()}

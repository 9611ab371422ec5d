"""A product as a list of rasters with known bands."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ...core.dates import date_in_name
from ...core.runtime.errors import InputError
from ..reader import Band, Source
from ..run import Run
from .calibration import calibration
from .files import Files, product_of
from .sensors import SENTINEL_2, Sensor

REFLECTANCE = "reflectance"
"""The unit of a product's bands."""
_L1C_MASK = "MSK_CLASSI_B00.jp2"
_L1C_MASK_BANDS = "MSK_CLASSI_OPAQUE", "MSK_CLASSI_CIRRUS", "MSK_CLASSI_SNOW_ICE"


class Product(NamedTuple):
    name: str
    bands: list[Source]
    """From blue on."""
    quality: list[Source]

    def sources(self, numbers: Sequence[int] = ()) -> list[Source]:
        """Those of these bands, or of all, and the quality band's."""
        if not set(numbers) <= set(range(1, len(self.bands) + 1)):
            raise InputError(
                "“{name}” has bands 1 to {count}. Choose among those, each once.",
                name=self.name,
                count=len(self.bands),
            )
        return [*([self.bands[n - 1] for n in numbers] or self.bands), *self.quality]


def product_source(path: str) -> Source:
    """Sentinel-2's metadata files all have one name, so their folder names the product."""
    file = Path(path).absolute()
    name = file.parent.name if file.name.upper().startswith(("MTD_", "MANIFEST")) else file.name
    return Source(path, re.sub(r"(_MTL)?(\.tar)?\.[A-Za-z]\w*$", "", name), is_product=True)


def open_product(run: Run, path: str, verify: bool = True) -> Product:
    """From its metadata file, its folder, its archive or one of its band files."""
    files = Files(path, verify)
    run.outputs.protect([path])
    sensor, product = _identified(files, Path(path).name)
    own = [name for name in files.rasters if product_of(name) == (sensor, product)]
    day = date_in_name(product)
    found = {band: name for band in sensor.bands if (name := _file_of(own, product, band))}
    if not found or not day:
        raise _no_bands(Path(path).name)
    calibrated = calibration(run, files, sensor, product, day, Path(path).name)
    bands = []
    for band, name in found.items():
        title, wavelength = sensor.bands[band]
        tags = {"wavelength": str(wavelength), "wavelength_units": "nm", "BAND_ID": band}
        stated = Band(1, title, tags, sensor.fill, *calibrated(band), REFLECTANCE)
        bands.append(_source(files, name, [stated], day))
    run.info(
        "“{name}” is a {sensor} product of {day}, with the bands {bands}.",
        name=product,
        sensor=sensor.title,
        day=day.isoformat(),
        bands=", ".join(f"{sensor.bands[band][0]} ({band})" for band in found),
    )
    if absent := [band for band in sensor.bands if band not in found]:
        run.warn("“{name}” lacks these bands: {bands}.", name=product, bands=", ".join(absent))
    quality = _quality(files, sensor, _file_of(own, product, sensor.quality), day)
    if not quality:
        run.warn(
            "“{name}” has no quality band, so clouds are not masked. Put it beside the bands, or "
            "give a cloud mask as QUALITY.",
            name=product,
        )
    return Product(product, bands, quality)


def _identified(files: Files, given: str) -> tuple[Sensor, str]:
    if named := None if files.is_archive else product_of(given):
        return named
    products = {found[1]: found[0] for name in files.rasters if (found := product_of(name))}
    if given.upper().startswith(("MTD_", "MANIFEST")):
        products = {key: sensor for key, sensor in products.items() if sensor is SENTINEL_2}
    elif not files.is_archive and files.root.name != given:
        products = {}
    if not products:
        raise _no_bands(given)
    if len(products) > 1:
        raise InputError(
            "“{name}” holds several products: {products}. Give a file of the one that you want.",
            name=given,
            products=", ".join(list(products)[:5]),
        )
    product, sensor = products.popitem()
    return sensor, product


def _no_bands(name: str) -> InputError:
    return InputError(
        "No bands of a Landsat 4–9 Collection 2, Sentinel-2 or HLS product were found with "
        "“{name}”. Give the product's archive, or its metadata file or a band file with the rest "
        "beside it. The files must have their original names.",
        name=name,
    )


def _file_of(names: Sequence[str], product: str, band: str) -> str:
    """The finest, where the band comes in several resolutions."""
    pattern = rf"{re.escape(product)}[_.](?:SR_)?{band}(?:_(\d\d)m)?\.\w+"
    found = ((re.fullmatch(pattern, PurePosixPath(n).name, re.IGNORECASE), n) for n in names)
    return min(((match[1] or "", name) for match, name in found if match), default=("", ""))[1]


def _quality(files: Files, sensor: Sensor, name: str, day: date) -> list[Source]:
    titles: Sequence[str] = [f"HLS {sensor.quality}" if "HLS" in sensor.title else sensor.quality]
    if not name and sensor is SENTINEL_2:
        name = next((name for name in files.names if name.endswith(_L1C_MASK)), "")
        titles = _L1C_MASK_BANDS
    bands = [Band(number, title, {}, None, 1, 0, "") for number, title in enumerate(titles, 1)]
    return [_source(files, name, bands, day)] if name else []


def _source(files: Files, name: str, bands: Sequence[Band], day: date) -> Source:
    files.verify(name)
    return Source(files.gdal_path(name), PurePosixPath(name).name, stated=bands, acquired=day)

"""Output formats other than GeoTIFF."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path

from osgeo import gdal

from ..core.runtime.cancel import Cancelled, check_cancelled
from ..core.runtime.errors import InputError
from .gdal_calls import open_raster

_DRIVERS = {
    "tif": "GTiff", "tiff": "GTiff", "img": "HFA", "dat": "ENVI", "bsq": "ENVI", "envi": "ENVI",
    "nc": "netCDF", "gpkg": "GPKG", "png": "PNG", "asc": "AAIGrid", "bil": "EHdr", "sdat": "SAGA",
    "rst": "RST",
}  # fmt: skip
"""Formats that keep every value exactly."""
_SINGLE_BAND = {"GPKG", "PNG", "AAIGrid", "SAGA", "RST"}


def extensions() -> list[str]:
    return [name for name, driver in _DRIVERS.items() if gdal.GetDriverByName(driver)]


def driver_for(path: Path, band_count: int, is_float: bool) -> str:
    extension = path.suffix[1:].lower() or "tif"
    if extension not in extensions():
        raise InputError(
            "“{name}” is not in a format that can be written here. Use one of: {formats}.",
            name=path.name,
            formats=", ".join(extensions()),
        )
    driver = _DRIVERS[extension]
    if (band_count > 1 and driver in _SINGLE_BAND) or (is_float and driver == "PNG"):
        raise InputError(
            "The format of “{name}” cannot hold this output's bands. Use .tif.", name=path.name
        )
    if driver == "GPKG" and path.is_file() and _holds_other_layers(path):
        raise InputError(
            "“{name}” holds other layers, which would be lost. Choose a new file.", name=path.name
        )
    return driver


def _holds_other_layers(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as database:
            tables = database.execute("SELECT table_name, data_type FROM gpkg_contents").fetchall()
    except sqlite3.Error:
        return False
    return any(name != path.stem or kind in ("features", "attributes") for name, kind in tables)


def convert(geotiff: Path, target: Path, driver: str) -> None:
    def keep_going(*_: object) -> int:
        try:
            check_cancelled()
        except Cancelled:
            return 0
        return 1

    source = open_raster(str(geotiff))
    if driver == "GPKG" and source.GetRasterBand(1).DataType != gdal.GDT_Float32:
        # A GeoPackage stores bytes as pictures, which read back as colours and not as codes.
        source = gdal.Translate("", source, format="VRT", outputType=gdal.GDT_Float32)
        source.GetRasterBand(1).SetColorTable(None)
    options = ["FORMAT=NC4C", "COMPRESS=DEFLATE"] if driver == "netCDF" else []
    try:
        copy = gdal.GetDriverByName(driver).CreateCopy(str(target), source, 0, options, keep_going)
        copy.FlushCache()
    finally:
        copy = source = None
        check_cancelled()

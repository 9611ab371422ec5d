"""Output formats other than GeoTIFF, for rasters and vectors."""

from __future__ import annotations

import re
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..core.runtime.cancel import check_cancelled
from ..core.runtime.errors import InputError
from .gdal_calls import GdalError, keep_going, open_raster

EXTENSIONS = {
    "tif": "GTiff", "tiff": "GTiff", "img": "HFA", "dat": "ENVI", "bsq": "ENVI", "envi": "ENVI",
    "nc": "netCDF", "gpkg": "GPKG", "png": "PNG", "asc": "AAIGrid", "bil": "EHdr", "sdat": "SAGA",
    "rst": "RST",
}  # fmt: skip
"""Formats that keep every value exactly."""
_SINGLE_BAND = {"GPKG", "PNG", "AAIGrid", "SAGA", "RST", "netCDF"}
"""NetCDF would keep each band as a variable of its own, which QGIS cannot load as one layer."""
VECTOR_EXTENSIONS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "geojson": "GeoJSON"}
_SIDE_FILES = {
    "ESRI Shapefile": (".prj", ".dbf"),
    "ENVI": (".hdr",), "EHdr": (".hdr", ".prj", ".clr"), "AAIGrid": (".prj",),
    "SAGA": (".sgrd", ".prj"), "RST": (".rdc", ".ref", ".smp"),
}  # fmt: skip
_NETCDF_PROJECTIONS = (
    "Transverse_Mercator", "Mercator", "Lambert_Conformal", "Lambert_Azimuthal", "Albers",
    "Polar_Stereographic", "Sinusoidal", "Mollweide", "Robinson",
)  # fmt: skip


def extensions() -> list[str]:
    return [name for name, driver in EXTENSIONS.items() if gdal.GetDriverByName(driver)]


def driver_for(path: Path, band_count: int, is_float: bool) -> str:
    extension = path.suffix[1:].lower() or "tif"
    if extension not in extensions():
        raise _unknown_format(path, extensions())
    driver = EXTENSIONS[extension]
    if (band_count > 1 and driver in _SINGLE_BAND) or (is_float and driver == "PNG"):
        raise InputError(
            "The format of “{name}” cannot hold this output's bands. Use .tif.", name=path.name
        )
    if driver == "GPKG" and path.is_file() and path.stat().st_size:
        _spare_other_layers(path)
    return driver


def vector_driver_for(path: Path) -> str:
    driver = VECTOR_EXTENSIONS.get(path.suffix[1:].lower())
    if driver is None:
        raise _unknown_format(path, list(VECTOR_EXTENSIONS))
    if driver == "GPKG" and path.is_file() and path.stat().st_size:
        _spare_other_layers(path, for_vectors=True)
    return driver


def layer_name(path: Path) -> str:
    """The file's stem, unless a GeoPackage forbids how that begins."""
    is_legal = re.match(r"(?!gpkg|sqlite_|rtree_)\w", path.stem, re.IGNORECASE)
    return path.stem if is_legal else f"_{path.stem}"


def _unknown_format(path: Path, known: list[str]) -> InputError:
    return InputError(
        "“{name}” is not in a format that can be written here. Use one of: {formats}.",
        name=path.name,
        formats=", ".join(known),
    )


def side_files(path: Path) -> list[Path]:
    """What the format writes under the output's stem, where another data set may have its own."""
    driver = {**EXTENSIONS, **VECTOR_EXTENSIONS}.get(path.suffix[1:].lower(), "")
    return [path.with_suffix(suffix) for suffix in _SIDE_FILES.get(driver, ())]


def _spare_other_layers(path: Path, for_vectors: bool = False) -> None:
    try:
        # By its plain path, because SQLite rejects the URI of a network path.
        with closing(sqlite3.connect(path, timeout=1)) as database:
            database.execute("PRAGMA query_only = 1")
            tables = database.execute("SELECT table_name, data_type FROM gpkg_contents").fetchall()
    except sqlite3.Error as error:
        raise InputError(
            "“{name}” cannot be checked for other layers, which would be lost ({error}). Close it "
            "in other programs, or choose a new file.",
            name=path.name,
            error=error,
        ) from error
    if any(
        name not in (path.stem, layer_name(path))
        or (kind in ("features", "attributes")) != for_vectors
        for name, kind in tables
    ):
        raise InputError(
            "“{name}” holds other layers, which would be lost. Choose a new file.", name=path.name
        )


def _check_netcdf_projection(reference: Any) -> None:
    """GDAL 3.10 crashes on projections that NetCDF has no name for, such as the Swiss one."""
    if int(gdal.VersionInfo()) >= 3070000 and reference and reference.IsProjected():
        projection = reference.GetAttrValue("PROJECTION") or ""
        if not projection.startswith(_NETCDF_PROJECTIONS):
            raise GdalError(reference.GetName())


def convert(geotiff: Path, target: Path, driver: str) -> None:
    source = open_raster(str(geotiff))
    if driver == "netCDF":
        _check_netcdf_projection(source.GetSpatialRef())
    _, _, row_skew, _, column_skew, down = source.GetGeoTransform()
    if driver == "GPKG" and (row_skew or column_skew or down > 0):
        # GDAL would fail only as it closes the copy, where no error can be caught.
        raise GdalError(driver)
    if driver == "GPKG" and source.GetRasterBand(1).DataType != gdal.GDT_Float32:
        # A GeoPackage stores bytes as pictures, which read back as colours and not as codes.
        source = gdal.Translate("", source, format="VRT", outputType=gdal.GDT_Float32)
        source.GetRasterBand(1).SetColorTable(None)
    options = ["FORMAT=NC4C", "COMPRESS=DEFLATE"] if driver == "netCDF" else []
    options += [f"RASTER_TABLE={layer_name(target)}"] * (driver == "GPKG")
    try:
        copy = gdal.GetDriverByName(driver).CreateCopy(str(target), source, 0, options, keep_going)
        copy.FlushCache()
    finally:
        copy = source = None
        check_cancelled()

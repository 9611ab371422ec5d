"""Makes and reads test files with plain GDAL, independently of the plugin's reader and writer."""

import csv
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, gdal_array, ogr, osr

from subpixel_mapping.core.mapping import filter_tile
from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.core.tile import Tile, enlarge

WEST, NORTH = 500000, 4000000
UTM_SCALE = 0.9996
"""A metre on the ground is so long on the map, at that place."""


def require_driver(name):
    """GDAL's wheels on PyPI lack ENVI, HFA and AAIGrid."""
    if not gdal.GetDriverByName(name):
        pytest.skip(f"this GDAL lacks the driver {name}")


def write(
    path,
    values,
    pixel=40,
    transform=None,
    epsg=32633,
    nodata=None,
    names=(),
    codes=(),
    options=(),
    edit=None,
):
    bands = values.reshape(-1, *values.shape[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype.type)
    options = list(options) or ["PHOTOMETRIC=MINISBLACK"] * (edit is None)
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), *bands.shape[:0:-1], len(bands), kind, options
    )
    if pixel:
        dataset.SetGeoTransform(transform or (WEST, pixel, 0, NORTH, 0, -pixel))
    if epsg:
        reference = osr.SpatialReference()
        reference.ImportFromEPSG(epsg)
        dataset.SetProjection(reference.ExportToWkt())
    for index in range(len(bands)):
        band = dataset.GetRasterBand(index + 1)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        if names:
            band.SetDescription(names[index])
        if codes:
            band.SetMetadataItem("CLASS_CODE", str(codes[index]))
    if edit:
        edit(dataset)
    for index, layer in enumerate(bands):
        dataset.GetRasterBand(index + 1).WriteArray(layer.copy())
    return str(path)


def read(path):
    return gdal.Open(str(path)).ReadAsArray()


def band_names(path):
    dataset = gdal.Open(str(path))
    return [dataset.GetRasterBand(n + 1).GetDescription() for n in range(dataset.RasterCount)]


def read_features(path):
    store = ogr.Open(str(path))
    return [(f.GetGeometryRef().Clone(), f.items()) for f in store.GetLayer(0)]


def read_csv(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def block_counts(labels, zoom, class_count, first=0):
    """Subpixels per class and pixel, counted the slow way."""
    blocks = labels.reshape(len(labels) // zoom, zoom, -1, zoom)
    return np.array([(blocks == first + label).sum(axis=(1, 3)) for label in range(class_count)])


def mixed_pcc(labels, truth, fractions):
    zoom = len(truth) // fractions.shape[1]
    return 100 * (labels == truth)[enlarge(is_mixed(fractions), zoom)].mean()


def noisy(fractions, sigma, seed=0):
    values = np.maximum(
        fractions + np.random.default_rng(seed).normal(0, sigma, fractions.shape), 0
    )
    return (values / values.sum(axis=0)).astype(np.float32)


def random_fractions(seed, class_count, height=3, width=4):
    """Fractions with absent classes and pure pixels, that are no multiple of anything."""
    rng = np.random.default_rng(seed)
    values = rng.random((class_count, height, width)) * (
        rng.random((class_count, height, width)) < 0.7
    )
    values[0] += values.sum(axis=0) == 0
    return (values / values.sum(axis=0)).astype(np.float32)


def by_the_paper(fractions, zoom, within_class):
    """Bicubic soft values, normalised as in the allocation paper."""
    soft = filter_tile(bicubic(zoom), Tile.whole(fractions, 2)).clip(0).astype(float)
    if within_class:
        sums = soft.reshape(len(soft), -1, zoom, fractions.shape[2], zoom).sum(axis=(2, 4))
        soft /= enlarge(sums, zoom) + 1e-30
    return soft / soft.sum(axis=0)

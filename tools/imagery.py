"""Generated images and training points, for the demo, the tests and the speed benchmark."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr
from scipy import ndimage

Array = np.ndarray


def image_of(fractions: Array, bands: int = 6, variation: float = 0.03, seed: int = 0) -> Array:
    """Reflectance: mixed spectra under uneven light, with patchy variation and sensor noise."""
    rng = np.random.default_rng(seed)
    spectra = rng.uniform(0.05, 0.5, (len(fractions), bands)).astype(np.float32)
    image = np.einsum("kij,kb->bij", fractions, spectra)

    def patches(scale: float) -> Array:
        field = ndimage.gaussian_filter(rng.standard_normal(image.shape[1:], np.float32), scale)
        return field / field.std()

    for band in image:
        band += variation * (patches(1.5) + 0.4 * rng.standard_normal(band.shape, np.float32))
    return image * np.exp(0.1 * patches(5))


def pure_pixels(fractions: Array, count: int = 50, seed: int = 0) -> list[tuple[int, int, int]]:
    """For each class, the label, row and column of up to `count` of its purest pixels."""
    rng, found = np.random.default_rng(seed), []
    for label, band in enumerate(fractions):
        purest = np.argsort(-(band + 0.01 * rng.random(band.shape)), axis=None)[:count]
        purest = purest[band.ravel()[purest] > 0]
        found += [
            (label, place // band.shape[1], place % band.shape[1]) for place in purest.tolist()
        ]
    return found


def write_points(
    path: Path, image: Path, pixels: Sequence[tuple[int, int, int]], classes: Sequence[object]
) -> Path:
    """GeoJSON with the field "class", in longitude and latitude if the image has a CRS."""
    dataset = gdal.Open(str(image))
    places = [
        gdal.ApplyGeoTransform(dataset.GetGeoTransform(), c + 0.5, r + 0.5) for _, r, c in pixels
    ]
    if dataset.GetSpatialRef():
        degrees = osr.SpatialReference()
        degrees.SetWellKnownGeogCS("CRS84")
        places = osr.CoordinateTransformation(dataset.GetSpatialRef(), degrees).TransformPoints(
            places
        )
    features = [
        {
            "type": "Feature",
            "properties": {"class": classes[label]},
            "geometry": {"type": "Point", "coordinates": list(place[:2])},
        }
        for (label, _, _), place in zip(pixels, places)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def scatter_patches(scene: Path, zoom: int) -> None:
    """Adds ponds and clearings, one to two pixels wide, to a synthetic scene's areas."""
    dataset = gdal.Open(str(scene), gdal.GA_Update)
    codes, rng = dataset.ReadAsArray(), np.random.default_rng(0)
    rows, cols = np.indices(codes.shape)
    other = np.where(codes <= 4, (codes + 1) % 4 + 1, codes)
    for row, col, size in rng.random((codes.size // (11 * zoom) ** 2, 3)) * (*codes.shape, 1):
        disc = np.hypot(rows - row, cols - col) < zoom * (0.6 + 0.4 * size)
        codes[disc] = other[disc]
    dataset.GetRasterBand(1).WriteArray(codes)


def write_example(fractions: Path, image: Path, points: Path, named: bool = False) -> None:
    """An image of these fractions, with training points in its top half."""
    source = gdal.Open(str(fractions))
    shares = source.ReadAsArray()
    values = image_of(shares)
    options = ["TILED=YES", "COMPRESS=DEFLATE"]
    target = gdal.GetDriverByName("GTiff").Create(
        str(image), source.RasterXSize, source.RasterYSize, len(values), gdal.GDT_Int16, options
    )
    target.SetGeoTransform(source.GetGeoTransform())
    target.SetProjection(source.GetProjection())
    target.WriteArray(np.rint(values * 10000).astype(np.int16))
    del target
    bands = [source.GetRasterBand(number + 1) for number in range(len(shares))]
    codes = [
        int(band.GetMetadataItem("CLASS_CODE") or number) for number, band in enumerate(bands, 1)
    ]
    classes = [band.GetDescription() for band in bands] if named else codes
    write_points(points, image, pure_pixels(shares[:, : shares.shape[1] // 2]), classes)


def label_sample(sample: Path, truth: Path) -> None:
    """Fill in the field "reference" from the true map."""
    dataset, store = gdal.Open(str(truth)), ogr.Open(str(sample), 1)
    codes, inverse = dataset.ReadAsArray(), gdal.InvGeoTransform(dataset.GetGeoTransform())
    layer, nodata = store.GetLayer(0), dataset.GetRasterBand(1).GetNoDataValue()
    layer.StartTransaction()
    for feature in list(layer):
        col, row = gdal.ApplyGeoTransform(inverse, *feature.GetGeometryRef().GetPoint_2D())
        if (code := codes[int(row), int(col)]) != nodata:
            feature["reference"] = str(int(code))
            layer.SetFeature(feature)
    layer.CommitTransaction()


WATER_BANDS = "blue", "green", "red", "nir", "swir1", "swir2"
CLEAR_WATER = 0.05, 0.05, 0.03, 0.015, 0.008, 0.006
_GRASS = 0.03, 0.06, 0.04, 0.35, 0.16, 0.07
_SOIL = 0.1, 0.14, 0.18, 0.26, 0.33, 0.28
_SUPERSAMPLING = 8


def sensed(is_water: Callable[[Array, Array], Array], side: int, blur: float = 0.4) -> Array:
    """Each pixel's share of water, as a sensor sees it. `is_water` takes rows and columns."""
    rows, cols = (np.indices((side * _SUPERSAMPLING,) * 2) + 0.5) / _SUPERSAMPLING
    fine = ndimage.gaussian_filter(is_water(rows, cols).astype(np.float32), blur * _SUPERSAMPLING)
    return fine.reshape(side, _SUPERSAMPLING, side, -1).mean(axis=(1, 3))


def lake_cover(radius: float, blur: float = 0.4, seed: int = 0, side: int = 0) -> Array:
    side = side or int(2 * radius) + 30
    row, col = side / 2 + np.random.default_rng(seed).random(2)
    return sensed(lambda rows, cols: np.hypot(rows - row, cols - col) < radius, side, blur)


def water_image(cover: Array, seed: int = 0, water: Sequence[float] = CLEAR_WATER) -> Array:
    """Reflectance of this cover of water, in a patchwork of grass and soil."""
    rng = np.random.default_rng(seed)
    field = ndimage.gaussian_filter(rng.standard_normal(cover.shape, np.float32), 3)
    grassy = (0.5 + 0.25 * field / field.std()).clip(0, 1)
    wet, grass, soil = np.array([water, _GRASS, _SOIL], np.float32)[:, :, None, None]
    land = (grassy * grass + (1 - grassy) * soil) * rng.lognormal(0, 0.04, cover.shape)
    noise = 0.003 * rng.standard_normal(land.shape, np.float32)
    return (cover * wet + (1 - cover) * land + noise).astype(np.float32)


def write_water_image(path: Path, cover: Array, seed: int = 0) -> Path:
    """With pixels of 30 m, named bands, and reflectance in ten-thousandths."""
    options = ["TILED=YES", "COMPRESS=DEFLATE"]
    size = *cover.shape[::-1], len(WATER_BANDS)
    target = gdal.GetDriverByName("GTiff").Create(str(path), *size, gdal.GDT_Int16, options)
    target.SetGeoTransform((500000, 30, 0, 4000000, 0, -30))
    target.SetProjection("EPSG:32633")
    target.WriteArray(np.rint(water_image(cover, seed) * 10000).astype(np.int16))
    for number, name in enumerate(WATER_BANDS, 1):
        target.GetRasterBand(number).SetDescription(name)
    return path

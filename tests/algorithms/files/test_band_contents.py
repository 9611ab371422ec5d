"""A class map or cover: one answer, for every algorithm."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingContext, QgsProcessingException
from scipy import ndimage

from subpixel_mapping.core.prepare.codes_or_cover import Holds, codes_or_cover
from support import read, read_features, write
from toolbox import refused, warnings_of
from tools.headless import Log, run, start


def field(seed, sigma, side=60):
    values = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(side, side)), sigma)
    return values / values.std()


def patches_of(codes):
    return np.array(codes)[np.argmax([field(seed, 3) for seed in range(len(codes))], axis=0)]


def closed_forest(seed):
    """Mostly from 70 to 85, with a few clearings and lakes."""
    cover = np.rint(78 + 3 * field(seed, 0.8, 25))
    cover[3, 4:7], cover[20, 20] = (12, 31, 55), 200
    return cover


COVER = {
    "peaking at 99": np.rint(70 * field(0, 4)).clip(0, 99),
    "closed forest": closed_forest(0),
    "closed forest, resampled": closed_forest(1).repeat(4, axis=0).repeat(4, axis=1),
    "quarters": 25 * (field(0, 3, 120) > 0).reshape(60, 2, 60, 2).sum(axis=(1, 3)),
    "quarters of 255": np.rint(63.75 * (field(0, 3, 120) > 0).reshape(60, 2, 60, 2).sum((1, 3))),
}
MAPS = {
    "tens and 111": patches_of([0, 20, 30, 40, 50, 60, 70, 80, 90, 100, 111, 116, 126, 200]),
    "from 1 to 44": patches_of(range(1, 45)),
    "groups": patches_of([11, 21, 22, 23, 24, 41, 42, 43, 81, 82]),
    "speckle": np.random.default_rng(0).integers(1, 13, (60, 60)),
}


@pytest.mark.parametrize("name", COVER)
def test_cover_is_mapped_and_traced_as_one_class(here, name):
    path = write("band.tif", COVER[name].astype(np.uint8))
    run("hardclassify", INPUT=path, OUTPUT="out.tif")
    assert set(np.unique(read("out.tif"))) <= {1, 2, 255}
    run("boundaries", INPUT=path, GEOMETRY=1, OUTPUT="out.gpkg")
    assert {values["code"] for _, values in read_features("out.gpkg")} <= {1, 2}


@pytest.mark.parametrize("name", MAPS)
def test_a_map_is_traced_by_its_codes_and_refused_as_fractions(here, name):
    path = write("band.tif", MAPS[name].astype(np.uint8))
    refused("looks like a class map", "hardclassify", INPUT=path, OUTPUT="out.tif")
    run("boundaries", INPUT=path, SMOOTHING=0, OUTPUT="out.gpkg")
    assert {values["code"] for _, values in read_features("out.gpkg")} == set(MAPS[name].flat)


def test_a_mask_serves_as_either(here):
    path = write("band.tif", patches_of([0, 1]).astype(np.uint8))
    run("hardclassify", INPUT=path, OUTPUT="out.tif")
    run("boundaries", INPUT=path, OUTPUT="out.gpkg")
    assert {values["code"] for _, values in read_features("out.gpkg")} == {0, 1}


def test_cover_given_as_a_map_gets_a_warning(here):
    path = write("band.tif", closed_forest(0).astype(np.uint8))
    assert "looks like percent cover" in warnings_of("degrade", INPUT=path, OUTPUT="out.tif")


def crops(values, side):
    rng = np.random.default_rng(0)
    corners = rng.integers(0, np.subtract(values.shape, side), (30, 2))
    return [values[row : row + side, col : col + side] for row, col in corners]


def test_no_crop_of_a_real_map_is_cover(data):
    for path in data.glob("maps/*/*_30m.tif"):
        for crop in crops(read(path).astype(float), 30):
            assert codes_or_cover([crop], False) is not Holds.COVER, path.name


def test_crops_of_a_real_forest_s_greenness_are_cover(data):
    percent = np.rint(read(data / "series" / "slovenia_ndvi.tif")[0] / 100)
    assert {codes_or_cover([crop], False) for crop in crops(percent, 15)} == {Holds.COVER}


@pytest.mark.parametrize("key", ["map", "mapimage", "degrade"])
def test_an_hdf_container_lists_its_rasters(here, key):
    driver = gdal.GetDriverByName("netCDF")
    if not gdal.GetDriverByName("HDF5") or not driver:
        pytest.skip("this GDAL has no HDF5")
    driver.CreateCopy(
        "two.nc", gdal.Open(write("two.tif", field(0, 1)[None].repeat(2, 0))), 0, ["FORMAT=NC4"]
    )
    (here / "two.nc").rename("two.h5")
    refused("subdatasets.*Band1.*Band2", key, INPUT="two.h5", OUTPUT="out.tif")
    algorithm = start()[0].algorithm(key).create()
    with pytest.raises(QgsProcessingException, match=r"subdatasets.*Band1.*Band2"):
        algorithm.run(
            {"INPUT": "two.h5", "OUTPUT": "out.tif"}, QgsProcessingContext(), Log(), {}, False
        )

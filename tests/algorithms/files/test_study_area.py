"""A run on a study area is that part of the whole run."""

import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr

from subpixel_mapping.rasters.reader import Raster
from support import NORTH, WEST, read, read_csv, write
from toolbox import mapped, refused
from tools.headless import run

EXTENT = f"{WEST + 410},{WEST + 1200},{NORTH - 1000},{NORTH - 200} [EPSG:32633]"
"""Rows 5 to 25 and columns 10 to 30; the west edge lies inside a pixel."""
CROP = np.s_[..., 20:100, 40:120]


def triangle(*corners):
    """GeoJSON in longitude and latitude, from metres east and south of the grid's origin."""
    utm, degrees = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(32633)
    degrees.SetWellKnownGeogCS("CRS84")
    change = osr.CoordinateTransformation(utm, degrees)
    ring = [change.TransformPoint(WEST + x, NORTH - y)[:2] for x, y in (*corners, corners[0])]
    Path("mask.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return "mask.geojson"


@pytest.mark.parametrize(
    "key", ["map", "sharpennick", "pixelswap", "mrf", "spms", "hardclassify", "sharpenlearned"]
)
def test_an_extent_is_a_crop_of_the_whole_run(scene, key):
    whole = mapped("fractions.tif", key)
    assert (mapped("fractions.tif", key, EXTENT=EXTENT) == whole[CROP]).all()
    assert gdal.Open("out.tif").GetGeoTransform() == (WEST + 400, 10, 0, NORTH - 200, 0, -10)


def test_every_algorithm_that_maps_or_unmixes_has_one(provider):
    found = {a.name() for a in provider.algorithms() if a.parameterDefinition("MASK")}
    groups = ("sharpen", "allocate", "rearrange", "patterns")
    wanted = {a.name() for a in provider.algorithms() if a.groupId() in groups} - {"patterns"}
    wanted |= {"map", "mapimage", "hardclassify", "unmix", "estimatefractions", "importproduct"}
    wanted |= {"mapwater", "mapseries", "suggestpoints"}
    assert found == wanted


def test_across_tiles_only_what_is_needed_is_read(here, fractions, monkeypatch):
    large = write("large.tif", np.tile(fractions, (1, 30, 24)), options=["TILED=YES"])
    extent = f"{WEST + 40 * 240},{WEST + 40 * 280},{NORTH - 40 * 270},{NORTH - 40 * 250}"
    whole = mapped(large, METHOD="Bicubic", ZOOM=2)
    windows, original = [], Raster.read
    monkeypatch.setattr(Raster, "read", lambda raster, w: windows.append(w) or original(raster, w))
    part = mapped(large, METHOD="Bicubic", ZOOM=2, EXTENT=extent)
    assert (part == whole[500:540, 480:560]).all()
    assert sum(window.height * window.width for window in windows) < 0.3 * 1200**2


def test_a_mask_in_another_crs_with_every_output(scene, truth):
    mask = triangle((402, 202), (1198, 202), (402, 998))
    rows, cols = np.indices((80, 80))
    inside = rows + cols <= 78
    earlier = write("earlier.tif", np.roll(truth, 40, axis=1)[:, :200] + 1, pixel=10)
    outputs = {"CONFIDENCE": "sure.tif", "CHANGE": "change.tif", "CHANGE_TABLE": "change.csv"}
    whole = mapped("fractions.tif", EARLIER=earlier)[CROP]
    part = mapped("fractions.tif", EARLIER=earlier, MASK=mask, **outputs)
    certain = rows + cols != 79
    assert (part == np.where(inside, whole, 255))[certain].all()
    assert (np.isnan(read("sure.tif")) == (part == 255)).all()
    assert ((read("change.tif") == 65535) == (part == 255)).all()
    assert sum(int(row["subpixels"]) for row in read_csv("change.csv")) == (part != 255).sum()


@pytest.mark.parametrize("key", ["allocatelot", "allocatemax"])
def test_a_chain_on_one_extent(scene, key):
    run("sharpenbicubic", INPUT="fractions.tif", OUTPUT="soft.tif")
    run("sharpenbicubic", INPUT="fractions.tif", EXTENT=EXTENT, OUTPUT="part.tif")
    whole = mapped("soft.tif", key, FRACTIONS="fractions.tif")
    for soft in ("soft.tif", "part.tif"):
        part = mapped(soft, key, FRACTIONS="fractions.tif", EXTENT=EXTENT.replace("410", "400"))
        assert (part == whole[CROP]).all()


@pytest.mark.parametrize("key", ["unmix", "estimatefractions", "mapimage"])
def test_training_outside_still_counts(imaged, quick_training, key):
    run(key, **imaged, OUTPUT="whole.tif")
    run(key, **imaged, EXTENT=EXTENT, OUTPUT="part.tif")
    crop = CROP if key == "mapimage" else np.s_[:, 5:25, 10:30]
    np.testing.assert_allclose(read("part.tif"), read("whole.tif")[crop], atol=1e-6)


def test_an_area_that_misses_the_input(imaged):
    given = {"INPUT": "fractions.tif", "OUTPUT": "out.tif"}
    refused("holds no pixel", "map", **given, EXTENT="0,10,0,10 [EPSG:32633]")
    refused("holds no pixel", "map", **given, MASK=triangle((1, 1), (2, 1), (1, 2)))
    refused("needs polygons|Incorrect parameter", "map", **given, MASK="points.geojson")

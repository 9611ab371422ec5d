"""A model is saved by one run and applied by another."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from subpixel_mapping.core import ImageModel
from support import read, write
from toolbox import mapped, refused, warnings_of
from tools.headless import run

pytestmark = pytest.mark.usefixtures("quick_training")
NAMES = ["B2", "B3", "B4", "B8", "B11", "B12"]
FROM_MAP = {"TRAINING": None, "TRAINING_MAP": "half.tif"}


def tagged(path, values, tags=(), **metadata):
    def edit(dataset):
        dataset.SetMetadata(metadata)
        for number, wavelength in enumerate(tags, 1):
            dataset.GetRasterBand(number).SetMetadataItem("wavelength", str(wavelength))

    return write(path, values, edit=edit)


def saved(given, key="mapimage"):
    return mapped(given["INPUT"], key, **given, OUTPUT_MODEL="model.spm")


def applied(source, key="mapimage", **given):
    return mapped(source, key, MODEL="model.spm", **given)


@pytest.mark.parametrize("training", [{}, FROM_MAP], ids=["points", "map"])
def test_it_gives_its_own_runs_map_in_any_band_order_and_tile(imaged, training):
    image = np.pad(read("image.tif"), ((0, 0), (0, 0), (0, 70)), "symmetric")
    write("image.tif", image, names=NAMES)
    labels = saved(imaged | training)
    assert not warnings_of("mapimage", INPUT="image.tif", MODEL="model.spm", OUTPUT="same.tif")
    assert (read("same.tif") == labels).all()
    assert (ImageModel.load("model.spm").predict(image) == labels).all()
    assert (applied(write("reversed.tif", image[::-1], names=NAMES[::-1])) == labels).all()
    files = [write(f"T33_2021_{name}.tif", band) for name, band in zip(NAMES, image)]
    assert (applied(files[3], MORE_BANDS=files[::-1]) == labels).all()
    gdal.Translate("west.tif", "image.tif", srcWin=[0, 0, 90, 40])
    gdal.Translate("east.tif", "image.tif", srcWin=[31, 0, 89, 40])
    assert (applied("west.tif")[:, : 4 * 63] == labels[:, : 4 * 63]).all()
    assert (applied("east.tif")[:, 4 * 27 :] == labels[:, 4 * 58 :]).all()


def test_arrays_and_both_algorithms_make_one_model(imaged):
    labels = saved(imaged | FROM_MAP)
    fractions = applied("image.tif", "estimatefractions")
    shutil.copy("model.spm", "first.spm")
    assert (saved(imaged | FROM_MAP, "estimatefractions") == fractions).all()
    assert Path("model.spm").read_bytes() == Path("first.spm").read_bytes()
    half = np.pad(read("half.tif"), ((0, 80), (0, 0)), constant_values=255)
    assert (ImageModel().fit(read("image.tif"), half).predict(read("image.tif")) == labels).all()


def test_wavelengths_match_in_any_unit(imaged):
    image, centres = read("image.tif"), np.array([490, 560, 665, 842, 1610, 2190])
    labels = saved(imaged | {"INPUT": tagged("nm.tif", image, centres)})
    assert (applied(tagged("um.tif", image[::-1], centres[::-1] / 1000)) == labels).all()


def test_its_zoom_holds_unless_another_is_given(imaged, truth):
    saved(imaged | FROM_MAP | {"ZOOM": 2})
    run("mapimage", INPUT="image.tif", MODEL="model.spm", OUTPUT="own.tif", REPORT="r.html")
    assert read("own.tif").shape == (80, 100)
    assert json.loads(gdal.Open("own.tif").GetMetadataItem("SPM_PARAMETERS"))["ZOOM"] == 2
    assert (applied("image.tif", ZOOM=4) == truth + 1)[:80].mean() > 0.85
    assert "model.spm" in Path("r.html").read_text(encoding="utf-8")


def test_following_the_warning_about_units_gives_the_right_map(imaged):
    image = read("image.tif")
    labels = saved(imaged | {"INPUT": tagged("june.tif", image, DATE_ACQUIRED="2020-06-10")})
    given = {"MODEL": "model.spm", "OUTPUT": "out.tif"}
    stored = write("stored.tif", image * 10000 + 1000)
    for stated in ({}, {"SCALE": 10000}, {"SCALE": 100, "OFFSET": -1000}):
        said = warnings_of("mapimage", INPUT=stored, **given, **stated)
        assert "(SCALE) to 10000 and “Offset” (OFFSET) to -1000." in said
    assert (applied(stored, SCALE=10000, OFFSET=-1000) == labels).mean() > 0.999
    assert "has 120 m" in warnings_of("mapimage", INPUT=write("c.tif", image, pixel=120), **given)
    for day, is_other in (("2023-07-02", False), ("2020-12-24T10:00:00Z", True)):
        later = tagged("later.tif", image, SENSING_TIME=day)
        assert ("another season" in warnings_of("mapimage", INPUT=later, **given)) == is_other


def test_what_cannot_be_applied_gets_its_remedy(imaged):
    image = read("image.tif")
    saved(imaged | {"INPUT": write("named.tif", image, names=NAMES)})
    given = {"INPUT": "named.tif", "MODEL": "model.spm", "OUTPUT": "x.tif"}
    fewer = write("fewer.tif", image[:4], names=NAMES[:4])
    refused(r"B11, B12\. .*MORE_BANDS", "mapimage", **given | {"INPUT": fewer})
    refused("both training data and a saved model", "mapimage", **imaged | given)
    refused("also an input", "mapimage", **given, OUTPUT_MODEL="model.spm")
    refused("is no model of this plugin", "estimatefractions", **given | {"MODEL": "image.tif"})

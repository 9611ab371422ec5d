"""Class maps as users bring them, and the legend's journey through every step."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsPalettedRasterRenderer, QgsRasterLayer, QgsRasterRange
from qgis.PyQt.QtGui import QColor

from subpixel_mapping.rasters import formats
from support import NORTH, WEST, band_names, block_counts, read, read_csv, require_driver, write
from toolbox import mapped, refused, warnings_of
from tools.headless import run

AWKWARD = ["<b>R&D</b>", '"quoted" it\'s', "=1+1", "森林", "forêt, dense", "{name}"]


def legend_of(path):
    layer = QgsRasterLayer(str(path))
    return [(entry.value, entry.label, entry.color.name()) for entry in layer.renderer().classes()]


@pytest.mark.parametrize(
    ("codes", "stored", "dtype", "nodata"),
    [
        ([0, 1, 2, 3, 4, 5], "u1", "u1", 255),
        ([11, 21, 41, 95, 254, 255], "f4", "u1", 0),
        ([0, 1, 2, 3, 4, 255], "i2", "u1", 254),
        ([0, 11, 95, 311, 312, 523], "i4", "u2", 65535),
        ([1, 2, 3, 4, 5, 20000001], "u4", "u4", 2**32 - 1),
    ],
)
def test_codes_survive(here, truth, fractions, codes, stored, dtype, nodata):
    run(
        "degrade",
        INPUT=write("map.tif", np.array(codes, stored)[truth], pixel=10),
        OUTPUT="fractions.tif",
    )
    assert (read("fractions.tif") == fractions).all()
    labels, result = mapped("fractions.tif"), gdal.Open("out.tif")
    assert (block_counts(np.searchsorted(codes, labels), 4, 6) == fractions * 16).all()
    assert (labels.dtype, result.GetRasterBand(1).GetNoDataValue()) == (dtype, nodata)
    assert [entry[0] for entry in legend_of("out.tif")] == codes


def test_a_legend_from_the_file_with_one_value_missing(here, truth):
    def add_legend(dataset):
        table = gdal.ColorTable()
        for code in range(5):
            table.SetColorEntry(code, (code, 16, 255))
        dataset.GetRasterBand(1).SetColorTable(table)
        dataset.GetRasterBand(1).SetCategoryNames(AWKWARD[:5])

    run("degrade", INPUT=write("map.tif", truth, edit=add_legend), OUTPUT="fractions.tif")
    run("sharpenbicubic", INPUT="fractions.tif", OUTPUT="soft.tif")
    run("allocatemax", INPUT="soft.tif", OUTPUT="out.tif")
    assert legend_of("out.tif")[:5] == [(code, AWKWARD[code], f"#0{code}10ff") for code in range(5)]
    assert legend_of("out.tif")[5][:2] == (5, "Class 5")


def test_a_legend_and_nodata_from_the_layer(here, truth):
    layer = QgsRasterLayer(write("map.tif", truth))
    classes = [
        QgsPalettedRasterRenderer.Class(code, QColor(code, 0, 0), f"land {code}")
        for code in range(6)
    ]
    layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    run("degrade", INPUT=layer, OUTPUT="fractions.tif")
    assert (np.isnan(read("fractions.tif")[0]) == (block_counts(truth, 4, 1)[0] > 8)).all()
    mapped("fractions.tif")
    assert legend_of("out.tif") == [(code, f"land {code}", f"#0{code}0000") for code in range(1, 6)]


def test_a_legend_from_the_style_beside_a_file(here, truth):
    layer = QgsRasterLayer(write("map.tif", truth))
    classes = [
        QgsPalettedRasterRenderer.Class(code, QColor("red"), name)
        for code, name in enumerate(AWKWARD)
    ]
    layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))
    layer.saveNamedStyle("map.qml")
    run("degrade", INPUT="map.tif", OUTPUT="fractions.tif")
    assert band_names("fractions.tif") == AWKWARD


def test_the_legend_survives_without_the_side_files(here, fractions):
    mapped(write("in.tif", fractions, names=AWKWARD))
    Path("out.tif").rename("alone.tif")
    run("degrade", INPUT="alone.tif", OUTPUT="again.tif")
    assert band_names("again.tif") == AWKWARD


def test_users_text_stays_text(here, fractions):
    folder = here / "données & 地图 <1>"
    folder.mkdir()
    source, result = write(folder / "=it's.tif", fractions, names=AWKWARD), folder / "carte é.tif"
    run("map", INPUT=source, OUTPUT=result)
    assert [
        entry.get("label")
        for entry in ElementTree.parse(result.with_suffix(".qml")).iter("paletteEntry")
    ] == AWKWARD
    for key, given in {
        "accuracy": {"INPUT": result, "REFERENCE": result},
        "landscape": {"INPUT": result},
        "moran": {"INPUT": source},
        "semivariogram": {"INPUT": source},
        "fractionaccuracy": {"INPUT": source, "REFERENCE": source},
        "compare": {"REFERENCE": result, "METHODS": ["Bilinear"]},
    }.items():
        run(key, OUTPUT=folder / "table.csv", REPORT=folder / "report.html", **given)
        page = (folder / "report.html").read_text(encoding="utf-8")
        assert "&lt;b&gt;R&amp;D&lt;/b&gt;" in page
        assert "<b>" not in page
        assert "http" not in page.split("base64")[0]
        if key != "compare":
            assert {row["class"] for row in read_csv(folder / "table.csv")} == {
                *AWKWARD,
                "'=1+1",
            } - {"=1+1"}


def test_a_size_that_is_no_multiple_and_a_shift(here, truth):
    path = write("map.tif", truth[:158, :199], pixel=10)
    run("degrade", INPUT=path, SHIFT_X=3, SHIFT_Y=1, OUTPUT="out.tif")
    assert (read("out.tif") * 16 == block_counts(truth[1:157, 3:199], 4, 6)).all()
    assert gdal.Open("out.tif").GetGeoTransform() == (WEST + 30, 40, 0, NORTH - 10, 0, -40)
    refused("too small", "degrade", INPUT=write("tiny.tif", truth[:3]), OUTPUT="x.tif")


def test_what_is_no_class_map(scene):
    rng = np.random.default_rng(0)
    refused(
        "looks continuous", "degrade", INPUT=write("a.tif", rng.random((50, 50))), OUTPUT="x.tif"
    )
    refused(
        "looks continuous",
        "degrade",
        INPUT=write("b.tif", rng.integers(3000, size=(50, 50), dtype="i2")),
        OUTPUT="x.tif",
    )
    refused(
        "set it as the layer's nodata",
        "degrade",
        INPUT=write("c.tif", np.full((8, 8), -9999, "i2")),
        OUTPUT="x.tif",
    )
    refused("has 6 bands", "degrade", INPUT="fractions.tif", OUTPUT="x.tif")
    run(
        "degrade",
        INPUT=write("many.tif", rng.integers(255, size=(90, 90), dtype="u1")),
        OUTPUT="x.tif",
    )
    assert len(read("x.tif")) == 255


def test_a_reference_of_larger_extent(scene, truth):
    part = write(
        "part.tif", truth[20:90, 30:130] + 1, transform=(WEST + 300, 10, 0, NORTH - 200, 0, -10)
    )
    for first, second in ((part, "truth.tif"), ("truth.tif", part)):
        result = run("accuracy", INPUT=first, REFERENCE=second)
        assert (result["PCC"], result["TOTAL"]) == (100, 7000)
    far = write("far.tif", truth + 1, transform=(0, 10, 0, 0, 0, -10))
    refused("nothing to compare", "accuracy", INPUT=part, REFERENCE=far, REPORT="x.html")


def test_a_reference_on_another_grid_or_crs_is_resampled_as_gdal_does(scene):
    for name, options in (("a.tif", {"xRes": 7, "yRes": 7}), ("b.tif", {"dstSRS": "EPSG:4326"})):
        gdal.Warp(name, "truth.tif", dstNodata=0, **options)
        bounds = (WEST, NORTH - 1600, WEST + 2000, NORTH)
        gdal.Warp(
            f"back {name}",
            name,
            dstSRS="EPSG:32633",
            outputBounds=bounds,
            xRes=10,
            yRes=10,
            errorThreshold=0,
        )
        assert "nearest neighbour" in warnings_of("accuracy", INPUT=f"back {name}", REFERENCE=name)
        assert run("accuracy", INPUT=f"back {name}", REFERENCE=name)["PCC"] > 99.95


def test_maps_without_a_common_code(scene, truth):
    other = write("other.tif", truth + 100, pixel=10)
    assert "no class code in common" in warnings_of("accuracy", INPUT="truth.tif", REFERENCE=other)


def test_the_metadata_records_what_made_a_map(scene):
    mapped("fractions.tif", METHOD="SPSAM", ALLOCATION="UOS", SEED=7)
    result = gdal.Open("out.tif")
    recorded = json.loads(result.GetMetadataItem("SPM_PARAMETERS"))
    assert (recorded["METHOD"][:5], recorded["SEED"], recorded["ZOOM"]) == ("SPSAM", 7, 4)
    assert {"SPM_ALGORITHM": "spm:map", "SPM_FORMAT": "1"}.items() <= result.GetMetadata().items()
    assert result.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "DEFLATE"


@pytest.mark.parametrize("extension", ["img", "dat", "nc", "gpkg", "png", "asc"])
def test_the_extension_picks_the_format(scene, extension):
    require_driver(formats.EXTENSIONS[extension])
    expected = mapped("fractions.tif", "hardclassify")
    run("hardclassify", INPUT="fractions.tif", OUTPUT=f"result.{extension}")
    assert gdal.Open(f"result.{extension}").GetDriver().ShortName != "GTiff"
    assert (read(f"result.{extension}") == expected).all()

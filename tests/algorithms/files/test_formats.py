"""Outputs are true in every format, and spare the user's other files."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from subpixel_mapping.core import InputError
from subpixel_mapping.rasters import formats, staging
from support import NORTH, WEST, random_fractions, read, require_driver, write
from toolbox import mapped, refused, warnings_of
from tools.headless import Log, run


@pytest.fixture(params=[False, True], ids=["quiet GDAL", "raising GDAL"])
def either_gdal(request):
    (gdal.UseExceptions if request.param else gdal.DontUseExceptions)()
    yield
    gdal.DontUseExceptions()


def files():
    return {p: p.read_bytes() for p in Path().rglob("*") if not p.name.startswith("in.tif")}


def fieldwork(path, driver="GPKG"):
    ogr.GetDriverByName(driver).CreateDataSource(path).CreateLayer("roads", geom_type=ogr.wkbPoint)


def random_place(rng):
    epsg, west, north, size = [
        (32633, WEST, NORTH, 30),
        (4326, 22.2, 53.8, 1 / 360),
        (2232, 3227872.07, 1736064.07, 13.124),
        (3035, 4321000, 3210000, 100),
        (8857, 1e6, 5e6, 1000),
        (2056, 2600000, 1200000, 25),
        (0, 100, 900, 2),
    ][rng.integers(7)]
    skew, down = [(0, -1), (0, -1), (0, -1), (0, -1.5), (0.3, -1), (0, 1)][rng.integers(6)]
    return {"epsg": epsg, "transform": (west, size, skew * size, north, skew * size, down * size)}


def sampled_on(path, other):
    """The values of `path` under the pixel centres of `other`, by plain GDAL."""
    source, target = gdal.Open(path), gdal.Open(other)
    rows, cols = np.indices((target.RasterYSize, target.RasterXSize)).reshape(2, -1) + 0.5
    places = [gdal.ApplyGeoTransform(target.GetGeoTransform(), c, r) for r, c in zip(rows, cols)]
    if target.GetSpatialRef():
        change = osr.CoordinateTransformation(target.GetSpatialRef(), source.GetSpatialRef())
        places = change.TransformPoints(places)
    inverse = gdal.InvGeoTransform(source.GetGeoTransform())
    found = np.array([gdal.ApplyGeoTransform(inverse, *place[:2]) for place in places])
    np.testing.assert_allclose(found % 1, 0.5, atol=0.02)
    bands = [source.GetRasterBand(number + 1) for number in range(source.RasterCount)]
    values = [np.where(b.GetMaskBand().ReadAsArray(), b.ReadAsArray(), np.nan) for b in bands]
    return np.array(values)[:, found[:, 1].astype(int), found[:, 0].astype(int)]


@pytest.mark.parametrize("extension", formats.extensions())
def test_any_output_reads_back_equal_or_is_refused(tmp_path, monkeypatch, either_gdal, extension):
    written, seeds = 0, (0, 6, 7, 8, 9) if gdal.GetUseExceptions() else (0, 1, 2, 3, 4, 5)
    for seed in seeds:
        rng = np.random.default_rng([seed, *extension.encode()])
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        values = random_fractions(seed, 3, *rng.integers(2, 7, 2))
        values[:, 0, 0] = np.nan
        largest = rng.choice([9, 255, 523, 20000001]) if seed else 9
        codes = [*rng.choice(9, 2, replace=False), largest]
        write(
            "in.tif",
            values,
            codes=codes,
            names=["forêt", "a, b", "水"],
            **random_place(rng) if seed else {},
        )
        key = "sharpenbilinear" if seed % 4 == 3 else "hardclassify"
        run(key, INPUT="in.tif", ZOOM=2, OUTPUT="plain.tif")
        fieldwork("work.gpkg")
        if seed % 3 == 2:
            fieldwork("out.shp", "ESRI Shapefile")
            if gdal.GetDriverByName("ENVI"):
                gdal.Translate("out.raw", "plain.tif", format="ENVI")
            Path("out.qml").write_text("the user's style")
            Path("out.prj").write_text("the user's CRS")
        before, log = files(), Log()
        try:
            run(key, log, INPUT="in.tif", ZOOM=2, OUTPUT=f"out.{extension}")
            refusal = ""
        except QgsProcessingException as error:
            refusal = str(error)
        assert before.items() <= files().items(), seed
        if refusal:
            assert "Use .tif" in refusal or "a name of its own" in refusal, (seed, refusal)
            assert files() == before
        else:
            written += 1
            expected = sampled_on("plain.tif", "plain.tif")
            np.testing.assert_array_equal(sampled_on(f"out.{extension}", "plain.tif"), expected)
    assert written == len(seeds) if extension.startswith("tif") else written > 0


def test_a_format_is_refused_before_the_work(here, fractions, either_gdal):
    require_driver("AAIGrid")
    log, progress = Log(), []
    log.progressChanged.connect(progress.append)
    path = write("in.tif", fractions, transform=(WEST, 40, 9, NORTH, 9, -40))
    with pytest.raises(QgsProcessingException, match="rotated grid"):
        run("map", log, INPUT=path, OUTPUT="out.asc")
    assert not any(progress)
    refused("cannot hold this output's bands", "sharpenbicubic", INPUT=path, OUTPUT="x.nc")


def test_a_locked_or_broken_geopackage_is_spared(scene, either_gdal):
    fieldwork("work.gpkg")
    Path("broken.gpkg").write_bytes(Path("work.gpkg").read_bytes()[:3000])
    before = Path("work.gpkg").read_bytes()
    refused("cannot be checked", "hardclassify", INPUT="fractions.tif", OUTPUT="broken.gpkg")
    with closing(sqlite3.connect("work.gpkg")) as database:
        database.execute("begin exclusive")
        refused("cannot be checked", "hardclassify", INPUT="fractions.tif", OUTPUT="work.gpkg")
    assert Path("work.gpkg").read_bytes() == before


@pytest.mark.parametrize("selected", [False, True])
def test_an_input_is_spared_however_it_is_opened(scene, here, selected):
    text = f"x,y,truth\n{WEST + 55},{NORTH - 55},1\n{WEST + 95},{NORTH - 55},2\n"
    (here / "my points.csv").write_text(text)
    source = f"{(here / 'my points.csv').as_uri()}?xField=x&yField=y&crs=EPSG:32633"
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(source, "points", "delimitedtext"))
    layer.selectAll()
    points = QgsProcessingFeatureSourceDefinition(layer.id(), True) if selected else layer
    given = {"INPUT": "truth.tif", "POINTS": points, "CLASS_FIELD": "truth"}
    refused("also an input", "accuracy", **given, OUTPUT="my points.csv")
    QgsProject.instance().clear()
    assert (here / "my points.csv").read_text() == text


def test_another_data_sets_style_and_header_are_spared(scene):
    require_driver("ENVI")
    gdal.Translate("land.bip", "truth.tif", format="ENVI")
    Path("land.qml").write_text("the user's style")
    refused("land.hdr” may belong", "hardclassify", INPUT="fractions.tif", OUTPUT="land.dat")
    assert "land.qml" in warnings_of("hardclassify", INPUT="fractions.tif", OUTPUT="land.tif")
    assert Path("land.qml").read_text() == "the user's style"


def test_erdas_pyramids_go(scene):
    require_driver("HFA")
    mapped("fractions.tif", "hardclassify", ZOOM=2)
    gdal.SetConfigOption("USE_RRD", "YES")
    gdal.Open("out.tif").BuildOverviews("NEAREST", [2])
    gdal.SetConfigOption("USE_RRD", None)
    assert Path("out.aux").exists()
    mapped("fractions.tif", "hardclassify", ZOOM=2)
    assert not Path("out.aux").exists()


def test_a_loaded_layer_shows_the_new_result(scene, here, fractions):
    mapped("fractions.tif", "hardclassify", ZOOM=2)
    layer = QgsProject.instance().addMapLayer(QgsRasterLayer(str(here / "out.tif"), "mine"))
    layer.dataProvider().block(1, layer.extent(), 100, 80)
    mapped(write("other.tif", fractions, codes=range(11, 17)), "hardclassify")
    shown = layer.dataProvider().block(1, layer.extent(), layer.width(), layer.height())
    values, legend = bytes(shown.data()), [entry.value for entry in layer.renderer().classes()]
    QgsProject.instance().clear()
    assert (values, legend) == (read("out.tif").tobytes(), [*range(11, 17)])


def test_a_file_that_windows_holds_open_is_found_before_the_work(scene, monkeypatch):
    def held(source, target):
        raise PermissionError(13, "The process cannot access the file", str(target))

    mapped("fractions.tif", "hardclassify")
    log, progress = Log(), []
    log.progressChanged.connect(progress.append)
    monkeypatch.setattr(os, "replace", held)
    with pytest.raises(QgsProcessingException, match="remove its layer"):
        mapped("fractions.tif", log=log)
    assert not any(progress)


def test_sources_that_are_no_windows_paths(here, monkeypatch):
    def invalid(*_, **__):
        raise OSError(22, "The filename, directory name, or volume label syntax is incorrect")

    for name in ("resolve", "samefile"):
        monkeypatch.setattr(Path, name, invalid)
    outputs = staging.Staging()
    outputs.protect(["Point?crs=EPSG:4326", "in.tif"])
    outputs.refuse_input(Path("out.tif"))
    with pytest.raises(InputError, match="also an input"):
        outputs.refuse_input(here / "in.tif")


def test_a_geopackage_on_a_network_path_is_opened_by_its_path(here, monkeypatch):
    fieldwork("work.gpkg")
    share, connect = PureWindowsPath(r"\\server\gis\work.gpkg"), sqlite3.connect
    places = {str(share): "work.gpkg"}
    monkeypatch.setattr(
        sqlite3, "connect", lambda path, **more: connect(places.get(str(path), path), **more)
    )
    with pytest.raises(InputError, match="holds other layers"):
        formats._spare_other_layers(share)


def test_the_formats_that_qgis_4_asks_for(provider):
    pairs = provider.supportedOutputRasterLayerFormatAndExtensions()
    assert [extension for _, extension in pairs] == provider.supportedOutputRasterLayerExtensions()
    assert pairs[0] == ("GTiff", "tif")
    assert all(gdal.GetDriverByName(driver) for driver, _ in pairs)

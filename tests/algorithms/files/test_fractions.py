"""Fraction rasters as users bring them."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsRasterLayer, QgsRasterRange

from support import band_names, block_counts, read, require_driver, write
from toolbox import mapped, refused, warnings_of
from tools.headless import Log, run

OUT = {"OUTPUT": "out.tif"}


def each_band(action):
    return lambda dataset: [
        action(dataset.GetRasterBand(n + 1)) for n in range(dataset.RasterCount)
    ]


@pytest.fixture
def expected(scene):
    return mapped("fractions.tif")


@pytest.fixture
def hole(fractions):
    hole = np.zeros(fractions.shape[1:], bool)
    hole[8:14, 20:30] = hole[0, 0] = True
    return hole


@pytest.mark.parametrize(
    ("scale", "dtype"),
    [(100, "f4"), (100, "u1"), (255, "u1"), (1000, "i2"), (10000, "u2"), (1, "f8")],
)
def test_scales(expected, fractions, scale, dtype):
    values = fractions * scale if dtype[0] == "f" else np.rint(fractions * scale)
    assert (mapped(write("in.tif", values.astype(dtype))) == expected).all()


def test_band_scale_and_offset_apply_after_nodata(here, fractions, hole):
    edit = each_band(lambda band: (band.SetScale(1 / 16), band.SetOffset(-0.5)))
    path = write(
        "in.tif", np.where(hole, 200, fractions * 16 + 8).astype("u1"), nodata=200, edit=edit
    )
    assert (mapped(path) == mapped(write("plain.tif", np.where(hole, np.nan, fractions)))).all()


def test_the_scale_is_decided_once_for_the_raster(here):
    cover = np.ones((600, 600), np.float32)
    cover[::50, ::50], cover[1::50, ::50], cover[-1, -1] = 0, 0.5, 100
    run("preparefractions", LAYERS=[write("in.tif", cover)], **OUT)
    np.testing.assert_allclose(read("out.tif")[0], cover / 100, atol=1e-5)


@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize(
    ("nodata", "scale", "dtype"),
    [
        (-1, 1, "f4"),
        (-9999, 1, "f4"),
        (-3.4e38, 1, "f4"),
        (255, 16 * 6.25, "u1"),
        (255, 255, "u1"),
        (65535, 10000, "u2"),
    ],
)
def test_nodata_values(here, fractions, hole, nodata, scale, dtype, declared):
    values = np.where(hole, nodata, fractions * scale + 0.5 * (dtype != "f4")).astype(dtype)
    log = Log()
    labels = mapped(write("in.tif", values, nodata=nodata if declared else None), log=log)
    assert (f"as nodata in {hole.sum()} pixels" in " ".join(log.warnings)) != declared
    assert (labels == mapped(write("plain.tif", np.where(hole, np.nan, fractions)))).all()
    assert ((labels == 255) == hole.repeat(4, 0).repeat(4, 1)).all()


def test_masks_and_nodata_set_on_the_layer(here, fractions, hole):
    def add_mask(dataset):
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        dataset.GetRasterBand(1).GetMaskBand().WriteArray(~hole * np.uint8(255))

    def mark_alpha(dataset):
        dataset.GetRasterBand(7).SetColorInterpretation(gdal.GCI_AlphaBand)

    expected = mapped(write("plain.tif", np.where(hole, np.nan, fractions)))
    assert (mapped(write("mask.tif", fractions, edit=add_mask)) == expected).all()
    with_alpha = np.rint(np.concatenate([fractions, ~hole[None]]) * 255).astype("u1")
    assert (mapped(write("alpha.tif", with_alpha, edit=mark_alpha)) == expected).all()
    layer = QgsRasterLayer(write("layer.tif", np.where(hole, 7, fractions)))
    for band in range(1, 7):
        layer.dataProvider().setUserNoDataValue(band, [QgsRasterRange(7, 7)])
    assert (mapped(layer) == expected).all()


def test_a_fourth_byte_band_is_a_class_although_geotiff_calls_it_alpha(here, fractions):
    four = np.concatenate([fractions[:3], fractions[3:].sum(axis=0, keepdims=True)])
    path = write("in.tif", np.rint(four * 100).astype("u1"), options=["TILED=YES"])
    assert (block_counts(mapped(path), 4, 4, 1) == four * 16).all()


def test_zero_as_nodata_is_still_a_zero_fraction(here, fractions, hole):
    labels = mapped(write("in.tif", fractions * ~hole, nodata=0))
    assert (labels == mapped(write("plain.tif", np.where(hole, np.nan, fractions)))).all()


def test_repairs_are_made_and_counted_once(expected, fractions):
    values, pure = fractions.copy(), np.argwhere(fractions[0] == 1)
    for (row, col), vector in zip(
        pure, [(1.04, -0.04), (1, -0.01), (0.95, 0), (1, np.nan), (0, 0)]
    ):
        values[:2, row, col] = vector
    log = Log()
    labels = mapped(write("in.tif", values), log=log, METHOD="Bicubic", ALLOCATION="UOC")
    text = " ".join(log.warnings)
    assert all(
        part in text
        for part in (
            "clipped in 2 pixels",
            ": 1 pixels were renorm",
            "as 0 in 1 pixels",
            ": 1 pixels became nodata",
        )
    )
    assert (block_counts(labels, 4, 6, 1) != fractions * 16).sum() == 1


def test_many_noisy_classes_are_not_taken_for_an_image(here, fractions):
    values = np.pad(fractions, ((0, 30), (0, 0), (0, 0)))
    values = (values + np.random.default_rng(0).normal(0, 0.08, values.shape)).clip(0, 1)
    assert "renormalised" in warnings_of("hardclassify", INPUT=write("in.tif", values), **OUT)
    assert (read("out.tif")[::4, ::4] == values.argmax(axis=0) + 1).mean() > 0.999


def test_missing_classes_are_scaled_up_or_become_other(here):
    path = write(
        "in.tif", np.array([0.25, 0.125], np.float32)[:, None, None] * np.ones((3, 3), np.float32)
    )
    assert "REMAINDER" in warnings_of("map", INPUT=path, ZOOM=3, **OUT)
    assert block_counts(read("out.tif"), 3, 2, 1)[:, 0, 0].tolist() == [6, 3]
    run("preparefractions", LAYERS=[path], REMAINDER=True, **OUT)
    assert (band_names("out.tif")[2], read("out.tif")[:, 0, 0].tolist()) == (
        "Other",
        [0.25, 0.125, 0.625],
    )


@pytest.mark.parametrize("scale", [1, 100])
def test_one_band_is_a_class_and_its_complement(here, fractions, scale):
    cover = fractions[1] if scale == 1 else np.rint(fractions[1] * 100).astype("u1")
    assert (
        block_counts(mapped(write("in.tif", cover)), 4, 2, 1)
        == [fractions[1] * 16, 16 - fractions[1] * 16]
    ).all()


@pytest.mark.parametrize(("name", "size"), [("RMSE", 0.05), ("", 0.05), ("", 300), ("shade", 0.4)])
def test_a_band_that_is_no_class_is_found_or_deselected(expected, fractions, name, size):
    extra = np.random.default_rng(0).random((1, *fractions.shape[1:]), np.float32) * size
    path, log = write("in.tif", np.concatenate([fractions, extra]), names=[""] * 6 + [name]), Log()
    assert (mapped(path, log=log) == expected).all()
    assert "Band 7" in log.warnings[0]
    assert (mapped(path, BANDS=[1, 2, 3, 4, 5, 6]) == expected).all()


def test_one_file_for_each_class(expected, fractions):
    paths = [write(f"cover {k}.tif", band * 100, nodata=0) for k, band in enumerate(fractions)]
    run("preparefractions", LAYERS=paths, OUTPUT="stack.tif")
    assert band_names("stack.tif") == [f"cover {k}" for k in range(6)]
    assert (mapped("stack.tif") == expected).all()
    refused(
        "not on the grid",
        "preparefractions",
        LAYERS=[paths[0], write("other.tif", fractions[1], pixel=41)],
        OUTPUT="x.tif",
    )
    refused("LAYERS", "preparefractions", LAYERS=[paths[0], "absent.tif"], OUTPUT="x.tif")


def test_the_users_scale_offset_and_bands(here, fractions):
    path = write("in.tif", (fractions[::-1] * 160 + 100).astype("i2"))
    run("preparefractions", LAYERS=[path], SCALE=160, OFFSET=-100, BANDS="6,5,4,3,2,1", **OUT)
    assert (read("out.tif") == fractions).all()


def test_maps_and_images_are_refused_by_name(scene, truth):
    refused("spm:degrade", "map", INPUT="truth.tif", **OUT)
    rng = np.random.default_rng(0)
    image = rng.uniform(0.05, 0.25, (5, 1, 1)) * (1 + truth / 4) + rng.normal(
        0, 0.005, (5, *truth.shape)
    )
    for name, values in (("a.tif", image.astype("f4")), ("b.tif", (image * 1e4).astype("u2"))):
        refused("spm:unmix", "map", INPUT=write(name, values), **OUT)


def mappers(provider):
    keys = [
        a.name()
        for a in provider.algorithms()
        if a.groupId() in ("rearrange", "patterns") and a.name() != "patterns"
    ]
    methods = range(len(provider.algorithm("map").parameterDefinition("METHOD").options()))
    fused = [("map", {"METHOD": m, "ALLOCATION": m % 4, "TRAINING": "truth.tif"}) for m in methods]
    return fused + [(key, {}) for key in keys if key != "mrf"]


@pytest.mark.parametrize(
    "rows",
    [
        [[[0.25]], [[0.75]]],
        [[[0.25, 1, 0.5]], [[0.75, 0, 0.5]], [[0, 0, 0]]],
        [[[1], [0]], [[0], [1]]],
        [[[0.5, np.nan]], [[0.5, np.nan]]],
    ],
    ids=["1x1", "one row and an absent class", "all pure", "beside nodata"],
)
def test_every_method_takes_degenerate_rasters(scene, provider, barely_trained, rows):
    values = np.array(rows, np.float32)
    path = write("in.tif", values)
    for key, parameters in mappers(provider):
        assert (
            block_counts(mapped(path, key, **parameters), 4, len(values), 1)
            == np.nan_to_num(values) * 16
        ).all(), (key, parameters)


def test_nothing_to_map(here):
    refused("nodata everywhere", "map", INPUT=write("a.tif", np.full((2, 3, 3), np.nan)), **OUT)
    refused("above 0", "map", INPUT=write("b.tif", np.zeros((2, 3, 3))), **OUT)


@pytest.mark.parametrize(
    "place",
    [
        {"pixel": 0, "epsg": 0},
        {"epsg": 0},
        {"transform": (22.2, 1 / 360, 0, 53.8, 0, -1 / 360), "epsg": 4326},
        {"transform": (3227872.07, 13.124, 0, 1736064.07, 0, -13.124), "epsg": 2232},
        {"transform": (100, 30, 0, 900, 0, -50)},
        {"transform": (100, 30, 8, 900, 8, -30)},
        {"transform": (100, 30, 0, 900, 0, 30)},
    ],
    ids=["no geotransform", "no CRS", "degrees", "feet", "not square", "rotated", "south up"],
)
def test_the_output_overlays_the_input(here, fractions, place):
    path = write("in.tif", fractions, **place)
    mapped(path, ZOOM=3, METHOD="Bilinear")
    source, result = gdal.Open(path), gdal.Open("out.tif")
    assert result.GetProjection() == source.GetProjection()
    if place.get("pixel", 1):
        assert result.GetGeoTransform() == pytest.approx(
            np.divide(source.GetGeoTransform(), (1, 3, 3, 1, 3, 3)), rel=1e-14
        )
    else:
        assert QgsRasterLayer("out.tif").extent() == QgsRasterLayer(path).extent()
    assert run("accuracy", INPUT="out.tif", REFERENCE="out.tif", FRACTIONS=path)["PCC"] == 100


@pytest.mark.parametrize(
    ("driver", "name"),
    [("COG", "cog.tif"), ("VRT", "in.vrt"), ("ENVI", "in.dat"), ("HFA", "in.img")],
)
def test_formats(expected, driver, name):
    require_driver(driver)
    gdal.Translate(name, "fractions.tif", format=driver)
    assert (mapped(name) == expected).all()


def test_netcdf_and_geopackage(expected, fractions):
    gdal.Translate("in.nc", "fractions.tif", format="netCDF")
    run("preparefractions", LAYERS=["in.nc"], OUTPUT="stack.tif")
    assert (mapped("stack.tif") == expected).all()
    gdal.Translate("in.gpkg", "fractions.tif", format="GPKG", bandList=[2])
    assert (block_counts(mapped("in.gpkg"), 4, 1, 1) == fractions[1] * 16).all()


def test_a_layer_that_gdal_does_not_read(scene):
    source = "type=xyz&url=file:///nowhere/{z}/{x}/{y}.png"
    refused("Export it as a GeoTIFF", "map", INPUT=QgsRasterLayer(source, "tiles", "wms"), **OUT)


def test_a_file_that_is_cut_short(scene):
    Path("cut.tif").write_bytes(Path("fractions.tif").read_bytes()[:20000])
    refused("cannot be read as a raster", "map", INPUT="cut.tif", **OUT)


def test_limits(here):
    values = (
        np.random.default_rng(0).dirichlet(np.ones(256), (2, 2)).transpose(2, 0, 1).astype("f4")
    )
    refused("at most 255", "map", INPUT=write("a.tif", values), **OUT)
    shares = values[:255] / values[:255].sum(axis=0)
    labels = mapped(write("b.tif", shares), ZOOM=32, METHOD="Bicubic", ALLOCATION="UOC")
    assert np.abs(block_counts(labels, 32, 255, 1) - shares * 1024).max() < 1
    for zoom in (1, 33):
        refused(
            r"\(ZOOM\) must be a whole number from 2 to 32", "map", INPUT="b.tif", ZOOM=zoom, **OUT
        )

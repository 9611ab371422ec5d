"""What the stored values of public products mean: flags, offsets, areas and further bands."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsRasterLayer,
    QgsRasterRange,
)
from scipy import ndimage

from support import read, require_driver, write
from toolbox import mapped, refused, warnings_of
from tools.headless import Log, run

OUT = {"OUTPUT": "out.tif"}
HOLE = np.s_[..., 5:11, 20:30]


def prepared(source, log=None, **stated):
    run("preparefractions", log, LAYERS=[source], **stated, **OUT)
    return read("out.tif")


def holed(values, fill=np.nan):
    values = np.array(values, np.result_type(values, fill))
    values[HOLE] = fill
    return values


def smooth_cover(low, high, seed=0):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(40, 50)), 2)
    return np.rint(low + (high - low) * (field - field.min()) / np.ptp(field)).astype("u1")


@pytest.mark.parametrize("stated", [{}, {"SCALE": 100}])
@pytest.mark.parametrize("nodata", [None, 253])
@pytest.mark.parametrize(("flag", "lowest"), [(200, 0), (205, 3), (127, 0), (255, 0)])
def test_a_flag_in_percent_cover_is_nodata(here, flag, lowest, nodata, stated):
    cover, log = smooth_cover(lowest, 90), Log()
    found = prepared(write("in.tif", holed(cover, flag).astype("u1"), nodata=nodata), log, **stated)
    np.testing.assert_allclose(found[0], holed(cover / 100), atol=1e-5)
    assert any(f"value {flag} " in text and "60 pixels" in text for text in log.warnings)


def test_a_few_high_values_of_a_byte_scale_are_no_flags(here):
    cover = smooth_cover(0, 90)
    cover[0, :3] = 135, 140, 150
    np.testing.assert_allclose(prepared(write("in.tif", cover))[0], cover / 255, atol=1e-5)


def test_a_flag_with_a_palette(here):
    def paint(dataset):
        table = gdal.ColorTable()
        table.CreateColorRamp(0, (255, 255, 255), 100, (0, 90, 0))
        dataset.GetRasterBand(1).SetColorTable(table)

    cover = smooth_cover(0, 100)
    found = prepared(write("in.tif", holed(cover, 200).astype("u1"), edit=paint))
    np.testing.assert_allclose(found[0], holed(cover / 100), atol=1e-5)


@pytest.mark.parametrize("bands", [slice(0, 1), slice(2, 3), slice(None)])
def test_a_flag_in_one_band_or_in_all(here, fractions, bands):
    values = holed(np.rint(fractions * 100), 0)
    values[bands][HOLE] = 200
    found = prepared(write("in.tif", values.astype("u1")))
    np.testing.assert_allclose(found, holed(fractions), atol=0.015)


def test_stated_nodata_within_the_valid_range(here):
    cover = holed(smooth_cover(0, 90), 99).astype("u1")
    labels = mapped(write("in.tif", cover), NODATA="99, 98", METHOD="Bilinear")
    assert ((labels[::4, ::4] == 255) == (cover == 99)).all()
    refused("Give numbers", "map", INPUT="in.tif", NODATA="cloud", OUTPUT="x.tif")


@pytest.mark.parametrize(("low", "high"), [(78, 100), (85, 93), (0, 30)])
def test_a_crop_with_few_values_is_cover(here, low, high):
    cover = smooth_cover(low, high)
    np.testing.assert_allclose(prepared(write("in.tif", cover))[0], cover / 100, atol=1e-5)


def test_percent_plus_100(here, fractions):
    log, values = Log(), np.rint(fractions * 100 + 100).astype("u1")
    found = prepared(write("in.tif", holed(values, 0), nodata=0), log)
    np.testing.assert_allclose(found, holed(fractions), atol=0.015)
    assert "plus 100" in log.warnings[0]


def test_square_metres(here, fractions):
    np.testing.assert_allclose(prepared(write("all.tif", fractions * 1600)), fractions, atol=1e-5)
    built = smooth_cover(0, 12).astype("u2") * 49
    named = prepared(write("named.tif", built, pixel=70, names=["built_surface"]))
    np.testing.assert_allclose(named[0], built / 4900, atol=1e-5)
    built = (built + smooth_cover(0, 48, seed=1)) * (built > 99)
    advice = warnings_of("hardclassify", INPUT=write("plain.tif", built, pixel=70), **OUT)
    assert "square metres of cover, it is 4900" in advice
    np.testing.assert_allclose(prepared("plain.tif", SCALE=4900)[0], built / 4900, atol=1e-5)


def test_an_index_is_no_cover(here):
    index = (smooth_cover(0, 100) / 70 - 0.7).astype("f4")
    refused("NDWI", "map", INPUT=write("in.tif", index), **OUT)


@pytest.mark.parametrize("name", ["label", "QA", "data-density-indicator", "class", ""])
def test_a_further_band_that_is_mostly_zero(here, fractions, name):
    extra, log = np.zeros((1, 40, 50), "f4"), Log()
    extra[0, :8] = np.arange(50) % 5 + 1
    path = write("in.tif", np.vstack([fractions, extra]), names=[*"abcdef", name])
    assert (prepared(path, log) == fractions).all()
    assert "Band 7" in log.warnings[0]


def netcdf(values, **dimensions):
    store = gdal.GetDriverByName("netCDF").CreateMultiDimensional("in.nc")
    group, real = store.GetRootGroup(), gdal.ExtendedDataType.Create(gdal.GDT_Float64)
    dimensions |= {"lat": 50 - np.arange(40) / 100, "lon": 10 + np.arange(50) / 100}
    axes = [group.CreateDimension(name, None, None, len(at)) for name, at in dimensions.items()]
    for axis, (name, at) in zip(axes, dimensions.items()):
        coordinate = group.CreateMDArray(name, [axis], real)
        coordinate.WriteArray(np.array(at, float))
        if units := {"lat": "degrees_north", "lon": "degrees_east"}.get(name):
            text = gdal.ExtendedDataType.CreateString()
            coordinate.CreateAttribute("units", [], text).Write(units)
    group.CreateMDArray("cover", axes, real).WriteArray(np.array(values, float))
    ends = group.CreateDimension("ends", None, None, 2)
    group.CreateMDArray("lat_bnds", [axes[-2], ends], real).WriteArray(np.ones((40, 2)))
    del coordinate, axes, axis, ends, group, store
    return QgsRasterLayer(f'NETCDF:"{Path("in.nc").absolute()}":cover', "cover")


def test_netcdf_codes_come_from_the_class_coordinate(here, fractions):
    codes = [10, 20, 30, 50, 80, 90]
    assert np.unique(mapped(netcdf(fractions, kind=codes), "hardclassify")).tolist() == sorted(
        np.array(codes)[np.unique(fractions.argmax(axis=0))]
    )
    assert (prepared("in.nc") == fractions).all()
    refused("subdatasets: .*cover", "map", INPUT="in.nc", OUTPUT="x.tif")


def test_dates_are_never_classes(here, fractions):
    source = netcdf([fractions, fractions[::-1]], time=[0, 365], kind=range(1, 7))
    refused("dates are not classes.* 1,2,3,4,5,6", "map", INPUT=source, **OUT)
    assert (prepared(source, BANDS="1,2,3,4,5,6") == fractions).all()


def test_a_layers_nodata_is_meant_after_the_bands_scale(here, fractions):
    def scale(dataset):
        for number in range(1, 7):
            dataset.GetRasterBand(number).SetScale(1 / 16)

    layer = QgsRasterLayer(write("in.tif", holed(fractions * 16, 17).astype("u1"), edit=scale))
    for number in range(1, 7):
        layer.dataProvider().setUserNoDataValue(number, [QgsRasterRange(17 / 16, 17 / 16)])
    np.testing.assert_array_equal(prepared(layer), holed(fractions))


def test_gdals_nodata_values(here, fractions):
    def declare(dataset):
        dataset.SetMetadataItem("NODATA_VALUES", "7 7 7 7 7 7")

    path = write("in.tif", holed(np.rint(fractions * 100), 7).astype("u1"), edit=declare)
    np.testing.assert_allclose(prepared(path), holed(fractions), atol=0.015)


def test_open_options_apply(here, fractions):
    write("in.tif", fractions)
    Path("in.tfw").write_text("8\n0\n0\n-8\n4\n-4\n")
    mapped(QgsRasterLayer("in.tif|option:GEOREF_SOURCES=WORLDFILE"), "hardclassify")
    assert gdal.Open("out.tif").GetGeoTransform() == (0, 2, 0, 0, 0, -2)


@pytest.mark.parametrize("epsg", [25832, 8857], ids=["UTM", "Equal Earth, without WKT1"])
def test_a_crs_assigned_in_qgis(here, fractions, epsg):
    layer, wanted = QgsRasterLayer(write("in.tif", fractions)), osr.SpatialReference()
    layer.setCrs(QgsCoordinateReferenceSystem(f"EPSG:{epsg}"))
    wanted.ImportFromEPSG(epsg)
    mapped(layer, "hardclassify")
    assert gdal.Open("out.tif").GetSpatialRef().IsSame(wanted)


def encoded(fractions, rng):
    """A file in a random dress, what it shows, and what a user would state about it."""
    scale = int(rng.choice([1, 100, 255, 1000, 10000]))
    offset = int(rng.choice([0, 0, 0, 100, 1000])) * (scale > 1)
    kinds = (
        ["f4", "f8"] + ["i2", "u2", "i4"] * (scale > 1) + ["u1"] * 3 * (1 < scale + offset < 250)
    )
    dtype, declares_scale = np.dtype(rng.choice(kinds)), rng.random() < 0.3
    values = fractions * scale + offset
    values, shown = values if dtype.kind == "f" else np.rint(values), fractions.copy()
    fills = {"f": [np.nan, -9999, -1, -3e38], "i": [-9999, -1, 32767], "u": [65535]}[dtype.kind]
    fill, flag = 255 if dtype == "u1" else rng.choice(fills), None
    if rng.random() < 0.7:
        values[HOLE], shown[HOLE] = fill, np.nan
    if rng.random() < 0.5:
        flag = offset + int(scale * rng.choice([1.27, 2, 2.05])) + 100 * (scale == 1)
        flag = min(flag, 250) if dtype == "u1" else flag
        values[:, 30:34, :9], shown[:, 30:34, :9] = offset, np.nan
        values[rng.choice([slice(None), 0, 3]), 30:34, :9] = flag
    names = list("abcdef")
    if rng.random() < 0.4:
        names.append(str(rng.choice(["RMSE", "label", "quality", ""])))
        extra = rng.integers(1, 9, (1, 40, 50)) * (rng.random((40, 50)) < rng.choice([0.2, 1]))
        values = np.vstack([values, offset + extra * scale // 20 if scale > 1 else extra])

    def declare(dataset):
        for number in range(1, len(values) + 1) if declares_scale else ():
            dataset.GetRasterBand(number).SetScale(1 / scale)
            dataset.GetRasterBand(number).SetOffset(-offset / scale)

    nodata = float(fill) if rng.random() < 0.6 else None
    path = write("in.tif", values.astype(dtype), nodata=nodata, names=names, edit=declare,
                 options=["PHOTOMETRIC=MINISBLACK"])  # fmt: skip
    driver, name = rng.choice(
        [("COG", "c.tif"), ("VRT", "v.vrt"), ("ENVI", "e.dat"), ("HFA", "h.img")]
    )
    if rng.random() < 0.7:
        require_driver(str(driver))
        gdal.Translate(path := str(name), "in.tif", format=str(driver))
    stated = {} if declares_scale else {"SCALE": scale, "OFFSET": -offset}
    return path, shown, stated | {"BANDS": "1,2,3,4,5,6"}


@pytest.mark.parametrize("seed", range(150))
def test_any_encoding_gives_the_clean_fractions_or_advice_that_does(here, fractions, seed):
    path, shown, stated = encoded(fractions, np.random.default_rng(seed))
    try:
        found, message = prepared(path), ""
    except QgsProcessingException as error:
        found, message = prepared(path, **stated), str(error)
    assert not message or all(f"({name})" in message for name in ("SCALE", "OFFSET", "BANDS"))
    # Sixteenths stay apart after any of these roundings, so equal counts mean the same map.
    np.testing.assert_array_equal(np.rint(found * 16), shown * 16)

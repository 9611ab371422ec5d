"""Files that other tools wrote, and the figures of an independent implementation."""

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping.core import SoftThenHard, apply, degrade, uoc_by_moran
from subpixel_mapping.core.sharpen import rbf
from support import band_names, block_counts, mixed_pcc, read
from toolbox import mapped, refused, warnings_of
from tools.bench.cases import Case
from tools.bench.scenes import Scene
from tools.headless import run


@pytest.mark.parametrize(
    ("name", "zoom", "figures"),
    [
        ("Augusta", 4, (61.44, 65.45, 66.26, 66.39, 66.99)),
        ("Raleigh", 8, (72.69, 75.58, 76.56, 77.00, 77.41)),
    ],
)
def test_scores_match_an_independent_implementation(here, data, name, zoom, figures):
    case = Case(here, name, zoom)
    pairs = [("SPSAM", "UOC"), ("Bicubic", "UOC"), ("ICK", "UOC"), ("ICK", "LOT")]
    scores = [case.pcc(case.mapped("hardclassify"))]
    scores += [
        case.pcc(case.mapped("map", METHOD=m, ALLOCATION=a, TRAINING=case.reference))
        for m, a in pairs
    ]
    assert scores == pytest.approx(figures, abs=0.2)
    assert case.pcc(case.mapped("map")) > figures[-1] + 1.5


def test_keeping_fractions_can_lose_to_hard_classification(here, data):
    case = Case(here, "Augusta", 8)
    assert case.pcc(case.mapped("map", METHOD="Bicubic", ALLOCATION="UOC")) < case.pcc(
        case.mapped("hardclassify")
    )


def test_a_map_comes_back_with_its_codes_and_colours(here, data):
    case = Case(here, "Augusta", 4)
    source, result = (
        gdal.Open(str(case.reference)),
        gdal.Open(str(case.mapped("map", METHOD="Bicubic"))),
    )
    codes = np.unique(source.ReadAsArray()).tolist()
    assert np.unique(result.ReadAsArray()).tolist() == codes
    tables = [dataset.GetRasterBand(1).GetColorTable() for dataset in (source, result)]
    assert all(tables[0].GetColorEntry(code) == tables[1].GetColorEntry(code) for code in codes)


def assert_shares_match(labels, values):
    """`values` are plain fractions, NaN on nodata."""
    counts = block_counts(labels, 4, len(values), 1)
    valid = np.nansum(values, axis=0) > 0
    assert (counts.sum(axis=0) == 16 * valid).all()
    assert (
        np.abs(counts[:, valid] - 16 * values[:, valid] / values[:, valid].sum(axis=0)).max()
        < 1.001
    )


@pytest.mark.parametrize(
    ("pattern", "nodata", "scale"),
    [
        ("enmapbox/*map*.tif", -1, 1),
        ("enmapbox/*polygon*.tif", 255, 100),
        ("rsgislib/*.tif", None, 1),
        ("sits/*.tif", 65535, 1e4),
        ("corine_shares/*.tif", -9999, 1),
    ],
)
def test_fraction_files(here, data, pattern, nodata, scale):
    paths = sorted((data / "fractions").glob(pattern))
    assert paths
    for path in paths:
        stored = read(path)
        values = np.where(stored == nodata, np.nan, stored / scale).clip(0, 1)
        assert_shares_match(
            mapped(path, METHOD="Bicubic"),
            np.array([values, 1 - values]) if values.ndim == 2 else values,
        )


def test_one_file_for_each_of_a_few_classes(here, data):
    paths = sorted((data / "fractions" / "corine_shares").glob("*.tif"))
    assert "REMAINDER" in warnings_of("preparefractions", LAYERS=paths, OUTPUT="stack.tif")
    run("preparefractions", LAYERS=paths, REMAINDER=True, OUTPUT="stack.tif")
    values = np.array([np.where(read(path) == -9999, np.nan, read(path).clip(0)) for path in paths])
    assert_shares_match(mapped("stack.tif"), np.array([*values, (1 - values.sum(axis=0)).clip(0)]))


def test_netcdf_with_an_error_layer(here, data):
    path = data / "fractions" / "dea_fc" / "fc.nc"
    refused("preparefractions", "map", INPUT=path, OUTPUT="x.tif")
    assert "UE" in warnings_of("preparefractions", LAYERS=[path], OUTPUT="stack.tif")
    assert band_names("stack.tif") == ["PV", "NPV", "BS"]
    stored = np.array([read(f'NETCDF:"{path}":{name}') for name in band_names("stack.tif")])
    assert_shares_match(mapped("stack.tif"), np.where(stored < 0, np.nan, stored / 100).clip(0, 1))


def test_corine_with_half_its_pixels_nodata(here, data):
    case = Case(here, "CORINE", 4, data / "maps" / "corine2012_lausanne_100m.tif")
    result = case.mapped("map")
    assert ((read(result)[::4, ::4] == 255) == np.isnan(read(case.fractions)[0])).all()
    assert case.pcc(result) > case.pcc(case.mapped("hardclassify")) + 10


@pytest.mark.parametrize(
    "pattern", ["maps/*/*.tif", "spectral/jasper/*cube.tif", "spectral/sentinel*/*.tif"]
)
def test_maps_and_images_are_not_taken_for_fractions(here, data, pattern):
    for path in data.glob(pattern):
        refused(
            "spm:degrade" if "maps" in pattern else "spm:unmix", "map", INPUT=path, OUTPUT="x.tif"
        )


def test_a_landsat_band_is_not_taken_for_a_map(here, data):
    refused(
        "looks continuous",
        "degrade",
        INPUT=data / "spectral/nc_landsat7/lsat7_2000_40.tif",
        OUTPUT="x.tif",
    )


def test_rbf_reaches_its_authors_figure(data):
    codes = read(data / "maps/benchmark/nlcd2011_augusta_30m.tif")[:440, :672] // 10
    truth = np.array([0, 0, 1, 1, 2, 3, 3, 3, 3, 0], np.uint8)[codes]
    fractions = degrade(truth, 4)
    labels = apply(SoftThenHard(rbf(4, width=2.5), uoc_by_moran(fractions)), fractions)
    assert 75.37 - 0.2 < mixed_pcc(labels, truth, fractions) < 75.37 + 1


@pytest.mark.parametrize("name", ["raleigh", "spain", "berlin"])
def test_a_forests_votes_are_overruled_at_least_as_well_as_by_resampling(here, data, name):
    scene = Scene(here, name)
    ours = scene.score(scene.mapped("map", scene.forest, ALLOCATION="Automatic"))
    assert ours.pcc > scene.score(scene.cubic(scene.forest)).pcc - 0.5


def test_the_sentinel_2_subset_is_no_dither(here, data):
    def patches(labels):
        return sum(ndimage.label(labels == code)[1] for code in (1, 2, 3))

    fractions = next(data.glob("fractions/rsgislib/*FCLS.tif"))
    automatic = patches(mapped(fractions, ALLOCATION="Automatic"))
    assert automatic < 3 * patches(mapped(fractions, "hardclassify"))

"""Water from an image alone: generated scenes with a known answer, and real ones."""

import functools
import shutil

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

import stripes
from subpixel_mapping.algorithms import base
from support import UTM_SCALE, band_names, read, read_csv, read_features, write
from toolbox import refused
from tools.bench import water as bench
from tools.headless import Log, run
from tools.imagery import CLEAR_WATER, WATER_BANDS, lake_cover, sensed, water_image

pytestmark = pytest.mark.usefixtures("here")
SIDE = 64
LAKE = lake_cover(10, side=SIDE)
LAKE_HA = np.pi * 400**2 / 1e4
SUBPIXEL_HA = 0.01 / UTM_SCALE**2
CORNER = np.s_[:, 4:16, 4:16]
"""Well away from the lake."""
HAZE = np.array([0.065, 0.04, 0.022, 0.01, 0.002, 0.001], np.float32)[:, None, None]
SNOW = 0.8, 0.8, 0.78, 0.7, 0.08, 0.07


def column(spectrum):
    return np.array(spectrum, np.float32)[:, None, None]


def mapped(image, names=WATER_BANDS, path="image.tif", **more):
    """The map, the results and the warnings."""
    log = Log()
    source = write(path, image, names=names) if isinstance(image, np.ndarray) else image
    results = run("mapwater", log, INPUT=source, OUTPUT="out.tif", **more)
    return read("out.tif"), results, " ".join(log.warnings)


def hectares(image, **more):
    return mapped(image, **more)[1]["WATER_HA"]


@pytest.mark.parametrize(("radius", "blur"), [(5, 0.3), (5, 0.5), (12, 0.5), (40, 0.4)])
def test_a_lake_s_area(radius, blur):
    image = water_image(lake_cover(radius, blur, radius), radius)
    assert hectares(image) == pytest.approx(np.pi * (40 * radius) ** 2 / 1e4, rel=0.015)


def test_the_outputs_agree_with_each_other_and_with_the_lake():
    more = {"SHORELINE": "shore.gpkg", "FRACTIONS": "shares.tif", "CONFIDENCE": "sure.tif"}
    codes, results, said = mapped(water_image(LAKE), **more)
    assert not said
    assert set(np.unique(codes)) == {1, 2}
    assert results["WATER_HA"] == pytest.approx((codes == 2).sum() * SUBPIXEL_HA)
    ((line, values),) = read_features("shore.gpkg")
    assert line.Length() == pytest.approx(2 * np.pi * 400, rel=0.015)
    assert values["name"] == "Water"
    assert band_names("shares.tif") == ["Land", "Water"]
    assert np.abs(read("shares.tif")[1] - LAKE).max() < 0.2
    assert read("sure.tif")[ndimage.binary_erosion(codes == 2, iterations=8)].min() > 0.95
    assert read("sure.tif").min() < 0.55


@pytest.mark.parametrize(
    ("water", "veil"),
    [
        pytest.param((0.07, 0.12, 0.15, 0.1, 0.012, 0.008), 0, id="turbid"),
        pytest.param((0.004, 0.006, 0.004, 0.012, 0.008, 0.005), 0, id="black"),
        pytest.param((0.008, 0.012, 0.01, 0.03, 0.02, 0.012), 0, id="peaty"),
        pytest.param(np.add(CLEAR_WATER, 0.06), 0, id="glint"),
        pytest.param(CLEAR_WATER, HAZE, id="top of the atmosphere"),
    ],
)
def test_many_kinds_of_water_are_water(water, veil):
    assert hectares(water_image(LAKE, water=water) + veil) == pytest.approx(LAKE_HA, rel=0.03)


def coast():
    cover = sensed(lambda rows, cols: cols > 20.3, SIDE)
    return water_image(cover) + HAZE, 64 * 43.7 * 0.16


def test_a_veil_over_part_of_the_sea_makes_no_island():
    image, sea = coast()
    image[:, 20:44, 36:60] += column([0.05, 0.05, 0.06, 0.08, 0.1, 0.09])
    assert hectares(image) == pytest.approx(sea, rel=0.01)


def test_surf_is_water():
    image, sea = coast()
    image[:, :, 21:29] = column([0.42, 0.42, 0.4, 0.33, 0.08, 0.05])
    assert hectares(image) == pytest.approx(sea, rel=0.015)


def test_snow_around_a_lake_is_land():
    image = LAKE * column(CLEAR_WATER) + (1 - LAKE) * column(SNOW) + 0.01 * water_image(0 * LAKE)
    image[CORNER] = column([0.22, 0.17, 0.14, 0.11, 0.01, 0.01])
    codes, results, _ = mapped(image.astype(np.float32))
    assert (codes[:64, :64] == 1).all()
    assert results["WATER_HA"] == pytest.approx(LAKE_HA, rel=0.15)


def shaded(image, where):
    image[where] *= column([0.5, 0.4, 0.3, 0.25, 0.18, 0.15])


@pytest.mark.parametrize("has_lake", [False, True])
@pytest.mark.parametrize("veil", [0, HAZE], ids=["surface", "top"])
@pytest.mark.parametrize("kind", ["hill", "towers", "dunes", "snow", "cloud"])
def test_dry_land_stays_dry(kind, veil, has_lake):
    image = water_image(LAKE * has_lake)
    if kind == "hill":
        shaded(image, CORNER)
    elif kind == "towers":
        image[CORNER] = column([0.13, 0.14, 0.15, 0.19, 0.2, 0.18])
        shaded(image, np.s_[:, 5:15:4, 5:13])
    else:
        spectra = {"dunes": (0.2, 0.32, 0.45, 0.52, 0.62, 0.58), "snow": SNOW, "cloud": [0.55] * 6}
        image[CORNER] = column(spectra[kind])
    codes, results, _ = mapped(image + veil)
    assert (codes[:72, :72] == 2).sum() == 0
    assert results["WATER_HA"] == pytest.approx(LAKE_HA * has_lake, rel=0.03)


@pytest.mark.parametrize(("sea", "seed"), [(12, 0), (0, 0), (0, 1), (0, 2)])
def test_a_river_one_pixel_wide_is_connected(sea, seed):
    def is_water(rows, cols):
        half_width = np.hypot(1, 2 * np.cos(cols / 9)) / 2
        return (np.abs(rows - 40 - 18 * np.sin(cols / 9)) < half_width) | (cols < sea)

    cover = sensed(is_water, 80)
    codes, results, _ = mapped(water_image(cover, seed), SEED=seed)
    assert ndimage.label(codes == 2, np.ones((3, 3)))[1] == 1
    assert (codes == 2).any(axis=0).all()
    assert results["WATER_HA"] < 1.6 * 0.16 * cover.sum()


def test_all_water():
    codes, _, _ = mapped(water_image(np.ones_like(LAKE)), SHORELINE="shore.gpkg")
    assert (codes == 2).all()
    assert read_features("shore.gpkg") == []


@pytest.mark.parametrize("level", [6000, 8000])
def test_all_cloud_without_a_mask(level):
    cloud = level * np.random.default_rng(0).normal(1, 0.01, (6, 30, 30))
    _, results, said = mapped(cloud.astype(np.uint16))
    assert results["WATER_HA"] == 0
    assert "100% of “image” looks like cloud" in said


def test_all_cloud_with_a_mask():
    mask = write("SCL.tif", np.full(LAKE.shape, 9, np.uint8))
    more = {"QUALITY": mask, "SHORELINE": "shore.gpkg", "FRACTIONS": "shares.tif"}
    codes, results, said = mapped(water_image(LAKE), **more)
    assert (codes == 255).all()
    assert np.isnan(read("shares.tif")).all()
    assert results["WATER_HA"] == 0
    assert "no clear pixel" in said


def test_the_edge_of_a_cloud_is_no_shoreline():
    flags = np.where(np.indices(LAKE.shape)[1] < 32, 9, 4).astype(np.uint8)
    mapped(water_image(LAKE), QUALITY=write("SCL.tif", flags), SHORELINE="shore.gpkg")
    length = sum(line.Length() for line, _ in read_features("shore.gpkg"))
    assert length == pytest.approx(np.pi * 400, rel=0.08)


@pytest.mark.parametrize(
    ("gain", "bias", "warns"),
    [
        (1e4, 0, 0),
        (1e4, 1000, 1),
        (1, 0.1, 1),
        (1000, 0, 0),
        (1 / 2.75e-5, 0.2 / 2.75e-5, 0),
        (5e4, 5000, 0),
    ],
)
def test_the_units_are_found(gain, bias, warns):
    image = water_image(LAKE)
    expected = mapped(image)[0]
    codes, _, said = mapped(image * np.float32(gain) + np.float32(bias), path="other.tif")
    assert (codes != expected).sum() < 5
    assert ("offset of 1000" in said) == warns


def test_bytes_are_asked_about():
    path = write(
        "image.tif", (water_image(LAKE) * 400).clip(1, 255).astype(np.uint8), names=WATER_BANDS
    )
    refused("become reflectance.*SCALE", "mapwater", INPUT=path, OUTPUT="out.tif")
    assert hectares(path, SCALE=400) == pytest.approx(LAKE_HA, rel=0.02)


@pytest.mark.parametrize(
    ("path", "names"),
    [
        ("a.tif", "B02,B03,B04,B08,B11,B12"),
        ("a.tif", "SR_B2,SR_B3,SR_B4,SR_B5,SR_B6,SR_B7"),
        ("a.tif", "B1,B2,B3,B4,B5,B7"),
        ("a.tif", "Blue,Green (B3),Red,Near Infrared,SWIR 1,swir22"),
        ("a.tif", "0.49 um,0.56 um,0.66 um,0.85 um,1.6 um,2.2 um"),
        ("LE07_stack.tif", "B1,B2,B3,B4,B5,B6"),
    ],
)
def test_the_bands_are_found_in_any_order(path, names):
    order, log = [4, 0, 3, 5, 1, 2], Log()
    names = names.split(",")
    source = write(path, water_image(LAKE)[order], names=[names[index] for index in order])
    found = run("mapwater", log, INPUT=source, OUTPUT="out.tif")["WATER_HA"]
    assert found == pytest.approx(LAKE_HA, rel=0.015)
    assert f"Green is band “{names[1]}”, and near infrared is “{names[3]}”." in log.infos
    assert f"Shortwave infrared is “{names[4]}”." in log.infos


@pytest.mark.parametrize("names", [(), [f"B{n}" for n in range(1, 8)]])
def test_bands_that_cannot_be_told_are_asked_about(names):
    image = water_image(LAKE)[[0, 0, 1, 2, 3, 4, 5]]
    refused(
        "GREEN.*NIR.*SWIR", "mapwater", INPUT=write("a.tif", image, names=names), OUTPUT="o.tif"
    )
    assert hectares("a.tif", GREEN=3, NIR=5, SWIR=6) == pytest.approx(LAKE_HA, rel=0.015)


def test_band_numbers_run_on_through_further_files():
    first, *more = (write(f"{n}.tif", band) for n, band in enumerate(water_image(LAKE)))
    assert hectares(first, MORE_BANDS=more, GREEN=2, NIR=4, SWIR=5) == pytest.approx(
        LAKE_HA, rel=0.015
    )
    refused("no band 9", "mapwater", INPUT=first, MORE_BANDS=more, GREEN=9, OUTPUT="o.tif")


@pytest.mark.parametrize("is_empty", [False, True])
def test_without_swir_it_runs_and_warns(is_empty):
    image = water_image(LAKE)
    image[4:] = np.nan
    _, results, said = mapped(image if is_empty else image[:4])
    assert results["WATER_HA"] == pytest.approx(LAKE_HA, rel=0.02)
    assert "No shortwave infrared band" in said


def test_corrections_mend_every_place_that_looks_alike():
    image = water_image(LAKE)
    noise = np.random.default_rng(1).normal(0, 0.002, (6, 8, 8))
    panels, weed = (0.08, 0.07, 0.06, 0.06, 0.05, 0.04), (0.02, 0.08, 0.03, 0.22, 0.03, 0.015)
    for col in (4, 52):
        image[:, 4:12, col : col + 8] = column(panels) + noise
        image[:, 52:60, col : col + 8] = column(weed) + noise
    centres = np.s_[32::192, 32::192]
    assert mapped(image)[0][centres].tolist() == [[2, 2], [1, 1]]
    rows = [
        (stripes.point(row + 2, 6 + step), name)
        for row, name in ((5, "solar farm"), (53, "Lake"))
        for step in range(3)
    ]
    codes, results, _ = mapped(image, TRAINING=stripes.write_features(rows), CLASS_FIELD="class")
    assert codes[centres].tolist() == [[1, 1], [2, 2]]
    assert results["WATER_HA"] == pytest.approx(LAKE_HA + 2 * 64 * 0.16, rel=0.05)


@pytest.mark.parametrize("form", ["ours", "mask", "named", "one value", "listed", "polygons"])
def test_change_since_an_earlier_map(form):
    was_wet = np.zeros((SIDE, SIDE), np.uint8)
    was_wet[:, :32] = 1
    names = {"edit": lambda d: d.GetRasterBand(1).SetCategoryNames(["Open water", "Dry land"])}
    given = {
        "ours": lambda: {"EARLIER": write("old.tif", was_wet + 1)},
        "mask": lambda: {"EARLIER": write("old.tif", was_wet)},
        "named": lambda: {"EARLIER": write("old.tif", 1 - was_wet, **names)},
        "one value": lambda: {"EARLIER": write("old.tif", was_wet, nodata=0)},
        "listed": lambda: {
            "EARLIER": write("old.tif", 41 - 30 * was_wet),
            "WATER_CLASSES": "11, 12",
        },
        "polygons": lambda: {
            "EARLIER_WATER": stripes.write_features([(stripes.box(0, 0, 64, 32), 1)])
        },
    }[form]()
    codes, results, _ = mapped(water_image(LAKE), **given, CHANGE="c.tif", CHANGE_TABLE="c.csv")
    flooded = (codes[:, 128:] == 2).sum()
    assert results["GAINED_HA"] == pytest.approx(flooded * SUBPIXEL_HA)
    assert results["LOST_HA"] == pytest.approx((codes[:, :128] == 1).sum() * SUBPIXEL_HA)
    assert (read("c.tif") == 12).sum() == flooded
    assert {row["value"]: int(row["subpixels"]) for row in read_csv("c.csv")}["12"] == flooded


def test_an_earlier_map_whose_water_cannot_be_told_is_asked_about():
    earlier = write("old.tif", np.where(LAKE > 0.5, 11, 41).astype(np.uint8))
    image = write("image.tif", water_image(LAKE), names=WATER_BANDS)
    refused("11, 41.*WATER_CLASSES", "mapwater", INPUT=image, EARLIER=earlier, OUTPUT="out.tif")


@pytest.mark.parametrize(
    "path", ["series/narrabeen/images/2022-03-10-00-06-12.tif", "water/chips/snow_lakes/image.tif"]
)
def test_tiles_and_a_study_area_change_nothing(data, monkeypatch, path):
    whole = mapped(data / path, FRACTIONS="whole.tif")[0]
    left, step, _, top, _, _ = gdal.Open("out.tif").GetGeoTransform()
    extent = f"{left + 80 * step},{left + 400 * step},{top - 480 * step},{top - 40 * step}"
    monkeypatch.setattr(base, "Run", functools.partial(base.Run, largest_tile=32))
    part = mapped(data / path, EXTENT=extent, FRACTIONS="part.tif")[0]
    assert (part == whole[40:480, 80:400]).all()
    np.testing.assert_array_equal(read("part.tif"), read("whole.tif")[:, 10:120, 20:100])


def test_one_band_file_stands_for_its_product(data):
    folder = next((data / "products").glob("HLS*"))
    run("importproduct", INPUT=folder, OUTPUT="imported.tif")
    expected = mapped("imported.tif")[0]
    assert (expected == 2).any()
    for path in (next(folder.glob("*B04.tif")), shutil.make_archive("product", "zip", folder)):
        assert (mapped(path)[0] == expected).all()


def test_real_scenes_beat_the_index_contour(data, here):
    scenes = [bench.WaterScene(data / "water" / name, here) for name in bench.SCENES]
    ours = np.array([scene.iou(scene.ours()) for scene in scenes])
    assert ours.mean() >= 76.5
    assert (ours > [scene.iou(scene.contour(by_otsu=True)) - 1.5 for scene in scenes]).all()


def test_real_chips_are_wet_and_dry_where_they_should_be(data, here):
    chips = [bench.WaterScene(path, here) for path in (data / "water" / "chips").iterdir()]
    found, false = np.transpose([chip.inner_and_outer(chip.ours(ZOOM=4)) for chip in chips])
    assert np.nanmean(found) >= 86
    assert false.max() <= 0.6


def test_a_real_town_in_thousandths_is_dry_beside_its_sea(data):
    path = data / "spectral" / "sentinel2_aberystwyth" / "sen2_20210527_aber_subset.tif"
    codes = mapped(path, GREEN=2, NIR=7, SWIR=9, ZOOM=2)[0]
    assert (codes[150:250, 170:280] == 2).mean() < 0.005
    assert (codes[:150, :50] == 2).all()

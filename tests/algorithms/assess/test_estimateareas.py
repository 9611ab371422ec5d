"""Samples and area estimates, against the published example and against the truth."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from subpixel_mapping.core.prepare.scaling import is_mixed
from support import UTM_SCALE, read, read_csv, read_features, write
from toolbox import refused, warnings_of
from tools.headless import run
from tools.imagery import label_sample, write_points

COUNTS = np.array([[66, 0, 5, 4], [0, 55, 8, 12], [1, 0, 153, 11], [2, 1, 9, 313]])
"""The example of Olofsson et al. (2014)."""


def column(name):
    return [float(row[name]) for row in read_csv("areas.csv")]


def pixels_of(path, raster="truth.tif"):
    inverse = gdal.InvGeoTransform(gdal.Open(raster).GetGeoTransform())
    places = [gdal.ApplyGeoTransform(inverse, *p.GetPoint_2D()) for p, _ in read_features(path)]
    return tuple(np.array(places).T[::-1].astype(int))


def test_the_published_example(here):
    rows = np.repeat([1, 2, 3, 4], [40, 30, 640, 1290]).astype("u1")
    path = write("map.tif", np.repeat(rows[:, None], 5000, axis=1), pixel=30, epsg=6933)
    pixels = [
        (truth, int(np.argmax(rows == mapped + 1)), 400 * truth + n)
        for mapped, truth in np.ndindex(4, 4)
        for n in range(COUNTS[mapped, truth])
    ]
    points = write_points(here / "points.geojson", path, pixels, [1, 2, 3, 4])
    given = {"INPUT": path, "POINTS": points, "CLASS_FIELD": "class"}
    result = run("estimateareas", **given, OUTPUT="areas.csv", REPORT="areas.html")
    assert (round(result["PCC"], 2), round(result["PCC_MARGIN"], 2)) == (94.65, 1.85)
    assert np.rint(column("mapped_ha")).tolist() == [18000, 13500, 288000, 580500]
    assert np.rint(column("estimated_ha")).tolist() == [21158, 11686, 285770, 581386]
    assert np.rint(column("margin_ha")).tolist() == [6158, 3756, 15510, 16282]
    assert np.round(column("users_accuracy"), 1).tolist() == [88.0, 73.3, 92.7, 96.3]
    assert np.round(column("producers_accuracy"), 1).tolist() == [74.9, 84.7, 93.5, 96.2]
    assert "Class 1" not in Path("areas.html").read_text(encoding="utf-8").partition("<h2>")[0]
    interval = "{:,.0f} – {:,.0f}".format(column("lower_ha")[0], column("upper_ha")[0])
    assert interval in Path("areas.html").read_text(encoding="utf-8")
    assert "spm:estimateareas" in warnings_of("accuracy", **given)


def test_a_sample_is_stratified_seeded_and_ready_to_label(maps, truth):
    assert run("samplepoints", INPUT="hard.tif", SIZE=400, OUTPUT="a.gpkg")["COUNT"] == 400
    values, places = [v for _, v in read_features("a.gpkg")], pixels_of("a.gpkg")
    assert [v["map_code"] for v in values] == (maps[1][places] + 1).tolist()
    assert len(set(zip(*places))) == 400
    assert min(Counter(v["map_code"] for v in values).values()) >= 30
    for seed in (0, 1):
        run("samplepoints", INPUT="hard.tif", SIZE=400, SEED=seed, OUTPUT="b.gpkg")
        assert np.array_equal(pixels_of("b.gpkg"), places) == (seed == 0)
    refused(
        "Label them in the field “reference”", "estimateareas", INPUT="hard.tif", POINTS="a.gpkg"
    )
    label_sample(Path("a.gpkg"), Path("truth.tif"))
    result = run("estimateareas", INPUT="hard.tif", POINTS="a.gpkg")
    assert abs(result["PCC"] - 100 * (maps[1] == truth).mean()) < 1.5 * result["PCC_MARGIN"]


def test_the_target_error_is_met(here):
    rng = np.random.default_rng(0)
    labels = rng.choice(3, (200, 200), p=[0.6, 0.3, 0.1]).astype("u1")
    write("truth.tif", np.where(rng.random(labels.shape) < 0.75, labels, (labels + 1) % 3))
    run("samplepoints", INPUT=write("map.tif", labels), TARGET_ERROR=3, OUTPUT="a.gpkg")
    label_sample(Path("a.gpkg"), Path("truth.tif"))
    margin = run("estimateareas", INPUT="map.tif", POINTS="a.gpkg")["PCC_MARGIN"]
    assert margin == pytest.approx(3, abs=0.2)


def test_mixed_pixels_only(maps, fractions):
    given = {"INPUT": "fine.tif", "FRACTIONS": "fractions.tif"}
    run("samplepoints", **given, OUTPUT="a.shp")
    rows, cols = pixels_of("a.shp")
    assert is_mixed(fractions)[rows // 4, cols // 4].all()
    label_sample(Path("a.shp"), Path("truth.tif"))
    refused("mixed pixels only", "estimateareas", INPUT="fine.tif", POINTS="a.shp")
    run("estimateareas", **given, POINTS="a.shp", OUTPUT="areas.csv")
    assert sum(column("mapped_ha")) == pytest.approx(
        is_mixed(fractions).sum() * 0.16 / UTM_SCALE**2
    )


def test_a_map_in_degrees_is_sampled_and_measured_by_true_area(here):
    write("map.tif", np.ones((1800, 400), "u1"), transform=(0, 0.05, 0, 90, 0, -0.05), epsg=4326)
    run("samplepoints", INPUT="map.tif", SIZE=3000, OUTPUT="a.gpkg")
    # Half of a hemisphere lies within 30° of the equator.
    assert (pixels_of("a.gpkg", "map.tif")[0] >= 1200).mean() == pytest.approx(0.5, abs=0.03)
    run(
        "estimateareas",
        INPUT="map.tif",
        POINTS="a.gpkg",
        CLASS_FIELD="map_code",
        OUTPUT="areas.csv",
    )
    assert column("mapped_ha") == pytest.approx([510065622 * 100 / 36], rel=1e-5)


def test_feet_and_a_class_without_points(here):
    labels = np.repeat(np.array([1] * 60 + [2] * 38 + [3] * 2, "u1")[:, None], 100, axis=1)
    path = write("map.tif", labels, transform=(3227872, 100, 0, 1736064, 0, -100), epsg=2232)
    pixels = [(row // 60, row, 5) for row in range(98)]
    given = {"INPUT": path, "POINTS": here / "points.geojson", "CLASS_FIELD": "class"}
    write_points(given["POINTS"], path, pixels, [1, 2])
    assert "Class 3" in warnings_of("estimateareas", **given, OUTPUT="areas.csv")
    assert sum(column("estimated_ha")) == pytest.approx((10000 * 1200 / 3937) ** 2 / 1e4, rel=1e-4)
    assert warnings_of("accuracy", **given) == ""
    write_points(given["POINTS"], path, pixels[:60], [1, 2])
    refused("classes of the map: Class 2, Class 3", "estimateareas", **given)


def test_stehman_s_example(here):
    """Stehman (2014), with its data as in R's mapaccuracy. The strata are not the map's classes."""
    on_map = "AAAAAAABBB ABBBBBBBBB BBCCCCCCBB DDDDDDDDDD"
    in_truth = "AAAAACBABC ABBBBBAABB CCCCCDDBBA DDDDDDDCCB"
    strata = np.repeat([1, 2, 3, 4], [40, 30, 20, 10]).astype("u1")[:, None].repeat(1000, axis=1)
    codes, pixels = strata.copy(), []
    for row, mapped, true in zip((0, 40, 70, 90), on_map.split(), in_truth.split()):
        codes[row, :10] = ["_ABCD".index(letter) for letter in mapped]
        pixels += [("ABCD".index(letter), row, col) for col, letter in enumerate(true)]
    path = write("map.tif", codes, pixel=10)
    given = {"POINTS": write_points(here / "points.geojson", path, pixels, [1, 2, 3, 4])}
    given |= {"STRATA": write("strata.tif", strata, pixel=10), "CLASS_FIELD": "class"}
    result = run("estimateareas", INPUT=path, **given, OUTPUT="areas.csv")
    whole = sum(column("mapped_ha"))
    assert np.divide(column("estimated_ha"), whole)[::2] == pytest.approx([0.35, 0.2], abs=1e-4)
    errors = np.divide(column("margin_ha"), 1.96 * whole)
    assert errors[::2] == pytest.approx([0.082, 0.064], abs=5e-4)
    assert (result["PCC"], result["PCC_MARGIN"] / 1.96) == pytest.approx((63, 8.5), abs=0.05)
    accuracies = column("users_accuracy")[1], column("producers_accuracy")[1]
    assert accuracies == pytest.approx((57.4, 79.4), abs=0.05)
    assert column("users_margin")[1] / 1.96 == pytest.approx(12.5, abs=0.05)


@pytest.fixture
def revised(here):
    """A labelled sample of first.tif, which is right, and a later map that lost most of class 3."""
    real = np.tile(np.repeat([1, 2], 80), (160, 1)).astype("u1")
    real[:16, :40] = 3
    run(
        "samplepoints", INPUT=write("first.tif", real, pixel=10), MIN_PER_CLASS=100, OUTPUT="a.gpkg"
    )
    label_sample(Path("a.gpkg"), Path("first.tif"))
    real[:16, :30] = 1
    return real


def edit(path, sql):
    ogr.Open(path, 1).ExecuteSQL(sql)


def test_a_sample_judges_a_later_map(revised):
    given = {"INPUT": write("later.tif", revised, pixel=10), "POINTS": "a.gpkg"}
    result = run("estimateareas", **given, OUTPUT="areas.csv", REPORT="areas.html")
    assert column("mapped_ha")[2] == pytest.approx(1.6, rel=1e-3)
    assert column("estimated_ha")[2] == pytest.approx(6.4, rel=1e-3)
    assert result["PCC"] == pytest.approx(100 - 100 * 480 / 160**2, abs=0.3)
    assert "weighted by those" in Path("areas.html").read_text(encoding="utf-8")
    edit("a.gpkg", "ALTER TABLE a DROP COLUMN stratum_ha")
    refused("another map.*STRATA", "estimateareas", **given)
    assert run("estimateareas", **given, STRATA="first.tif")["PCC"] == pytest.approx(result["PCC"])


def test_a_later_map_may_be_smaller_but_not_larger(revised):
    given = {"POINTS": "a.gpkg", "OUTPUT": "areas.csv"}
    larger = write("larger.tif", np.tile(revised, (2, 1)), pixel=10)
    refused("covers 51.\\.. ha.*only 256", "estimateareas", INPUT=larger, **given)
    run("estimateareas", INPUT=write("half.tif", revised[:, :80], pixel=10), **given)
    assert column("estimated_ha") == pytest.approx([121.6, 0, 6.4], rel=1e-3)


def test_points_that_were_copied_or_placed_by_hand(revised):
    given = {"INPUT": write("later.tif", revised, pixel=10), "POINTS": "a.gpkg"}
    once = run("estimateareas", **given)["PCC_MARGIN"]
    fields = "geom, reference, map_code, stratum_ha, total_ha, cell_m"
    edit("a.gpkg", f"INSERT INTO a ({fields}) SELECT {fields} FROM a")
    assert "repeat a place" in warnings_of("estimateareas", **given)
    assert run("estimateareas", **given)["PCC_MARGIN"] == once
    edit("a.gpkg", "UPDATE a SET map_code = NULL WHERE fid = 1")
    refused("placed by hand", "estimateareas", **given)


@pytest.mark.parametrize("seed", [0, 1])
def test_a_sample_is_extended_and_keeps_its_labels(revised, seed):
    edit("a.gpkg", "ALTER TABLE a ADD COLUMN note TEXT")
    edit("a.gpkg", "UPDATE a SET note = 'seen' WHERE fid = 2")
    before = [values for _, values in read_features("a.gpkg")]
    given = {"INPUT": "first.tif", "EXISTING": "a.gpkg", "OUTPUT": "b.gpkg", "SEED": seed}
    refused("points already", "samplepoints", **given, SIZE=100)
    other = write("later.tif", revised, pixel=10)
    refused("not drawn on “later”", "samplepoints", **given | {"INPUT": other}, SIZE=900)
    assert run("samplepoints", **given, SIZE=900)["COUNT"] == 900
    after = [values for _, values in read_features("b.gpkg")]
    assert after[: len(before)] == before
    assert [values["point"] for values in after] == list(range(1, 901))
    assert not any(values["reference"] for values in after[len(before) :])
    places = pixels_of("b.gpkg", "first.tif")
    assert len(set(zip(*places))) == 900
    assert read("first.tif")[places].tolist() == [values["map_code"] for values in after]


@pytest.mark.parametrize("name", ["b.gpkg", "b.shp", "b.geojson"])
def test_labels_are_never_replaced(scene, name):
    for _ in range(2):
        run("samplepoints", INPUT="truth.tif", SIZE=50, OUTPUT=name)
    label_sample(Path(name), Path("truth.tif"))
    for key in ("samplepoints", "boundaries"):
        refused("holds 50 labelled points", key, INPUT="truth.tif", OUTPUT=name)


def test_a_map_of_change_is_sampled_like_any_other(scene, truth):
    earlier = truth + 1
    earlier[:60][earlier[:60] == 2] = 1
    given = {"EARLIER": write("old.tif", earlier, pixel=10), "METHOD": "Bilinear"}
    run("map", INPUT="fractions.tif", **given, OUTPUT="new.tif", CHANGE="change.tif")
    Path("change.qml").unlink()
    write("true.tif", np.where(earlier != truth + 1, 12, 0).astype("u1"), pixel=10)
    run("samplepoints", INPUT="change.tif", OUTPUT="a.gpkg")
    label_sample(Path("a.gpkg"), Path("true.tif"))
    edit("a.gpkg", "UPDATE a SET reference = 'Class 1->Class 2' WHERE reference = '12' AND fid % 2")
    run("estimateareas", INPUT="change.tif", POINTS="a.gpkg", OUTPUT="areas.csv")
    rows = {row["name"]: row for row in read_csv("areas.csv")}
    gained = rows["Class 1 → Class 2"]
    assert (
        float(gained["lower_ha"]) < (earlier != truth + 1).sum() / 100 < float(gained["upper_ha"])
    )
    assert float(gained["producers_accuracy"]) > 80
    assert rows["No change"]["code"] == "0"

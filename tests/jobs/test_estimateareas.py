"""Samples and area estimates, against the published example and against the truth."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from subpixel_mapping.core.assess.areas import AreaEstimate, allocate_sample
from subpixel_mapping.core.prepare.scaling import is_mixed
from support import read_csv, read_features, refused, warnings_of, write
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
    path = write("map.tif", np.repeat(rows[:, None], 5000, axis=1), pixel=30)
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
    assert "21,158 ± 6,158" in Path("areas.html").read_text(encoding="utf-8")
    assert "spm:estimateareas" in warnings_of("accuracy", **given)


def test_the_margins_match_the_spread_of_many_samples():
    rng, mapped = np.random.default_rng(0), np.array([5.0, 25, 70])
    shares = np.array([[0.7, 0.2, 0.1], [0.1, 0.7, 0.2], [0.08, 0.12, 0.8]])
    estimates = [
        AreaEstimate(np.array([*map(rng.multinomial, (80, 120, 300), shares)]), mapped)
        for _ in range(1000)
    ]
    covered = np.mean([abs(e.areas - mapped @ shares) <= e.area_margins for e in estimates], axis=0)
    assert ((covered >= 0.92) & (covered <= 0.97)).all()
    for name in ("users", "producers"):
        spread = np.std([getattr(e, name) for e in estimates], axis=0)
        margins = np.mean([getattr(e, f"{name}_margins") for e in estimates], axis=0)
        np.testing.assert_allclose(margins, 1.96 * spread, rtol=0.08)


def test_allocation():
    pixels = np.array([5, 0, 100, 3000, 6895])
    assert allocate_sample(pixels, pixels, 265, 30, True).tolist() == [5, 0, 30, 70, 160]
    assert allocate_sample(pixels, pixels, 200, 30, False).tolist() == [5, 0, 30, 60, 138]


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
    assert sum(column("mapped_ha")) == pytest.approx(is_mixed(fractions).sum() * 0.16)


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
    assert sum(column("estimated_ha")) == pytest.approx((10000 * 1200 / 3937) ** 2 / 1e4)
    assert warnings_of("accuracy", **given) == ""
    write_points(given["POINTS"], path, pixels[:60], [1, 2])
    refused("classes of the map: Class 2, Class 3", "estimateareas", **given)


def test_a_margin_that_one_point_would_overturn_is_doubted():
    matrix = np.array([[27, 3, 0], [0, 90, 10], [0, 10, 90]])
    assert AreaEstimate(matrix, np.array([1.0, 49, 50])).fragile.tolist() == [True, False, False]
    assert not AreaEstimate(matrix, np.array([30.0, 35, 35])).fragile.any()

"""Training data and images as users bring them."""

import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from subpixel_mapping.core.image import gathering
from support import NORTH, WEST, band_names, read, write
from toolbox import mapped, refused, warnings_of
from tools.headless import Log, run
from tools.imagery import image_of, pure_pixels, write_points

pytestmark = pytest.mark.usefixtures("quick_training")


def estimated(log=None, **given):
    run("estimatefractions", log, **{"OUTPUT": "out.tif", **given})
    return read("out.tif")


def agreement(estimate, fractions):
    return (estimate.argmax(axis=0) == fractions.argmax(axis=0)).mean()


def points(pixels, classes=range(1, 7)):
    return write_points(Path("other.geojson"), Path("image.tif"), pixels, classes)


def polygons(*boxes):
    """From a class and the west, north, east and south edges in pixels."""
    features = [
        {
            "type": "Feature",
            "properties": {"class": name},
            "geometry": {
                "type": "Polygon",
                "coordinates": [
                    [
                        [WEST + 40 * x, NORTH - 40 * y]
                        for x, y in ((w, n), (e, n), (e, s), (w, s), (w, n))
                    ]
                ],
            },
        }
        for name, w, n, e, s in boxes
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32633"}}
    layer = {"type": "FeatureCollection", "crs": crs, "features": features}
    Path("areas.geojson").write_text(json.dumps(layer))
    return "areas.geojson"


def test_it_beats_unmixing_where_a_class_has_two_looks(imaged, fractions):
    halves = fractions[0] * (np.arange(50) < 12), fractions[0] * (np.arange(50) >= 12)
    write("image.tif", image_of(np.array([*halves, *fractions[1:]]), bands=3))
    ours, log = estimated(**imaged), Log()
    run("unmix", **imaged, OUTPUT="unmixed.tif")
    np.testing.assert_allclose(ours.sum(axis=0), 1, atol=1e-5)
    assert agreement(ours, fractions) > agreement(read("unmixed.tif"), fractions) + 0.1
    Path("out.tif").rename("estimate.tif")
    mapped("estimate.tif", log=log, METHOD="NICK", ALLOCATION="Automatic")
    assert any("Most likely class" in line and "from an image" in line for line in log.infos)


def test_the_seed_decides(imaged):
    first = estimated(**imaged)
    assert (estimated(**imaged) == first).all()
    assert (estimated(**imaged, SEED=1) != first).any()


def test_a_map_in_another_crs_gives_its_legend_and_true_fractions(imaged, fractions):
    run("syntheticscene", SIZE=200, SEED=3, OUTPUT="legend.tif")
    gdal.Warp("warped.tif", "half.tif", dstSRS="EPSG:4326", dstNodata=0, width=900, height=400)
    Path("legend.qml").rename("warped.qml")
    ours = estimated(INPUT="image.tif", TRAINING_MAP="warped.tif")
    names = ["Forest", "Grassland", "Cropland", "Water", "Road (lines)", "Building (points)"]
    taught = np.unique(read("half.tif")) - 1
    assert band_names("out.tif") == [names[label] for label in taught]
    assert np.abs(ours - fractions[taught])[:, :20].mean() < 0.03


def test_the_log_and_the_report_count_the_training(imaged):
    hostile, log = "<b>&sand", Log()
    areas = polygons(("water", 0, 0, 5, 4), (hostile, 20, 20, 23.5, 30), ("Water", 40, 0, 42, 2.25))
    results = run(
        "estimatefractions", log, **imaged | {"TRAINING": areas}, OUTPUT="out.tif", REPORT="r.html"
    )
    assert f"Training pixels: {hostile} 35, Water 24." in log.infos
    assert any(f"overall accuracy {results['CV_PCC']:.1f}%" in line for line in log.infos)
    page = Path("r.html").read_text(encoding="utf-8")
    assert hostile not in page
    assert "&lt;b&gt;&amp;sand" in page
    assert page.count("<polyline") == 2


def test_classes_that_cannot_be_told_apart_are_named(imaged, fractions):
    pixels = pure_pixels(fractions, 80)
    pixels = [(6 if label == 2 and row % 2 else label, row, col) for label, row, col in pixels]
    log = Log()
    estimated(log, **imaged | {"TRAINING": points(pixels, [*"abcdef", "twin"])})
    assert any(
        "of c is misclassified as twin" in line or "of twin is misclassified as c" in line
        for line in log.infos
    )


def test_polygons_smaller_than_a_subpixel_count_as_points(imaged):
    plots = [("ab"[row > 10], 3.1, row + 0.1, 3.11, row + 0.11) for row in range(22)]
    log = Log()
    estimated(log, **imaged | {"TRAINING": polygons(*plots)})
    assert "Training pixels: a 11, b 11." in log.infos


def test_points_add_classes_to_a_map(imaged, fractions):
    pixels = [(0, 39, col) for col in range(20)]
    estimated(**imaged | {"TRAINING": points(pixels, ["quarry"]), "TRAINING_MAP": "half.tif"})
    assert band_names("out.tif") == [*(f"Class {c}" for c in np.unique(read("half.tif"))), "quarry"]


@pytest.mark.parametrize("bands", [1, 300])
def test_from_one_band_to_hundreds(imaged, fractions, bands):
    write("image.tif", image_of(fractions, bands, 0.005))
    assert agreement(estimated(**imaged), fractions) > (0.6 if bands == 1 else 0.8)


def test_band_files_equal_their_stack(imaged):
    files = [write(f"b{n}.tif", band) for n, band in enumerate(read("image.tif"))]
    stacked = estimated(**imaged)
    assert (estimated(**imaged | {"INPUT": files[0]}, MORE_BANDS=files) == stacked).all()


def test_nodata_stays_nodata_and_its_training_is_left_out(imaged):
    image = read("image.tif")
    image[:, :6] = -9999
    write("image.tif", image, nodata=-9999)
    assert "lie on the image's nodata" in warnings_of(
        "estimatefractions", **imaged, OUTPUT="out.tif"
    )
    assert (np.isnan(read("out.tif")) == (np.arange(40) < 6)[:, None]).all()


def test_a_bounded_sample_still_finds_a_rare_class_and_counts_all(here, monkeypatch):
    labels = np.zeros((256, 256), np.uint8)
    labels[:, 100:], labels[200:206, 10:16] = 1, 2
    write("image.tif", image_of(labels == np.arange(3)[:, None, None], variation=0.005))
    write("map.tif", labels + 1)
    monkeypatch.setattr(gathering, "_MOST_PIXELS", 2000)
    log = Log()
    ours = estimated(log, INPUT="image.tif", TRAINING_MAP="map.tif")
    assert "Training pixels: Class 1 25,564, Class 2 39,936, Class 3 36." in log.infos
    assert (ours.argmax(axis=0) == labels)[labels == 2].mean() > 0.9


def test_training_that_cannot_teach_gets_its_cause_and_remedy(imaged):
    def fails(pattern, **changes):
        refused(pattern, "estimatefractions", **imaged | changes, OUTPUT="x.tif")

    column = [(row % 2, row, 3) for row in range(20)]
    fails("no training data. Give", TRAINING=None)
    fails("Its fields are: class", CLASS_FIELD="")
    fails("only one class, Class 1. Add", TRAINING=points([(0, r, c) for _, r, c in column]))
    fails("too little training.*Class 1, Class 2. Give", TRAINING=points(column[:4]))
    fails("None of the training.*CRS", TRAINING=points([(k, r, 900) for k, r, _ in column]))
    fails("no feature with both", TRAINING=points(column, [None, None]))
    elsewhere = write("far.tif", read("half.tif"), transform=(0, 10, 0, 0, 0, -10))
    fails("None of the training", TRAINING=None, TRAINING_MAP=elsewhere)
    said = warnings_of("estimatefractions", **imaged, MORE_BANDS=[elsewhere], OUTPUT="out.tif")
    assert "are left out: far. If they should have, check their extent" in said
    fails("same value everywhere", INPUT=write("flat.tif", np.ones((2, 40, 50), np.float32)))
    image = read("image.tif")
    image[:, :, :5] = np.nan
    fails("nodata. Move it", INPUT=write("holed.tif", image), TRAINING=points(column))


def test_weak_training_is_warned_of(imaged, fractions):
    pixels = [pixel for pixel in pure_pixels(fractions) if pixel[0] < 4]
    training = points([*pixels, (4, 20, 20), (5, 20, 900)])
    said = warnings_of("estimatefractions", **imaged | {"TRAINING": training}, OUTPUT="out.tif")
    assert "1 training features lie off the image" in said
    assert "not mapped: Class 6." in said
    assert "mapped poorly: Class 5." in said
    assert "counts them as wrong: Class 5." in said

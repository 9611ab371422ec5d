import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import osr

from subpixel_mapping.rasters.classmap import TILE_SIDE
from support import NORTH, WEST, mixed_pcc, read_csv, write
from toolbox import refused, warnings_of
from tools.headless import Log, run
from tools.imagery import write_points


def test_accuracy_over_all_and_over_mixed_pixels(maps, truth, fractions):
    result = run("accuracy", INPUT="hard.tif", REFERENCE="truth.tif", OUTPUT="table.csv")
    assert result["PCC"] == pytest.approx(100 * (maps[1] == truth).mean())
    assert result["QUANTITY_DISAGREEMENT"] + result["ALLOCATION_DISAGREEMENT"] == pytest.approx(
        100 - result["PCC"]
    )
    first = read_csv("table.csv")[0]
    assert int(first["reference_5"]) == ((maps[1] == 0) & (truth == 4)).sum()
    assert float(first["users_accuracy"]) == pytest.approx(100 * (truth[maps[1] == 0] == 0).mean())
    result = run("accuracy", INPUT="fine.tif", REFERENCE="truth.tif", FRACTIONS="fractions.tif")
    assert (result["PCC"], result["QUANTITY_DISAGREEMENT"]) == pytest.approx(
        (mixed_pcc(maps[0], truth, fractions), 0)
    )


def test_mcnemar(maps, truth):
    result = run(
        "mcnemar", INPUT="hard.tif", SECOND="fine.tif", REFERENCE="truth.tif", REPORT="report.html"
    )
    fine, hard = maps[0] == truth, maps[1] == truth
    assert (result["F12"], result["F21"], result["SIGNIFICANT"]) == (
        (hard & ~fine).sum(),
        (fine & ~hard).sum(),
        True,
    )
    assert result["Z"] < -1.96
    assert "“fine” is significantly more accurate" in Path("report.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize("field", ["code", "name"])
def test_validation_points_in_another_crs(maps, truth, field):
    rows, cols = np.random.default_rng(0).integers(160, size=(2, 300))
    systems = [osr.SpatialReference() for _ in range(2)]
    for system, code in zip(systems, (32633, 4326)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    places = [(WEST + 10 * c + 5.0, NORTH - 10 * r - 5.0) for r, c in zip(rows, cols)] + [
        (WEST - 99.0, NORTH)
    ]
    features = [
        {
            "type": "Feature",
            "properties": {"code": code, "name": f"class {code}", "note": "x"},
            "geometry": {"type": "Point", "coordinates": place[:2]},
        }
        for place, code in zip(
            osr.CoordinateTransformation(*systems).TransformPoints(places),
            [*(truth[rows, cols] + 1).tolist(), 1],
        )
    ]
    Path("points.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    given = {"INPUT": "hard.tif", "POINTS": "points.geojson"}
    fine, hard = ((labels == truth)[rows, cols] for labels in maps)
    assert run("accuracy", CLASS_FIELD=field, **given)["PCC"] == pytest.approx(100 * hard.mean())
    assert (
        run("mcnemar", CLASS_FIELD=field, SECOND="fine.tif", **given)["F21"] == (fine & ~hard).sum()
    )
    assert "1 points lie outside" in warnings_of("accuracy", CLASS_FIELD=field, **given)
    refused("CLASS_FIELD", "accuracy", **given)
    refused("neither codes nor names", "accuracy", CLASS_FIELD="note", **given)


def named(names):
    return lambda dataset: dataset.GetRasterBand(1).SetCategoryNames(list(names))


def test_the_same_names_under_other_codes(here, truth):
    first = write("a.tif", truth, edit=named("uvwxyz"))
    second, log = write("b.tif", 5 - truth, edit=named("ZYXWVU")), Log()
    assert run("accuracy", log, INPUT=first, REFERENCE=second)["PCC"] == 100
    assert "matched by name" in log.warnings[0]


def test_made_up_codes_against_an_unnamed_map(scene, fractions):
    run("hardclassify", INPUT=write("a.tif", fractions, names="uvwxyz"), OUTPUT="made.tif")
    assert "1 (u), 2 (v)" in warnings_of("accuracy", INPUT="made.tif", REFERENCE="truth.tif")


def test_points_marked_minus_one_are_not_yet_labelled(scene, here, truth):
    pixels = [(truth[row, 7] if row % 2 else 6, row, 7) for row in range(40)]
    points = write_points(here / "points.geojson", "truth.tif", pixels, [*range(1, 7), -1])
    result = run("accuracy", INPUT="truth.tif", POINTS=points, CLASS_FIELD="class")
    assert (result["PCC"], result["TOTAL"]) == (100, 20)


def test_a_world_map_against_a_utm_reference(here):
    world = (np.indices((180, 360))[1] >= 195).astype("u1")
    write("world.tif", world, transform=(-180, 1, 0, 90, 0, -1), epsg=4326)
    # The zone's central meridian, 15° east, runs down the reference's middle.
    sides = (np.indices((40, 40))[1] >= 20).astype("u1")
    write("utm.tif", sides, transform=(WEST - 200000, 10000, 0, NORTH, 0, -10000))
    result = run("accuracy", INPUT="world.tif", REFERENCE="utm.tif")
    assert result["PCC"] == 100
    assert 12 <= result["TOTAL"] <= 20


def test_validation_polygons_count_their_pixels(maps, truth):
    def square(code, top):
        x, y = WEST + 100, NORTH - 10 * top
        ring = [[x, y], [x + 300, y], [x + 300, y - 200], [x, y - 200], [x, y]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"class": code}, "geometry": shape}

    crs = {"type": "name", "properties": {"name": "EPSG:32633"}}
    layer = {"type": "FeatureCollection", "crs": crs, "features": [square(1, 0), square(3, 90)]}
    Path("plots.geojson").write_text(json.dumps(layer))
    result = run("accuracy", INPUT="fine.tif", POINTS="plots.geojson", CLASS_FIELD="class")
    right = (maps[0][:20, 10:40] == 0).sum() + (maps[0][90:110, 10:40] == 2).sum()
    assert right > 0
    assert (result["TOTAL"], result["PCC"]) == (1200, pytest.approx(right / 12))


@pytest.mark.parametrize("side", [3, 4])
def test_sample_units_are_whole_squares_on_data_one_in_each_stratum(here, side):
    """Each of 16 squares of the reference is a class, so the matrix shows where units fell."""
    square = 16 * side
    classes = np.arange(1, 17, dtype=np.uint8).reshape(4, 4).repeat(square, 0).repeat(square, 1)
    tile = TILE_SIDE // side * side
    reference = np.insert(classes, [2 * square] * (tile - 2 * square), 0, axis=1)
    write("truth.tif", reference, nodata=0)
    write("map.tif", np.where(np.indices(reference.shape)[1] % side, reference, 1).astype("u1"))
    given = {"INPUT": "map.tif", "REFERENCE": "truth.tif", "UNIT_SIZE": side}
    result = run("accuracy", SAMPLE_UNITS=32, OUTPUT="table.csv", REPORT="r.html", **given)
    found = [int(row["reference_pixels"]) for row in read_csv("table.csv")]
    assert [count for count in found if count] == [2 * side**2] * 16
    assert result["PCC"] == pytest.approx(100 * (1 - 15 / 16 / side))
    assert f"squares of {side} × {side}" in Path("r.html").read_text(encoding="utf-8")
    assert run("accuracy", SAMPLE_UNITS=10**6, **given)["TOTAL"] == classes.size


def test_sample_units_estimate_the_whole_and_follow_the_seed(maps, truth, fractions, imaged):
    given = {"INPUT": "hard.tif", "REFERENCE": "truth.tif", "FRACTIONS": "fractions.tif"}
    scores = [run("accuracy", SAMPLE_UNITS=50, SEED=n % 30, **given)["PCC"] for n in range(31)]
    assert scores[0] == scores[30] != scores[1]
    assert np.mean(scores) == pytest.approx(mixed_pcc(maps[1], truth, fractions), abs=1.5)
    test = run("mcnemar", SECOND="fine.tif", SAMPLE_UNITS=50, REPORT="r.html", **given)
    assert "3 × 3 pixels is counted. Only subpixels" in Path("r.html").read_text(encoding="utf-8")
    assert 0 < test["F12"] + test["F21"] < 450
    points = {"POINTS": "points.geojson", "CLASS_FIELD": "class"}
    refused("With points", "accuracy", INPUT="hard.tif", SAMPLE_UNITS=50, **points)


@pytest.mark.parametrize(("mean", "epsilon"), [(92.34, 0.0059), (65.08, 0.1219), (24.6, 0.5685)])
def test_epsilon_is_that_of_tong_et_als_tables(here, mean, epsilon):
    truth = np.repeat(np.array([[1], [2]], np.uint8), 10000, axis=1)
    right = np.arange(10000) < np.rint([[100 * mean + 500], [100 * mean - 500]])
    write("truth.tif", truth)
    write("map.tif", np.where(right, truth, 3 - truth))
    result = run("accuracy", INPUT="map.tif", REFERENCE="truth.tif")
    assert (result["EPSILON"], result["CLASS_SPREAD"]) == pytest.approx((epsilon, 5), abs=5e-5)


def test_two_maps_of_one_name_are_told_apart_in_the_report(maps):
    Path("other").mkdir()
    Path("hard.tif").rename("other/fine.tif")
    run(
        "mcnemar", INPUT="other/fine.tif", SECOND="fine.tif", REFERENCE="truth.tif", REPORT="r.html"
    )
    assert "“Second map” is significantly more" in Path("r.html").read_text(encoding="utf-8")

"""Earlier maps as users bring them, and the change since."""

import itertools
import json
import math
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
)

from subpixel_mapping.algorithms.map.subpixel_map import SHARPENERS
from subpixel_mapping.core import degrade, subpixel_map
from subpixel_mapping.rasters.run import Run
from support import NORTH, UTM_SCALE, WEST, band_names, noisy, read, read_csv, write
from toolbox import mapped, refused, warnings_of
from tools.bench.dates import Pair
from tools.headless import Log, run


@pytest.fixture
def old(scene, truth):
    """old.tif: the scene with one rectangle of class 1 and one of class 4."""
    codes = truth + 1
    codes[30:61, 21:70], codes[101:130, 140:163] = 1, 4
    write("old.tif", codes, pixel=10)
    return codes


def test_the_file_gives_what_the_arrays_give_in_any_tiling(old, fractions, monkeypatch):
    log = Log()
    labels = mapped("fractions.tif", log=log, EARLIER="old.tif")
    assert (labels - 1 == subpixel_map(fractions, 4, old - 1)).all()
    assert not log.warnings
    least = 50 * np.abs(degrade(old - 1, 4) - fractions).sum(axis=0).mean()
    assert f"At least {least:.1f}% of the ground has changed since “old”." in log.infos
    source = write("noisy.tif", noisy(fractions, 0.08))
    revised = mapped(source, EARLIER="old.tif", ALLOCATION="Automatic")
    monkeypatch.setattr(Run, "tile_side", lambda *_: 16)
    assert (mapped("fractions.tif", EARLIER="old.tif") == labels).all()
    assert (mapped(source, EARLIER="old.tif", ALLOCATION="Automatic") == revised).all()


@pytest.mark.parametrize("method", range(1, len(SHARPENERS)))
def test_every_method_gains(old, truth, quick_training, method):
    given = {"METHOD": method, "ALLOCATION": method % 5, "TRAINING": "truth.tif"}
    errors = [
        (mapped("fractions.tif", **given, EARLIER=e) != truth + 1).mean() for e in ("old.tif", None)
    ]
    assert errors[0] < 0.5 * errors[1]


def test_known_subpixels_stand_against_it(old, fractions):
    known = np.zeros_like(old)
    known[::7, ::7] = 4
    given = {"EARLIER": "old.tif", "KNOWN": write("known.tif", known, pixel=10, nodata=0)}
    for source in ("fractions.tif", write("noisy.tif", noisy(fractions, 0.08))):
        assert (mapped(source, ALLOCATION="Automatic", **given)[::7, ::7] == 4).all()


def test_another_crs_and_extent(scene, truth):
    gdal.Translate("part.tif", "truth.tif", srcWin=[40, 0, 160, 120])
    gdal.Warp("warped.tif", "part.tif", dstSRS="EPSG:4326", dstNodata=0, width=800, height=600)
    labels, alone = mapped("fractions.tif", EARLIER="warped.tif"), mapped("fractions.tif")
    assert (labels == truth + 1)[:120, 40:].mean() > 0.999
    assert (labels == alone)[124:].all()


def test_its_pixel_size_is_offered_as_the_zoom(scene, truth):
    run("degrade", INPUT="truth.tif", ZOOM=5, OUTPUT="fifths.tif")
    given = {"INPUT": "fifths.tif", "EARLIER": "truth.tif", "OUTPUT": "out.tif"}
    assert "zoom factor of 5 would fit" in warnings_of("map", **given)
    assert not warnings_of("map", **given, EARLIER_ZOOM=True)
    assert (read("out.tif") == truth + 1).all()
    assert json.loads(gdal.Open("out.tif").GetMetadataItem("SPM_PARAMETERS"))["ZOOM"] == 5


def test_a_shift_is_measured(scene, truth):
    moved = write("moved.tif", truth + 1, transform=(WEST + 30, 10, 0, NORTH + 20, 0, -10))
    said = warnings_of("map", INPUT="fractions.tif", EARLIER=moved, OUTPUT="out.tif")
    numbers = [float(word.rstrip(",")) for word in said.split() if word[0] in "+-"]
    assert numbers == pytest.approx([3, -2, -30, -20], rel=0.15)


def test_an_unrelated_map_is_named_as_such(scene, truth):
    other = write("other.tif", truth[::-1, ::-1] + 1, pixel=10)
    assert "is ignored" in warnings_of("map", INPUT="fractions.tif", EARLIER=other, OUTPUT="o.tif")


def named(path, codes, names):
    def edit(dataset):
        dataset.GetRasterBand(1).SetCategoryNames(names)

    return write(path, codes, pixel=10, edit=edit)


def test_names_match_where_the_codes_differ(scene, truth, fractions):
    source = write("named.tif", fractions, names=[*"uvwxyz"], codes=range(1, 7))
    earlier = named("reversed.tif", 6 - truth, ["", *"ZYXWVU"])
    assert (mapped(source, EARLIER=earlier) == truth + 1).all()


@pytest.mark.parametrize(
    "text",
    [
        "10,1\n20,2\n30,3\n31,3\n40,4\n50,5\n60,6\n",
        "note,to_code,from_code\nx,1,10\nx,2,20\nx,3,30\n,3,31\nx,4,40\nx,5,50\nx,6,60\n",
        "old;new\r\n10;u\r\n20;V\r\n30;3\r\nwet;w\r\n40;4,0\r\n50;5\r\n60;z\r\n99;\r\n",
    ],
)
def test_a_table_recodes_and_merges(scene, truth, fractions, text):
    source = write("named.tif", fractions, names=[*"uvwxyz"])
    codes = (truth + 1) * 10 + (truth == 2) * (np.arange(200) % 2).astype(np.uint8)
    given = {"INPUT": source, "EARLIER": named("tens.tif", codes, [""] * 31 + ["Wet"])}
    refused("it has 10 .*EARLIER_CLASSES", "map", **given, OUTPUT="x.tif")
    Path("table.csv").write_text(text)
    assert not warnings_of("map", **given, EARLIER_CLASSES="table.csv", OUTPUT="out.tif")
    assert (read("out.tif") == truth + 1).all()


def test_classes_with_no_match_are_named_and_bad_tables_refused(old):
    given = {
        "INPUT": "fractions.tif",
        "EARLIER": write("more.tif", old + 10 * (old == 6).astype("u1"), pixel=10),
    }
    assert "unmapped: 16 (Class 16)." in warnings_of("map", **given, OUTPUT="out.tif")
    for text, message in {
        "16,6\n1,9\n": "Line 2 .*“9” in column 2",
        "16,6\nlake,1\n": "Line 2 .*“lake” in column 1",
        "16,6\n16,5\n": "a second class",
        "1,2,3\n4,5,6\n": "two columns",
    }.items():
        Path("table.csv").write_text(text)
        refused(message, "map", **given, EARLIER_CLASSES="table.csv", OUTPUT="x.tif")
    refused(
        r"CHANGE\) needs an earlier", "map", INPUT="fractions.tif", CHANGE="c.tif", OUTPUT="x.tif"
    )
    far = write("far.tif", old, transform=(0, 10, 0, 0, 0, -10))
    refused(
        "no data where the input has", "map", INPUT="fractions.tif", EARLIER=far, OUTPUT="x.tif"
    )


def test_the_change_map_and_its_hectares(old):
    old[:8] = 0
    write("old.tif", old, pixel=10, nodata=0)
    new = mapped("fractions.tif", EARLIER="old.tif", CHANGE="change.tif", CHANGE_TABLE="change.csv")
    expected = np.where(old == 0, 65535, (old.astype(int) * 10 + new) * (old != new))
    assert (read("change.tif") == expected).all()
    rows, counts = read_csv("change.csv"), Counter(zip(old[8:].ravel(), new[8:].ravel()))
    found = {(int(r["from_code"]), int(r["to_code"])): float(r["hectares"]) for r in rows}
    assert found == pytest.approx(
        {pair: count / 100 / UTM_SCALE**2 for pair, count in counts.items()}
    )
    layer = QgsRasterLayer("change.tif")
    labels = {entry.value: entry.label for entry in layer.renderer().classes()}
    assert set(labels) == set(np.unique(expected[8:]))
    assert labels[int(rows[0]["value"])] == f"{rows[0]['from_name']} → {rows[0]['to_name']}"


@pytest.mark.parametrize(
    ("epsg", "west", "north", "size"), [(4326, 20, 60, 0.001), (2263, 1e6, 2e5, 30)]
)
def test_hectares_in_degrees_and_feet(here, truth, fractions, epsg, west, north, size):
    write("f.tif", fractions, transform=(west, 4 * size, 0, north, 0, -4 * size), epsg=epsg)
    write("t.tif", truth + 1, transform=(west, size, 0, north, 0, -size), epsg=epsg)
    mapped("f.tif", EARLIER="t.tif", METHOD="Bicubic", CHANGE_TABLE="change.csv")
    measure = QgsDistanceArea()
    measure.setSourceCrs(
        QgsCoordinateReferenceSystem(f"EPSG:{epsg}"), QgsProject.instance().transformContext()
    )
    measure.setEllipsoid("EPSG:7030")
    frame = QgsGeometry.fromRect(QgsRectangle(west, north - 160 * size, west + 200 * size, north))
    total = sum(float(row["hectares"]) for row in read_csv("change.csv"))
    assert total == pytest.approx(measure.measureArea(frame.densifyByCount(50)) / 1e4, rel=1e-4)


def test_an_image_and_an_old_map_are_enough(imaged, quick_training, old, truth, fractions):
    given = {"INPUT": "image.tif", "EARLIER": "old.tif"}
    run("mapimage", **given, OUTPUT="new.tif", CHANGE="change.tif")
    assert (read("new.tif") != truth + 1).mean() < 0.5 * (old != truth + 1).mean()
    assert ((read("change.tif") > 0) == (read("new.tif") != old)).all()
    run("estimatefractions", **given, OUTPUT="estimate.tif")
    wrong = np.abs(degrade(old - 1, 4) - fractions).sum(axis=0) / 2
    errors = np.abs(read("estimate.tif") - fractions).sum(axis=0) / 2
    assert errors[wrong > 0.5].mean() < 0.8 * wrong[wrong > 0.5].mean()
    assert errors[wrong == 0].mean() < 0.02


def test_beside_training_points_it_informs(imaged, old, truth, quick_training):
    run("mapimage", **imaged, EARLIER="old.tif", OUTPUT="both.tif")
    run("mapimage", **imaged, OUTPUT="alone.tif")
    errors = [(labels != truth + 1).mean() for labels in (read("both.tif"), read("alone.tif"), old)]
    assert errors[0] < 0.7 * min(errors[1:])


def test_a_table_makes_the_classes_that_an_old_map_teaches(imaged, old, quick_training):
    Path("table.csv").write_text("from,to\n1,land\n2,land\n3,land\n5,\n6,land\n")
    given = {"INPUT": "image.tif", "EARLIER": "old.tif", "EARLIER_CLASSES": "table.csv"}
    run("estimatefractions", **given, OUTPUT="estimate.tif")
    assert band_names("estimate.tif") == ["Class 4", "land"]


def test_a_real_pair_of_dates(here, data):
    pair = Pair(here, "plum", 4)
    updated, alone = (pair.score(pair.mapped("map", EARLIER=e)) for e in (pair.earlier, None))
    assert updated.pcc > max(alone.pcc, pair.score(pair.earlier).pcc + 1)
    assert updated.changes_found > 50


def test_the_largest_changes_get_colours_that_differ_and_no_change_none(here):
    rng = np.random.default_rng(0)
    old, new = (rng.integers(1, 7, (20, 20), np.uint8).repeat(8, 0).repeat(8, 1) for _ in range(2))
    run("degrade", INPUT=write("new.tif", new, pixel=10), OUTPUT="shares.tif")
    mapped("shares.tif", METHOD=2, EARLIER=write("old.tif", old, pixel=10), CHANGE="change.tif")
    layer = QgsRasterLayer("change.tif")
    same, *changes = layer.renderer().classes()
    assert (same.value, same.color.alpha()) == (0, 0)
    sizes = [(read("change.tif") == change.value).sum() for change in changes]
    assert sizes == sorted(sizes, reverse=True)
    colours = [change.color.getRgb() for change in changes[:17]]
    assert min(math.dist(*pair) for pair in itertools.combinations(colours, 2)) > 65

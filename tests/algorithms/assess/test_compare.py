"""Ranking several methods in one run."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

import stripes
from subpixel_mapping.core import degrade
from support import mixed_pcc, read, read_csv, write
from toolbox import mapped, refused
from tools.headless import run
from tools.imagery import write_example


def test_compare_ranks_what_the_single_algorithms_give(maps, truth, fractions):
    run(
        "compare",
        REFERENCE="truth.tif",
        METHODS=["Learned", "ICK", "SPM_S"],
        OUTPUT="table.csv",
        REPORT="report.html",
    )
    rows = {row["method"]: row for row in read_csv("table.csv")}
    expected = {
        "Learned + LOT": maps[0],
        "SPM_S": mapped("fractions.tif", "spms") - 1,
        "Hard classification": maps[1],
    }
    for name, labels in expected.items():
        assert float(rows[name]["pcc"]) == pytest.approx(mixed_pcc(labels, truth, fractions))
    assert [row["method"] for row in rows.values() if row["trained_on_reference"] == "1"] == [
        "ICK + LOT"
    ]
    assert list(rows)[::3] == ["Learned + LOT", "Hard classification"]
    page = Path("report.html").read_text(encoding="utf-8")
    z = run("mcnemar", INPUT="fine.tif", SECOND="hard.tif", REFERENCE="truth.tif")["Z"]
    assert f">{z:.1f}<" in page
    assert "Trained on the reference" in page
    assert page.count("data:image/png") == 9
    assert not list(Path().glob(".spm*"))


def test_the_pyramid_check_from_an_image(scene, truth, maps):
    spectra = np.eye(6) * 900 + 100
    write("image.tif", spectra[truth].transpose(2, 0, 1), pixel=10)
    Path("spectra.csv").write_text(
        "\n".join(f"land {k}," + ",".join(map(str, row)) for k, row in enumerate(spectra))
    )
    run(
        "compare",
        REFERENCE="image.tif",
        ENDMEMBERS="spectra.csv",
        METHODS=["Learned"],
        OUTPUT="table.csv",
    )
    assert [float(row["pcc"]) for row in read_csv("table.csv")] == pytest.approx(
        [100 * (m == truth).mean() for m in maps]
    )


def test_from_an_image_it_scores_only_ground_that_was_not_trained_on(imaged, quick_training, truth):
    given = {"TRAINING_MAP": "half.tif", "ZOOM": 4}
    run("mapimage", INPUT="image.tif", OUTPUT="map.tif", **given)
    given |= {"IMAGE": "image.tif", "METHODS": [2], "ALLOCATION": "Automatic"}
    run("compare", REFERENCE="truth.tif", OUTPUT="table.csv", **given)
    scores = {row["method"]: float(row["pcc"]) for row in read_csv("table.csv")}
    assert len(scores) == 3
    assert scores["Bicubic + Most likely class"] > scores["Hard classification"]
    expected = 100 * (read("map.tif") == truth + 1)[80:].mean()
    assert scores["Map land cover from an image"] == pytest.approx(expected)
    refused("outside the training", "compare", REFERENCE="half.tif", **given)
    refused("needs a coarse image", "compare", REFERENCE="truth.tif", TRAINING_MAP="half.tif")


def test_named_training_classes_take_the_references_codes(here, quick_training):
    run("syntheticscene", SIZE=200, SEED=3, OUTPUT="scene.tif")
    run("degrade", INPUT="scene.tif", OUTPUT="fractions.tif")
    write_example(here / "fractions.tif", here / "image.tif", here / "points.geojson", named=True)
    given = {"IMAGE": "image.tif", "TRAINING_AREAS": "points.geojson", "CLASS_FIELD": "class"}
    run("compare", REFERENCE="scene.tif", METHODS=[2], OUTPUT="table.csv", **given)
    assert float(read_csv("table.csv")[0]["pcc"]) > 70


def test_named_training_classes_find_the_codes_of_a_reference_without_names(here, barely_trained):
    given = {"IMAGE": write("image.tif", stripes.image()), "CLASS_FIELD": "class", "ZOOM": 2}
    given |= {"TRAINING_AREAS": stripes.points(lambda _, k: stripes.NAMES[k]), "METHODS": [2]}
    coded, merged = (write(f"{c}.tif", stripes.truth((30, 10, c)), pixel=20) for c in (20, 10))
    run("compare", REFERENCE=coded, OUTPUT="table.csv", **given)
    assert float(read_csv("table.csv")[0]["pcc"]) > 95
    refused("has only codes.*class names in its style", "compare", REFERENCE=merged, **given)


def test_several_allocations_and_zooms(scene, truth):
    given = {"METHODS": ["SPSAM", "Bicubic", "Pixel"], "ALLOCATIONS": ["UOC", "LOT", "Automatic"]}
    outputs = {"OUTPUT": "table.csv", "REPORT": "report.html", "MAPS": "maps"}
    run("compare", REFERENCE="truth.tif", ZOOMS="5, 2;5", **given, **outputs)
    rows = {(row["method"], int(row["zoom"])): row for row in read_csv("table.csv")}
    assert [(int(row["rank"]), zoom) for (_, zoom), row in rows.items()] == [
        (rank, zoom) for zoom in (2, 5) for rank in range(1, 7)
    ]
    page = Path("report.html").read_text(encoding="utf-8")
    for zoom, method, allocation in product((2, 5), ("SPSAM", "Bicubic"), ("UOC", "LOT")):
        fractions, name = degrade(truth, zoom), f"{method} + {allocation}"
        alone = mapped(write("f.tif", fractions), ZOOM=zoom, METHOD=method, ALLOCATION=allocation)
        kept, row = gdal.Open(f"maps/{name}, zoom {zoom}.tif"), rows[name, zoom]
        assert (kept.ReadAsArray() == alone).all()
        recorded = json.loads(kept.GetMetadataItem("SPM_PARAMETERS"))
        assert (recorded["ZOOM"], recorded["ALLOCATION"][:3]) == (zoom, allocation)
        assert float(row["pcc"]) == pytest.approx(mixed_pcc(alone - 1, truth, fractions))
        assert float(row["epsilon"]) == pytest.approx(
            (1 - float(row["mean_class_accuracy"]) / 100) ** 2
        )
        assert page.count(f">{float(row['pcc']):.2f}<") >= 3
    assert (page.count("PCC by allocation"), page.count("PCC by zoom")) == (2, 1)
    refused("zoom factor is 40", "compare", REFERENCE="truth.tif", ZOOMS="4,40")
    refused("whole numbers", "compare", REFERENCE="truth.tif", ZOOMS="2.5")

import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import osr

from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.spatial.moran import indicators, morans_i
from support import (
    NORTH,
    WEST,
    mapped,
    mixed_pcc,
    noisy,
    read,
    read_csv,
    refused,
    warnings_of,
    write,
)
from tools.headless import run


@pytest.fixture
def maps(scene):
    run("map", INPUT="fractions.tif", OUTPUT="fine.tif")
    run("hardclassify", INPUT="fractions.tif", OUTPUT="hard.tif")
    return read("fine.tif") - 1, read("hard.tif") - 1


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


def test_moran_of_fractions_and_of_a_map(scene, truth, fractions):
    for path, values in (("fractions.tif", fractions), ("truth.tif", indicators(truth, 6))):
        result = run("moran", INPUT=path, OUTPUT="table.csv")
        assert [float(row["morans_i"]) for row in read_csv("table.csv")] == pytest.approx(
            morans_i(values)
        )
        assert result["MEAN_I"] == pytest.approx(morans_i(values).mean())


def test_the_semivariogram_table(scene, fractions):
    run("semivariogram", INPUT="fractions.tif", OUTPUT="table.csv", REPORT="report.html")
    rows = [
        {key: float(row[key]) for key in ("experimental", "fitted", "deconvolved", "regularised")}
        for row in read_csv("table.csv")[:6]
    ]
    steps = np.concatenate([np.diff(fractions[0], axis=axis).ravel() for axis in (0, 1)])
    assert rows[0]["experimental"] == pytest.approx(np.mean(steps**2) / 2, rel=1e-4)
    assert all(row["regularised"] == pytest.approx(row["experimental"], rel=0.3) for row in rows)
    assert all(row["deconvolved"] > row["regularised"] for row in rows)
    assert Path("report.html").read_text(encoding="utf-8").count("<svg") == 6


def test_landscape_beside_a_reference(maps, truth):
    run("landscape", INPUT="fine.tif", REFERENCE="truth.tif", OUTPUT="table.csv")
    row = read_csv("table.csv")[5]
    assert float(row["aggregation_index"]) == pytest.approx(
        landscape_indexes(maps[0], 5).aggregation
    )
    assert int(row["reference_patches"]) == landscape_indexes(truth, 5).patches


def test_fraction_accuracy_matches_classes_by_code(here, fractions):
    estimate = noisy(fractions, 0.05)
    first, second = (
        write("a.tif", estimate, codes=range(6)),
        write("b.tif", fractions[::-1], codes=range(5, -1, -1)),
    )
    result = run("fractionaccuracy", INPUT=first, REFERENCE=second, OUTPUT="table.csv")
    assert result["RMSE"] == pytest.approx(np.sqrt(np.mean((estimate - fractions) ** 2)), rel=1e-4)
    assert float(read_csv("table.csv")[2]["correlation"]) == pytest.approx(
        np.corrcoef(estimate[2].ravel(), fractions[2].ravel())[0, 1], rel=1e-4
    )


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
    assert page.count("data:image/png") == 5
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

"""Ranking several methods in one run."""

from pathlib import Path

import numpy as np
import pytest

from support import (
    mapped,
    mixed_pcc,
    read_csv,
    write,
)
from tools.headless import run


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

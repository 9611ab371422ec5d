"""Semivariograms from file to table."""

from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core.sharpen import ick
from support import read, read_csv, write
from tools.headless import run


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


def test_a_fine_map_adds_the_curves_of_ick(scene, truth, fractions):
    fine = write("fine.tif", np.where(truth == 5, 0, truth) + 1, pixel=10)
    run("semivariogram", INPUT="fractions.tif", TRAINING=fine, OUTPUT="table.csv", REPORT="r.html")
    rows, line = read_csv("table.csv"), (truth == 4).astype(float)
    first = {key: float(value) for key, value in rows[24].items() if key != "class"}
    steps = np.r_[np.ravel(line[4:] - line[:-4]), np.ravel(line[:, 4:] - line[:, :-4])]
    assert first["ick"] == pytest.approx(np.mean(steps**2) / 2, rel=0.05)
    used = ick([fractions], [read(fine) - 1], 4).models[4]
    assert [first[f"ick_{name}"] for name in used._fields] == pytest.approx(used)
    deconvolved, lags = type(used)(*(first[name] for name in used._fields)), np.arange(1, 13)
    assert first["rmse"] == pytest.approx(np.linalg.norm(used(lags) - deconvolved(lags)) / 12**0.5)
    assert (rows[-1]["ick"], rows[-1]["rmse"]) == ("", "")
    assert "for ICK" in Path("r.html").read_text(encoding="utf-8")

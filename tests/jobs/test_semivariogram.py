"""Semivariograms from file to table."""

from pathlib import Path

import numpy as np
import pytest

from support import (
    read_csv,
)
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

"""Moran's I from file to table."""

import pytest

from subpixel_mapping.core.spatial.moran import indicators, morans_i
from support import (
    read_csv,
)
from tools.headless import run


def test_moran_of_fractions_and_of_a_map(scene, truth, fractions):
    for path, values in (("fractions.tif", fractions), ("truth.tif", indicators(truth, 6))):
        result = run("moran", INPUT=path, OUTPUT="table.csv")
        assert [float(row["morans_i"]) for row in read_csv("table.csv")] == pytest.approx(
            morans_i(values)
        )
        assert result["MEAN_I"] == pytest.approx(morans_i(values).mean())

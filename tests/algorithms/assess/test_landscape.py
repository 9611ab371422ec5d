"""Landscape indexes from file to table."""

import pytest

from subpixel_mapping.core.assess.landscape import landscape_indexes
from support import (
    read_csv,
)
from tools.headless import run


def test_landscape_beside_a_reference(maps, truth):
    run("landscape", INPUT="fine.tif", REFERENCE="truth.tif", OUTPUT="table.csv")
    row = read_csv("table.csv")[5]
    assert float(row["aggregation_index"]) == pytest.approx(
        landscape_indexes(maps[0], 5).aggregation
    )
    assert int(row["reference_patches"]) == landscape_indexes(truth, 5).patches

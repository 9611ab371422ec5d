"""Finding the codes of named classes in a map that has no names."""

import numpy as np
import pytest

from subpixel_mapping.core.class_names import match_by_overlap
from subpixel_mapping.core.legend import make_legend

NAMED = make_legend([(1, "crop", ""), (2, "shrub", ""), (3, "water", "")])


@pytest.mark.parametrize(
    ("codes", "counts", "expected"),
    [
        pytest.param((5, 7, 9), [[0, 0, 9], [8, 1, 0], [0, 7, 0]], [9, 5, 7], id="plain"),
        pytest.param((5, 7, 9), [[9, 0, 1], [0, 9, 0], [7, 0, 3]], [5, 7, 9], id="a flood"),
        pytest.param((5, 7, 9), [[9, 0, 0], [0, 9, 0], [9, 0, 1]], [], id="too faint"),
        pytest.param((1, 2, 3), [[9, 0, 0], [0, 9, 0], [9, 0, 0]], [1, 2, 3], id="own codes"),
        pytest.param((1, 2, 3), [[90, 0, 0], [0, 0, 9], [9, 0, 0]], [], id="one fits by chance"),
        pytest.param((5, 7, 9), [[4, 3, 3], [3, 4, 3], [3, 3, 4]], [], id="no relation"),
        pytest.param((1, 2, 3), [[0, 0, 0]] * 3, [], id="no overlap"),
    ],
)
def test_names_take_codes_only_where_the_overlap_tells(codes, counts, expected):
    coded = make_legend((code, "", "") for code in codes)
    assert match_by_overlap(np.array(counts, float), NAMED, coded) == expected

"""The allocation paper's own normalisation: its equation 6 and section III-C."""

import numpy as np
import pytest

from subpixel_mapping.core import SoftThenHard, apply
from subpixel_mapping.core.allocate import HAVF
from subpixel_mapping.core.mixed import find_mixed, read_subpixels
from subpixel_mapping.core.sharpen import HNN, OverAllClasses, bicubic, printed
from subpixel_mapping.core.tile import Tile
from support import by_the_paper, random_fractions


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize("within_class", [False, True])
def test_absent_classes_count_in_the_sum(zoom, within_class, monkeypatch):
    monkeypatch.setattr(printed, "GROUP_VALUES", 200)
    fractions = random_fractions(0, 4, 6, 7)
    tile, expected = Tile.whole(fractions, 2), by_the_paper(fractions, zoom, within_class)
    score, sums = OverAllClasses(bicubic(zoom), within_class).scorer(tile), []
    for group in find_mixed(fractions, zoom)[1]:
        found = score(group._replace(rows=group.rows + 2, cols=group.cols + 2))
        np.testing.assert_allclose(found, read_subpixels(expected, group, zoom), atol=1e-5)
        sums.append(found.sum(axis=1).min())
    assert min(sums) < 0.9


def test_a_sharpener_that_holds_absent_classes_at_0_is_unchanged():
    fractions = random_fractions(1, 3, 5, 5)
    ours = apply(SoftThenHard(OverAllClasses(HNN(3)), HAVF(False)), fractions)
    assert (ours == apply(SoftThenHard(HNN(3), HAVF(False)), fractions)).all()

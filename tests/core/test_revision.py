"""Noisy fractions against an earlier map, on real scenes: what is found, and what is made up."""

import numpy as np
import pytest

from subpixel_mapping.core import NODATA, SoftThenHard, apply
from subpixel_mapping.core.allocate import MostLikely
from subpixel_mapping.core.earlier import revision, weighing
from subpixel_mapping.core.sharpen.interpolation import gaussian
from support import read

SCENES = ("raleigh", "zurich", "pines", "berlin")


@pytest.fixture(scope="module")
def cases(data):
    """A forest's fractions, and the true and the two earlier maps in its classes."""
    found = []
    for folder in (data / "scenes" / name for name in SCENES):
        maps = [read(folder / f"{name}.tif") for name in ("reference", "outdated", "converted")]
        codes = np.unique(read(folder / "training.tif"))[1:]
        labels = [np.where(np.isin(m, codes), np.searchsorted(codes, m), NODATA) for m in maps]
        fractions = read(folder / "forest.tif")
        assert len(fractions) == len(codes)
        found += [(fractions, labels[0], earlier) for earlier in labels[1:]]
    return found


def found_and_false(cases):
    """In percent of the true change, and of the rest."""
    rates = []
    for fractions, truth, earlier in cases:
        mapper = SoftThenHard(gaussian(len(truth) // fractions.shape[1]), MostLikely())
        right, known = apply(mapper, fractions, earlier=earlier) == truth, truth != NODATA
        rates.append(
            [right[known & (truth != earlier)].mean(), 1 - right[known & (truth == earlier)].mean()]
        )
    return 100 * np.mean(rates, axis=0)


@pytest.fixture(autouse=True)
def never_trusted(monkeypatch):
    monkeypatch.setattr(weighing, "outweigh_the_map", lambda *_: False)


def test_much_of_the_change_is_found_and_little_is_made_up(cases):
    found, false = found_and_false(cases)
    assert found > 40
    assert false < 4


@pytest.mark.parametrize("term", ["_GAIN_WEIGHT", "_RARITY_WEIGHT"])
def test_terms_that_find_change(cases, monkeypatch, term):
    whole = found_and_false(cases)[0]
    monkeypatch.setattr(revision, term, 0)
    assert whole > found_and_false(cases)[0] + 0.5


@pytest.mark.parametrize("term", ["_WIDTH_WEIGHT", "_REAL_SHARE_WEIGHT", "_RECALL_WEIGHT"])
def test_terms_that_keep_errors_out(cases, monkeypatch, term):
    whole = found_and_false(cases)[1]
    monkeypatch.setattr(revision, term, 0)
    assert whole < 0.9 * found_and_false(cases)[1]

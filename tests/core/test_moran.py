"""Moran's I on arrays."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.spatial.moran import morans_i, visiting_order


@given(st.integers(0, 10**6), st.booleans())
def test_morans_i_is_the_double_sum(seed, without_numba):
    values = np.random.default_rng(seed).random((5, 6)).cumsum(axis=1)
    values[seed % 5, seed % 6] = np.nan
    cells, x = np.argwhere(~np.isnan(values)), values[~np.isnan(values)] - np.nanmean(values)
    weights = np.abs(cells[:, None] - cells).max(axis=2) == 1
    with engine.numpy_only(without_numba):
        assert morans_i(values[None])[0] == pytest.approx(
            len(x) * (x @ weights @ x) / (weights.sum() * (x @ x)), abs=1e-5
        )


def test_a_constant_band_has_no_index_and_goes_last():
    ramp = np.arange(36.0).reshape(6, 6)
    indexes = morans_i(np.array([ramp * 0 + 0.3, ramp % 2, ramp]))
    assert math.isnan(indexes[0])
    assert visiting_order(indexes).tolist() == [2, 1, 0]

"""Each rule that judges a sample, on either side of its limits."""

import numpy as np
import pytest

from subpixel_mapping.core.prepare import diagnosis
from subpixel_mapping.core.prepare.cleaning import Repairs, clean
from subpixel_mapping.core.runtime import engine


def summing_to(*runs, bands=2):
    """(bands, pixels) from (sum, count) pairs, shared out unevenly."""
    sums = np.concatenate([np.full(count, float(total)) for total, count in runs])
    return np.random.default_rng(0).dirichlet([3] * bands, len(sums)).T * sums


@pytest.mark.parametrize(
    ("runs", "area", "scale"),
    [
        ([(102.9, 21), (60, 79)], 0, 100),
        ([(103.1, 21), (60, 79)], 0, None),
        ([(100, 20), (60, 80)], 0, None),
        ([(900, 51), (600, 49)], 900, 900),
        ([(700, 50), (600, 50)], 700, None),
        ([(700, 9)], 700, 700),
        ([(700, 8)], 700, None),
        ([(0.86, 20), (0, 30)], 0, 1),
        ([(0.84, 20)], 0, None),
        ([(380, 20)], 0, 255),
        ([(385, 20)], 0, None),
        ([(1100, 20)], 0, 1000),
        ([(11000, 20)], 0, 10000),
        ([(0, 20)], 0, None),
    ],
)
def test_the_scale_that_bands_sum_to(runs, area, scale):
    assert diagnosis.scale_from_sums(summing_to(*runs), area) == scale


def test_a_sum_is_whole_within_one_and_a_half_percent_nearly_everywhere():
    samples = [(101.4, 98), (50, 2)], [(101.6, 98), (50, 2)], [(100, 97), (50, 3)]
    assert [diagnosis.sums_to_whole(summing_to(*runs)) for runs in samples] == [True, False, False]


@pytest.mark.parametrize(
    ("floor", "count", "below", "found"),
    [
        (10, 41, 0, 10),
        (9, 41, 0, 0),
        (10.5, 41, 0, 0),
        (10, 40, 0, 0),
        (10, 41, 2, 0),
        (10, 41, 1, 10),
    ],
)
def test_a_floor_is_common_whole_and_lowest(floor, count, below, found):
    values = np.r_[[floor] * count, [1] * below, 20 + np.arange(200 - count - below)]
    assert diagnosis.common_floor(values.reshape(-1, 2).T) == found
    assert diagnosis.common_floor(values[None]) == 0


@pytest.mark.parametrize(
    ("runs", "added", "found"),
    [
        ([(101.4, 51), (60, 49)], 100, 100),
        ([(101.6, 51), (60, 49)], 100, 0),
        ([(100, 50), (60, 50)], 100, 0),
        ([(10000, 50)], 1000, 1000),
        ([(1, 50)], 100, 0),
    ],
)
def test_an_offset_needs_sums_that_prove_it(runs, added, found):
    assert diagnosis.offset_from_sums(summing_to(*runs, bands=3) + added) == found


TENTHS = np.linspace(0.05, 0.95, 10)


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([0, 1.5], 1),
        ([0, 1.6], 100),
        ([0, 110], 100),
        ([0, 111], 255),
        ([0.5, 101], 1),
        ([0.5, 100], 100),
        ([*TENTHS, 2], 1),
        ([*TENTHS[1:], 2], 100),
        ([*range(0, 55, 5), 120], 100),
        ([*range(0, 50, 5), 120], 255),
        ([*range(0, 55, 5), 119], 255),
        ([3, 4, 5, 6, 200], 100),
        ([3, 4, 5, 200], 255),
        ([*range(9), 150, 200], 100),
        ([*range(9), 150, 199], 255),
        ([*range(9), *range(250, 256)], 100),
        ([*range(9), *range(249, 256)], 255),
        ([0, 11001], None),
    ],
)
def test_the_scale_of_one_band_allows_a_few_flags(values, scale):
    values = np.array(values, float)
    wholes, others = values[values % 1 == 0], values[values % 1 > 0]
    assert diagnosis.scale_from_largest(wholes, others.max(initial=0), values[None]) == scale


@pytest.mark.parametrize(
    ("bands", "values", "limits"),
    [
        (1, [0, 1.05, 1.1, 2], (-0.001, 1.001)),
        (1, [-0.05, -0.1, -0.12, 1.05, 1.14, 1.2, 1.31], (-0.22, 1.3)),
        (2, [-0.02, 1.0005, 2.55], (-0.12, 1.1)),
        (2, range(2, 14), (-0.1, 1.1)),
        (2, range(2, 15), (-0.1, np.inf)),
    ],
)
def test_the_valid_range_follows_a_tail(bands, values, limits):
    assert diagnosis.valid_range(np.tile(values, (bands, 1))) == pytest.approx(limits)


@pytest.mark.parametrize(
    ("runs", "extras", "found"),
    [
        ([(100, 9)], [np.arange(30, 39)], [2]),
        ([(100, 8)], [np.arange(30, 38)], []),
        ([(101.9, 56), (20, 44)], [np.linspace(5, 40, 100)], [2]),
        ([(102.1, 56), (20, 44)], [np.linspace(5, 40, 100)], []),
        ([(100, 55), (20, 45)], [np.linspace(5, 40, 100)], []),
        ([(100, 30)], [np.full(30, 0.3)], [2]),
        ([(100, 30)], [np.full(30, 0.15)], []),
        ([(100, 30)], [np.resize([120, 125], 30)], []),
        ([(100, 30)], [np.resize([119, 125], 30)], [2]),
        ([(100, 30)], [np.resize([120, 125, 130], 30)], [2]),
        ([(100, 30)], [np.arange(30, 60), np.arange(40, 70)], [2, 3]),
    ],
)
def test_surplus_bands_spoil_a_whole_sum(runs, extras, found):
    assert diagnosis.surplus_bands(np.vstack([summing_to(*runs), *extras])) == found


def test_an_image_is_bright_or_brightens_together():
    def is_image(*bands):
        return diagnosis.looks_like_image(np.array(bands, float), 1)

    ramp = np.linspace(0.1, 0.6, 25)
    assert [is_image([b] * 5, [1] * 5) for b in (0.71, 0.69)] == [True, False]
    assert [is_image([0] * n + [2] * (10 - n), [2] * 10) for n in (3, 4)] == [True, False]
    assert is_image([0] * 9 + [2], [0] * 9 + [2])
    assert [is_image(ramp[n:], ramp[n:]) for n in (0, 1)] == [True, False]
    # The sum's variance is (1 + k)² / (1 + k²) times the bands'.
    assert [is_image(ramp, k * ramp) for k in (0.16, 0.15)] == [True, False]
    assert [is_image(*[np.r_[[0.54] * n, [0.44] * (30 - n)]] * 2) for n in (24, 25)] == [
        True,
        False,
    ]


def test_an_index_is_often_well_below_zero():
    rows = [-0.11] * 11, [-0.11] * 10, [-0.09] * 50, [-1] * 50, [-0.5] * 50 + [1.1]
    found = [diagnosis.looks_like_index(np.r_[row, [1] * (100 - len(row))]) for row in rows]
    assert found == [True, False, False, False, False]


def test_a_measurement_has_many_values_that_change_by_little():
    steps = np.arange(0, 130, 2)
    rows = (
        steps,
        steps[1:],
        steps // 2,
        steps.repeat(2),
        np.random.default_rng(0).permutation(steps),
    )
    assert [diagnosis.looks_continuous(row) for row in rows] == [True, False, False, False, False]


@pytest.mark.parametrize("without_numba", [False, True])
@pytest.mark.parametrize(
    ("values", "cleaned", "repairs"),
    [
        ([0.2, 0.8005], [0.2 / 1.0005, 0.8005 / 1.0005], (0, 0, 0, 0)),
        ([0.2, 0.802], [0.2 / 1.002, 0.802 / 1.002], (0, 1, 0, 0)),
        ([0, 1], [0, 1], (0, 0, 0, 0)),
        ([-0.1, 1], [0, 1], (1, 0, 0, 0)),
        ([1, 1.2], [0.5, 0.5], (1, 1, 0, 0)),
        ([np.nan, 0.91], [0, 1], (0, 1, 1, 0)),
        ([np.nan, 0.89], [np.nan] * 2, (0, 0, 0, 1)),
        ([0, 0], [np.nan] * 2, (0, 0, 0, 1)),
        ([np.nan] * 2, [np.nan] * 2, (0, 0, 0, 0)),
    ],
)
def test_cleaning_and_its_count(values, cleaned, repairs, without_numba):
    with engine.numpy_only(without_numba):
        found, counted = clean(np.broadcast_to(np.reshape(values, (2, 1, 1)), (2, 3, 4)), margin=1)
    np.testing.assert_allclose(found[:, 0, 0], cleaned, atol=3e-6)
    assert counted == Repairs(*np.multiply(repairs, 2))

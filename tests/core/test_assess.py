import math

import numpy as np
import pytest
from scipy import ndimage, stats

from subpixel_mapping import core
from subpixel_mapping.core import NODATA
from subpixel_mapping.core.assess.accuracy import Accuracy, confusion_matrix
from subpixel_mapping.core.assess.areas import sample_size, shares_differ
from subpixel_mapping.core.assess.fractions import fraction_errors, fraction_sums
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.assess.mcnemar import McNemar, agreement_table
from subpixel_mapping.core.assess.training import TrainingSummary
from subpixel_mapping.core.assess.units import one_from_each_stratum, units_with_data
from subpixel_mapping.core.legend import make_legend
from support import noisy

# f12, f21 and z, from Table V of Wang, Atkinson and Shi 2015.
TABLE_V = """
33309 28705 18.49  25672 21799 17.78  1249 1180 1.40  33529 28994 18.14  25785 21981 17.41
34049 33318 2.82  21487 19133 11.68  16579 14386 12.46  174 168 0.32  21496 19148 11.65
16634 14447 12.41  21693 21532 0.77  15164 15653 -2.79  12841 10561 14.90  227 250 -1.05
15139 15605 -2.66  12825 10522 15.07  15414 18183 -15.11  16929 16569 1.97  11918 11075 5.56
611 655 -1.24  16906 16502 2.21  11923 11036 5.85  17020 17503 -2.60  9342 9153 1.39
7217 6777 3.72  45 58 -1.28  9344 9142 1.49  7213 6760 3.83  9651 9902 -1.80
"""


def test_mcnemar_gives_the_papers_table():
    for f12, f21, z in np.array(TABLE_V.split(), float).reshape(30, 3):
        test = McNemar(int(f12), int(f21))
        assert test.z == pytest.approx(z, abs=0.0051)
        assert test.p_value == pytest.approx(2 * stats.norm.sf(abs(test.z)))
        assert test.significant == (abs(z) > 1.96)


def test_mcnemar_with_few_or_no_differences():
    assert McNemar(9, 2).p_value == pytest.approx(stats.binomtest(9, 11).pvalue)
    assert (McNemar(0, 0).z, McNemar(0, 0).p_value, McNemar(0, 0).significant) == (0, 1, False)


def test_a_matrix_worked_out_with_pencil():
    accuracy = Accuracy(np.array([[40, 10, 0], [5, 25, 5], [0, 5, 10]]))
    chance = (50 * 45 + 35 * 40 + 15 * 15) / 100**2
    assert (accuracy.pcc, accuracy.kappa) == pytest.approx((75, (0.75 - chance) / (1 - chance)))
    assert accuracy.producers == pytest.approx([4000 / 45, 2500 / 40, 1000 / 15])
    assert accuracy.users == pytest.approx([80, 2500 / 35, 1000 / 15])
    assert accuracy.mean_class_accuracy == pytest.approx(72.685, abs=1e-3)
    assert (accuracy.quantity_disagreement, accuracy.allocation_disagreement) == pytest.approx(
        (5, 20)
    )


def test_the_matrix_has_the_map_in_rows_and_skips_nodata():
    mapped, reference = np.array([[0, 0, 1, NODATA, 1], [0, 1, 1, 1, NODATA]], np.uint8)
    assert confusion_matrix(mapped, reference, 2).tolist() == [[1, 1], [0, 1]]


def test_landscape_indexes_patch_by_patch():
    mask = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(80, 90)), 1.2) > 0.2
    patches, count = ndimage.label(mask, np.ones((3, 3)))
    shapes = [np.pad(patches == number, 1) for number in range(1, count + 1)]
    perimeters = [(s[1:] != s[:-1]).sum() + (s[:, 1:] != s[:, :-1]).sum() for s in shapes]
    slope = stats.linregress(np.log(perimeters), np.log([s.sum() for s in shapes])).slope
    # FRAGSTATS's most adjacencies, from the largest whole square n² and the m cells left over.
    n = math.isqrt(mask.sum())
    m = mask.sum() - n * n
    most = 2 * n * (n - 1) + (0 if m == 0 else 2 * m - 1 if m <= n else 2 * m - 2)
    like = (mask[1:] & mask[:-1]).sum() + (mask[:, 1:] & mask[:, :-1]).sum()
    assert landscape_indexes(mask.astype(np.uint8), 1) == pytest.approx(
        (mask.sum(), count, 2 / slope, 100 * like / most)
    )


def test_a_square_is_fully_aggregated_and_has_no_pafrac():
    indexes = landscape_indexes(np.ones((5, 5), np.uint8), 1)
    assert (indexes.patches, indexes.aggregation) == (1, 100)
    assert math.isnan(indexes.pafrac)


def test_fraction_errors(fractions):
    estimate = noisy(fractions, 0.1)
    rmse, correlation, _ = fraction_errors(fraction_sums(estimate, fractions))
    assert rmse[4] == pytest.approx(np.sqrt(np.mean((estimate[4] - fractions[4]) ** 2)))
    assert correlation[4] == pytest.approx(
        stats.pearsonr(estimate[4].ravel().astype(float), fractions[4].ravel().astype(float))[0],
        abs=1e-6,
    )


def test_the_public_assessments_on_whole_arrays():
    reference = [[0, 0, 1, 1, 2, 255]]
    first, second = [[0, 0, 1, 2, 2, 0]], [[1, 1, 1, 1, 255, 0]]
    accuracy = core.map_accuracy(first, reference)
    assert accuracy.matrix.tolist() == [[2, 0, 0], [0, 1, 0], [0, 1, 1]]
    assert accuracy.pcc == 80
    assert core.mcnemar_test(first, second, reference) == McNemar(2, 1)
    rmse, _, bias = core.fraction_accuracy([[[0.5, 0.1]]], [[[0.2, 0.5]]])
    assert (rmse[0], bias[0]) == pytest.approx((0.125**0.5, -0.05))


def test_the_public_functions_refuse_what_they_would_misread():
    with pytest.raises(core.InputError, match="Recode"):
        core.map_accuracy([[311]], [[55]])
    with pytest.raises(core.InputError, match="shapes"):
        core.mcnemar_test([[1]], [[1, 1]], [[1]])
    with pytest.raises(core.InputError, match="the image has 4"):
        core.Unmixer(np.eye(3)).unmix(np.ones((4, 5, 3)))


@pytest.mark.parametrize(("f12", "f21"), [(1, 0), (3, 3), (7, 17), (7, 18)])
def test_mcnemar_is_exact_under_25_differences(f12, f21):
    exact = stats.binomtest(f12, f12 + f21).pvalue
    normal = stats.chisquare([f12, f21]).pvalue
    assert McNemar(f12, f21).p_value == pytest.approx(exact if f12 + f21 < 25 else normal)
    assert McNemar(f12, f21).z ** 2 == pytest.approx(stats.chisquare([f12, f21]).statistic)


def test_one_subpixel_and_none():
    assert Accuracy(np.array([[0, 1], [0, 0]])).kappa == 0
    assert math.isnan(Accuracy(np.array([[4]])).kappa)
    empty = Accuracy(np.zeros((2, 2), int))
    assert np.isnan([empty.pcc, empty.kappa, empty.mean_class_accuracy, empty.class_spread]).all()
    assert core.map_accuracy([[NODATA]], [[NODATA]]).matrix.tolist() == [[0]]
    assert math.isnan(landscape_indexes(np.ones((1, 1), np.uint8), 1).aggregation)
    assert landscape_indexes(np.ones((1, 2), np.uint8), 1).aggregation == 100


def test_pafrac_needs_ten_patches_and_is_1_for_squares():
    labels = np.zeros((11, 110), np.uint8)
    for side in range(1, 11):
        labels[:side, 11 * side - 11 :][:, :side] = 1
    assert landscape_indexes(labels, 1).pafrac == pytest.approx(1)
    assert math.isnan(landscape_indexes(labels[:, 11:], 1).pafrac)
    alike = np.tile(np.array([[1, 0]], np.uint8), 12)
    assert math.isnan(landscape_indexes(alike, 1).pafrac)


def test_fraction_errors_skip_nodata_and_a_constant_has_no_correlation():
    estimate, reference = [[[0.1, 0.4, np.nan, 0.9]], [[0.5] * 4]], [[[0.9, 0.6, 0, np.nan]]] * 2
    rmse, correlation, bias = core.fraction_accuracy(estimate, reference)
    assert (rmse[0], correlation[0], bias[0]) == pytest.approx((0.34**0.5, -1, -0.5))
    assert math.isnan(correlation[1])


def test_the_sample_size_of_polls():
    assert [sample_size(0.05, 0.5), sample_size(0.03, 0.5), sample_size(0.05, 0.9)] == [
        385,
        1068,
        139,
    ]


def test_shares_differ_by_over_five_points_and_four_deviations_of_chi_square():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(600):
        shares = rng.dirichlet(np.full(rng.integers(2, 6), 20))
        sampled = rng.multinomial(rng.integers(50, 4000), rng.dirichlet(150 * shares))
        limit = np.dot([1, 4], [stats.chi2(len(shares) - 1).mean(), (2 * len(shares) - 2) ** 0.5])
        unlikely = stats.chisquare(sampled, shares * sampled.sum()).statistic > limit
        large = 1 - np.minimum(shares, sampled / sampled.sum()).sum() > 0.05
        assert shares_differ(np.r_[sampled, 0], np.r_[7 * shares, 0]) == (unlikely and large)
        seen.add((unlikely, large))
    assert len(seen) == 4


def test_the_eight_worst_confusions_of_a_tenth_or_more_are_named():
    def confusions(matrix):
        legend = make_legend((code, "", "") for code in range(len(matrix)))
        summary = TrainingSummary(legend, None, None, Accuracy(np.array(matrix)), 0, None)
        return [(actual.code, taken.code, share) for actual, taken, share in summary.confusions()]

    assert confusions([[81, 0, 1], [10, 7, 1], [9, 0, 3]]) == [(2, 0, 20), (2, 1, 20), (0, 1, 10)]
    assert len(confusions(np.ones((4, 4)))) == 8


def test_units_follow_a_z_curve_and_each_stratum_gives_one():
    mask = np.ones((11, 12), bool)
    mask[:3, 3:6] = mask[9:, 9:11] = False

    def interleaved(place):
        return "".join(a + b for a, b in zip(*(f"{start // 3:02b}" for start in place)))

    places = [[r, c] for r in range(0, 12, 3) for c in range(0, 12, 3) if (r, c) != (0, 3)]
    assert units_with_data(mask, 3).tolist() == sorted(places, key=interleaved)
    draws = np.array([one_from_each_stratum(12, 3, seed) for seed in range(40)])
    assert [np.unique(column).tolist() for column in draws.T] == np.arange(12).reshape(
        3, 4
    ).tolist()
    assert one_from_each_stratum(1, 5, 0).tolist() == [0]


def test_counts_beyond_32_bits_add_up():
    """Tiles are summed, and numpy 1 on Windows counts in 32 bits unless it is told not to."""
    labels = np.zeros((1, 2), np.uint8)
    for counts in (agreement_table(labels, labels, labels), confusion_matrix(labels, labels, 2)):
        assert (counts * 2**30 + counts * 2**30).max() == 2**32

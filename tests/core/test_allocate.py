import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from subpixel_mapping.core import NODATA, allocate_classes, hard_classify
from subpixel_mapping.core.allocate import HAVF, LOT, UOC, UOS, MostLikely
from subpixel_mapping.core.mixed import subpixel_counts
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.runtime.seeding import uniform_at
from subpixel_mapping.core.spatial.moran import morans_i
from subpixel_mapping.core.tile import by_pixel
from support import block_counts, random_fractions


@st.composite
def problems(draw):
    """Soft values, some with many ties or outside 0–1, and their fractions."""
    seed, zoom, classes = (
        draw(st.integers(0, 10**6)),
        draw(st.integers(2, 9)),
        draw(st.integers(2, 7)),
    )
    soft = np.random.default_rng(seed).random((classes, 3 * zoom, 4 * zoom))
    soft = draw(st.sampled_from([soft, soft.round(1), soft * 0, 50 * soft - 20]))
    return soft.astype(np.float32), clean(random_fractions(seed, classes))[0], zoom


def allocators(classes):
    return [LOT(), UOC(range(classes)[::-1]), UOC(None), HAVF(), UOS(5)]


@given(problems())
def test_counts_are_kept_and_engines_agree(problem):
    soft, fractions, zoom = problem
    for allocator in allocators(len(soft)):
        labels = allocate_classes(allocator, soft, fractions)
        assert (
            block_counts(labels, zoom, len(soft)) == subpixel_counts(clean(fractions)[0], zoom)
        ).all()
        with engine.numpy_only():
            twin = allocate_classes(allocator, soft, fractions)
        if isinstance(allocator, LOT):
            gains = [np.take_along_axis(soft, x[None], 0).sum(dtype=float) for x in (labels, twin)]
            assert gains[0] == pytest.approx(gains[1], abs=1e-4)
        else:
            assert (labels == twin).all()


@given(st.integers(0, 10**6), st.integers(2, 32), st.integers(2, 20), st.booleans())
def test_counts_are_the_largest_remainders(seed, zoom, classes, without_numba):
    fractions = random_fractions(seed, classes)
    with engine.numpy_only(without_numba):
        counts = subpixel_counts(fractions, zoom)
    excess = counts - fractions * zoom**2
    assert (counts.sum(axis=0) == zoom**2).all()
    assert not counts[fractions == 0].any()
    # No subpixel could move from one class to another and bring both nearer their shares.
    assert (np.ptp(excess, axis=0) <= 1.001).all()


def test_equal_remainders_go_to_the_earlier_band():
    assert subpixel_counts(np.full((3, 1, 1), 1 / 3, np.float32), 2).ravel().tolist() == [2, 1, 1]


@given(problems(), st.booleans())
def test_lot_reaches_scipys_optimum(problem, without_numba):
    soft, fractions, zoom = problem
    with engine.numpy_only(without_numba):
        labels = allocate_classes(LOT(), soft, fractions)
    counts = block_counts(labels, zoom, len(soft))
    for row, col in np.ndindex(3, 4):
        values = by_pixel(soft, zoom)[:, row, col].reshape(len(soft), -1).astype(float)
        seats = np.repeat(values, counts[:, row, col], axis=0)
        best = seats[linear_sum_assignment(seats, maximize=True)].sum()
        chosen = values[by_pixel(labels, zoom)[row, col].ravel(), np.arange(zoom**2)].sum()
        assert chosen == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("without_numba", [False, True])
@pytest.mark.parametrize("factor", [-1e7, 1e7])
def test_lot_takes_soft_values_of_any_size(factor, without_numba):
    soft = np.random.default_rng(0).random((3, 12, 16)).astype(np.float32)
    fractions = random_fractions(0, 3)
    with engine.numpy_only(without_numba):
        small, large = (
            allocate_classes(LOT(), soft * f, fractions) for f in (np.sign(factor), factor)
        )
    assert np.array_equal(small, large)


def test_the_papers_figure_2():
    """Wang, Shi and Wang 2014, IV-A. The text fixes class 2's values and the others' ranks."""
    soft = np.array([[0.2, 0.3, 0.4, 0.6], [0.3, 0.2, 0.5, 0.1], [0.5, 0.5, 0.1, 0.3]]).reshape(
        3, 2, 2
    )
    fractions = np.array([0.5, 0.25, 0.25]).reshape(3, 1, 1)
    assert (allocate_classes(UOC([0, 1, 2]), soft, fractions).ravel() + 1).tolist() == [2, 3, 1, 1]
    assert (allocate_classes(UOC([1, 0, 2]), soft, fractions).ravel() + 1).tolist() == [3, 1, 2, 1]


def one_pixel(seed, zoom):
    """Soft values of three classes, their counts, and those as fractions."""
    counts = [zoom**2 - 2 * zoom - 1, zoom + 1, zoom]
    soft = np.random.default_rng(seed).random((3, zoom, zoom)).astype(np.float32)
    return soft, counts, np.reshape(counts, (3, 1, 1)) / zoom**2


@pytest.mark.parametrize("zoom", [3, 4])
@given(st.integers(0, 10**6), st.permutations(range(3)))
def test_uoc_is_the_papers_algorithm(zoom, seed, order):
    soft, counts, fractions = one_pixel(seed, zoom)
    labels, taken = allocate_classes(UOC(order), soft, fractions).ravel(), np.zeros(zoom**2)
    for label in order:
        chosen = np.argsort(2 * taken - soft[label].ravel())[: counts[label]]
        assert (labels[chosen] == label).all()
        taken[chosen] = 1


@pytest.mark.parametrize("zoom", [3, 4])
@given(st.integers(0, 10**6))
def test_uos_follows_the_papers_description(zoom, seed):
    soft, left, fractions = one_pixel(seed, zoom)
    labels = allocate_classes(UOS(seed), soft, fractions).ravel()
    shares = (soft / soft.sum(axis=(1, 2), keepdims=True)).reshape(3, -1)
    for place in np.argsort(uniform_at(np.array([0]), np.array([0]), zoom**2, seed)[0]):
        label = max(np.flatnonzero(left), key=shares[:, place].item)
        assert labels[place] == label
        left[label] -= 1


@pytest.mark.parametrize("zoom", [3, 4])
@given(st.integers(0, 10**6))
def test_havf_follows_the_papers_description(zoom, seed):
    soft, left, fractions = one_pixel(seed, zoom)
    labels = allocate_classes(HAVF(), soft, fractions)
    values = soft / soft.sum(axis=(1, 2), keepdims=True)
    values /= values.sum(axis=0)
    while values.max() >= 0:
        label, row, col = np.unravel_index(values.argmax(), values.shape)
        if left[label]:
            assert labels[row, col] == label
            left[label] -= 1
            values[:, row, col] = -1
        else:
            values[label] = -1


def test_uos_follows_the_soft_values_and_its_seed(truth, fractions):
    perfect = (truth == np.arange(6)[:, None, None]).astype(np.float32)
    assert (allocate_classes(UOS(1), perfect, fractions) == truth).all()
    first, again, other = (
        allocate_classes(UOS(seed), perfect * 0 + 1, fractions) for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).any()


@given(st.integers(0, 10**6))
def test_the_adaptive_order_is_morans_i_of_the_window(seed):
    fractions = clean(random_fractions(seed, 4, 3, 3))[0]
    soft = np.random.default_rng(seed).random((4, 12, 12))
    order = np.argsort(-np.nan_to_num(morans_i(fractions), nan=-9), kind="stable")
    adaptive, fixed = (allocate_classes(UOC(o), soft, fractions)[4:8, 4:8] for o in (None, order))
    assert (adaptive == fixed).all()


def test_most_likely_overrules_fractions_and_keeps_nodata():
    soft = np.stack([np.full((2, 4), 0.4), np.full((2, 4), 0.6)])
    fractions = np.array([[[0.75, np.nan]], [[0.25, np.nan]]])
    assert allocate_classes(MostLikely(), soft, fractions).tolist() == [[1, 1, NODATA, NODATA]] * 2


@pytest.mark.parametrize("zoom", [3, 4])
def test_most_likely_and_hard_classification_take_the_largest(zoom):
    soft, _, fractions = one_pixel(0, zoom)
    assert (allocate_classes(MostLikely(), soft, fractions) == soft.argmax(axis=0)).all()
    assert (hard_classify(soft, zoom) == np.kron(soft.argmax(axis=0), np.ones((zoom, zoom)))).all()

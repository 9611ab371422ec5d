from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from neighbourhoods import brute_energy, brute_resultants, centre_visit, with_centre

from subpixel_mapping.core import apply, degrade, hard_classify
from subpixel_mapping.core.rearrange import (
    MRF,
    AttractionRepulsion,
    HybridSwap,
    LinearSwap,
    PixelSwap,
    RepulsionRule,
    Start,
    SwapRule,
)
from subpixel_mapping.core.rearrange.moves import best_swaps, swap_gain
from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.scene import LINE, Scene
from subpixel_mapping.core.tile import enlarge
from support import mixed_pcc, noisy

KEEPING = [
    *(PixelSwap(4, rule) for rule in SwapRule),
    PixelSwap(4, start=Start.RANDOM),
    PixelSwap(4, start=Start.SEQUENCE),
    LinearSwap(4),
    HybridSwap(4),
    *(AttractionRepulsion(4, rule) for rule in RepulsionRule),
]


@pytest.mark.parametrize("mapper", [*KEEPING, MRF(4)])
def test_counts_nodata_and_engines(fractions, mapper):
    fractions = fractions.copy()
    fractions[:, 10:14, 20:23] = np.nan
    labels = apply(mapper, fractions)
    with engine.numpy_only():
        assert (apply(mapper, fractions) == labels).all()
    assert np.array_equal(degrade(labels, 4), fractions, equal_nan=True) == mapper.keeps_counts


@pytest.mark.parametrize(
    "mapper",
    [PixelSwap(4, rule, start=Start.RANDOM) for rule in SwapRule]
    + [AttractionRepulsion(4, start=Start.RANDOM)],
)
def test_a_straight_edge_is_found_from_a_random_start(mapper):
    truth = (np.indices((40, 40))[1] > 17).astype(np.uint8)
    assert mixed_pcc(apply(mapper, degrade(truth, 4)), truth, degrade(truth, 4)) > 95


def test_the_seed_decides(fractions):
    first, again, other = (
        apply(PixelSwap(4, SwapRule.ANNEALED, seed=s), fractions) for s in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).any()


@given(st.integers(0, 10**6), st.integers(2, 3), st.booleans())
def test_attraction_repulsion_equals_brute_force(seed, zoom, without_numba):
    model, (visit, slots) = AttractionRepulsion(zoom), centre_visit(seed, zoom)
    pull = model.pull(visit, visit.group.classes)
    np.testing.assert_allclose(
        model.resultants(visit, pull, slots)[0],
        sum(brute_resultants(visit.labels, zoom)),
        atol=1e-6,
    )
    state, energy = (
        (pull, slots, model.coupling, np.zeros_like(visit.group.classes)),
        brute_energy(visit.labels, zoom),
    )
    while True:
        unlike = [(i, j) for i, j in combinations(range(zoom**2), 2) if slots[0, i] != slots[0, j]]
        promised, before = max(2 * swap_gain(*state, 0, i, j) for i, j in unlike), slots.copy()
        with engine.numpy_only(without_numba):
            best_swaps(*state, 1)
        if (slots == before).all():
            assert promised <= 0
            break
        raised = brute_energy(with_centre(visit, slots, zoom), zoom)
        assert promised > 0
        assert raised - energy == pytest.approx(promised, abs=1e-6)
        energy = raised


@given(st.integers(0, 10**6))
def test_the_printed_rule_never_lowers_the_energy(seed):
    visit, slots = centre_visit(seed, 3)
    AttractionRepulsion(3, RepulsionRule.PRINTED).improve(visit, slots)
    after = with_centre(visit, slots, 3)
    assert (after == visit.labels).all() or brute_energy(after, 3) > brute_energy(visit.labels, 3)


def test_linear_swapping_wins_on_thin_lines():
    truth = Scene(seed=1, line_width=2, point_size=0).labels(400, 400)
    fractions = degrade(truth, 5)
    near = enlarge(fractions[LINE] > 0, 5)
    linear, plain = (
        (apply(method(5), fractions) == truth)[near].mean() for method in (LinearSwap, PixelSwap)
    )
    assert linear > plain + 0.01


def test_mrf_beats_hard_classification_on_noisy_fractions(truth, fractions):
    values = noisy(fractions, 0.08)
    assert (apply(MRF(4), values) == truth).mean() > (hard_classify(values, 4) == truth).mean()

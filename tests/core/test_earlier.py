"""An earlier map as evidence, on arrays."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import (
    InputError,
    SoftThenHard,
    apply,
    degrade,
    soft_values,
    subpixel_map,
)
from subpixel_mapping.core.allocate import HAVF, LOT, UOC, UOS, MostLikely
from subpixel_mapping.core.earlier import informed
from subpixel_mapping.core.earlier.change import Change
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.prepare.scaling import labelled_cover
from subpixel_mapping.core.rearrange import PixelSwap
from subpixel_mapping.core.sharpen import bicubic, spsam
from support import mixed_pcc, noisy

ROWS, COLS = np.mgrid[:160, :200]


@pytest.fixture(scope="module")
def outdated(truth):
    """A tenth overwritten, in patches, by the land of elsewhere."""
    field = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=truth.shape), 6)
    return np.where(field > np.quantile(field, 0.85), truth[::-1, ::-1], truth)


def test_the_amount_and_the_kind_of_change_are_found(truth):
    later = np.where((truth == 2) & (COLS < 90), 5, truth).astype(np.uint8)
    change = Change([(degrade(later, 4, 6), labelled_cover(truth, 4, 6))])
    assert change.share == pytest.approx((later != truth).mean()) != 0
    assert change.transitions[2, 5] * 16 == pytest.approx((later != truth).sum())


@pytest.mark.parametrize("allocator", [LOT(), UOC(None), HAVF(), UOS(), MostLikely()])
@pytest.mark.parametrize("sharpener", [Learned(4), spsam(4)])
def test_an_unchanged_map_comes_back_unchanged(truth, fractions, sharpener, allocator):
    assert (apply(SoftThenHard(sharpener, allocator), fractions, earlier=truth) == truth).all()


def test_the_sample_is_the_patch_where_both_dates_have_most_data(fractions):
    holed, half = fractions.copy(), fractions.copy()
    holed[:, :5], half[:, :20] = np.nan, 0
    pairs = [(fractions, half), (holed, fractions)]
    assert Change(pairs).sample is pairs[1]
    assert Change(pairs[::-1]).sample is pairs[1]


def test_also_beside_holes(truth):
    holed = np.where(np.random.default_rng(0).random(truth.shape) < 0.05, 255, truth).astype("u1")
    for fractions in (degrade(truth, 4), degrade(holed, 4)):
        assert (subpixel_map(fractions, 4, holed) == truth)[holed != 255].all()


def test_a_nearly_right_map_is_followed_and_the_fractions_kept(truth, fractions, outdated):
    updated, alone = subpixel_map(fractions, 4, outdated), subpixel_map(fractions, 4)
    assert (degrade(updated, 4) == fractions).all()
    errors = [100 - mixed_pcc(labels, truth, fractions) for labels in (updated, alone, outdated)]
    assert errors[0] < 0.4 * min(errors[1:])


@pytest.mark.parametrize("sigma", [0, 0.08])
def test_a_useless_map_is_ignored(truth, fractions, sigma):
    values = noisy(fractions, sigma) if sigma else fractions
    mapper = SoftThenHard(Learned(4, bool(sigma)), MostLikely() if sigma else LOT())
    shuffled = np.random.default_rng(0).permutation(truth.ravel()).reshape(truth.shape)
    for useless in (shuffled, np.roll(truth, (70, 90), (0, 1)), truth * 0, truth | 255):
        assert (apply(mapper, values, earlier=useless) == apply(mapper, values)).all()


def test_where_the_map_is_blank_the_method_works_alone(truth, fractions):
    half = np.where(COLS < 100, truth, 255)
    assert (subpixel_map(fractions, 4, half) == subpixel_map(fractions, 4))[:, 100:].all()


def flat(zoom):
    """A sharpener with no opinion, so that only the earlier map can place anything."""
    method = bicubic(zoom)
    method.weights = np.zeros_like(method.weights)
    return SoftThenHard(method, LOT())


def test_a_class_grows_from_its_own_patches(truth, monkeypatch):
    earlier = (truth == 5).astype(np.uint8)
    later = ndimage.binary_dilation(earlier).astype(np.uint8)
    found = apply(flat(8), degrade(later, 8), earlier=earlier)
    monkeypatch.setattr(informed, "_GROWTH", 0)
    without = apply(flat(8), degrade(later, 8), earlier=earlier)
    assert found[later > earlier].mean() > without[later > earlier].mean() + 0.05


@pytest.mark.parametrize("term", ["_BLEND_PER_LOSS", "_BLEND_PER_CHURN", "_PERSISTENCE"])
def test_each_term_of_the_blend_makes_a_better_map(truth, outdated, monkeypatch, term):
    """Patches have been replaced, and the other boundaries have crept by a subpixel."""
    creep = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=truth.shape), 12) > 0.01
    earlier = np.where(creep, np.roll(outdated, 1, axis=1), outdated)
    fractions = degrade(truth, 8)

    def log_loss():
        soft = soft_values(Learned(8), fractions, earlier=earlier)
        return -np.log(np.take_along_axis(soft, truth[None], axis=0) + 1e-3).mean()

    whole = log_loss()
    monkeypatch.setattr(informed, term, 0)
    assert whole < 0.995 * log_loss()


def test_a_new_patch_is_compact(truth):
    disc = np.hypot(ROWS - 61, COLS - 83) < 13
    later = np.where(disc, 6, truth).astype(np.uint8)
    found = apply(flat(4), degrade(later, 4), earlier=truth) == 6
    assert (found != disc).sum() < 0.06 * disc.sum()


def test_land_turns_into_what_such_land_usually_does():
    """In every pixel two classes vanish and two appear; only the scene as a whole tells how."""
    rng = np.random.default_rng(0)
    earlier = np.where(ndimage.gaussian_filter(rng.normal(size=ROWS.shape), 3) > 0, 4, 0)
    earlier = (
        earlier + (earlier == 0) * (rng.random(ROWS.shape) < np.where(ROWS < 80, 0.5, COLS < 100))
    ).astype("u1")
    later = np.array([2, 3, 2, 3, 4], np.uint8)[earlier]
    found = apply(flat(4), degrade(later, 4), earlier=earlier)
    assert (found == later)[:80][earlier[:80] < 2].mean() > 0.75


def test_noisy_fractions_overrule_the_map_only_where_they_are_clear(truth, fractions, outdated):
    mapper, values = SoftThenHard(Learned(4, True), MostLikely()), noisy(fractions, 0.08)
    revised, alone = apply(mapper, values, earlier=outdated), apply(mapper, values)
    errors = [(labels != truth).mean() for labels in (revised, alone, outdated)]
    assert errors[0] < 0.7 * min(errors[1:])
    assert (apply(mapper, values, earlier=truth) == truth).mean() > 0.999


def test_soft_values_stay_probabilities(fractions, outdated):
    soft = soft_values(bicubic(4), fractions, earlier=outdated)
    np.testing.assert_allclose(soft.sum(axis=0), 1, atol=1e-5)
    assert soft.min() >= 0


def test_a_map_that_does_not_fit_is_refused(truth, fractions):
    for earlier in (truth[4:], truth + 1):
        with pytest.raises(InputError, match="Resample or recode"):
            subpixel_map(fractions, 4, earlier)
    with pytest.raises(InputError, match="SoftThenHard"):
        apply(PixelSwap(4), fractions, earlier=truth)

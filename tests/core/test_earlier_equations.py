"""The rules of docs/methods/earlier.md, worked out on whole planes in double precision."""

import numpy as np
import pytest
from scipy import ndimage, special

from subpixel_mapping.core import SoftThenHard, degrade, soft_values
from subpixel_mapping.core.allocate import MostLikely
from subpixel_mapping.core.earlier import Change, Informed, Reviser
from subpixel_mapping.core.earlier.revision import Evidence, outweigh_the_map
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.mapping import filter_tile, sharpen_tile
from subpixel_mapping.core.prepare.scaling import is_mixed, labelled_cover
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.core.tile import NODATA, Tile, enlarge, trim
from support import noisy

pytestmark = pytest.mark.parametrize("zoom", [3, 4])


def blur(planes, sigma, reach):
    sigmas = (0,) * (planes.ndim - 2) + (sigma, sigma)
    return ndimage.gaussian_filter(planes, sigmas, mode="constant", truncate=reach / sigma)


@pytest.fixture
def dates(zoom):
    """Today's fractions, the earlier map with a hole, its cover, and their `Change`."""
    rng = np.random.default_rng(0)
    fields, change = blur(rng.normal(size=(2, 3, 30 * zoom, 30 * zoom)), zoom, 3 * zoom)
    earlier = fields.argmax(axis=0).astype(np.uint8)
    now = degrade(
        (fields + change * np.linspace(-1, 1.5, 30 * zoom).clip(0)).argmax(axis=0).astype("u1"),
        zoom,
    )
    earlier[50:61, 58:70] = NODATA
    cover = labelled_cover(earlier, zoom, 3)
    return now, earlier, cover, Change([(now, cover)])


def gains_and_losses(now, cover):
    losses, surplus = (cover - now).clip(0), (now - cover).clip(0)
    return surplus * losses.sum(axis=0) / (surplus.sum(axis=0) + 1e-12), losses


def test_the_change_as_a_whole(dates, zoom):
    now, _, cover, change = dates
    gains, losses = gains_and_losses(now, cover)
    flows = np.einsum("aij,bij->ab", losses, gains / (gains.sum(axis=0) + 1e-12))
    chance = flows.sum(axis=1, keepdims=True) * flows.sum(axis=0) / flows.sum()
    np.testing.assert_allclose(change.affinity, (flows + 1) / (chance + 1), rtol=1e-4)
    meetings = np.einsum("aij,bij->ab", now, cover) + np.eye(3)
    np.testing.assert_allclose(change.recognition, (meetings.T / meetings.sum(axis=1)).T, rtol=1e-4)
    amounts = cover.sum(axis=(1, 2)) + 1
    np.testing.assert_allclose(change.class_shares, amounts / amounts.sum(), rtol=1e-5)
    mapped = cover.any(axis=0)
    first, second = (
        (v - blur(v * mapped, 2.5, 5) / blur(mapped * 1.0, 2.5, 5))[:, mapped].ravel()
        for v in (now, cover / (cover.sum(axis=0) + 1e-12))
    )
    assert change.correlation == pytest.approx(
        first @ second / np.sqrt((first @ first) * (second @ second)), rel=1e-4
    )
    for pixels, needed in ((899, 0.16), (3, 0.46)):
        for gap in (-0.001, 0.001):
            change.pixels, change.correlation = pixels, needed + gap
            assert change.is_useful == (gap > 0)


def test_informed_soft_values(dates, zoom):
    now, earlier, cover, change = dates
    gains, losses = gains_and_losses(now, cover)
    churn = np.minimum(blur(gains, 1, 3), blur(losses, 1, 3)).sum(axis=0)
    doubt = np.minimum(0.02 + 1.2 * blur(losses.sum(axis=0), 0.8, 3) + 2 * churn, 1)
    doubt[~cover.any(axis=0)] = 1
    settled = (losses.sum(axis=0) == 0) & (cover.sum(axis=0) > 0.999) & (doubt < 0.25)
    settled |= ~cover.any(axis=0)
    gain_here, loss_here = (
        (filter_tile(bicubic(zoom), Tile.whole(v, 2)).clip(0) + 0.03) / (enlarge(v, zoom) + 0.03)
        for v in (gains, losses)
    )
    base, checked = soft_values(bicubic(zoom), now), trim(enlarge(is_mixed(now), zoom), 3 * zoom)
    shares, cover, losses, doubt, settled = (
        enlarge(v, zoom) for v in (now, cover, losses, doubt, settled)
    )
    was = (earlier == np.arange(3)[:, None, None]) * (shares > 0)
    near = blur(1.0 * (earlier == np.arange(3)[:, None, None]), 1, 2)

    def balanced(odds, rounds):
        odds = odds * (shares > 0)
        for _ in range(rounds):
            odds = odds / odds.sum(axis=0)
            odds *= shares / (
                enlarge(odds.reshape(3, 30, zoom, 30, zoom).sum(axis=(2, 4)), zoom) + 1e-20
            )
        return odds / odds.sum(axis=0)

    kept = was * (1 - losses / np.maximum(cover, 1e-6))
    affinity = np.where(earlier == NODATA, 1, change.affinity.T[:, earlier.clip(0, 2)])
    takers = (shares - cover).clip(0) * affinity
    takers *= gain_here**1.5 * np.exp(1.5 * near) / (takers.sum(axis=0) + 1e-9)
    takers *= (1 - kept.sum(axis=0)) * np.where(was.any(axis=0), (was * loss_here).sum(axis=0), 1)
    least = balanced((kept + takers + 1e-9) * (base + 0.02), 2)
    least = np.where(earlier == NODATA, 0.8 * least + 0.2 * shares, least)
    own = balanced(base * np.exp((1 - doubt**4) * near), 1)
    expected = (1 - doubt) * np.where(settled, was, least) + doubt * np.where(settled, base, own)
    found = sharpen_tile(Informed(bicubic(zoom), change), Tile(now, 3, layers={"earlier": earlier}))
    np.testing.assert_allclose(found[:, checked], trim(expected, 3 * zoom)[:, checked], atol=2e-4)


@pytest.mark.parametrize("taught", [False, True])
def test_the_odds_of_a_change_in_noisy_fractions(dates, zoom, taught):
    now, earlier, cover, change = dates
    now = noisy(now, 0.05)
    passed = np.einsum("ab,aij->bij", change.recognition, now)
    support, rarity = (
        (now if taught else 0.05 * now + 0.95 * passed) + 0.01,
        -np.log(change.class_shares) / 2,
    )
    scores = np.log(support) + rarity[:, None, None]
    against = scores.max(axis=0) - scores + np.log(cover + 0.05)
    kept = cover * special.expit(3 * (1.3 - against))
    revised = kept + (1 - kept.sum(axis=0)) * now
    revised[revised < 0.01] = 0
    found = Evidence(change, taught).revised_fractions(now, cover)
    np.testing.assert_allclose(found, revised / revised.sum(axis=0), atol=1e-4)

    def fine(planes):
        return ndimage.zoom(planes, (1, zoom, zoom), order=1, grid_mode=True, mode="nearest")

    def of(planes, labels):
        return np.take_along_axis(planes, labels[None], axis=0)[0]

    soft, mapped = soft_values(bicubic(zoom), now), earlier != NODATA
    new, old, best = soft.argmax(axis=0), earlier.clip(0, 2), soft.max(axis=0)
    coarse = np.log(of(fine(support), new) / of(fine(support), old))
    odds = (coarse + np.minimum(np.log((best + 0.01) / (of(soft, old) + 0.01)), coarse + 1)) / 2
    width = of(fine(cover), old) / (fine(cover).sum(axis=0) + 1e-12)
    unrest, total = fine(blur(np.array([cover * against.clip(0), cover]).sum(axis=1), 1, 2))
    odds += rarity[new] - rarity[old] + np.log(width + 0.05) - 1.15 + unrest / total - 0.4
    chance = special.expit(2 * odds)
    confidence = np.where(
        new == old, 0.9 + 0.1 * best, np.where(odds > 0, chance * best, 1 - chance)
    )
    tile = Tile(now, 3, layers={"earlier": earlier})
    labels, found = Reviser(bicubic(zoom), change, taught).map_with_confidence(tile)
    assert (labels == tile.inner(np.where(mapped & (odds <= 0), old, new), zoom)).all()
    np.testing.assert_allclose(
        found, tile.inner(np.where(mapped, confidence, best), zoom), atol=1e-3
    )


def test_fractions_outweigh_a_map_at_six_times_their_errors(dates, zoom):
    now = noisy(dates[0], 0.02)
    mapper = SoftThenHard(Learned(zoom, noisy=True), MostLikely())
    labels, best = mapper.map_with_confidence(Tile.whole(now, mapper.halo))
    limit = 6 * (np.where(best < 0.9, 1 - best, 0).mean() + 0.001)
    own = labelled_cover(labels, zoom, 3)
    least = own.argmin(axis=0) == np.arange(3)[:, None, None]
    whole = 1 - np.minimum(own, least).sum(axis=0).mean()
    for factor in (0.99, 1.01):
        cover = own + factor * limit / whole * (least - own)
        assert outweigh_the_map(Change([(now, cover)]), zoom) == (factor > 1)

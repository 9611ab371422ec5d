from pathlib import Path

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from scipy.special import softmax

from subpixel_mapping.core import (
    SoftThenHard,
    apply,
    degrade,
    hard_classify,
    learned,
    soft_values,
    subpixel_map,
)
from subpixel_mapping.core.allocate import LOT, MostLikely
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.learned.network import load_weights
from subpixel_mapping.core.learned.pieces import pack
from subpixel_mapping.core.nodes import Nodes
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.core.tile import enlarge
from support import mixed_pcc, noisy, random_fractions


def plain_surroundings(fractions):
    """Which classes contend for each pixel, and their wide features."""

    def mean(values, radius):
        widths = ((0, 0), (radius, radius), (radius, radius))
        padded = np.pad(values.astype(float), widths, constant_values=np.nan)
        return np.nanmean(sliding_window_view(padded, [2 * radius + 1] * 2, (1, 2)), axis=(3, 4))

    support = fractions + mean(fractions, 1)
    contending = (support >= np.minimum(0.12, support.max(axis=0) / 4)) & (fractions >= 0.02)
    wide = np.broadcast_arrays(
        4 * mean(fractions, 3) ** 0.5 - 2,
        4 * mean(fractions, 7) ** 0.5 - 2,
        4 * mean(fractions**2, 7) / (mean(fractions, 7) + 0.001) - 2,
        4 * mean(fractions**2, 7).sum(axis=0) - 2,
        5 * (fractions * ~contending).sum(axis=0),
    )
    return contending, np.array(wide)


def plain_forward_pass(fractions, zoom, weights, balanced):
    """The network node by node, with dense matrices, as docs/methods/learned.md describes it."""
    padded = np.pad(fractions.astype(float), ((0, 0), (2, 2), (2, 2)), constant_values=np.nan)
    contending, wide = plain_surroundings(fractions)
    if balanced:
        contending, wide = fractions > 0, wide[:0]
    nodes = [
        (k, r, c) for k, r, c in np.argwhere(contending).tolist() if contending[:, r, c].sum() > 1
    ]
    state = {}
    for k, r, c in nodes:
        share = fractions[k, r, c]
        window = np.nan_to_num(padded[k, r : r + 5, c : c + 5], nan=share)
        near, purity = window[1:4, 1:4], (padded[:, r + 1 : r + 4, c + 1 : c + 4] ** 2).sum(axis=0)
        parts = [
            2 * window - 1,
            2 * (near**0.5 - (1 - near) ** 0.5),
            np.nan_to_num(3 * purity - 2),
            np.isnan(purity),
        ]
        parts.append([np.log(share) / 2 + 1, 8 / zoom - 1.5, 1, *wide[:, k, r, c]])
        state[k, r, c] = np.concatenate([np.ravel(part) for part in parts]) @ weights["embed"]
    for layer in range(sum(name.startswith("mix") for name in weights)):
        scaled = {node: h / np.sqrt(np.mean(h**2) + 1) for node, h in state.items()}
        sent = {node: h @ weights[f"send{layer}"] for node, h in scaled.items()}
        for k, r, c in nodes:
            around = [(k, r + i, c + j) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j]
            messages = [sent.get(node, np.zeros(16))[:16] for node in around]
            rivals = [node for node in nodes if node[1:] == (r, c) and node[0] != k]
            others = np.average([sent[n][16:] for n in rivals], 0, [fractions[n] for n in rivals])
            mixed = np.concatenate([*messages, others, scaled[k, r, c]]) @ weights[f"mix{layer}"]
            value, gate = np.split(mixed + weights[f"bias{layer}"][0], 2)
            state[k, r, c] = state[k, r, c] + (value * gate.clip(0, 6)) @ weights[f"update{layer}"]
    steps = (np.arange(zoom * 500) + 0.5) / (zoom * 500)
    waves = np.cos(np.pi * np.arange(8)[:, None] * steps).reshape(8, zoom, -1).mean(axis=2)
    soft = enlarge(contending, zoom).astype(float)
    for r, c in {node[1:] for node in nodes}:
        present = np.flatnonzero(contending[:, r, c])
        shares = fractions[present, r, c][:, None, None]
        logits = np.array(
            [waves.T @ (state[k, r, c] @ weights["head"]).reshape(8, 8) @ waves for k in present]
        )
        p = softmax(logits.clip(-20, 20) + np.log(shares), axis=0)
        for _ in range(3 * balanced):
            p *= shares / p.mean(axis=(1, 2), keepdims=True)
            p /= p.sum(axis=0)
        soft[present, r * zoom : (r + 1) * zoom, c * zoom : (c + 1) * zoom] = p
    if balanced:
        return np.where(enlarge(np.isnan(fractions), zoom), np.nan, soft)
    smooth, centres = np.empty_like(soft), (np.arange(zoom) + 0.5) / zoom - 0.5
    bell = np.exp(-0.5 * (centres[:, None] - np.arange(-2, 3)) ** 2)
    for k, r, c in np.ndindex(fractions.shape):
        window = np.nan_to_num(padded[k, r : r + 5, c : c + 5], nan=fractions[k, r, c])
        smooth[k, r * zoom : (r + 1) * zoom, c * zoom : (c + 1) * zoom] = bell @ window @ bell.T
    smooth *= enlarge(fractions > 0, zoom)
    with np.errstate(invalid="ignore"):
        return 0.7 * soft + 0.3 * smooth / smooth.sum(axis=0)


@pytest.mark.parametrize(("zoom", "name"), [(4, "exact"), (3, "exact"), (5, "noisy")])
def test_inference_is_the_plain_forward_pass(truth, zoom, name):
    fractions = degrade(truth[20:90, 60:130], zoom)
    if name == "noisy":
        fractions = clean(noisy(fractions, 0.06))[0]
    fractions[:, 6, 7] = np.nan
    assert is_mixed(fractions).sum() > 30
    expected = plain_forward_pass(fractions, zoom, load_weights(name), name == "exact")
    np.testing.assert_allclose(
        soft_values(Learned(zoom, name == "noisy"), fractions),
        expected,
        atol=5e-3 if name == "noisy" else 2e-4,
    )


@pytest.mark.parametrize("is_noisy", [False, True])
def test_reordering_the_bands_reorders_the_result(fractions, is_noisy):
    order, values = [3, 0, 5, 1, 4, 2], noisy(fractions, 0.05) if is_noisy else fractions
    first, second = (soft_values(Learned(4, is_noisy), f) for f in (values, values[order]))
    np.testing.assert_allclose(first[order], second, atol=1e-3)


@pytest.mark.parametrize("zoom", [2, 5, 10, 20])
def test_the_default_beats_bicubic_and_keeps_the_counts(truth, zoom):
    fractions = degrade(truth, zoom)
    labels, plain = (
        subpixel_map(fractions, zoom),
        apply(SoftThenHard(bicubic(zoom), LOT()), fractions),
    )
    assert (degrade(labels, zoom) == fractions).all()
    assert mixed_pcc(labels, truth, fractions) > mixed_pcc(plain, truth, fractions) + 1


def test_the_noisy_weights_overrule_wrong_fractions(truth, fractions):
    values = noisy(fractions, 0.08)
    ours, plain = (
        apply(SoftThenHard(s, MostLikely()), values) for s in (Learned(4, True), bicubic(4))
    )
    assert (ours == truth).mean() > max(
        (plain == truth).mean(), (hard_classify(values, 4) == truth).mean()
    )


@pytest.mark.parametrize("is_noisy", [False, True])
def test_any_number_of_classes_gives_probabilities(is_noisy):
    soft = soft_values(Learned(16, is_noisy), random_fractions(0, 255))
    np.testing.assert_allclose(soft.sum(axis=0), 1, atol=1e-4)
    assert soft.min() >= 0


def test_the_weights_are_small_plain_arrays():
    path = Path(learned.__file__).with_name("weights.npz")
    assert path.stat().st_size < 2e6
    with np.load(path, allow_pickle=False) as stored:
        assert all(np.isfinite(stored[name]).all() for name in stored.files)


def test_a_pixel_without_a_contender_keeps_all_its_classes():
    level = np.full((60, 3, 3), 1 / 60, np.float32)
    np.testing.assert_allclose(soft_values(Learned(3, True), level), 1 / 60, atol=1e-5)


def test_pieces_hold_each_node_once_and_know_how_far_out_they_lie():
    nodes = Nodes(random_fractions(0, 5, 44, 60), 4, 0)
    pieces = pack(nodes, 9)
    held = np.concatenate([piece.nodes[piece.nodes < nodes.count] for piece in pieces])
    assert sorted(held) == [*range(nodes.count)]
    _, rows, cols = np.unravel_index(nodes.places, nodes.shape)
    outside = ndimage.distance_transform_cdt(np.pad(np.zeros((26, 42)), 9, constant_values=1))
    for piece in pieces:
        own = piece.nodes[piece.nodes < nodes.count]
        assert piece.distance == outside[rows[own], cols[own]].min() // 2 * 2
    assert len({piece.distance for piece in pieces}) > 2

"""Fractions as users get them: simulated images, put through simulated classifiers and unmixing."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator
from scipy import ndimage
from scipy.special import expit, softmax
from sklearn.ensemble import RandomForestClassifier

from subpixel_mapping.core.prepare.scaling import degrade
from subpixel_mapping.core.tile import NODATA, by_pixel

from .scenes import log_uniform, majority

Array = np.ndarray
KINDS = {"noise": 0.36, "posterior": 0.26, "votes": 0.29, "unmixing": 0.09}
"""Each kind of error's share of the samples."""


def simulate(
    rng: Generator, labels: Array, zoom: int, kind: str = "", lookalikes: float = 0
) -> tuple[Array, Array]:
    """Fractions with errors, and the fine labels that they should be mapped to.

    The `kind` "forest" is too slow to be drawn by chance. `lookalikes` is the chance that
    a class has patches that look like another class.
    """
    labels = labels[: len(labels) // zoom * zoom, : labels.shape[1] // zoom * zoom]
    holes = labels == NODATA
    missing, labels = by_pixel(holes, zoom).any(axis=(2, 3)), np.where(holes, 0, labels)
    kind = kind or rng.choice(list(KINDS), p=list(KINDS.values()))
    if kind == "noise":
        fractions = _with_noise(rng, labels, zoom)
    else:
        image = _Image(rng, labels, zoom, unmixable=kind == "unmixing", lookalikes=lookalikes)
        ways = {"posterior": _posterior, "votes": _votes, "forest": _forest, "unmixing": _unmixed}
        fractions = ways[kind](rng, image).T.reshape(-1, *missing.shape)
        if rng.random() < 0.25:
            # Map makers leave out small patches that the sensor sees.
            labels = majority(labels, rng.uniform(0.15, 0.5) * zoom)
    fractions = np.maximum(fractions, 0)
    fractions[0] += fractions.sum(axis=0) == 0
    fractions = (fractions / fractions.sum(axis=0)).astype(np.float32)
    fractions[:, missing] = np.nan
    return fractions, np.where(holes, NODATA, labels)


def _seen(fine: Array, zoom: int, blur: float, shift: Array) -> Array:
    """(planes, rows, columns) as a sensor records them; `blur` and `shift` are in pixels."""

    def footprints(length: int, offset: float) -> Array:
        steps = np.arange(1 - length, length) / zoom
        # Cut off, because the far tail's denormal numbers are slow to multiply.
        spread = np.maximum(np.exp(-0.5 * ((steps + offset) / blur) ** 2) - 1e-6, 0)
        rows = sliding_window_view(np.convolve(spread, np.ones(zoom), "full"), length)
        weights = rows[length - 1 :: -zoom][: length // zoom]
        return (weights / (weights.sum(axis=1, keepdims=True) + 1e-12)).astype(np.float32)

    down, across = map(footprints, fine.shape[1:], shift)
    return down @ fine @ across.T


def _indicators(labels: Array, classes: int) -> Array:
    return (labels == np.arange(classes)[:, None, None]).astype(np.float32)


def _with_noise(rng: Generator, labels: Array, zoom: int) -> Array:
    """The sensor's blur, confusion between classes, and noise on each fraction."""
    classes = int(labels.max()) + 1 + int(rng.integers(7))
    fractions = degrade(labels, zoom, classes)
    if rng.random() < 0.3:
        fractions = _seen(_indicators(labels, classes), zoom, rng.uniform(0.05, 0.5), np.zeros(2))
    if rng.random() < 0.15:
        mixing = rng.dirichlet(np.full(classes, 0.3), classes) * rng.uniform(0, 0.3)
        fractions += np.einsum("kij,kl->lij", fractions, mixing)
    if rng.random() < 0.92:
        noise = rng.normal(size=fractions.shape)
        if rng.random() < 0.2:
            noise += ndimage.gaussian_filter(rng.normal(size=noise.shape), (0, 1, 1)) * 3
        fractions += noise / noise.std() * rng.uniform(0.005, 0.13)
    return fractions


class _Image:
    """A coarse image in a few dimensions. Some of its classes are absent from the map."""

    def __init__(
        self, rng: Generator, labels: Array, zoom: int, unmixable: bool, lookalikes: float
    ) -> None:
        self.classes = classes = max(2, int(labels.max()) + 1 + int(rng.integers(3)))
        bands = int(rng.integers(2, 6)) + classes // (2 if unmixable else 8)
        self.means = rng.normal(size=(classes, bands))
        self.spread = log_uniform(rng, 0.05, 0.5) if unmixable else log_uniform(rng, 0.15, 1)
        self.spreads = self.spread * rng.lognormal(0, 0.4, classes)
        self.patch_share = rng.uniform(0, 0.8) * (rng.random() < 0.7)
        """How much of a class's spread is between its patches, as with fields of one crop."""
        blur, shift = rng.uniform(0.1, 0.5), rng.normal(0, 0.15, 2) * (rng.random() < 0.25)
        shares = _seen(_indicators(labels, classes), zoom, blur, shift)
        variation = _texture(rng, (bands, *shares.shape[1:])) * np.sqrt(1 - self.patch_share**2)
        if self.patch_share:
            offsets = _patch_offsets(rng, labels, bands)
            variation += self.patch_share * _seen(offsets, zoom, blur, shift)
        looks = _with_lookalikes(rng, shares, lookalikes) if lookalikes else shares
        shares = shares.reshape(classes, -1).T
        self.pixels = looks.reshape(classes, -1).T @ self.means
        self.pixels += variation.reshape(bands, -1).T * (shares @ self.spreads)[:, None]


def _with_lookalikes(rng: Generator, shares: Array, chance: float) -> Array:
    """Parts of some classes pass for another, as shadows do for water and gardens for forest."""
    looks = shares.copy()
    for label in np.flatnonzero(rng.random(len(shares)) < chance):
        field = ndimage.gaussian_filter(
            rng.normal(size=shares.shape[1:]), log_uniform(rng, 0.5, 2.5), mode="wrap"
        )
        part = expit(rng.uniform(1.5, 5) * (field / field.std() - rng.uniform(0.2, 1.5)))
        moved = shares[label] * part * rng.uniform(0.4, 1)
        looks[label] -= moved
        looks[rng.integers(len(shares))] += moved
    return looks


def _texture(rng: Generator, shape: tuple[int, ...]) -> Array:
    """Noise of unit variance at several scales, at times with rare strong spots."""
    texture = np.zeros(shape)
    for scale, share in zip((0.3, 0.7, 1.5, 3), rng.dirichlet([1, 1, 1, 0.6])):
        layer = ndimage.gaussian_filter(rng.normal(size=shape), (0, scale, scale), mode="wrap")
        texture += layer / layer.std() * np.sqrt(share)
    if rng.random() < 0.4:
        strength = ndimage.gaussian_filter(rng.normal(size=shape[1:]), rng.uniform(0.5, 2))
        texture *= np.exp(strength / strength.std() * rng.uniform(0.2, 0.7))
    return texture / texture.std()


def _patch_offsets(rng: Generator, labels: Array, bands: int) -> Array:
    """One random vector for each connected patch."""
    patches, count = np.zeros(labels.shape, np.intp), 0
    for label in np.flatnonzero(np.bincount(labels.ravel())):
        numbers, found = ndimage.label(labels == label)
        patches += (numbers + count) * (numbers > 0)
        count += found
    return rng.standard_normal((bands, count + 1), np.float32)[:, patches]


def _squared_distances(pixels: Array, centres: Array) -> Array:
    return (pixels**2).sum(axis=1)[:, None] - 2 * pixels @ centres.T + (centres**2).sum(axis=1)


def _posterior(rng: Generator, image: _Image) -> Array:
    """A Gaussian classifier whose means are a little off, and that is too sure or too unsure."""
    variance = image.spread**2 * log_uniform(rng, 0.7, 2.5)
    means = image.means + rng.normal(0, rng.uniform(0, 0.4) * image.spread, image.means.shape)
    logits = -_squared_distances(image.pixels, means) / (2 * variance)
    logits += rng.normal(0, 0.25, logits.shape) * (rng.random() < 0.6)
    return softmax(logits, axis=1)


def _votes(rng: Generator, image: _Image) -> Array:
    """Votes of the nearest training samples, which is how a random forest behaves."""
    owners = np.repeat(np.arange(image.classes), 30)
    scatter = rng.normal(size=(len(owners), image.means.shape[1])) * image.spreads[owners, None]
    samples = image.means[owners] + scatter * rng.uniform(0.6, 1.1)
    pixels, votes = image.pixels.astype(np.float32), np.zeros((len(image.pixels), image.classes))
    softness = log_uniform(rng, 0.3, 2) * image.spread**2
    # Each tree weighs the bands differently, so that a mixed pixel gets the votes of third classes.
    for stretch in rng.lognormal(0, rng.uniform(0.2, 1), (3, samples.shape[1])).astype(np.float32):
        stretch /= np.sqrt(np.mean(stretch**2))
        distances = _squared_distances(pixels * stretch, (samples * stretch).astype(np.float32))
        nearest = distances.min(axis=1, keepdims=True)
        weights = np.exp(np.maximum((nearest - distances) / (softness + nearest), -30))
        weights = weights.reshape(len(pixels), image.classes, -1).sum(axis=2)
        votes += weights / weights.sum(axis=1, keepdims=True) / 3
    trees = int(rng.choice([50, 100, 500]))
    votes = rng.standard_gamma(votes * trees)
    return np.rint(votes / votes.sum(axis=1, keepdims=True) * trees)


def _forest(rng: Generator, image: _Image) -> Array:
    """A real random forest. Unlike noise, its stray votes repeat over whole patches."""
    owners = np.repeat(np.arange(image.classes), 30)
    scatter = rng.normal(size=(len(owners), image.means.shape[1])) * image.spreads[owners, None]
    bands = rng.normal(size=(image.means.shape[1], int(rng.integers(3, 11))))
    forest = RandomForestClassifier(100, random_state=int(rng.integers(1 << 30)))
    forest.fit((image.means[owners] + scatter) @ bands, owners)
    return forest.predict_proba(image.pixels @ bands)


def _unmixed(rng: Generator, image: _Image) -> Array:
    """Constrained unmixing with spectra that are a little off, by projected gradient steps."""
    spectra = image.means + rng.normal(0, 0.3 * image.spread, image.means.shape)
    centre = spectra.mean(axis=0)
    spectra, pixels = spectra - centre, image.pixels - centre
    gram, targets = spectra @ spectra.T, pixels @ spectra.T
    step = 1 / np.linalg.eigvalsh(gram)[-1]
    shares = ahead = softmax(-_squared_distances(pixels, spectra), axis=1)
    for round_ in range(25):
        previous, shares = shares, _onto_simplex(ahead - step * (ahead @ gram - targets))
        ahead = shares + round_ / (round_ + 3) * (shares - previous)
    return shares


def _onto_simplex(points: Array) -> Array:
    sums = np.cumsum(np.sort(points, axis=1)[:, ::-1], axis=1) - 1
    level = (sums / np.arange(1, points.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.maximum(points - level, 0)

"""Training and validation samples, from the three training maps and generated scenes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping.core.learned.graph import RADIUS, SMALLEST_NOISY_FRACTION, build_graph
from subpixel_mapping.core.scaling import degrade
from subpixel_mapping.core.tile import NODATA, by_pixel, pad

from .. import DATA
from . import scenes

Array = np.ndarray
TRAINING_MAPS = ("nlcd2011_zion_30m", "cdl2021_kansas_30m", "worldcover2021_saotome_10m")
HELD_OUT_SHARE = 0.12
ZOOMS = {2: 4, 3: 8, 4: 22, 5: 12, 6: 12, 7: 8, 8: 20, 10: 7, 12: 4, 16: 3}
"""Each zoom factor's share of the batches, in percent."""


class Batch(NamedTuple):
    zoom: int
    features: Array
    neighbours: Array
    pixel: Array
    """Each node's pixel, numbered from 0."""
    fractions: Array
    truth: Array
    """(nodes, S²): where the node's class really lies."""


def read_maps() -> tuple[list[Array], list[Array]]:
    """Each training map, split into a training part and a held-out band of rows."""
    training, held_out = [], []
    for name in TRAINING_MAPS:
        path = DATA / "maps" / "training" / f"{name}.tif"
        if not path.exists():
            raise SystemExit(f"{path} is missing. Set SPM_DATA to the folder of public test data.")
        codes = gdal.Open(str(path)).ReadAsArray()
        labels = np.unique(codes, return_inverse=True)[1].reshape(codes.shape).astype(np.uint8)
        cut = int(len(labels) * HELD_OUT_SHARE)
        held_out.append(labels[:cut])
        training.append(labels[cut:])
    return training, held_out


def resampled(rng: Generator, labels: Array) -> Array:
    """A piece of a real map, turned, rescaled and maybe smoothed."""
    angle, step = rng.uniform(0, 2 * np.pi), scenes.log_uniform(rng, 0.35, 2.5)
    down, across = scenes.rotated(angle)
    places = np.stack([down * step, across * step * scenes.log_uniform(rng, 0.6, 1.6)])
    places += rng.uniform(0.2, 0.8, (2, 1, 1)) * np.reshape(labels.shape, (2, 1, 1))
    piece = ndimage.map_coordinates(labels, places, order=0, mode="mirror")
    if step < 1 or rng.random() < 0.4:
        piece = scenes.majority(piece, rng.uniform(0.5, 1.1) / min(step, 1))
    return piece


class Sampler:
    """Draws batches. `noisy` ones carry the errors of unmixed fractions."""

    def __init__(self, maps: list[Array], seed: int, scene_count: int) -> None:
        self.rng = rng = np.random.default_rng(seed)
        self.sources = [
            maps,
            [scenes.majority(labels, sigma) for labels in maps for sigma in (0.6, 0.9)],
            [resampled(rng, maps[index % len(maps)]) for index in range(scene_count // 4)],
            [scenes.generate(rng) for _ in range(scene_count)],
        ]

    def batch(self, nodes: int, noisy: bool) -> Batch:
        zoom = int(self.rng.choice(list(ZOOMS), p=np.array(list(ZOOMS.values())) / 100))
        parts: list[Batch] = []
        while sum(len(part.pixel) for part in parts) < nodes * min(1, 8 / zoom):
            labels = self._crop(zoom, 300 if noisy else 650)
            fractions = self.with_errors(labels, zoom) if noisy else degrade(labels, zoom)
            part = sample(fractions, labels, zoom)
            if part is not None:
                parts.append(part)
        return join([*parts, filler(parts)])

    def _crop(self, zoom: int, nodes: int) -> Array:
        """A random crop with about `nodes` nodes at most, so that no landscape dominates."""
        rng = self.rng
        source = self.sources[rng.choice(4, p=[0.4, 0.08, 0.12, 0.4])]
        labels = source[rng.integers(len(source))]
        if len(labels) > scenes.SIZE:
            stride = int(rng.choice([1, 2, 3], p=[0.7, 0.2, 0.1]))
            labels = labels[rng.integers(stride) :: stride, rng.integers(stride) :: stride]
        side = min(40, min(labels.shape) // zoom) * zoom
        top, left = (rng.integers(length - side + 1) for length in labels.shape)
        labels = labels[top : top + side, left : left + side]
        labels = np.rot90(labels.T if rng.random() < 0.5 else labels, int(rng.integers(4)))
        found = np.bincount(labels.ravel()) > 0
        renumber = np.cumsum(found) - 1
        if rng.random() < 0.2:
            renumber = rng.integers(rng.integers(2, 8), size=len(found))
        labels = renumber.astype(np.uint8)[labels]
        present = (degrade(labels, zoom) > 0).sum(axis=0)
        side = round(len(present) * min(1, np.sqrt(nodes / (present[present > 1].sum() + 1))))
        labels = labels[: side * zoom, : side * zoom]
        if rng.random() < 0.06:
            holes = ndimage.gaussian_filter(rng.normal(size=(side, side)), rng.uniform(0.3, 2))
            labels[np.kron(holes > holes.std(), np.ones((zoom, zoom), bool))] = NODATA
        return labels

    def with_errors(self, labels: Array, zoom: int) -> Array:
        """Fractions with the sensor's blur, confusion between classes, and noise."""
        rng = self.rng
        exact = degrade(labels, zoom)
        labels = labels[: exact.shape[1] * zoom, : exact.shape[2] * zoom]
        classes = len(exact) + int(rng.integers(5))
        fractions = np.pad(np.nan_to_num(exact), ((0, classes - len(exact)), (0, 0), (0, 0)))
        if rng.random() < 0.5:
            sigma = rng.uniform(0.05, 0.5) * zoom
            fine = (labels == np.arange(len(exact))[:, None, None]).astype(np.float32)
            blurred = ndimage.gaussian_filter(fine, (0, sigma, sigma), truncate=2.5)
            fractions[: len(exact)] = by_pixel(blurred, zoom).mean(axis=(-2, -1))
        if rng.random() < 0.3:
            mixing = rng.dirichlet(np.full(classes, 0.3), classes) * rng.uniform(0, 0.3)
            fractions += np.einsum("kij,kl->lij", fractions, mixing)
        if rng.random() < 0.85:
            noise = rng.normal(size=fractions.shape)
            if rng.random() < 0.3:
                noise += ndimage.gaussian_filter(rng.normal(size=noise.shape), (0, 1, 1)) * 3
            fractions += noise / noise.std() * rng.uniform(0.005, 0.13)
        fractions = np.maximum(fractions, 0)
        fractions /= np.maximum(fractions.sum(axis=0), 1e-6)
        fractions[fractions < SMALLEST_NOISY_FRACTION] = 0
        fractions[:, np.isnan(exact[0])] = np.nan
        return fractions


def sample(fractions: Array, labels: Array, zoom: int) -> Batch | None:
    graph = build_graph(pad(fractions, RADIUS), zoom)
    if not graph.nodes.groups:
        return None
    fine = by_pixel(labels[: fractions.shape[1] * zoom, : fractions.shape[2] * zoom], zoom)
    truth = [
        (fine[g.rows - RADIUS, g.cols - RADIUS][:, None] == g.classes[..., None, None]).reshape(
            -1, zoom * zoom
        )
        for g in graph.nodes.groups
    ]
    sizes = np.concatenate([np.full(len(g.rows), g.classes.shape[1]) for g in graph.nodes.groups])
    return Batch(
        zoom,
        graph.features,
        graph.neighbours,
        np.repeat(np.arange(len(sizes)), sizes),
        np.concatenate([g.fractions.ravel() for g in graph.nodes.groups]),
        np.concatenate(truth),
    )


def filler(parts: list[Batch]) -> Batch:
    """One pixel without truth that rounds the batch size, so that PyTorch reuses its kernels."""
    zoom, size = parts[0].zoom, 2 + -(sum(len(part.pixel) for part in parts) + 2) % 128
    return Batch(
        zoom,
        np.zeros((size, parts[0].features.shape[1]), np.float32),
        np.full((size, 8), size),
        np.zeros(size, np.intp),
        np.full(size, 1 / size, np.float32),
        np.zeros((size, zoom * zoom), bool),
    )


def join(parts: list[Batch]) -> Batch:
    total = sum(len(part.pixel) for part in parts)
    neighbours, pixels, nodes_before, pixels_before = [], [], 0, 0
    for part in parts:
        linked = part.neighbours < len(part.pixel)
        neighbours.append(np.where(linked, part.neighbours + nodes_before, total))
        pixels.append(part.pixel + pixels_before)
        nodes_before += len(part.pixel)
        pixels_before += part.pixel[-1] + 1
    return Batch(
        parts[0].zoom,
        np.concatenate([part.features for part in parts]),
        np.concatenate(neighbours),
        np.concatenate(pixels),
        np.concatenate([part.fractions for part in parts]),
        np.concatenate([part.truth for part in parts]),
    )

"""Training and validation samples, from the training maps and generated scenes."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping.core.learned.graph import RADIUS, Graph, build_graph
from subpixel_mapping.core.learned.surroundings import Surroundings, describe_surroundings
from subpixel_mapping.core.prepare.scaling import degrade
from subpixel_mapping.core.tile import NODATA, by_pixel, pad

from .. import DATA
from . import errors, scenes

Array = np.ndarray
TRAINING_MAPS = (
    "nlcd2011_zion_30m",
    "cdl2021_kansas_30m",
    "worldcover2021_saotome_10m",
    "nlcd2016_frederick_30m",
    "nlcd_idaho_30m",
    "nlcd_rhodeisland_30m",
    "cdl2016_iowa_a_30m",
    "cdl2016_iowa_b_30m",
    "worldcover_quito_10m",
    "nrcan2015_rockies_30m",
)
LARGEST_SIDE = 1700
HELD_OUT_SHARE = 0.12
ZOOMS = {2: 4, 3: 8, 4: 22, 5: 12, 6: 12, 7: 8, 8: 20, 10: 7, 12: 4, 16: 3}
"""Each zoom factor's share of the batches, in percent."""
EXACT_SOURCES, NOISY_SOURCES = (0.4, 0.08, 0.12, 0.4), (0.27, 0.08, 0.2, 0.45)
"""The shares of the real maps, their smoothed and their resampled copies, and generated scenes."""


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
        top, left = (max(length - LARGEST_SIDE, 0) // 2 for length in codes.shape)
        codes = codes[top : top + LARGEST_SIDE, left : left + LARGEST_SIDE]
        # Nodata, which is 0 in these maps, stays as one more large patch.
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
    """Draws batches. `noisy` ones carry the errors of estimated fractions."""

    def __init__(self, maps: list[Array], seed: int, scene_count: int) -> None:
        self.rng = rng = np.random.default_rng(seed)
        self.lookalikes = 0.0
        self.recent: dict[int, deque[Batch | None]] = {zoom: deque(maxlen=600) for zoom in ZOOMS}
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
            part = self._noisy(zoom) if noisy else self._exact(zoom)
            if part is not None:
                parts.append(part)
        return join([*parts, filler(parts)])

    def _exact(self, zoom: int) -> Batch | None:
        labels = _shrunk(self.crop(zoom, EXACT_SOURCES), zoom, 650)
        return exact_sample(self._with_holes(labels, zoom), zoom)

    def _noisy(self, zoom: int) -> Batch | None:
        """Simulating costs more than learning, so a sample is used about four times."""
        recent = self.recent[zoom]
        if len(recent) > 40 and self.rng.random() < 0.75:
            return recent[self.rng.integers(len(recent))]
        labels = self._with_holes(self.crop(zoom, NOISY_SOURCES), zoom)
        recent.append(noisy_sample(self.rng, labels, zoom, 900, self.lookalikes))
        return recent[-1]

    def crop(self, zoom: int, source_shares: tuple[float, ...], most_pixels: int = 40) -> Array:
        rng = self.rng
        source = self.sources[rng.choice(4, p=source_shares)]
        labels = source[rng.integers(len(source))]
        if len(labels) > scenes.SIZE:
            stride = int(rng.choice([1, 2, 3], p=[0.7, 0.2, 0.1]))
            labels = labels[rng.integers(stride) :: stride, rng.integers(stride) :: stride]
        side = min(most_pixels, min(labels.shape) // zoom) * zoom
        top, left = (rng.integers(length - side + 1) for length in labels.shape)
        labels = labels[top : top + side, left : left + side]
        labels = np.rot90(labels.T if rng.random() < 0.5 else labels, int(rng.integers(4)))
        found = np.bincount(labels.ravel()) > 0
        renumber = np.cumsum(found) - 1
        if rng.random() < 0.2:
            renumber = rng.integers(rng.integers(2, 8), size=len(found))
        return renumber.astype(np.uint8)[labels]

    def _with_holes(self, labels: Array, zoom: int) -> Array:
        rng, side = self.rng, len(labels) // zoom
        if rng.random() < 0.06:
            holes = ndimage.gaussian_filter(rng.normal(size=(side, side)), rng.uniform(0.3, 2))
            labels[np.kron(holes > holes.std(), np.ones((zoom, zoom), bool))] = NODATA
        return labels


def _shrunk(labels: Array, zoom: int, nodes: int) -> Array:
    """A corner with about `nodes` nodes at most, so that no landscape dominates."""
    present = (degrade(labels, zoom) > 0).sum(axis=0)
    side = round(len(present) * min(1, np.sqrt(nodes / (present[present > 1].sum() + 1))))
    return labels[: side * zoom, : side * zoom]


def noisy_sample(
    rng: Generator, labels: Array, zoom: int, nodes: int | None, lookalikes: float = 0
) -> Batch | None:
    """Fractions with errors. Only a part with about so many `nodes` is taught from."""
    fractions, labels = errors.simulate(rng, labels, zoom, lookalikes=lookalikes)
    contenders, wide = describe_surroundings(fractions)
    present = (contenders > 0).sum(axis=0)
    share = min(1, np.sqrt(nodes / (present[present > 1].sum() + 1))) if nodes else 1
    rows, cols = (round(length * share) for length in present.shape)
    top, left = rng.integers(len(present) - rows + 1), rng.integers(present.shape[1] - cols + 1)

    def cut(planes: Array) -> Array:
        return pad(planes[:, top : top + rows, left : left + cols], RADIUS)

    surroundings = Surroundings(cut(contenders), [cut(plane) for plane in wide])
    graph = build_graph(cut(fractions), zoom, surroundings)
    return _with_truth(graph, labels[top * zoom :, left * zoom :], zoom)


def exact_sample(labels: Array, zoom: int) -> Batch | None:
    return _with_truth(build_graph(pad(degrade(labels, zoom), RADIUS), zoom), labels, zoom)


def _with_truth(graph: Graph, labels: Array, zoom: int) -> Batch | None:
    if not graph.nodes.groups:
        return None
    fine = by_pixel(labels[: len(labels) // zoom * zoom, : labels.shape[1] // zoom * zoom], zoom)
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

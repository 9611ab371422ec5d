"""Generated land-cover scenes: natural cover, farmland and settlements."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage
from scipy.spatial import cKDTree

Array = np.ndarray
SIZE = 384
CLASSES = 12
ROWS, COLS = np.mgrid[:SIZE, :SIZE].astype(np.float32)


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def random_fields(rng: Generator, count: int, scale: float, slope: float) -> Array:
    """Matérn-like fields of unit variance, stretched along one random direction."""
    angle, stretch = rng.uniform(0, np.pi), 1 + rng.exponential(0.25)
    down, across = fft.fftfreq(SIZE)[:, None], fft.rfftfreq(SIZE)
    along = (down * np.cos(angle) + across * np.sin(angle)) * stretch
    normal = (across * np.cos(angle) - down * np.sin(angle)) / stretch
    gain = ((1 + scale**2 * (along**2 + normal**2)) ** (-slope / 2)).astype(np.float32)
    noise = rng.standard_normal((count, SIZE, SIZE), np.float32)
    fields = fft.irfft2(fft.rfft2(noise) * gain)
    fields -= fields.mean(axis=(1, 2), keepdims=True)
    return fields / fields.std(axis=(1, 2), keepdims=True)


def rotated(angle: float, row: float = SIZE / 2, col: float = SIZE / 2) -> tuple[Array, Array]:
    cos, sin = np.float32(np.cos(angle)), np.float32(np.sin(angle))
    return (ROWS - row) * cos + (COLS - col) * sin, (COLS - col) * cos - (ROWS - row) * sin


def street_angle(rng: Generator) -> float:
    """Many landscapes are surveyed along the meridian, which most grids nearly follow."""
    return float(rng.choice([0, rng.normal(0, 0.06), rng.uniform(0, np.pi)], p=[0.12, 0.2, 0.68]))


def natural(rng: Generator) -> Array:
    """Competing random fields, or bands of one field, as along a slope."""
    count = int(rng.integers(2, 9))
    scale, slope = log_uniform(rng, 15, 200), rng.uniform(1.5, 4)
    fields = random_fields(rng, count, scale, slope)
    if rng.random() < 0.35:
        gradient = random_fields(rng, 1, scale * 1.5, slope + 0.3)
        fields = 0.6 * fields - np.abs(gradient - rng.normal(0, 1, (count, 1, 1))) * 2
    fields += rng.normal(0, 0.5, (count, 1, 1))
    return rng.permutation(CLASSES)[fields.argmax(axis=0)]


def mosaic(rng: Generator) -> Array:
    """Voronoi cells, as in a map digitised from polygons."""
    seeds = rng.uniform(0, SIZE, (int(log_uniform(rng, 40, 2500)), 2))
    _, nearest = cKDTree(seeds).query(np.stack([ROWS, COLS], axis=-1))
    return rng.choice(CLASSES, len(seeds), p=rng.dirichlet(np.full(CLASSES, 0.4)))[nearest]


def parcels(rng: Generator) -> Array:
    """Fields from repeated cuts, some of which are tracks or hedges."""
    labels = np.zeros(SIZE * SIZE, np.intp)
    shares = rng.dirichlet(np.full(CLASSES, 0.4))
    smallest, skew = log_uniform(rng, 150, 5000), rng.choice([0, 0.05, 0.3])
    track, track_share, width = rng.integers(CLASSES), rng.uniform(0, 0.5), log_uniform(rng, 1, 6)
    pending = [(np.arange(SIZE * SIZE), street_angle(rng))]
    while pending:
        cells, angle = pending.pop()
        if len(cells) < smallest * log_uniform(rng, 0.3, 4):
            labels[cells] = rng.choice(CLASSES, p=shares)
            continue
        angle += rng.normal(0, skew) * (rng.random() < 0.4)
        rows, cols = np.divmod(cells, SIZE)
        axes = [rows * np.cos(a) + cols * np.sin(a) for a in (angle, angle + np.pi / 2)]
        axis = max(axes, key=lambda values: np.ptp(values) * log_uniform(rng, 0.4, 2.5))
        distance = axis - (axis.min() + np.ptp(axis) * rng.uniform(0.25, 0.75))
        half = width * rng.uniform(0.4, 0.7) * (rng.random() < track_share)
        labels[cells[np.abs(distance) <= half]] = track
        pending += [(cells[distance < -half], angle), (cells[distance > half], angle)]
    return labels.reshape(SIZE, SIZE)


def add_lines(rng: Generator, labels: Array) -> None:
    """Roads, rivers and paths: straight, arcs or winding; some with verges or in parallel."""
    road, verge = rng.integers(CLASSES, size=2)
    typical, angle = log_uniform(rng, 0.9, 16), street_angle(rng)
    for _ in range(int(rng.integers(2, 14))):
        kind, row, col = rng.random(), *rng.uniform(0, SIZE, 2)
        if kind < 0.45:
            turn = rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)])
            distance, along = rotated(angle + turn, row, col)
            distance = np.where(np.abs(along) < rng.uniform(40, 500), distance, 99)
        elif kind < 0.65:
            radius = log_uniform(rng, 15, 600)
            heading = rng.uniform(0, 2 * np.pi)
            row, col = row + radius * np.cos(heading), col + radius * np.sin(heading)
            distance = np.hypot(ROWS - row, COLS - col) - radius
        else:
            field = random_fields(rng, 1, log_uniform(rng, 150, 700), rng.uniform(3, 5))[0]
            distance = (field - rng.normal(0, 0.7)) / (np.hypot(*np.gradient(field)) + 1e-6)
        half = max(0.45, typical * log_uniform(rng, 0.5, 2) / 2)
        if rng.random() < 0.2:
            distance = np.abs(distance) - half * rng.uniform(1.3, 4)
        if rng.random() < 0.25:
            labels[np.abs(distance) < half + log_uniform(rng, 1, 8)] = verge
        labels[np.abs(distance) < half] = road if rng.random() < 0.7 else rng.integers(CLASSES)


def add_objects(rng: Generator, labels: Array) -> None:
    """Buildings with wings and yards, or round crowns and ponds; scattered or in rows."""
    label, yard = rng.integers(CLASSES, size=2)
    typical, angle = log_uniform(rng, 1.5, 25), street_angle(rng)
    is_round, aligned, has_yards = rng.random(3) < (0.25, 0.65, 0.3)
    for _ in range(int(min(250, rng.uniform(0.01, 0.1) * SIZE**2 / typical**2 / 4)) + 2):
        centre = rng.uniform(0, SIZE, 2)
        heading = angle if aligned else rng.uniform(0, np.pi)
        axes = np.array([[np.cos(heading), np.sin(heading)], [-np.sin(heading), np.cos(heading)]])
        halves = typical * np.exp(rng.normal(0, 0.3) + rng.normal(0, 0.15 if is_round else 0.4, 2))
        step = axes[0] * halves[0] * rng.uniform(2.3, 4)
        for repeat in range(int(rng.choice([1, 1, 2, 5]))):
            parts = [(halves + typical * 0.4, 0.1, yard)] if has_yards else []
            parts += [(halves, 0, label)]
            parts += [(halves * rng.uniform(0.2, 0.9, 2), 1, label)] * int(rng.integers(3))
            for extent, jitter, value in parts:
                row, col = centre + repeat * step + jitter * (rng.uniform(-1, 1, 2) * halves) @ axes
                reach = np.hypot(*extent) + 1
                box = np.s_[
                    max(0, int(row - reach)) : max(0, int(row + reach)),
                    max(0, int(col - reach)) : max(0, int(col + reach)),
                ]
                local = np.abs(np.stack([ROWS[box] - row, COLS[box] - col], -1) @ axes.T / extent)
                inside = (local**2).sum(-1) < 1 if is_round else local.max(-1) < 1
                labels[box][inside] = value


def warp(rng: Generator, labels: Array) -> Array:
    """Roughen or bend every boundary."""
    scale = log_uniform(rng, 6, 150)
    shift = random_fields(rng, 2, scale, rng.uniform(2, 4)) * scale * rng.uniform(0.01, 0.05)
    return ndimage.map_coordinates(labels, shift + [ROWS, COLS], order=0, mode="reflect")


def majority(labels: Array, sigma: float) -> Array:
    """Smooth a map as a modal filter or a cartographer would."""
    present = np.unique(labels)
    votes = [ndimage.gaussian_filter((labels == c).astype(np.float32), sigma) for c in present]
    return present[np.argmax(votes, axis=0)]


def generate(rng: Generator) -> Array:
    covers = (natural, mosaic, parcels)
    labels = covers[rng.choice(3, p=[0.4, 0.2, 0.4])](rng)
    if rng.random() < 0.35:
        labels = warp(rng, labels)
    if rng.random() < 0.5:
        mask = random_fields(rng, 1, log_uniform(rng, 40, 300), rng.uniform(1.8, 3.5))[0]
        other = covers[rng.integers(3)](rng) if rng.random() < 0.5 else rng.integers(CLASSES)
        labels = np.where(mask > rng.normal(0.2, 0.5), other, labels)
    for add, chance in ((add_objects, 0.4), (add_lines, 0.65), (add_objects, 0.25)):
        if rng.random() < chance:
            add(rng, labels)
    if rng.random() < 0.2:
        labels = warp(rng, labels)
    if rng.random() < 0.2:
        labels = majority(labels, rng.uniform(0.6, 1.5))
    return labels.astype(np.uint8)

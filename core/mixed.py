"""Finds the pixels where there is a choice, and how many subpixels each class gets in them.

Mixed pixels are grouped by their number of classes. Each group is then a dense array that
holds only the classes present, which suits numpy and numba alike.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .runtime.engine import helper, twin_of
from .tile import NODATA, Array, by_pixel, trim, window_offsets

GROUP_VALUES = 1 << 18
"""Groups are cut to this many soft values, so that they stay in the processor's cache."""


class Group(NamedTuple):
    """Pixels with equally many classes. The last three fields are (pixels, classes present)."""

    rows: Array
    cols: Array
    classes: Array
    fractions: Array
    counts: Array

    def select(self, pixels: Array | slice) -> Group:
        return Group(*(values[pixels] for values in self))

    def only(self, slot: int) -> Group:
        """The same pixels with one of their classes."""
        return Group(self.rows, self.cols, *(values[:, slot, None] for values in self[2:]))


def find_mixed(fractions: Array, zoom: int, margin: int = 0) -> tuple[Array, list[Group]]:
    """The label of every pure pixel, and the mixed pixels at least `margin` from the border.

    The labels of mixed pixels are placeholders.
    """
    fractions = np.ascontiguousarray(fractions, np.float32)
    present, labels = _survey(fractions)
    candidates = np.zeros_like(present)
    trim(candidates, margin)[...] = trim(present, margin)
    mixed = np.flatnonzero(candidates > 1)
    sizes = candidates.ravel()[mixed]
    groups = []
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        pixels = mixed[sizes == size]
        step = max(1, GROUP_VALUES // (size * zoom * zoom))
        groups += [
            Group(*_gather(fractions, pixels[start : start + step], size, zoom * zoom))
            for start in range(0, len(pixels), step)
        ]
    return labels, groups


def subpixel_counts(fractions: Array, zoom: int) -> Array:
    """Subpixels per class, (classes, rows, columns), by largest remainders; 0 on nodata."""
    labels, groups = find_mixed(fractions, zoom)
    counts = np.zeros(fractions.shape, np.int16)
    rows, cols = np.nonzero(labels != NODATA)
    counts[labels[rows, cols], rows, cols] = zoom * zoom
    for group in groups:
        counts[group.classes, group.rows[:, None], group.cols[:, None]] = group.counts
    return counts


def places_of(group: Group, shape: tuple[int, ...]) -> Array:
    """Where each class of each pixel lies in a flattened (classes, rows, columns) array."""
    places = group.classes.astype(np.intp) * (shape[1] * shape[2])
    places += (group.rows * shape[2] + group.cols)[:, None]
    return places.ravel()


def windows(values: Array, group: Group, radius: int) -> Array:
    """Each present class's square window of `values`: (pixels, classes present, cells)."""
    cells = windows_at(values, places_of(group, values.shape), radius, np.float32)
    return cells.reshape(*group.classes.shape, -1)


def windows_at(values: Array, places: Array, radius: int, dtype: type) -> Array:
    """(places, cells). A cell without data takes the centre's value, so that it does not pull."""
    cells: Array = np.empty((len(places), (2 * radius + 1) ** 2), dtype)
    _fill_windows(cells, values.ravel(), places, window_offsets(radius) @ (values.shape[2], 1))
    return cells


def _fill_windows_loops(cells: Array, values: Array, places: Array, steps: Array) -> None:
    for index in range(len(places)):
        place = places[index]
        for cell in range(len(steps)):
            value = values[np.uintp(place + steps[cell])]
            cells[index, cell] = values[place] if np.isnan(value) else value


@twin_of(_fill_windows_loops)
def _fill_windows(cells: Array, values: Array, places: Array, steps: Array) -> None:
    found = values.take(places[:, None] + steps)
    np.copyto(found, values.take(places)[:, None], where=np.isnan(found))
    cells[:] = found


def read_subpixels(fine: Array, group: Group, zoom: int) -> Array:
    """From (classes, rows·S, columns·S), the group's values as (pixels, classes present, S²)."""
    values = by_pixel(fine, zoom)[group.classes, group.rows[:, None], group.cols[:, None]]
    return np.ascontiguousarray(values.reshape(*group.classes.shape, -1), np.float32)


def write_subpixels(fine: Array, group: Group, values: Array, zoom: int) -> None:
    """The reverse of `read_subpixels`."""
    by_pixel(fine, zoom)[group.classes, group.rows[:, None], group.cols[:, None]] = values.reshape(
        *group.classes.shape, zoom, zoom
    )


def _paint_loops(
    labels: Array, rows: Array, cols: Array, classes: Array, slots: Array, zoom: int
) -> None:
    for pixel in range(len(rows)):
        top, left = rows[pixel] * zoom, cols[pixel] * zoom
        for down in range(zoom):
            for across in range(zoom):
                slot = slots[pixel, np.uintp(down * zoom + across)]
                labels[np.uintp(top + down), np.uintp(left + across)] = classes[pixel, slot]


@twin_of(_paint_loops)
def paint(labels: Array, rows: Array, cols: Array, classes: Array, slots: Array, zoom: int) -> None:
    """Label the subpixels of some pixels. `slots`, (pixels, S²), index each pixel's `classes`."""
    chosen = classes.ravel().take(slots + np.arange(0, classes.size, classes.shape[1])[:, None])
    by_pixel(labels, zoom)[rows, cols] = chosen.reshape(-1, zoom, zoom)


def _survey_loops(fractions: Array) -> tuple[Array, Array]:
    class_count, height, width = fractions.shape
    present = np.zeros((height, width), np.uint8)
    labels = np.full((height, width), NODATA, np.uint8)
    for label in range(class_count):
        for row in range(height):
            for col in range(width):
                found = fractions[label, row, col] > 0
                present[row, col] += found
                labels[row, col] = label if found else labels[row, col]
    return present, labels


@twin_of(_survey_loops)
def _survey(fractions: Array) -> tuple[Array, Array]:
    """Per pixel, the number of classes present and the last of them."""
    found = (fractions > 0).view(np.uint8)
    numbers = np.arange(1, len(found) + 1, dtype=np.uint8)[:, None, None]
    return found.sum(axis=0, dtype=np.uint8), (found * numbers).max(axis=0) - np.uint8(1)


@helper
def _apportion(shares: Array, counts: Array, pixel: int, total: int, remainders: Array) -> None:
    size = shares.shape[1]
    whole = 0.0
    for slot in range(size):
        whole += shares[pixel, slot]
    left = total
    for slot in range(size):
        quota = shares[pixel, slot] * (total / whole)
        counts[pixel, slot] = int(quota)
        remainders[slot] = np.rint((quota - int(quota)) * 1e4)
        left -= int(quota)
    for _ in range(left):
        slot = int(np.argmax(remainders))
        counts[pixel, slot] += 1
        remainders[slot] = -1.0


def _gather_loops(fractions: Array, pixels: Array, size: int, total: int) -> tuple[Array, ...]:
    class_count, _, width = fractions.shape
    rows, cols = pixels // width, pixels % width
    classes = np.empty((len(pixels), size), np.uint8)
    shares = np.empty((len(pixels), size), np.float32)
    counts = np.empty((len(pixels), size), np.int16)
    remainders = np.empty(size)
    found = np.empty(size + 1, np.uint8)
    for pixel in range(len(pixels)):
        row, col, slot = np.uintp(rows[pixel]), np.uintp(cols[pixel]), 0
        for label in range(class_count):
            found[slot] = label
            slot += fractions[label, row, col] > 0
        for slot in range(size):
            classes[pixel, slot] = found[slot]
            shares[pixel, slot] = fractions[found[slot], row, col]
        _apportion(shares, counts, pixel, total, remainders)
    return rows, cols, classes, shares, counts


@twin_of(_gather_loops)
def _gather(fractions: Array, pixels: Array, size: int, total: int) -> tuple[Array, ...]:
    rows, cols = np.divmod(pixels, fractions.shape[2])
    values = fractions.reshape(len(fractions), -1).T[pixels]
    found = np.flatnonzero(values > 0)
    classes = (found % len(fractions)).astype(np.uint8).reshape(-1, size)
    shares = values.ravel()[found].reshape(-1, size)
    quotas = shares * (total / shares.sum(axis=1, keepdims=True, dtype=np.float64))
    counts = quotas.astype(np.int16)
    # Rounding the remainders makes near-ties true ties, which go to the earlier band.
    remainders = np.rint((quotas - counts) * 1e4)
    ranks = np.argsort(np.argsort(-remainders, axis=1, kind="stable"), axis=1)
    counts += ranks < total - counts.sum(axis=1, keepdims=True)
    return rows, cols, classes, shares, counts

"""Joins sharpeners and allocators, tile by tile."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from .allocate import Allocator
from .allocate.known import known_indicators, make_room
from .mixed import GROUP_VALUES, Group, find_mixed, paint, read_subpixels, write_subpixels
from .prepare.scaling import hard_classify
from .runtime.cancel import check_cancelled
from .sharpen.base import Scorer, Sharpener, normalised_scorer
from .sharpen.filter import every_class
from .tile import NODATA, Array, Tile, TileMethod, by_pixel, enlarge, trim


class Mapper(TileMethod):
    """Makes fine labels."""

    @abstractmethod
    def map_tile(self, tile: Tile) -> Array:
        """The labels of the tile's subpixels, without the halo."""


class HardClassifier(Mapper):
    """The baseline: every subpixel takes its pixel's largest class."""

    def __init__(self, zoom: int) -> None:
        super().__init__(zoom, 0)

    def map_tile(self, tile: Tile) -> Array:
        return hard_classify(tile.inner(tile.fractions), self.zoom)


class SoftThenHard(Mapper):
    """A sharpener followed by an allocator (Wang, Shi and Wang 2014), for `apply`.

    It takes a few pixels at a time, so the soft values never exist in full.

    Parameters
    ----------
    sharpener : Sharpener
    allocator : Allocator
    """

    def __init__(self, sharpener: Sharpener, allocator: Allocator) -> None:
        super().__init__(sharpener.zoom, max(sharpener.halo, allocator.halo))
        self.sharpener, self.working_values = sharpener, sharpener.working_values
        self.allocator = allocator

    def map_tile(self, tile: Tile) -> Array:
        pure, groups = find_mixed(tile.fractions, self.zoom, tile.halo)
        labels = enlarge(tile.inner(pure), self.zoom)
        for group, soft in group_soft_values(self.sharpener, tile, groups):
            self._allocate(labels, soft, group, tile)
        return with_known(labels, tile, self.zoom)

    def map_with_confidence(self, tile: Tile) -> tuple[Array, Array]:
        """The labels, and each subpixel's soft value for the class that it was given."""
        pure, groups = find_mixed(tile.fractions, self.zoom, tile.halo)
        labels = enlarge(tile.inner(pure), self.zoom)
        confidence = np.where(labels == NODATA, np.float32(np.nan), np.float32(1))
        for group, soft in group_soft_values(self.sharpener, tile, groups):
            slots = self._allocate(labels, soft, group, tile)
            chosen = np.take_along_axis(soft, slots[:, None].astype(np.intp), axis=1)
            places = group.rows - tile.halo, group.cols - tile.halo
            by_pixel(confidence, self.zoom)[places] = chosen.reshape(-1, self.zoom, self.zoom)
        return with_known(labels, tile, self.zoom), confidence

    def _allocate(self, labels: Array, soft: Array, group: Group, tile: Tile) -> Array:
        slots = self.allocator.allocate(soft, group, tile)
        if "known" in tile.layers and self.allocator.keeps_counts:
            make_room(slots, soft, known_indicators(tile.layers["known"], group, self.zoom))
        paint(
            labels, group.rows - tile.halo, group.cols - tile.halo, group.classes, slots, self.zoom
        )
        return slots


class GivenSoft(Sharpener):
    """Soft values made elsewhere, from the tile's layer "soft". They are used as they are."""

    normalised = scores_absent = True

    def __init__(self, zoom: int) -> None:
        super().__init__(zoom, 0)

    def scorer(self, tile: Tile) -> Scorer:
        def score(group: Group) -> Array:
            soft = read_subpixels(tile.layers["soft"], group, self.zoom)
            return np.where(np.isfinite(soft), soft, group.fractions[..., None])

        return score


def group_soft_values(
    sharpener: Sharpener, tile: Tile, groups: list[Group]
) -> Iterator[tuple[Group, Array]]:
    if not groups:
        return
    score = normalised_scorer(sharpener, tile)
    for group in groups:
        check_cancelled()
        soft = score(group)
        if "known" in tile.layers:
            known = known_indicators(tile.layers["known"], group, sharpener.zoom)
            np.copyto(soft, known, where=known.any(axis=1, keepdims=True))
        yield group, soft


def with_known(labels: Array, tile: Tile, zoom: int) -> Array:
    """Known labels stand even where the fractions leave no room for them."""
    if "known" in tile.layers:
        known = tile.inner(tile.layers["known"], zoom)
        np.copyto(labels, known, where=(known != NODATA) & (labels != NODATA))
    return labels


def sharpen_tile(sharpener: Sharpener, tile: Tile) -> Array:
    """Soft values, (classes, rows·S, columns·S), that sum to 1; absent classes are 0."""
    fine = enlarge(tile.fractions, sharpener.zoom)
    _, groups = find_mixed(tile.fractions, sharpener.zoom, tile.halo)
    for group, soft in group_soft_values(sharpener, tile, groups):
        write_subpixels(fine, group, soft, sharpener.zoom)
    return tile.inner(fine, sharpener.zoom)


def filter_tile(sharpener: Sharpener, tile: Tile) -> Array:
    """The scores of every class and pixel as they are, from a sharpener that `scores_absent`."""
    fine = enlarge(tile.fractions, sharpener.zoom)
    rows, cols = np.add(np.nonzero(~np.isnan(trim(tile.fractions[0], tile.halo))), tile.halo)
    score, step = sharpener.scorer(tile), max(1, GROUP_VALUES // (len(fine) * sharpener.zoom**2))
    for start in range(0, len(rows), step):
        check_cancelled()
        group = every_class(tile, rows[start : start + step], cols[start : start + step])
        write_subpixels(fine, group, score(group), sharpener.zoom)
    return tile.inner(fine, sharpener.zoom)

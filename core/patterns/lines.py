"""SPM_L: gives each line its subpixels (Ge et al. 2016, III-B)."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from ..mixed import Group
from ..runtime.cancel import check_cancelled
from ..sharpen.base import Scorer
from ..tile import NODATA, Array, Tile, by_pixel, enlarge
from .centre_lines import CentreLines
from .gaps import MARGIN, close_gaps
from .templates import printed_line_scores

_THIN = 0.7
"""A line that fills more of its pixels is wider than they are. Its gaps are mostly real."""
_TOSS_UP = 0.3
"""So they are closed only by moves that cost no more score than this."""
_TRUST = 20
"""The weight of the soft values where a line is wide, or forks, and a parabola says little."""


class LinePlacement(IntEnum):
    """Lines follow a fitted centre line, or the template as the paper prints it."""

    CENTRE_LINE = 0
    PRINTED = 1


def place_lines(
    tile: Tile,
    zoom: int,
    groups: list[Group],
    is_line: Array,
    placement: LinePlacement,
    soft: Scorer,
) -> Array:
    """Fine labels of the lines alone, which `is_line` marks by class and pixel.

    `soft` guides a line where a parabola does not describe it.
    """
    pure = is_line & (tile.fractions == 1)
    labels = enlarge(np.where(pure.any(axis=0), pure.argmax(axis=0), NODATA).astype(np.uint8), zoom)
    if placement == LinePlacement.PRINTED:
        for group in groups:
            for _, _, line in _lines_of(group, is_line):
                _claim(labels, line, printed_line_scores(tile.fractions, line, zoom)[:, 0], zoom)
        return labels
    centres, placed = CentreLines(tile.fractions * is_line, zoom), []
    for group in groups:
        group = group.select(
            is_line[group.classes, group.rows[:, None], group.cols[:, None]].any(axis=1)
        )
        guide = soft(group) if len(group.rows) else np.empty(0)
        for pixels, slot, line in _lines_of(group, is_line):
            cover = centres.cover(line)
            doubt = _TRUST * (cover**8 + centres.misfit(line))
            scores = doubt[:, None] * guide[pixels, slot] - centres.distances(line)
            _claim(labels, line, scores, zoom)
            placed.append((line, scores, np.where(cover < _THIN, np.inf, _TOSS_UP)))
    for _ in range(2):
        # In four sets, so that no two neighbours change at once.
        for parity in range(4):
            for line, scores, budgets in placed:
                now = (line.rows + tile.row) % 2 * 2 + (line.cols + tile.col) % 2 == parity
                _join(labels, line.select(now), scores[now], budgets[now], zoom)
    return labels


def _lines_of(group: Group, is_line: Array) -> Iterator[tuple[Array, int, Group]]:
    """For each slot that holds lines: their pixels, the slot, and those as a group."""
    for slot, classes in enumerate(group.classes.T):
        pixels = np.flatnonzero(is_line[classes, group.rows, group.cols])
        if len(pixels):
            check_cancelled()
            yield pixels, slot, group.select(pixels).only(slot)


def _claim(labels: Array, line: Group, scores: Array, zoom: int) -> None:
    """Give the line its count of the free subpixels with the highest scores."""
    held = by_pixel(labels, zoom)[line.rows, line.cols].reshape(scores.shape)
    order = np.argsort(np.where(held == NODATA, -scores.round(5), np.inf), kind="stable")
    held = np.where(np.argsort(order) < line.counts, line.classes, held)
    by_pixel(labels, zoom)[line.rows, line.cols] = held.reshape(-1, zoom, zoom)


def _join(labels: Array, line: Group, scores: Array, budgets: Array, zoom: int) -> None:
    check_cancelled()
    squares = np.lib.stride_tricks.sliding_window_view(labels, (zoom + 2 * MARGIN,) * 2)
    around = squares[line.rows * zoom - MARGIN, line.cols * zoom - MARGIN]
    label, held = line.classes[..., None], around[:, MARGIN:-MARGIN, MARGIN:-MARGIN]
    own = close_gaps(around == label, held == NODATA, scores.reshape(held.shape), budgets)
    held[held == label] = NODATA
    by_pixel(labels, zoom)[line.rows, line.cols] = np.where(own, label, held)

"""Fits each line's centre in every pixel that it crosses, so that the pieces continue each other.

Points are complex numbers: column + row·i, in pixels.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..mixed import GROUP_VALUES, Group, places_of
from ..runtime.cancel import check_cancelled
from ..tile import Array, subpixel_centres, trim, window_offsets
from .templates import courses

_CELLS = (window_offsets(2) @ (1j, 1)).astype(np.complex64)
_NEAR = np.abs(window_offsets(2)).max(axis=1) <= 1
_ROUNDS = 4
_OVERSHOOT = 1.5
"""Moving a centroid this much further than needed halves the rounds."""


class _Fit(NamedTuple):
    spread: float
    """Cells weigh exp(−along² / spread)."""
    reach: float
    """Cells further from the line so far belong to something else."""
    stiffness: float
    """The penalty on the bend."""


_TO_CENTRES, _TO_CENTROIDS = _Fit(3.0, 1.1, 0.05), _Fit(1.5, 0.6, 0.02)


class CentreLines:
    """A parabola for each class and pixel where `fractions`, those of lines only, are positive.

    The template gives its axis. It is first fitted to the centres of the 5×5 pixels, weighted by
    their fractions. Each pixel then takes its count of subpixels along its own parabola, and the
    fit is repeated on their centroids. That settles on a smooth line which holds every count.
    """

    def __init__(self, fractions: Array, zoom: int) -> None:
        self._shape, self._zoom = fractions.shape, zoom
        self._subpixels = (subpixel_centres(zoom) @ (1j, 1)).astype(np.complex64)
        inside = np.zeros(fractions.shape, bool)
        trim(inside, 2)[...] = trim(fractions, 2) > 0
        self._places = np.flatnonzero(inside)
        around = window_offsets(2) @ (fractions.shape[2], 1)
        mass = fractions.take(self._places[:, None] + around)
        # Beyond the data, a line goes on as it came.
        self._mass = np.nan_to_num(np.where(np.isnan(mass), mass[:, ::-1], mass))
        self._turn = courses(self._mass[:, _NEAR]).conj().astype(np.complex64)[:, None]
        self._parabolas = np.zeros((len(self._places), 3), np.float32)
        self._misfit = np.zeros(len(self._places), np.float32)
        step = GROUP_VALUES // max(zoom**2, len(_CELLS)) // 4
        pieces = [slice(start, start + step) for start in range(0, len(self._places), step)]
        for piece in pieces:
            for _ in range(3):
                self._refit(piece, _CELLS, _TO_CENTRES)
        centroids = np.zeros(fractions.size, np.complex64)
        for done in range(_ROUNDS):
            for piece in pieces:
                places = self._places[piece]
                moves = self._centroids(piece) - centroids[places]
                centroids[places] += moves * (_OVERSHOOT if done else 1)
            for piece in pieces:
                cells = _CELLS + centroids[self._places[piece, None] + around]
                self._refit(piece, cells, _TO_CENTROIDS)

    def distances(self, line: Group) -> Array:
        """(pixels, S²) to the centre line, for a group of one class per pixel."""
        return self._distances(self._numbers(line))

    def cover(self, line: Group) -> Array:
        """The fraction of the pixel that a subpixel of the line typically lies in, nearby."""
        mass = self._mass[self._numbers(line)]
        return (mass**2).sum(axis=1) / mass.sum(axis=1)

    def misfit(self, line: Group) -> Array:
        """The mean squared distance of the nearby centroids from the parabola."""
        return self._misfit[self._numbers(line)]

    def _numbers(self, line: Group) -> Array:
        return np.searchsorted(self._places, places_of(line, self._shape))

    def _distances(self, lines: slice | Array) -> Array:
        return np.abs(_aside(self._subpixels * self._turn[lines], self._parabolas[lines]))

    def _centroids(self, piece: slice) -> Array:
        distances = self._distances(piece)
        counts = np.rint(self._mass[piece, len(_CELLS) // 2] * self._zoom**2).astype(int).clip(1)
        furthest = np.take_along_axis(np.sort(distances), counts[:, None] - 1, axis=1)
        # A soft edge, or the line would stick to whole subpixels.
        held = ((furthest - distances) * self._zoom + 0.5).clip(0, 1)
        return (held * self._subpixels).sum(axis=1) / held.sum(axis=1)

    def _refit(self, piece: slice, cells: Array, fit: _Fit) -> None:
        check_cancelled()
        cells = cells * self._turn[piece]
        along, aside = np.ascontiguousarray(cells.real), _aside(cells, self._parabolas[piece])
        weights = self._mass[piece] * np.exp(-(along**2) / fit.spread)
        weights /= weights.sum(axis=1, keepdims=True)
        weights /= 1 + np.square(np.square(np.square(aside / fit.reach)))
        moments, pulls = [], []
        for power in range(5):
            moments.append(np.einsum("ij->i", weights))
            pulls += [np.einsum("ij,ij->i", weights, cells.imag)] if power < 3 else []
            weights *= along
        normal = np.array(moments).T[:, np.add.outer(range(3), range(3))]
        self._parabolas[piece] = np.linalg.solve(
            normal + np.diag([1e-6, 1e-3, fit.stiffness]), np.array(pulls).T[..., None]
        )[..., 0]
        near = self._mass[piece] * np.exp(-(np.abs(_CELLS) ** 2) / 2)
        aside = _aside(cells, self._parabolas[piece])
        self._misfit[piece] = np.einsum("ij,ij->i", near, aside**2) / near.sum(axis=1)


def _aside(points: Array, parabolas: Array) -> Array:
    """How far each row of `points` lies to the side of its parabola."""
    offset, slope, bend = parabolas.T[..., None]
    return points.imag - offset - (slope + bend * points.real) * points.real

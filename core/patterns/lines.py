"""SPM_L: places lines by template matching (Ge et al. 2016, III-B).

Points are complex numbers: column + row·i, in pixels.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ..mixed import Group, windows
from ..tile import RING, Array, subpixel_centres, window_offsets

TEMPLATES = np.array(
    [pair for pair in combinations(range(8), 2) if pair[1] - pair[0] not in (1, 7)]
)
"""The 20 templates: the centre and two neighbours, as places on the ring, that are not adjacent."""
_STEPS = np.array(RING) @ (1j, 1)
_RING_CELLS = np.array(RING) @ (3, 1) + 4
_STRAIGHTNESS = np.abs(np.diff((_STEPS / np.abs(_STEPS))[TEMPLATES]))[:, 0] / 2


def best_templates(cells: Array, preference: Array | float = 1.0) -> Array:
    """(…, 2) steps of the template that correlates best with each 3×3 window (eq. 5).

    All templates have three cells, so the correlation ranks them as the sum under them does.
    """
    sums = cells[..., _RING_CELLS[TEMPLATES]].sum(axis=-1, dtype=np.float64)
    return _STEPS[TEMPLATES[(sums * preference).round(6).argmax(axis=-1)]]


def printed_line_scores(fractions: Array, group: Group, zoom: int) -> Array:
    """Minus the distance to the template's three cells, shrunk into the pixel (eqs. 6 to 8)."""
    arms = best_templates(windows(fractions, group, 1)) / 3
    points = subpixel_centres(zoom) @ (1j, 1)
    return -np.minimum(np.abs(points - arms[..., None]).min(axis=-2), np.abs(points))


def centre_line_scores(fractions: Array, group: Group, zoom: int) -> Array:
    """Minus each subpixel's distance to the centre line.

    The template gives the course. A parabola along it is fitted to the fractions of the 5×5
    window, so that neighbouring pixels, which share most of their windows, continue each other.
    """
    arms = best_templates(windows(fractions, group, 1), _STRAIGHTNESS)
    course = arms[..., :1] / np.abs(arms[..., :1]) - arms[..., 1:] / np.abs(arms[..., 1:])
    turn = course.conj() / np.abs(course)
    cells = window_offsets(2) @ (1j, 1) * turn
    powers = np.stack([np.ones(cells.shape), cells.real, cells.real**2], axis=-2)
    mass = windows(fractions, group, 2) * np.exp(-(cells.real**2) / 3)
    aside = cells.imag
    for _ in range(3):
        # Cells far from the line so far belong to something else.
        weighted = powers * (mass / (1 + ((aside / 1.3) ** 2) ** 4))[..., None, :]
        normal = weighted @ powers.swapaxes(-1, -2) + np.diag([1e-6, 1e-3, 0.05])
        parabola = np.linalg.solve(normal, weighted @ cells.imag[..., None])
        aside = cells.imag - (parabola * powers).sum(axis=-2)
    points = subpixel_centres(zoom) @ (1j, 1) * turn
    offset, slope, bend = np.moveaxis(parabola, -2, 0)
    return -np.abs(points.imag - offset - (slope + bend * points.real) * points.real)

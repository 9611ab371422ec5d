"""The line templates of SPM_L, and its placement as printed (Ge et al. 2016, III-B).

Points are complex numbers: column + row·i, in pixels.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ..mixed import Group, windows
from ..tile import RING, Array, subpixel_centres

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


def courses(cells: Array) -> Array:
    """The unit direction of each 3×3 window's best template; straight ones are favoured."""
    arms = best_templates(cells, _STRAIGHTNESS)
    course = np.diff(arms / np.abs(arms))[..., 0]
    return course / np.abs(course)

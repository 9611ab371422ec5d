"""SPM_V: each class as a polygon that opens on its stretch of the pixel's boundary.

A reconstruction from the outline in Ge et al. 2016, III-C.
"""

from __future__ import annotations

import numpy as np

from ..mixed import Group, windows
from ..sharpen.interpolation import bicubic
from ..tile import RING, Array, Tile, subpixel_centres

_RING_CELLS = np.array(RING) @ (3, 1) + 4
_HEADINGS = np.array(RING) @ (1j, 1)
"""Points are complex numbers: column + row·i from the pixel's centre, in pixels."""
_CORNERS = np.array([-0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j, -0.5 + 0.5j, -0.5 - 0.5j])


def _on_boundary(position: Array) -> Array:
    """The point so many side lengths clockwise from the top left corner."""
    return np.interp(position % 4, np.arange(5), _CORNERS)


def _cross(first: Array, second: Array) -> Array:
    return first.real * second.imag - first.imag * second.real


def polygons(fractions: Array, group: Group) -> tuple[Array, Array, Array, Array]:
    """Each class's stretch (start, middle, end) and the inner vertex that closes its polygon."""
    around = windows(fractions, group, 1)[..., _RING_CELLS].astype(np.float64)
    pull = (around * _HEADINGS / np.abs(_HEADINGS) ** 3).sum(axis=-1).round(9) + 1e-12
    middle = pull / (2 * np.maximum(np.abs(pull.real), np.abs(pull.imag)))
    turn = (np.angle(pull) + 0.75 * np.pi) % (2 * np.pi) / (np.pi / 2)
    side = np.minimum(turn.astype(int), 3)
    position = side + np.abs(middle - _CORNERS[side])
    weights = (around + group.fractions[..., None]) @ (1 / np.abs(_HEADINGS) ** 2)
    share = weights / weights.sum(axis=1, keepdims=True)
    length = 4 * (share + group.fractions) / 2
    start, end = _on_boundary(position - length / 2), _on_boundary(position + length / 2)
    # With the vertex at the centre the area is length / 4, and it is linear in the vertex.
    slope = _cross(middle, start - end) / 2
    reach = (group.fractions - length / 4) / np.minimum(slope, -1e-6)
    return start, middle, end, middle * reach.clip(-0.98, 0.98)


def area_scores(fractions: Array, group: Group, zoom: int) -> Array:
    """(pixels, classes present, S²): distance to the polygon's inner edges, negative outside it."""
    start, middle, end, vertex = (
        p[..., None].astype(np.complex64) for p in polygons(fractions, group)
    )
    points = (subpixel_centres(zoom) @ (1j, 1)).astype(np.complex64) - vertex
    towards = middle - vertex - points
    inside, distance = np.ones(points.shape, bool), np.full(points.shape, np.inf, np.float32)
    for edge in (start - vertex, end - vertex):
        # Ray crossing, towards the middle of the stretch, which belongs to the polygon.
        straddles = (_cross(edge, points) > 0) != (_cross(edge, middle - vertex) > 0)
        inside ^= straddles & (
            (_cross(towards, points) > 0) != (_cross(towards, points - edge) > 0)
        )
        np.minimum(distance, _distance_to_segment(points, edge), out=distance)
    # Polygons overlap and leave gaps; the interpolated fractions settle those.
    interpolated = bicubic(zoom).scorer(Tile(fractions))(group)
    return np.where(inside, distance, -distance) + np.float32(2) * interpolated


def _distance_to_segment(points: Array, end: Array) -> Array:
    """From complex `points` to the segment from 0 to `end`."""
    along = (points.real * end.real + points.imag * end.imag) / (np.abs(end) ** 2 + 1e-12)
    return np.abs(points - np.minimum(np.maximum(along, 0), 1) * end)

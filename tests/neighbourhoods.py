"""Random neighbourhoods of 3×3 pixels, and their energy worked out pair by pair."""

import numpy as np

from subpixel_mapping.core import degrade
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.rearrange.base import Visit
from subpixel_mapping.core.tile import Tile


def brute_resultants(labels, zoom):
    """Tong et al.'s equations 1, 2 and 6 for the centre of 3×3 pixels, from inside and outside."""
    own = [(r, c) for r in range(zoom, 2 * zoom) for c in range(zoom, 2 * zoom)]
    masses = []
    for pixel in set(np.ndindex(3, 3)) - {(1, 1)}:
        for label in np.unique(labels):
            cells = [p for p in np.argwhere(labels == label) if tuple(p // zoom) == pixel]
            masses += [(label, len(cells), np.mean(cells, axis=0))] if cells else []

    def force(place, label, mass, position):
        return (
            (1 if labels[place] == label else -1) * mass / np.sum(np.subtract(place, position) ** 2)
        )

    inside = [sum(force(p, labels[q], 1, q) for q in own if q != p) for p in own]
    return np.array(inside), np.array([sum(force(p, *mass) for mass in masses) for p in own])


def brute_energy(labels, zoom):
    inside, outside = brute_resultants(labels, zoom)
    return inside.sum() / 2 + outside.sum()


def centre_visit(seed, zoom):
    labels = np.random.default_rng(seed).integers(3, size=(3 * zoom, 3 * zoom)).astype(np.uint8)
    labels[zoom, zoom : zoom + 2] = 0, 1
    fractions = degrade(labels, zoom)
    group = find_mixed(fractions, zoom, 1)[1][0]
    slots = (
        np.searchsorted(group.classes[0], labels[zoom:-zoom, zoom:-zoom])
        .astype(np.uint8)
        .reshape(1, -1)
    )
    return Visit(Tile(fractions), labels, group, 0), slots


def with_centre(visit, slots, zoom):
    labels = visit.labels.copy()
    labels[zoom:-zoom, zoom:-zoom] = visit.group.classes[0][slots].reshape(zoom, zoom)
    return labels

"""Numbers each class of each mixed pixel, for methods that relate neighbouring pixels."""

from __future__ import annotations

import numpy as np

from .mixed import Group, find_mixed, places_of
from .tile import Array


class Nodes:
    """The classes present in the mixed pixels at least `margin` from the border, group by group."""

    def __init__(self, fractions: Array, zoom: int, margin: int) -> None:
        self.shape = fractions.shape
        _, self.groups = find_mixed(fractions, zoom, margin)
        places = [places_of(group, self.shape) for group in self.groups]
        self.places = np.concatenate([np.empty(0, np.intp), *places])
        """Each node's position in the flattened fractions."""
        self.count = len(self.places)
        self._numbers = np.full(fractions.size, self.count, np.int32)
        self._numbers[self.places] = np.arange(self.count)
        ends = np.cumsum([0, *(group.classes.size for group in self.groups)]).tolist()
        self.spans = [slice(*span) for span in zip(ends, ends[1:])]
        """Each group's nodes."""

    def of(self, group: Group) -> Array:
        """The nodes of any group, flattened; `count` where there is none."""
        return self._numbers.take(places_of(group, self.shape))

    def at(self, offsets: Array) -> Array:
        """(nodes, offsets): the node of the same class so many rows and columns away."""
        return self._numbers.take(self.places_at(offsets))

    def places_at(self, offsets: Array) -> Array:
        return self.places[:, None] + offsets @ (self.shape[2], 1)

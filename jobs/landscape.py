"""Landscape indexes of a whole map, gathered tile by tile."""

from __future__ import annotations

import numpy as np

from ..core.assess.landscape import Indexes, Landscape, survey
from ..core.spatial.regions import Borders
from ..core.tile import Array
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.run import Run


def landscape_of(run: Run, classes: ClassMap, share: float = 1.0) -> dict[int, Indexes]:
    """Each class's indexes, by code."""
    read, landscapes = classes.reader(), [Landscape() for _ in classes.legend]

    def surveys(window: Window) -> dict[int, tuple[Array, Borders]]:
        labels = read(window.grown(1))
        present = np.flatnonzero(np.bincount(labels.ravel())[: len(landscapes)]).tolist()
        return {label: survey(labels, label, window.row, window.col) for label in present}

    for window, found in run.tiles(classes.windows(4 * run.largest_tile), surveys, share=share):
        for label, result in found.items():
            landscapes[label].add(window.row, window.col, *result)
    return {entry.code: landscape.indexes() for entry, landscape in zip(classes.legend, landscapes)}

"""Compares fractions with reference fractions, tile by tile."""

from __future__ import annotations

import numpy as np

from ..core.assess.fractions import fraction_sums
from ..core.tile import Array
from ..core.window import Window
from ..rasters.fractions import Fractions
from ..rasters.matching import matched_reader
from ..rasters.refusals import no_overlap, other_grid
from ..rasters.run import Run


def compare_fractions(run: Run, estimate: Fractions, reference: Fractions) -> tuple[Array, Array]:
    """The sums for `fraction_errors`, and per class a 2-D histogram, estimate by reference."""
    offset = estimate.grid.whole_offset_in(reference.grid)
    if offset is None:
        raise other_grid(reference.name, estimate.name)
    read, bins = matched_reader(run, reference, estimate, repaired=False), 25

    def sums(window: Window) -> Array:
        first, second = estimate.unrepaired(window), read(window.moved(*offset))
        valid = ~np.isnan(first[0] + second[0])
        rows, cols = (
            (values[:, valid] * bins).clip(0, bins - 1).astype(np.intp)
            for values in (first, second)
        )
        counts = [np.bincount(cells, minlength=bins * bins) for cells in rows * bins + cols]
        return np.hstack([fraction_sums(first, second), counts])

    totals = run.total(estimate.start_pass(run.largest_tile), sums)
    if not totals[0, 0]:
        raise no_overlap(reference.name)
    return totals[:, :6], totals[:, 6:].reshape(-1, bins, bins)

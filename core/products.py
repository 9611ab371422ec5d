"""Matrix products for code that already runs on several threads."""

from __future__ import annotations

import numpy as np

from .tile import Array

_SINGLE_THREADED = 1 << 18
"""OpenBLAS does a product of fewer multiplications than this on the calling thread."""


def matmul(rows: Array, matrix: Array) -> Array:
    """`rows @ matrix`, in pieces that keep BLAS from starting threads that fight with ours."""
    step = min(64, max(8, 1 << (_SINGLE_THREADED // matrix.size).bit_length() >> 1))
    whole = len(rows) // step * step
    result = np.empty((len(rows), matrix.shape[1]), matrix.dtype)
    np.matmul(
        rows[:whole].reshape(-1, step, len(matrix)),
        matrix,
        out=result[:whole].reshape(-1, step, matrix.shape[1]),
    )
    if whole < len(rows):
        # A full piece again: a row's rounding must not depend on where the tile ends.
        rest = np.zeros((step, len(matrix)), matrix.dtype)
        rest[: len(rows) - whole] = rows[whole:]
        result[whole:] = (rest @ matrix)[: len(rows) - whole]
    return result

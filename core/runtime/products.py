"""Matrix products that are fast in every host, for code that already runs on several threads."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

import numpy as np

from ..tile import Array
from . import blas

_SINGLE_THREADED = 1 << 18
"""OpenBLAS does a product of fewer multiplications than this on the calling thread."""
_WORTH_A_CALL = 1 << 20
"""So many multiplications outweigh a call through ctypes."""


def one_thread() -> AbstractContextManager[None]:
    """Call a `Product` within this. BLAS's own threads would fight with ours."""
    return blas.detour() or nullcontext()


class Product:
    """Each call writes `left @ right` to `out`. All three may be stacks of matrices.

    For stacks, and for a loop that refills the same arrays.
    """

    def __init__(self, left: Array, right: Array, out: Array) -> None:
        self._arrays = left, right, out
        self._calls: list[Callable[[], object]]
        if library := blas.detour():
            stacks = out.reshape(1, *out.shape) if out.ndim == 2 else out
            lefts, rights = (
                np.broadcast_to(a, (len(stacks), *a.shape[-2:])) for a in (left, right)
            )
            self._calls = [*map(library.bind, lefts, rights, stacks)]
            return
        if out.shape[-1] > out.shape[-2]:
            left, right, out = (array.swapaxes(-1, -2) for array in (right, left, out))
        length, most = out.shape[-2], _rows_for(_SINGLE_THREADED, right)
        step = length if length <= most else math.gcd(length, most)
        pieces = _in_pieces(left, step), right[..., None, :, :], _in_pieces(out, step)
        self._calls = [functools.partial(np.matmul, *pieces)]

    def __call__(self) -> None:
        for call in self._calls:
            call()


def matmul(rows: Array, matrix: Array) -> Array:
    """`rows @ matrix` for many rows, in the type of `matrix`.

    Every piece has the same size, because BLAS rounds the rows of a short one differently.
    """
    rows, library = rows.astype(matrix.dtype, copy=False), blas.detour()
    step = _rows_for(_WORTH_A_CALL, matrix) if library else _rows_for(_SINGLE_THREADED, matrix)
    step = min(max(step, 64), 4096) if library else min(step, 64)
    whole = len(rows) // step * step
    result = np.empty((whole + step * (whole < len(rows)), matrix.shape[1]), matrix.dtype)
    parts = [(rows[:whole], result[:whole])]
    if whole < len(rows):
        rest = np.zeros_like(rows, shape=(step, len(matrix)))
        rest[: len(rows) - whole] = rows[whole:]
        parts.append((rest, result[whole:]))
    with one_thread():
        for left, out in parts:
            if library:
                for start in range(0, len(left), step):
                    library.bind(left[start : start + step], matrix, out[start : start + step])()
            else:
                np.matmul(_in_pieces(left, step), matrix, out=_in_pieces(out, step))
    return result[: len(rows)]


def product(left: Array, right: Array) -> Array:
    """`left @ right` of any two matrices, where the last bit may depend on their shapes."""
    library = blas.detour()
    if library is None:
        return left @ right
    dtype = np.result_type(left, right)
    left, right = left.astype(dtype, copy=False), right.astype(dtype, copy=False)
    result = np.empty((len(left), right.shape[1]), dtype)
    with library:
        library.bind(left, right, result)()
    return result


def _rows_for(multiplications: int, matrix: Array) -> int:
    """A power of two."""
    return max(8, 1 << (multiplications // math.prod(matrix.shape[-2:])).bit_length() >> 1)


def _in_pieces(rows: Array, step: int) -> Array:
    """A view: splitting one axis in two never copies."""
    return rows.reshape(*rows.shape[:-2], rows.shape[-2] // step, step, rows.shape[-1])

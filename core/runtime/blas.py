"""Reaches the BLAS that numpy was built with, where the host has put another in its way.

QGIS on Linux loads GSL first, so numpy's calls bind to GSL's unoptimised routines of the same
names. Looking a name up in numpy's own library finds the right one, and rebinds nothing.
"""

from __future__ import annotations

import ctypes
import functools
import sys
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from ..tile import Array

_ROW_MAJOR, _PLAIN, _TRANSPOSED = 101, 111, 112


class Blas:
    """A library's matrix product. Within `with`, it works on the calling thread alone."""

    def __init__(self, path: str) -> None:
        library = ctypes.CDLL(path)
        self._routines: dict[Any, tuple[Any, Any]] = {
            np.dtype(np.float32): (library.cblas_sgemm, ctypes.c_float),
            np.dtype(np.float64): (library.cblas_dgemm, ctypes.c_double),
        }
        # These two return at once, so they keep the GIL.
        quick = ctypes.PyDLL(path)
        self.get_threads = getattr(quick, "openblas_get_num_threads", lambda: 1)
        self._set_threads = getattr(quick, "openblas_set_num_threads", lambda _: None)
        self._lock, self._users, self._threads_before = threading.Lock(), 0, 1

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._threads_before = self.get_threads()
                self._set_threads(1)
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._set_threads(self._threads_before)

    def bind(self, left: Array, right: Array, out: Array) -> Callable[[], object]:
        """A call that writes `left @ right` to `out`. The caller keeps the three alive."""
        if out.strides[1] != out.itemsize and out.strides[0] == out.itemsize:
            left, right, out = right.T, left.T, out.T
        layouts = [_layout(matrix) for matrix in (left, right, out)]
        if (
            None in layouts
            or out.dtype not in self._routines
            or not left.dtype == right.dtype == out.dtype
            or (left.shape[0], left.shape[1], right.shape[1]) != (len(out), len(right), len(out.T))
        ):
            return functools.partial(np.matmul, left, right, out=out)
        (left_order, lda), (right_order, ldb), (_, ldc) = filter(None, layouts)
        routine, real = self._routines[out.dtype]
        # A long is read rightly by a library of 32-bit integers and by one of 64-bit integers.
        whole, address = ctypes.c_long, ctypes.c_void_p
        return functools.partial(
            routine,
            *map(whole, (_ROW_MAJOR, left_order, right_order, *out.shape, len(right))),
            *(real(1), address(left.ctypes.data), whole(lda)),
            *(address(right.ctypes.data), whole(ldb)),
            *(real(0), address(out.ctypes.data), whole(ldc)),
        )

    def agrees_with_numpy(self) -> bool:
        for dtype in self._routines:
            numbers = (np.arange(35) * 7 % 11 - 5).astype(dtype)
            left, right = numbers.reshape(5, 7), numbers[:21].reshape(3, 7).T
            out = np.zeros((5, 3), dtype)
            with self:
                self.bind(left, right, out)()
            if not np.array_equal(out, left @ right):
                return False
        return True


def _layout(matrix: Array) -> tuple[int, int] | None:
    """The order and the leading dimension, if BLAS can read the matrix where it lies."""
    for order, view in ((_PLAIN, matrix), (_TRANSPOSED, matrix.T)):
        step, rest = divmod(view.strides[0], view.itemsize)
        if view.strides[1] == view.itemsize and not rest and step >= view.shape[1] > 0:
            return (order, step) if matrix.flags.aligned else None
    return None


def numpy_library() -> str:
    names = ("numpy._core._multiarray_umath", "numpy.core._multiarray_umath")
    files = (getattr(sys.modules.get(name), "__file__", None) for name in names)
    return next(file for file in files if file and not file.endswith(".py"))


def _is_shadowed(path: str) -> bool:
    def address(library: Any) -> int | None:
        return ctypes.cast(library.cblas_sgemm, ctypes.c_void_p).value

    return address(ctypes.CDLL(None)) != address(ctypes.CDLL(path))


@functools.cache
def detour() -> Blas | None:
    """numpy's own BLAS if numpy does not reach it, or else None."""
    if sys.platform in ("win32", "darwin"):
        return None
    try:
        path = numpy_library()
        blas = Blas(path) if _is_shadowed(path) else None
        return blas if blas and blas.agrees_with_numpy() else None
    except (AttributeError, OSError, StopIteration, ctypes.ArgumentError):
        # Most often the host has no second BLAS, or numpy's has names of its own.
        return None

"""Matrix products by both routes."""

import ctypes.util
import itertools
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import scipy

from subpixel_mapping.core import soft_values
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.runtime import blas
from subpixel_mapping.core.runtime.products import Product, matmul, one_thread, product


@pytest.fixture(scope="module")
def library_path():
    """numpy's wheels rename their BLAS's routines. Then the system's serves, or that of scipy."""
    bundled = Path(scipy.__file__).parent.with_name("scipy.libs").glob("*openblas*")
    for path in (blas.numpy_library(), ctypes.util.find_library("openblas"), *map(str, bundled)):
        if path and hasattr(ctypes.CDLL(path), "cblas_sgemm"):
            return path
    return pytest.skip("no BLAS with the standard names is installed")


@pytest.fixture
def library(library_path):
    return blas.Blas(library_path)


@pytest.fixture(params=["numpy", "direct"])
def route(request, monkeypatch):
    chosen = request.getfixturevalue("library") if request.param == "direct" else None
    monkeypatch.setattr(blas, "detour", lambda: chosen)


def numbers(*shape, dtype=np.float32):
    return np.random.default_rng(shape).normal(size=shape).astype(dtype)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("count", [0, 1, 70, 9000])
def test_products_equal_plain_sums_in_every_layout(route, dtype, count):
    matrix = numbers(9, 5, dtype=dtype)
    wide = numbers(count, 18, dtype=dtype)
    for rows in (
        wide[:, :9],
        wide[:, ::2],
        wide[::-1, :9],
        np.asfortranarray(wide[:, 9:]),
        wide[:, :9] > 0,
    ):
        expected = (rows[:, :, None] * matrix.astype(float)).sum(axis=1)
        np.testing.assert_allclose(matmul(rows, matrix), expected, atol=1e-5)
        np.testing.assert_allclose(product(matrix.T, rows.T), expected.T, atol=1e-5)


def test_a_bound_product_follows_its_arrays(route):
    left, right, out = numbers(3, 7), numbers(4, 7, 333), np.zeros((4, 5, 333), np.float32)
    multiply = Product(left, right, out[:, 1:4])
    right *= 2
    with one_thread():
        multiply()
    np.testing.assert_allclose(out[:, 1:4], np.einsum("ij,bjk->bik", left, right), atol=1e-5)
    assert not out[:, ::4].any()


def test_the_network_gives_the_same_on_any_part(route, fractions):
    whole, part = (soft_values(Learned(4), f) for f in (fractions, fractions[:, 3:, 5:]))
    reach = 4 * Learned(4).halo
    np.testing.assert_allclose(
        whole[:, 12 + reach :, 20 + reach :], part[:, reach:, reach:], atol=1e-4
    )


def test_the_hosts_threads_come_back(library, library_path):
    before = library.get_threads()
    setter = ctypes.CDLL(library_path).openblas_set_num_threads
    setter(2)
    try:
        with library:
            with library:
                assert library.get_threads() == 1
            assert library.get_threads() == 1
        assert library.get_threads() == 2
    finally:
        setter(before)


def test_a_route_that_disagrees_with_numpy_is_dropped(library_path, monkeypatch):
    monkeypatch.setattr(blas, "sys", SimpleNamespace(platform="linux"))
    monkeypatch.setattr(blas, "numpy_library", lambda: library_path)
    monkeypatch.setattr(blas, "_is_shadowed", lambda path: True)
    assert blas.detour.__wrapped__() is not None
    monkeypatch.setattr(blas, "_layout", lambda matrix: (blas._PLAIN, max(matrix.shape[1], 3)))
    assert blas.detour.__wrapped__() is None


def test_blas_itself_takes_every_plain_layout_and_numpy_the_rest(library):
    def routine(left, right, out):
        call = library.bind(left, right, out)
        call()
        np.testing.assert_allclose(out, np.einsum("ij,jk", left, right), atol=1e-5)
        return getattr(call.func, "__name__", "")

    for orders in itertools.product("CF", repeat=3):
        arrays = map(np.asarray, (numbers(4, 6), numbers(6, 5), numbers(4, 5)), [None] * 3, orders)
        assert routine(*arrays) == "cblas_sgemm"
    left, right, out = numbers(4, 12), numbers(6, 5), numbers(4, 5)
    assert routine(left[:, :6], right, out) == "cblas_sgemm"
    assert routine(left[:, :1], right[:1], out) == "cblas_sgemm"
    assert routine(left[:, ::2], right, out) == "matmul"
    assert routine(left[:, :6].astype(float), right, out) == "matmul"
    assert routine(left[:, :6], right.astype(float), out) == "matmul"
    assert routine(np.broadcast_to(left[0, :6], (4, 6)), right, out) == "matmul"
    for shapes in ((3, 6), (4, 7)):
        with pytest.raises(ValueError, match="matmul"):
            routine(numbers(*shapes), right, out)

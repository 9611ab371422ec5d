"""Constrained least squares on arrays."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from subpixel_mapping.core import InputError
from subpixel_mapping.core.prepare.unmix import Unmixer


@given(st.integers(0, 10**6), st.integers(2, 14), st.integers(3, 9), st.booleans())
def test_the_residual_is_scipys(seed, count, bands, with_twin):
    rng = np.random.default_rng(seed)
    spectra, image = rng.random((count, bands)), rng.random((bands, 1, 20)) * 1.4 - 0.2
    spectra = np.vstack([spectra, spectra[:1]]) if with_twin else spectra
    fractions, rmse = Unmixer(spectra).unmix(image)
    assert fractions.min() >= 0
    np.testing.assert_allclose(fractions.sum(axis=0), 1, atol=1e-5)
    for pixel, found, error in zip(image[:, 0].T, fractions[:, 0].T, rmse[0]):
        system = np.vstack([spectra.T, np.full(len(spectra), 1e3)])
        best = lsq_linear(system, np.append(pixel, 1e3), (0, np.inf), "bvls", tol=1e-14).x
        least = np.sqrt(np.mean((best @ spectra - pixel) ** 2))
        assert np.sqrt(np.mean((found @ spectra - pixel) ** 2)) == pytest.approx(least, abs=1e-5)
        assert error == pytest.approx(least, abs=1e-5)


@pytest.mark.parametrize("count", [3, 7])
@pytest.mark.parametrize("unit", [1e-3, 1e4])
def test_exact_mixtures_are_recovered_in_any_unit_and_nodata_stays(count, unit):
    rng = np.random.default_rng(0)
    spectra, shares = unit * rng.random((count, 9)), rng.dirichlet(np.ones(count), (2, 3))
    image = np.moveaxis(shares @ spectra, -1, 0)
    image[4, 0, 0] = shares[0, 0] = np.nan
    unmixer = Unmixer(spectra)
    fractions, rmse, (sums, squares) = unmixer.unmix_with_sums(image)
    np.testing.assert_allclose(fractions, np.moveaxis(shares, -1, 0), atol=1e-6)
    np.testing.assert_allclose(rmse / unit, 0 * shares[..., 0], atol=1e-6)
    np.testing.assert_allclose(
        squares / 5 - (sums / 5) ** 2, image.reshape(9, 6)[:, 1:].var(axis=1)
    )


@pytest.mark.parametrize("spectra", [[1, 2], [[[1], [2]]], [[1, np.nan], [2, 3]], [[1, 2], [1, 2]]])
def test_spectra_that_cannot_unmix_are_refused(spectra):
    with pytest.raises(InputError, match="spectra"):
        Unmixer(spectra)

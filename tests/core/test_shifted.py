import numpy as np
import pytest
from osgeo import gdal, gdal_array
from scipy import ndimage, optimize

from subpixel_mapping.core import InputError, degrade
from subpixel_mapping.core.mapping import filter_tile
from subpixel_mapping.core.prepare.registration import estimate_shift
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.sharpen import Fusion, Shifted, bicubic
from subpixel_mapping.core.tile import Tile, trim
from support import noisy, random_fractions


@pytest.mark.parametrize(("down", "across"), [(0, 0), (1, 6), (4, 4), (21, 3)])
def test_phase_correlation_is_good_to_a_tenth_of_a_pixel(down, across):
    fine = Scene(seed=1).labels(440, 440)
    first, second = (
        degrade(fine[:400, :400], 8),
        degrade(fine[down : down + 400, across : across + 400], 8, 6),
    )
    second[:, 10:20, 10:25] = np.nan
    assert estimate_shift([(first, noisy(second, 0.03))])[:2] == pytest.approx(
        (down / 8, across / 8), abs=0.1
    )


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize("fusion", Fusion)
def test_fusion_is_its_equation(zoom, fusion):
    """The mean, and one round of adding each image's interpolated residual."""
    images, shifts = [random_fractions(seed, 2, 26, 26) for seed in (0, 1)], [(0, 0), (1, -0.5)]

    def cubic(band):
        return gdal_array.OpenArray(band.astype("f4")).ReadAsArray(
            buf_xsize=26 * zoom, buf_ysize=26 * zoom, resample_alg=gdal.GRIORA_Cubic
        )

    def moved(fine, shift):
        return ndimage.shift(fine, shift, order=1)

    expected = np.mean([moved(cubic(image[1]), s) for image, s in zip(images, shifts)], axis=0)
    for image, shift in zip(images, shifts) if fusion == Fusion.JOINT else ():
        means = moved(expected, np.negative(shift)).reshape(26, zoom, 26, zoom).mean(axis=(1, 3))
        expected = (expected + 1.3 * moved(cubic(image[1] - means), shift)).clip(0, 1)
    sharpener = Shifted(bicubic(zoom), [np.divide(shifts[1], zoom)], fusion, rounds=1)
    found = filter_tile(sharpener, Tile(images[0], 11, layers={"shifted": images[1:]}))
    np.testing.assert_allclose(found[1], trim(expected, 11 * zoom), atol=1e-4)


@pytest.mark.parametrize("shift", [(0.37, -0.12), (-3.41, 2.26)])
def test_phase_correlation_finds_a_fourier_shift_to_a_hundredth(shift):
    field = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(96, 80)), 1, mode="wrap")
    other = np.fft.ifft2(ndimage.fourier_shift(np.fft.fft2(field), np.negative(shift))).real
    *found, height = estimate_shift([(field[None] + 5, other[None] + 5)])
    assert (*found, height) == pytest.approx((*shift, 1), abs=0.01)
    unrelated = np.random.default_rng(1).normal(size=(1, 96, 80))
    assert estimate_shift([(field[None], unrelated)])[2] < 0.3
    with pytest.raises(InputError, match="8×8"):
        estimate_shift([(field[None, :7], other[None, :7])])
    assert estimate_shift([(field[None, :8], field[None, :8])])[:2] == pytest.approx((0, 0))


def test_phase_correlation_is_its_equation():
    """The peak of Σ weight · cos(phase difference), from tapered bands without their means."""
    fine = Scene(seed=1).labels(140, 180)
    first, second = degrade(fine[:120, :160], 4, 6), degrade(fine[1:121, 1:161], 4, 6)
    first[:, 10:14, 12:20] = np.nan
    taper = valid = 1.0 * ~np.isnan(first[0])
    for _ in range(4):
        taper = (
            valid * ndimage.correlate(taper, [[0, 1, 0], [1, 0, 1], [0, 1, 0]], mode="nearest") / 4
        )
    taper = taper**2 * np.outer(
        *(np.sin(np.pi * np.arange(1, n + 1) / (n + 1)) ** 2 for n in (30, 40))
    )
    a, b = (
        np.fft.fft2(np.nan_to_num(x - x[:, valid > 0].mean(axis=1)[:, None, None]) * taper)
        for x in (first, second)
    )
    phases = np.angle((a * b.conj()).sum(axis=0))
    down, across = np.fft.fftfreq(30)[:, None], np.fft.fftfreq(40)
    weights = np.exp(-(down**2 + across**2) / 0.12**2) * (np.hypot(down, across) > 0)

    def depth(shift):
        turned = phases + 2 * np.pi * (down * shift[0] + across * shift[1])
        return -np.average(np.cos(turned), weights=weights)

    best = optimize.minimize(depth, [0, 0], tol=1e-10)
    *shift, height = estimate_shift([(first, second)])
    assert shift == pytest.approx(best.x, abs=0.0006)
    assert height == pytest.approx(-best.fun, abs=1e-6)

"""Pixels that lack some bands or dates."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import ImageModel, InputError, Settings
from subpixel_mapping.core.image.gaps import GapFiller
from subpixel_mapping.core.masked import MaskedImage
from tools.imagery import image_of, pure_pixels


def correlated(seed=0):
    """Five bands of a known normal distribution, and its covariance."""
    rng = np.random.default_rng(seed)
    mixing = rng.normal(size=(5, 5)) + 1.5
    return (mixing @ rng.normal(size=(5, 4096)) + 100).reshape(5, 64, 64), mixing @ mixing.T


def test_a_gap_gets_its_conditional_mean():
    values, covariance = correlated()
    # Cloud prefers the bright land, so the clear pixels alone would give too low a mean.
    hidden = (values[2] > 100) & (np.random.default_rng(1).random((64, 64)) < 0.8)
    image = MaskedImage.of(values, np.array([~hidden] * 2 + [np.ones_like(hidden)] * 3))
    filled = GapFiller.fitted_to([image]).filled(image)
    slopes = covariance[:2, 2:] @ np.linalg.inv(covariance[2:, 2:])
    expected = 100 + slopes @ (values[2:, hidden] - 100)
    assert np.abs(filled.values[:2, hidden] - expected).mean() < 0.05 * values[:2].std()
    assert (filled.values[image.valid] == image.values[image.valid]).all()
    assert filled.valid.all()


def test_a_pixel_is_filled_alike_in_any_window():
    values, _ = correlated()
    image = MaskedImage.of(values, np.random.default_rng(1).random(values.shape) > 0.3)
    filler = GapFiller.fitted_to([image])
    assert (filler.filled(image).trimmed(9).values == filler.filled(image.trimmed(9)).values).all()


@pytest.mark.parametrize(
    ("bands", "left", "is_mapped"), [(3, 1, 1), (7, 2, 0), (60, 8, 1), (60, 7, 0)]
)
def test_a_pixel_needs_a_third_of_its_bands_or_eight(bands, left, is_mapped):
    values = np.random.default_rng(0).random((bands, 9, 9))
    values[left:, 0, 0] = np.nan
    image = MaskedImage.of(values)
    assert GapFiller.fitted_to([image]).filled(image).complete[0, 0] == is_mapped


def test_bands_that_never_meet_are_refused():
    values = np.where(
        np.arange(8)[:, None, None] == np.arange(16) // 2, correlated()[0][0, :16, :16], np.nan
    )
    with pytest.raises(InputError, match="enough of its bands"):
        ImageModel().fit(values, np.eye(16, dtype=int))


@pytest.mark.parametrize("clouds", ["apart", "anywhere"])
def test_three_dates_with_a_third_of_each_hidden(truth, fractions, clouds):
    dates = np.concatenate([image_of(fractions, seed=seed) for seed in range(3)])
    labels = np.full(fractions.shape[1:], 255)
    for label, row, col in pure_pixels(fractions):
        labels[row, col] = label
    fields = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(3, 40, 50)), (0, 4, 4))
    hidden = fields > np.quantile(fields, 2 / 3, axis=(1, 2), keepdims=True)
    if clouds == "apart":
        hidden = fields == fields.max(axis=0)
    images = dates, np.where(hidden.repeat(6, axis=0), np.nan, dates)
    model = ImageModel(4, Settings(ensemble_size=1, steps=250))
    clear, cloudy = (model.fit(image, labels).predict(image) for image in images)
    count = hidden.sum(axis=0).repeat(4, axis=0).repeat(4, axis=1)
    in_gaps = (count > 0) & (count < 3)
    assert (cloudy == truth)[in_gaps].mean() > (clear == truth)[in_gaps].mean() - 0.03
    assert ((cloudy == 255) == (count == 3)).all()

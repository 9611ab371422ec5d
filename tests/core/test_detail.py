"""Small objects survive, speckle does not, and each term of the salience earns its place."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import NODATA, Detail, ImageModel, Settings, degrade, soft_values
from subpixel_mapping.core.image import detail, winners
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.core.sharpen.sampler import SubpixelSampler
from subpixel_mapping.core.tile import enlarge, pad

GRASS, CROP, WATER, ROAD = range(4)
SPECTRA = np.array([[4, 7, 5, 35], [4.3, 7.4, 5.6, 33], [3, 4, 2, 2], [18, 19, 20, 24]]) / 100
ROWS, COLS = np.mgrid[:320, :320]
PONDS = np.hypot(ROWS % 41 - 20, COLS % 37 - 18) < 3.4
PONDS &= (ROWS > 120) & (ROWS < 240)
TRACK = np.abs(ROWS - 270 - 0.11 * COLS) < 1.6


@pytest.fixture(scope="module")
def land():
    """Grass and crop look alike. Water and road are trained only in large blocks at the top."""
    truth = np.where(COLS < 160, GRASS, CROP).astype(np.uint8)
    truth[:50, :100], truth[:50, 220:] = WATER, ROAD
    truth[PONDS], truth[TRACK] = WATER, ROAD
    rng = np.random.default_rng(0)
    fine = ndimage.gaussian_filter(SPECTRA[truth], (1.2, 1.2, 0))
    image = fine.reshape(80, 4, 80, 4, 4).mean(axis=(1, 3)).transpose(2, 0, 1)
    image += rng.normal(0, 0.008, image.shape)
    labels = np.where(degrade(truth, 4).max(axis=0) == 1, truth[::4, ::4], NODATA)
    labels[28:] = NODATA
    return truth, image, ImageModel(4, Settings(steps=250)).fit(image, labels)


def figures(land, choice=Detail.BALANCED):
    """The IoU of the ponds and of the track, and the error among the two fields."""
    truth, image, model = land
    labels, truth = model.predict(image, detail=choice)[112:], truth[112:]
    ponds, track = (
        ((labels == k) & (truth == k)).sum() / ((labels == k) | (truth == k)).sum()
        for k in (WATER, ROAD)
    )
    return ponds, track, (labels == 1 - truth).mean()


def test_the_three_choices_trade_objects_against_speckle(land):
    balanced, kept, general = (figures(land, choice) for choice in Detail)
    assert min(*balanced[:2], *kept[:2]) > 0.6
    assert general[0] + general[1] < balanced[0] + balanced[1] - 0.2
    assert max(general[2], balanced[2]) < 0.025
    assert balanced[2] < kept[2]


@pytest.mark.parametrize("term", ["_SHARPENING", "_SPECTRAL_WEIGHT"])
def test_each_term_keeps_more_of_the_objects(land, monkeypatch, term):
    truth, image, model = land

    def kept():
        return (model.predict(image) == truth)[PONDS | TRACK].mean()

    monkeypatch.setitem(detail.THRESHOLDS, Detail.BALANCED, 1.5)
    whole = kept()
    monkeypatch.setattr(detail, term, 0)
    assert whole > kept() + 0.03


def test_classes_that_cross_validation_confuses_make_no_speckle(land, monkeypatch):
    whole = figures(land)[2]
    monkeypatch.setattr(detail, "_CONFUSION_WEIGHT", 0)
    assert whole < 0.5 * figures(land)[2]


def test_only_what_stands_out_from_its_surroundings_is_restored():
    unmixed = np.zeros((2, 40, 60), np.float32)
    unmixed[1, :, 30:], unmixed[1, 19:21, 14:16] = 0.8, 0.8
    unmixed[0] = 1 - unmixed[1]
    apart = detail.Separability(np.eye(2, dtype="f4"), np.zeros((2, 2), "f4"))
    labels = np.zeros((40, 80), np.uint8)
    detail.SmallObjects(unmixed, 0 * unmixed, apart, None).restore(labels, None, 2, 10, 0.8)
    assert labels[18:22, 8:12].all()
    assert not labels[:, 50:].any()


def test_fractions_show_the_objects_too(land):
    truth, image, model = land
    true = degrade(truth, 4)[WATER, 28:]
    errors = [
        np.abs(model.predict_fractions(image, detail=choice)[WATER, 28:] - true)[true > 0.5].mean()
        for choice in (Detail.BALANCED, Detail.GENERALISE)
    ]
    assert errors[0] < min(0.9 * errors[1], 0.2)


def test_an_earlier_map_gains_new_objects_and_keeps_the_outlines_of_its_own(land):
    truth, image, model = land
    earlier = np.where(PONDS, COLS >= 160, truth).astype(np.uint8)
    labels = model.predict(image, earlier=earlier)
    assert (labels == WATER)[PONDS].mean() > 0.7
    assert ((labels == ROAD) != TRACK)[250:].sum() < 0.02 * TRACK.sum()


@pytest.mark.parametrize("zoom", [2, 3, 4, 10])
def test_interpolated_winners_are_those_of_the_bicubic_sharpener(zoom):
    rng = np.random.default_rng(0)
    fields = np.exp(8 * ndimage.gaussian_filter(rng.normal(size=(5, 37, 61)), (0, 1.5, 1.5)))
    fractions = (fields / fields.sum(axis=0)).astype(np.float32)
    fractions[:, rng.random((37, 61)) < 0.05] = np.nan
    soft, missing = soft_values(bicubic(zoom), fractions), enlarge(np.isnan(fractions[0]), zoom)
    labels = winners.interpolated_winners(pad(fractions, 3), zoom, 3)
    assert ((labels == NODATA) == missing).all()
    assert (labels == soft.argmax(axis=0))[~missing].mean() > 0.995


def test_only_pixels_without_a_clear_winner_go_to_the_costly_sharpener():
    fractions = np.zeros((3, 9, 20), np.float32)
    fractions[:, :, :10], fractions[:, :, 10:] = (
        [[[0.9]], [[0.1]], [[0]]],
        [[[0.5]], [[0.45]], [[0.05]]],
    )
    chosen = winners.undecided(fractions)[:, 4]
    assert not chosen[:, :10].any()
    assert chosen[:, 12:].T.tolist() == [[True, True, False]] * 8


@pytest.mark.parametrize("zoom", [3, 4])
def test_sampling_at_subpixels_is_scipys_bilinear_zoom(zoom):
    rng = np.random.default_rng(0)
    planes = rng.random((3, 8, 11), np.float32)
    rows, cols, labels = (rng.integers(n, size=200) for n in (6 * zoom, 9 * zoom, 3))
    fine = ndimage.zoom(planes, (1, zoom, zoom), order=1, grid_mode=True, mode="nearest")
    at = SubpixelSampler(rows, cols, zoom, 1, np.zeros((8, 11), bool))
    np.testing.assert_allclose(
        at(planes, labels), fine[labels, rows + zoom, cols + zoom], atol=1e-6
    )

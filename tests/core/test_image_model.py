"""The public image model, as a user of the arrays sees it."""

import warnings

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import (
    NODATA,
    Detail,
    ImageBand,
    ImageModel,
    InputError,
    Settings,
    degrade,
)
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.tile import enlarge
from tools.imagery import image_of

NAMES = ["B2", "B3", "B4", "B8", "B11", "B12"]
WAVELENGTHS = [490, 560, 665, 842, 1610, 2190]


def samples(fractions):
    return np.where(fractions.max(axis=0) == 1, fractions.argmax(axis=0), NODATA)


def estimated(image, labels, **changes):
    model = ImageModel(settings=Settings(steps=200, **changes)).fit(image, labels)
    return model.predict_fractions(image, detail=Detail.GENERALISE)


@pytest.fixture(scope="module")
def ground():
    """A larger scene's labels, and its image as reflectance."""
    labels = Scene(seed=1).labels(320, 480)
    return labels, image_of(degrade(labels, 4), variation=0.01)


@pytest.fixture(scope="module", params=["samples", "map"])
def model(request, ground):
    """Trained on the left half."""
    truth, image = ground[0][:, :240], ground[1][..., :60]
    labels = truth if request.param == "map" else samples(degrade(truth, 4))
    bands = [*map(ImageBand, NAMES, WAVELENGTHS)]
    return ImageModel(4, Settings(steps=150)).fit(image, labels, bands=bands, pixel_size=10)


def said(model, image, **given):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        model.predict_fractions(image, **given)
    return " ".join(str(w.message) for w in caught if w.category is UserWarning)


def test_it_maps_ground_that_it_never_saw_finer_than_its_pixels(model, ground):
    truth, image = ground
    codes = np.array([entry.code for entry in model.legend])
    hard = enlarge(codes[model.predict_fractions(image).argmax(axis=0)], 4)
    errors = [(labels != truth)[:, 240:].mean() for labels in (model.predict(image), hard)]
    assert errors[0] < 0.85 * errors[1] < 0.12


def test_a_pixel_has_one_class_in_any_tile(model, ground):
    left, right = model.predict(ground[1][..., :100]), model.predict(ground[1][..., 13:])
    assert (left[:, 4 * 40 : 4 * 73] == right[:, 4 * 27 : 4 * 60]).all()


@pytest.mark.parametrize("keys", [NAMES, [w + 5 for w in WAVELENGTHS]], ids=["name", "wavelength"])
def test_bands_are_found_in_any_order_among_others(model, ground, keys):
    image, order = ground[1][:, :30, :30], [4, 0, 5, 2, 1, 3]
    stack = np.concatenate([np.full_like(image[:1], np.nan), image[order]])
    found = model.predict(stack, bands=["QA", *(keys[index] for index in order)])
    assert (found == model.predict(image)).all()


def test_a_missing_band_is_named(model, ground):
    image = ground[1]
    for values, bands in (
        (image[:5], NAMES[:5]),
        (image, [*NAMES[:5], "B5"]),
        (image, [*map(ImageBand, NAMES, [*WAVELENGTHS[:5], 11000])]),
    ):
        with pytest.raises(InputError, match=r"not found in the image: B12\. .* Add them"):
            model.predict(values, bands=bands)
    with pytest.raises(InputError, match="not found"):
        model.predict(image[:5])
    assert "matched in order" in said(model, image, bands=[*"uvwxyz"])


def test_nodata_may_be_nan_a_mask_or_a_masked_array(model, ground):
    image = ground[1][:, :30, :30].copy()
    valid = np.ones(image.shape, bool)
    valid[:, 5:9, 5:9] = False
    image[~valid] = -9999
    labels = model.predict(image, valid=valid)
    assert ((labels == NODATA) == enlarge(~valid[2], 4)).all()
    assert (model.predict(image, valid=valid[2]) == labels).all()
    assert (model.predict(np.ma.masked_equal(image, -9999)) == labels).all()
    assert (model.predict(np.where(valid, image, np.nan)) == labels).all()
    assert (model.predict(image * np.nan) == NODATA).all()


def test_only_an_image_unlike_the_training_gets_a_warning(model, ground):
    image = ground[1][..., 60:]
    assert not said(model, image, pixel_size=10)
    assert "pixels of 10 m, and this image has 30 m" in said(model, image, pixel_size=30)
    assert "SCALE to 10000 and OFFSET to 0." in said(model, image * 10000)
    assert "SCALE to 10000 and OFFSET to -1000." in said(model, image * 10000 + 1000)
    assert "SCALE to 36363.6 and OFFSET to -7272.73." in said(model, (image + 0.2) / 2.75e-5)
    snowy = np.where(np.arange(60) < 24, np.linspace(0.9, 0.1, 6)[:, None, None], image)
    assert "another season" in said(model, snowy)
    assert float(said(model, snowy).partition("%")[0]) == pytest.approx(40, abs=4)


def test_an_offset_is_found_where_cloud_made_every_brightness_familiar(fractions):
    clear = 10000 * image_of(fractions, variation=0.01)
    cloudy = clear + np.linspace(-4000, 4000, 50).clip(0)
    model = ImageModel(2, Settings(steps=50)).fit(cloudy, samples(fractions))
    assert "OFFSET to -1000." in said(model, clear + 1000)
    assert not said(model, clear)


def test_codes_and_names_come_back_as_they_were_given(fractions):
    image, labels = image_of(fractions), samples(fractions)
    codes = np.array([311, 0, 42, 255, 7, 9, *[-1] * 250])
    legend = [(255, "Water", "#0000ff")]
    model = ImageModel(2, Settings(steps=100)).fit(image, codes[labels], legend=legend)
    assert (255, "Water", "#0000ff") in model.legend
    assert (model.predict(image)[::2, ::2] == codes[labels])[labels != NODATA].mean() > 0.9


def test_wrong_calls_get_their_remedy(fractions):
    image, labels = image_of(fractions), samples(fractions)
    for message, call in {
        "not been fitted": lambda: ImageModel().predict(image),
        r"\(40, 50\) of the image or \(160, 200\)": lambda: ImageModel().fit(image, labels[1:]),
        "whole numbers": lambda: ImageModel().fit(image, labels / 2),
        r"Give \(bands, rows": lambda: ImageModel().fit(image[0], labels),
        "mask of valid values": lambda: ImageModel().fit(image, labels, valid=np.ones(3)),
        "no data at all": lambda: ImageModel().fit(image * np.nan, labels),
        "None of the training": lambda: ImageModel().fit(image, labels | NODATA),
        "steps is 0": lambda: Settings(steps=0),
        "from 2 to 32": lambda: ImageModel(1),
    }.items():
        with pytest.raises(InputError, match=message):
            call()


def test_cross_validation_is_not_fooled_by_labels_that_only_place_explains():
    rng = np.random.default_rng(0)
    image = 5 + ndimage.gaussian_filter(rng.normal(size=(8, 56, 56)), (0, 3, 3)) * 10
    labels = enlarge(rng.integers(2, size=(7, 7)), 8)
    with pytest.warns(UserWarning, match="recognised in cross-validation"):
        model = ImageModel().fit(image, labels)
    assert (model.predict_fractions(image).argmax(axis=0) == labels).mean() > 0.85
    assert model.cross_validation.matrix.sum() == pytest.approx(labels.size)
    assert model.cross_validation.pcc < 70


def test_mixup_teaches_mixed_pixels(fractions):
    image, labels = image_of(fractions, variation=0.005), samples(fractions)
    labels[labels > 3] = NODATA
    truth = fractions[np.unique(labels)[:-1]]
    mixed = (truth.sum(axis=0) == 1) & (truth.max(axis=0) < 1)
    errors = [np.abs(estimated(image, labels, mixup=m) - truth)[:, mixed].mean() for m in (0.5, 0)]
    assert errors[0] < 0.8 * errors[1]


def test_context_tells_apart_classes_with_one_mean_spectrum():
    rng = np.random.default_rng(0)
    rough = np.arange(60) >= 30
    image = 5 + rng.normal(size=(2, 60, 60)) * np.where(rough, 1, 0.5)
    labels = np.where(np.arange(60)[:, None] < 20, rough, NODATA)
    # From one pixel alone, no classifier gets more than 74% right.
    assert (estimated(image, labels).argmax(axis=0) == rough)[35:].mean() > 0.88


def test_a_pond_is_not_taken_for_the_rough_class_though_water_was_sampled_in_a_lake():
    rng, water = np.random.default_rng(0), np.zeros((60, 60), bool)
    water[:20, :20] = True
    rough = np.broadcast_to(np.arange(60) >= 40, water.shape)
    ponds = (np.indices(water.shape) % 9 < 2).all(axis=0) & (np.arange(60)[:, None] > 40) & ~rough
    image = 9 + rng.normal(size=(2, 60, 60)) * np.where(rough, 1, 0.2) - 2.5 * (water | ponds)
    labels = np.full((60, 60), NODATA)
    labels[3:15, 3:15], labels[25:37, 5:30], labels[5:30, 45:58] = 2, 0, 1
    found = [estimated(image, labels, context_swap=s)[2][ponds].mean() for s in (None, 0)]
    assert found[0] > found[1] + 0.1


def test_brightness_jitter_allows_for_shade():
    rng, second = np.random.default_rng(0), np.broadcast_to(np.arange(60) >= 30, (60, 60))
    image = np.where(second, [[[11.2]], [[10.8]]], 10) + rng.normal(0, 0.03, (2, 60, 60))
    image[:, 40:] *= 0.9
    labels = np.where(np.arange(60)[:, None] < 20, second, NODATA)
    found = [
        estimated(image, labels, brightness_jitter=b, jitter=0.1)[1, 45:, 35:].mean()
        for b in (0.06, 0)
    ]
    assert found[0] > found[1] + 0.05


def test_jitter_makes_a_model_of_a_few_uniform_patches_less_sure():
    rng, second = np.random.default_rng(0), np.broadcast_to(np.arange(60) >= 30, (60, 60))
    image = (
        9 + rng.normal(size=(3, 60, 60)) * np.where(np.arange(60)[:, None] < 10, 0.02, 1) + second
    )
    labels = np.where(np.arange(60)[:, None] < 6, second, NODATA)
    losses = [
        -np.log(1.01 - np.abs(estimated(image, labels, jitter=j)[1] - second))[20:].mean()
        for j in (None, 0)
    ]
    assert losses[0] < losses[1] - 0.01


def test_a_class_that_is_rare_in_the_image_is_not_overmapped():
    rng = np.random.default_rng(0)
    rare = rng.random((60, 60)) < 0.05
    image = 9 + rng.normal(size=(1, 60, 60)) + 1.5 * rare
    labels = np.where(rare | (rng.random(rare.shape) < 0.05), rare, NODATA)
    shares = [estimated(image, labels, prior_adaptation=a)[1].mean() for a in (0.25, 0)]
    assert rare.mean() < shares[0] < shares[1] - 0.04


def test_a_class_with_little_training_is_not_drowned():
    rng = np.random.default_rng(0)
    second = np.broadcast_to(np.arange(60) >= 30, (60, 60))
    image = 9 + rng.normal(size=(1, 60, 60)) + second
    labels = np.where(~second | (rng.random(second.shape) < 0.03), second, NODATA)
    shares = [estimated(image, labels, class_balance=b)[1][second].mean() for b in (None, 0)]
    assert shares[0] > shares[1] + 0.05


def test_an_outdated_maps_changed_places_are_not_learned_by_heart():
    rng = np.random.default_rng(0)
    truth = ndimage.gaussian_filter(rng.normal(size=(80, 80)), 4) > 0
    image = 9 + truth + 0.1 * rng.normal(size=(4, 80, 80))
    changed = np.zeros_like(truth)
    changed[20:45, 30:55] = True
    earlier = enlarge((truth ^ changed).astype(np.uint8), 2)
    found = []
    for outdated in (True, False):
        settings = Settings(steps=400, ensemble_size=1, learn_placement=False)
        model = ImageModel(2, settings).fit(image, earlier, outdated=outdated)
        found.append(1 - np.abs(model.predict_fractions(image)[1] - truth)[changed].mean())
    assert found[0] > found[1] + 0.05

"""The choice of points to label, against brute force."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from subpixel_mapping.core.image.features import FeatureExtractor
from subpixel_mapping.core.image.overview import overview_of
from subpixel_mapping.core.image.reach import TrainingReach
from subpixel_mapping.core.image.sources import ArrayImage, ImageFacts
from subpixel_mapping.core.image.suggestion import most_useful_first, uncertainty
from subpixel_mapping.core.masked import MaskedImage
from subpixel_mapping.core.runtime.runner import PlainRunner
from subpixel_mapping.core.window import Window

pytestmark = pytest.mark.usefixtures("here")


def test_each_suggestion_is_the_best_by_brute_force():
    rng = np.random.default_rng(0)
    features, trained = rng.normal(size=(60, 3)).astype("f4"), rng.normal(size=(4, 3)).astype("f4")
    needs, chosen = rng.random(60), []

    def cost(more):
        return needs @ cdist(features, np.vstack([trained, features[[*chosen, more]]])).min(axis=1)

    for index, _ in zip(most_useful_first(features, needs, TrainingReach(trained, 0), 0), range(9)):
        assert index == min(range(60), key=cost)
        chosen.append(index)
    shares = np.array([[0.5, 0.5, 0], [0.6, 0.3, 0.1], [1, 0, 0]]).T
    assert uncertainty(shares) == pytest.approx([1, 0.49, 0], abs=0.002)


@pytest.mark.parametrize("width", [200, 700, 1500])
def test_an_overview_has_each_place_s_own_features(width):
    values = np.random.default_rng(0).random((2, 60, width + 9), np.float32)
    image = ArrayImage(MaskedImage.of(values), ImageFacts(()))
    extractor, area = FeatureExtractor.fitted_to(image.patches), Window(3, 9, 50, width)
    _, rows, cols, features = overview_of(
        PlainRunner(),
        image,
        extractor,
        area,
        lambda w: w.moved(-3, -9).cut(np.ones((50, width), bool), 0),
    )
    expected = extractor.describe(MaskedImage.of(values))[:, rows, cols].T
    np.testing.assert_allclose(features, expected, atol=2e-3)
    assert np.histogram(cols, 8, (9, width + 9))[0].min() > len(cols) / 12
    assert rows.min() >= 3

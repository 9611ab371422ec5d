"""Work is cut into pieces and tiles. Neither may show in the result."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from subpixel_mapping.core import apply, degrade, mapping, mixed, soft_values
from subpixel_mapping.core.image import classifier, placement, winners
from subpixel_mapping.core.image.features import CONTEXT_HALO, FeatureExtractor
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.mapping import filter_tile, sharpen_tile
from subpixel_mapping.core.masked import MaskedImage
from subpixel_mapping.core.patterns import PatternMapper, Recogniser, centre_lines, points
from subpixel_mapping.core.prepare import unmix
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.runtime.perceptron import Perceptron
from subpixel_mapping.core.sharpen import HNN, MAP, Fusion, Shifted, bicubic, printed, surface
from subpixel_mapping.core.tile import Tile, trim
from support import noisy, random_fractions
from tools.imagery import image_of


def random_network(inputs, hidden, outputs):
    rng = np.random.default_rng(0)
    return Perceptron.of(
        *(rng.normal(0, 0.3, s) for s in ((inputs + 1, hidden), (hidden + 1, outputs)))
    )


def placed(fractions):
    learned = placement.Placement(0.5, random_network(2 + 3 * 6, 32, 6))
    placer = placement.Placer(4, learned)
    tile = Tile.whole(fractions, placer.halo)
    return sharpen_tile(
        placer, replace(tile, layers={"components": np.nan_to_num(tile.fractions[:1])})
    )


def patterned(fractions):
    return apply(PatternMapper(4), fractions, patterns=Recogniser(4).patterns(fractions))


def estimated(fractions):
    networks = classifier.Classifier(
        [random_network(3, 8, 4)], [random_network(5, 8, 4)], np.ones(4, np.float32)
    )
    return networks.fractions(image_of(fractions), fractions[0] >= 0)


def unmixed(fractions):
    image = image_of(fractions)
    return unmix.Unmixer(image[:, 0, ::17].T).unmix(image)[0]


@pytest.mark.parametrize(
    ("module", "limit", "work"),
    [
        (mixed, "GROUP_VALUES", partial(soft_values, bicubic(4))),
        (mapping, "GROUP_VALUES", lambda f: filter_tile(bicubic(4), Tile.whole(f, 2))),
        (printed, "GROUP_VALUES", partial(soft_values, printed.OverAllClasses(bicubic(4)))),
        (surface, "_PIECE_VALUES", partial(soft_values, HNN(4, 5))),
        (surface, "_PIECE_VALUES", partial(soft_values, MAP(4, iterations=5))),
        (placement, "_PIECE_VALUES", placed),
        (centre_lines, "GROUP_VALUES", patterned),
        (points, "GROUP_VALUES", patterned),
        (classifier, "_PIECE", estimated),
        (winners, "_PIECE_VALUES", lambda f: winners.interpolated_winners(f, 4, 2)),
        (unmix, "_PIECE_VALUES", unmixed),
    ],
)
def test_small_pieces_give_what_large_ones_do(monkeypatch, fractions, module, limit, work):
    whole = work(fractions)
    monkeypatch.setattr(module, limit, 400)
    np.testing.assert_allclose(work(fractions), whole, atol=1e-5)


@pytest.mark.parametrize("count", [1, 64, 65, 100_000])
def test_a_surfaces_pieces_hold_every_node_once(fractions, count):
    pieces = surface.Surface(Tile.whole(fractions, 3), 4, 2).pieces(count)
    assert np.concatenate([np.arange(count)[piece] for piece in pieces]).tolist() == [*range(count)]


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize(
    "method",
    [
        Learned,
        partial(Learned, noisy=True),
        lambda zoom: Shifted(bicubic(zoom), [(1, -0.6)], Fusion.MEAN),
        lambda zoom: Shifted(bicubic(zoom), [(1, -0.6)], rounds=1),
        lambda zoom: Shifted(bicubic(zoom), [(0.5, -0.6)]),
    ],
)
def test_the_stated_halo_is_enough(truth, method, zoom):
    sharpener, values = method(zoom), clean(noisy(degrade(truth, zoom)[:, :40, :40], 0.1))[0]
    other = random_fractions(0, 6, 40, 40)

    def inner(margin):
        layers = {"shifted": [trim(other, margin)]}
        return sharpen_tile(sharpener, Tile(trim(values, margin), 17 - margin, layers=layers))

    np.testing.assert_allclose(inner(17 - sharpener.halo), inner(0), atol=2e-3)


def test_features_are_complete_within_their_halo(fractions):
    image = MaskedImage.of(image_of(fractions))
    extractor = FeatureExtractor.fitted_to([image])
    part, whole = extractor.describe(image.trimmed(3)), extractor.describe(image)
    np.testing.assert_allclose(trim(part, CONTEXT_HALO), trim(whole, CONTEXT_HALO + 3), atol=1e-5)

"""The small functions on whole arrays."""

import numpy as np
import pytest

from subpixel_mapping.core import (
    NODATA,
    InputError,
    SoftThenHard,
    allocate_classes,
    apply,
    degrade,
    hard_classify,
    soft_values,
)
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.mapping import HardClassifier
from subpixel_mapping.core.mixed import read_subpixels
from subpixel_mapping.core.prepare.scaling import degrade_image
from subpixel_mapping.core.sharpen import Sharpener, bicubic
from subpixel_mapping.core.tile import enlarge


@pytest.mark.parametrize("zoom", [2, 3, 4, 5, 8])
def test_enlarging_repeats(zoom):
    labels = np.arange(250, 256, dtype=np.uint8).reshape(2, 3)
    assert (enlarge(labels, zoom) == np.kron(labels, np.ones((zoom, zoom)))).all()


@pytest.mark.parametrize(("min_cover", "fewest"), [(None, 8), (0, 1), (0.25, 4), (1, 16)])
def test_a_block_needs_its_share_of_data(min_cover, fewest):
    """Block n has n subpixels with data, and a spare row and column follow."""
    blocks = np.where(np.arange(16) < np.arange(17)[:, None], 1, NODATA).astype(np.uint8)
    labels = np.pad(np.hstack(blocks.reshape(17, 4, 4)), (0, 1), constant_values=3)
    given = {} if min_cover is None else {"min_cover": min_cover}
    expected = np.where(np.arange(17) >= fewest, 1, np.nan)
    np.testing.assert_array_equal(degrade(labels, 4, **given)[:, 0], [0 * expected, expected])
    image = np.where(labels == NODATA, np.nan, 7.0 * labels)[None]
    np.testing.assert_array_equal(degrade_image(image, 4, **given)[0, 0], 7 * expected)


def test_the_limits_of_zoom_and_classes():
    for zoom, classes in ((2, 1), (32, 255)):
        fractions = np.eye(classes)[-1][:, None, None]
        assert (apply(HardClassifier(zoom), fractions) == classes - 1).all()
        assert hard_classify(fractions, zoom).shape == (zoom, zoom)
    for zoom in (1, 33):
        with pytest.raises(InputError, match="from 2 to 32"):
            HardClassifier(zoom)
    for shape in ((0, 2, 2), (256, 2, 2), (2, 2), (2, 2, 2, 2)):
        with pytest.raises(InputError, match="up to 255"):
            apply(HardClassifier(2), np.ones(shape))


def test_soft_values_must_subdivide_the_fractions():
    for shape in ((2, 6, 8), (2, 4, 9), (3, 4, 8), (1, 4, 8)):
        with pytest.raises(InputError, match="do not subdivide"):
            allocate_classes(LOT(), np.ones(shape), np.ones((2, 2, 4)))


def test_a_misspelt_layer_is_an_error(fractions, truth):
    with pytest.raises(InputError, match=r"“earlyer”\. The names are: earlier"):
        apply(SoftThenHard(bicubic(4), LOT()), fractions, earlyer=truth)
    with pytest.raises(InputError, match="“Known”"):
        soft_values(bicubic(4), fractions, Known=truth)


def test_a_users_own_sharpener_may_name_its_layers(fractions, truth):
    class FromHints(Sharpener):
        def scorer(self, tile):
            return lambda group: read_subpixels(tile.layers["hints"], group, self.zoom)

    hints = np.float32(truth == np.arange(6)[:, None, None])
    assert (apply(SoftThenHard(FromHints(4, 0), LOT()), fractions, hints=hints) == truth).all()

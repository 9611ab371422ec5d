import numpy as np

from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.tile import enlarge
from support import read
from toolbox import mapped


def test_confidence_is_the_calibrated_probability_of_the_given_class(scene, truth, fractions):
    soft = mapped("fractions.tif", "sharpenlearned")
    labels, confidence = (
        mapped("fractions.tif", CONFIDENCE="confidence.tif") - 1,
        read("confidence.tif"),
    )
    assert (confidence == np.take_along_axis(soft, labels[None], 0)[0]).all()
    mixed = enlarge(is_mixed(fractions), 4)
    gaps = np.bincount(
        (confidence[mixed] * 9.99).astype(int), (labels == truth)[mixed] - confidence[mixed]
    )
    assert np.abs(gaps).sum() / mixed.sum() < 0.05

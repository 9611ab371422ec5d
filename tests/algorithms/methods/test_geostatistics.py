import numpy as np

from support import read, write
from toolbox import mapped, refused, warnings_of


def test_training_maps_that_do_not_fit_get_a_message(scene, truth):
    given = {"INPUT": "fractions.tif", "OUTPUT": "soft.tif"}
    assert warnings_of("sharpenick", TRAINING="truth.tif", **given) == ""
    assert "3 times the size" in warnings_of(
        "sharpenick", TRAINING=write("a.tif", truth + 1, pixel=30), **given
    )
    lacking = write("b.tif", np.minimum(truth, 4) + 1, pixel=10)
    assert "deconvolved from the fractions: Class 6" in warnings_of(
        "sharpenick", TRAINING=lacking, **given
    )
    refused("needs a fine training map", "map", METHOD="ICK", INPUT="fractions.tif", OUTPUT="x.tif")


def test_known_subpixels_from_a_file(scene, truth):
    known = write("known.tif", np.where(truth == 5, 6, 0).astype(np.uint8), pixel=10, nodata=0)
    assert ((mapped("fractions.tif", METHOD="NICK", KNOWN=known) == 6) == (read(known) == 6)).all()

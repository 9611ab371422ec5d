from subpixel_mapping.core import degrade, hard_classify
from support import mixed_pcc, read, write
from toolbox import mapped, refused


def test_an_initial_map_is_the_start_and_is_repaired_to_the_counts(scene, truth, fractions):
    given, plain = (
        mapped("fractions.tif", "pixelswap", INITIAL=m) - 1 for m in ("truth.tif", None)
    )
    assert mixed_pcc(given, truth, fractions) > mixed_pcc(plain, truth, fractions) + 1
    hard = write("hard.tif", hard_classify(fractions, 4) + 1, pixel=10)
    assert (
        degrade(mapped("fractions.tif", "attractionrepulsion", INITIAL=hard) - 1, 4)
        == read("fractions.tif")
    ).all()
    refused(
        "at zoom 8", "pixelswap", INPUT="fractions.tif", ZOOM=8, INITIAL="truth.tif", OUTPUT="x.tif"
    )

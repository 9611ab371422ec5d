"""The papers' normalisation in the Toolbox."""

import numpy as np
import pytest

from subpixel_mapping.core import allocate_classes, degrade
from subpixel_mapping.core.allocate import HAVF, UOS
from support import by_the_paper, read
from toolbox import mapped
from tools.bench.cases import cases
from tools.headless import run


@pytest.mark.parametrize(
    "allocator", [HAVF(rescale=False), UOS(rescale=False)], ids=["HAVF", "UOS"]
)
def test_map_and_the_two_steps_follow_the_papers_order(scene, fractions, allocator):
    name = type(allocator).__name__
    expected = (
        allocate_classes(allocator, by_the_paper(fractions, 4, True).astype("f4"), fractions) + 1
    )
    given = {"METHOD": "Bicubic", "ALLOCATION": name}
    fused = mapped("fractions.tif", NORMALISATION="Printed", **given)
    assert (fused != expected).sum() < (mapped("fractions.tif", **given) != expected).sum() / 10
    run("sharpenbicubic", INPUT="fractions.tif", RAW=True, OUTPUT="raw.tif")
    steps = {"INPUT": "raw.tif", "FRACTIONS": "fractions.tif", "OUTPUT": "steps.tif"}
    run(f"allocate{name.lower()}", NORMALISATION="Printed", **steps)
    assert (read("steps.tif") == fused).all()


def test_a_sharpener_writes_equation_6(scene, truth):
    soft = mapped("fractions.tif", "sharpenbicubic", NORMALISATION="Printed")
    np.testing.assert_allclose(soft, by_the_paper(degrade(truth, 4), 4, False), atol=1e-5)


def test_scores_match_an_independent_implementation(here, data):
    given, everything = {"ALLOCATION": "UOC", "NORMALISATION": "Printed"}, cases(here)
    scores = [
        np.mean(
            [c.pcc(c.mapped("map", METHOD=m, TRAINING=c.reference, **given)) for c in everything]
        )
        for m in ("SPSAM", "Bicubic", "ICK")
    ]
    assert scores == pytest.approx([69.98, 70.87, 71.24], abs=0.1)

import numpy as np
import pytest
from qgis.core import QgsRasterLayer

from subpixel_mapping.core import SoftThenHard, apply, degrade, uoc_by_moran
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.patterns import (
    Integration,
    LinePlacement,
    Pattern,
    PatternMapper,
    PointTarget,
    Recogniser,
)
from subpixel_mapping.core.patterns.lines import TEMPLATES, best_templates
from subpixel_mapping.core.patterns.points import PointSwapper
from subpixel_mapping.core.rearrange import PixelSwap
from subpixel_mapping.core.scene import LINE, POINT, Scene
from subpixel_mapping.core.sharpen import spsam
from subpixel_mapping.core.spatial.moran import morans_i
from subpixel_mapping.core.tile import RING, enlarge
from support import mapped, read, refused, write
from tools.headless import run


def test_the_twenty_templates():
    ends = np.array(RING)[TEMPLATES]
    angles = np.degrees(np.abs(np.angle((ends[:, 0] @ (1j, 1)) / (ends[:, 1] @ (1j, 1))))).round()
    assert dict(zip(*np.unique(angles, return_counts=True))) == {90: 8, 135: 8, 180: 4}


def test_the_best_template_has_the_highest_correlation():
    window = np.random.default_rng(0).random(9)
    masks = np.zeros((20, 3, 3))
    for mask, pair in zip(masks, TEMPLATES):
        for down, across in [(0, 0), *np.array(RING)[pair]]:
            mask[down + 1, across + 1] = 1
    correlations = masks.reshape(20, 9) @ window / np.sqrt(3 * (window**2).sum())
    assert (
        best_templates(window) == np.array(RING)[TEMPLATES[correlations.argmax()]] @ (1j, 1)
    ).all()


@pytest.mark.parametrize("width", [1, 2, 3])
def test_lines_stay_whole_and_points_scattered(width):
    truth = Scene(seed=width, line_width=width, point_size=1).labels(400, 400)
    fractions = degrade(truth, 5)
    types = Recogniser(5).patterns(fractions)
    assert (types == np.array([1, 1, 1, 1, 2, 3])[:, None, None])[
        (fractions > 0) & (fractions < 1)
    ].mean() > 0.9
    ours = apply(PatternMapper(5), fractions, patterns=types)
    plain, swapped = (
        apply(SoftThenHard(spsam(5), uoc_by_moran(fractions)), fractions),
        apply(PixelSwap(5), fractions),
    )
    near = enlarge(fractions[LINE] > 0, 5)
    assert (degrade(ours, 5) == fractions).all()
    assert landscape_indexes(ours, LINE).patches <= landscape_indexes(plain, LINE).patches / 2
    assert (ours == truth)[near].mean() >= (plain == truth)[near].mean()
    target, *found = (
        landscape_indexes(m, POINT).aggregation for m in (truth, ours, plain, swapped)
    )
    assert np.argmin(np.abs(np.subtract(found, target))) == 0


def test_the_papers_thresholds():
    fractions = np.zeros((1, 20, 100), np.float32)
    fractions[0, 2, 5:95], fractions[0, 5, 5:85], fractions[0, 9:15, 5:11], fractions[0, 18, 50] = (
        0.3,
        0.3,
        0.9,
        0.1,
    )
    paper = Recogniser(
        5, alpha=1, max_line_cover=1, max_line_interior=1, min_region_mass=0, attach_fringes=False
    )
    types = paper.patterns(fractions)[0]
    # A row of n pixels has the shape index √n / 4, which passes 2.3 at n = 85.
    assert types[[2, 5, 10, 18, 0], [9, 9, 9, 50, 0]].tolist() == [2, 1, 1, 3, 0]


def test_printed_lines_run_through_pixel_centres_and_the_overlay_breaks_counts(fractions):
    flat = np.zeros((2, 5, 9), np.float32)
    flat[1, 2] = 1 / 3
    flat[0] = 1 - flat[1]
    types = np.where(flat > 0, [[[Pattern.AREA]], [[Pattern.LINE]]], 0).astype(np.uint8)
    assert apply(PatternMapper(3, LinePlacement.PRINTED), flat, patterns=types)[7, 3:-3].all()
    paper = PatternMapper(4, LinePlacement.PRINTED, PointTarget.COARSE_WINDOW, Integration.OVERLAY)
    types = np.array([1, 1, 1, 1, 2, 3], np.uint8)[:, None, None] * (fractions > 0)
    labels = apply(paper, fractions, patterns=types)
    assert labels.max() == 5
    assert 0 < np.abs(degrade(labels, 4) - fractions).mean() < 0.005


def test_vector_boundaries_draw_a_straight_edge():
    truth = (np.add(*np.indices((60, 60))) > 57).astype(np.uint8)
    labels = apply(PatternMapper(6, None, None), degrade(truth, 6))
    assert (labels == truth)[6:-6, 6:-6].mean() > 0.995


def test_point_swaps_bring_morans_i_to_the_target():
    labels = np.zeros((18, 18), np.uint8)
    labels[7:10, 7:11] = 1
    group = find_mixed(degrade(labels, 6), 6)[1][0].only(1)
    swapper = PointSwapper(labels, group, np.ones((1, 36), bool))
    assert morans_i(labels[None])[0] > 0.5
    swapper.match(np.array([0.25]), np.random.default_rng(0).random((1, 100, 2)), 0.03)
    labels[6:12, 6:12] = swapper.result()[0]
    assert labels.sum() == 12
    assert morans_i(labels[None])[0] == pytest.approx(0.25, abs=0.03)


def test_patterns_can_be_edited_and_passed_back(scene):
    run("patterns", INPUT="fractions.tif", OUTPUT="patterns.tif")
    layer = QgsRasterLayer("patterns.tif")
    assert [entry.label for entry in layer.renderer().classes()] == [
        "Absent",
        "Area",
        "Line",
        "Point",
    ]
    default = mapped("fractions.tif", "spms")
    assert (mapped("fractions.tif", "spms", PATTERNS="patterns.tif") == default).all()
    areas = write("areas.tif", np.minimum(read("patterns.tif"), 1))
    assert (
        mapped("fractions.tif", "spms", PATTERNS=areas) == mapped("fractions.tif", "spmv")
    ).all()
    assert (mapped("fractions.tif", "spmv") != default).any()
    refused(
        "values 0 to 3", "spml", INPUT="fractions.tif", PATTERNS="fractions.tif", OUTPUT="x.tif"
    )

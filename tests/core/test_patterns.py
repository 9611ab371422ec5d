import numpy as np
import pytest
from qgis.core import QgsRasterLayer

from subpixel_mapping.core import InputError, SoftThenHard, apply, degrade, uoc_by_moran
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.patterns import (
    Integration,
    LinePlacement,
    Pattern,
    PatternMapper,
    PointTarget,
    Recogniser,
)
from subpixel_mapping.core.rearrange import PixelSwap
from subpixel_mapping.core.scene import LINE, POINT, Scene
from subpixel_mapping.core.sharpen import bicubic, spsam
from subpixel_mapping.core.tile import enlarge
from support import mapped, mixed_pcc, read, refused, write
from tools.headless import run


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


@pytest.mark.parametrize("zoom", [2, 5, 10])
def test_the_mixed_scene_is_ahead_of_spsam(zoom):
    truth = Scene(seed=1).labels(400, 400)
    fractions = degrade(truth, zoom)
    ours = apply(PatternMapper(zoom), fractions, patterns=Recogniser(zoom).patterns(fractions))
    plain = apply(SoftThenHard(spsam(zoom), uoc_by_moran(fractions)), fractions)
    assert mixed_pcc(ours, truth, fractions) > mixed_pcc(plain, truth, fractions) + 0.5


@pytest.mark.parametrize("zoom", [3, 4])
def test_areas_by_a_sharpener_are_its_own_map(truth, zoom):
    fractions = degrade(truth[:120, :120], zoom)
    for sharpener in (bicubic(zoom), Learned(zoom), Learned(zoom, noisy=True)):
        ours = apply(PatternMapper(zoom, areas=sharpener), fractions)
        assert (ours != apply(SoftThenHard(sharpener, LOT()), fractions)).mean() < 1e-3
    with pytest.raises(InputError, match="zoom factor 5"):
        PatternMapper(zoom, areas=bicubic(5))


def test_the_method_for_areas_is_a_choice_and_scripts_keep_the_polygons(scene, provider, truth):
    maps = [mapped("fractions.tif", "spms", AREAS=name) for name in ("SPM_V", "Bicubic", "Learned")]
    assert (mapped("fractions.tif", "spms") == maps[0]).all()
    assert np.diff([(labels == truth + 1).sum() for labels in maps]).min() > 0
    areas = provider.algorithm("spms").parameterDefinition("AREAS")
    assert areas.options()[areas.defaultValueForGui()].startswith("Learned")

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import InputError, SoftThenHard, apply, degrade, uoc_by_moran
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.patterns import (
    Integration,
    LinePlacement,
    Pattern,
    PatternMapper,
    PointTarget,
    Recogniser,
)
from subpixel_mapping.core.patterns.areas import polygons
from subpixel_mapping.core.rearrange import PixelSwap
from subpixel_mapping.core.scene import LINE, POINT, Scene
from subpixel_mapping.core.sharpen import bicubic, spsam
from subpixel_mapping.core.tile import RING, enlarge
from support import mixed_pcc, random_fractions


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


@pytest.mark.parametrize("zoom", [3, 4])
def test_polygons_face_the_neighbours_and_have_the_area_of_the_fraction(zoom):
    fractions = random_fractions(zoom, 2, 12, 12)
    group = find_mixed(fractions, zoom, 1)[1][0]
    corners, steps = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2, np.array(RING) @ (1j, 1)
    rim = np.linspace(corners, np.roll(corners, -1), 500, endpoint=False).T.ravel()
    for row, col, share, *parts in zip(
        *group[:2], group.fractions[:, 1], *(p[:, 1] for p in polygons(fractions, group))
    ):
        (start, middle, end), vertex = (np.abs(rim - p).argmin() for p in parts[:3]), parts[3]
        around = np.array([fractions[:, row + down, col + across] for down, across in RING])
        pull = around[:, 1] @ (steps / abs(steps) ** 3)
        assert rim[middle] / abs(rim[middle]) == pytest.approx(pull / abs(pull), abs=0.01)
        weights = abs(steps) ** -2.0 @ (around + fractions[:, row, col])
        half = (weights[1] / weights.sum() + share) / 4 * len(rim)
        assert [(middle - start) % len(rim), (end - middle) % len(rim)] == pytest.approx(
            [half] * 2, abs=2
        )
        outline = np.append(np.roll(rim, -start)[: (end - start) % len(rim)], vertex)
        if abs(vertex / rim[middle]) < 0.97:
            area = (outline.conj() * np.roll(outline, -1)).imag.sum() / 2
            assert area == pytest.approx(share, abs=0.005)


@pytest.mark.parametrize("zoom", [3, 4])
def test_the_overlay_fills_a_lines_hole_by_majority(zoom):
    """The areas leave the line's share at the bottom, and the printed line takes the middle."""
    fractions = np.zeros((2, 5, 7), np.float32)
    fractions[1, 2], fractions[1, 3:] = 1 / zoom, 1
    fractions[0] = 1 - fractions[1]
    types = np.ones(fractions.shape, np.uint8)
    types[1, 2] = Pattern.LINE
    lines, overlaid = (
        apply(PatternMapper(zoom, LinePlacement.PRINTED, None, how), fractions, patterns=types)
        for how in Integration
    )
    middle = np.s_[2 * zoom : 3 * zoom - 1, zoom:-zoom]
    assert (overlaid[middle] == lines[middle]).all()
    votes = (
        ndimage.uniform_filter(overlaid - 0.5, 3)[3 * zoom - 1] * 9 - overlaid[3 * zoom - 1] + 0.5
    )
    assert overlaid[3 * zoom - 1, zoom:-zoom].all()
    assert (votes[zoom:-zoom] > 0).all()

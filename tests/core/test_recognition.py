import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import degrade
from subpixel_mapping.core.patterns import Pattern, Recogniser
from subpixel_mapping.core.scene import LINE, POINT, Scene
from subpixel_mapping.core.tile import NODATA

PAPER = {
    "alpha": 1,
    "max_line_cover": 1,
    "max_line_interior": 1,
    "min_region_mass": 0,
    "attach_fringes": False,
}
ABSENT, AREA, A_LINE, A_POINT = Pattern


def typed(band, zoom=4, **rules):
    return Recogniser(zoom, **rules).patterns(np.pad(band, 2)[None].astype("f4"))[0, 2:-2, 2:-2]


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


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize("weight", [0.2, 0.9])
def test_the_shape_density_index_of_random_regions(zoom, weight):
    field = ndimage.gaussian_filter(np.random.default_rng(zoom).normal(size=(70, 70)), 1)
    band = np.where(field > 0.2, 1.01, np.where(field > 0.1, 1, 0)) / zoom
    limits = {"min_shape": 0.8, "max_density": 0.7, "min_shape_density": 2 - weight}
    types = typed(band, zoom, shape_weight=weight, **limits, **PAPER)
    regions, _ = ndimage.label(field > 0.2, np.ones((3, 3)))
    for number, box in enumerate(ndimage.find_objects(regions), 1):
        region = regions[box] == number
        shape = (region & ~ndimage.binary_erosion(region)).sum() / (4 * region.sum() ** 0.5)
        index = weight * shape + (1 - weight) / region.mean()
        line = shape >= 0.8 and region.mean() <= 0.7 and index >= 2 - weight
        assert (types[box][region] == (A_LINE if line else AREA)).all()
    assert (types[(band > 0) & (regions == 0)] == A_POINT).all()
    assert len(np.unique(types)) == 4


@pytest.mark.parametrize("zoom", range(2, 11))
def test_a_line_one_subpixel_wide_is_a_line_at_every_zoom(zoom):
    fractions = degrade(Scene(seed=1, line_width=1).labels(60 * zoom + 120, 240), zoom)
    types = Recogniser(zoom).patterns(fractions)
    assert (types[LINE][fractions[LINE] > 0] == A_LINE).mean() > 0.95


@pytest.mark.parametrize("zoom", [3, 4, 8])
def test_a_straight_line_must_be_85_times_as_long_as_wide(zoom):
    # Its shape index is √(length / width) / 4, and half of that plus a half must reach 1.6.
    for length, kind in ((82, AREA), (88, A_LINE)):
        assert (typed(np.full((1, round(length / zoom)), 1 / zoom), zoom) == kind).all()


def test_full_and_thick_regions_are_areas():
    # At S = 4 a pixel on the boundary counts 1 + 1/8 times.
    assert [typed(np.full((1, 99), f))[0, 0] for f in (0.72, 0.74)] == [A_LINE, AREA]
    ribbon = np.full((3, 400), 0.3)
    assert [typed(ribbon, max_line_interior=s)[0, 0] for s in (0.32, 0.34)] == [AREA, A_LINE]


def test_regions_smaller_than_a_pixel_are_points():
    assert [typed(np.full((2, 2), f))[0, 0] for f in (0.24, 0.25)] == [A_POINT, AREA]


def test_fringes_take_their_regions_type_and_less_than_half_a_subpixel_is_absent():
    band = np.array([[1, 1, 0.07, 0.04, 0.03, np.nan]])
    assert typed(band)[0].tolist() == [AREA, AREA, AREA, A_POINT, ABSENT, NODATA]
    assert typed(band, attach_fringes=False)[0, 2] == A_POINT


def test_a_line_with_many_spurs_is_a_chain_of_points():
    def with_spurs(step):
        band = np.zeros((3, 60))
        band[0], band[:, 2::step] = 0.25, 0.25
        return typed(band)[0, 0]

    assert [with_spurs(step) for step in (20, 4)] == [A_LINE, A_POINT]


@pytest.mark.parametrize("zoom", [5, 6, 10])
def test_dense_points_are_not_lines(zoom):
    fractions = degrade(Scene(seed=2).labels(300, 300), zoom)
    types = Recogniser(zoom).patterns(fractions)[POINT][fractions[POINT] > 0]
    assert (types == A_LINE).mean() < 0.03

from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial.distance import cdist

from subpixel_mapping.core import SoftThenHard, apply, degrade, uoc_by_moran
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.patterns import PatternMapper, Recogniser, lines
from subpixel_mapping.core.patterns.centre_lines import CentreLines
from subpixel_mapping.core.patterns.gaps import MARGIN, close_gaps
from subpixel_mapping.core.patterns.templates import (
    TEMPLATES,
    best_templates,
    courses,
    printed_line_scores,
)
from subpixel_mapping.core.scene import LINE, Scene
from subpixel_mapping.core.sharpen import spsam
from subpixel_mapping.core.tile import RING, Tile, by_pixel
from support import block_counts, mixed_pcc


def pieces(mask):
    return ndimage.label(mask, np.ones((3, 3)))[1]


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


def test_the_course_favours_a_straight_template():
    bent = np.array([0, 0.6, 0, 0.5, 0.5, 0.55, 0, 0, 0])
    assert set(best_templates(bent)) == {-1j, 1}
    assert abs(courses(bent).real) == pytest.approx(1)
    assert courses(np.eye(3).ravel()) ** 2 == pytest.approx(1j)


@pytest.mark.parametrize("zoom", [3, 4])
def test_printed_scores_are_distances_to_the_templates_cells(zoom):
    """Equations 6 to 8, for a line that comes from the top left and leaves to the right."""
    line = np.array([[0.4, 0, 0], [0, 0.5, 0.3], [0, 0.1, 0]], np.float32)
    fractions = np.array([1 - line, line])
    group = find_mixed(fractions, zoom, 1)[1][0].only(1)
    cells = (2 * (np.array([[-1, -1], [0, 0], [0, 1]]) + 2) - 1) / 6
    subpixels = (2 * (np.array([*np.ndindex(zoom, zoom)]) + 1) - 1) / (2 * zoom)
    found = printed_line_scores(fractions, group, zoom)[0, 0]
    np.testing.assert_allclose(found, -cdist(subpixels, cells).min(axis=1), atol=1e-6)


@pytest.mark.parametrize("zoom", [5, 8])
@pytest.mark.parametrize("radius", [6, 15])
def test_the_centre_line_of_a_ring_is_its_circle(zoom, radius):
    side = (2 * radius + 8) * zoom
    off_circle = np.abs(np.hypot(*np.indices((side, side)) - side / 2 + 0.3) - radius * zoom)
    fractions = degrade((off_circle < 1).astype(np.uint8), zoom)
    line = find_mixed(fractions, zoom)[1][0].only(1)
    centres = CentreLines(fractions * [[[0]], [[1]]], zoom)
    blocks = off_circle.reshape(side // zoom, zoom, -1, zoom)[line.rows, :, line.cols]
    true = blocks.reshape(len(line.rows), -1)
    assert np.abs(centres.distances(line) * zoom - true)[true < 2].mean() < 0.045 * zoom
    assert centres.misfit(line).mean() < 0.01
    squares, sums = (ndimage.uniform_filter(fractions[1] ** n, 5) for n in (2, 1))
    np.testing.assert_allclose(
        centres.cover(line), (squares / (sums + 1e-12))[line.rows, line.cols], 1e-4
    )


@pytest.mark.parametrize("zoom", range(2, 11))
@pytest.mark.parametrize("width", [1, 2, 3])
def test_winding_lines_beat_spsam_at_every_zoom(zoom, width):
    side = 300 // zoom * zoom
    truth = (Scene(seed=20 + width, line_width=width).labels(side, side) == LINE).astype(np.uint8)
    fractions = degrade(truth, zoom)
    ours = apply(PatternMapper(zoom), fractions, patterns=Recogniser(zoom).patterns(fractions))
    plain = apply(SoftThenHard(spsam(zoom), uoc_by_moran(fractions)), fractions)
    assert (degrade(ours, zoom) == fractions).all()
    # SPSAM is all but perfect on a line wider than the pixels, and wins the odd exact tie.
    lead = 1.5 if zoom > width else 0 if zoom == width else -0.1
    assert mixed_pcc(ours, truth, fractions) >= mixed_pcc(plain, truth, fractions) + lead
    assert pieces(ours) <= max(pieces(plain) / 4, pieces(truth))


def test_a_line_runs_on_to_the_edge_of_the_data():
    rows, cols = np.indices((60, 60))
    truth = (np.abs(rows - 0.7 * cols - 9.2) < 1).astype(np.uint8)
    tile = Tile.whole(degrade(truth, 5), 3)
    line = find_mixed(tile.fractions, 5)[1][0].only(1)
    distances = CentreLines(tile.fractions * [[[0]], [[1]]], 5).distances(line)
    blocks = truth.reshape(12, 5, 12, 5)[line.rows - 3, :, line.cols - 3].reshape(-1, 25)
    assert distances[blocks > 0].max() * 5 < 1.6


def closed(*rows, taken=(), budget=np.inf):
    """One pixel of 5×5 subpixels and its margin, drawn without the empty rows above and below."""
    own = np.pad([[mark == "#" for mark in row] for row in rows], ((MARGIN, MARGIN), (0, 0)))
    free = np.ones((1, 5, 5), bool)
    for place in taken:
        free[(0, *place)] = False
    scores = -np.abs(np.arange(5.0) - 1.9)[None, :, None] + np.arange(5) / 100
    own[MARGIN:-MARGIN, MARGIN:-MARGIN] = close_gaps(own[None], free, scores, np.array([budget]))[0]
    return ["".join(".#"[int(cell)] for cell in row) for row in own[MARGIN:-MARGIN]]


def test_a_step_in_a_line_is_closed_by_moving_its_end():
    broken = ["####.........", ".............", "....#########", *["............."] * 2]
    assert closed(*broken)[:3] == ["####.........", "....#........", ".....########"]
    assert closed(*broken, taken=[(1, 0)])[1][4] == "."


def test_a_gap_is_filled_with_subpixels_that_the_line_can_spare():
    empty = "............."
    knot = [empty, "....#........", "#####...#####", "....#...#....", empty]
    assert closed(*knot) == [empty, empty, "#" * 13, empty, empty]
    assert closed(*knot, budget=-1.5) == knot
    nothing_to_spare = [empty, empty, "######.######", empty, empty]
    assert closed(*nothing_to_spare) == nothing_to_spare


def test_a_gap_over_three_subpixels_is_left():
    far = [".............", "....#........", "#####......##", "....#........", "............."]
    assert closed(*far) == far


@pytest.mark.parametrize("zoom", [3, 4])
def test_centre_lines_are_the_weighted_fits_of_the_docs(zoom):
    """Line by line, with complex numbers for points and numpy's least squares."""
    band = degrade((Scene(seed=2, line_width=2).labels(60, 72, 72, 60) == LINE).view("u1"), zoom)[1]
    band = np.pad(band.clip(0, 8 / 9), 2)
    places = [*map(tuple, np.argwhere(band > 0))]
    steps, subpixels = (np.array([*np.ndindex(n, n)]) - (n - 1) / 2 for n in (5, zoom))
    subpixels = subpixels @ (1j, 1) / zoom
    around = {p: [tuple(q) for q in (p + steps).astype(int)] for p in places}
    mass = {p: np.array([band[q] for q in around[p]]) for p in places}
    course = {p: courses(mass[p].reshape(5, 5)[1:4, 1:4].ravel()) for p in places}
    parabola, centroid = dict.fromkeys(places, np.zeros(3)), defaultdict(complex)

    def aside(p, points):
        return (points / course[p]).imag - np.polyval(parabola[p], (points / course[p]).real)

    def refit(p, spread, reach, stiffness):
        cells = steps @ (1j, 1) + [centroid[q] for q in around[p]]
        u, v = (cells / course[p]).real, (cells / course[p]).imag
        weights = mass[p] * np.exp(-(u**2) / spread)
        roots = np.sqrt(weights / weights.sum() / (1 + (aside(p, cells) / reach) ** 8))
        rows = np.vstack(
            [np.vander(u, 3) * roots[:, None], np.diag([stiffness, 1e-3, 1e-6]) ** 0.5]
        )
        parabola[p] = np.linalg.lstsq(rows, np.r_[v * roots, 0, 0, 0], rcond=None)[0]
        return np.average(
            aside(p, cells) ** 2, weights=mass[p] * np.exp(-(steps**2).sum(axis=1) / 2)
        )

    for p in places * 3:
        refit(p, 3, 1.1, 0.05)
    for overshoot in (1, 1.5, 1.5, 1.5):
        for p in places:
            distances = abs(aside(p, subpixels))
            edge = np.sort(distances)[round(band[p] * zoom**2) - 1]
            held = (0.5 + (edge - distances) * zoom).clip(0, 1)
            centroid[p] += overshoot * (np.average(subpixels, weights=held) - centroid[p])
        misfits = [refit(p, 1.5, 0.6, 0.02) for p in places]
    line = find_mixed(np.array([1 - band, band]), zoom)[1][0].only(1)
    found = CentreLines(np.array([0 * band, band]), zoom)
    assert len(places) == len(line.rows) > 20
    np.testing.assert_allclose(
        found.distances(line), [abs(aside(p, subpixels)) for p in places], atol=1e-3
    )
    np.testing.assert_allclose(found.misfit(line), misfits, atol=1e-3)


@pytest.mark.parametrize("zoom", [3, 4])
def test_a_line_takes_the_subpixels_nearest_its_centre_or_likeliest_where_that_is_in_doubt(
    zoom, monkeypatch
):
    band = degrade((Scene(seed=2).labels(240, 240) == LINE).view("u1"), zoom)
    tile, asked = Tile.whole(band, 4), []
    is_line = (tile.fractions > 0) & np.array([False, True])[:, None, None]
    (group,), soft = find_mixed(tile.fractions, zoom)[1], spsam(zoom).scorer(tile)

    def unchanged(own, free, scores, budgets):
        asked.extend(budgets)
        return own[:, MARGIN:-MARGIN, MARGIN:-MARGIN]

    monkeypatch.setattr(lines, "close_gaps", unchanged)
    labels = lines.place_lines(tile, zoom, [group], is_line, lines.LinePlacement.CENTRE_LINE, soft)
    line, centres = group.only(1), CentreLines(tile.fractions * is_line, zoom)
    doubt = 20 * (centres.cover(line) ** 8 + centres.misfit(line))
    scores = doubt[:, None] * soft(group)[:, 1] - centres.distances(line)
    taken = by_pixel(labels, zoom)[line.rows, line.cols].reshape(scores.shape) == 1
    assert (np.where(taken, scores, 99).min(1) > np.where(taken, -99, scores).max(1) - 2e-5).all()
    assert (
        block_counts(labels, zoom, 1, 1)[0] == np.rint(np.nan_to_num(tile.fractions[1]) * zoom**2)
    ).all()
    wide = np.count_nonzero(centres.cover(line) >= 0.7)
    assert Counter(asked) == Counter([0.3] * 2 * wide + [np.inf] * 2 * (len(taken) - wide))


def closed_move_by_move(own, free, scores, budget):
    own, eight, inner = own.copy(), np.ones((3, 3)), np.s_[MARGIN:-MARGIN, MARGIN:-MARGIN]
    free = free | own[inner]

    def is_spare(place):
        ring = own[place[0] + MARGIN - 1 :, place[1] + MARGIN - 1 :][:3, :3].copy()
        ring[1, 1] = False
        return not ring.any() or (pieces(ring) == 1 < ring.sum() and not ring.ravel()[1::2].all())

    for _ in range(3):
        numbers, count = ndimage.label(own, eight)
        steps = [ndimage.distance_transform_cdt(numbers != n + 1)[inner] for n in range(count)]
        offers = [
            (sorted(s[p] for s in steps)[:2], -scores[p], p)
            for p in map(tuple, np.argwhere(free & ~own[inner]))
        ]
        offers = [offer for offer in offers if offer[0] in ([1, 1], [1, 2], [1, 3])]
        if not offers:
            break
        new = min(offers)[2]
        own[inner][new] = True
        spare = [
            (scores[p], p)
            for p in map(tuple, np.argwhere(own[inner]))
            if p != new and is_spare(p) and scores[p] - scores[new] <= budget
        ]
        own[inner][min(spare)[1] if spare else new] = False
    return own[inner]


@pytest.mark.parametrize("zoom", [3, 4, 7])
def test_gaps_close_as_they_would_move_by_move(zoom):
    rng, side = np.random.default_rng(0), zoom + 2 * MARGIN
    own = rng.random((150, side, side)) < rng.uniform(0.02, 0.3, (150, 1, 1))
    free, scores = rng.random((150, zoom, zoom)) < 0.8, rng.normal(size=(150, zoom, zoom))
    cases = own, free, scores, rng.choice([0.3, np.inf], 150)
    expected = np.array([*map(closed_move_by_move, *cases)])
    assert (close_gaps(*cases) == expected).all()
    assert (expected != own[:, MARGIN:-MARGIN, MARGIN:-MARGIN]).any(axis=(1, 2)).sum() > 20

"""Class areas with their uncertainty, from a map and a labelled sample."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.assess.areas import AreaEstimate, Sample
from ..core.legend import Legend, listed_names, make_legend
from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters.classmap import ClassMap, class_areas
from ..rasters.run import Run
from .accuracy import Assessment, Points
from .samplepoints import Design

_MOST_UNSAMPLED = 0.05
_FEW_POINTS = 20
_MOST_UNEXPLAINED = 1.25
"""The map may be so many times the area that the points on it stand for, by chance."""
_COARSER = 1.5


class _Strata(NamedTuple):
    legend: Legend
    hectares: Array
    of_points: Array
    """`NODATA` for a point that lies in none."""


def without_repeats(run: Run, points: Points, pixel: float) -> Array:
    """The points that count. A copy of a point would narrow the intervals, and adds nothing."""
    labels_at: dict[tuple[int, int], dict[str, int]] = {}
    for index, (x, y, label) in enumerate(zip(points.x, points.y, points.classes)):
        place = round(100 * x / pixel), round(100 * y / pixel)
        labels_at.setdefault(place, {}).setdefault(label, index)
    kept = [index for found in labels_at.values() if len(found) == 1 for index in found.values()]
    if len(kept) < len(points.x):
        run.warn(
            "{count} points repeat a place. Each place counts once, and {conflicts} places with "
            "two different labels are left out.",
            count=len(points.x) - len(labels_at),
            conflicts=len(labels_at) - len(kept),
        )
    return np.array(kept, np.intp)


def estimate_areas(
    run: Run,
    classes: ClassMap,
    assessment: Assessment,
    design: Design | None,
    stated: ClassMap | None,
) -> tuple[AreaEstimate, bool]:
    """Also whether the strata are other than the map's classes. `stated` is a raster of them."""
    mapped, truth = assessment.at_points()
    assessment.check_count(int(np.count_nonzero(mapped != NODATA)))
    hectares = assessment.mapped_areas()[1]
    own = strata = _Strata(assessment.legend, hectares, mapped)
    if stated:
        strata = _of_raster(run, classes, assessment, stated)
    elif design and not _was_drawn_on(design, own):
        strata = _of_design(run, classes, design, own)
    is_used = (mapped != NODATA) & (strata.of_points != NODATA)
    if lost := np.count_nonzero((mapped != NODATA) & ~is_used):
        run.warn("{count} points lie in no stratum, and are left out.", count=lost)
    sizes, of_points = strata.hectares, strata.of_points[is_used]
    counts = np.bincount(of_points, minlength=len(sizes))
    _check_counts(run, strata.legend, sizes, counts, strata is own)
    if strata is not own:
        if hectares.sum() - sizes[counts > 0].sum() > _MOST_UNSAMPLED * hectares.sum() and stated:
            raise _partly_sampled(sizes[counts > 0].sum(), hectares.sum())
        sizes = sizes * (counts > 0) * hectares.sum() / sizes[counts > 0].sum()
    estimate = AreaEstimate(Sample(of_points, mapped[is_used], truth[is_used]), sizes, hectares)
    if estimate.fragile.any():
        run.log_warning(
            "These classes are rare, so their margin_ha is far too narrow: {classes}. Use the "
            "columns lower_ha and upper_ha, as the report does.",
            classes=listed_names(assessment.legend, estimate.fragile),
        )
    return estimate, strata is not own


def _was_drawn_on(design: Design, own: _Strata) -> bool:
    """The map's classes may have got other codes since."""
    is_on = own.of_points != NODATA
    codes, labels = design.codes[is_on], own.of_points[is_on]
    pairs = set(zip(codes.tolist(), labels.tolist()))
    if not len(pairs) == len(set(codes)) == len(set(labels)):
        return False
    if design.hectares is None:
        return True
    return bool(np.allclose(design.hectares[is_on], own.hectares[labels], rtol=1e-5))


def _of_design(run: Run, classes: ClassMap, design: Design, own: _Strata) -> _Strata:
    """Stehman (2014): the sample keeps the strata that it was drawn in."""
    if design.hectares is None:
        raise InputError(
            "The sample was drawn on another map: its field map_code does not match “{name}”. It "
            "lacks the areas of its strata, so give the map that it was drawn on as STRATA.",
            name=classes.name,
        )
    codes, first, of_points = np.unique(design.codes, return_index=True, return_inverse=True)
    whole, sizes = own.hectares.sum(), design.hectares[first]
    if design.total_hectares - sizes.sum() > _MOST_UNSAMPLED * design.total_hectares:
        raise InputError(
            "The labelled points stand for only {share:.0f}% of the area that the sample was drawn "
            "from. Label more of them, in the order of their numbers.",
            share=100 * sizes.sum() / design.total_hectares,
        )
    # Where the map has lost ground, a stratum keeps the share of its points that are still on it.
    sizes = sizes * np.bincount(of_points, own.of_points != NODATA) / np.bincount(of_points)
    if whole > design.total_hectares * (1 + _MOST_UNSAMPLED):
        raise _partly_sampled(design.total_hectares, whole)
    if whole > _MOST_UNEXPLAINED * sizes.sum():
        raise _partly_sampled(sizes.sum(), whole)
    run.info("The sample was drawn on another map, whose classes stay its strata.")
    if design.cell_metres > _COARSER * classes.grid.pixel_metres:
        run.warn(
            "The sample was drawn on larger pixels, and lies only at their centres. A subpixel map "
            "is more often right there, so its accuracy may come out too high."
        )
    legend = make_legend((code, design.names[index], "") for code, index in zip(codes, first))
    return _Strata(legend, sizes, of_points)


def _of_raster(run: Run, classes: ClassMap, assessment: Assessment, stated: ClassMap) -> _Strata:
    read = stated.reader(grid=classes.grid)

    def on_map(window: Window) -> Array:
        return np.where(assessment.labels(window)[0] == NODATA, np.uint8(NODATA), read(window))

    hectares = class_areas(run, classes, on_map, len(stated.legend))[1]
    return _Strata(stated.legend, hectares, assessment.picked(on_map))


def _partly_sampled(sampled: float, mapped: float) -> InputError:
    return InputError(
        "The map covers {mapped:,.1f} ha, but the sample's strata cover only {sampled:,.1f} ha of "
        "it. Clip the map to the ground that was sampled, or draw a new sample.",
        mapped=mapped,
        sampled=sampled,
    )


def _check_counts(run: Run, legend: Legend, sizes: Array, counts: Array, are_own: bool) -> None:
    unsampled, few = (counts == 0) & (sizes > 0), (counts > 0) & (counts < _FEW_POINTS)
    if sizes[unsampled].sum() > _MOST_UNSAMPLED * sizes.sum():
        raise InputError(
            "No labelled point lies in these classes of the map: {classes}. Label some in each; "
            "“Draw a validation sample” (spm:samplepoints) places them.",
            classes=listed_names(legend, unsampled),
        )
    if unsampled.any() and are_own:
        run.warn(
            "No labelled point lies in these small classes, so they are taken as rightly mapped, "
            "and the margins leave out their error: {classes}.",
            classes=listed_names(legend, unsampled),
        )
    elif unsampled.any():
        run.warn(
            "No labelled point lies in these small strata, so they are taken to be like the rest: "
            "{classes}.",
            classes=listed_names(legend, unsampled),
        )
    if few.any():
        run.warn(
            "These classes of the map hold under {count} points, so the margins are rough: "
            "{classes}.",
            count=_FEW_POINTS,
            classes=listed_names(legend, few),
        )

"""Reads other rasters on the grid of the fractions, with their classes matched."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.legend import Legend, match_by_code, match_by_name, match_namesakes, with_unnamed
from ..core.prepare.scaling import is_mixed
from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array, check_zoom, enlarge
from ..core.window import Window
from .class_bands import band_legend
from .classmap import ClassMap, LabelReader
from .fractions import Fractions
from .grid import Grid
from .reader import Source
from .refusals import no_overlap
from .run import Run


def match_classes(legend: Legend, other: Legend, both_coded: bool) -> list[int | None]:
    """Each class's label in `other`: by stated codes unless the names contradict them."""
    by_code, by_name = match_by_code(legend, other), match_by_name(legend, other)
    if both_coded and any(match is not None for match in by_code):
        return match_namesakes(legend, other) or by_code
    return with_unnamed(legend, other, by_name) if by_name else by_code


def zoom_between(
    coarse: Grid, fine: Grid, coarse_name: str, fine_name: str
) -> tuple[int, tuple[int, int]]:
    """The zoom factor, and where the coarse grid's origin lies in the fine one."""
    zoom = max(1, round(coarse.pixel_ratio(fine)))
    offset = coarse.refined(zoom).whole_offset_in(fine)
    if offset is None or zoom == 1:
        raise InputError(
            "The pixels of “{fine}” do not subdivide those of “{coarse}”. Give the fractions that "
            "it was made from.",
            fine=fine_name,
            coarse=coarse_name,
        )
    check_zoom(zoom)
    return zoom, offset


def in_mixed_pixels(
    read: LabelReader, classes: ClassMap, fractions: Fractions | None
) -> LabelReader:
    """`read` on the map's grid, with nodata wherever the fractions, if any, are not mixed."""
    if fractions is None:
        return read
    zoom, origin = zoom_between(fractions.grid, classes.grid, fractions.name, classes.name)

    def masked(window: Window) -> Array:
        fine = window.moved(-origin[0], -origin[1])
        coarse = Window(
            fine.row // zoom, fine.col // zoom, fine.height // zoom + 2, fine.width // zoom + 2
        )
        mixed = enlarge(is_mixed(fractions.read(coarse)), zoom)[fine.within(coarse.scaled(zoom))]
        return np.where(mixed, read(window), np.uint8(NODATA))

    return masked


def _matches(classes: ClassMap, fractions: Fractions) -> list[int | None]:
    return match_classes(classes.legend, fractions.legend, fractions.has_codes)


def fine_labels(run: Run, source: Source, fractions: Fractions, zoom: int) -> LabelReader:
    """Reads a map's labels under windows of coarse pixels."""
    classes, fine = ClassMap(run, source), fractions.grid.refined(zoom)
    matches = _matches(classes, fractions)
    strangers = [str(entry.code) for entry, match in zip(classes.legend, matches) if match is None]
    if len(strangers) == len(matches):
        raise InputError(
            "“{name}” has no class in common with the fractions. Give it their class codes or "
            "names.",
            name=classes.name,
        )
    if strangers:
        run.warn(
            "The codes {codes} of “{name}” are not in the fractions and are ignored.",
            codes=", ".join(strangers),
            name=classes.name,
        )
    if fine.same_crs(classes.grid) and abs(classes.grid.pixel_ratio(fine) - 1) > 0.01:
        raise InputError(
            "The pixels of “{name}” are {ratio:.3g} times the size of the subpixels at zoom "
            "{zoom}. Use the zoom factor that it was made with, or resample it.",
            name=classes.name,
            ratio=classes.grid.pixel_ratio(fine),
            zoom=zoom,
        )
    read = classes.reader(grid=fine, matches=matches)
    if not any((read(window) != NODATA).any() for window in fine.windows(512)):
        raise no_overlap(classes.name)
    return lambda window: read(window.scaled(zoom))


def training_patches(
    run: Run, source: Source | None, fractions: Fractions, zoom: int, by_class: bool
) -> list[Array]:
    """A sample of a training map: with the fractions' labels if `by_class`, else with its own."""
    if source is None:
        raise InputError(
            "This method needs a fine training map. Give TRAINING, under the advanced parameters, "
            "or choose a method that needs none, such as Learned or NICK."
        )
    classes = ClassMap(run, source)
    ratio = classes.grid.pixel_metres / fractions.grid.refined(zoom).pixel_metres
    if abs(np.log(ratio)) > 0.1:
        run.warn(
            "The training map “{name}” has another resolution: its pixels are {ratio:.3g} times "
            "the size of the subpixels. Its patterns are used pixel for subpixel; for true "
            "distances, resample it first.",
            name=classes.name,
            ratio=ratio,
        )
    if not by_class:
        return classes.patches(classes.reader())
    # Classes that the fractions lack still count as "not this class".
    other = min(len(fractions.legend), NODATA - 1)
    return classes.patches(
        classes.reader(matches=[other if m is None else m for m in _matches(classes, fractions)])
    )


def soft_layer(
    run: Run, source: Source, fractions: Fractions
) -> tuple[int, Callable[[Window], Array]]:
    """The zoom factor of soft values, and a reader of them in the fractions' class order."""
    raster = run.open(source)
    zoom, offset = zoom_between(fractions.grid, raster.grid, fractions.name, raster.name)
    covered = run.study_area.on(fractions.grid).box.scaled(zoom).moved(*offset)
    if covered.overlap(raster.grid.window) != covered:
        raise InputError(
            "“{name}” does not cover all of the fractions. Give the fractions that it was made "
            "from, and the same study area.",
            name=raster.name,
        )
    legend, has_codes = band_legend(raster.bands)
    matches = match_classes(fractions.legend, legend, has_codes and fractions.has_codes)
    if (
        not has_codes
        and len(legend) == len(matches)
        and match_by_name(fractions.legend, legend) is None
    ):
        matches = list(range(len(legend)))
    if None in matches:
        raise InputError(
            "“{name}” has no band for the class “{missing}”. Give the fractions that it was made "
            "from.",
            name=raster.name,
            missing=fractions.legend[matches.index(None)].name,
        )
    return zoom, lambda window: raster.floats(*raster.read(window.scaled(zoom).moved(*offset)))[
        matches
    ]


def matched_reader(
    run: Run, other: Fractions, fractions: Fractions, repaired: bool = True
) -> Callable[[Window], Array]:
    """Reads `other`'s own windows with the classes of `fractions`; those that it lacks are 0."""
    both_coded = other.has_codes and fractions.has_codes
    matches = match_classes(fractions.legend, other.legend, both_coded)
    if not both_coded and match_by_name(fractions.legend, other.legend) is None:
        named = all(any(entry.has_own_name for entry in side.legend) for side in (other, fractions))
        in_order = len(other.legend) == len(matches) and not named
        matches = list(range(len(matches))) if in_order else [None]
    if all(match is None for match in matches):
        raise InputError(
            "The classes of “{name}” cannot be matched with those of “{first}”. Give their bands "
            "the same names or CLASS_CODE values.",
            name=other.name,
            first=fractions.name,
        )
    if extra := [entry.name for label, entry in enumerate(other.legend) if label not in matches]:
        run.warn(
            "“{name}” has classes that “{first}” lacks, which are ignored: {classes}.",
            name=other.name,
            first=fractions.name,
            classes=", ".join(extra),
        )

    def read(window: Window) -> Array:
        values = other.read(window) if repaired else other.unrepaired(window)
        return np.array([values[0] * 0 if match is None else values[match] for match in matches])

    return read

"""From an image and its endmembers to fractions on disk."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np

from ..core.image.sources import FilledImage
from ..core.legend import MAX_CODE, Legend, make_legend
from ..core.prepare.unmix import Unmixer
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.tile import Array
from ..core.window import Window
from ..rasters import styles
from ..rasters.grid import Grid
from ..rasters.image import Image
from ..rasters.refusals import nodata_in_study_area
from ..rasters.run import Run
from ..rasters.shapes import Shape, box_around, burn
from ..rasters.writer import Layout, Writer
from ..tables.spectra import Spectra

_MOST_BRIGHTNESS_RATIO = 12
_POOR_FIT = 80
_MOST_CHECKED = 20_000


class Fit(NamedTuple):
    rmse: float
    explained: float
    """Of the image's variance, in percent."""


class Endmembers(NamedTuple):
    legend: Legend
    unmixer: Unmixer


def fit_endmembers(
    run: Run, image: Image, spectra: Spectra, known: Mapping[str, int] | None = None
) -> Endmembers:
    """Spectra with one name form one class. Names that are all whole numbers are class codes.

    Other names take the codes that are `known` for them, or else are numbered from 1.
    """
    keys = [name or index for index, name in enumerate(spectra.names)]
    classes = list(dict.fromkeys(keys))
    names = [key if isinstance(key, str) else "" for key in classes]
    codes = [
        int(name) for name in names if name.isdecimal() and len(name) < 11 and int(name) <= MAX_CODE
    ]
    if known and all(name in known for name in names):
        legend = make_legend((known[n], "" if n.isdecimal() else n, "") for n in names)
    elif len(set(codes)) == len(names):
        legend = make_legend((code, "", "") for code in codes)
    else:
        legend = make_legend((index + 1, name, "") for index, name in enumerate(names))
    patches = FilledImage(image).patches
    unmixer = Unmixer(spectra.values, np.array([classes.index(key) for key in keys]))
    brightness = np.concatenate([np.abs(p.spectra()).mean(axis=0) for p in patches])
    levels = np.abs(spectra.values).mean(axis=1)
    typical = np.median(brightness[brightness > 0]) if brightness.any() else levels.mean()
    if (
        typical > _MOST_BRIGHTNESS_RATIO * levels.max()
        or brightness.max() * _MOST_BRIGHTNESS_RATIO < levels.min()
    ):
        raise InputError(
            "The image's values are about {ratio:.3g} times those of the spectra, so they are in "
            "different units. Set SPECTRA_SCALE to the factor that takes the spectra to the "
            "image's.",
            ratio=typical / levels.mean(),
        )
    if len(legend) == len(keys) > len(image.bands) + 1:
        run.warn(
            "There are more classes ({count}) than {bands} bands can tell apart, so the fractions "
            "are not unique. Use fewer classes.",
            count=len(legend),
            bands=len(image.bands),
        )
    run.info(
        "Unmixing with {spectra} spectra of {count} classes.", spectra=len(keys), count=len(legend)
    )
    return Endmembers(legend, unmixer)


def write_unmixed(
    run: Run, image: Image, endmembers: Endmembers, destination: str, rmse: str = ""
) -> Fit:
    side = max(16, run.tile_side(2, len(image.bands)))
    errors, highest = Layout([tr("RMSE")]), 1e-9
    squares, count, band_sums = 0.0, 0, np.zeros((2, len(image.bands)))
    region = run.study_area.on(image.grid)

    filled = FilledImage(image)

    def read(window: Window) -> Array:
        return region.blanked(window, filled.tile(window).with_nan(), np.nan)

    with ExitStack() as stack:
        writer = stack.enter_context(
            Writer(run, destination, region, Layout.per_class(endmembers.legend), side)
        )
        second = stack.enter_context(Writer(run, rmse, region, errors, side)) if rmse else None
        windows = region.needed(image.windows(side))
        compute = endmembers.unmixer.unmix_with_sums
        for window, (fractions, error, sums) in run.tiles(windows, read, compute):
            writer.write(window, fractions)
            squares += float(np.nansum(error.astype(np.float64) ** 2))
            count, band_sums = count + np.count_nonzero(~np.isnan(error)), band_sums + sums
            if second:
                second.write(window, error)
                highest = max(highest, float(np.percentile(np.nan_to_num(error), 98)))
        errors.style = styles.ramp(highest)
    if not count:
        raise nodata_in_study_area(image.name)
    variance = np.mean(band_sums[1] / count - (band_sums[0] / count) ** 2)
    return Fit(
        (squares / count) ** 0.5, 100 - 100 * squares / count / variance if variance > 0 else np.nan
    )


def log_fit(run: Run, fit: Fit) -> None:
    run.info(
        "The spectra fit with an RMSE of {rmse:.4g}, and explain {explained:.1f}% of the image's "
        "variance.",
        rmse=fit.rmse,
        explained=fit.explained,
    )
    if fit.explained < _POOR_FIT:
        run.warn(
            "The spectra explain only {explained:.0f}% of the image's variance, so the fractions "
            "are unreliable. Check that image and spectra have the same units and offset: "
            "Sentinel-2 needs an OFFSET of −1000. Then look for missing classes in the unmixing "
            "error (RMSE), or with training data use Estimate fractions (spm:estimatefractions).",
            explained=fit.explained,
        )


def training_spectra(
    run: Run, image: Image, shapes: Sequence[Shape], per_shape: bool
) -> tuple[Spectra, Spectra]:
    """The mean under the shapes of each class, or under each shape; and some of their pixels."""
    totals: dict[tuple[str, int], Array] = {}
    names: list[str] = []
    pixels: list[Array] = []
    filled = FilledImage(image)
    for index, shape in enumerate(shapes):
        key = shape.name, index if per_shape or not shape.name else 0
        totals.setdefault(key, np.zeros(len(image.bands) + 1))
        for values in _pixels_under(filled, image.grid, shape):
            totals[key] += [*values.sum(axis=1, dtype=np.float64), values.shape[1]]
            if shape.name and len(pixels) < _MOST_CHECKED:
                pixels += list(values.T[:: values.shape[1] // 20 + 1].copy())
                names += [shape.name] * (len(pixels) - len(names))
    found = {key: total for key, total in totals.items() if total[-1]}
    lost = {name for name, _ in totals} - {name for name, _ in found}
    if not found:
        raise InputError(
            "No training polygon or point covers a pixel of the image that has data. Check their "
            "place and CRS."
        )
    if lost and len({name for name, _ in found}) < 2:
        raise InputError(
            "The training features of “{classes}” lie off the image or on nodata, or hold no "
            "pixel's centre, which leaves one class. Check their CRS, or draw them larger.",
            classes=", ".join(sorted(lost)),
        )
    if lost:
        run.warn(
            "These classes are left out, as their training features lie off the image, or on "
            "nodata, or hold no pixel's centre: {classes}.",
            classes=", ".join(sorted(lost)),
        )
    elif len(found) < len(totals):
        run.warn(
            "{count} training features cover no pixel and are left out.",
            count=len(totals) - len(found),
        )
    means = np.array([total[:-1] / total[-1] for total in found.values()])
    return Spectra([name for name, _ in found], means), Spectra(names, np.array(pixels))


def check_training(run: Run, endmembers: Endmembers, spectra: Spectra, pixels: Spectra) -> None:
    """With few bands any spectra fit well, so also see whether the training gets its own class."""
    if not pixels.names:
        return
    labels = {name: label for label, name in enumerate(dict.fromkeys(spectra.names))}
    largest = endmembers.unmixer.unmix(pixels.values.T[:, None])[0][:, 0].argmax(axis=0)
    right = 100 * np.mean(largest == [labels[name] for name in pixels.names])
    run.info("{right:.0f}% of the training pixels come out as mostly their own class.", right=right)
    if right < _POOR_FIT:
        run.warn(
            "One mean spectrum does not describe these classes: only {right:.0f}% of the training "
            "pixels come out as mostly their own class. Use Estimate fractions "
            "(spm:estimatefractions), which allows for variation.",
            right=right,
        )


def _pixels_under(image: FilledImage, grid: Grid, shape: Shape) -> Iterator[Array]:
    """(bands, pixels) with data under a point, or with their centres in a polygon, in parts."""
    for geometry in shape.parts():
        box = box_around(geometry, grid)
        for part in Grid(box.height, box.width).windows(128) if box.height and box.width else ():
            window = part.moved(box.row, box.col)
            pixels = image.read(window).with_nan().reshape(len(image.facts.bands), -1)
            if geometry.GetDimension():
                pixels = pixels[:, burn([(0, geometry)], grid, window).ravel() == 0]
            yield pixels[:, ~np.isnan(pixels[0])]

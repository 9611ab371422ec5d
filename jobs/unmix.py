"""From an image and its endmembers to fractions on disk."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np
from osgeo import gdal, ogr

from ..core.legend import MAX_CODE, Legend, make_legend
from ..core.prepare.unmix import Unmixer
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.tile import Array
from ..rasters import styles
from ..rasters.gdal_calls import checked
from ..rasters.grid import Grid, Window
from ..rasters.reader import Raster
from ..rasters.refusals import nodata_everywhere
from ..rasters.run import Run
from ..rasters.sampling import sample
from ..rasters.writer import Layout, Writer
from ..tables.spectra import Spectra

_MOST_BRIGHTNESS_RATIO = 12


class Polygon(NamedTuple):
    """A training area, in the image's CRS."""

    name: str
    wkb: bytes


class Endmembers(NamedTuple):
    legend: Legend
    unmixer: Unmixer


def fit_endmembers(run: Run, image: Raster, spectra: Spectra) -> Endmembers:
    """Spectra with one name form one class. Names that are all whole numbers are class codes."""
    keys = [name or index for index, name in enumerate(spectra.names)]
    classes = list(dict.fromkeys(keys))
    names = [key if isinstance(key, str) else "" for key in classes]
    codes = [
        int(name) for name in names if name.isdecimal() and len(name) < 11 and int(name) <= MAX_CODE
    ]
    if len(set(codes)) == len(names):
        legend = make_legend((code, "", "") for code in codes)
    else:
        legend = make_legend((index + 1, name, "") for index, name in enumerate(names))
    patches = sample(image.grid, image.image, 64, 1 << 13, lambda patch: ~np.isnan(patch[0]))
    if not patches:
        raise nodata_everywhere(image.name)
    unmixer = Unmixer(spectra.values, np.array([classes.index(key) for key in keys]))
    brightness = np.concatenate([np.abs(p[:, ~np.isnan(p[0])]).mean(axis=0) for p in patches])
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
    run: Run, image: Raster, endmembers: Endmembers, destination: str, rmse: str = ""
) -> None:
    side = max(16, run.tile_side(2, len(image.bands)))
    errors, highest = Layout([tr("RMSE")]), 1e-9
    with ExitStack() as stack:
        writer = stack.enter_context(
            Writer(run, destination, image.grid, Layout.per_class(endmembers.legend), side)
        )
        second = stack.enter_context(Writer(run, rmse, image.grid, errors, side)) if rmse else None
        windows = image.grid.windows(side, image.panel(side))
        for window, (fractions, error) in run.tiles(windows, image.image, endmembers.unmixer.unmix):
            writer.write(window, fractions)
            if second:
                second.write(window, error)
                highest = max(highest, float(np.percentile(np.nan_to_num(error), 98)))
        errors.style = styles.ramp(highest)


def polygon_spectra(
    run: Run, image: Raster, polygons: Sequence[Polygon], per_polygon: bool
) -> Spectra:
    """The mean spectrum under the polygons of each class, or under each polygon."""
    totals: dict[tuple[str, int], Array] = {}
    for index, polygon in enumerate(polygons):
        key = polygon.name, index if per_polygon or not polygon.name else 0
        totals[key] = totals.get(key, 0) + _sum_under(image, polygon)
    found = {key: total for key, total in totals.items() if total[-1]}
    lost = {name for name, _ in totals} - {name for name, _ in found}
    if not found:
        raise InputError(
            "No training polygon covers a pixel of the image that has data. Check their place and "
            "CRS."
        )
    if lost:
        raise InputError(
            "The training polygons of “{classes}” cover no pixel centre with data. Check their "
            "CRS, or draw them larger.",
            classes=", ".join(sorted(lost)),
        )
    if len(found) < len(totals):
        run.warn(
            "{count} training polygons cover no pixel and are left out.",
            count=len(totals) - len(found),
        )
    return Spectra(
        [name for name, _ in found], np.array([total[:-1] / total[-1] for total in found.values()])
    )


def _sum_under(image: Raster, polygon: Polygon) -> Array:
    """The bands' sums over the pixels whose centres lie in the polygon, then their number."""
    geometry = ogr.CreateGeometryFromWkb(polygon.wkb).GetLinearGeometry()
    west, east, south, north = geometry.GetEnvelope()
    rows, cols = image.grid.pixels_at(
        np.array([west, west, east, east]), np.array([south, north] * 2)
    )
    box = Window(*map(int, (rows.min(), cols.min(), np.ptp(rows) + 1, np.ptp(cols) + 1))).overlap(
        image.grid.window
    )
    total = np.zeros(len(image.bands) + 1)
    for part in Grid(box.height, box.width).windows(128) if box.height and box.width else ():
        window = part.moved(box.row, box.col)
        pixels = image.image(window)[
            :, _burn(geometry, image.grid.coarsened(1, window.row, window.col), window)
        ]
        pixels = pixels[:, ~np.isnan(pixels[0])]
        total += [*pixels.sum(axis=1, dtype=np.float64), pixels.shape[1]]
    return total


def _burn(geometry: ogr.Geometry, grid: Grid, window: Window) -> Array:
    with checked():
        canvas = gdal.GetDriverByName("MEM").Create("", window.width, window.height)
        canvas.SetGeoTransform(grid.transform)
        store = (ogr.GetDriverByName("Memory") or ogr.GetDriverByName("MEM")).CreateDataSource("")
        layer = store.CreateLayer("area")
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(geometry)
        layer.CreateFeature(feature)
        gdal.RasterizeLayer(canvas, [1], layer, burn_values=[1])
        return canvas.ReadAsArray() > 0

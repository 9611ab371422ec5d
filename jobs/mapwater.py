"""From an image alone to a fine map of water on disk."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.image.sources import FilledImage
from ..core.masked import MaskedImage
from ..core.runtime.errors import InputError
from ..core.runtime.runner import SURVEY
from ..core.sampling import sample, spread_order
from ..core.tile import NODATA, Array
from ..core.water.bands import find_roles
from ..core.water.classes import LAND, WATER, water_labels, water_legend
from ..core.water.clouds import looks_like_cloud
from ..core.water.mapper import Calibration, WaterMapper
from ..core.water.scene import Marked, learn_scene, reflectance
from ..core.water.units import Encoding, find_encoding
from ..core.window import Window
from ..rasters.classmap import ClassMap, LabelReader
from ..rasters.grid import Grid
from ..rasters.image import Image
from ..rasters.products import REFLECTANCE, is_band_file
from ..rasters.reader import Meaning, Source
from ..rasters.run import Run
from ..rasters.shapes import Labelled, Polygons, Shape
from ..rasters.training import Training
from ..rasters.writer import Layout, Writer
from .map import MapOutputs, write_tiles

_PATCH_SIDE = 128
_SAMPLE_PIXELS = 1 << 19
"""Water can be rare, so the sample is larger than a classifier's."""
_MOST_MARKED_CELLS = 300
_NOTABLE_CLOUD = 0.02
_MOSTLY = 0.5


class WaterImage(NamedTuple):
    """An image with only the bands that show water, and a sample of their reflectance."""

    image: Image
    roles: tuple[str, ...]
    calibration: Calibration
    patches: list[MaskedImage]


def open_water_image(
    run: Run, source: Source, more: Sequence[Source] = (), numbers: Mapping[str, int] = {}
) -> WaterImage:
    """`numbers` are the user's band numbers by role; 0 asks for the band to be found."""
    if not more and is_band_file(source.path) and run.open(source).band_count == 1:
        source = replace(source, is_product=True)
    image = Image(run, source, (), more)
    stated = {role: image.index_of(number) for role, number in numbers.items() if number}
    roles = find_roles(run, image.facts.bands, stated, f"{image.name} {image.sensor}")
    image.keep(list(roles.values()))
    filled = FilledImage(image)
    patches = sample(image.extent, filled.read, _PATCH_SIDE, _SAMPLE_PIXELS, lambda p: p.valid[0])
    encoding = Encoding()
    if image.facts.bands[0].unit != REFLECTANCE:
        order = [list(roles).index(role) for role in ("green", "nir")]
        order += [index for index in range(len(roles)) if index not in order]
        spectra = np.hstack([patch.spectra()[order] for patch in patches])
        meaning = source.meaning or Meaning()
        name = image.name
        encoding = find_encoding(run, spectra, bool(meaning.scale), bool(meaning.offset), name)
    calibration = Calibration(filled.filler, encoding)
    return WaterImage(image, tuple(roles), calibration, [calibration(patch) for patch in patches])


def fit_water(
    run: Run, opened: WaterImage, zoom: int, seed: int = 0, marked: Marked | None = None
) -> WaterMapper:
    scene = learn_scene(opened.patches, opened.roles, marked, seed)
    hidden = sum(
        np.count_nonzero(cloud_in(p, opened.roles, scene.conditions.haze)) for p in opened.patches
    )
    share = hidden / sum(np.count_nonzero(patch.valid[0]) for patch in opened.patches)
    if share > (_MOSTLY if opened.image.is_masked else _NOTABLE_CLOUD):
        run.warn(
            "About {share:.0f}% of “{name}” looks like cloud or snow that is not masked. Water "
            "under it may be mapped as land. Give a cloud mask as QUALITY, or choose another date.",
            share=100 * share,
            name=opened.image.name,
        )
    return WaterMapper(scene, opened.calibration, zoom, opened.image.facts.pixel_size)


def cloud_in(pixels: MaskedImage, roles: Sequence[str], haze: float) -> Array:
    red = pixels.values[roles.index("red")] if "red" in roles else None
    return looks_like_cloud(reflectance(pixels, roles), red, haze)


def marked_spectra(
    run: Run, opened: WaterImage, features: Labelled, name: str, water_classes: str
) -> Marked:
    """Of the pixels that the features cover at least half of."""
    training = Training(opened.image.grid, 2, features.shapes, None, features.coded)
    labels = np.array(water_labels(run, training.legend, water_classes, name))

    def spectra(cell: Window) -> list[Array]:
        pixels, cover = opened.calibration(opened.image.read(cell)), training.cover(cell)
        chosen = (cover[labels == label].sum(axis=0) >= _MOSTLY for label in (LAND, WATER))
        return [pixels.values[:, mask & pixels.valid[0]] for mask in chosen]

    cells = [training.cells[i] for i in spread_order(len(training.cells))[:_MOST_MARKED_CELLS]]
    found = [parts for _, parts in run.tiles(cells, spectra, share=SURVEY)]
    if not any(part.size for parts in found for part in parts):
        raise InputError(
            "None of the training data lies on the image. Check the place and the CRS of both."
        )
    marked = Marked(*map(np.hstack, zip(*found)))
    run.info(
        "The training has {land} pixels of land and {water} of water.",
        land=marked.land.shape[1],
        water=marked.water.shape[1],
    )
    return marked


def earlier_water(run: Run, source: Source, fine: Grid, water_classes: str) -> LabelReader:
    classes = ClassMap(run, source)
    is_mask = len(classes.legend) == 1 and not classes.has_names
    if not is_mask or "SPM_ALGORITHM" in classes.raster.metadata:
        matches = water_labels(run, classes.legend, water_classes, classes.name)
        return classes.reader(grid=fine, matches=matches)
    run.warn(
        "“{name}” has one value. That is read as water, and its nodata as land.", name=classes.name
    )
    read = classes.reader(grid=fine, matches=[WATER])
    return lambda window: (read(window) == WATER).view(np.uint8)


def earlier_outlines(shapes: Sequence[Shape], fine: Grid) -> LabelReader:
    polygons = Polygons([(WATER, shape.geometry()) for shape in shapes], fine)
    return lambda window: (polygons.labels(window) == WATER).view(np.uint8)


def _tile_side(run: Run, zoom: int) -> int:
    """The halo is wide and the work light, so tiles are larger than usual."""
    return 2 * run.tile_side(zoom, 8)


def write_water_map(run: Run, image: Image, mapper: WaterMapper, outputs: MapOutputs) -> Array:
    """Gives the hectares of land and of water."""
    side = _tile_side(run, mapper.zoom)
    read = partial(image.tile, halo=mapper.halo)
    outputs = outputs._replace(hectares=np.zeros(2))
    write_tiles(run, image.grid, image.windows(side), side, read, mapper, outputs)
    return np.asarray(outputs.hectares)


def write_water_fractions(run: Run, image: Image, mapper: WaterMapper, destination: str) -> None:
    side, region = _tile_side(run, 2), run.study_area.on(image.grid)
    read = partial(image.tile, halo=mapper.halo)
    with Writer(run, destination, region, Layout.per_class(water_legend()), side) as writer:
        for window, values in run.tiles(region.needed(image.windows(side)), read, mapper.fractions):
            writer.write(window, values)


class Hidden(NamedTuple):
    """Stands in for the mapper of an image that is all cloud. Its tiles are windows."""

    zoom: int

    def map_tile(self, window: Window) -> Array:
        return np.full(window.scaled(self.zoom)[2:], NODATA, np.uint8)

    def map_with_confidence(self, window: Window) -> tuple[Array, Array]:
        labels = self.map_tile(window)
        return labels, np.full(labels.shape, np.nan, np.float32)


def write_hidden(run: Run, grid: Grid, zoom: int, outputs: MapOutputs, fractions: str) -> None:
    side = _tile_side(run, zoom)
    write_tiles(run, grid, grid.windows(side), side, lambda window: window, Hidden(zoom), outputs)
    if fractions:
        region, layout = run.study_area.on(grid), Layout.per_class(water_legend())
        with Writer(run, fractions, region, layout, side) as writer:
            for window in region.needed(grid.windows(side)):
                writer.write(window, np.full((2, *window[2:]), np.nan, np.float32))

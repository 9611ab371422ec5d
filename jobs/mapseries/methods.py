"""The two ways to map one image of a series, and the clouds of that image."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.assess.series import View
from ...core.image.detail import Detail
from ...core.image.model import ImageModel
from ...core.image.prediction import Predictor
from ...core.legend import Legend
from ...core.runtime.errors import InputError
from ...core.spatial.neighbours import dilated
from ...core.tile import NODATA, Array, trim
from ...core.water.classes import water_legend
from ...core.water.clouds import CLOUD_HALO
from ...core.water.scene import reflectance
from ...core.water.seeds import haze_of
from ...core.window import Window
from ...rasters.image import Image
from ...rasters.quality import Masking
from ...rasters.reader import Meaning, Source
from ...rasters.run import Run
from ..map import MapOutputs
from ..mapimage import write_image_map
from ..mapwater import WaterImage, cloud_in, fit_water, open_water_image, write_water_map
from .inventory import Piece

_CLOUD_EDGE = 3
"""In pixels. A cloud's thin edge is too faint to be found, but bright enough to pass for land."""


class Method(NamedTuple):
    """Without a `model` it maps water."""

    zoom: int
    model: ImageModel | None
    detail: Detail
    band_numbers: Mapping[str, int]
    seed: int
    meaning: Meaning | None
    masking: Masking
    finds_clouds: bool

    @property
    def legend(self) -> Legend:
        return self.model.legend if self.model else water_legend()


class Opened:
    """One image, ready to be mapped as a single run would map it."""

    def __init__(self, run: Run, piece: Piece, method: Method) -> None:
        self._run, self._method = run, method
        masking = method.masking._replace(source=piece.mask)
        source = replace(piece.source, meaning=method.meaning, masking=masking)
        more = [replace(band, meaning=method.meaning) for band in piece.more]
        self._water: WaterImage | None = None
        if method.model:
            self._image = Image(run, source, (), more, method.model.bands)
        else:
            self._water = open_water_image(run, source, more, method.band_numbers)
            self._image = self._water.image
        self.grid = self._image.grid
        self._clouds: Callable[[Window], Array] | None = None
        if method.finds_clouds and not self._image.is_masked:
            calibrated = self._water or self._reflectance(source, more)
            self._clouds = calibrated and _cloud_finder(calibrated)

    def _reflectance(self, source: Source, more: list[Source]) -> WaterImage | None:
        try:
            quiet = self._run.enter(self._run.quiet_part())
            return open_water_image(quiet, source, more, self._method.band_numbers)
        except InputError:
            self._run.warn(
                "The image has no cloud mask, and clouds can only be looked for in reflectance "
                "with a green and a near infrared band. All its pixels count as clear. If some "
                "are not, give the masks as QUALITY."
            )
            return None

    def view(self, window: Window) -> Array:
        """Each pixel's `View`."""
        has_data, is_usable = self._image.coverage(window)
        view = np.where(has_data, View.MASKED, NODATA).astype(np.uint8)
        view[is_usable] = View.CLEAR
        if self._clouds:
            view[is_usable & self._clouds(window)] = View.LOOKS_LIKE_CLOUD
        return view

    def write_map(self, destination: str) -> None:
        run, image, method = self._run, self._image, self._method
        outputs = MapOutputs(method.legend, destination)
        if self._water:
            write_water_map(
                run, image, fit_water(run, self._water, method.zoom, method.seed), outputs
            )
        elif method.model:
            method.model.check_source(run, image)
            predictor = Predictor(method.model.fitted, method.zoom, method.detail)
            write_image_map(run, image, predictor, outputs)


def _cloud_finder(opened: WaterImage) -> Callable[[Window], Array]:
    haze = haze_of([reflectance(patch, opened.roles) for patch in opened.patches])
    halo = CLOUD_HALO + _CLOUD_EDGE

    def clouds(window: Window) -> Array:
        pixels = opened.calibration(opened.image.read(window.grown(halo)))
        return trim(dilated(cloud_in(pixels, opened.roles, haze), _CLOUD_EDGE), halo)

    return clouds

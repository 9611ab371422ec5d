"""The public image model, on arrays."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from ..assess.accuracy import Accuracy
from ..bands import ImageBand, find_bands
from ..legend import Legend
from ..masked import MaskedImage
from ..runtime.errors import InputError
from ..runtime.runner import PlainRunner, Runner
from ..tile import NODATA, Array, check_zoom, tile_side
from ..window import Window
from . import fitting, storage
from .detail import Detail
from .novelty import warn_of_facts, warn_of_values
from .prediction import ImageTile, Predictor, ReadLabels
from .reach import TrainingReach
from .settings import Settings
from .sources import (
    ArrayImage,
    ArrayLabels,
    FilledImage,
    ImageFacts,
    ImageSource,
    LabelSource,
    as_labels,
)

Bands = Sequence["ImageBand | str | float"]


class ImageModel:
    """Learns land cover from an image and labels, and maps images finer than their pixels.

    docs/methods/estimation.md describes the method, and docs/models.md the use of saved models.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    settings : Settings, optional
    """

    def __init__(self, zoom: int = 4, settings: Settings | None = None) -> None:
        check_zoom(zoom)
        self.zoom = zoom
        self.settings = settings or Settings()
        self._fitted: fitting.Fitted | None = None

    @property
    def fitted(self) -> fitting.Fitted:
        """All that was learned. Its layout is not public."""
        if self._fitted is None:
            raise InputError("The model has not been fitted. Call fit, or load a saved one.")
        return self._fitted

    @property
    def legend(self) -> Legend:
        """Each class's code, name and colour, in the order of the fractions' bands."""
        return self.fitted.summary.legend

    @property
    def bands(self) -> tuple[ImageBand, ...]:
        """The bands that it was trained on."""
        return self.fitted.facts.bands

    @property
    def cross_validation(self) -> Accuracy:
        """The accuracy on training pixels whose block of ground was held out."""
        return self.fitted.summary.accuracy

    def fit(
        self,
        image: Array,
        labels: Array,
        *,
        valid: Array | None = None,
        bands: Bands = (),
        pixel_size: float = 0,
        legend: Sequence[tuple[int, str, str]] = (),
        outdated: bool = False,
    ) -> ImageModel:
        """Train the model, and return it.

        Parameters
        ----------
        image : (bands, rows, columns) array
            In any units. NaN and masked values are missing. A pixel that lacks some bands is
            mapped from the rest, if it has about a third of them.
        labels : (rows, columns) or (rows·S, columns·S) integer array
            Class codes: of pure pixels as samples, or of subpixels as a fine map. `NODATA` (255),
            negative and masked values are unlabelled.
        valid : bool array, optional
            False for nodata, in the shape of the image or of one band.
        bands : sequence of names, wavelengths in nanometres or ImageBand, optional
            With them, the bands of another image may come in any order.
        pixel_size : float, optional
            In metres. An image with another one gets a warning.
        legend : sequence of (code, name, "#rrggbb"), optional
        outdated : bool
            The labels are an earlier map, which is wrong wherever the land has changed.
        """
        source = ArrayImage(*_described(image, valid, bands, pixel_size))
        if not source.patches:
            raise InputError("The image has no data at all. Check its nodata.")
        training = ArrayLabels(labels, source.extent, self.zoom, legend)
        with np.errstate(all="ignore"):
            self.fit_sources(PlainRunner(), source, training, outdated)
        return self

    def predict(
        self,
        image: Array,
        *,
        valid: Array | None = None,
        bands: Bands = (),
        pixel_size: float = 0,
        earlier: Array | None = None,
        detail: Detail = Detail.BALANCED,
    ) -> Array:
        """The fine map. Python's `warnings` tell if the image is unlike the training image.

        Parameters
        ----------
        image, valid, bands, pixel_size
            As for `fit`.
        earlier : (rows·S, columns·S) integer array, optional
            An earlier map in the model's class codes. It is evidence, which the image can overrule.
        detail : Detail
            How readily objects of a few pixels are kept.

        Returns
        -------
        (rows·S, columns·S) array
            Class codes. They are uint8 with `NODATA` for none; if a code is 255 or more, they are
            uint32 with that type's largest value for none.
        """
        with np.errstate(all="ignore"):
            source = self._matched(image, valid, bands, pixel_size)
            predictor, read_earlier = self._predictor(source, earlier, detail)
            read = partial(ImageTile.read, source, read_earlier, predictor.halo)
            labels = np.empty(source.extent.scaled(self.zoom)[2:], np.uint8)
            side = tile_side(self.zoom, predictor.values_per_subpixel(source.patches))
            for window in source.extent.tiles(side):
                place = window.scaled(self.zoom).within(source.extent)
                labels[place] = predictor.map_tile(read(window))
        codes = [entry.code for entry in self.legend]
        dtype = np.uint8 if max(codes) < NODATA else np.uint32
        table = np.full(NODATA + 1, np.iinfo(dtype).max, dtype)
        table[: len(codes)] = codes
        return table[labels]

    def predict_fractions(
        self,
        image: Array,
        *,
        valid: Array | None = None,
        bands: Bands = (),
        pixel_size: float = 0,
        earlier: Array | None = None,
        detail: Detail = Detail.BALANCED,
    ) -> Array:
        """Each pixel's fractions, (classes of `legend`, rows, columns), with NaN for nodata.

        Parameters
        ----------
        image, valid, bands, pixel_size, earlier, detail
            As for `predict`.
        """
        with np.errstate(all="ignore"):
            source = self._matched(image, valid, bands, pixel_size)
            predictor, read_earlier = self._predictor(source, earlier, detail)
            fractions = np.empty((len(self.legend), *source.extent[2:]), np.float32)
            for window in source.extent.tiles(tile_side(2, len(self.bands))):
                tile = ImageTile.read(source, read_earlier, predictor.halo, window)
                fractions[window.within(source.extent)] = predictor.fractions(tile)
        return fractions

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model to a file, by custom with the extension .spm."""
        content = storage.to_bytes(self.fitted, self.zoom, self.settings)
        unfinished = Path(f"{os.fspath(path)}.unfinished")
        try:
            unfinished.write_bytes(content)
            os.replace(unfinished, path)
        finally:
            unfinished.unlink(missing_ok=True)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> ImageModel:
        """A model that `save` or an algorithm wrote. It is checked, and no code in it is run."""
        try:
            with open(path, "rb") as file:
                fitted, zoom, settings = storage.read(file, Path(path).name)
        except OSError as error:
            raise InputError(
                "The model “{path}” cannot be opened ({cause}). Check its path.",
                path=path,
                cause=error.strerror,
            ) from None
        model = cls(zoom, settings)
        model._fitted = fitted
        return model

    def fit_sources(
        self, runner: Runner, image: ImageSource, training: LabelSource, outdated: bool = False
    ) -> TrainingReach:
        """`fit` for the jobs, which read files piece by piece. It is not public."""
        self._fitted, reach = fitting.fit(runner, image, training, self.settings, outdated)
        return reach

    def check_source(self, runner: Runner, image: ImageSource) -> float:
        """Warn if the image is unlike the training image, and give that share. It is not public."""
        fitted = self.fitted
        warn_of_facts(runner, fitted.facts, image.facts)
        image = FilledImage(image, fitted.filler)
        if not image.patches:
            return 0
        return warn_of_values(runner, fitted.profile, fitted.extractor, fitted.facts, image)

    def _matched(
        self, image: Array, valid: Array | None, bands: Bands, pixel_size: float
    ) -> ArrayImage:
        pixels, facts = _described(image, valid, bands, pixel_size)
        order = find_bands(PlainRunner(), self.bands, facts.bands)
        facts = facts._replace(bands=tuple(facts.bands[index] for index in order))
        source = ArrayImage(pixels.select(order), facts)
        self.check_source(PlainRunner(), source)
        return source

    def _predictor(
        self, image: ArrayImage, earlier: Array | None, detail: Detail
    ) -> tuple[Predictor, ReadLabels | None]:
        predictor = Predictor(self.fitted, self.zoom, Detail(detail))
        if earlier is None:
            return predictor, None
        shape = image.extent.scaled(self.zoom)[2:]
        if np.shape(earlier) != shape:
            raise InputError(
                "The earlier map must have the shape {shape} of the subpixels. Resample it.",
                shape=shape,
            )
        labels = as_labels(earlier, self.legend)

        def read(window: Window) -> Array:
            return window.scaled(self.zoom).cut(labels, NODATA)

        return predictor.with_earlier(image, read)[0], read


def _described(
    image: Array, valid: Array | None, bands: Bands, pixel_size: float
) -> tuple[MaskedImage, ImageFacts]:
    shape = np.shape(image)
    if len(shape) != 3 or not all(shape) or len(bands) not in (0, shape[0]):
        raise InputError(
            "The image has the shape {shape}. Give (bands, rows, columns), and name either all "
            "its bands or none.",
            shape=shape,
        )
    if valid is not None and np.shape(valid) not in (shape, shape[1:]):
        raise InputError(
            "The mask of valid values has the shape {found}. Give it the shape {shape} of the "
            "image, or that of one band.",
            found=np.shape(valid),
            shape=shape,
        )
    described = tuple(map(_band, bands)) or (ImageBand(),) * shape[0]
    pixels = MaskedImage.of(image, True if valid is None else np.asarray(valid, bool))
    return pixels, ImageFacts(described, float(pixel_size))


def _band(given: ImageBand | str | float) -> ImageBand:
    if isinstance(given, ImageBand):
        return given
    return ImageBand(str(given)) if isinstance(given, str) else ImageBand(wavelength=float(given))

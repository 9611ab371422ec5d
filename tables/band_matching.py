"""Finds each band of an image among the columns of its spectra."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.bands import WAVELENGTH_TOLERANCE, name_key, nanometres
from ..core.runtime.errors import InputError
from ..rasters.reader import Band
from ..rasters.run import Run
from .spectra import Spectra


def match_bands(
    run: Run, spectra: Spectra, name: str, bands: Sequence[Band], file_bands: int
) -> tuple[Spectra, list[int]]:
    """The spectra in the order of the image's bands, and the numbers of the bands that remain.

    By name, else by wavelength, else by position among the chosen `bands` or all `file_bands`.
    """
    count = spectra.values.shape[1]
    columns = _by_name(spectra.titles, bands) or _by_wavelength(spectra.titles, bands)
    if columns and columns != list(range(count)):
        run.info("The spectra are matched with the image's bands by name or wavelength.")
    elif count == len(bands):
        columns = list(range(count))
    elif count == file_bands:
        columns = [band.number - 1 for band in bands]
    else:
        raise InputError(
            "The spectra in “{name}” have {found} bands, and the image has {count}. Resample the "
            "spectra to the image's bands, or choose the image's bands with BANDS. If a column "
            "holds the classes, name it as CLASS_COLUMN.",
            name=name,
            found=count,
            count=len(bands),
        )
    good = [(c, band.number) for c, band in zip(columns, bands) if c + 1 not in spectra.bad]
    values = spectra.values[:, [column for column, _ in good]]
    if not good or not (np.abs(values) < 1e30).all():
        raise InputError(
            "The spectra in “{name}” have missing values. Remove those bands or spectra.", name=name
        )
    return Spectra(spectra.names, values), [number for _, number in good]


def _by_name(titles: Sequence[str], bands: Sequence[Band]) -> list[int]:
    keys, wanted = [*map(name_key, titles)], [name_key(band.name) for band in bands]
    if len(set(wanted)) == len(wanted) and all(key and keys.count(key) == 1 for key in wanted):
        return [keys.index(key) for key in wanted]
    return []


def _by_wavelength(titles: Sequence[str], bands: Sequence[Band]) -> list[int]:
    tags = [{key.casefold(): value for key, value in band.metadata.items()} for band in bands]
    found, wanted = nanometres(titles), nanometres([tag.get("wavelength", "") for tag in tags])
    if found is None or wanted is None:
        return []
    gaps = np.abs(wanted[:, None] - found)
    nearest = gaps.argmin(axis=1).tolist()
    close = (gaps.min(axis=1) <= WAVELENGTH_TOLERANCE * wanted).all()
    return nearest if close and len(set(nearest)) == len(nearest) else []

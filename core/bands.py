"""What identifies a band of an image, and how the bands of two images correspond."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .runtime.errors import InputError
from .runtime.runner import Runner
from .tile import Array

WAVELENGTH_TOLERANCE = 0.02
"""Two bands are the same if their wavelengths differ by less than this share."""
_NAMESAKE_TOLERANCE = 0.06
"""Beyond this share, two bands of one name are different ones: B5 differs between sensors."""


class ImageBand(NamedTuple):
    """What is known of a band. Any of it may be missing.

    Parameters
    ----------
    name : str
    wavelength : float
        In nanometres, or 0.
    unit : str
    file : str
        The name of a file that holds this band alone. It stands in for the band's own name.
    """

    name: str = ""
    wavelength: float = 0
    unit: str = ""
    file: str = ""


def name_key(name: str) -> str:
    """B02, b2 and “Band 2” are one name."""
    letters = re.sub(r"[\W_]", "", name.casefold()).replace("band", "b")
    return re.sub(r"(?<!\d)0+(?=\d)", "", letters)


def nanometres(texts: Sequence[str]) -> Array | None:
    """Values under 30 are micrometres, unless they only number the bands."""
    with suppress(ValueError):
        values = np.array(
            [re.sub(r"\s*(nm|[uµμ]m)$", "", t).replace(",", ".") for t in texts], float
        )
        if len(values) and (values.max() > 30 or (values % 1).any()):
            return values * (1000 if values.max() < 30 else 1)
    return None


def titles(bands: Sequence[ImageBand], chosen: Sequence[int] | None = None) -> str:
    """The `chosen` bands, or all, for a message."""
    texts = [
        band.name or band.file or (f"{band.wavelength:g} nm" if band.wavelength else str(index + 1))
        for index, band in enumerate(bands)
        if chosen is None or index in chosen
    ]
    return ", ".join(texts[:16]) + "…" * (len(texts) > 16)


def find_bands(
    runner: Runner, wanted: Sequence[ImageBand], given: Sequence[ImageBand]
) -> list[int]:
    """Where each of a model's `wanted` bands is among an image's.

    By name, then by wavelength, then by file name. What is left is matched in order, unless names
    or wavelengths show that to be wrong.
    """
    found: dict[int, int] = {}
    _match_equal(found, wanted, given, "name")
    by_name = bool(found)
    _match_wavelengths(found, wanted, given)
    _match_equal(found, wanted, given, "file")
    missing = [index for index in range(len(wanted)) if index not in found]
    spare = [index for index in range(len(given)) if index not in found.values()]
    pairs = [(wanted[first], given[second]) for first, second in zip(missing, spare)]
    renamed = any(first.name and second.name for first, second in pairs)
    if missing and (
        len(missing) != len(spare) or (renamed and by_name) or any(_differ(*p) for p in pairs)
    ):
        raise InputError(
            "The model needs bands that were not found in the image: {missing}. It was trained on "
            "{wanted}, and the image has {given}. Add them as MORE_BANDS, or choose exactly the "
            "model's bands in its order, or train a model on this image.",
            missing=titles(wanted, missing),
            wanted=titles(wanted),
            given=titles(given),
        )
    found.update(zip(missing, spare))
    order = [found[index] for index in range(len(wanted))]
    if renamed:
        runner.warn(
            "The image's bands have other names than the model's, so they are matched in order: "
            "{given} as {wanted}. Check that these are the same bands.",
            given=titles(given, spare),
            wanted=titles(wanted, missing),
        )
    elif order != list(range(len(given))):
        runner.info("The model's bands were found in the image by name or wavelength.")
    return order


def _differ(first: ImageBand, second: ImageBand) -> bool:
    gap = abs(first.wavelength - second.wavelength)
    return bool(second.wavelength and 0 < _NAMESAKE_TOLERANCE * first.wavelength < gap)


def _match_equal(
    found: dict[int, int], wanted: Sequence[ImageBand], given: Sequence[ImageBand], field: str
) -> None:
    """A name that is repeated, as in a stack of dates, is matched in order."""
    keys = [name_key(getattr(band, field)) for band in given]
    for index, band in enumerate(wanted):
        key = name_key(getattr(band, field))
        free = (other for other in range(len(given)) if keys[other] == key)
        free = (o for o in free if o not in found.values() and not _differ(band, given[o]))
        if key and index not in found and (other := next(free, None)) is not None:
            found[index] = other


def _match_wavelengths(
    found: dict[int, int], wanted: Sequence[ImageBand], given: Sequence[ImageBand]
) -> None:
    """The closest pairs first, since the bands of a spectrometer lie within the tolerance."""
    ours, theirs = (np.array([band.wavelength for band in bands]) for bands in (wanted, given))
    gaps = np.abs(ours[:, None] - theirs)
    close = np.argwhere(gaps < WAVELENGTH_TOLERANCE * ours[:, None])
    for index, other in close[np.argsort(gaps[tuple(close.T)], kind="stable")].tolist():
        if index not in found and other not in found.values():
            found[index] = other

"""Which of an image's bands are green, near infrared and the others that show water."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..bands import ImageBand, titles
from ..runtime.errors import InputError
from ..runtime.runner import Runner


class Role(NamedTuple):
    wavelength: int
    """In nanometres, like `lowest` and `highest`."""
    lowest: int
    highest: int
    names: str
    """A pattern for the band's name, in lower case and without punctuation."""
    water: float
    """The usual reflectance, like `land`. It stands in where a scene shows none."""
    land: float


ROLES = {
    "blue": Role(490, 455, 520, "blue", 0.03, 0.05),
    "green": Role(560, 525, 595, "green", 0.045, 0.08),
    "red": Role(660, 625, 690, "red", 0.03, 0.08),
    "nir": Role(840, 760, 900, r"(nir|near ?(infra ?red|ir))( ?(0?8|1|narrow|broad))?", 0.02, 0.28),
    "swir1": Role(1610, 1540, 1760, r"(swir|short ?wave ?(infra ?red|ir))( ?(1|1 ?6))?", 0.01, 0.2),
    "swir2": Role(2200, 2080, 2350, r"(swir|short ?wave ?(infra ?red|ir)) ?(2|2 ?2)", 0.007, 0.12),
}
_SENTINEL_2 = "Sentinel-2", (("2",), ("3",), ("4",), ("8", "8a"), ("11",), ("12",))
_OLI = "Landsat 8–9", (("2",), ("3",), ("4",), ("5",), ("6",), ("7",))
_TM = "Landsat 4–7", (("1",), ("2",), ("3",), ("4",), ("5",), ("7",))
"""A sensor's name, and its band numbers for each of `ROLES`."""
_SENSOR_WORDS = (
    (r"l[co]0?[89]|landsat[ _-]?[89]|l[89]|oli|l30", _OLI),
    (r"l[te]0?[457]|landsat[ _-]?[457]|l[457]|etm|tm", _TM),
    (r"s2[abcd]?|sentinel[ _-]?2[abcd]?|msi(l1c|l2a)?|s30|t\d\d[a-z]{3}_\d{8}t\d{6}", _SENTINEL_2),
)
_BAND_NUMBER = re.compile(r"(?<![a-z\d])b0?(8a|\d\d?)(?![a-z\d])")


def find_roles(
    runner: Runner, bands: Sequence[ImageBand], stated: Mapping[str, int], hint: str
) -> dict[str, int]:
    """Each role's index among `bands`, in the order of `ROLES`.

    By what the user `stated`, then wavelength, name, and band number. `hint` may name the sensor.
    """
    found = _by_name(bands) | _by_wavelength(bands)
    if not {"green", "nir"} <= {*found, *stated}:
        found = _by_number(runner, bands, hint) | found
    found = {role: index for role, index in found.items() if index not in stated.values()}
    found |= stated
    if not {"green", "nir"} <= set(found) or len(set(found.values())) < len(found):
        raise InputError(
            "It cannot be told which bands are green, near infrared and shortwave infrared. The "
            "image has: {bands}. Give their numbers as GREEN, NIR and SWIR, each a different one.",
            bands=titles(bands),
        )
    runner.info(
        "Green is band “{green}”, and near infrared is “{nir}”.",
        green=titles(bands, [found["green"]]),
        nir=titles(bands, [found["nir"]]),
    )
    if "swir1" in found:
        runner.info("Shortwave infrared is “{swir}”.", swir=titles(bands, [found["swir1"]]))
    else:
        runner.warn(
            "No shortwave infrared band was found. Without it, turbid water and surf are often "
            "missed, and shadows in towns can pass for water. If the image has one, give its "
            "number as SWIR, or add its file to MORE_BANDS."
        )
    return {role: found[role] for role in ROLES if role in found}


def _by_wavelength(bands: Sequence[ImageBand]) -> dict[str, int]:
    found = {}
    for name, role in ROLES.items():
        gaps = [
            (abs(band.wavelength - role.wavelength), index)
            for index, band in enumerate(bands)
            if role.lowest <= band.wavelength <= role.highest
        ]
        if gaps:
            found[name] = min(gaps)[1]
    return found


def _by_name(bands: Sequence[ImageBand]) -> dict[str, int]:
    """A name may have other words around it, as "B3 (green)" has."""
    found: dict[str, int] = {}
    for index, band in enumerate(bands):
        words = " ".join(re.findall(r"[a-z]+|\d+", (band.name or band.file).casefold()))
        if "edge" in words:
            continue
        # The longest names go first: "near infra red" is not red.
        for name, role in reversed(ROLES.items()):
            if re.search(rf"\b({role.names})\b", words):
                found.setdefault(name, index)
                break
    return found


def _by_number(runner: Runner, bands: Sequence[ImageBand], hint: str) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for index, band in enumerate(bands):
        name = band.name.casefold()
        if not name.startswith("st_") and (found := _BAND_NUMBER.search(name)):
            numbers.setdefault(found[1], index)
    words = " ".join([hint, *(band.file for band in bands)]).casefold()
    named = [
        s
        for pattern, s in _SENSOR_WORDS
        if re.search(rf"(?<![a-z\d])({pattern})(?![a-z\d])", words)
    ]
    is_surface = any(band.name.casefold() == "sr_b6" for band in bands)
    sensor = named[0] if len(named) == 1 else _sensor_with(set(numbers), is_surface)
    if not sensor or not numbers:
        return {}
    runner.info("The bands are taken to be numbered as those of {sensor}.", sensor=sensor[0])
    places = ([numbers[number] for number in choices if number in numbers] for choices in sensor[1])
    return {role: found[0] for role, found in zip(ROLES, places) if found}


def _sensor_with(
    numbers: set[str], has_sixth_reflective: bool
) -> tuple[str, tuple[tuple[str, ...], ...]] | None:
    """None for bands 1 to 7, which every Landsat has."""
    if numbers & {"8a", "12"} or ("8" in numbers and "5" not in numbers):
        return _SENTINEL_2
    if has_sixth_reflective or numbers == set("234567"):
        return _OLI
    return _TM if numbers == set("123457") else None

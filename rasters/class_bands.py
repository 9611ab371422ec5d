"""Works out which bands of a raster are classes, and which classes they are."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..core.legend import MAX_CODE, Legend, make_legend
from ..core.prepare import diagnosis
from ..core.runtime.errors import InputError
from ..core.tile import Array
from .reader import Band, Raster
from .run import Run

_NO_CLASS = re.compile(
    r".*\b(rmse?|error|residuals?|ue|uncertainty|quality|qa|qc)\b.*"
    r"|(\w+ )?(label|classification|flags?|mask)|class|(data )?density( \w+ indicator)?",
    re.IGNORECASE,
)
_SHADE = re.compile(r"\bshade\b", re.IGNORECASE)
_DIMENSION = "NETCDF_DIM_"
_TIME = re.compile(r"time|date|year|month|day|^t$", re.IGNORECASE)


def band_legend(bands: Sequence[Band]) -> tuple[Legend, bool]:
    """The classes that the bands stand for, and whether the file states their codes."""
    stated = [band.metadata.get("CLASS_CODE", "").strip() for band in bands]
    coordinates = [
        values for values in _dimensions(bands).values() if len(set(values)) == len(bands)
    ]
    if not any(stated) and coordinates:
        stated = coordinates[0]
    coded = all(code.isdecimal() and int(code) <= MAX_CODE for code in stated)
    codes = [int(code) for code in stated] if coded else list(range(1, len(bands) + 1))
    if len(set(codes)) < len(codes):
        raise InputError(
            "Two bands have the same CLASS_CODE. Leave one out with the parameter BANDS, or "
            "correct the bands' metadata."
        )
    # The bands of one NetCDF variable all have its name, which is no class's.
    names = [band.name * (not coordinates) for band in bands]
    colours = [band.metadata.get("color", "") for band in bands]
    return make_legend(zip(codes, names, colours)), coded


def _dimensions(bands: Sequence[Band]) -> dict[str, list[str]]:
    """Each band's place on those NetCDF dimensions along which the bands differ."""
    keys = [key for key in bands[0].metadata if key.startswith(_DIMENSION)]
    places = {
        key[len(_DIMENSION) :]: [band.metadata.get(key, "") for band in bands] for key in keys
    }
    return {name: values for name, values in places.items() if len(set(values)) > 1}


def refuse_dates(raster: Raster) -> None:
    for name, values in _dimensions(raster.bands).items():
        if _TIME.search(name) or " since " in raster.metadata.get(f"{name}#units", ""):
            first = [str(b.number) for b, value in zip(raster.bands, values) if value == values[0]]
            raise InputError(
                "“{name}” holds several dates along its dimension “{dimension}”, and dates are not "
                "classes. Choose one date's bands with BANDS: the first has {bands}.",
                name=raster.name,
                dimension=name,
                bands=",".join(first),
            )


def class_bands(run: Run, bands: Sequence[Band], sample: Array) -> list[Band]:
    """Without those whose name or values show that they are no class."""
    names = [band.name.replace("_", " ").replace("-", " ") for band in bands]
    kept = [index for index, name in enumerate(names) if not _NO_CLASS.fullmatch(name)]
    if diagnosis.sums_to_whole(sample) and not diagnosis.sums_to_whole(sample[kept]):
        kept = []
    kept = kept or list(range(len(bands)))
    surplus = diagnosis.surplus_bands(sample[kept])
    kept = [index for place, index in enumerate(kept) if place not in surplus]
    for index, band in enumerate(bands):
        if index not in kept:
            run.warn(
                "Band {number} (“{name}”) looks like an error, label, quality or shade band, not a "
                "class, and is left out. To choose the bands yourself, use the parameter BANDS.",
                number=band.number,
                name=band.name,
            )
        elif _SHADE.search(names[index]):
            run.warn(
                "Band {number} (“{name}”) is mapped as a class. If it is not one, leave it "
                "out with the parameter BANDS.",
                number=band.number,
                name=band.name,
            )
    return [bands[index] for index in kept]

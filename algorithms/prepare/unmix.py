"""From an image to fractions."""

from __future__ import annotations

from ...core.runtime.errors import InputError
from ...jobs.unmix import Endmembers, fit_endmembers, polygon_spectra, write_unmixed
from ...rasters.reader import Raster
from ...rasters.run import Run
from ...tables.spectra import read_spectra
from ..base import Algorithm, Section, Values
from ..common import BANDS, FRACTIONS_OUT
from ..parameters import FeaturesIn, Field, File, Number, RasterIn, RasterOut, Switch, Text

ENDMEMBERS = File(
    "ENDMEMBERS",
    "Endmember spectra",
    "A CSV with spectra in rows or columns, or an ENVI spectral library, with the image's bands. "
    "Spectra with one name form one class.",
    optional=True,
)
SPECTRA_OPTIONS = (
    Text(
        "CLASS_COLUMN",
        "Class column of the spectra",
        "The CSV column that names each spectrum's class. For an ENVI library, a column of the "
        "CSV beside it.",
        advanced=True,
    ),
    Number(
        "SPECTRA_SCALE",
        "Scale of the spectra",
        "The spectra are multiplied by this, such as 10000 to take reflectance to a scaled "
        "image's units.",
        1.0,
        advanced=True,
        low=1e-6,
        high=1e6,
    ),
    Text(
        "ENCODING",
        "Text encoding",
        "Only for a table in a legacy code page, such as gbk or cp1250.",
        advanced=True,
    ),
)


def file_endmembers(run: Run, image: Raster, values: Values) -> Endmembers:
    spectra = read_spectra(
        run, values["ENDMEMBERS"], len(image.bands), values["CLASS_COLUMN"], values["ENCODING"]
    )
    return fit_endmembers(
        run, image, spectra._replace(values=spectra.values * values["SPECTRA_SCALE"])
    )


class Unmix(Algorithm):
    key = "unmix"
    title = "Unmix an image into fractions (FCLS)"
    section = Section.prepare
    summary = (
        "Finds each pixel's class fractions by exact, fully constrained least squares: none is "
        "negative and they sum to 1."
    )
    advice = (
        "As the first step from a satellite image. Give either spectra or polygons over pure "
        "pixels."
    )
    citation = (
        "Heinz and Chang (2001). Fully constrained least squares linear spectral mixture "
        "analysis. IEEE TGRS 39(3)."
    )
    keywords = "spectral mixture,abundance,endmember,fractions"
    parameters = (
        RasterIn("INPUT", "Image", "A multispectral or hyperspectral image."),
        ENDMEMBERS,
        FeaturesIn(
            "TRAINING",
            "Or training polygons",
            "Polygons over pure pixels. Each class's mean spectrum is its endmember.",
            geometry="Polygon",
        ),
        Field("CLASS_FIELD", "Class field", "The polygons' class code or name.", layer="TRAINING"),
        Switch(
            "PER_POLYGON",
            "One spectrum per polygon",
            "Keeps each polygon's mean as a spectrum of its class, for classes that vary.",
            False,
            advanced=True,
        ),
        *SPECTRA_OPTIONS,
        BANDS,
        FRACTIONS_OUT,
        RasterOut(
            "RMSE",
            "Unmixing error (RMSE)",
            "In the image's units. High values point to a missing class.",
            optional=True,
        ),
    )

    def execute(self, run: Run, values: Values) -> None:
        if bool(values["ENDMEMBERS"]) == bool(values["TRAINING"]):
            raise InputError("Give either ENDMEMBERS or TRAINING polygons, and not both.")
        image = run.open(values["INPUT"], values["BANDS"])
        if values["ENDMEMBERS"]:
            endmembers = file_endmembers(run, image, values)
        else:
            polygons = values["TRAINING"].polygons(run, values["CLASS_FIELD"], image.grid.crs)
            endmembers = fit_endmembers(
                run, image, polygon_spectra(run, image, polygons, values["PER_POLYGON"])
            )
        write_unmixed(run, image, endmembers, values["OUTPUT"], values["RMSE"])

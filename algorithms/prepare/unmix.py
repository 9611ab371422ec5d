"""From an image to fractions."""

from __future__ import annotations

from pathlib import Path

from ...core.legend import with_classes
from ...core.runtime.errors import InputError
from ...jobs.unmix import check_training, fit_endmembers, log_fit, training_spectra, write_unmixed
from ...rasters.image import Image
from ...rasters.reader import Source
from ...rasters.run import Run
from ...rasters.shapes import Labelled
from ...reports.table import Table
from ...tables.band_matching import match_bands
from ...tables.spectra import Spectra, read_spectra
from ..base import Algorithm, Section, Values
from ..common import BANDS, CLASS_FIELD, FRACTIONS_OUT
from ..parameters import (
    FeaturesIn,
    File,
    FileOut,
    ImageIn,
    Number,
    RasterOut,
    Result,
    Switch,
    Text,
)

ENDMEMBERS = File(
    "ENDMEMBERS",
    "Endmember spectra",
    "A CSV with spectra in rows or columns, or an ENVI spectral library, with the image's bands. "
    "They are matched by name or wavelength, or else in order. Spectra with one name form one "
    "class.",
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
        "The spectra are multiplied by this number. For example, give 10000 if they are "
        "reflectance from 0 to 1 and the image runs to 10000.",
        1.0,
        advanced=True,
        low=1e-6,
        high=1e6,
    ),
    Text(
        "ENCODING",
        "Text encoding",
        "Give it only if the class names in the table look garbled. Examples are gbk and cp1250.",
        advanced=True,
    ),
)


def file_spectra(run: Run, source: Source, values: Values) -> tuple[Spectra, Image]:
    """The spectra and the image, with the same bands in the same order."""
    path, image = values["ENDMEMBERS"], Image(run, source, values.get("BANDS", ()))
    counts = len(image.bands), image.file_bands
    spectra = read_spectra(run, path, counts, values["CLASS_COLUMN"], values["ENCODING"])
    spectra, numbers = match_bands(run, spectra, Path(path).name, image.bands, image.file_bands)
    if len(numbers) < len(image.bands):
        image = Image(run, source, numbers)
    return spectra._replace(values=spectra.values * values["SPECTRA_SCALE"]), image


def _spectra_table(spectra: Spectra, image: Image) -> Table:
    columns = ["class", *(band.name or f"b{band.number}" for band in image.bands)]
    names = [name or str(number) for number, name in enumerate(spectra.names, 1)]
    return Table(columns, [(name, *row) for name, row in zip(names, spectra.values.tolist())])


class Unmix(Algorithm):
    key = "unmix"
    title = "Unmix an image into fractions (FCLS)"
    section = Section.prepare
    summary = (
        "Finds each pixel's class fractions by exact, fully constrained least squares: none is "
        "negative and they sum to 1."
    )
    advice = (
        "Use it when you have a spectral library. It can also take the mean spectra under "
        "training features, but “Estimate fractions” makes far better use of those."
    )
    citation = (
        "Heinz and Chang (2001). Fully constrained least squares linear spectral mixture "
        "analysis. IEEE TGRS 39(3)."
    )
    has_study_area = True
    keywords = "spectral mixture,abundance,endmember,fractions"
    parameters = (
        ImageIn(
            "INPUT", "Image", "A multispectral or hyperspectral image, or a satellite product."
        ),
        ENDMEMBERS,
        FeaturesIn(
            "TRAINING",
            "Or training points or polygons",
            "Draw them over pure pixels. Each class's mean spectrum becomes its endmember.",
            geometries=("Point", "Polygon"),
        ),
        CLASS_FIELD,
        Switch(
            "PER_POLYGON",
            "One spectrum per polygon",
            "Tick it for classes that vary. Each polygon's mean is then a spectrum of its own.",
            False,
            advanced=True,
        ),
        *SPECTRA_OPTIONS,
        BANDS,
        FRACTIONS_OUT,
        RasterOut(
            "RMSE",
            "Unmixing error (RMSE)",
            "It is in the image's units. High values show land that none of your classes explains.",
            optional=True,
        ),
        FileOut(
            "SPECTRA",
            "Spectra used",
            "The spectra as a CSV table. You can give it as the endmember spectra of another run.",
            optional=True,
            advanced=True,
            by_default=False,
        ),
    )

    results = (
        Result("FIT_RMSE", "RMSE over the image"),
        Result("EXPLAINED", "Variance that the spectra explain, %"),
    )

    def execute(self, run: Run, values: Values) -> Values:
        if bool(values["ENDMEMBERS"]) == bool(values["TRAINING"]):
            raise InputError("Give either ENDMEMBERS or TRAINING features, and not both.")
        if values["ENDMEMBERS"]:
            spectra, image = file_spectra(run, values["INPUT"], values)
            endmembers = fit_endmembers(run, image, spectra)
        else:
            image, field = Image(run, values["INPUT"], values["BANDS"]), values["CLASS_FIELD"]
            if not field:
                run.warn("No CLASS_FIELD is chosen, so each feature is a class of its own.")
            areas, crs = values["TRAINING"], image.grid.crs
            shapes, coded, _ = (
                areas.labelled(run, field, crs) if field else Labelled(areas.outlines(run, crs))
            )
            spectra, pixels = training_spectra(run, image, shapes, values["PER_POLYGON"])
            legend, labels = with_classes(coded, [shape.name for shape in shapes if field])
            codes = {name: legend[label].code for name, label in labels.items()}
            endmembers = fit_endmembers(run, image, spectra, codes)
            check_training(run, endmembers, spectra, pixels)
        if values["SPECTRA"]:
            run.outputs.write_text(values["SPECTRA"], _spectra_table(spectra, image).csv())
        fit = write_unmixed(run, image, endmembers, values["OUTPUT"], values["RMSE"])
        log_fit(run, fit)
        return {"FIT_RMSE": fit.rmse, "EXPLAINED": fit.explained}

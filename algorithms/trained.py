"""What the algorithms that learn from an image and training data share."""

from __future__ import annotations

from dataclasses import replace

from ..core.legend import Legend
from ..core.runtime.errors import InputError
from ..jobs.estimatefractions import Fitted, fit_estimator
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.training import Training
from ..reports.training import training_report
from .base import Values
from .common import BANDS, REPORT, SCHEDULER, SEED, ZOOM, save_report
from .parameters import FeaturesIn, Field, RasterIn, RastersIn, Result

IMAGE = RasterIn(
    "INPUT", "Image", "Any number of bands, in any units. For separate band files, the finest one."
)
MORE_BANDS = RastersIn(
    "MORE_BANDS",
    "Further bands",
    "Other band files, dates or layers such as elevation. They are resampled to the image's grid.",
    default=(),
    optional=True,
    advanced=True,
)
AREAS = FeaturesIn(
    "TRAINING",
    "Training points or polygons",
    "In any CRS. Some 50 pixels of each class, in several places, is a good start.",
    geometries=("Point", "Polygon"),
)
CLASS_FIELD = Field(
    "CLASS_FIELD", "Class field", "The features' class code or name.", layer="TRAINING"
)
TRAINING_MAP = RasterIn(
    "TRAINING_MAP",
    "Or a fine training map",
    "A class map of any part of the scene, in any CRS. It also teaches where classes lie inside "
    "pixels.",
    optional=True,
)
INPUTS = (IMAGE, AREAS, CLASS_FIELD, TRAINING_MAP, ZOOM, MORE_BANDS, BANDS, SEED, SCHEDULER)
TRAINING_REPORT = replace(
    REPORT,
    help="The training pixels, the class spectra, the confused classes and the cross-validation.",
    advanced=True,
)
RESULTS = (
    Result("CV_PCC", "Right in cross-validation, %"),
    Result("CV_MEAN_CLASS_ACCURACY", "Mean class accuracy in cross-validation, %"),
)
CITATION = (
    "This plugin's own method. Class shares after Saerens, Latinne and Decaestecker (2002). "
    "Neural Computation 14(1)."
)


def input_image(run: Run, values: Values) -> Image:
    if not values["TRAINING"] and not values["TRAINING_MAP"]:
        raise InputError(
            "There is no training data. Give training points or polygons with their class field, "
            "or a fine training map."
        )
    return Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"])


def learn(run: Run, image: Image, values: Values, known: Legend = ()) -> tuple[Training, Fitted]:
    areas = values["TRAINING"]
    shapes = areas.shapes(run, values["CLASS_FIELD"], image.grid.crs) if areas else []
    training = Training(run, image.grid, values["ZOOM"], shapes, values["TRAINING_MAP"], known)
    return training, fit_estimator(run, image, training, values["SEED"])


def report(run: Run, image: Image, fitted: Fitted, values: Values) -> Values:
    save_report(run, values, None, training_report(fitted.summary, image.name))
    accuracy = fitted.summary.accuracy
    return {"CV_PCC": accuracy.pcc, "CV_MEAN_CLASS_ACCURACY": accuracy.mean_class_accuracy}

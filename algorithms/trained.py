"""What the algorithms that learn from an image and training data share."""

from __future__ import annotations

from dataclasses import replace

from ..core.earlier import Change
from ..core.legend import Legend, classes_named, make_legend
from ..core.prepare.features import REACH
from ..core.runtime.errors import InputError
from ..jobs.earlier import Earlier, recoded_legend
from ..jobs.estimatefractions import Fitted, fit_estimator
from ..rasters.classmap import ClassMap
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.training import Training
from ..reports.training import training_report
from .base import Values
from .common import BANDS, REPORT, SCHEDULER, SEED, ZOOM, save_report
from .earlier import EARLIER, EARLIER_OPTIONS
from .parameters import FeaturesIn, Field, RasterIn, RastersIn, Result

IMAGE = RasterIn(
    "INPUT",
    "Image",
    "Any number of bands, in any units. For separate band files, the finest one.",
    described=True,
)
MORE_BANDS = RastersIn(
    "MORE_BANDS",
    "Further bands",
    "Other band files, dates or layers such as elevation. They are resampled to the image's grid.",
    default=(),
    described=True,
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
_EARLIER = replace(
    EARLIER,
    help="An older class map, on any grid. It is followed where it still holds. On its own it is "
    "enough: it then serves as the training data too.",
)
INPUTS = (
    IMAGE,
    AREAS,
    CLASS_FIELD,
    TRAINING_MAP,
    _EARLIER,
    ZOOM,
    MORE_BANDS,
    BANDS,
    *EARLIER_OPTIONS,
    SEED,
    SCHEDULER,
)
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
    if not any(values.get(name) for name in ("TRAINING", "TRAINING_MAP", "EARLIER")):
        raise InputError(
            "There is no training data. Give training points or polygons with their class field, "
            "or a fine map."
        )
    return Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"])


def taught_by_earlier(values: Values) -> bool:
    return not values["TRAINING"] and not values["TRAINING_MAP"]


def learn(
    run: Run, image: Image, values: Values, earlier: ClassMap | None = None, known: Legend = ()
) -> tuple[Training, Fitted]:
    """The `earlier` map teaches if nothing else does, and else lends its codes to class names."""
    areas, fine_map, matches = values["TRAINING"], values["TRAINING_MAP"], None
    shapes = areas.shapes(run, values["CLASS_FIELD"], image.grid.crs) if areas else []
    classes = ClassMap(run, fine_map) if fine_map else None
    if earlier and taught_by_earlier(values):
        classes = earlier
        if values["EARLIER_CLASSES"]:
            known, matches = recoded_legend(run, earlier, values["EARLIER_CLASSES"])
    elif earlier and not classes and not values["EARLIER_CLASSES"]:
        known = classes_named(earlier.legend, [shape.name for shape in shapes])
    if areas and not known and not classes:
        codes = areas.codes(values["CLASS_FIELD"])
        known = make_legend(sorted((code, name, "") for name, code in codes.items()))
    training = Training(image.grid, values["ZOOM"], shapes, classes, known, matches)
    return training, fit_estimator(run, image, training, values["SEED"], taught_by_earlier(values))


def earlier_evidence(
    run: Run, image: Image, fitted: Fitted, classes: ClassMap, values: Values
) -> tuple[Earlier, Change]:
    legend, recoding = fitted.summary.legend, values["EARLIER_CLASSES"]
    earlier = Earlier(run, classes, image.grid, values["ZOOM"], legend, recoding)
    return earlier, earlier.change(lambda w: fitted.estimator.fractions(image.read(w.grown(REACH))))


def report(run: Run, image: Image, fitted: Fitted, values: Values) -> Values:
    save_report(run, values, None, training_report(fitted.summary, image.name))
    accuracy = fitted.summary.accuracy
    return {"CV_PCC": accuracy.pcc, "CV_MEAN_CLASS_ACCURACY": accuracy.mean_class_accuracy}

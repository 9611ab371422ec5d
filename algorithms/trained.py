"""What the algorithms that learn from an image and training data share."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..core.image.model import ImageModel
from ..core.image.prediction import Predictor, ReadLabels
from ..core.image.settings import Settings
from ..core.legend import Legend, classes_named, make_legend
from ..core.runtime.errors import InputError
from ..jobs.earlier import Earlier, recoded_legend
from ..rasters.classmap import ClassMap
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.training import Training
from ..rasters.writer import Layout
from ..reports.training import training_report
from .base import Values
from .common import BANDS, REPORT, SCHEDULER, SEED, ZOOM, require_fine_room, save_report
from .earlier import EARLIER, EARLIER_OPTIONS, open_earlier
from .parameters import FeaturesIn, Field, RasterIn, RastersIn, Result

_ANY_MAP = Layout.class_map(make_legend([(1, "a", ""), (2, "b", "")]))
_FITTING_SHARE = 0.3
"""Of the progress bar."""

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


class Modelled(NamedTuple):
    """An image with its model, ready to be mapped."""

    image: Image
    model: ImageModel
    predictor: Predictor
    earlier: Earlier | None
    values: Values
    """With the zoom factor that holds."""

    @property
    def read_earlier(self) -> ReadLabels | None:
        return self.earlier.labels if self.earlier else None


def input_image(run: Run, values: Values) -> Image:
    if not any(values.get(name) for name in ("TRAINING", "TRAINING_MAP", "EARLIER")):
        raise InputError(
            "There is no training data. Give training points or polygons with their class field, "
            "or a fine map."
        )
    return Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"])


def modelled(run: Run, values: Values, makes_map: bool) -> Modelled:
    image = input_image(run, values)
    classes, values = open_earlier(run, image.grid, values)
    if makes_map:
        require_fine_room(run, values, image.grid, _ANY_MAP)
    run.study_area.on(image.grid)  # One that lies elsewhere is refused before the training.
    settings = Settings(values["SEED"], learn_placement=makes_map)
    model = fit_model(run, image, read_training(run, image, values, classes), settings, values)
    predictor = Predictor(model.fitted, values["ZOOM"])
    earlier = None
    if classes:
        recoding = values["EARLIER_CLASSES"]
        earlier = Earlier(run, classes, image.grid, values["ZOOM"], model.legend, recoding)
        predictor, weighing = predictor.with_earlier(image, earlier.labels)
        earlier.report(weighing)
    return Modelled(image, model, predictor, earlier, values)


def _trains_on_earlier(values: Values) -> bool:
    return not values["TRAINING"] and not values["TRAINING_MAP"]


def read_training(
    run: Run, image: Image, values: Values, earlier: ClassMap | None = None, known: Legend = ()
) -> Training:
    """The `earlier` map trains if nothing else does, and else lends its codes to class names."""
    areas = values["TRAINING"]
    shapes = areas.shapes(run, values["CLASS_FIELD"], image.grid.crs) if areas else []
    classes = ClassMap(run, values["TRAINING_MAP"]) if values["TRAINING_MAP"] else None
    matches = None
    if earlier and _trains_on_earlier(values):
        classes = earlier
        if values["EARLIER_CLASSES"]:
            known, matches = recoded_legend(run, earlier, values["EARLIER_CLASSES"])
    elif earlier and not classes and not values["EARLIER_CLASSES"]:
        known = classes_named(earlier.legend, [shape.name for shape in shapes])
    if areas and not known and not classes:
        codes = areas.codes(values["CLASS_FIELD"])
        known = make_legend(sorted((code, name, "") for name, code in codes.items()))
    training = Training(image.grid, values["ZOOM"], shapes, classes, known, matches)
    if training.outside and training.cells:
        run.warn(
            "{count} training features lie off the image and are left out.", count=training.outside
        )
    return training


def fit_model(
    run: Run, image: Image, training: Training, settings: Settings, values: Values
) -> ImageModel:
    model = ImageModel(values["ZOOM"], settings)
    with run.portion(_FITTING_SHARE):
        return model.fit_sources(run, image, training, _trains_on_earlier(values))


def report(run: Run, job: Modelled) -> Values:
    save_report(run, job.values, None, training_report(job.model.fitted.summary, job.image.name))
    accuracy = job.model.cross_validation
    return {"CV_PCC": accuracy.pcc, "CV_MEAN_CLASS_ACCURACY": accuracy.mean_class_accuracy}

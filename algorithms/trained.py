"""What the algorithms that learn from an image and training data share."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.image.detail import Detail
from ..core.image.model import ImageModel
from ..core.image.prediction import Predictor, ReadLabels
from ..core.image.settings import Settings
from ..core.legend import Legend, make_legend
from ..core.runtime.errors import InputError
from ..jobs.alignment import align_to_image
from ..jobs.earlier import Earlier
from ..jobs.training import from_earlier_map, from_features_and_map
from ..rasters.classmap import ClassMap
from ..rasters.gdal_calls import writing
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.shapes import Labelled
from ..rasters.training import Training
from ..rasters.writer import Layout
from ..reports.training import training_report
from . import common
from .base import Values
from .common import BANDS, REPORT, SCHEDULER, SEED, require_fine_room, save_report
from .earlier import EARLIER, EARLIER_OPTIONS, open_earlier
from .parameters import (
    Call,
    Choice,
    FeaturesIn,
    Field,
    File,
    FileOut,
    ImageIn,
    Number,
    RasterIn,
    RastersIn,
    Result,
)

_ANY_MAP = Layout.class_map(make_legend([(1, "a", ""), (2, "b", "")]))
_FITTING_SHARE = 0.3
"""Of the progress bar."""

IMAGE = ImageIn(
    "INPUT",
    "Image",
    "Any number of bands, in any units. For separate band files, give the finest one here. The "
    "archive or metadata file of a Landsat, Sentinel-2 or HLS product works too.",
)
MORE_BANDS = RastersIn(
    "MORE_BANDS",
    "Further bands",
    "Other band files, dates or layers such as elevation. They are resampled to the image's grid. "
    "Where one has a gap, the map is made from the others.",
    default=(),
    described=True,
    is_image=True,
    optional=True,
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
MODEL = File(
    "MODEL",
    "Or a saved model",
    "A model that an earlier run saved. It is used in place of training data, and the image must "
    "have the model's bands.",
    optional=True,
    extension="spm",
)
OUTPUT_MODEL = FileOut(
    "OUTPUT_MODEL",
    "Model for other images",
    "Saves what was learned, so that other tiles or dates can be mapped without training data.",
    optional=True,
    extension="spm",
    by_default=False,
)

DETAIL = Choice(
    "DETAIL",
    "Small objects",
    "Balanced keeps the ponds, roads and other small objects that stand out plainly in the image. "
    "Keep detail keeps faint ones too, with more speckle, and is the fastest. Generalise makes a "
    "smooth map.",
    0,
    optional=True,
    options=("Balanced", "Keep detail", "Generalise"),
)


class _ModelZoom(Number):
    """None if a script gives a model and no zoom factor. The model's own then holds."""

    def value(self, call: Call) -> int | None:
        is_left_open = call.is_empty(self.name) and not call.is_empty(MODEL.name)
        return None if is_left_open else super().value(call)


ZOOM = _ModelZoom(**vars(common.ZOOM))
INPUTS = (
    IMAGE,
    MORE_BANDS,
    AREAS,
    CLASS_FIELD,
    TRAINING_MAP,
    MODEL,
    _EARLIER,
    ZOOM,
    DETAIL,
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
            "a fine map, or a saved model."
        )
    return Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"])


def modelled(run: Run, values: Values, makes_map: bool) -> Modelled:
    model = _saved_model(run, values) if values["MODEL"] else None
    if model:
        image = Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"], model.bands)
        values = {**values, "ZOOM": values["ZOOM"] or model.zoom}
        run.record("ZOOM", values["ZOOM"])
    else:
        image = input_image(run, values)
    classes, values = open_earlier(run, image.grid, values)
    if makes_map:
        require_fine_room(run, values, image.grid, _ANY_MAP)
    run.study_area.on(image.grid)  # One that lies elsewhere is refused before the training.
    if classes:
        align_to_image(run, classes, image, values["ZOOM"], values["ALIGN"])
    if model:
        model.check_source(run, image)
    else:
        settings = Settings(
            values["SEED"], learn_placement=makes_map or bool(values["OUTPUT_MODEL"])
        )
        model = fit_model(run, image, read_training(run, image, values, classes), settings, values)
    if values["OUTPUT_MODEL"]:
        with writing(Path(values["OUTPUT_MODEL"])):
            model.save(run.outputs.stage(values["OUTPUT_MODEL"]))
    predictor = Predictor(model.fitted, values["ZOOM"], Detail(values["DETAIL"]))
    earlier = None
    if classes:
        recoding = values["EARLIER_CLASSES"]
        earlier = Earlier(run, classes, image.grid, values["ZOOM"], model.legend, recoding)
        predictor, weighing = predictor.with_earlier(image, earlier.labels)
        earlier.report(weighing, predictor.confusion)
    return Modelled(image, model, predictor, earlier, values)


def _saved_model(run: Run, values: Values) -> ImageModel:
    if values["TRAINING"] or values["TRAINING_MAP"]:
        raise InputError(
            "There is both training data and a saved model (MODEL). Leave one of them empty."
        )
    run.outputs.protect([values["MODEL"]])
    model = ImageModel.load(values["MODEL"])
    run.info(
        "The model “{name}” knows {count} classes. It was trained with a zoom factor of {zoom}, "
        "and had an overall accuracy of {pcc:.1f}% in cross-validation.",
        name=Path(values["MODEL"]).name,
        count=len(model.legend),
        zoom=model.zoom,
        pcc=model.cross_validation.pcc,
    )
    return model


def _trains_on_earlier(values: Values) -> bool:
    return not values["TRAINING"] and not values["TRAINING_MAP"]


def read_training(
    run: Run, image: Image, values: Values, earlier: ClassMap | None = None, known: Legend = ()
) -> Training:
    """The `earlier` map trains if nothing else does, and else lends its codes to class names."""
    grid, zoom, recoding = image.grid, values["ZOOM"], values.get("EARLIER_CLASSES", "")
    if earlier and _trains_on_earlier(values):
        return from_earlier_map(run, grid, zoom, earlier, recoding)
    areas = values["TRAINING"]
    features = areas.labelled(run, values["CLASS_FIELD"], grid.crs) if areas else Labelled([])
    classes = ClassMap(run, values["TRAINING_MAP"]) if values["TRAINING_MAP"] else None
    if classes and values.get("ALIGN"):
        align_to_image(run, classes, image, zoom, move=True)
    lender = None if recoding else earlier
    return from_features_and_map(run, grid, zoom, features, classes, lender, known)


def fit_model(
    run: Run, image: Image, training: Training, settings: Settings, values: Values
) -> ImageModel:
    model = ImageModel(values["ZOOM"], settings)
    with run.portion(_FITTING_SHARE):
        return model.fit_sources(run, image, training, _trains_on_earlier(values))


def report(run: Run, job: Modelled) -> Values:
    trained_on = Path(job.values["MODEL"]).name or job.image.name
    save_report(run, job.values, None, training_report(job.model.fitted.summary, trained_on))
    accuracy = job.model.cross_validation
    return {"CV_PCC": accuracy.pcc, "CV_MEAN_CLASS_ACCURACY": accuracy.mean_class_accuracy}

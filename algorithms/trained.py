"""What the algorithms that learn from an image and training data share."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.assess.training import Unlike
from ..core.image.detail import Detail
from ..core.image.model import ImageModel
from ..core.image.prediction import Predictor, ReadLabels
from ..core.image.reach import TrainingReach
from ..core.image.settings import Settings
from ..core.legend import make_legend
from ..core.runtime.errors import InputError
from ..jobs.alignment import align_to_image
from ..jobs.earlier import Earlier
from ..jobs.reach import unlike_training, write_unlike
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
from .common import BANDS, CLASS_FIELD, REPORT, SCHEDULER, SEED, require_fine_room, save_report
from .earlier import EARLIER, EARLIER_OPTIONS, open_earlier
from .parameters import (
    Call,
    Choice,
    FeatureLayersIn,
    FeaturesIn,
    File,
    FileOut,
    ImageIn,
    Number,
    RasterIn,
    RasterOut,
    RastersIn,
    Result,
)

_ANY_MAP = Layout.class_map(make_legend([(1, "a", ""), (2, "b", "")]))
_PIXELS_IN_A_FIT = 1e6
"""Fitting takes about as long as mapping so many pixels. That divides the progress bar."""

IMAGE = ImageIn(
    "INPUT",
    "Image",
    "The image may have any number of bands, in any units. If each band is a file of its own, "
    "give the finest one here and the others as further bands. You can also give the archive or "
    "the metadata file of a Landsat, Sentinel-2 or HLS product.",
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
    "Places whose class you know, in any CRS. About 50 pixels of each class, in several places, "
    "are a good start.",
    geometries=("Point", "Polygon"),
)
MORE_TRAINING = FeatureLayersIn(
    "MORE_TRAINING",
    "More training",
    "Further layers with the same class field, such as the points of “Suggest where to label”. "
    "Points without a class are skipped.",
)
TRAINING_MAP = RasterIn(
    "TRAINING_MAP",
    "Or a fine training map",
    "A finer class map of any part of the image, in any CRS. It gives better results than points, "
    "because it also shows where classes lie inside the pixels.",
    optional=True,
)
_EARLIER = replace(
    EARLIER,
    help="An older class map of the same area, on any grid. The new map follows it, except "
    "where the image shows change. If you give no training data, this map is used for "
    "the training too.",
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
    MORE_TRAINING,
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
    label="Report on the training",
    help="Where the image is unlike the training, the cross-validation, and the class spectra.",
    advanced=True,
)
UNLIKE = RasterOut(
    "UNLIKE",
    "Where the image is unlike the training",
    "It is 1 where a pixel is unlike every training pixel, and 0 elsewhere. Where it is 1, the "
    "map is only a guess.",
    is_overlay=True,
    optional=True,
    advanced=True,
)
RESULTS = (
    Result("UNLIKE_PERCENT", "Share of the image that is unlike the training, %"),
    Result("CV_PCC", "Overall accuracy in cross-validation, %"),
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
    training: Training | None
    reach: TrainingReach | None
    """Both are None for a saved model."""
    unlike_its_image: float
    """For a saved model, that share of the image."""

    @property
    def read_earlier(self) -> ReadLabels | None:
        return self.earlier.labels if self.earlier else None


def has_training(values: Values) -> bool:
    return any(map(values.get, ("TRAINING", "MORE_TRAINING", "TRAINING_MAP", "EARLIER")))


def class_field(values: Values) -> str:
    """The dialog cannot name a field without a training layer."""
    return str(values["CLASS_FIELD"] or "class")


def input_image(run: Run, values: Values) -> Image:
    if not has_training(values):
        raise InputError(
            "There is no training data. Give training points or polygons with their class field, "
            "a fine map, or a saved model."
        )
    image = Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"])
    # After a run, the dialog offers the new map as the image.
    if values["INPUT"].styles and len(image.bands) == 1:
        run.warn(
            "“{name}” looks like a class map and not like an image: it has one band with a list "
            "of classes. Check that you chose the right layer as the image.",
            name=image.name,
        )
    return image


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
    training, reach, unlike = None, None, 0.0
    if model:
        unlike = model.check_source(run, image)
    else:
        settings = Settings(
            values["SEED"], learn_placement=makes_map or bool(values["OUTPUT_MODEL"])
        )
        training = read_training(run, image, values, classes)
        model, reach = fit_model(run, image, training, settings, values)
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
    return Modelled(image, model, predictor, earlier, values, training, reach, unlike)


def _saved_model(run: Run, values: Values) -> ImageModel:
    if values.get("UNLIKE"):
        raise InputError("UNLIKE needs the training data, which a saved model does not hold.")
    if values["TRAINING"] or values["MORE_TRAINING"] or values["TRAINING_MAP"]:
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
    return bool(values.get("EARLIER")) and not values["TRAINING"] and not values["TRAINING_MAP"]


def _features(run: Run, values: Values, crs: str) -> Labelled:
    areas = values["TRAINING"]
    layers = [areas.labelled(run, values["CLASS_FIELD"], crs)] if areas else []
    for more in values.get("MORE_TRAINING", ()):
        layers.append(more.labelled(run, class_field(values), crs, may_be_open=True))
    shapes = [shape for layer in layers for shape in layer.shapes]
    if layers and not shapes and not values["TRAINING_MAP"] and not values.get("EARLIER"):
        raise InputError("No point of MORE_TRAINING has a class yet. Label them first.")
    return Labelled(shapes, layers[0].coded if layers else ())


def read_training(
    run: Run,
    image: Image,
    values: Values,
    earlier: ClassMap | None = None,
    reference: ClassMap | None = None,
) -> Training:
    """The `earlier` map trains if nothing else does, and else lends its codes to class names."""
    grid, zoom, recoding = image.grid, values["ZOOM"], values.get("EARLIER_CLASSES", "")
    features = _features(run, values, grid.crs)
    if earlier and _trains_on_earlier(values):
        return from_earlier_map(run, grid, zoom, earlier, recoding, features.shapes)
    classes = ClassMap(run, values["TRAINING_MAP"]) if values["TRAINING_MAP"] else None
    if classes and values.get("ALIGN"):
        align_to_image(run, classes, image, zoom, move=True)
    lender = None if recoding else earlier
    return from_features_and_map(run, grid, zoom, features, classes, lender, reference)


def fit_model(
    run: Run, image: Image, training: Training, settings: Settings, values: Values
) -> tuple[ImageModel, TrainingReach]:
    model = ImageModel(values["ZOOM"], settings)
    box = run.study_area.on(image.grid).box
    share = _PIXELS_IN_A_FIT / (_PIXELS_IN_A_FIT + box.height * box.width)
    with run.portion(min(max(share, 0.1), 0.7)):
        return model, model.fit_sources(run, image, training, _trains_on_earlier(values))


def report(run: Run, job: Modelled) -> Values:
    fitted, unlike = job.model.fitted, Unlike(100 * job.unlike_its_image, None)
    if job.reach:
        unlike = unlike_training(run, job.image, fitted, job.reach)
        if job.values["UNLIKE"]:
            write_unlike(run, job.image, fitted, job.reach, job.values["UNLIKE"])
    save_report(run, job.values, None, training_report(fitted.summary, unlike, job.image.name))
    accuracy = job.model.cross_validation
    return {
        "UNLIKE_PERCENT": unlike.percent,
        "CV_PCC": accuracy.pcc,
        "CV_MEAN_CLASS_ACCURACY": accuracy.mean_class_accuracy,
    }

"""From an image and the training so far to the points that are best labelled next."""

from __future__ import annotations

from dataclasses import replace

from ...core.image.settings import TrainingKind
from ...jobs.suggestpoints import Known, write_suggestions
from ...rasters.image import Image
from ...rasters.run import Run
from .. import trained
from ..base import Algorithm, Section, Values
from ..parameters import Number, Result, VectorOut

_LESS_COMMON = "MODEL", "EARLIER", "TRAINING_MAP"


class SuggestPoints(Algorithm):
    key = "suggestpoints"
    title = "Suggest where to label"
    section = Section.prepare
    summary = (
        "Finds the places whose labels would improve the map most: land that the model is unsure "
        "of, or has never seen."
    )
    advice = (
        "Use it after a first map from a few polygons, or before you have any training data. "
        "Label the points in their form. Then give the layer as “More training”, both here and in "
        "“Map land cover from an image”. Two rounds of 25 points help a lot. These points are not "
        "random, so do not measure accuracy with them."
    )
    citation = "This plugin's own method."
    keywords = "active learning,training,samples,points,labelling,improve"
    has_study_area = True
    # They are taken, so that a script can pass on the inputs of `mapimage` as they are.
    hidden = "ZOOM", "DETAIL", "EARLIER_ZOOM", "SCHEDULER"
    parameters = (
        *(replace(p, advanced=True) if p.name in _LESS_COMMON else p for p in trained.INPUTS),
        Number(
            "SIZE", "Number of points", "The most useful ones come first.", 25, low=1, high=1000
        ),
        VectorOut(
            "OUTPUT",
            "Points to label",
            "Save them to a new file for each round. Their class field is empty.",
        ),
    )
    results = (Result("COUNT", "Features written"),)

    def execute(self, run: Run, values: Values) -> Values:
        if values["MODEL"] or trained.has_training(values):
            job = trained.modelled(run, {**values, "OUTPUT_MODEL": ""}, makes_map=False)
            image, fitted = job.image, job.model.fitted
            # An earlier map labels every pixel, but not as it is today.
            training = None if fitted.kind is TrainingKind.EARLIER_MAP else job.training
            layers = values["MORE_TRAINING"]
            offered = [shape for layer in layers for shape in layer.places(run, image.grid.crs)]
            known = Known(fitted, job.reach, training, offered)
        else:
            run.info("There is no training yet, so the points are spread over the kinds of land.")
            image, known = (
                Image(run, values["INPUT"], values["BANDS"], values["MORE_BANDS"]),
                Known(),
            )
        count = write_suggestions(
            run,
            image,
            known,
            values["SIZE"],
            values["SEED"],
            trained.class_field(values),
            values["OUTPUT"],
        )
        return {"COUNT": count}

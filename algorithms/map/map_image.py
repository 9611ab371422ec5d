"""From an image and training data to a fine map, in one step."""

from __future__ import annotations

from dataclasses import replace

from ...jobs.map import MapOutputs
from ...jobs.mapimage import write_image_map
from ...rasters.run import Run
from .. import citations, trained
from ..base import Algorithm, Section, Values
from ..common import CONFIDENCE, MAP_OUT
from ..earlier import CHANGE_OUTPUTS, change_map, report_change


class MapImage(Algorithm):
    key = "mapimage"
    title = "Map land cover from an image"
    section = Section.map
    summary = "Turns an image and your training data into a class map finer than its pixels."
    advice = (
        "Start here. Give points or polygons of each class, a fine map of part of the scene, or "
        "just an earlier map to update. Save the model to map other tiles or dates with it. The "
        "log and the report say how far to trust the result."
    )
    citation = f"{trained.CITATION} Learned: {citations.LEARNED}"
    keywords = (
        "supervised,classification,satellite,training,sentinel,landsat,update,change,"
        "water,shoreline,flood,forest,percent cover"
    )
    has_study_area = True
    parameters = (
        *trained.INPUTS,
        replace(MAP_OUT, help="The fine class map, with the training data's classes."),
        replace(
            CONFIDENCE,
            help="The probability that each subpixel's class is right. It tends to be too "
            "high, so use it to compare places and not as an accuracy.",
        ),
        *CHANGE_OUTPUTS,
        trained.UNLIKE,
        trained.OUTPUT_MODEL,
        trained.TRAINING_REPORT,
    )
    results = trained.RESULTS

    def execute(self, run: Run, values: Values) -> Values:
        job = trained.modelled(run, values, makes_map=True)
        change = change_map(job.earlier, values)
        outputs = MapOutputs(job.model.legend, values["OUTPUT"], values["CONFIDENCE"], change)
        write_image_map(run, job.image, job.predictor, outputs, job.read_earlier)
        report_change(run, change, values)
        return trained.report(run, job)

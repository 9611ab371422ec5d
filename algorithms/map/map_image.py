"""From an image and training data to a fine map, in one step."""

from __future__ import annotations

from dataclasses import replace

from ...core.earlier import with_earlier
from ...core.legend import make_legend
from ...jobs.map import write_map
from ...jobs.mapimage import estimated_fractions, fit_mapper
from ...rasters.run import Run
from ...rasters.writer import Layout
from .. import citations, trained
from ..base import Algorithm, Section, Values
from ..common import CONFIDENCE, MAP_OUT, require_fine_room
from ..earlier import CHANGE_OUTPUTS, change_map, open_earlier, report_change

_ANY_MAP = Layout.class_map(make_legend([(1, "a", ""), (2, "b", "")]))


class MapImage(Algorithm):
    key = "mapimage"
    title = "Subpixel map from an image"
    section = Section.map
    summary = "Turns an image and your training data into a class map finer than its pixels."
    advice = (
        "Start here. Give points or polygons of each class, a fine map of part of the scene, or "
        "just an earlier map to update. The log and the report say how far to trust the result."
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
            help="Each subpixel's probability of its class. It tends to be too high.",
        ),
        *CHANGE_OUTPUTS,
        trained.TRAINING_REPORT,
    )
    results = trained.RESULTS

    def execute(self, run: Run, values: Values) -> Values:
        image = trained.input_image(run, values)
        classes, values = open_earlier(run, image.grid, values)
        require_fine_room(run, values, image.grid, _ANY_MAP)
        training, fitted = trained.learn(run, image, values, classes)
        taught, earlier = trained.taught_by_earlier(values), None
        mapper, layers = fit_mapper(run, image, training, fitted, values["SEED"])
        if classes:
            earlier, found = trained.earlier_evidence(run, image, fitted, classes, values)
            mapper = with_earlier(mapper, found, noisy=True, taught=taught)
            layers = {**layers, "earlier": earlier.labels}
        fractions = estimated_fractions(run, image, fitted)
        change = change_map(earlier, fractions, values)
        write_map(run, fractions, mapper, values["OUTPUT"], layers, values["CONFIDENCE"], change)
        report_change(run, change, values)
        return trained.report(run, image, fitted, values)

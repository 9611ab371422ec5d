"""From an image and training data to fractions."""

from __future__ import annotations

from dataclasses import replace

from ...jobs.estimatefractions import write_estimated
from ...rasters.run import Run
from .. import trained
from ..base import Algorithm, Section, Values
from ..common import FRACTIONS_OUT

_COUNTING_ZOOM = replace(
    trained.ZOOM,
    help="Polygons and a training map are counted on this many subpixels along a pixel's side.",
    advanced=True,
)


class EstimateFractions(Algorithm):
    key = "estimatefractions"
    title = "Estimate fractions from an image and training data"
    section = Section.prepare
    summary = (
        "Learns each pixel's class fractions from your training data, allowing for variation "
        "within a class and for the pixel's surroundings."
    )
    advice = (
        "Use it when you want the fractions themselves, or want to map them by another method. To "
        "go straight to a map, use “Map land cover from an image”. If you have only a spectral "
        "library, use “Unmix”."
    )
    citation = trained.CITATION
    keywords = "supervised,soft classification,probabilities,training,fractions"
    parameters = (
        *(
            _COUNTING_ZOOM if parameter is trained.ZOOM else parameter
            for parameter in trained.INPUTS
        ),
        FRACTIONS_OUT,
        trained.UNLIKE,
        trained.OUTPUT_MODEL,
        trained.TRAINING_REPORT,
    )
    has_study_area = True
    results = trained.RESULTS

    def execute(self, run: Run, values: Values) -> Values:
        job = trained.modelled(run, values, makes_map=False)
        write_estimated(run, job.image, job.predictor, values["OUTPUT"], job.read_earlier)
        return trained.report(run, job)

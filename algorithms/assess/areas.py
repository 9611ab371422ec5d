"""Drawing a sample of a map, and estimating areas from it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...core.assess.areas import allocate_sample, sample_size
from ...core.runtime.errors import InputError
from ...jobs.accuracy import Assessment
from ...jobs.estimateareas import estimate_areas, without_repeats
from ...jobs.samplepoints import Design, write_sample
from ...rasters.classmap import ClassMap
from ...rasters.fractions import Fractions
from ...rasters.labelling import DESIGN_FIELDS, MIXED_FIELD
from ...rasters.refusals import warn_without_crs
from ...rasters.run import Run
from ...reports.areas import areas_report
from .. import citations
from ..base import Algorithm, Section, Values
from ..common import MAP_IN, REPORT, SEED, TABLE, save_report
from ..meaning import MEANING_NAMES
from ..parameters import FeaturesIn, Field, Number, RasterIn, Result, VectorOut

_MIXED_ONLY = RasterIn(
    "FRACTIONS",
    "Fractions, to count mixed pixels only",
    "If you give the coarse fractions, only pixels with several classes are counted. Give the "
    "same fractions when you draw the sample and when you estimate from it.",
    optional=True,
    advanced=True,
    described=True,
)


def _fractions(run: Run, values: Values) -> Fractions | None:
    return Fractions(run, values["FRACTIONS"]) if values["FRACTIONS"] else None


class SamplePoints(Algorithm):
    key = "samplepoints"
    title = "Draw a validation sample"
    section = Section.assess
    summary = "Places random points in each class of a map, for you to label."
    advice = (
        "Use it to find out how good a map really is. Label the points in their form, which hides "
        "the map's class. Then run “Estimate areas and accuracy from a sample”. The same sample "
        "can judge a later map of the same area."
    )
    citation = citations.AREAS
    keywords = "stratified,random,sampling,validation,ground truth,points"
    hidden = MEANING_NAMES
    parameters = (
        MAP_IN,
        Number(
            "SIZE",
            "Number of points",
            "Leave it at 0 to get as many points as the target error needs. If you extend a "
            "sample, its points count too.",
            0,
            high=10**6,
        ),
        Number(
            "TARGET_ERROR",
            "Target error, %",
            "How precisely the overall accuracy should be known. With 5, its 95% interval is "
            "about ± 5 percentage points.",
            5.0,
            low=0.2,
            high=50,
        ),
        Number(
            "EXPECTED_ACCURACY",
            "Expected accuracy, %",
            "Your guess of the map's accuracy. The nearer it is to 50, the more points the target "
            "error needs.",
            75.0,
            advanced=True,
            low=1.0,
            high=99,
        ),
        Number(
            "MIN_PER_CLASS",
            "Minimum number of points per class",
            "Small classes get at least this many points, as far as the total number allows.",
            30,
            advanced=True,
            low=2,
            high=10**5,
        ),
        FeaturesIn(
            "EXISTING",
            "Sample to extend",
            "A sample that was drawn on this map. Its points and labels are copied to the output, "
            "and new points are added.",
        ),
        _MIXED_ONLY,
        SEED,
        VectorOut(
            "OUTPUT",
            "Validation sample",
            "The points, in random order. Save them to a file, so that your labels are kept.",
        ),
    )
    results = (Result("COUNT", "Features written"),)

    def execute(self, run: Run, values: Values) -> Values:
        size = values["SIZE"] or sample_size(
            values["TARGET_ERROR"] / 100, values["EXPECTED_ACCURACY"] / 100
        )
        allocate = partial(
            allocate_sample, size=size, least=values["MIN_PER_CLASS"], exact=bool(values["SIZE"])
        )
        classes, fractions = ClassMap(run, values["INPUT"]), _fractions(run, values)
        existing = values["EXISTING"].table(run, classes.grid.crs) if values["EXISTING"] else ()
        seed, destination = values["SEED"], values["OUTPUT"]
        return {
            "COUNT": write_sample(run, classes, fractions, allocate, seed, destination, existing)
        }


class EstimateAreas(Algorithm):
    key = "estimateareas"
    title = "Estimate areas and accuracy from a sample"
    section = Section.assess
    summary = "Gives each class's true area and the map's accuracies, with 95% intervals."
    advice = (
        "Use it for figures that you publish. Counting a map's pixels gives biased areas, and a "
        "sample that favours small classes gives a biased accuracy. This algorithm corrects both."
    )
    citation = citations.AREAS
    keywords = "hectares,confidence interval,uncertainty,olofsson,stratified,validation"
    hidden = MEANING_NAMES
    parameters = (
        MAP_IN,
        FeaturesIn(
            "POINTS",
            "Labelled points",
            "From “Draw a validation sample”, on this map or an earlier one. Points from another "
            "tool must be random within each class of this map, or within the strata.",
            optional=False,
        ),
        Field(
            "CLASS_FIELD",
            "Class field",
            "The field that holds each point's true class, as a code or as a name.",
            "reference",
            layer="POINTS",
        ),
        RasterIn(
            "STRATA",
            "Strata of a sample from another tool",
            "The map within whose classes the points were placed, if that is not the map above.",
            optional=True,
            advanced=True,
        ),
        _MIXED_ONLY,
        replace(TABLE, help="A row for each class, with its hectares and accuracies, as CSV."),
        replace(REPORT, label="Report on the areas"),
    )
    results = (
        Result("PCC", "Overall accuracy (PCC), %"),
        Result("PCC_MARGIN", "Its 95% margin, in percentage points"),
    )

    def execute(self, run: Run, values: Values) -> Values:
        classes, sample = ClassMap(run, values["INPUT"]), values["POINTS"]
        if sample.has_field(MIXED_FIELD) and not values["FRACTIONS"]:
            raise InputError(
                "“{name}” was drawn in mixed pixels only. Give the same fractions as FRACTIONS.",
                name=sample.name,
            )
        warn_without_crs(run, classes.grid)
        points = sample.points(run, values["CLASS_FIELD"], classes.grid.crs, [*DESIGN_FIELDS])
        points = points.chosen(without_repeats(run, points, abs(classes.grid.matrix[:2, :2]).max()))
        strata = ClassMap(run, values["STRATA"]) if values["STRATA"] else None
        design = None if strata else Design.of(points.columns, sample.name)
        assessment = Assessment(run, [classes], points, _fractions(run, values))
        estimate, has_other_strata = estimate_areas(run, classes, assessment, design, strata)
        run.info(
            "The overall accuracy is {pcc:.1f}% ± {margin:.1f}, with 95% confidence. The report "
            "and the table have each class's area.",
            pcc=estimate.pcc,
            margin=estimate.pcc_margin,
        )
        names, mixed_only = (classes.name, sample.name), bool(values["FRACTIONS"])
        report = areas_report(estimate, assessment.legend, *names, mixed_only, has_other_strata)
        save_report(run, values, *report)
        return {"PCC": estimate.pcc, "PCC_MARGIN": estimate.pcc_margin}

"""Checks against a reference."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...core.assess.areas import shares_differ
from ...core.assess.fractions import fraction_errors
from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...jobs.accuracy import Assessment
from ...jobs.fractionaccuracy import compare_fractions
from ...rasters.classmap import ClassMap
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from ...reports.agreement import (
    accuracy_report,
    fraction_report,
    mcnemar_report,
    sample_scope,
    scope,
)
from .. import citations
from ..base import Algorithm, Section, Values
from ..common import (
    BANDS,
    CLASS_FIELD,
    FRACTIONS_IN,
    MAP_IN,
    REPORT,
    SEED,
    TABLE,
    input_fractions,
    save_report,
)
from ..meaning import MEANING_NAMES
from ..parameters import FeaturesIn, Number, RasterIn, Result

_REFERENCE = (
    RasterIn(
        "REFERENCE",
        "Reference map",
        "The true classes, with the same codes. Only the overlap is compared.",
        optional=True,
    ),
    FeaturesIn(
        "POINTS",
        "Or validation points or polygons",
        "Points or polygons whose true class you know, in any CRS. A polygon counts with every "
        "pixel whose centre lies in it.",
        geometries=("Point", "Polygon"),
    ),
    replace(CLASS_FIELD, layer="POINTS"),
    RasterIn(
        "FRACTIONS",
        "Fractions, to count mixed pixels only",
        "If you give the coarse fractions, only pixels with several classes are counted. Every "
        "method gets pure pixels right, so the papers leave them out.",
        optional=True,
        described=True,
    ),
    Number(
        "SAMPLE_UNITS",
        "Number of sample units",
        "Leave it at 0 to count every pixel. Otherwise only this many small squares are counted, "
        "which are spread evenly at random. Tong et al. use 50.",
        0,
        optional=True,
        advanced=True,
        high=10**6,
    ),
    Number(
        "UNIT_SIZE",
        "Side of a sample unit",
        "The side of each square, in the map's pixels.",
        3,
        optional=True,
        advanced=True,
        low=1,
        high=100,
    ),
    replace(SEED, optional=True),
)


def _assessment(run: Run, values: Values, *names: str) -> Assessment:
    if bool(values["REFERENCE"]) == bool(values["POINTS"]):
        raise InputError("Give either a REFERENCE map or validation POINTS, and not both.")
    maps = [ClassMap(run, values[name]) for name in names]
    fractions = Fractions(run, values["FRACTIONS"]) if values["FRACTIONS"] else None
    if features := values["POINTS"]:
        read = features.labelled if features.has_polygons() else features.points
        reference: Any = read(run, values["CLASS_FIELD"], maps[0].grid.crs)
    else:
        reference = ClassMap(run, values["REFERENCE"])
    assessment = Assessment(run, maps, reference, fractions)
    if values["SAMPLE_UNITS"]:
        with run.portion(0.6):
            assessment.restrict_to_units(
                values["SAMPLE_UNITS"], values["UNIT_SIZE"], values["SEED"]
            )
    return assessment


def _scope(values: Values) -> str:
    mixed_only = bool(values["FRACTIONS"])
    if values["SAMPLE_UNITS"]:
        return sample_scope(mixed_only, values["UNIT_SIZE"])
    return scope(mixed_only)


class Accuracy(Algorithm):
    key = "accuracy"
    title = "Assess accuracy"
    section = Section.assess
    summary = (
        "Compares a map with a reference. It gives the confusion matrix, the overall accuracy "
        "(PCC), kappa, each class's accuracy, and the quantity and allocation disagreement."
    )
    advice = (
        "Use it when you have a reference map. Assess the hard classification too, to see what "
        "subpixel mapping gained. For points from “Draw a validation sample”, use “Estimate areas "
        "and accuracy from a sample” instead."
    )
    citation = citations.ALLOCATION
    keywords = "confusion matrix,kappa,validation,overall accuracy"
    hidden = MEANING_NAMES
    parameters = (MAP_IN, *_REFERENCE, TABLE, replace(REPORT, label="Report on the accuracy"))
    results = (
        Result("PCC", "Overall accuracy (PCC), %"),
        Result("KAPPA", "Kappa"),
        Result("MEAN_CLASS_ACCURACY", "Mean class accuracy, %"),
        Result("QUANTITY_DISAGREEMENT", "Quantity disagreement, %"),
        Result("ALLOCATION_DISAGREEMENT", "Allocation disagreement, %"),
        Result("TOTAL", "Pixels or points compared"),
        Result("EPSILON", "ε = (1 − mean class accuracy)²"),
        Result("CLASS_SPREAD", "Spread of the class accuracies (RMS), %"),
    )

    def execute(self, run: Run, values: Values) -> Values:
        assessment = _assessment(run, values, "INPUT")
        with run.portion(0.7):
            accuracy, hectares = assessment.accuracy(), np.zeros(len(assessment.legend))
        if values["POINTS"] or values["REPORT"]:
            hectares = assessment.mapped_areas()[1]
        if values["POINTS"] and shares_differ(accuracy.matrix.sum(axis=1), hectares):
            run.warn(
                "The classes' shares of the sample differ from their shares of the map, so these "
                "figures describe the sample and not the map. For a random sample of points, "
                "“Estimate areas” (spm:estimateareas) weights them and gives intervals."
            )
        run.info("The overall accuracy is {pcc:.1f}%.", pcc=accuracy.pcc)
        names = values["INPUT"].name, (values["REFERENCE"] or values["POINTS"]).name
        report = accuracy_report(accuracy, hectares, assessment.legend, *names, _scope(values))
        save_report(run, values, *report)
        return {result.name: getattr(accuracy, result.name.lower()) for result in self.results}


class McNemar(Algorithm):
    key = "mcnemar"
    title = "Test two maps against each other (McNemar)"
    section = Section.assess
    summary = "Tests whether two maps differ in accuracy. A positive z favours the first."
    advice = (
        "Use it to justify a choice of method. Neighbouring subpixels are not independent, so on "
        "whole maps the test overstates the significance. Scattered validation points are fairer."
    )
    citation = citations.COKRIGING
    keywords = "significance,validation,compare"
    hidden = MEANING_NAMES
    parameters = (
        MAP_IN,
        RasterIn("SECOND", "Second class map", "The map to test the first against."),
        *_REFERENCE,
        replace(REPORT, label="Report on the test"),
    )
    results = (
        Result("F12", "Right only in the first map"),
        Result("F21", "Right only in the second map"),
        Result("Z", "McNemar's z"),
        Result("P_VALUE", "Two-sided p-value"),
        Result("SIGNIFICANT", "Significant at 5%", is_boolean=True),
    )

    def execute(self, run: Run, values: Values) -> Values:
        test, table = _assessment(run, values, "INPUT", "SECOND").mcnemar()
        first, second = values["INPUT"].name, values["SECOND"].name
        if first == second:
            # In a model, every step's result is called OUTPUT.
            first, second = tr("First map"), tr("Second map")
        page = mcnemar_report(test, table, first, second, _scope(values))
        save_report(run, values, None, page)
        return {result.name: getattr(test, result.name.lower()) for result in self.results}


class FractionAccuracy(Algorithm):
    key = "fractionaccuracy"
    title = "Fraction accuracy"
    section = Section.assess
    summary = (
        "Compares fractions with reference fractions: RMSE, correlation and mean error per class."
    )
    advice = "Use it after unmixing, to see how large the errors of the fractions are."
    citation = citations.SHIFTED_IMAGES
    keywords = "rmse,correlation,validation,fractions"
    parameters = (
        FRACTIONS_IN,
        RasterIn(
            "REFERENCE",
            "Reference fractions",
            "The true fractions, on the same grid. Classes are matched by code or by name.",
        ),
        BANDS,
        TABLE,
        REPORT,
    )
    results = (Result("RMSE", "RMSE over all classes"),)

    def execute(self, run: Run, values: Values) -> Values:
        estimate, reference = input_fractions(run, values), Fractions(run, values["REFERENCE"])
        sums, histograms = compare_fractions(run, estimate, reference)
        save_report(
            run,
            values,
            *fraction_report(sums, histograms, estimate.legend, estimate.name, reference.name),
        )
        return {"RMSE": float(fraction_errors(sums.sum(axis=0, keepdims=True))[0][0])}

"""Measures of spatial structure."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.legend import merged
from ...core.spatial.variogram import deconvolve, fraction_semivariances, from_training
from ...jobs.landscape import landscape_of
from ...jobs.moran import moran_of_either
from ...rasters.classmap import ClassMap
from ...rasters.matching import training_patches
from ...rasters.run import Run
from ...reports.semivariograms import semivariogram_report
from ...reports.structure import landscape_report, moran_report
from .. import citations
from ..base import Algorithm, Section, Values
from ..common import (
    BANDS,
    FRACTIONS_IN,
    MAP_IN,
    REPORT,
    TABLE,
    TRAINING,
    ZOOM,
    input_fractions,
    save_report,
)
from ..parameters import RasterIn, Result
from ..sharpen.geostatistics import REFINE


class Moran(Algorithm):
    key = "moran"
    title = "Spatial autocorrelation (Moran's I)"
    section = Section.assess
    summary = "Measures how clumped each class is, with eight neighbours."
    advice = (
        "Use it to see the order in which UOC visits the classes. Subpixel mapping gains most for "
        "classes with a high value."
    )
    citation = citations.ALLOCATION
    keywords = "moran,autocorrelation,order"
    parameters = (
        RasterIn(
            "INPUT",
            "Fractions or class map",
            "Class fractions, or one band of class codes.",
            described=True,
        ),
        BANDS,
        TABLE,
        REPORT,
    )
    results = (Result("MEAN_I", "Mean Moran's I of the classes"),)

    def execute(self, run: Run, values: Values) -> Values:
        indexes, legend = moran_of_either(run, values["INPUT"], values["BANDS"])
        save_report(run, values, *moran_report(indexes, legend, values["INPUT"].name))
        return {"MEAN_I": float(np.nansum(indexes) / np.isfinite(indexes).sum())}


class Semivariogram(Algorithm):
    key = "semivariogram"
    title = "Semivariograms and their deconvolution"
    section = Section.assess
    summary = "Plots each class's experimental, fitted, deconvolved and regularised semivariogram."
    advice = (
        "Use it to check the models that kriging and NICK use. With a fine map, it also shows "
        "those of ICK."
    )
    citation = citations.COKRIGING
    keywords = "geostatistics,variogram,deconvolution"
    parameters = (
        FRACTIONS_IN,
        ZOOM,
        replace(TRAINING, optional=True),
        replace(REFINE, default=True, advanced=True),
        BANDS,
        TABLE,
        REPORT,
    )

    def execute(self, run: Run, values: Values) -> None:
        fractions, zoom = input_fractions(run, values), values["ZOOM"]
        measured = fraction_semivariances(fractions.patches)
        models = [deconvolve(curve, zoom, values["REFINE"]) for curve in measured]
        trained, legend = None, fractions.legend
        if values["TRAINING"]:
            training = training_patches(run, values["TRAINING"], fractions, zoom, by_class=True)
            trained = from_training(training, len(legend), zoom)
        report = semivariogram_report(measured, models, trained, zoom, legend, fractions.name)
        save_report(run, values, *report)


class Landscape(Algorithm):
    key = "landscape"
    title = "Landscape indexes (PAFRAC, AI, patches)"
    section = Section.assess
    summary = (
        "Gives each class's number of patches, aggregation index and perimeter–area fractal "
        "dimension, as FRAGSTATS defines them."
    )
    advice = (
        "Use it to check that a map has the right pattern, where exact places cannot be expected."
    )
    citation = citations.PATTERNS
    keywords = "fragstats,patches,aggregation,fractal"
    parameters = (
        MAP_IN,
        RasterIn(
            "REFERENCE",
            "Reference map",
            "Its indexes, over its whole extent, are shown beside the map's.",
            optional=True,
        ),
        TABLE,
        REPORT,
    )

    def execute(self, run: Run, values: Values) -> None:
        maps = [ClassMap(run, values[name]) for name in ("INPUT", "REFERENCE") if values[name]]
        indexes = [
            landscape_of(run, classes, 1 / (len(maps) - done)) for done, classes in enumerate(maps)
        ]
        legend = merged(*(classes.legend for classes in maps))
        save_report(
            run, values, *landscape_report(indexes, legend, [classes.name for classes in maps])
        )

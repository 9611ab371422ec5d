"""Reports on the spatial structure of one raster."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..core.assess.landscape import Indexes
from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.spatial.moran import visiting_order
from ..core.spatial.variogram import Exponential, fit_exponential, regularise
from ..core.tile import Array
from .page import Page, class_key
from .pictures import BLUE, GREEN, GREY, ORANGE, Curve, bar_chart, line_chart
from .table import Cell, Table

_ABSENT = Indexes(0, 0, math.nan, math.nan)


def moran_report(indexes: Array, legend: Legend, name: str) -> tuple[Table, Page]:
    order = visiting_order(indexes).tolist()
    page = Page(
        tr("Moran's I"),
        tr(
            "The classes of “{name}” in UOC's visiting order. Near 1 a class is clumped, near 0 "
            "random. A constant class has no value.",
            name=name,
        ),
    )
    page.figure(bar_chart([(legend[k].name, indexes[k], legend[k].colour) for k in order], 4))
    rows = [
        (entry.code, entry.name, indexes[k], order.index(k) + 1) for k, entry in enumerate(legend)
    ]
    return Table(["code", "class", "morans_i", "order"], rows), page


def semivariogram_report(
    measured: Array, fine: Sequence[Exponential], zoom: int, legend: Legend, name: str
) -> tuple[Table, Page]:
    page = Page(
        tr("Semivariograms"),
        tr(
            "The classes of “{name}” at zoom {zoom}. Deconvolution has worked where the "
            "regularised curve follows the measured points.",
            name=name,
            zoom=zoom,
        ),
    )
    keys = (
        (tr("Experimental"), "#1c2430"),
        (tr("Fitted"), GREY),
        (tr("Deconvolved"), ORANGE),
        (tr("Regularised"), GREEN),
    )
    page.keys(LandClass(0, *key) for key in keys)
    lags = np.arange(1, measured.shape[1] + 1) * float(zoom)
    smooth = np.linspace(1e-3, lags[-1], 60)
    rows: list[Sequence[Cell]] = []
    for entry, experimental, model in zip(legend, measured, fine):
        coarse, regularised = (
            fit_exponential(lags, experimental),
            regularise(model, zoom, len(lags)),
        )
        curves = [
            Curve(smooth, coarse(smooth), GREY),
            Curve(smooth, model(smooth), ORANGE),
            Curve(lags, regularised, GREEN),
            Curve(lags, experimental, keys[0][1], dots=True),
        ]
        page.figure(line_chart(curves, tr("Distance in subpixels")), class_key(entry))
        columns = zip(lags / zoom, lags, experimental, coarse(lags), model(lags), regularised)
        rows += [(entry.code, entry.name, *values, *model) for values in columns]
    page.heading(tr("Deconvolved exponential models"))
    page.table(
        [tr("Class"), tr("Nugget"), tr("Partial sill"), tr("Range in subpixels")],
        [(class_key(entry), *model) for entry, model in zip(legend, fine)],
        decimals=4,
    )
    titles = (
        "code class lag lag_subpixels experimental fitted deconvolved regularised nugget sill range"
    )
    return Table(titles.split(), rows), page


def landscape_report(
    maps: Sequence[Mapping[int, Indexes]], legend: Legend, names: Sequence[str]
) -> tuple[Table, Page]:
    """`maps` are the map's indexes by code, then the reference's if there is one."""
    page = Page(tr("Landscape indexes"))
    colours = BLUE, GREY
    page.keys(LandClass(0, *key) for key in zip(names, colours))
    found = [[indexes.get(entry.code, _ABSENT) for indexes in maps] for entry in legend]
    measures = (
        ("patches", tr("Number of patches"), tr("Patches join through sides and corners."), 0),
        (
            "aggregation",
            tr("Aggregation index"),
            tr("0 if no two pixels of the class touch, 100 for one compact patch."),
            1,
        ),
        (
            "pafrac",
            tr("Perimeter–area fractal dimension (PAFRAC)"),
            tr("1 for simple outlines, 2 for convoluted ones. It needs ten patches."),
            3,
        ),
    )
    for field, title, explanation, decimals in measures:
        page.heading(title)
        page.text(explanation)
        bars = [
            ("" if side else entry.name, float(getattr(indexes, field)), colours[side])
            for entry, sides in zip(legend, found)
            for side, indexes in enumerate(sides)
        ]
        page.figure(bar_chart(bars, decimals))
    fields = "pixels", "patches", "pafrac", "aggregation_index"
    columns = [prefix + field for prefix in ("", "reference_")[: len(maps)] for field in fields]
    rows = [
        (entry.code, entry.name, *(v for indexes in sides for v in indexes))
        for entry, sides in zip(legend, found)
    ]
    return Table(["code", "class", *columns], rows), page

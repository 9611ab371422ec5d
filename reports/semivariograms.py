"""The report on semivariograms."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.spatial.variogram import Exponential, Trained, fit_exponential, regularise
from ..core.tile import Array
from .page import Page, class_key
from .pictures import BLUE, GREEN, GREY, ORANGE, Curve, line_chart
from .table import Cell, Table

_BLACK = "#1c2430"
_MISSING = Exponential(math.nan, math.nan, math.nan)
_COLUMNS = (
    "code class lag lag_subpixels experimental fitted deconvolved regularised nugget sill range"
)
_ICK_COLUMNS = "ick ick_nugget ick_sill ick_range rmse"


def semivariogram_report(
    measured: Array,
    fine: Sequence[Exponential],
    trained: Trained | None,
    zoom: int,
    legend: Legend,
    name: str,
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
    keys = [
        (tr("Experimental"), _BLACK),
        (tr("Fitted"), GREY),
        (tr("Deconvolved"), ORANGE),
        (tr("Regularised"), GREEN),
    ]
    keys += [(tr("The fine map's, for ICK"), BLUE)] if trained else []
    page.keys(LandClass(0, *key) for key in keys)
    lags = np.arange(1, measured.shape[1] + 1) * float(zoom)
    smooth = np.linspace(1e-3, lags[-1], 60)
    rows: list[Sequence[Cell]] = []
    of_map: list[Sequence[Cell]] = []
    for label, (entry, experimental, model) in enumerate(zip(legend, measured, fine)):
        coarse, regularised = (
            fit_exponential(lags, experimental),
            regularise(model, zoom, len(lags)),
        )
        curves = [
            Curve(smooth, coarse(smooth), GREY),
            Curve(smooth, model(smooth), ORANGE),
            Curve(lags, regularised, GREEN),
            Curve(lags, experimental, _BLACK, dots=True),
        ]
        columns = [lags / zoom, lags, experimental, coarse(lags), model(lags), regularised, *model]
        if trained:
            ick = trained.models[label] or _MISSING
            rmse = math.sqrt(np.mean((model(trained.lags) - ick(trained.lags)) ** 2))
            columns += [ick(lags), *ick, rmse]
            of_map.append((class_key(entry), *ick, rmse))
            if trained.models[label]:
                curves.append(Curve(smooth, ick(smooth), BLUE))
                curves.append(Curve(trained.lags, trained.measured[label], BLUE, dots=True))
        page.figure(line_chart(curves, tr("Distance in subpixels")), class_key(entry))
        rows += [(entry.code, entry.name, *row) for row in np.broadcast(*columns)]
    titles = [tr("Class"), tr("Nugget"), tr("Partial sill"), tr("Range in subpixels")]
    page.heading(tr("Deconvolved exponential models"))
    page.table(titles, [(class_key(entry), *m) for entry, m in zip(legend, fine)], decimals=4)
    if trained:
        page.heading(tr("The fine map's exponential models"))
        page.text(
            tr(
                "RMSE is their distance from the deconvolved ones, at lags of up to three pixels. "
                "Where it is small, NICK does as well as ICK. A class that the map lacks has none."
            )
        )
        page.table([*titles, tr("RMSE")], of_map, decimals=4)
    return Table(_COLUMNS.split() + (_ICK_COLUMNS.split() if trained else []), rows), page

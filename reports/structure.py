"""Reports on the spatial structure of one raster."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ..core.assess.landscape import Indexes
from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.spatial.moran import visiting_order
from ..core.tile import Array
from .page import Page
from .pictures import BLUE, GREY, bar_chart
from .table import Table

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

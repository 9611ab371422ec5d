"""The class names and colours that a map's own files hold."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import Any

from osgeo import gdal

from ..core.legend import METADATA_KEY, from_metadata, hex_colour
from .gdal_calls import GdalError, checked, decoded

_MOST_ROWS = 1 << 16
_VALUE = re.compile(r"values?|(class|grid|pixel)?_?(code|val|value)|id", re.IGNORECASE)
_NAME = re.compile(r"name|class|label|cover|categ|legend", re.IGNORECASE)
_COUNT = re.compile(r"count|histogram|red|green|blue|alpha|opacity|[rgba]", re.IGNORECASE)

Columns = dict[str, list[Any]]


def stored_styles(band: Any, path: str) -> dict[int, tuple[str, str]]:
    """From the colour table, category names, attribute table or .vat.dbf, and our own tag."""
    names = dict(enumerate(map(decoded, band.GetCategoryNames() or [])))
    palette = band.GetColorTable()
    count = palette.GetCount() if palette else 0
    colours = {code: hex_colour(palette.GetColorEntry(code)[:3]) for code in range(count)}
    for code, (name, colour) in _styles(_attribute_table(band) or _dbf(f"{path}.vat.dbf")).items():
        names[code], colours[code] = names.get(code) or name, colours.get(code) or colour
    styles = {code: (names.get(code, ""), colours.get(code, "")) for code in {*names, *colours}}
    return {**styles, **from_metadata(band.GetMetadataItem(METADATA_KEY))}


def _attribute_table(band: Any) -> Columns:
    """Columns whose use is declared come first, under the usual titles."""
    table = band.GetDefaultRAT()
    if table is None:
        return {}
    usual = {gdal.GFU_MinMax: "value", gdal.GFU_Name: "name"}
    rows = range(min(table.GetRowCount(), _MOST_ROWS))
    columns: Columns = {}
    for column in sorted(
        range(table.GetColumnCount()), key=lambda c: table.GetUsageOfCol(c) not in usual
    ):
        is_text = table.GetTypeOfCol(column) == gdal.GFT_String
        read = table.GetValueAsString if is_text else table.GetValueAsDouble
        title = usual.get(table.GetUsageOfCol(column)) or decoded(table.GetNameOfCol(column))
        columns.setdefault(title.casefold(), [read(row, column) for row in rows])
    return columns


def _dbf(path: str) -> Columns:
    """ArcGIS keeps a raster's attribute table beside it. A broken one only costs the names."""
    columns: Columns = {}
    with suppress(GdalError), checked():
        store = gdal.OpenEx(path, gdal.OF_VECTOR) if os.path.isfile(path) else None
        for _, feature in zip(range(_MOST_ROWS), store.GetLayer(0) if store else ()):
            for title, value in feature.items().items():
                columns.setdefault(title.casefold(), []).append("" if value is None else value)
    return columns


def _styles(columns: Columns) -> dict[int, tuple[str, str]]:
    texts = [
        t
        for t, cells in columns.items()
        if cells and all(isinstance(c, (str, bytes)) for c in cells)
    ]
    numbers = [
        t
        for t, cells in columns.items()
        if cells and all(isinstance(c, (int, float)) for c in cells)
    ]
    if not texts:
        return {}
    names = [*map(decoded, columns[next(filter(_NAME.search, texts), texts[0])])]
    titled = sorted(filter(_VALUE.fullmatch, numbers), key=lambda title: title == "id")
    leading = [
        title for title in numbers if title == next(iter(columns)) and not _COUNT.fullmatch(title)
    ]
    # Without a column of values, as in ERDAS's tables, a row's number is its value.
    codes = columns[(titled or leading)[0]] if titled or leading else range(len(names))
    channels = [columns[title] for title in ("red", "green", "blue") if title in numbers]
    colours = [""] * len(names)
    if len(channels) == 3:
        factor = 255 if max(map(max, channels)) <= 1 else 1
        colours = [
            hex_colour(min(255, max(0, round(c * factor))) for c in rgb) for rgb in zip(*channels)
        ]
    return {int(code): style for code, style in zip(codes, zip(names, colours))}

"""Reads endmember spectra from CSV tables, ENVI spectral libraries and RSGISLib matrices."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..rasters.run import Run
from .text import Row, Table, read_table, read_text

_BAND_AXIS = re.compile(
    r"(bands?|wavelengths?|wvl?|wl|lambda|λ|nm|channel|kanal|band[ae]|wellenlänge|波段|波长)"
    r"(?![ _]?\d)(\b|_).*",
    re.IGNORECASE,
)
_CLASS_AXIS = re.compile(
    r"(class|name|label|endmember|material|spectr(a|um)|类别)(e?s)?([ _]?names?)?", re.IGNORECASE
)
_NUMBERING = re.compile(r"(class[ _]?)?(f?id|code|index|no\.?|#)", re.IGNORECASE)
_ENVI_TYPES = {1: "u1", 2: "i2", 3: "i4", 4: "f4", 5: "f8", 12: "u2", 13: "u4"}


class Spectra(NamedTuple):
    names: list[str]
    """Each spectrum's class; names may repeat."""
    values: Array
    """(spectra, bands)."""


def read_spectra(
    run: Run, path: str, band_count: int, class_field: str = "", encoding: str = ""
) -> Spectra:
    file = Path(path)
    if file.suffix.lower() in (".sli", ".hdr", ".esl"):
        spectra = _read_envi(run, file, class_field, encoding)
    elif file.suffix.lower() == ".mtxt":
        spectra = _read_matrix(run, file)
    else:
        spectra = _read_csv(read_table(run, path, encoding), band_count, class_field)
    if not spectra.values.size:
        raise InputError(
            "“{name}” holds no spectra. Give a name and a number for each band.", name=file.name
        )
    if spectra.values.shape[1] != band_count:
        raise InputError(
            "The spectra in “{name}” have {found} bands, and the image has {count}. Resample the "
            "spectra to the image's bands, or choose the image's bands with BANDS.",
            name=file.name,
            found=spectra.values.shape[1],
            count=band_count,
        )
    if not (np.abs(spectra.values) < 1e30).all():
        raise InputError(
            "The spectra in “{name}” have missing values. Remove those bands or spectra.",
            name=file.name,
        )
    if (
        band_count > 3
        and (np.diff(spectra.values[0]) > 0).all()
        and file.suffix.lower() not in (".sli", ".hdr")
    ):
        run.warn(
            "The first spectrum in “{name}” rises from band to band. If it is the band numbers or "
            "wavelengths, head it “band”.",
            name=file.name,
        )
    return spectra


def _read_csv(table: Table, band_count: int, class_field: str) -> Spectra:
    """Spectra in rows or in columns: the header tells which, or else the number of bands."""
    header = table.rows[0].cells
    rows = [
        table.rows[0],
        *(row for row in table.rows[1:] if row.cells != header or not _is_header(table, header)),
    ]
    grid = [[(row, column) for column in range(len(header))] for row in rows]
    in_rows, in_columns = (
        _layout(table, grid, class_field),
        _layout(table, [*map(list, zip(*grid))], class_field),
    )
    if (
        _BAND_AXIS.fullmatch(header[0])
        and in_columns.named
        and (not in_rows.named or in_columns.bands == band_count)
    ):
        layout = in_columns
    elif any(_CLASS_AXIS.fullmatch(cell) for cell in header) and in_rows.bands == band_count:
        layout = in_rows
    else:
        merits = [(option.bands == band_count, option.named) for option in (in_rows, in_columns)]
        if merits[0] == merits[1] and merits[0][0]:
            raise InputError(
                "In “{name}” the spectra could lie in rows or in columns. Write “class” in the "
                "first cell for rows, or “band” for columns.",
                name=table.name,
            )
        layout = in_rows if merits[0] >= merits[1] else in_columns
    values = [[table.require_number(*place) for place in line] for line in layout.places]
    return Spectra(layout.names, np.array(values).reshape(len(values), layout.bands))


class _Layout(NamedTuple):
    names: list[str]
    named: bool
    places: list[list[tuple[Row, int]]]
    bands: int


def _is_header(table: Table, cells: list[str]) -> bool:
    keyword = not cells[0] or any(
        axis.fullmatch(cells[0]) for axis in (_BAND_AXIS, _CLASS_AXIS, _NUMBERING)
    )
    return keyword or sum(table.number(cell) is None for cell in cells[1:]) > (len(cells) - 1) / 2


def _is_spectrum(table: Table, cells: list[str]) -> bool:
    """False for wavelengths, remarks and a spreadsheet's total."""
    numbers = [number for number in map(table.number, cells[1:]) if number is not None]
    is_axis = _BAND_AXIS.fullmatch(cells[0]) and numbers == sorted(set(numbers))
    return not (
        is_axis or cells[0].casefold() in ("total", "sum") or (all(cells[1:]) and not numbers)
    )


def _layout(table: Table, grid: list[list[tuple[Row, int]]], class_field: str) -> _Layout:
    """The table read as one spectrum for each line of `grid`."""
    texts = [[row.cells[column] for row, column in line] for line in grid]
    first = int(_is_header(table, texts[0]))
    titles = texts[0] if first else [""] * len(texts[0])
    kept = [index for index in range(first, len(texts)) if _is_spectrum(table, texts[index])]
    body, columns = [texts[index] for index in kept], range(len(titles))
    worded = [
        c for c in columns if sum(table.number(line[c]) is None for line in body) > len(body) / 2
    ]
    titled = [c for c in columns if _CLASS_AXIS.fullmatch(titles[c])]
    numbered = [c for c in columns if _NUMBERING.fullmatch(titles[c])]
    chosen = [c for c in columns if class_field and titles[c].casefold() == class_field.casefold()]
    corner = [0] if first and (not titles[0] or _BAND_AXIS.fullmatch(titles[0])) else []
    labelling = (
        chosen
        + [c for c in titled if titles[c].casefold().startswith("class")]
        + titled
        + worded
        + numbered
        + corner
    )
    names = [line[labelling[0]] if labelling else "" for line in body]
    places = [[grid[index][c] for c in columns if c not in labelling] for index in kept]
    return _Layout(
        names, bool(labelling) and labelling[0] in worded, places, len(titles) - len(set(labelling))
    )


def _read_matrix(run: Run, file: Path) -> Spectra:
    """RSGISLib's text matrix: m = spectra, n = bands, then the values band by band."""
    found = re.fullmatch(r"\s*m=(\d+)\s+n=(\d+)\s+(.*)", read_text(run, str(file)), re.DOTALL)
    try:
        count, bands, numbers = found.groups() if found else ("", "", "")
        values = np.array(re.split(r"[,\s]+", numbers.strip()), float).reshape(
            int(bands), int(count)
        )
    except ValueError as error:
        raise InputError(
            "“{name}” is not a whole RSGISLib matrix. Export it again, or use a CSV.",
            name=file.name,
        ) from error
    return Spectra([""] * values.shape[1], values.T)


def _read_envi(run: Run, file: Path, class_field: str, encoding: str) -> Spectra:
    if file.suffix.lower() == ".hdr":
        header, data = (
            file,
            next(filter(Path.is_file, [file.with_suffix(".sli"), file.with_suffix("")]), file),
        )
    else:
        header, data = (
            next(filter(Path.is_file, [Path(f"{file}.hdr")]), file.with_suffix(".hdr")),
            file,
        )
    pairs = re.findall(
        r"^[ \t]*([^=\n]+?)[ \t]*=[ \t]*(\{[^}]*\}|[^\n]*)",
        read_text(run, str(header), encoding),
        re.MULTILINE,
    )
    fields = {key.lower(): value.strip("{} \t\n") for key, value in pairs}
    run.outputs.protect([str(data)])
    try:
        shape = int(fields["lines"]), int(fields["samples"])
        dtype = np.dtype(
            "<>"[int(fields.get("byte order", 0))] + _ENVI_TYPES[int(fields["data type"])]
        )
        stored = np.memmap(data, dtype, "r", int(fields.get("header offset", 0)), shape)
        values = np.array(stored, np.float64)
        if data == header or int(fields.get("bands", 1)) != 1:
            raise ValueError("no library")
    except (KeyError, IndexError, ValueError, OverflowError, OSError) as error:
        raise InputError(
            "“{name}” is not a whole ENVI spectral library ({error}). It needs its .sli and .hdr "
            "files side by side.",
            name=file.name,
            error=error,
        ) from error
    names = [name.strip() for name in fields.get("spectra names", "").split(",")]
    if class_field:
        names = _attribute(
            read_table(run, str(data.with_suffix(".csv")), encoding), class_field, len(values)
        )
    return Spectra(names if len(names) == len(values) else [""] * len(values), values)


def _attribute(table: Table, field: str, count: int) -> list[str]:
    """A column of the table that EnMAP-Box keeps beside a library."""
    titles = [title.casefold() for title in table.rows[0].cells]
    if field.casefold() not in titles or len(table.rows) != count + 1:
        raise InputError(
            "“{name}” needs a column “{field}” and a row for each spectrum. Its columns are: "
            "{columns}.",
            name=table.name,
            field=field,
            columns=", ".join(table.rows[0].cells),
        )
    return [row.cells[titles.index(field.casefold())] for row in table.rows[1:]]

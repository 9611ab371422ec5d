"""Reads endmember spectra from CSV tables, ENVI spectral libraries and RSGISLib matrices."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..rasters.reader import bad_bands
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
    titles: Sequence[str] = ()
    """Each band's name or wavelength, where the file gives them."""
    bad: Collection[int] = ()
    """The numbers of the bands that the file marks as bad."""


def read_spectra(
    run: Run, path: str, band_counts: Collection[int], class_field: str = "", encoding: str = ""
) -> Spectra:
    """`band_counts` are the numbers of bands that would fit the image."""
    file = Path(path)
    if file.suffix.lower() in (".sli", ".hdr", ".esl"):
        spectra = _read_envi(run, file, class_field, encoding)
    elif file.suffix.lower() == ".mtxt":
        spectra = _read_matrix(run, file)
    elif (text := read_text(run, path, encoding)).lstrip().startswith("ENVI ASCII Plot File"):
        spectra = _read_envi_text(text, file.name)
    else:
        spectra = _read_csv(read_table(run, path, encoding), band_counts, class_field)
    if not spectra.values.size:
        raise InputError(
            "“{name}” holds no spectra. Give a name and a number for each band.", name=file.name
        )
    if (
        spectra.values.shape[1] > 3
        and (np.diff(spectra.values[0]) > 0).all()
        and file.suffix.lower() not in (".sli", ".hdr")
    ):
        run.warn(
            "The first spectrum in “{name}” rises from band to band. If it is the band numbers or "
            "wavelengths, head it “band”.",
            name=file.name,
        )
    return spectra


def _read_csv(table: Table, band_counts: Collection[int], class_field: str) -> Spectra:
    """Spectra in rows or in columns: the header tells which, or else the number of bands."""
    header = table.rows[0].cells
    rows = [
        table.rows[0],
        *(row for row in table.rows[1:] if row.cells != header or not _is_header(table, header)),
    ]
    grid = [[(row, column) for column in range(len(header))] for row in rows]
    in_rows, in_columns = (
        _layout(table, grid, class_field, band_counts),
        _layout(table, [*map(list, zip(*grid))], class_field, ()),
    )
    if (
        _BAND_AXIS.fullmatch(header[0])
        and in_columns.named
        and (not in_rows.named or in_columns.bands in band_counts)
    ):
        layout = in_columns
    elif any(_CLASS_AXIS.fullmatch(cell) for cell in header) and in_rows.bands in band_counts:
        layout = in_rows
    else:
        merits = [(option.bands in band_counts, option.named) for option in (in_rows, in_columns)]
        if merits[0] == merits[1] and merits[0][0]:
            raise InputError(
                "In “{name}” the spectra could lie in rows or in columns. Write “class” in the "
                "first cell for rows, or “band” for columns.",
                name=table.name,
            )
        layout = in_rows if merits[0] >= merits[1] else in_columns
    if class_field and class_field.casefold() not in map(str.casefold, layout.other_titles):
        raise InputError(
            "“{name}” has no column “{field}”. Give one of these as CLASS_COLUMN: {columns}.",
            name=table.name,
            field=class_field,
            columns=", ".join(layout.other_titles or header[:20]),
        )
    values = [[table.require_number(*place) for place in line] for line in layout.places]
    return Spectra(layout.names, np.array(values).reshape(len(values), layout.bands), layout.titles)


class _Layout(NamedTuple):
    names: list[str]
    named: bool
    places: list[list[tuple[Row, int]]]
    titles: list[str]
    other_titles: list[str]

    @property
    def bands(self) -> int:
        return len(self.titles)


def _is_header(table: Table, cells: list[str]) -> bool:
    numbers = [table.number(cell) for cell in cells[1:]]
    # Whatever its corner says, a line of 1, 2, 3 and so on numbers the bands.
    keyword = len(numbers) > 2 and numbers == [*range(1, len(cells))]
    keyword = (
        keyword
        or not cells[0]
        or any(axis.fullmatch(cells[0]) for axis in (_BAND_AXIS, _CLASS_AXIS, _NUMBERING))
    )
    return keyword or sum(table.number(cell) is None for cell in cells[1:]) > (len(cells) - 1) / 2


def _is_spectrum(table: Table, cells: list[str]) -> bool:
    """False for wavelengths, remarks and a spreadsheet's total."""
    numbers = [number for number in map(table.number, cells[1:]) if number is not None]
    is_axis = _BAND_AXIS.fullmatch(cells[0]) and numbers == sorted(set(numbers))
    return not (
        is_axis or cells[0].casefold() in ("total", "sum") or (all(cells[1:]) and not numbers)
    )


def _layout(
    table: Table, grid: list[list[tuple[Row, int]]], class_field: str, band_counts: Collection[int]
) -> _Layout:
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
    if not labelling and len(titles) - 1 in band_counts and len(titles) not in band_counts:
        labelling = _code_column(table, titles, body)
    names = [line[labelling[0]] if labelling else "" for line in body]
    places = [[grid[index][c] for c in columns if c not in labelling] for index in kept]
    return _Layout(
        names,
        bool(labelling) and labelling[0] in worded,
        places,
        [titles[c] for c in columns if c not in labelling],
        [titles[c] for c in columns if c in labelling],
    )


def _code_column(table: Table, titles: list[str], body: list[list[str]]) -> list[int]:
    """Of one column too many, the first or last if it holds codes under a title of another kind."""
    kinds = [re.sub(r"[\d.]+[a-z]?$", "#", title.casefold()) for title in titles]
    return [
        column
        for column in (0, len(titles) - 1)
        if titles[column]
        and "#" not in kinds[column]
        and all(line[column].isdecimal() for line in body)
        and sum("#" in kind for kind in kinds) == len(kinds) - 1
    ][:1]


def _read_envi_text(text: str, name: str) -> Spectra:
    """ENVI's plot export: a line that names each column, then the wavelengths and the spectra."""
    names = re.findall(r"^Column \d+: *(.*?)(?:~~\d+)? *$", text, re.MULTILINE)
    lines = [line.split() for line in text.splitlines() if re.match(r"\s*[-+.\d]", line)]
    try:
        values = np.array(lines, float).reshape(len(lines), len(names)).T
    except ValueError as error:
        raise InputError(
            "“{name}” is not a whole ENVI plot file. Export it again, or use a CSV.", name=name
        ) from error
    return Spectra(names[1:], values[1:], [line[0] for line in lines])


def _read_matrix(run: Run, file: Path) -> Spectra:
    """RSGISLib's text matrix: m = spectra, n = bands, then the values band by band."""
    found = re.fullmatch(r"\s*m=(\d+)\s+n=(\d+)\s+(.*)", read_text(run, str(file)), re.DOTALL)
    try:
        count, bands, numbers = found.groups() if found else ("", "", "")
        values = np.array(re.split(r"[,\s]+", numbers.strip()), float).reshape(
            int(bands), int(count)
        )
        np.asarray_chkfinite(values)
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
    titles = [
        title.strip() for title in fields.get("wavelength", fields.get("band names", "")).split(",")
    ]
    return Spectra(
        names if len(names) == len(values) else [""] * len(values),
        values,
        titles if len(titles) == shape[1] else (),
        bad_bands(fields.get("bbl", "")),
    )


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

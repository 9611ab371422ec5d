"""The one reader of text tables, as spreadsheets and people save them."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..core.runtime.errors import InputError
from ..rasters.run import Run

_LARGEST_BYTES = 64 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = re.compile(r"[+-]?(\d{1,30}\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?", re.ASCII),
}


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    """Rows of equal length, without titles, notes, blank rows or blank columns."""

    name: str
    rows: list[Row]
    decimal_mark: str

    def number(self, cell: str) -> float | None:
        return _number(cell, self.decimal_mark)

    def require_number(self, row: Row, column: int) -> float:
        value = self.number(row.cells[column])
        if value is None:
            raise InputError(
                "Line {line} of “{name}” has “{cell}” where a number belongs. Correct it or "
                "remove the line.",
                line=row.line,
                name=self.name,
                cell=row.cells[column][:40],
            )
        return value


def _number(cell: str, mark: str) -> float | None:
    cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'").lstrip("'")
    if _GROUPED[mark].fullmatch(cell):
        cell = re.sub(rf"[^\d+\-{mark}]", "", cell)
    elif ("," if mark == "." else ".") in cell:
        return None
    cell = cell.replace(",", ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def read_text(run: Run, path: str, encoding: str = "") -> str:
    name = Path(path).name
    run.outputs.protect([path])
    try:
        with open(path, "rb") as file:
            # Windows would set aside all the bytes that are asked for, however small the file.
            data = file.read(min(Path(path).stat().st_size or _LARGEST_BYTES, _LARGEST_BYTES))
            too_long = bool(file.read(1))
    except OSError as error:
        raise InputError(
            "“{name}” cannot be read ({error}). Check the path.", name=path, error=error.strerror
        ) from error
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), "")
    if not marked and data.count(0) > len(data) / 4:
        marked = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(marked or encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if marked or encoding:
            raise InputError(
                "“{name}” cannot be read as {encoding}. Save it as UTF-8.",
                name=name,
                encoding=marked or encoding,
            ) from error
        text = data.decode("cp1252", "replace")
        run.warn(
            "“{name}” is not UTF-8 and is read as Windows-1252. If names look wrong, save it as "
            "UTF-8, or give the spectra's ENCODING.",
            name=name,
        )
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\0" in text or too_long:
        raise InputError("“{name}” is not a text table. Save it as CSV.", name=name)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_table(
    run: Run, path: str, encoding: str = "", is_key: Callable[[str], bool] | None = None
) -> Table:
    """A row whose first cell `is_key` is kept even if the rest of it is empty."""
    text, name = read_text(run, path, encoding), Path(path).name
    splits = [_split(text, delimiter) for delimiter in "\t;|, "]
    rows = max(splits, key=_plausibility)
    if not _plausibility(rows):
        raise InputError(
            "“{name}” is not a table with several columns. Separate its values by commas, "
            "semicolons or tabs.",
            name=name,
        )
    cells = [cell for row in rows for cell in row.cells]
    dots, commas = (sum(_number(cell, mark) is not None for cell in cells) for mark in ".,")
    # "1,234" alone reads both ways. Spreadsheets that write decimal commas separate by semicolons.
    by_comma = commas > dots or (
        commas == dots
        and any(_GROUPED["."].fullmatch(c) and "," in c for c in cells)
        and rows is not splits[3]
    )
    mark = "," if by_comma else "."
    return Table(name, _rectangle(rows, mark, is_key), mark)


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [
            Row(reader.line_num, [_unguarded(cell.replace("\xa0", " ").strip()) for cell in cells])
            for cells in reader
        ]
    except csv.Error:
        return []
    return [row for row in rows if any(row.cells) and not row.cells[0].startswith(("# ", "sep="))]


def _unguarded(cell: str) -> str:
    """Undo the apostrophe that keeps spreadsheets from taking text for a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", cell)


def _plausibility(rows: list[Row]) -> tuple[int, ...]:
    """Under the right delimiter most rows are equally long, and their numbers stand alone."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    if not widths:
        return ()
    cells = [cell for row in rows if len(row.cells) > 1 for cell in row.cells]
    broken = sum(
        bool(re.search(r"\d[;\t|]|[;\t|][\d-]|\d,[^,]*,", cell)) and _number(cell, ".") is None
        for cell in cells
    )
    numeric = any(_number(cell, mark) is not None for cell in cells for mark in ".,")
    return numeric, -int(broken > len(rows) / 2), max(widths.values())


def _rectangle(rows: list[Row], mark: str, is_key: Callable[[str], bool] | None) -> list[Row]:
    """Drop titles and footnotes: rows with one cell, and short rows of text."""
    fullest = max(sum(map(bool, row.cells)) for row in rows)

    def is_note(row: Row) -> bool:
        if is_key and len(row.cells) > 1 and is_key(row.cells[0]):
            return False
        filled = [cell for cell in row.cells if cell]
        has_number = any(_number(cell, mark) is not None for cell in filled)
        return len(filled) == 1 or (len(filled) < fullest - 1 and not has_number)

    body = [index for index, row in enumerate(rows) if not is_note(row)] or [0]
    # A title may hold a comma and a year. The header below it is longer, and all text.
    for index, row in enumerate(rows[:-1]):
        filled = [cell for cell in row.cells if cell]
        if len(filled) >= fullest - 1 and not any(
            _number(cell, mark) is not None for cell in filled
        ):
            body = [index, max(index, body[-1])]
        if len(filled) == fullest:
            break
    # A short row inside the table is a mistake to report, not a note to skip.
    rows = rows[body[0] : body[-1] + 1]
    width = max(len(row.cells) for row in rows)
    padded = [row.cells + [""] * (width - len(row.cells)) for row in rows]
    columns = [index for index in range(width) if any(cells[index] for cells in padded)]
    return [Row(row.line, [cells[index] for index in columns]) for row, cells in zip(rows, padded)]

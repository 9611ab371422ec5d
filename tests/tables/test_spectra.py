import random
from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core import InputError
from subpixel_mapping.rasters.run import Run
from subpixel_mapping.tables.shifts import parse_shifts
from subpixel_mapping.tables.spectra import read_spectra

NAMES, VALUES = (
    ["forêt", "eau", "forêt"],
    [[0.5, 1200.25, 3, 4], [5, 6.125, 7, 8], [9, 10, 11, 12.5]],
)
IN_ROWS = "class,b1,b2,b3,b4\nforêt,0.5,1200.25,3,4\neau,5,6.125,7,8\nforêt,9,10,11,12.5\n"
IN_COLUMNS = (
    "wavelength,forêt,eau,forêt\n490,0.5,5,9\n560,1200.25,6.125,10\n665,3,7,11\n842,4,8,12.5\n"
)
SHIFTS = "layer,shift_x,shift_y\nété,0.5,-0.25\nb,1.125,0\n"
HEADER = (
    "ENVI\nsamples = 4\nlines = 3\nbands = 1\ndata type = 4\nbyte order = 1\nspectra names = "
    "{\n forêt, eau,\n forêt}\n"
)

FORMS = {
    "plain": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "thousands": lambda text: text.replace("1200.25", '"1,200.25"').encode(),
    "title and note": lambda text: f"Field campaign, 2021\n\n{text}\nMeasured at noon\n".encode(),
    "blank rows and columns": lambda text: text.replace("\n", ",,\n,,,\n").encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "aligned": lambda text: text.replace(",", "   ").encode(),
}


def spectra_of(content, name="table.csv", bands=4, **options):
    Path(name).write_bytes(content)
    with Run() as run:
        return read_spectra(run, name, [bands], **options)


def shifts_of(content):
    Path("table.csv").write_bytes(content)
    with Run() as run:
        return parse_shifts(run, "table.csv")


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_values(here, form):
    for text in (IN_ROWS, IN_COLUMNS):
        spectra = spectra_of(FORMS[form](text))
        assert (spectra.names, spectra.values.tolist()) == (NAMES, VALUES)
    assert shifts_of(FORMS[form](SHIFTS)) == (["été", "b"], [(-0.25, 0.5), (0, 1.125)])


@pytest.mark.parametrize(
    "text",
    [
        IN_ROWS.split("\n", 1)[1],
        IN_ROWS.replace("b1,b2,b3,b4", "490,560,665,842"),
        IN_ROWS.replace("class", ""),
        "\n".join(f"{i or 'id'},{line}" for i, line in enumerate(IN_ROWS.splitlines())),
        "\n".join(line.split(",", 1)[1] for line in IN_COLUMNS.splitlines()),
        IN_COLUMNS.replace("wavelength", ""),
        IN_COLUMNS.replace("\n", ",checked\n"),
        "\n".join(
            ",".join(line.split(",")[1:] + line.split(",")[:1]) for line in IN_COLUMNS.splitlines()
        ),
        IN_ROWS + "Total,14.5,1216.375,21,24.5\n",
        IN_COLUMNS.replace("wavelength", "Wavelength (nm)"),
        IN_COLUMNS.replace("wavelength", "Kanal"),
    ],
)
def test_layouts(here, text):
    spectra = spectra_of(text.encode())
    assert (spectra.names, spectra.values.tolist()) == (NAMES, VALUES)


def test_an_unknown_heading_over_wavelengths_gets_a_warning(here):
    Path("table.csv").write_text("golflengte,bos,zee\n490,3,9\n560,8,7\n665,2,3\n842,9,1\n")
    with Run() as run:
        read_spectra(run, "table.csv", [4])
    assert "head it “band”" in run.warnings[0]


def test_a_code_page_can_be_named(here):
    assert (
        spectra_of(IN_ROWS.replace("forêt", "森林").encode("gbk"), encoding="gbk").names[0]
        == "森林"
    )


def test_an_envi_library(here):
    Path("lib.hdr").write_text(HEADER, encoding="utf-8")
    spectra = spectra_of(np.array(VALUES, ">f4").tobytes(), "lib.sli")
    assert (spectra.names, spectra.values.tolist()) == (NAMES, VALUES)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (IN_ROWS.replace("6.125", "n/a").encode(), "Line 3 .* “n/a”"),
        (IN_COLUMNS.replace(",7,", ",,").encode(), "Line 4 .* where a number belongs"),
        (b"1,2,3,4\n" * 4, "rows or in columns"),
        (b"", "not a table"),
        (b"PK\x03\x04\x00\x00" + bytes(range(256)), "not a text table"),
    ],
)
def test_doubt_gets_a_message(here, content, message):
    with pytest.raises(InputError, match=message):
        spectra_of(content)


def mutated(content, rng):
    content = bytearray(content)
    pieces = [
        b",",
        b";",
        b"\n",
        b'"',
        b"\t",
        b"\0",
        b"\xff",
        b"-",
        b"e99",
        b"nan",
        b"9" * 40,
        b"=",
        b"{",
        "²".encode(),
        b" ",
    ]
    for _ in range(rng.randint(1, 6)):
        start = rng.randint(0, len(content))
        content[start : start + rng.choice([0, 0, 1, 3, 30, 300])] = rng.choice(
            [*pieces, b"", rng.randbytes(2)]
        )
    return bytes(content)


@pytest.mark.parametrize("reader", ["rows", "columns", "shifts", "envi", "matrix"])
def test_fuzzing_ends_in_a_result_or_a_message(here, reader):
    Path("lib.sli").write_bytes(np.array(VALUES, ">f4").tobytes())
    text, read = {
        "rows": (IN_ROWS, lambda content: spectra_of(content).values),
        "columns": (IN_COLUMNS, lambda content: spectra_of(content).values),
        "shifts": (SHIFTS, lambda content: shifts_of(content)[1]),
        "envi": (HEADER, lambda content: spectra_of(content, "lib.hdr").values),
        "matrix": (
            "m=2\nn=4\n1,2,3,4,5,6,7,8",
            lambda content: spectra_of(content, "m.mtxt").values,
        ),
    }[reader]
    rng, messages, results = random.Random(0), [], []
    for _ in range(600):
        try:
            results.append(read(mutated(rng.choice(list(FORMS.values()))(text), rng)))
        except InputError as error:
            messages.append(str(error))
    assert results
    assert messages
    assert all(np.size(result) and np.isfinite(result).all() for result in results)
    assert all("“" in message for message in messages)

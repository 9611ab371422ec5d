"""Spectra meet the right bands of an image, and the image's values are read rightly."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from support import band_names, read, require_driver, write
from toolbox import refused, warnings_of
from tools.headless import Log, run

BANDS, CENTRES = ["B2", "B3", "B4", "B8", "B11", "B12"], [490, 560, 665, 842, 1610, 2190]
CLASSES = ["forest", "soil", "water"]
SPECTRA = np.array(
    [
        [300, 550, 320, 3900, 1700, 700],
        [1200, 1500, 1900, 2400, 3300, 2900],
        [600, 450, 250, 120, 60, 30],
    ]
)
SHARES = np.random.default_rng(0).dirichlet([0.6] * 3, (12, 12)).transpose(2, 0, 1)
IMAGE = np.einsum("krc,kb->brc", SHARES, SPECTRA).astype("f4")
SHUFFLED = [4, 5, 0, 1, 2, 3]


def library(titles=BANDS, order=range(6), corner="class", classes=CLASSES):
    rows = [[corner, *np.array(titles)[order]], *([c, *s[order]] for c, s in zip(classes, SPECTRA))]
    Path("spectra.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "spectra.csv"


def unmixed(image, spectra, log=None, **parameters):
    run("unmix", log, INPUT=image, ENDMEMBERS=spectra, OUTPUT="out.tif", **parameters)
    return read("out.tif")


def assert_right(found, expected=SHARES):
    np.testing.assert_allclose(found, expected, atol=2e-3)


@pytest.mark.parametrize("titles", [BANDS, ["b02", "b03", "b04", "b08", "b11", "b12"]])
def test_by_name(here, titles):
    assert_right(unmixed(write("image.tif", IMAGE, names=BANDS), library(titles, SHUFFLED)))


def test_by_wavelength(here):
    def tag(dataset):
        for number, centre in enumerate(CENTRES, 1):
            dataset.GetRasterBand(number).SetMetadataItem("wavelength", str(centre / 1000 + 0.002))

    assert_right(unmixed(write("image.tif", IMAGE, edit=tag), library(CENTRES, SHUFFLED)))


def test_bad_or_deselected_bands_leave_both(here):
    require_driver("ENVI")
    spoilt = IMAGE.copy()
    spoilt[3] = 9000
    assert_right(unmixed(write("image.tif", spoilt), library(), BANDS=[1, 2, 3, 5, 6]))
    gdal.Translate("image.dat", "image.tif", format="ENVI")
    Path("image.dat.aux.xml").unlink(missing_ok=True)
    with Path("image.hdr").open("a") as header:
        header.write("bbl = {1, 1, 1, 0, 1, 1}\n")
    assert_right(unmixed("image.dat", library()))


def test_envis_text_export(here):
    titles = [f"Column {n}: {name}~~{n}" for n, name in enumerate(["Wavelength", *CLASSES], 1)]
    rows = ["  ".join(map(str, row)) for row in zip(CENTRES, *SPECTRA)]
    Path("plot.txt").write_text("\n".join(["ENVI ASCII Plot File [Mon]", *titles, *rows]))
    assert_right(unmixed(write("image.tif", IMAGE), "plot.txt"))
    assert band_names("out.tif") == CLASSES


@pytest.mark.parametrize(("corner", "classes"), [("Nutzung", CLASSES), ("lc", [4, 9, 2])])
def test_a_class_column_of_any_title(here, corner, classes):
    assert_right(unmixed(write("image.tif", IMAGE), library(corner=corner, classes=classes)))
    given = {"INPUT": "image.tif", "ENDMEMBERS": "spectra.csv", "OUTPUT": "x.tif"}
    refused(f"no column “klass”.*: {corner}", "unmix", **given, CLASS_COLUMN="klass")


@pytest.mark.parametrize("fill", [0, -9999])
def test_an_undeclared_border_is_nodata(here, fill):
    image, expected, log = IMAGE.copy(), SHARES.copy(), Log()
    image[:, :, :3], expected[:, :, :3] = fill, np.nan
    assert_right(unmixed(write("image.tif", image), library(), log), expected)
    assert "36 pixels" in " ".join(log.warnings)


def test_an_additive_offset_is_warned_of_and_can_be_stated(here):
    given = {"INPUT": write("image.tif", IMAGE + 1000), "ENDMEMBERS": library()}
    assert "units and offset" in warnings_of("unmix", **given, OUTPUT="out.tif")
    assert_right(unmixed("image.tif", "spectra.csv", OFFSET=-1000))
    landsat = write("landsat.tif", np.rint((IMAGE / 1e4 + 0.2) / 2.75e-5).astype("u2"))
    assert_right(unmixed(landsat, "spectra.csv", OFFSET=-0.2 / 2.75e-5, SCALE=1 / 0.275))

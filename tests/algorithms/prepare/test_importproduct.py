"""Real products in each of their forms, against a calculation from their band files."""

import functools
import shutil
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer

import stripes
from support import band_names, read, write
from toolbox import refused, warnings_of
from tools.headless import run

pytestmark = pytest.mark.usefixtures("here")
COMMON = ["blue", "green", "red", "nir", "swir1", "swir2"]
PRODUCTS = {
    "LC08": ("2019-12-01", "SR_B2 SR_B3 SR_B4 SR_B5 SR_B6 SR_B7", "QA_PIXEL"),
    "LT05": ("1998-03-08", "SR_B1 SR_B2 SR_B3 SR_B4 SR_B5 SR_B7", "QA_PIXEL"),
    "HLS": ("2021-09-07", "B02 B03 B04 B8A B11 B12", "Fmask"),
    "S2A": ("2022-10-05", "B02_60m B03_60m B04_60m B8A_60m B11_60m B12_60m", "SCL_60m"),
}


def folder_of(data, key):
    return next((data / "products").glob(f"{key}*"))


def file_of(folder, band):
    return next(f for f in folder.rglob(f"*{band}.*") if f.suffix.lower() in (".tif", ".jp2"))


@functools.cache
def by_hand(folder, key):
    _, bands, quality = PRODUCTS[key]
    part = (200, 300, 200, 200) if key == "S2A" else ()
    *stored, flags = (
        gdal.Open(str(file_of(folder, band))).ReadAsArray(*part).astype(np.int32)
        for band in [*bands.split(), quality]
    )
    stored = np.array(stored)
    if key == "S2A":
        values, hidden = (
            (stored - 1000) / 10000,
            np.isin(flags, (0, 1, 3, 8, 9, 10)) | (stored == 0),
        )
    elif key == "HLS":
        values, hidden = stored / 10000, (flags & 0b1011 > 0) | (stored == -9999)
    else:
        values, hidden = stored * 0.0000275 - 0.2, (flags & 0b11101 > 0) | (stored == 0)
    return np.where(hidden, np.nan, values)


def archived(folder, suffix):
    kind = {".zip": "zip", ".tar": "tar", ".tar.gz": "gztar"}[suffix]
    inside = (folder.parent, folder.name) if folder.suffix == ".SAFE" else (folder, ".")
    return shutil.make_archive("downloads/my product", kind, *inside)


def in_form(folder, key, form):
    if form.startswith("."):
        return archived(folder, form)
    if form in ("band", "quality"):
        return file_of(folder, PRODUCTS[key][1].split()[2] if form == "band" else PRODUCTS[key][2])
    return folder if form == "folder" else next(folder.rglob(form))


FORMS = [(key, form) for key in PRODUCTS for form in ("band", ".zip", "folder")]
FORMS += [
    (key, form) for key in ("LC08", "LT05") for form in ("*.txt", "*MTL.xml", "*.json", ".tar")
]
FORMS += [("LT05", ".tar.gz"), ("HLS", "quality")]
FORMS += [("S2A", name) for name in ("MTD_MSIL2A.xml", "MTD_TL.xml", "manifest.safe")]


@pytest.mark.parametrize(("key", "form"), FORMS)
def test_a_product_equals_a_calculation_from_its_band_files(data, key, form):
    folder = folder_of(data, key)
    path = in_form(folder, key, form)
    extent = "511980,523980,5870040,5882040 [EPSG:32629]" if key == "S2A" else None
    found = run("importproduct", INPUT=path, EXTENT=extent, OUTPUT="out.tif")
    expected = by_hand(folder, key)
    np.testing.assert_allclose(read("out.tif"), expected, atol=1e-6)
    assert 5 < found["CLEAR_PERCENT"] < 100
    assert found["CLEAR_PERCENT"] == pytest.approx(100 * np.isfinite(expected).any(axis=0).mean())
    assert [name.split()[0] for name in band_names("out.tif")] == COMMON
    assert gdal.Open("out.tif").GetMetadataItem("ACQUISITION_DATE") == PRODUCTS[key][0]
    assert [file.name for file in Path().glob("downloads/*")] in ([], [Path(path).name])


def test_it_loads_in_natural_colour_with_wavelengths(data):
    run("importproduct", INPUT=folder_of(data, "HLS"), OUTPUT="out.tif")
    layer, dataset = QgsRasterLayer("out.tif"), gdal.Open("out.tif")
    renderer = layer.renderer()
    assert (renderer.redBand(), renderer.greenBand(), renderer.blueBand()) == (3, 2, 1)
    assert 0.05 < renderer.redContrastEnhancement().maximumValue() < 0.4
    assert dataset.GetRasterBand(4).GetMetadataItem("wavelength") == "865"


def sentinel_l1c(baseline="05.00", offsets=True):
    """The stripes at 10 m, with SWIR at 20 m and ESA's mask of the top rows at 60 m."""
    safe = Path(f"S2B_MSIL1C_20190704T100029_N{baseline.replace('.', '')}_R122_T33UWP_x.SAFE")
    granule = safe / "GRANULE" / "L1C_T33UWP_A012140_20190704T100030"
    for name in ("IMG_DATA", "QI_DATA"):
        (granule / name).mkdir(parents=True)
    for band, values in zip(("B02", "B03", "B04", "B08", "B11"), stripes.image() + 1000 * offsets):
        step = 2 if band == "B11" else 1
        path = granule / "IMG_DATA" / f"T33UWP_20190704T100029_{band}.jp2"
        write(path, values[::step, ::step].astype(np.uint16), pixel=10 * step)
    mask = np.zeros((3, 6, 6), np.uint8)
    mask[0, 0], mask[2, 1] = 1, 1
    write(granule / "QI_DATA" / "MSK_CLASSI_B00.jp2", mask, pixel=60)
    listed = "".join(f'<RADIO_ADD_OFFSET band_id="{n}">-1000</RADIO_ADD_OFFSET>' for n in range(13))
    (safe / "MTD_MSIL1C.xml").write_text(
        f"<n1:Level-1C_User_Product><PROCESSING_BASELINE>{baseline}</PROCESSING_BASELINE>"
        f'<QUANTIFICATION_VALUE unit="none">10000</QUANTIFICATION_VALUE>{listed * offsets}'
        "</n1:Level-1C_User_Product>"
    )
    return safe


@pytest.mark.parametrize(("baseline", "offsets"), [("05.00", True), ("02.07", False)])
@pytest.mark.parametrize("has_metadata", [True, False])
def test_sentinel_2_l1c_with_two_resolutions(baseline, offsets, has_metadata):
    safe = sentinel_l1c(baseline, offsets)
    if not has_metadata:
        (safe / "MTD_MSIL1C.xml").unlink()
    said = warnings_of("importproduct", INPUT=file_of(safe, "B11"), OUTPUT="out.tif")
    found = read("out.tif")
    assert np.isnan(found[:, :6]).all()
    np.testing.assert_allclose(found[:4, 6:], stripes.image()[:4, 6:] / 10000, atol=1e-6)
    swir = gdal.Warp(
        "", str(file_of(safe, "B11")), options="-of MEM -tr 10 10 -r bilinear -ot Float32"
    )
    np.testing.assert_allclose(
        found[4, 6:], swir.ReadAsArray()[6:] / 1e4 - 0.1 * offsets, atol=1e-5
    )
    assert "lacks these bands: B05, B06, B07, B8A, B12" in said
    assert ("no metadata file" in said) != has_metadata


def test_old_sentinel_2_bands_without_any_word_on_their_offset_are_refused():
    shutil.move(next(sentinel_l1c().rglob("IMG_DATA")), "bands")
    refused(
        "without its metadata", "importproduct", INPUT=file_of(Path("bands"), "B02"), OUTPUT="o.tif"
    )


def test_landsat_level_1_is_corrected_for_the_sun(data):
    source, name = folder_of(data, "LC08"), "LC08_L1TP_008059_20191201_20200825_02_T1"
    write(f"{name}_B4.TIF", np.full((4, 4), 15000, np.uint16))
    refused("without its metadata", "importproduct", INPUT=f"{name}_B4.TIF", OUTPUT="out.tif")
    shutil.copy(next(source.glob("*.txt")), f"{name}_MTL.txt")
    assert "clouds are not masked" in warnings_of(
        "importproduct", INPUT=f"{name}_B4.TIF", OUTPUT="out.tif"
    )
    np.testing.assert_allclose(read("out.tif"), 0.2 / np.sin(np.radians(57.08727307)), rtol=1e-5)


def test_hls_l30_numbers_its_bands_as_landsat_8_does():
    name = "HLS.L30.T33UWP.2020060T095512.v2.0"
    for number in range(1, 8):
        write(f"{name}.B0{number}.tif", np.full((4, 4), 100 * number, np.int16))
    run("importproduct", INPUT=f"{name}.B01.tif", OUTPUT="out.tif")
    found = dict(zip(band_names("out.tif"), read("out.tif")[:, 0, 0]))
    assert found == pytest.approx(dict(zip(COMMON, np.arange(2, 8) / 100)))
    assert gdal.Open("out.tif").GetMetadataItem("ACQUISITION_DATE") == "2020-02-29"


def test_two_products_in_one_folder_stay_apart(data):
    for key in ("LC08", "LT05"):
        shutil.copytree(folder_of(data, key), "both", dirs_exist_ok=True)
    run("importproduct", INPUT=next(Path("both").glob("LT05*.txt")), OUTPUT="out.tif")
    np.testing.assert_allclose(read("out.tif"), by_hand(folder_of(data, "LT05"), "LT05"), atol=1e-6)
    refused("several products", "importproduct", INPUT="both", OUTPUT="other.tif")


def test_mapimage_takes_a_product_as_its_image(barely_trained):
    rows = [
        (stripes.point((r + 0.5) / 4 - 0.5, (c + 0.5) / 4 - 0.5), k + 1)
        for k, r, c in stripes.SPOTS
    ]
    given = {"INPUT": archived(sentinel_l1c(), ".zip"), "TRAINING": stripes.write_features(rows)}
    codes, _ = stripes.classified(**given)
    assert (codes[:12] == 255).all()
    assert stripes.is_right(codes[12:], stripes.truth()[12:])


@pytest.mark.parametrize("suffix", [".zip", ".tar", ".tar.gz"])
def test_an_archive_that_was_cut_short(data, suffix):
    path = Path(archived(folder_of(data, "HLS"), suffix))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    refused("damaged or incomplete.*Download it again", "importproduct", INPUT=path, OUTPUT="o.tif")


def test_a_changed_byte_in_a_zip_is_noticed(data):
    with zipfile.ZipFile("product.zip", "w") as archive:
        archive.write(file := file_of(folder_of(data, "LT05"), "SR_B3"), file.name)
    content = bytearray(Path("product.zip").read_bytes())
    content[4000] ^= 1
    Path("product.zip").write_bytes(content)
    refused("damaged", "importproduct", INPUT="product.zip", OUTPUT="out.tif")


def test_members_that_point_outside_the_archive_are_ignored(data, here):
    (here / "downloads").mkdir()
    with tarfile.open("downloads/product.tar", "w") as archive:
        for file in folder_of(data, "LT05").iterdir():
            archive.add(file, f"../{file.name}")
    refused("No bands", "importproduct", INPUT="downloads/product.tar", OUTPUT="out.tif")


@given(st.sampled_from(["txt", "xml", "json"]), st.floats(0, 1), st.integers(1, 4000))
def test_damaged_metadata_gives_the_right_values_or_a_message(
    data, tmp_path_factory, suffix, at, length
):
    folder = shutil.copytree(folder_of(data, "LT05"), tmp_path_factory.mktemp("damaged") / "p")
    file = next(folder.glob(f"*MTL.{suffix}"))
    content = file.read_bytes()
    start = int(at * len(content))
    file.write_bytes(content[:start] + (bytes(length) + content[start + length :]) * (length % 2))
    try:
        run("importproduct", INPUT=file, OUTPUT=folder / "out.tif")
    except QgsProcessingException as error:
        assert "is damaged" in str(error)
    else:
        np.testing.assert_allclose(read(folder / "out.tif"), by_hand(folder, "LT05"), atol=1e-6)


def test_a_sentinel_2_metadata_file_that_was_cut_short():
    file = sentinel_l1c() / "MTD_MSIL1C.xml"
    file.write_text(file.read_text()[:300])
    refused("MTD_MSIL1C.xml” is damaged", "importproduct", INPUT=file, OUTPUT="out.tif")


def test_an_ordinary_raster_is_no_product():
    path = write("image.tif", stripes.image())
    refused("No bands of a Landsat", "importproduct", INPUT=path, OUTPUT="out.tif")

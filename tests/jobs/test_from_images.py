"""From images to maps: with training, with spectra, as water, and through time."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core import Detail, ImageModel
from subpixel_mapping.core.image.prediction import Predictor
from subpixel_mapping.jobs import mapwater
from subpixel_mapping.jobs.importproduct import write_reflectance
from subpixel_mapping.jobs.map import MapOutputs
from subpixel_mapping.jobs.mapimage import write_image_map
from subpixel_mapping.jobs.mapseries import all_dates, inventory
from subpixel_mapping.jobs.mapseries.common_grid import common_region
from subpixel_mapping.jobs.mapseries.methods import Method
from subpixel_mapping.jobs.mapseries.one_date import Plan
from subpixel_mapping.jobs.mapseries.outlines import write_outlines
from subpixel_mapping.jobs.mapseries.stack import Stack
from subpixel_mapping.jobs.suggestpoints import Known, write_suggestions
from subpixel_mapping.jobs.training import from_features_and_map
from subpixel_mapping.jobs.unmix import fit_endmembers, write_unmixed
from subpixel_mapping.rasters.image import Image
from subpixel_mapping.rasters.products import product_source
from subpixel_mapping.rasters.quality import Masking
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.shapes import Labelled, Shape, point_wkb
from subpixel_mapping.tables.spectra import read_spectra
from support import NORTH, WEST, band_names, read, read_features, write
from tools.imagery import WATER_BANDS, image_of, lake_cover, pure_pixels, water_image

WATER = Method(4, None, Detail.BALANCED, {}, 0, None, Masking(), True)


def test_training_points_a_saved_model_and_suggestions(job, quick_training, truth, fractions):
    spots = pure_pixels(fractions[:4], 30)
    shapes = [
        Shape(str(k + 1), point_wkb(WEST + 40 * c + 20, NORTH - 40 * r - 20)) for k, r, c in spots
    ]
    with job() as run:
        image, model = Image(run, Source(write("image.tif", image_of(fractions)))), ImageModel(4)
        training = from_features_and_map(run, image.grid, 4, Labelled(shapes), None)
        reach = model.fit_sources(run, image, training)
        model.save(run.outputs.stage("模型.spm"))
        outputs = MapOutputs(model.legend, "out.tif", "sure.tif")
        write_image_map(run, image, Predictor(model.fitted, 4), outputs)
        known = Known(model.fitted, reach, training)
        write_suggestions(run, image, known, 12, 0, "class", "next.gpkg")
    assert (read("out.tif") == truth + 1).mean() > 0.85
    assert (
        ImageModel.load("模型.spm").predict(read("image.tif")) == read("out.tif")
    ).mean() > 0.999
    places = [point.GetPoint_2D() for point, _ in read_features("next.gpkg")]
    assert len({point_wkb(*place) for place in places} - {shape.wkb for shape in shapes}) == 12


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_unmixing_with_a_table_from_a_spreadsheet(job, fractions, encoding):
    spectra = np.random.default_rng(0).uniform(0.05, 0.5, (6, 9))
    names = "forêt", "草地", "crop", "water", "road", "roof"
    rows = (";".join([n, *map(str, row)]).replace(".", ",") for n, row in zip(names, spectra))
    Path("spectra.csv").write_bytes("\r\n".join(rows).encode(encoding))
    path = write("image.tif", np.einsum("kij,kb->bij", fractions, spectra).astype(np.float32))
    with job() as run:
        image = Image(run, Source(path))
        endmembers = fit_endmembers(run, image, read_spectra(run, "spectra.csv", [9], "", ""))
        write_unmixed(run, image, endmembers, "out.tif")
    assert band_names("out.tif") == list(names)
    np.testing.assert_allclose(read("out.tif"), fractions, atol=1e-3)


@pytest.mark.parametrize("form", ["zip", "tar"])
def test_a_product_in_an_archive(job, form):
    Path("产品").mkdir()
    stored = np.rint(water_image(lake_cover(8)) * 1e4).astype(np.int16)
    flags = np.zeros(stored.shape[1:], np.uint8)
    flags[:5] = 2
    for name, band in zip(("B02", "B03", "B04", "B05", "B06", "B07", "Fmask"), (*stored, flags)):
        write(f"产品/HLS.L30.T33UWP.2020060T095512.v2.0.{name}.tif", band)
    archive = shutil.make_archive("a product", form, "产品")
    with job() as run:
        write_reflectance(run, Image(run, product_source(archive), whole=True), "out.tif")
    assert np.isnan(read("out.tif")[:, :5]).all()
    np.testing.assert_allclose(read("out.tif")[:, 5:], stored[:, 5:] / 1e4, atol=1e-6)
    Path(archive).unlink()


def test_a_lake_s_area(job):
    path = write("image.tif", water_image(lake_cover(12)), names=WATER_BANDS)
    with job() as run:
        opened = mapwater.open_water_image(run, Source(path))
        mapper, outputs = mapwater.fit_water(run, opened, 4), MapOutputs(WATER.legend, "out.tif")
        hectares = mapwater.write_water_map(run, opened.image, mapper, outputs)[1]
    assert hectares == pytest.approx(np.pi * 480**2 / 1e4, rel=0.015)


def test_a_series_twice_over_with_a_changed_date_and_a_bad_file(job):
    def save(day, radius):
        write(f"in/{day}.tif", water_image(lake_cover(radius, side=40)), names=WATER_BANDS)

    def hectares():
        left_out, said = [], []
        with job(on_info=said.append) as run:
            sources = list(inventory.in_folder(Path("in")))
            dates = inventory.by_date(run, sources, (), inventory.DateOrder.UNKNOWN, left_out)
            plan = Plan(WATER, common_region(run, dates, left_out), Path("maps"), "", 25)
            stack = Stack(run, plan, all_dates.map_dates(run, plan, dates, left_out))
            found = all_dates.clear_enough(stack, plan, [1], left_out)
            stack.write_frequency("often.tif", [1], 0.5)
            write_outlines(run, stack, [1], "lines.gpkg")
        assert [entry.name for entry in left_out] == ["2022-03-01"]
        return [areas.hectares[1] for areas in found], sum(": mapping" in text for text in said)

    Path("in").mkdir()
    Path("in/2022-03-01.tif").write_text("no raster")
    save("2022-01-01", 12)
    for radius, mapped in ((10, 2), (7, 1)):
        save("2022-02-01", radius)
        expected = pytest.approx(np.pi * (40 * np.array([12, radius])) ** 2 / 1e4, rel=0.015)
        assert hectares() == (expected, mapped)
    assert set(np.unique(read("often.tif"))) == {0, 50, 100}
    assert [values["date"] for _, values in read_features("lines.gpkg")] == [
        "2022/01/01",
        "2022/02/01",
    ]
    assert not list(Path().rglob(".spm-unfinished*"))

"""Vectors, samples and formats, and what becomes of files that exist already."""

import os
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from subpixel_mapping.core.assess.areas import allocate_sample
from subpixel_mapping.core.runtime.cancel import Cancelled
from subpixel_mapping.core.runtime.errors import InputError
from subpixel_mapping.jobs.accuracy import Assessment, Points
from subpixel_mapping.jobs.boundaries import Geometry, Request, write_boundaries
from subpixel_mapping.jobs.degrade import write_degraded
from subpixel_mapping.jobs.estimateareas import estimate_areas
from subpixel_mapping.jobs.samplepoints import Design, write_sample
from subpixel_mapping.rasters import formats
from subpixel_mapping.rasters.classmap import ClassMap
from subpixel_mapping.rasters.labelling import DESIGN_FIELDS, spare_labels
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.writer import Layout, Writer
from support import UTM_SCALE, read, read_features, require_driver, write
from tools.imagery import label_sample

pytestmark = pytest.mark.usefixtures("scene")
HECTARES = 0.01 / UTM_SCALE**2


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def degraded(job, zoom=4, **more):
    with job(**more) as run:
        write_degraded(run, ClassMap(run, Source("truth.tif")), zoom, "out.tif")


@pytest.mark.parametrize("name", ["a.gpkg", "(é) 湖.gpkg", "a.shp", "a.geojson"])
@pytest.mark.parametrize("least", [0, 0.5])
def test_polygons_in_every_format_twice_over(job, truth, name, least):
    request = Request(geometry=Geometry.POLYGONS, min_hectares=least)
    for _ in range(2):
        with job() as run:
            write_boundaries(run, Source("truth.tif"), name, request)
    found = read_features(name)
    assert sum(polygon.GetArea() for polygon, _ in found) == pytest.approx(100 * truth.size)
    assert sum(values["area_ha"] for _, values in found) == pytest.approx(HECTARES * truth.size)
    assert min(values["area_ha"] for _, values in found) > least


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson"])
def test_a_sample_of_one_map_estimates_the_areas_of_another(job, truth, name):
    allocate = partial(allocate_sample, size=600, least=40, exact=True)
    coarse = write("coarse.tif", (truth[::4, ::4] + 1).repeat(4, 0).repeat(4, 1), pixel=10)
    with job() as run:
        write_sample(run, ClassMap(run, Source(coarse)), None, allocate, 0, name)
    spare_labels(Path(name))
    label_sample(Path(name), Path("truth.tif"))
    with pytest.raises(InputError, match="600 labelled points"):
        spare_labels(Path(name))
    places, rows = zip(*read_features(name))
    columns = {field: [row[field] for row in rows] for field in DESIGN_FIELDS}
    points = Points(
        *np.transpose([p.GetPoint_2D() for p in places]), [r["reference"] for r in rows]
    )
    with job() as run:
        classes = ClassMap(run, Source("truth.tif"))
        assessment, design = Assessment(run, [classes], points), Design.of(columns, name)
        estimate, has_other_strata = estimate_areas(run, classes, assessment, design, None)
    true = HECTARES * np.bincount(truth.ravel())
    assert has_other_strata
    assert estimate.pcc == pytest.approx(100)
    assert ((estimate.lower < true) & (true < estimate.upper)).sum() >= 5


@pytest.mark.parametrize("extension", formats.EXTENSIONS)
def test_a_map_in_every_raster_format(job, truth, extension):
    require_driver(formats.EXTENSIONS[extension])
    for _ in range(2):
        with job() as run:
            classes = ClassMap(run, Source("truth.tif"))
            layout = Layout.class_map(classes.legend)
            with Writer(run, f"out.{extension}", classes.grid, layout, 256) as writer:
                writer.write(classes.grid.window, layout.encode(truth))
    assert (read(f"out.{extension}") == truth + 1).all()
    assert not list(Path().glob(".spm-unfinished*"))


def test_a_run_lets_go_of_every_file(job):
    """Windows can neither move nor delete a file that is open."""
    degraded(job)
    for path in list(Path().iterdir()):
        os.replace(path, f"moved {path.name}")
    assert read("moved out.tif").shape == (6, 40, 50)


def test_a_cancelled_run_leaves_all_as_it_was(job):
    degraded(job)
    before, percents = files(), []
    with pytest.raises(Cancelled):
        degraded(job, 2, on_progress=percents.append, is_cancelled=lambda: len(percents) > 3)
    assert files() == before
    assert not list(Path().glob(".spm-unfinished*"))


def test_an_input_is_never_replaced_however_it_is_spelled(job):
    spelling = "TRUTH.TIF" if sys.platform == "win32" else "./truth.tif"
    with pytest.raises(InputError, match="also an input"), job() as run:
        write_degraded(run, ClassMap(run, Source("truth.tif")), 4, spelling)


def test_a_file_that_is_held_open(job):
    """As a loaded layer holds it. Only Windows refuses to replace it."""
    degraded(job)
    held, before = gdal.Open("out.tif"), files()
    if sys.platform == "win32":
        with pytest.raises(InputError, match="remove its layer"):
            degraded(job, 2)
        assert files() == before
    else:
        degraded(job, 2)
    del held
    degraded(job, 2)
    assert read("out.tif").shape == (6, 80, 100)

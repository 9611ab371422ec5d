"""From a map to fractions, and back to a map that is assessed."""

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping import core
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.mapping import SoftThenHard
from subpixel_mapping.core.patterns import PatternMapper
from subpixel_mapping.core.rearrange import PixelSwap
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.jobs.accuracy import Assessment
from subpixel_mapping.jobs.allocatemax import write_largest_class
from subpixel_mapping.jobs.degrade import write_degraded
from subpixel_mapping.jobs.earlier import Earlier
from subpixel_mapping.jobs.landscape import landscape_of
from subpixel_mapping.jobs.map import write_map
from subpixel_mapping.jobs.moran import moran_of_fractions
from subpixel_mapping.jobs.preparefractions import write_prepared
from subpixel_mapping.jobs.sharpen import write_soft
from subpixel_mapping.jobs.syntheticscene import write_scene
from subpixel_mapping.rasters.change import ChangeMap
from subpixel_mapping.rasters.classmap import ClassMap
from subpixel_mapping.rasters.fractions import Fractions
from subpixel_mapping.rasters.reader import Meaning, Source
from support import UTM_SCALE, band_names, block_counts, mixed_pcc, read, write

BICUBIC = SoftThenHard(bicubic(4), LOT())


@pytest.mark.parametrize("codes", [(0, 1, 255), (11, 311, 65535), (1, 70000, 4_000_000_000)])
def test_a_map_keeps_its_codes_through_fractions_and_back(job, truth, codes):
    fine = np.array(codes, np.uint32)[truth % 3]
    with job() as run:
        write_degraded(run, ClassMap(run, Source(write("in.tif", fine, pixel=10))), 4, "shares.tif")
    assert (read("shares.tif") * 16 == block_counts(truth % 3, 4, 3)).all()
    with job() as run:
        write_map(run, Fractions(run, Source("shares.tif")), BICUBIC, "out.tif")
    assert np.unique(read("out.tif")).tolist() == list(codes)
    assert (read("out.tif") == fine).mean() > 0.95
    assert gdal.Open("out.tif").GetGeoTransform() == gdal.Open("in.tif").GetGeoTransform()


@pytest.mark.parametrize(
    "mapper",
    [BICUBIC, SoftThenHard(Learned(4), LOT()), PixelSwap(4), PatternMapper(4)],
    ids=["bicubic", "learned", "swapping", "patterns"],
)
def test_each_kind_of_method_keeps_the_fractions_and_beats_hard_classification(
    job, scene, truth, fractions, mapper
):
    with job() as run:
        shares = Fractions(run, Source("fractions.tif"))
        layers = {"patterns": lambda w: w.cut((fractions > 0).astype(np.uint8), 0)}
        write_map(run, shares, mapper, "out.tif", layers)
    labels, hard = read("out.tif") - 1, core.hard_classify(fractions, 4)
    assert (block_counts(labels, 4, 6) == 16 * fractions).all()
    assert mixed_pcc(labels, truth, fractions) > mixed_pcc(hard, truth, fractions) + 3


def test_soft_values_and_their_largest_class(job, scene, fractions):
    with job() as run:
        write_soft(run, Fractions(run, Source("fractions.tif")), bicubic(4), "soft.tif")
    np.testing.assert_allclose(read("soft.tif"), core.soft_values(bicubic(4), fractions), atol=1e-5)
    with job() as run:
        write_largest_class(run, Source("soft.tif"), "out.tif")
    assert (read("out.tif") - 1 == read("soft.tif").argmax(axis=0)).all()


def test_percent_in_one_file_for_each_class(job, fractions):
    names = "林地", "prairie é", "a & b", "water", "road", "roof"
    percent = np.rint(100 * fractions).astype(np.uint8)
    sources = [Source(write(f"{name}.tif", band)) for name, band in zip(names, percent)]
    with job() as run:
        write_prepared(run, sources, (), Meaning(), "丰度.tif")
    assert band_names("丰度.tif") == list(names)
    np.testing.assert_allclose(read("丰度.tif"), fractions, atol=0.02)


def test_an_earlier_map_and_the_change_since(job, scene, truth):
    earlier = truth.copy()
    earlier[40:80, 40:120] = 0
    with job() as run:
        shares = Fractions(run, Source("fractions.tif"))
        classes = ClassMap(run, Source(write("old.tif", earlier + 1, pixel=10)))
        old = Earlier(run, classes, shares.grid, 4, shares.legend)
        change = ChangeMap(old.legend, old.fine_grid, old.read_fine, "change.tif")
        mapper = old.weighing(shares, False).mapper(BICUBIC)
        write_map(run, shares, mapper, "out.tif", {"earlier": old.labels}, change=change)
    is_changed = read("out.tif") != earlier + 1
    assert (read("out.tif") == truth + 1).mean() > 0.99
    assert ((read("change.tif") != 0) == is_changed).all()
    hectares = change.hectares.sum() - change.hectares.trace()
    assert hectares == pytest.approx(is_changed.sum() / 100 / UTM_SCALE**2)


def test_assessment_in_tiles_is_that_of_the_arrays(job, scene, truth, fractions):
    hard, fine = core.hard_classify(fractions, 4), core.apply(BICUBIC, fractions)
    paths = [write(f"{n}.tif", labels + 1, pixel=10) for n, labels in enumerate((fine, hard))]
    with job() as run:
        *maps, reference = (ClassMap(run, Source(path)) for path in (*paths, "truth.tif"))
        accuracy = Assessment(run, maps[:1], reference).accuracy()
        test = Assessment(run, maps, reference).mcnemar()[0]
        indexes = landscape_of(run, reference)
        moran = moran_of_fractions(run, Fractions(run, Source("fractions.tif")))
    assert accuracy.pcc == pytest.approx(100 * (fine == truth).mean())
    assert test.f12 == ((fine == truth) & (hard != truth)).sum()
    assert indexes[6].patches == ndimage.label(truth == 5, np.ones((3, 3)))[1]
    assert moran == pytest.approx(core.assess.morans_i(fractions), abs=1e-5)


def test_a_thousand_sample_units_of_a_large_map(job):
    """Their places are beyond 32 bits, which is numpy 1's usual integer on Windows."""
    stripes = (np.arange(3000) // 30 % 2).astype(np.uint8)
    path = write("map.tif", np.tile(stripes, (3000, 1)), options=["COMPRESS=DEFLATE", "TILED=YES"])
    with job() as run:
        classes = ClassMap(run, Source(path))
        assessment = Assessment(run, [classes], classes)
        assessment.restrict_to_units(1000, 2, 0)
        matrix = assessment.accuracy().matrix
    assert matrix.trace() == 4000
    assert matrix[0, 0] == pytest.approx(2000, rel=0.1)


def test_the_synthetic_scene_does_not_depend_on_its_tiles(job):
    with job() as run:
        write_scene(run, Scene(seed=4), 300, "scene.tif")
    assert (read("scene.tif") - 1 == Scene(seed=4).labels(300, 300)).all()

"""Tiles, threads, engines and the fusing of steps must not change a map."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from subpixel_mapping.core import SoftThenHard, allocate_classes, apply, degrade, soft_values
from subpixel_mapping.core.allocate import HAVF, LOT, UOC, UOS, MostLikely
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.patterns import PatternMapper, Recogniser
from subpixel_mapping.core.rearrange import (
    MRF,
    AttractionRepulsion,
    HybridSwap,
    LinearSwap,
    PixelSwap,
    SwapRule,
)
from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.sharpen import HNN, MAP, bicubic, bilinear, nick, spsam
from subpixel_mapping.core.spatial.moran import morans_i
from subpixel_mapping.jobs.landscape import landscape_of
from subpixel_mapping.jobs.map import write_map
from subpixel_mapping.jobs.moran import moran_of_fractions
from subpixel_mapping.jobs.patterns import patterns_layer, write_patterns
from subpixel_mapping.rasters.classmap import ClassMap
from subpixel_mapping.rasters.fractions import Fractions
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.run import Run
from support import block_counts, mixed_pcc, random_fractions, read, write
from toolbox import mapped
from tools.headless import run

ALLOCATORS = [LOT(), UOC([2, 0, 1, 5, 4, 3]), UOC(None), HAVF(), UOS(3), MostLikely()]


def tiled(mapper, side, threads):
    with Run(threads, largest_tile=side) as job:
        fractions = Fractions(job, Source("fractions.tif"))
        layers = (
            {"patterns": patterns_layer(job, None, fractions, 4)}
            if isinstance(mapper, PatternMapper)
            else {}
        )
        write_map(job, fractions, mapper, "tiled.tif", layers)
    return read("tiled.tif") - 1


@settings(max_examples=25)
@given(data=st.data())
def test_tile_size_threads_and_engine_change_nothing(scene, fractions, data):
    method = data.draw(st.sampled_from([bilinear, bicubic, spsam, partial(nick, [fractions])]))
    mapper = SoftThenHard(method(4), data.draw(st.sampled_from(ALLOCATORS)))
    with engine.numpy_only(data.draw(st.booleans())):
        labels = tiled(
            mapper, data.draw(st.sampled_from([8, 16, 32])), data.draw(st.integers(1, 4))
        )
    assert (labels == apply(mapper, fractions)).all()


@pytest.mark.parametrize("noisy", [False, True])
def test_tiling_changes_nothing_for_the_network(scene, fractions, noisy):
    mapper = SoftThenHard(Learned(4, noisy), LOT())
    whole = apply(mapper, fractions)
    assert (tiled(mapper, 8, 3) == whole).all()
    with engine.numpy_only():
        assert (tiled(mapper, 16, 1) == whole).all()


@pytest.mark.parametrize(
    "mapper",
    [
        PixelSwap(4),
        PixelSwap(4, SwapRule.ANNEALED),
        LinearSwap(4),
        HybridSwap(4),
        AttractionRepulsion(4),
        MRF(4),
        PatternMapper(4),
        SoftThenHard(HNN(4), LOT()),
        SoftThenHard(MAP(4), LOT()),
    ],
)
def test_iterative_methods_leave_no_seams(scene, truth, fractions, mapper):
    labels, whole = (
        tiled(mapper, 16, 1),
        apply(mapper, fractions, patterns=Recogniser(4).patterns(fractions)),
    )
    assert (tiled(mapper, 16, 3) == labels).all()
    assert (labels != whole).mean() < 0.001
    assert mixed_pcc(labels, truth, fractions) == pytest.approx(
        mixed_pcc(whole, truth, fractions), abs=0.1
    )


@given(
    st.integers(0, 10**6),
    st.integers(2, 6),
    st.sampled_from([bilinear, bicubic, spsam, Learned]),
    st.sampled_from(ALLOCATORS),
)
def test_fusing_equals_sharpening_then_allocating(seed, zoom, method, allocator):
    fractions, sharpener = random_fractions(seed, 6, 5, 5), method(zoom)
    fused = apply(SoftThenHard(sharpener, allocator), fractions)
    assert (
        allocate_classes(allocator, soft_values(sharpener, fractions), fractions) == fused
    ).all()


@pytest.mark.parametrize("index", range(11))
def test_the_two_step_algorithms_equal_map(scene, provider, quick_training, index):
    method = provider.algorithm("map").parameterDefinition("METHOD").options()[index].split()[0]
    allocation = ["lot", "uoc", "havf", "uos", "max"][index % 5]
    run(f"sharpen{method.lower()}", INPUT="fractions.tif", TRAINING="truth.tif", OUTPUT="soft.tif")
    stepwise = mapped("soft.tif", f"allocate{allocation}", FRACTIONS="fractions.tif")
    assert (
        stepwise
        == mapped("fractions.tif", METHOD=index, ALLOCATION=index % 5, TRAINING="truth.tif")
    ).all()


@settings(max_examples=8)
@given(seed=st.integers(0, 1000))
def test_regions_and_statistics_do_not_depend_on_tiles(here, seed):
    labels = (
        Scene(seed).labels(200, 280)
        if seed % 2
        else np.random.default_rng(seed).choice(3, (200, 280), p=[0.75, 0.12, 0.13]).astype("u1")
    )
    labels = np.unique(labels, return_inverse=True)[1].reshape(labels.shape).astype("u1")
    fractions = degrade(labels, 4)
    with Run(largest_tile=16) as job:
        source = Fractions(job, Source(write("in.tif", fractions)))
        write_patterns(job, source, Recogniser(4), "patterns.tif")
        np.testing.assert_allclose(moran_of_fractions(job, source), morans_i(fractions))
        for code, indexes in landscape_of(
            job, ClassMap(job, Source(write("map.tif", labels)))
        ).items():
            assert indexes == pytest.approx(landscape_indexes(labels, code), nan_ok=True)
    assert (read("patterns.tif") == Recogniser(4).patterns(fractions)).all()


def test_one_unnamed_band_of_cover_goes_through_two_steps_and_patterns(scene, fractions):
    cover = write("cover.tif", fractions[4])
    run("sharpenbicubic", INPUT=cover, OUTPUT="soft.tif")
    fused = mapped(cover, METHOD="Bicubic")
    assert (mapped("soft.tif", "allocatelot", FRACTIONS=cover) == fused).all()
    assert (block_counts(mapped(cover, "spms"), 4, 1, 1) == 16 * fractions[4]).all()

from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core import degrade
from subpixel_mapping.core.scene import Scene
from support import NORTH, WEST, mixed_pcc, noisy, read, read_csv, write
from toolbox import mapped, refused, warnings_of
from tools.headless import run

HALVES = [(0, 2), (2, 0), (2, 2)]


@pytest.fixture
def images(scene):
    for down, across in HALVES:
        run(
            "degrade",
            INPUT="truth.tif",
            SHIFT_Y=down,
            SHIFT_X=across,
            OUTPUT=f"s{down}{across}.tif",
        )
    return [f"s{down}{across}.tif" for down, across in HALVES]


def score(shifted, truth, fractions, first="fractions.tif", **parameters):
    run("sharpenshifted", INPUT=first, SHIFTED=shifted, OUTPUT="soft.tif", **parameters)
    return mixed_pcc(mapped("soft.tif", "allocatelot", FRACTIONS=first) - 1, truth, fractions)


def test_each_step_gains(images, truth, fractions):
    single = mixed_pcc(mapped("fractions.tif", METHOD="Bicubic") - 1, truth, fractions)
    two, four = (score(images[:n], truth, fractions, FUSION="Mean") for n in (1, 3))
    assert single + 1 < two < four - 1 < score(images, truth, fractions) - 3


def test_mean_is_equation_2(images):
    first, second = (
        mapped(path, "sharpenbicubic", RAW=True) for path in ("fractions.tif", "s22.tif")
    )
    expected = (first[:, 2:-2, 2:-2] + second).clip(0) * (read("fractions.tif") > 0).repeat(
        4, 1
    ).repeat(4, 2)[:, 2:-2, 2:-2]
    soft = mapped("fractions.tif", "sharpenshifted", SHIFTED=["s22.tif"], FUSION="Mean")
    np.testing.assert_allclose(soft[:, 2:-2, 2:-2], expected / expected.sum(axis=0), atol=1e-4)


def test_joint_is_no_worse_on_noisy_fractions(scene, truth, fractions):
    paths = [
        write(
            f"n{seed}.tif",
            noisy(degrade(truth[y:, x:], 4), 0.05, seed),
            transform=(WEST + 10 * x, 40, 0, NORTH - 10 * y, 0, -40),
        )
        for seed, (y, x) in enumerate([(0, 0), *HALVES])
    ]
    joint, mean = (
        score(paths[1:], truth, fractions, paths[0], FUSION=name) for name in ("Joint", "Mean")
    )
    assert joint >= mean


def test_images_may_have_holes_another_extent_and_another_band_order(scene, truth, fractions):
    names = list("abcdef")
    first, values = (
        write("named.tif", fractions, names=[f"{n}-land" for n in names]),
        degrade(truth[42:, 22:], 4),
    )
    values[:, 5:12, 5:12] = np.nan
    place = (WEST + 220, 40, 0, NORTH - 420, 0, -40)
    other = write(
        "other.tif", values[::-1], transform=place, names=[f"{n}-land" for n in names[::-1]]
    )
    single = mixed_pcc(mapped(first, METHOD="Bicubic") - 1, truth, fractions)
    assert score([other], truth, fractions, first) > single + 1.5
    assert not np.isnan(read("soft.tif")).any()
    strangers = write("strangers.tif", values, transform=place, names=[f"{n}-sea" for n in names])
    refused("cannot be matched", "sharpenshifted", INPUT=first, SHIFTED=[strangers], OUTPUT="x.tif")


def test_shifts_need_not_be_whole_subpixels(here):
    fine = Scene(seed=2).labels(330, 330)
    truth, fractions = fine[1:324:3, 1:324:3], degrade(fine[:324, :324], 12)
    first = write("first.tif", fractions)
    other = write(
        "other.tif",
        degrade(fine[5:, 7:], 12),
        transform=(WEST + 70 / 3, 40, 0, NORTH - 50 / 3, 0, -40),
    )
    assert (
        score([other], truth, fractions, first)
        > mixed_pcc(mapped(first, METHOD="Bicubic") - 1, truth, fractions) + 1.5
    )


def test_hidden_shifts_are_estimated_or_read_from_a_table(images, truth, fractions):
    hidden = [write(f"h{index}.tif", read(path)) for index, path in enumerate(images)]
    assert "no subpixel detail" in warnings_of(
        "sharpenshifted", INPUT="fractions.tif", SHIFTED=hidden, OUTPUT="x.tif"
    )
    run("estimateshifts", INPUT="fractions.tif", SHIFTED=hidden[::-1], OUTPUT="shifts.csv")
    found = [(float(row["shift_y"]), float(row["shift_x"])) for row in read_csv("shifts.csv")]
    np.testing.assert_allclose(found[::-1], np.divide(HALVES, 4), atol=0.1)
    best = score(images, truth, fractions)
    assert score(hidden, truth, fractions, SHIFTS="shifts.csv") > best - 1
    assert score(hidden, truth, fractions, ESTIMATE_SHIFTS=True) > best - 1
    Path("short.csv").write_text("shift_x,shift_y\n0.5,0\n")
    refused(
        "1 shifts for 3",
        "sharpenshifted",
        INPUT="fractions.tif",
        SHIFTED=hidden,
        SHIFTS="short.csv",
        OUTPUT="y.tif",
    )


@pytest.mark.parametrize("method", ["Bilinear", "SPSAM", "Kriging", "RBF", "NICK", "ICK"])
def test_any_filter_can_be_fused(images, truth, fractions, method):
    assert score(images, truth, fractions, METHOD=method, TRAINING="truth.tif") > 92

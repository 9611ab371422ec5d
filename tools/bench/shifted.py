"""Shifted images: fusion, the number of images, and shift estimation."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..headless import run
from .cases import Case, cases, print_table, with_mean, with_noise

_PAPER_SHIFTS = {
    2: [(0, 3)],
    4: [(0, 3), (3, 0), (3, 3)],
    6: [(down, across) for down in (0, 3) for across in (0, 3, 6)][1:],
    9: [(down, across) for down in (0, 3, 6) for across in (0, 3, 6)][1:],
}
"""Table IV of Wang and Shi 2014, in subpixels at S = 10."""


def _halves(case: Case) -> list[tuple[int, int]]:
    half = case.zoom // 2
    return [(0, half), (half, 0), (half, half)]


def _score(
    case: Case, shifts: Sequence[tuple[int, int]], fusion: str, allocation: str, sigma: float = 0
) -> float:
    images = [case.fractions, *(case.degraded(*shift) for shift in shifts)]
    if sigma:
        images = [with_noise(path, sigma, seed) for seed, path in enumerate(images)]
    soft = case.mapped("sharpenshifted", images[0], SHIFTED=images[1:], FUSION=fusion)
    run(
        f"allocate{allocation.lower()}",
        INPUT=soft,
        FRACTIONS=images[0],
        OUTPUT=case.folder / "map.tif",
    )
    return case.pcc(case.folder / "map.tif")


def _largest_error(case: Case, sigma: float) -> str:
    shifts, table = [*_halves(case), (1, 3)], case.folder / "shifts.csv"
    images = [
        with_noise(case.degraded(*shift), sigma, seed)
        for seed, shift in enumerate([(0, 0), *shifts])
    ]
    run("estimateshifts", INPUT=images[0], SHIFTED=images[1:], OUTPUT=table)
    found = [
        (float(row["shift_y"]), float(row["shift_x"]))
        for row in csv.DictReader(table.read_text().splitlines())
    ]
    return f"{np.abs(np.array(found) - np.array(shifts) / case.zoom).max():.3f}"


def report(folder: Path) -> None:
    everything = cases(folder)
    names = [case.name for case in everything]
    trials = [
        ("Mean", "UOC", 0),
        ("Joint", "LOT", 0),
        ("Mean", "LOT", 0.05),
        ("Joint", "LOT", 0.05),
    ]
    print_table(
        "Four images shifted by half a pixel",
        ["fusion", *names, "score"],
        (
            with_mean("{} + {}, σ = {}".format(*t), [_score(c, _halves(c), *t) for c in everything])
            for t in trials
        ),
    )
    at_ten = cases(folder, [10])
    print_table(
        "Number of images, at S = 10",
        ["fusion", *map(str, _PAPER_SHIFTS)],
        (
            [
                " + ".join(t[:2]),
                *(
                    float(np.mean([_score(c, s, *t) for c in at_ten]))
                    for s in _PAPER_SHIFTS.values()
                ),
            ]
            for t in trials[:2]
        ),
    )
    print_table(
        "Largest error of an estimated shift, in coarse pixels",
        ["noise", *names],
        (
            [f"σ = {sigma}", *(_largest_error(case, sigma) for case in everything)]
            for sigma in (0, 0.05)
        ),
    )

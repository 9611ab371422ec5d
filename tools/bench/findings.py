"""Our figure for each main claim of the five papers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np

from subpixel_mapping.core import SoftThenHard, apply, degrade, map_accuracy, uoc_by_moran
from subpixel_mapping.core.allocate import UOC
from subpixel_mapping.core.sharpen import OverAllClasses, ick, nick

from ..headless import run
from .cases import Array, Case, cases, print_table, read
from .patterns import PRINTED_SPMS, generated_case, pattern_measures, printed_patterns

Row = tuple[str, str]
_FIVE = ("BPNN", "HNN", "SPSAM", "Kriging", "ICK")


def _lead(first: Array, second: Array) -> str:
    gaps = np.ravel(first - second)
    return f"{gaps.mean():+.2f}, ahead in {(gaps > 0).sum()} of {len(gaps)}"


def _scores(trials: Sequence[Case], key: str, measure: str = "PCC", **parameters: Any) -> Array:
    """As in the papers, methods that need a fine map get the reference."""

    def score(case: Case) -> float:
        training = {"TRAINING": case.reference} if key == "map" else {}
        return case.assessed(case.mapped(key, **training, **parameters))[measure]

    return np.array([score(case) for case in trials])


def _printed(
    trials: Sequence[Case], method: str, allocation: str = "UOC", measure: str = "PCC"
) -> Array:
    return _scores(trials, "map", measure, METHOD=method, ALLOCATION=allocation, NORMALISATION=1)


def _labels(case: Case) -> Array:
    codes = read(case.reference)
    height, width = np.array(codes.shape) // case.zoom * case.zoom
    return np.searchsorted(np.unique(codes), codes[:height, :width]).astype(np.uint8)


def _rank_of_morans_order(case: Case) -> int:
    """Among the 24 orders of the three largest classes and the rest."""
    labels = _labels(case)
    truth = np.argsort(np.argsort(-np.bincount(labels.ravel()))).clip(0, 3).astype(np.uint8)[labels]
    fractions = degrade(truth, case.zoom)
    sharpener = OverAllClasses(ick([fractions], [truth], case.zoom))
    moran, *others = (
        map_accuracy(apply(SoftThenHard(sharpener, allocator), fractions), truth).pcc
        for allocator in (uoc_by_moran(fractions), *map(UOC, permutations(range(4))))
    )
    return 1 + sum(other > moran for other in others)


def _allocation(trials: Sequence[Case]) -> Iterator[Row]:
    by = {
        a: np.array([_printed(trials, m, a) for m in _FIVE]) for a in ("UOC", "UOS", "HAVF", "LOT")
    }
    for other in ("UOS", "HAVF", "LOT"):
        yield f"UOC over {other}", _lead(by["UOC"], by[other])
    yield "Rank of Moran's order", ", ".join(map(str, sorted(map(_rank_of_morans_order, trials))))
    for name, scores in zip(_FIVE[:-1], by["UOC"]):
        yield f"ICK over {name}", _lead(by["UOC"][-1], scores)
    ours = np.array([_scores(trials, "map", METHOD=m, ALLOCATION="UOC") for m in _FIVE[2:]])
    yield "Our normalisation over the printed, for the filters", _lead(ours, by["UOC"][2:])


def _shifted(trials: Sequence[Case]) -> Iterator[Row]:
    def fused(case: Case) -> float:
        half = case.zoom // 2
        others = [case.degraded(*shift) for shift in ((half, 0), (0, half), (half, half))]
        soft = case.mapped("sharpenshifted", SHIFTED=others, FUSION="Mean", NORMALISATION=1)
        run("allocateuoc", INPUT=soft, FRACTIONS=case.fractions, OUTPUT=case.folder / "fused.tif")
        return case.pcc(case.folder / "fused.tif")

    bicubic, four = _printed(trials, "Bicubic"), np.array([*map(fused, trials)])
    yield "Four images over one", _lead(four, bicubic)
    yield "Four images over pixel swapping", _lead(four, _scores(trials, "pixelswap"))
    yield "Bicubic over bilinear", _lead(bicubic, _printed(trials, "Bilinear"))


def _cokriging(trials: Sequence[Case]) -> Iterator[Row]:
    def errors(case: Case) -> list[float]:
        truth, lags = _labels(case), np.arange(1, 3 * case.zoom + 1)
        patches = [degrade(truth, case.zoom)]
        pairs = zip(nick(patches, case.zoom).models, ick(patches, [truth], case.zoom).models)
        return [np.sqrt(np.mean((first(lags) - second(lags)) ** 2)) for first, second in pairs]

    ours = _printed(trials, "NICK")
    for other in ("ICK", "SPSAM"):
        yield f"NICK over {other}", _lead(ours, _printed(trials, other))
    annealed = _scores(trials, "pixelswap", RULE=2, START=1)
    yield "NICK over annealed swapping from a random start", _lead(ours, annealed)
    yield "NICK over `pixelswap`", _lead(ours, _scores(trials, "pixelswap"))
    every = np.concatenate([*map(errors, trials)])
    yield "RMSE of the deconvolved curves", f"median {np.median(every):.3f}, most {every.max():.3f}"


def _attraction(trials: Sequence[Case], at_two: Sequence[Case]) -> Iterator[Row]:
    measure = "MEAN_CLASS_ACCURACY"

    def scores(among: Sequence[Case]) -> dict[str, Array]:
        return {
            "the printed rule": _scores(among, "attractionrepulsion", measure, RULE=1, START=1),
            "our rule": _scores(among, "attractionrepulsion", measure),
            "SPSAM": _printed(among, "SPSAM", "HAVF", measure),
            "`pixelswap`": _scores(among, "pixelswap", measure),
            "kriging + LOT": _printed(among, "Kriging", "LOT", measure),
        }

    found, coarse = scores(trials), scores(at_two)
    names = list(found)
    for rule in names[:2]:
        for other in names[2:]:
            yield f"{rule} over {other}", _lead(found[rule], found[other])
    for name in names:
        yield f"{name}, from S = 2 to 8", f"{found[name][1::2].mean() - coarse[name].mean():+.1f}"


def _patterns(folder: Path, trials: Sequence[Case]) -> Iterator[Row]:
    def printed(case: Case) -> Path:
        return case.mapped("spms", PATTERNS=printed_patterns(case), **PRINTED_SPMS)

    others = ("hybridswap", "linearswap", "pixelswap", "mrf", "spmv")
    for case in (generated_case(folder, zoom, SEED=1) for zoom in (2, 5, 10)):
        makers: dict[str, tuple[str, dict[str, Any]]] = {
            key: (key, {}) for key in ("spms", *others)
        }
        makers |= {m: ("map", {"METHOD": m, "ALLOCATION": "UOC"}) for m in ("SPSAM", "MAP")}
        found = {
            name: pattern_measures(case, case.mapped(k, **p)) for name, (k, p) in makers.items()
        }
        own, rivals = found.pop("spms"), np.array([*found.values()])
        rows = {"`spms`": own, "printed": pattern_measures(case, printed(case))}
        rows |= {"SPSAM": found["SPSAM"], "reference": pattern_measures(case, case.reference)}
        for name, measures in rows.items():
            yield f"{case.name}, {name}", str(measures)
        yield (
            f"{case.name}, the seven others",
            f"{np.nanmin(rivals, axis=0).round(1)} to {np.nanmax(rivals, axis=0).round(1)}",
        )
    ours, hybrid = _scores(trials, "spms"), _scores(trials, "hybridswap")
    yield "Real maps, `spms` over HIIPD", _lead(ours, hybrid)
    yield (
        "Real maps, printed over HIIPD",
        _lead(np.array([c.pcc(printed(c)) for c in trials]), hybrid),
    )
    for areas in ("Bicubic", "Learned"):
        yield f"{areas} areas over SPM_V", _lead(_scores(trials, "spms", AREAS=areas), ours)
    winner, kept = (_scores(trials, "map", METHOD="MAP", ALLOCATION=a) for a in ("Most", "UOC"))
    yield "Winner takes all over UOC, exact fractions", _lead(winner, kept)


def report(folder: Path) -> None:
    trials = cases(folder)
    for title, rows in (
        ("Allocation", _allocation(trials)),
        ("Shifted images", _shifted(trials)),
        ("Cokriging", _cokriging(trials)),
        ("Attraction–repulsion", _attraction(trials, cases(folder, [2]))),
        ("Spatial patterns", _patterns(folder, trials)),
    ):
        print_table(title, ["claim", "ours"], rows)
